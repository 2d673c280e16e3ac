//! `bygone figure` and `bygone layout`.

use std::io::IsTerminal;

use crate::cli::args::{self, FigureOutput};
use crate::cli::console::Console;
use crate::cli::{Status, folder};
use crate::error::{Diagnostic, Result};
use crate::figure::{DrawnFigure, FigureJob, PictureFormat};
use crate::model::Model;
use crate::report::{Findings, Settings, Subject, stand_in_warning};

pub(super) fn put_out(job: &FigureJob, output: &FigureOutput, console: &Console) -> Result<()> {
    match output.format()? {
        PictureFormat::Dot => write(job.dot().as_bytes(), output, console),
        _ => put_out_drawn(job.draw(), output, console, true),
    }
}

/// `tells_of_parts` is false where the user chose the states.
fn warn(drawn: &DrawnFigure, console: &Console, tells_of_parts: bool) {
    let part = drawn.part_note().filter(|_| tells_of_parts).map(|note| format!("this is {note}"));
    let bare = drawn.is_bare.then(|| "its sets are too long to print, so it only names them".to_owned());
    let hint = "--all draws everything, and a greater --width may fit more";
    let notes = part.into_iter().chain(bare).map(|note| Diagnostic::new(note).hint(hint));
    console.warn(&drawn.warnings.iter().cloned().chain(notes).collect::<Vec<_>>());
}

fn put_out_drawn(drawn: &DrawnFigure, output: &FigureOutput, console: &Console, tells_of_parts: bool) -> Result<()> {
    let format = output.format()?;
    if format != PictureFormat::Dot {
        warn(drawn, console, tells_of_parts);
    }
    if matches!(format, PictureFormat::Pdf | PictureFormat::Png)
        && output.file().is_none()
        && std::io::stdout().is_terminal()
    {
        return Err(Diagnostic::new("a terminal cannot show PDF or PNG").hint("name a file with -o").into());
    }
    let file = drawn.file(format)?;
    if format == PictureFormat::Tikz {
        console.warn(stand_in_warning([&String::from_utf8_lossy(&file.bytes).into_owned()]).as_slice());
    }
    console.warn(file.warning.as_slice());
    write(&file.bytes, output, console)
}

fn write(contents: &[u8], output: &FigureOutput, console: &Console) -> Result<()> {
    match output.file() {
        Some(path) => folder::write_file(path, contents, output.force),
        None => console.emit(contents),
    }
}

fn load(args: &args::FigureSubject, console: &Console) -> Result<(Model, Settings)> {
    let model = args.model.load(&args.file, console)?;
    let settings = Settings {
        budget: args.model.budget(console),
        shown_budget: args.model.shown_budget(console),
        style: args.style.get(),
        chosen: args.words.observation(model.onlooker())?,
        only: args.only.clone(),
        ..Settings::default()
    };
    Ok((model, settings))
}

fn job(model: &Model, settings: &Settings, construction: crate::Construction, console: &Console) -> Result<FigureJob> {
    let (job, warnings) = Findings::job(model, settings, construction)?;
    console.warn(&warnings);
    Ok(job)
}

fn draw(args: &args::FigureSubject, needs_own_states: bool, console: &Console) -> Result<DrawnFigure> {
    if needs_own_states && !args.name.has_own_states() {
        let fault = Diagnostic::new(format!("the states of `{}` cannot be pinned or chosen", args.name.name()));
        return Err(fault.hint("it shows the observation that --alpha and --beta give").into());
    }
    let (model, settings) = load(args, console)?;
    match args.name {
        Subject::Construction(construction) => Ok(job(&model, &settings, construction, console)?.draw().clone()),
        other => Findings::picture(&model, &settings, other),
    }
}

pub(in crate::cli) fn figure(args::Figure { subject, output }: &args::Figure, console: &Console) -> Result<Status> {
    // A construction's DOT needs no layout.
    if let (Subject::Construction(construction), PictureFormat::Dot) = (subject.name, output.format()?) {
        let (model, settings) = load(subject, console)?;
        put_out(&job(&model, &settings, construction, console)?, output, console)?;
    } else {
        put_out_drawn(&draw(subject, subject.only.is_some(), console)?, output, console, subject.only.is_none())?;
    }
    Ok(Status::Done)
}

pub(in crate::cli) fn layout(args: &args::FigureSubject, console: &Console) -> Result<Status> {
    let drawn = draw(args, true, console)?;
    warn(&drawn, console, args.only.is_none());
    console.emit(drawn.positions()).map(|()| Status::Done)
}
