//! `bygone figure`.

use crate::cli::args::{self, FigureOutput};
use crate::cli::console::Console;
use crate::cli::{Status, folder};
use crate::error::{Diagnostic, Result};
use crate::figure::{FigureFormat, Sheet};
use crate::report::{Findings, Settings, stand_in_warning};

pub(super) fn put_out(sheet: &Sheet, output: &FigureOutput, console: &Console) -> Result<()> {
    let text = match output.format()? {
        FigureFormat::Dot => sheet.dot(),
        format => {
            let picture = sheet.draw();
            let text = picture.render(format);
            let part = picture.part_note().map(|note| {
                Diagnostic::new(format!("this is {note}"))
                    .hint("--all draws every state, and a greater --width may fit more")
            });
            console
                .warn(&picture.warnings.into_iter().chain(part).chain(stand_in_warning([&text])).collect::<Vec<_>>());
            text
        }
    };
    match output.output.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => folder::write_file(path, &text, output.force),
        None => console.emit(&text),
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
    let (sheet, warnings) = Findings::sheet(&model, &settings, args.name)?;
    console.warn(&warnings);
    put_out(&sheet, &args.output, console)?;
    Ok(Status::Done)
}
