//! Results to standard output; progress, warnings and errors to standard error.

use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::automaton::Budget;
use crate::error::{Diagnostic, Error, Result};
use crate::notation::terminal::printable;

const PROGRESS_AFTER: Duration = Duration::from_millis(700);
const PROGRESS_EVERY: Duration = Duration::from_millis(150);

/// When the progress line is next due, and how wide the one on the screen is.
struct ProgressLine {
    due: Instant,
    width: usize,
}

impl ProgressLine {
    fn show(&mut self, text: &str) {
        if self.width + text.len() > 0 {
            let _ = write!(std::io::stderr(), "\r{:1$}\r{text}", "", self.width);
            self.width = text.len();
        }
    }
}

#[derive(Clone)]
pub(super) struct Console {
    /// Only on a terminal.
    progress: Option<Arc<Mutex<ProgressLine>>>,
    coloured: bool,
}

impl Console {
    pub(super) fn new() -> Self {
        let on_terminal = std::io::stderr().is_terminal();
        let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let has_colours = std::env::var_os("TERM").is_some_and(|terminal| terminal != "dumb");
        Self {
            progress: on_terminal
                .then(|| Arc::new(Mutex::new(ProgressLine { due: Instant::now() + PROGRESS_AFTER, width: 0 }))),
            coloured: on_terminal && has_colours && !is_set("NO_COLOR"),
        }
    }

    pub(super) fn without_progress(&self) -> Self {
        Self { progress: None, ..*self }
    }

    pub(super) fn watching(&self, budget: Budget) -> Budget {
        let Some(line) = self.progress.clone() else { return budget };
        budget.reporting(move |progress| {
            if let Some(mut line) = line.lock().ok().filter(|line| Instant::now() >= line.due) {
                line.due = Instant::now() + PROGRESS_EVERY;
                line.show(&progress.to_string());
            }
        })
    }

    pub(super) fn clear_progress(&self) {
        if let Some(mut line) = self.progress.as_ref().and_then(|line| line.lock().ok()) {
            line.show("");
        }
    }

    /// Prints a file's text as it is. A reader that has gone away, as `head` does, is no error.
    pub(super) fn emit(&self, contents: impl AsRef<[u8]>) -> Result<()> {
        self.clear_progress();
        let mut out = std::io::stdout().lock();
        match out.write_all(contents.as_ref()).and_then(|()| out.flush()) {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::input(format!("cannot write to standard output: {cause}")))
            }
            _ => Ok(()),
        }
    }

    /// Prints a line for a person to read.
    pub(super) fn say(&self, text: impl AsRef<str>) -> Result<()> {
        self.emit(&(printable(text.as_ref().trim_end()) + "\n"))
    }

    fn complain(&self, word: &str, colour: u8, diagnostics: &[Diagnostic]) {
        self.clear_progress();
        let word = if self.coloured { format!("\x1b[1;{colour}m{word}\x1b[0m") } else { word.to_owned() };
        for diagnostic in diagnostics {
            // There is nowhere left to report a failure to.
            let _ = writeln!(std::io::stderr(), "{word}: {}", printable(&diagnostic.worded(super::hints::flag)));
        }
    }

    pub(super) fn warn(&self, warnings: &[Diagnostic]) {
        self.complain("warning", 33, warnings);
    }

    /// Says on standard error what does not belong in the output.
    pub(super) fn note(&self, text: &str) {
        self.complain("note", 36, &[Diagnostic::new(text)]);
    }

    /// Prints an error, and gives the status that it stands for.
    pub(super) fn fail(&self, error: &Error) -> super::Status {
        self.complain("error", 31, error.diagnostics());
        super::Status::of(error)
    }
}
