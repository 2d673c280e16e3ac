//! Holds back the end of the program while files are being replaced.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Condvar, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};

/// Whether a signal ends the program at once, and whether one came while it could not.
static SIGNALS: LazyLock<(Arc<AtomicBool>, Arc<AtomicBool>)> = LazyLock::new(|| {
    let (at_once, deferred) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicBool::new(false)));
    for signal in [SIGINT, SIGTERM] {
        // If this fails, a signal acts at once, as it would have anyway.
        if signal_hook::flag::register_conditional_default(signal, at_once.clone()).is_ok() {
            let _ = signal_hook::flag::register(signal, deferred.clone());
        }
    }
    // Caught, so that a file size limit is a failed write and not a sudden end.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    (at_once, deferred)
});

/// How many threads are replacing files.
static REPLACING: (Mutex<usize>, Condvar) = (Mutex::new(0), Condvar::new());

pub(super) fn hold() {
    let mut count = REPLACING.0.lock().unwrap_or_else(PoisonError::into_inner);
    *count += 1;
    SIGNALS.0.store(false, SeqCst);
}

pub(super) fn release() {
    let mut count = REPLACING.0.lock().unwrap_or_else(PoisonError::into_inner);
    *count -= 1;
    if *count == 0 {
        SIGNALS.0.store(true, SeqCst);
        REPLACING.1.notify_all();
        if SIGNALS.1.load(SeqCst) {
            let _ = signal_hook::low_level::raise(SIGINT);
        }
    }
}

pub(super) fn wait_until_released() {
    let count = REPLACING.0.lock().unwrap_or_else(PoisonError::into_inner);
    drop(REPLACING.1.wait_while(count, |count| *count > 0));
}
