//! `bygone certify`.

use std::path::Path;

use crate::Certificate;
use crate::cli::console::{Console, counted, is_standard};
use crate::cli::inputs::Input;
use crate::cli::{Failure, Result, Status, args};

fn judge(file: &Path, stored: &Path, args: &args::Certify, console: &Console) -> Result<Status> {
    if is_standard(file) && is_standard(stored) {
        return Err(Failure::input("the model and the certificate cannot both be standard input"));
    }
    let model = args.model.load(file, console)?;
    let certificate = console.heed(Certificate::read(stored, args.model.limits())?);
    let flaw = args.model.analysis(&model, console).find_flaw(&certificate)?;
    let [name, stored] = [file, stored].map(|path| Input::new(path).name());
    let claim = format!("that {name} is {} opaque", model.property_name());
    console.say(match &flaw {
        None => format!("{stored} proves {claim}"),
        Some(flaw) => format!("{stored} does not prove {claim}\n  {flaw}"),
    })?;
    Ok(Status::found_if(flaw.is_some()))
}

pub(in crate::cli) fn certify(args: &args::Certify, console: &Console) -> Result<Status> {
    let output = args.output.as_deref().filter(|path| !is_standard(path));
    let Some(file) = &args.file else {
        return console.put(Certificate::CHECKER, output, args.force).map(|()| Status::Done);
    };
    if let Some(stored) = &args.check {
        return judge(file, stored, args, console);
    }
    let (model, name) = (args.model.load(file, console)?, Input::new(file).name());
    let verdict = args.model.analysis(&model, console).method(args.method.get()).prove();
    let verdict = verdict.map_err(|error| error.in_file(&name))?;
    let Some(certificate) = &verdict.certificate else {
        return console.say(format!("{name}: {verdict}")).map(|()| Status::Found);
    };
    console.put(certificate.to_json(), output, args.force)?;
    if let Some(path) = output {
        let claims = counted(certificate.claim_count(), "claim");
        console.say(format!("{name}: {verdict}\n  certificate of {claims} in {}", path.display()))?;
    }
    Ok(Status::Done)
}
