//! `bygone find`.

use crate::cli::console::Console;
use crate::cli::options::load;
use crate::cli::{Failure, Result, Status, args};
use crate::{FindOptions, Separation};

pub(in crate::cli) fn find(args: &args::Find, console: &Console) -> Result<Status> {
    let (mut options, mut rest) = (FindOptions::default(), args.model.reading(console));
    (options.holds, options.fails, options.order) = (args.holds.clone(), args.fails.clone(), rest.order.take());
    (options.deterministic, options.no_dead_ends) = (args.deterministic, args.no_dead_ends);
    options.secret = (std::mem::take(&mut rest.no_secret) || args.with_secret).then_some(args.with_secret);
    (options.merge_states, options.seed) = (args.merge_states, args.seed);
    options.max_models = args.max_models.unwrap_or(options.max_models);
    let model = match &args.from {
        Some(path) => {
            args.model.analysis(&load(path, &args.model.reading(console), console)?, console).shrink(&options)?
        }
        None if rest.overrides() => {
            return Err(Failure::hinting(
                "only --order and --no-secret can be said of a model that is still to be found",
                "name the notions with --holds and --fails, or a model to shrink with --from",
            ));
        }
        None => match options.find_with(args.model.limits(), &console.monitor)? {
            Separation::Found { model, .. } => *model,
            none => {
                console.note(&format!("there is no such model: {none}"));
                return Ok(Status::Found);
            }
        },
    };
    console.put(model.to_json(), args.output.as_deref(), args.force)?;
    console.note(model.description().unwrap_or_default());
    Ok(Status::Done)
}
