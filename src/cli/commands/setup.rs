//! The commands that hand the user a file to work with: `convert`, `init`, `templates` and `completions`.

use std::path::Path;

use clap::CommandFactory;

use crate::cli::console::{Console, counted, is_standard};
use crate::cli::{Failure, Result, Status, args};
use crate::{Model, ModelFormat};

pub(in crate::cli) fn convert(args: &args::Convert, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let text = if args.plant_only { model.write_plant(args.to) } else { model.write(args.to) }?;
    console.emit(console.heed(text)).map(|()| Status::Done)
}

pub(in crate::cli) fn init(file: &Path, force: bool, console: &Console) -> Result<Status> {
    if is_standard(file) {
        return console.emit(Model::STARTER).map(|()| Status::Done);
    }
    if ModelFormat::of_extension(file).is_some_and(|format| format != ModelFormat::Json) {
        return Err(Failure::hinting("the starter model is JSON", "end its name in .json"));
    }
    console.writer(force).editable(Model::STARTER, file)?;
    console.say(format!("wrote {0}; edit it, then run: bygone report {0}", file.display())).map(|()| Status::Done)
}

pub(in crate::cli) fn templates(folder: &Path, force: bool, console: &Console) -> Result<Status> {
    let count = counted(console.writer(force).templates(folder)?, "template");
    console
        .say(format!("{count} are in {0}; keep those that you change, and pass --templates {0}", folder.display()))?;
    Ok(Status::Done)
}

pub(in crate::cli) fn completions(shell: clap_complete::Shell, console: &Console) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::Cli::command(), "bygone", &mut script);
    console.emit(script).map(|()| Status::Done)
}
