//! `bygone estimate`.

use crate::EstimateOptions;
use crate::cli::console::Console;
use crate::cli::{Failure, Result, Status, args};

pub(in crate::cli) fn estimate(args: &args::Estimate, console: &Console) -> Result<Status> {
    let (model, mut options) = (args.model.load(&args.file, console)?, EstimateOptions::default());
    (options.agent, options.current) = (args.agent.map(usize::from), args.current);
    let missing = || Failure::hinting("there is no observation", "give what was seen with --alpha; \"\" is nothing");
    let seen = args.words.observation(&model, options.agent)?.ok_or_else(missing)?;
    let estimate = args.model.analysis(&model, console).estimate_with(&seen, &options)?;
    if args.json { console.emit(estimate.to_json() + "\n") } else { console.say(estimate.to_string()) }?;
    Ok(Status::Done)
}
