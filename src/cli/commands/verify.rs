//! `bygone verify`.

use crate::Model;
use crate::cli::console::Console;
use crate::cli::inputs::Input;
use crate::cli::{Result, Status, args};

const MOST_UNSEEN: usize = 20;

pub(in crate::cli) fn verify(args: &args::Verify, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let analysis = args.model.analysis(&model, console).method(args.method.get());
    let verdict = if args.json { analysis.explain() } else { analysis.verify() }?;
    if let Some(json) = verdict.to_json() {
        console.emit(json + "\n")?;
    } else {
        console.say(format!("{}: {verdict}", Input::new(&args.file).name()))?;
        let unseen = model.unseen();
        let listed: Vec<_> = unseen.iter().take(MOST_UNSEEN).map(|event| Model::quoted(event)).collect();
        match unseen.len() - listed.len() {
            _ if unseen.is_empty() => {}
            0 => console.say(format!("  nobody sees: {}", listed.join(", ")))?,
            more => console.say(format!("  nobody sees: {} and {more} more", listed.join(", ")))?,
        }
    }
    Ok(Status::found_if(!verdict.is_opaque()))
}
