//! `bygone find`.

use crate::cli::console::Console;
use crate::cli::{Status, args, folder};
use crate::design::{self, FindOptions, Separation};
use crate::error::{Diagnostic, Result};
use crate::model::{SecretOption, to_json};
use crate::question::{Notion, Order};

pub(in crate::cli) fn find(args: &args::Find, console: &Console) -> Result<Status> {
    let (budget, defaults, mut flags) = (args.model.budget(console), FindOptions::default(), args.model.overrides());
    let order = flags.order.take().map(|order| Order::new(order.into())).transpose()?;
    let no_secret = flags.knowledge.take_if(|knowledge| matches!(knowledge, SecretOption::State)).is_some();
    if args.from.is_none() && flags.any() {
        let fault = Diagnostic::new("only --order and --no-secret can be said of a model that is still to be found");
        return Err(fault.hint("name the notions with --holds and --fails, or a model to shrink with --from").into());
    }
    let of_order = |notions: &[Notion]| notions.iter().map(|notion| notion.or_order(order)).collect();
    let options = FindOptions {
        holds: of_order(&args.holds),
        fails: of_order(&args.fails),
        deterministic: args.deterministic,
        no_dead_ends: args.no_dead_ends,
        secret: (args.with_secret || no_secret).then_some(args.with_secret),
        merge_states: args.merge_states,
        seed: args.seed,
        max_models: args.max_models.unwrap_or(defaults.max_models),
    };
    let model = match &args.from {
        Some(path) => design::shrink_model(&args.model.load_as(path, None, console)?, &options, &budget)?,
        None => match design::find(&options, &budget)? {
            Separation::Found { model, .. } => *model,
            Separation::Impossible(reason) => {
                console.note(&format!("there is no such model: {reason}"));
                return Ok(Status::Found);
            }
        },
    };
    match args.output.as_ref().filter(|path| path.as_os_str() != "-") {
        Some(path) => folder::write_file(path, to_json(&model).as_bytes(), args.force)?,
        None => console.emit(to_json(&model))?,
    }
    console.note(model.presentation.description.as_deref().unwrap_or_default());
    Ok(Status::Done)
}
