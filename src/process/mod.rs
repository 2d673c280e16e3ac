//! What a run needs of its process: files that are replaced whole, and an end when the time is up.

pub(crate) mod atomic;
pub(crate) mod watchdog;

/// For a thread that does a command's work: as much as a main thread usually has, which the readers count on.
pub(crate) const STACK_BYTES: usize = 8 << 20;
