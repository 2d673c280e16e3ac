//! Errors and warnings as values: a cause, a place, and a hint.

mod diagnostic;
mod hint;
mod limit;

use std::fmt;

pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::Position;
pub(crate) use hint::{Hint, Setting, hint};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a name or an option is wrong, or a file could not be read or written.
    Input,
    /// One of the [`Limits`](crate::Limits) was reached, or the time was up.
    Limit,
    /// bygone contradicted itself. This is a bug, and no result should be trusted.
    Internal,
    /// The work's [`Monitor`](crate::Monitor) was cancelled.
    Cancelled,
}

/// One or more faults. Printing it gives each with its place, its cause and a hint.
///
/// ```
/// let error = bygone::Model::from_json("{\n  \"inital\": []\n}").unwrap_err();
/// assert_eq!(error.kind(), bygone::ErrorKind::Input);
/// assert_eq!(error.diagnostics()[0].line(), Some(2));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The faults. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Names `file` in each fault that has no file yet.
    #[must_use]
    pub fn in_file(mut self, file: &str) -> Self {
        self.diagnostics = self.diagnostics.into_iter().map(|fault| fault.in_file(file)).collect();
        self
    }

    /// As it prints, but with each setting's name as `setting` gives it.
    #[cfg(feature = "serve")]
    pub(crate) fn worded(&self, setting: fn(&str) -> String) -> String {
        self.diagnostics.iter().map(|fault| fault.worded(setting)).collect::<Vec<_>>().join("\n")
    }

    /// What the first fault says.
    pub(crate) fn message(&self) -> &str {
        &self.diagnostics[0].message
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Diagnostic::new(message).into()
    }

    pub(crate) fn several(diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind: ErrorKind::Input, diagnostics }
    }

    pub(crate) fn internal(message: impl fmt::Display) -> Self {
        let diagnostic = Diagnostic::new(format!("internal error: {message}"))
            .hint("this is a bug in bygone: trust no verdict on this model, and please report it with the model");
        Self { kind: ErrorKind::Internal, diagnostics: vec![diagnostic] }
    }

    pub(crate) fn limit(diagnostic: Diagnostic) -> Self {
        Self { kind: ErrorKind::Limit, diagnostics: vec![diagnostic] }
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, cause: &std::io::Error) -> Self {
        Self::input(format!("cannot {action} {}: {cause}", path.display()))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::several(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faults: Vec<_> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        out.write_str(&faults.join("\n"))
    }
}

impl std::error::Error for Error {}

/// A result, and what was odd on the way to it.
///
/// ```
/// use bygone::{Model, ModelFormat, Warned};
///
/// let model = Model::from_json(r#"{"initial": "(a)", "transitions": [], "agents": [{"observes": []}]}"#)?;
/// let Warned { value, warnings, .. } = model.write(ModelFormat::Fsm)?;
/// assert!(value.contains("(a)") && warnings[0].message().contains("DESops"));
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Warned<T> {
    /// The result.
    pub value: T,
    /// None of them kept it from being made.
    pub warnings: Vec<Diagnostic>,
}

/// "1 state", "2 states".
pub(crate) fn counted<N: fmt::Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The first `most` names in backticks, and a count of the rest.
pub(crate) fn listed<S: AsRef<str>>(names: &[S], most: usize) -> String {
    let shown: Vec<_> = names.iter().take(most).map(|name| format!("`{}`", name.as_ref())).collect();
    match names.len().saturating_sub(most) {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}
