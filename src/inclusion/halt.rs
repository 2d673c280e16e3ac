//! How work ends short of an answer.

use crate::automaton::LimitReached;

/// Why work stopped short of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Limit(LimitReached),
    /// Its ticks are used up, or a rival has the answer.
    Outrun,
    /// It gave way to rivals that hold less memory.
    Crowded,
}

impl From<LimitReached> for Halt {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

pub(super) type OrHalt<T> = Result<T, Halt>;
