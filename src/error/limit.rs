//! A limit that was reached, in words.

use std::fmt;

use super::{Diagnostic, Error, ErrorKind, Setting, counted, hint};
use crate::automaton::{Bound, LimitReached};

impl LimitReached {
    /// `message`, with the hint that suits this limit.
    pub(crate) fn saying(self, message: String) -> Diagnostic {
        let setting = match self.bound {
            Bound::States(_) => Setting::MaxStates,
            Bound::MemoryMib(_) => Setting::MaxMemory,
            Bound::Time(_) => Setting::Timeout,
            Bound::Cancelled => return Diagnostic::new(message),
        };
        Diagnostic::new(message).hint(hint!("raise the limit with " { setting }))
    }

    /// The verdict stands, but its evidence passed this limit.
    pub(crate) fn without_certificate(self) -> Error {
        let message = format!("the model is opaque, but there is no certificate: {self}");
        Error { diagnostics: vec![self.saying(message)], ..self.into() }
    }
}

impl From<LimitReached> for Error {
    fn from(limit: LimitReached) -> Self {
        let kind = if limit.bound == Bound::Cancelled { ErrorKind::Cancelled } else { ErrorKind::Limit };
        Self { kind, diagnostics: vec![limit.saying(limit.to_string())] }
    }
}

impl fmt::Display for LimitReached {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bound {
            Bound::States(most) => write!(out, "{} passed the limit of {}", self.what, counted(most, "state")),
            Bound::MemoryMib(most) => write!(out, "{} passed the memory limit of {most} MiB", self.what),
            Bound::Time(most) => write!(out, "{} passed the time limit of {} s", self.what, most.as_secs_f64()),
            Bound::Cancelled => write!(out, "{} was cancelled", self.what),
        }?;
        match self.cleared {
            Some(length) => write!(out, "; there is no violation of up to {}", counted(length, "label")),
            None => Ok(()),
        }
    }
}
