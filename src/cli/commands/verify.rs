//! `bygone verify`, and the verdict in words.

use crate::automaton::Budget;
use crate::cli::console::Console;
use crate::cli::inputs::Input;
use crate::cli::{Status, args};
use crate::error::Result;
use crate::model::{Model, quoted};
use crate::opacity::{Problem, Violation, find_violation};
use crate::report::{summary, verdict_json};

const MOST_UNSEEN: usize = 20;

pub(super) fn verdict(file: &str, model: &Model, violation: Option<&Violation>) -> String {
    format!("{file}: {}", summary(&Problem::new(model, &Budget::default()), model, violation))
}

pub(in crate::cli) fn verify(args: &args::Verify, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let problem = Problem::new(&model, &args.model.budget(console));
    let found = find_violation(&problem, args.method.get())?;
    if args.json {
        console.emit(format!("{}\n", verdict_json(&problem, &model, found.as_ref())))?;
    } else {
        console.say(verdict(&Input::new(&args.file).name(), &model, found.as_ref()))?;
        let unseen: Vec<_> = model.unseen_events().map(|event| quoted(model.event_name(event))).collect();
        if !unseen.is_empty() {
            let more = unseen
                .len()
                .checked_sub(MOST_UNSEEN + 1)
                .map_or(String::new(), |more| format!(" and {} more", more + 1));
            console.say(format!("  nobody sees: {}{more}", unseen[..unseen.len().min(MOST_UNSEEN)].join(", ")))?;
        }
    }
    Ok(Status::found_if(found.is_some()))
}
