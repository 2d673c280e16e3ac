//! `bygone report`.

use std::time::Duration;

use super::verify::verdict;
use crate::cli::console::Console;
use crate::cli::folder::{Files, Folder, State, fingerprint};
use crate::cli::inputs::{self, Input};
use crate::cli::{Status, args, pdf};
use crate::error::{Diagnostic, Error, Result, counted};
use crate::model::Model;
use crate::report::{Settings, Templates, stand_in_warning};

/// One fingerprint for all the LaTeX, which the PDFs are compiled from.
fn latex_fingerprint(files: &Files) -> String {
    fingerprint(
        &files.iter().filter(|file| file.0.ends_with(".tex")).flat_map(|file| file.1).copied().collect::<Vec<u8>>(),
    )
}

fn outdated_pdfs(folder: &Folder, files: &Files) -> Vec<String> {
    folder.compiled(&latex_fingerprint(files)).into_iter().filter(|pdf| !pdf.1).map(|pdf| pdf.0.to_owned()).collect()
}

fn check(input: &Input, folder: &Folder, files: &Files, console: &Console) -> Result<Status> {
    let mut stale: Vec<_> = folder.survey(files)?.into_iter().map(|(name, state)| (name.to_owned(), state)).collect();
    stale.extend(folder.leftovers(files)?.into_iter().filter(|file| file.1 == State::Obsolete));
    stale.extend(outdated_pdfs(folder, files).into_iter().map(|name| (name, State::Outdated)));
    stale.retain(|file| file.1 != State::Current);
    for (name, state) in &stale {
        let also = if matches!(state, State::Edited | State::Foreign) {
            ", and differs from what would be generated"
        } else {
            ""
        };
        console.say(format!("{} {}{also}", folder.file(name).display(), state.describe()))?;
    }
    let needs = |flag, is_needed: fn(&(String, State)) -> bool| if stale.iter().any(is_needed) { flag } else { "" };
    let also = needs(", and with --pdf", |file| file.0.ends_with(".pdf") && file.1 == State::Outdated).to_owned()
        + needs(", and with --force to give up the edits", |file| matches!(file.1, State::Edited | State::Foreign));
    console.say(match stale.len() {
        0 => format!("{}: all {} are up to date", input.name(), counted(files.len(), "file")),
        count => format!(
            "{}: {} to bring up to date; run the same command without --check{also}",
            input.name(),
            counted(count, "file")
        ),
    })?;
    Ok(Status::found_if(!stale.is_empty()))
}

/// Compiles and writes the PDFs, unless those that are there come from the same LaTeX.
fn write_pdfs(args: &args::Report, folder: &mut Folder, files: &Files, kept: &mut Vec<Diagnostic>) -> Result<()> {
    let source = latex_fingerprint(files);
    let compiled = folder.compiled(&source);
    let mut wanted =
        files.keys().filter(|name| *name == "report.tex" || name.starts_with("figures/") && name.ends_with(".tex"));
    if !args.force
        && args.latex.as_os_str() == "pdflatex"
        && wanted.all(|name| compiled.get(name.replace(".tex", ".pdf").as_str()) == Some(&true))
    {
        return Ok(());
    }
    let mut pdfs = Files::new();
    let outcome = pdf::compile(
        &pdf::Engine { program: &args.latex, patience: Duration::from_secs(args.latex_timeout) },
        files,
        &mut pdfs,
    );
    pdfs.keys().for_each(|name| folder.record_source(name, &source));
    folder.write(&pdfs, args.force, kept)?;
    outcome
}

fn report_one(
    args: &args::Report,
    input: &Input,
    model: &Model,
    settings: &Settings,
    templates: &Templates,
    console: &Console,
) -> Result<Status> {
    let report = crate::report::report(model, &input.stem, settings, templates)?;
    console.warn(&report.warnings.into_iter().map(|warning| warning.in_file(&input.name())).collect::<Vec<_>>());
    if args.latex.file_stem().is_some_and(|program| program == "pdflatex") {
        let latex = report.files.iter().filter(|file| file.0.ends_with(".tex")).map(|file| file.1);
        console.warn(stand_in_warning(latex).map(|warning| warning.in_file(&input.name())).as_slice());
    }
    let files: Files = report.files.into_iter().map(|(name, text)| (name, text.into_bytes())).collect();
    let path = args.output.join(&input.stem);
    if args.check {
        return check(input, &Folder::open(&path)?, &files, console);
    }
    let mut folder = Folder::to_write(&path, args.force)?;
    let mut kept = Vec::new();
    let written = folder.write(&files, args.force, &mut kept)?;
    console.warn(&folder.prune(&files, args.force)?);
    console.say(verdict(&input.name(), model, report.violation.as_ref()))?;
    console.say(format!(
        "  files in {}: report.md, report.tex, report.html, brief.md, brief.tex, result.json, {}figures/ ({written} written, {} unchanged)",
        path.display(),
        if files.contains_key("certificate.json") { "certificate.json, " } else { "" },
        files.len() - written - kept.len(),
    ))?;
    if !report.parts.is_empty() {
        console.say(format!("  drawn in part: {}", report.parts.join(", ")))?;
    }
    let mut status = Status::Done;
    if args.pdf {
        match write_pdfs(args, &mut folder, &files, &mut kept) {
            Ok(()) => {
                console.say(format!("  compiled: {}, and a PDF of each figure", folder.file("report.pdf").display()))?
            }
            Err(error) => status = console.fail(&error),
        }
    } else if !outdated_pdfs(&folder, &files).is_empty() {
        console.warn(&[Diagnostic::new(format!("the PDFs in {} are out of date", path.display()))
            .hint("add --pdf to compile them again")]);
    }
    if kept.is_empty() { Ok(status) } else { Err(Error::several(kept)) }
}

pub(in crate::cli) fn report(args: &args::Report, console: &Console) -> Result<Status> {
    let inputs = inputs::expand(&args.models)?;
    inputs::refuse_clashes(&inputs, |input| args.output.join(&input.stem))?;
    let mut warnings = Vec::new();
    let templates = args
        .templates
        .as_ref()
        .map_or_else(|| Ok(Templates::default()), |folder| Templates::overridden(folder, &mut warnings))?;
    console.warn(&warnings);
    // All input is read first, so that bad input leaves nothing written.
    let models = inputs::load_all(&inputs, &args.model, console)?;
    let chosen = models.iter().map(|model| args.words.observation(model.onlooker())).collect::<Result<Vec<_>>>()?;
    let mut status = Status::Done;
    let repair = |model| (args.repair || args.sensors.are_given()).then(|| args.sensors.over(model)).transpose();
    let repairs = models.iter().map(repair).collect::<Result<Vec<_>>>()?;
    for (((input, model), chosen), repair) in inputs.iter().zip(&models).zip(chosen).zip(repairs) {
        let settings = Settings {
            only: None,
            method: args.method.get(),
            budget: args.model.budget(console),
            shown_budget: args.model.shown_budget(console),
            style: args.style.get(),
            chosen,
            repair,
            with_comparison: args.compare,
        };
        let outcome = report_one(args, input, model, &settings, &templates, console);
        status = status.max(outcome.unwrap_or_else(|error| {
            console.fail(&if inputs.len() > 1 { error.in_file(&input.name()) } else { error })
        }));
    }
    Ok(status)
}
