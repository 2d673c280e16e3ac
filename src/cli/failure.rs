//! How a command ends, and why one fails.

use crate::{Diagnostic, Error, ErrorKind};

pub(super) type Result<T> = std::result::Result<T, Failure>;

/// Of several models' outcomes, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done,
    Limit,
    /// A violation or a difference.
    Found,
    BadInput,
    Bug,
}

impl Status {
    pub(super) fn found_if(found: bool) -> Self {
        if found { Self::Found } else { Self::Done }
    }

    pub(super) fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::Found => 1,
            Self::BadInput => 2,
            Self::Limit => 3,
            // EX_SOFTWARE of sysexits.h.
            Self::Bug => 70,
        }
    }
}

/// Faults in the command's own words.
pub(super) struct Failure {
    pub status: Status,
    pub faults: Vec<String>,
}

pub(super) fn with_hint(message: impl AsRef<str>, hint: &str) -> String {
    format!("{}\n  hint: {hint}", message.as_ref())
}

impl Failure {
    pub(super) fn input(fault: impl Into<String>) -> Self {
        Self { status: Status::BadInput, faults: vec![fault.into()] }
    }

    pub(super) fn hinting(message: impl AsRef<str>, hint: &str) -> Self {
        Self::input(with_hint(message, hint))
    }

    /// `Done` if there are no `faults`.
    pub(super) fn unless_none(status: Status, faults: &[Diagnostic]) -> Result<Status> {
        let faults: Vec<_> = faults.iter().map(|fault| fault.worded(flag)).collect();
        if faults.is_empty() { Ok(Status::Done) } else { Err(Self { status, faults }) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let faults = error.diagnostics().iter().map(|fault| fault.worded(flag)).collect();
        match error.kind() {
            ErrorKind::Input => Self { status: Status::BadInput, faults },
            ErrorKind::Limit => Self { status: Status::Limit, faults },
            // Only the watchdog cancels, and it says why.
            ErrorKind::Cancelled => Self { status: Status::Limit, faults: Vec::new() },
            _ => Self { status: Status::Bug, faults },
        }
    }
}

/// The flag for one of the library's settings.
pub(super) fn flag(setting: &str) -> String {
    let name = match setting {
        "automata" => "automaton",
        "components" => "component",
        "declared" => "declare",
        "empty_moves" => "empty-move",
        "everything" => "all",
        "format" => "from",
        other => other.trim_end_matches("_mib"),
    };
    format!("--{}", name.replace('_', "-"))
}
