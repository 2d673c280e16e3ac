//! `bygone serve`: a view of a model's file in the browser, over the same code as the commands.
//!
//! The [`watch`]er reads the [`file`] whenever it changes, and the [`session`] then starts a [`round`] on it, under the
//! [`trial`]. The page waits for each new status, and asks the round's [`desk`] for figures. [`http`] lets
//! through what passes the [`guard`], to the [`routes`].

mod desk;
mod explore;
mod file;
mod guard;
mod http;
mod round;
mod routes;
mod save;
mod session;
mod summary;
mod trial;
mod watch;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

pub(crate) use file::ModelFile;

use self::guard::Guard;
use self::session::Session;
use crate::error::{Diagnostic, Error, Result};
use crate::process::STACK_BYTES;
use crate::report::Settings;

fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> Result<std::thread::JoinHandle<()>> {
    let thread = std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work);
    thread.map_err(|cause| Error::input(format!("cannot start a thread: {cause}")))
}

pub(crate) struct Workbench {
    listener: TcpListener,
    guard: Guard,
}

impl Workbench {
    /// Port 0 is any that is free.
    pub(crate) fn listen(port: u16) -> Result<Self> {
        let refused = |cause| {
            Diagnostic::new(format!("cannot listen on port {port}: {cause}")).hint("leave out --port for a free one")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refused)?;
        Ok(Self { guard: Guard::new(listener.local_addr().map_err(refused)?.port())?, listener })
    }

    pub(crate) fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the process is ended.
    pub(crate) fn run(self, file: ModelFile, settings: Settings) -> Result<()> {
        let session = Arc::new(Session::new(file, settings));
        let watched = session.clone();
        spawn("watcher", move || watch::keep_up(&watched))?;
        http::serve(self.listener, self.guard, session)
            .map_err(|cause| Error::input(format!("the server has stopped: {cause}")))
    }
}
