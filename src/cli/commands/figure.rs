//! `bygone figure`.

use crate::cli::args::{self, FigureOutput};
use crate::cli::console::Console;
use crate::cli::{Status, folder};
use crate::error::{Diagnostic, Result};
use crate::figure::{DrawnFigure, FigureFormat, FigureJob};
use crate::report::{Findings, Settings, Subject, stand_in_warning};

pub(super) fn put_out(job: &FigureJob, output: &FigureOutput, console: &Console) -> Result<()> {
    match output.format()? {
        FigureFormat::Dot => write(&job.dot(), output, console),
        _ => put_out_picture(&job.draw(), output, console),
    }
}

fn put_out_picture(picture: &DrawnFigure, output: &FigureOutput, console: &Console) -> Result<()> {
    let format = output.format()?;
    let text = picture.render(format);
    if format != FigureFormat::Dot {
        let part = picture.part_note().map(|note| format!("this is {note}"));
        let bare = picture.is_bare.then(|| "its sets are too long to print, so it only names them".to_owned());
        let hint = "--all draws everything, and a greater --width may fit more";
        let notes = part.into_iter().chain(bare).map(|note| Diagnostic::new(note).hint(hint));
        console
            .warn(&picture.warnings.iter().cloned().chain(notes).chain(stand_in_warning([&text])).collect::<Vec<_>>());
    }
    write(&text, output, console)
}

fn write(text: &str, output: &FigureOutput, console: &Console) -> Result<()> {
    match output.output.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => folder::write_file(path, text, output.force),
        None => console.emit(text),
    }
}

pub(in crate::cli) fn figure(args: &args::Figure, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let settings = Settings {
        budget: args.model.budget(console),
        shown_budget: args.model.shown_budget(console),
        style: args.style.get(),
        chosen: args.words.observation(model.onlooker())?,
        ..Settings::default()
    };
    if let Subject::Construction(construction) = args.name {
        let (job, warnings) = Findings::job(&model, &settings, construction)?;
        console.warn(&warnings);
        put_out(&job, &args.output, console)?;
    } else {
        put_out_picture(&Findings::picture(&model, &settings, args.name)?, &args.output, console)?;
    }
    Ok(Status::Done)
}
