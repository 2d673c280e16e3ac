//! `bygone snapshot accept` and `check`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::diff::limit_note;
use crate::cli::Status;
use crate::cli::args::Snapshots;
use crate::cli::console::Console;
use crate::cli::inputs::{self, Input, files_in};
use crate::error::{Diagnostic, Error, Result, counted};
use crate::model::{Format, read_text};
use crate::process::atomic;
use crate::snapshot::{Snapshot, capture, difference, is_replaceable};

const EXTENSION: &str = "snap";

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

impl Snapshots {
    fn folder(&self, beside: &Path) -> PathBuf {
        self.dir.clone().unwrap_or_else(|| beside.join("snapshots"))
    }

    fn file(&self, input: &Input) -> PathBuf {
        self.folder(folder_of(&input.path)).join(format!("{}.{EXTENSION}", input.stem))
    }

    fn inputs(&self) -> Result<Vec<Input>> {
        let inputs = inputs::expand(&self.models)?;
        inputs::refuse_clashes(&inputs, |input| self.file(input))?;
        Ok(inputs)
    }

    fn take(&self, input: &Input, console: &Console) -> Result<Snapshot> {
        let model = self.model.load(&input.path, console)?;
        capture(&model, &self.model.budget(console), &self.model.shown_budget(console))
            .map_err(|limit| Error::from(limit).in_file(&input.name()))
    }

    /// The snapshots in the folders used that belong to no model in the models' folders.
    fn orphans(&self, inputs: &[Input]) -> Vec<PathBuf> {
        let homes: BTreeSet<&Path> = inputs.iter().map(|input| folder_of(&input.path)).collect();
        let models = homes
            .iter()
            .flat_map(|home| files_in(home).unwrap_or_default())
            .filter(|path| Format::of_extension(path).is_some());
        let owned: BTreeSet<PathBuf> = models
            .map(|path| self.file(&Input::new(&path)))
            .chain(inputs.iter().map(|input| self.file(input)))
            .collect();
        let stored: BTreeSet<PathBuf> =
            homes.iter().flat_map(|home| files_in(&self.folder(home)).unwrap_or_default()).collect();
        stored
            .into_iter()
            .filter(|path| path.extension().is_some_and(|found| found == EXTENSION) && !owned.contains(path))
            .collect()
    }
}

fn accept_one(args: &Snapshots, input: &Input, force: bool, console: &Console) -> Result<Status> {
    let (snapshot, path) = (args.take(input, console)?, args.file(input));
    let text = snapshot.to_string();
    let old = std::fs::read(&path).ok().map(|bytes| String::from_utf8_lossy(&bytes).replace("\r\n", "\n"));
    if !force && old.as_ref().is_some_and(|old| !old.is_empty() && !is_replaceable(old)) {
        let message = format!("{} is not a snapshot that this bygone can read, and is left as it is", path.display());
        return Err(Diagnostic::new(message).hint("--force writes over it").into());
    }
    if old.as_ref() == Some(&text) {
        console.say(format!("{}: unchanged", path.display()))?;
    } else {
        atomic::replace(&[(path.clone(), text.as_bytes())])?;
        console.say(format!("{}: {}", path.display(), if old.is_some() { "updated" } else { "written" }))?;
    }
    let limited = limit_note(&difference(&snapshot, &snapshot))
        .map(|note| Diagnostic::new(format!("not stored, and so {note}")).in_file(&input.name()));
    console.warn(limited.as_slice());
    Ok(Status::Done)
}

pub(in crate::cli) fn accept(args: &Snapshots, force: bool, console: &Console) -> Result<Status> {
    let statuses = args
        .inputs()?
        .into_iter()
        .map(|input| accept_one(args, &input, force, console).unwrap_or_else(|error| console.fail(&error)));
    Ok(statuses.max().unwrap_or(Status::Done))
}

/// The status, and the word under which the summary counts the model.
fn check_one(args: &Snapshots, input: &Input, console: &Console) -> Result<(Status, &'static str)> {
    let (new, path) = (args.take(input, console)?, args.file(input));
    if !path.exists() {
        console.say(format!("{}: its snapshot {} is missing", input.name(), path.display()))?;
        return Ok((Status::Found, "missing"));
    }
    let old = Snapshot::parse(&read_text(&path, args.model.budget(console).limits().max_input_mib, &mut Vec::new())?)?;
    let found = difference(&old, &new);
    let (status, word, heading) = match (found.account.is_empty(), found.not_compared.is_empty()) {
        (false, _) => (Status::Found, "changed", format!("differs from {}", path.display())),
        (true, true) => (Status::Done, "unchanged", "ok".into()),
        (true, false) => (
            if found.newly_limited { Status::Limit } else { Status::Done },
            "compared in part",
            "no difference in what could be compared".into(),
        ),
    };
    let details: String =
        found.account.iter().cloned().chain(limit_note(&found)).map(|line| format!("\n  {line}")).collect();
    console.say(format!("{}: {heading}{details}", input.name()))?;
    Ok((status, word))
}

/// The command as typed, with `accept` for `check`.
fn accept_command(typed: &[OsString]) -> String {
    let quote = |word: &OsString| match word.to_string_lossy() {
        word if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=,:+@".contains(c)) => {
            word.into_owned()
        }
        word => format!("'{}'", word.replace('\'', r"'\''")),
    };
    format!("bygone snapshot accept {}", typed.iter().skip(3).map(quote).collect::<Vec<_>>().join(" "))
}

pub(in crate::cli) fn check(args: &Snapshots, typed: &[OsString], console: &Console) -> Result<Status> {
    let inputs = args.inputs()?;
    let outcomes: Vec<_> = inputs
        .iter()
        .map(|input| check_one(args, input, console).unwrap_or_else(|error| (console.fail(&error), "failed")))
        .collect();
    for orphan in args.orphans(&inputs) {
        console.say(format!("{}: its model is gone; delete it if that is meant", orphan.display()))?;
    }
    let count = |word: &str| {
        Some(outcomes.iter().filter(|outcome| outcome.1 == word).count())
            .filter(|&count| count > 0)
            .map(|count| format!("{count} {word}"))
    };
    let counts: Vec<_> =
        ["unchanged", "compared in part", "changed", "missing", "failed"].into_iter().filter_map(count).collect();
    console.say(format!("{}: {}", counted(inputs.len(), "model"), counts.join(", ")))?;
    if outcomes.iter().any(|outcome| outcome.0 == Status::Found) {
        console.say(format!("If this is meant, accept it with:\n  {}", accept_command(typed)))?;
    }
    Ok(outcomes.into_iter().map(|outcome| outcome.0).max().unwrap_or(Status::Done))
}
