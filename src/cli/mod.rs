//! The command line: arguments, files, progress and exit status.

mod args;
mod commands;
mod console;
mod folder;
mod hints;
mod inputs;
mod latex;
mod options;
mod pdf;

use std::ffi::OsString;
use std::process::ExitCode;

use args::{Cli, Command, Snapshot};
use clap::{CommandFactory, FromArgMatches};
use console::Console;

use crate::automaton::Deadline;
use crate::error::{Error, ErrorKind, Result};
use crate::process::watchdog;

/// How a command ended. Of several models' outcomes, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    Limit,
    /// A violation or a difference.
    Found,
    BadInput,
    Bug,
}

impl Status {
    fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Input => Self::BadInput,
            ErrorKind::Limit | ErrorKind::Cancelled => Self::Limit,
            ErrorKind::Internal => Self::Bug,
        }
    }

    fn found_if(found: bool) -> Self {
        if found { Self::Found } else { Self::Done }
    }

    fn code(self) -> u8 {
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

fn dispatch(command: Command, typed: &[OsString], console: &Console) -> Result<Status> {
    match command {
        Command::Report(args) => commands::report(&args, console),
        Command::Verify(args) => commands::verify(&args, console),
        Command::Certify(args) => commands::certify(&args, console),
        Command::Estimate(args) => commands::estimate(&args, console),
        Command::Figure(args) => commands::figure(&args, console),
        Command::Layout(args) => commands::layout(&args, console),
        Command::Sizes(args) => commands::sizes(&args, console),
        Command::Compare(args) => commands::compare(&args, console),
        Command::Repair(args) => commands::repair(&args, console),
        Command::Find(args) => commands::find(&args, console),
        #[cfg(feature = "serve")]
        Command::Serve(args) => commands::serve(&args, console),
        Command::Snapshot(Snapshot::Accept { snapshots, force }) => commands::accept(&snapshots, force, console),
        Command::Snapshot(Snapshot::Check(snapshots)) => commands::check(&snapshots, typed, console),
        Command::Diff(args) => commands::diff(&args, console),
        Command::Convert(args) => commands::convert(&args, console),
        Command::Init { file, force } => commands::init(&file, force, console),
        Command::Templates { dir, force } => commands::templates(&dir, force, console),
        Command::Schema => commands::schema(console),
        Command::Completions { shell } => commands::completions(shell, console),
    }
}

/// Runs the `bygone` command in this process. The first argument is the program's name.
///
/// It prints to standard output and standard error, and while it replaces files it holds back Ctrl-C.
pub fn run_command(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let typed: Vec<OsString> = arguments.into_iter().collect();
    let parsed = Cli::command().try_get_matches_from(&typed).and_then(|matches| {
        let innermost = std::iter::successors(Some(&matches), |outer| Some(outer.subcommand()?.1)).last();
        let deadline = innermost.and_then(|flags| flags.try_get_one::<Deadline>("timeout").ok()?.copied());
        // The workbench goes on, and gives each search that long.
        let deadline = deadline.filter(|_| matches.subcommand_name() != Some("serve"));
        Ok((Cli::from_arg_matches(&matches)?, deadline))
    });
    let (cli, deadline) = match parsed {
        Ok(parsed) => parsed,
        Err(usage) => {
            match hints::for_usage(&usage) {
                Some(fault) => drop(Console::new().fail(&fault.into())),
                None => drop(usage.print()),
            }
            return ExitCode::from(if usage.use_stderr() { Status::BadInput } else { Status::Done }.code());
        }
    };
    let console = Console::new();
    let shared = console.clone();
    let command = move || dispatch(cli.command, &typed, &shared);
    let outcome = match deadline {
        Some(deadline) => watchdog::within(deadline, command),
        None => command(),
    };
    let status = outcome.unwrap_or_else(|error| console.fail(&error));
    console.clear_progress();
    ExitCode::from(status.code())
}
