//! `bygone diff`.

use super::figure::put_out;
use crate::Difference;
use crate::cli::console::Console;
use crate::cli::{Failure, Result, Status, args};

/// The line that tells which constructions a limit kept out of a comparison.
pub(super) fn limit_note(found: &Difference) -> Option<String> {
    let names: Vec<_> = found.not_compared.iter().map(|construction| construction.to_string()).collect();
    (!names.is_empty())
        .then(|| format!("not compared, since they passed a limit (--max-states, --max-memory): {}", names.join(", ")))
}

pub(in crate::cli) fn diff(args: &args::Diff, console: &Console) -> Result<Status> {
    if args.figure.is_none() && (args.output.output.is_some() || args.output.format.is_some()) {
        return Err(Failure::hinting("--output and --format are for a figure", "name its construction with --figure"));
    }
    let (old, new) = (args.model.load(&args.old, console)?, args.model.load(&args.new, console)?);
    let [before, after] = [&old, &new].map(|model| args.model.analysis(model, console).style(args.style.get()));
    let found = before.snapshot()?.difference(&after.snapshot()?);
    if let Some(construction) = args.figure {
        put_out(&after.figure_of_changes(&old, construction)?, &args.output, console)?;
    }
    // A figure on standard output has it to itself.
    if args.figure.is_none() || args.output.file().is_some() {
        let nothing =
            if found.not_compared.is_empty() { "no difference" } else { "no difference in what could be compared" };
        let lines = found
            .account
            .iter()
            .cloned()
            .chain(found.account.is_empty().then(|| nothing.into()))
            .chain(limit_note(&found));
        console.say(lines.collect::<Vec<_>>().join("\n"))?;
    }
    Ok(Status::found_if(!found.account.is_empty()))
}
