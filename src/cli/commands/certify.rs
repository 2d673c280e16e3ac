//! `bygone certify`.

use std::path::Path;

use super::verify::verdict;
use crate::certificate::{Certificate, Certified, check};
use crate::cli::console::Console;
use crate::cli::inputs::Input;
use crate::cli::{Status, args, folder};
use crate::error::{Diagnostic, Result, counted};
use crate::model::read_text;
use crate::opacity::Problem;

fn put_out(text: &str, args: &args::Certify, console: &Console) -> Result<()> {
    args.file_to_write()
        .map_or_else(|| console.emit(text), |path| folder::write_file(path, text.as_bytes(), args.force))
}

fn judge(file: &Path, stored: &Path, args: &args::Certify, console: &Console) -> Result<Status> {
    if file == stored && file == Path::new("-") {
        return Err(Diagnostic::new("the model and the certificate cannot both be standard input").into());
    }
    let (model, budget, mut warnings) = (args.model.load(file, console)?, args.model.budget(console), Vec::new());
    let source = read_text(stored, budget.limits().max_input_mib, &mut warnings)?;
    console.warn(&warnings);
    let flaw = check(&model, &Certificate::from_source(&source)?, &budget)?;
    let claim = format!("that {} is {} opaque", Input::new(file).name(), model.question.name());
    console.say(match &flaw {
        None => format!("{} proves {claim}", source.name),
        Some(flaw) => format!("{} does not prove {claim}\n  {flaw}", source.name),
    })?;
    Ok(Status::found_if(flaw.is_some()))
}

pub(in crate::cli) fn certify(args: &args::Certify, console: &Console) -> Result<Status> {
    let Some(file) = &args.file else {
        return put_out(Certificate::CHECKER, args, console).map(|()| Status::Done);
    };
    if let Some(stored) = &args.check {
        return judge(file, stored, args, console);
    }
    let (model, name) = (args.model.load(file, console)?, Input::new(file).name());
    let problem = Problem::new(&model, &args.model.budget(console));
    match crate::certificate::certify(&model, &problem, args.method.get())? {
        Certified::Leaks(violation) => console.say(verdict(&name, &model, Some(&violation))).map(|()| Status::Found),
        Certified::Opaque(Err(limit)) => Err(limit.without_certificate().in_file(&name)),
        Certified::Opaque(Ok(certificate)) => {
            put_out(&certificate.to_json(), args, console)?;
            if let Some(path) = args.file_to_write() {
                let claims = counted(certificate.claim_count(), "claim");
                console.say(format!(
                    "{}\n  certificate of {claims} in {}",
                    verdict(&name, &model, None),
                    path.display()
                ))?;
            }
            Ok(Status::Done)
        }
    }
}
