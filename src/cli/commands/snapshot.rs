//! `bygone snapshot accept` and `check`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::diff::limit_note;
use crate::cli::args::Snapshots;
use crate::cli::console::{Console, counted};
use crate::cli::inputs::{self, Input};
use crate::cli::{Result, Status};
use crate::{FileState, ModelFormat, Snapshot};

const EXTENSION: &str = "snap";

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// None if the folder cannot be read.
fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = std::fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    let folder = folder.to_owned();
    entries
        .into_iter()
        .flatten()
        .flatten()
        .map(move |entry| folder.join(entry.file_name()))
        .filter(|path| path.is_file())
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
        Ok(self.model.analysis(&model, console).snapshot().map_err(|error| error.in_file(&input.name()))?)
    }

    /// The snapshots in the folders used that belong to no model in the models' folders.
    fn orphans(&self, inputs: &[Input]) -> Vec<PathBuf> {
        let homes: BTreeSet<&Path> = inputs.iter().map(|input| folder_of(&input.path)).collect();
        let models =
            homes.iter().flat_map(|home| files_in(home)).filter(|path| ModelFormat::of_extension(path).is_some());
        let owned: BTreeSet<PathBuf> = models
            .map(|path| self.file(&Input::new(&path)))
            .chain(inputs.iter().map(|input| self.file(input)))
            .collect();
        let stored: BTreeSet<PathBuf> = homes.iter().flat_map(|home| files_in(&self.folder(home))).collect();
        stored
            .into_iter()
            .filter(|path| path.extension().is_some_and(|found| found == EXTENSION) && !owned.contains(path))
            .collect()
    }
}

fn accept_one(args: &Snapshots, input: &Input, force: bool, console: &Console) -> Result<Status> {
    let (snapshot, path) = (args.take(input, console)?, args.file(input));
    let outcome = match console.writer(force).snapshot(&snapshot, &path)? {
        FileState::Current => "unchanged",
        FileState::Missing => "written",
        _ => "updated",
    };
    console.say(format!("{}: {outcome}", path.display()))?;
    if let Some(note) = limit_note(&snapshot.difference(&snapshot)) {
        console.warn_that(&format!("{}: not stored, and so {note}", input.name()));
    }
    Ok(Status::Done)
}

pub(in crate::cli) fn accept(args: &Snapshots, force: bool, console: &Console) -> Result<Status> {
    let statuses = args
        .inputs()?
        .into_iter()
        .map(|input| accept_one(args, &input, force, console).unwrap_or_else(|error| console.fail(error)));
    Ok(statuses.max().unwrap_or(Status::Done))
}

/// The status, and the word under which the summary counts the model.
fn check_one(args: &Snapshots, input: &Input, console: &Console) -> Result<(Status, &'static str)> {
    let (new, path) = (args.take(input, console)?, args.file(input));
    if !path.exists() {
        console.say(format!("{}: its snapshot {} is missing", input.name(), path.display()))?;
        return Ok((Status::Found, "missing"));
    }
    let found = Snapshot::read(&path, args.model.limits())?.difference(&new);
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
        .map(|input| check_one(args, input, console).unwrap_or_else(|error| (console.fail(error), "failed")))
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
