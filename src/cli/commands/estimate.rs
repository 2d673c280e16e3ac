//! `bygone estimate`.

use serde_json::json;

use crate::cli::console::Console;
use crate::cli::{Status, args};
use crate::error::{Diagnostic, Result};
use crate::opacity::{Problem, Study, own_estimate};
use crate::report::property_json;

pub(in crate::cli) fn estimate(args: &args::Estimate, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let number = args.agent.map_or(model.question.order(), usize::from);
    let agent = model
        .agents
        .get(number - 1)
        .ok_or_else(|| Diagnostic::new("the model has no second agent").hint("give one with --a2"))?;
    let seen = args.words.observation(agent)?.ok_or_else(|| {
        Diagnostic::new("there is no observation").hint("give what was seen with --alpha; \"\" is nothing")
    })?;
    model.question.admits(&seen)?;
    let problem = Problem::new(&model, &args.model.budget(console));
    let (text, estimate) = if args.agent.is_some() {
        let states = own_estimate(&problem, &agent.labeling, &seen);
        (model.set_text(&states), json!(model.state_names(&states)))
    } else {
        let estimate = Study::new(problem).estimate(&seen, args.current)?;
        let text = model.estimate_text(&estimate)
            + if number == 1 { "  (order 1: the first agent's own estimate)" } else { "" };
        (text, estimate.iter().map(|states| json!(model.state_names(states))).collect())
    };
    if args.json {
        let mut result = json!({"estimate": estimate});
        if model.question.order() == 1 && args.agent.is_none() {
            result["property"] = property_json(&model);
        }
        console.emit(format!("{result}\n"))?;
    } else {
        console.say(if estimate == json!([]) { "∅  (no run of G shows this observation)" } else { &text })?;
    }
    Ok(Status::Done)
}
