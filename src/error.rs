//! Errors and warnings as values: a cause, a place, and a hint.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::automaton::{Bound, LimitReached};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an operation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a name or an option is wrong, or a file could not be read or written.
    Input,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
    /// bygone contradicted itself. This is a bug, and no result should be trusted.
    Internal,
}

/// One or more faults. Printing it gives each with its place, its cause and a hint.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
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

    /// The verdict stands, but its evidence passed a limit.
    pub(crate) fn no_certificate(limit: LimitReached) -> Self {
        let mut error = Self::from(limit);
        error.diagnostics[0].message = format!("the model is opaque, but there is no certificate: {limit}");
        error
    }

    pub(crate) fn io(action: &str, path: &std::path::Path, cause: &std::io::Error) -> Self {
        Self::input(format!("cannot {action} {}: {cause}", path.display()))
    }

    /// Names `file` in each fault that has no place yet.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.diagnostics = self.diagnostics.into_iter().map(|fault| fault.in_file(file)).collect();
        self
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::several(vec![diagnostic])
    }
}

impl From<LimitReached> for Error {
    fn from(limit: LimitReached) -> Self {
        Self::limit(Diagnostic::new(limit.to_string()).hint(format!("raise the limit with {}", limit.flag())))
    }
}

impl LimitReached {
    pub(crate) fn flag(&self) -> &'static str {
        match self.bound {
            Bound::States(_) => "--max-states",
            Bound::MemoryMib(_) => "--max-memory",
            Bound::Time(_) => "--timeout",
        }
    }
}

impl fmt::Display for LimitReached {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bound {
            Bound::States(most) => write!(out, "{} passed the limit of {}", self.what, counted(most, "state")),
            Bound::MemoryMib(most) => write!(out, "{} passed the memory limit of {most} MiB", self.what),
            Bound::Time(most) => write!(out, "{} passed the time limit of {} s", self.what, most.as_secs_f64()),
        }?;
        match self.cleared {
            Some(length) => write!(out, "; there is no violation of up to {}", counted(length, "label")),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faults: Vec<_> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        out.write_str(&faults.join("\n"))
    }
}

impl std::error::Error for Error {}

/// A place in a text file.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
    /// The text of the line, or the nearby part of it, before and from the place.
    pub excerpt: (String, String),
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub message: String,
    file: Option<String>,
    position: Option<Box<Position>>,
    hint: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), file: None, position: None, hint: None }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.file.get_or_insert_with(|| file.to_owned());
        self
    }

    pub(crate) fn in_flag(self, flag: &str) -> Self {
        Self { message: format!("{flag}: {}", self.message), ..self }
    }

    pub(crate) fn at(self, file: &str, position: Position) -> Self {
        Self { position: Some(Box::new(position)), ..self.in_file(file) }
    }

    /// Hints at the known name nearest to `wrong`, or else lists the known `kind`s.
    pub(crate) fn suggest<S: AsRef<str>>(self, wrong: &str, kind: &str, known: impl IntoIterator<Item = S>) -> Self {
        let known: Vec<S> = known.into_iter().take(100_000).collect();
        let short = |name: &str| name.chars().take(64).collect::<String>().to_lowercase();
        let wrong = short(wrong);
        let distance = |name: &S| strsim::osa_distance(&wrong, &short(name.as_ref()));
        let near = |name: &&S| distance(name) <= (wrong.chars().count() + 1) / 3;
        match known.iter().min_by_key(|name| distance(name)).filter(near) {
            Some(name) => self.hint(format!("did you mean `{}`?", name.as_ref())),
            None if known.is_empty() => self.hint(format!("there are no {kind}s")),
            None => self.hint(format!("the {kind}s are {}", listed(&known, 12))),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.position) {
            (Some(file), Some(at)) => write!(out, "{file}:{}:{}: ", at.line, at.column)?,
            (Some(file), None) => write!(out, "{file}: ")?,
            _ => {}
        }
        out.write_str(&self.message)?;
        if let Some((before, after)) = self.position.as_ref().map(|at| &at.excerpt)
            && !(before.is_empty() && after.is_empty())
        {
            write!(out, "\n  | {before}{after}\n  | {}^", " ".repeat(before.width()))?;
        }
        match &self.hint {
            Some(hint) => write!(out, "\n  hint: {hint}"),
            None => Ok(()),
        }
    }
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
