//! What a run needs of its process: files that are replaced whole, and an end when the time is up.

pub(crate) mod atomic;
pub(crate) mod watchdog;
