//! The commands that hand the user a file to work with: `convert`, `init`, `templates`, `schema`
//! and `completions`.

use std::path::{Path, PathBuf};

use clap::CommandFactory;

use crate::cli::console::Console;
use crate::cli::folder::fingerprint;
use crate::cli::{Status, args};
use crate::error::{Diagnostic, Error, Result, counted};
use crate::model::Format;
use crate::process::atomic;
use crate::report::DEFAULTS;

const STARTER: &str = include_str!("starter.json");
const SCHEMA: &str = include_str!("../../../docs/model.schema.json");

/// Writes files that are meant to be edited, and so never over a different one unless forced.
fn write_new(files: Vec<(PathBuf, &[u8])>, force: bool) -> Result<()> {
    let is_same = |(path, contents): &(PathBuf, &[u8])| {
        std::fs::read(path).is_ok_and(|old| fingerprint(&old) == fingerprint(contents))
    };
    let (kept, new): (Vec<_>, Vec<_>) =
        files.into_iter().filter(|file| !is_same(file)).partition(|file| file.0.exists() && !force);
    atomic::replace(&new)?;
    let refusal = |(path, _): &(PathBuf, _)| {
        Diagnostic::new(format!("{} exists, and is left as it is", path.display())).hint("--force writes over it")
    };
    if kept.is_empty() { Ok(()) } else { Err(Error::several(kept.iter().map(refusal).collect())) }
}

pub(in crate::cli) fn convert(args: &args::Convert, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let text = crate::model::write(&model, args.to, args.plant_only)?;
    console.warn(&crate::model::losses(&model, args.to));
    console.emit(&text).map(|()| Status::Done)
}

pub(in crate::cli) fn init(file: &Path, force: bool, console: &Console) -> Result<Status> {
    if file == Path::new("-") {
        return console.emit(STARTER).map(|()| Status::Done);
    }
    if Format::of_extension(file).is_some_and(|format| format != Format::Json) {
        return Err(Diagnostic::new("the starter model is JSON").hint("end its name in .json").into());
    }
    write_new(vec![(file.to_owned(), STARTER.as_bytes())], force)?;
    console.say(format!("wrote {0}; edit it, then run: bygone report {0}", file.display())).map(|()| Status::Done)
}

pub(in crate::cli) fn templates(folder: &Path, force: bool, console: &Console) -> Result<Status> {
    write_new(DEFAULTS.iter().map(|(name, text)| (folder.join(name), text.as_bytes())).collect(), force)?;
    let count = counted(DEFAULTS.len(), "template");
    console
        .say(format!("{count} are in {0}; keep those that you change, and pass --templates {0}", folder.display()))
        .map(|()| Status::Done)
}

pub(in crate::cli) fn schema(console: &Console) -> Result<Status> {
    console.emit(SCHEMA).map(|()| Status::Done)
}

pub(in crate::cli) fn completions(shell: clap_complete::Shell, console: &Console) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::Cli::command(), "bygone", &mut script);
    console.emit(script).map(|()| Status::Done)
}
