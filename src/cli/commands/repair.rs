//! `bygone repair`.

use crate::api::Repairs;
use crate::cli::console::Console;
use crate::cli::inputs::Input;
use crate::cli::{Status, args, folder};
use crate::design::{self, Relabelling, Sensors};
use crate::error::{Error, Result, counted};
use crate::model::{Model, RepairOptions, quoted, to_json_with_language};

/// `--json` has the others.
const MOST_LISTED: usize = 40;

fn in_words(model: &Model, options: &RepairOptions, found: &design::Repairs) -> String {
    let agent = &model.agents[options.agent - 1];
    let change = |&(event, label): &Relabelling| {
        let (name, old) = (
            quoted(model.event_name(event)),
            agent.sees(event).map_or("unseen".into(), |label| quoted(label).into_owned()),
        );
        match label {
            Some(label) => format!("see {name} as {} (was {old})", quoted(agent.label_name(label))),
            None => format!("hide {name} (was {old})"),
        }
    };
    let kept = options
        .still_fails
        .and_then(|notion| model.question.under(notion).ok())
        .map_or(String::new(), |other| format!(" and not {} opaque", other.name()));
    let (goal, whose) = (format!("{} opaque{kept}", model.question.name()), format!("to what A{} sees", options.agent));
    let heading = match found.changes() {
        Some(0) => return format!("it is {goal} as it stands"),
        Some(changes) => format!(
            "{} {whose} make{} it {goal}, and {}; {}",
            counted(changes, "change"),
            if changes == 1 { "s" } else { "" },
            if found.is_least() { "that is proved least" } else { "fewer may do" },
            counted(found.all.len(), "repair"),
        ),
        None if found.is_least() => format!("no changes {whose}, of those allowed, make it {goal}"),
        None => format!("no changes {whose} were found that make it {goal}"),
    };
    let listed =
        found.all.iter().take(MOST_LISTED).map(|changes| changes.iter().map(change).collect::<Vec<_>>().join(", "));
    let more = (found.all.len() > MOST_LISTED).then(|| "and more, which --json lists".into());
    [heading].into_iter().chain(listed).chain(more).collect::<Vec<_>>().join("\n  ")
}

pub(in crate::cli) fn repair(args: &args::Repair, console: &Console) -> Result<Status> {
    let model = args.model.load(&args.file, console)?;
    let options = args.sensors.over(&model)?;
    let to_output = args.output.as_ref().is_some_and(|path| path.as_os_str() == "-");
    if to_output && args.json {
        return Err(Error::input("--json and the repaired model cannot both go to standard output"));
    }
    let found = design::repair(&model, &options, args.method.get(), &args.model.budget(console))?;
    if args.json {
        console.emit(format!("{}\n", Repairs::named(&model, options.agent, &found).json()))?;
    } else if !to_output {
        console.say(format!("{}: {}", Input::new(&args.file).name(), in_words(&model, &options, &found)))?;
    }
    if let Some((path, changes)) = args.output.as_ref().zip(found.all.first()) {
        let text = to_json_with_language(&Sensors { model: &model, agent: options.agent - 1 }.repaired(changes));
        if to_output { console.emit(text) } else { folder::write_file(path, text.as_bytes(), args.force) }?;
    }
    found.shortfall().map_or(Ok(Status::found_if(found.all.is_empty())), |fault| Err(Error::limit(fault)))
}
