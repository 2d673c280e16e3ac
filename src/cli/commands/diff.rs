//! `bygone diff`.

use super::figure::put_out;
use crate::cli::console::Console;
use crate::cli::{Status, args};
use crate::error::{Diagnostic, Result};
use crate::figure::FigureJob;
use crate::snapshot::{Difference, capture, difference, difference_figure};

/// The line that tells which constructions a limit kept out of a comparison.
pub(super) fn limit_note(found: &Difference) -> Option<String> {
    let names: Vec<_> = found.not_compared.iter().map(|construction| construction.name()).collect();
    (!names.is_empty())
        .then(|| format!("not compared, since they passed a limit (--max-states, --max-memory): {}", names.join(", ")))
}

pub(in crate::cli) fn diff(args: &args::Diff, console: &Console) -> Result<Status> {
    if args.figure.is_none() && (args.output.output.is_some() || args.output.format.is_some()) {
        return Err(Diagnostic::new("--output and --format are for a figure")
            .hint("name its construction with --figure")
            .into());
    }
    let (old, new) = (args.model.load(&args.old, console)?, args.model.load(&args.new, console)?);
    let (budget, shown_budget) = (args.model.budget(console), args.model.shown_budget(console));
    let found = difference(&capture(&old, &budget, &shown_budget)?, &capture(&new, &budget, &shown_budget)?);
    if let Some(construction) = args.figure {
        let figure = difference_figure([&old, &new], construction, &shown_budget, args.style.get())?;
        put_out(&FigureJob::of_figure(figure, args.style.get()), &args.output, console)?;
    }
    // A figure on standard output has it to itself.
    if args.figure.is_none() || args.output.output.as_ref().is_some_and(|path| path.as_os_str() != "-") {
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
