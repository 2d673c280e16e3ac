//! Holds a command to `--timeout` even where it does not look at the clock itself: while it waits
//! for input, reads, or lays a figure out.

use std::cell::RefCell;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::STACK_BYTES;
use crate::automaton::Deadline;
use crate::error::{Error, Result};

/// A search that stops by itself can say how far it got, so it is given this long to do so.
const GRACE: Duration = Duration::from_millis(750);

thread_local! {
    /// Whether this thread's command has been given up on.
    static GIVEN_UP: RefCell<Arc<Mutex<bool>>> = RefCell::default();
}

/// Runs a change to files, unless the command has been given up on. It is not given up on meanwhile.
pub(super) fn unless_given_up(change: impl FnOnce() -> Result<()>) -> Result<()> {
    let flag = GIVEN_UP.with_borrow(Arc::clone);
    let given_up = flag.lock().unwrap_or_else(PoisonError::into_inner);
    if *given_up { Err(Error::input("the time was up, so nothing more is written")) } else { change() }
}

pub(crate) fn within<T: Send + 'static>(
    deadline: Deadline,
    command: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let ((sender, receiver), given_up) = (channel(), Arc::new(Mutex::new(false)));
    let flag = given_up.clone();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        GIVEN_UP.set(flag);
        // Nobody listens any more if it comes too late.
        let _ = sender.send(command());
    });
    worker.map_err(|cause| Error::input(format!("--timeout needs a thread, and none can be started: {cause}")))?;
    match receiver.recv_timeout(deadline.remaining().saturating_add(GRACE)) {
        Ok(result) => result,
        Err(RecvTimeoutError::Disconnected) => Err(Error::internal("the command ended without a result")),
        Err(RecvTimeoutError::Timeout) => {
            *given_up.lock().unwrap_or_else(PoisonError::into_inner) = true;
            Err(deadline.passed_by("the command").into())
        }
    }
}
