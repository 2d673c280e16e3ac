//! A model as JSON, `.fsm` or `.gen`.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use super::fsm::EMPTY_TRACE;
use crate::automaton::{EventId, StateId};
use crate::error::{Diagnostic, Error, Result, listed};
use crate::model::{EMPTY_MOVE, Model, Moment, Plant, RepairOptions, names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Target {
    /// bygone's own model file, in its plain form
    Json,
    /// UMDES and DESops
    Fsm,
    /// libFAUDES
    Gen,
}

/// With `plant_only`, what the format cannot say of agents and the property is left out.
pub(crate) fn write(model: &Model, target: Target, plant_only: bool) -> Result<String> {
    let (extension, text, mut faults) = match target {
        Target::Json => return Ok(to_json(model)),
        Target::Fsm => (".fsm", to_fsm(model), beyond_fsm(model)),
        Target::Gen => (".gen", to_gen(model), beyond_gen(model)),
    };
    if !plant_only {
        let hint = "--plant-only writes just the automaton and which events the first agent sees";
        faults.extend(beyond_a_plant(model).into_iter().map(|what| Diagnostic::new(what).hint(hint)));
    }
    for fault in &mut faults {
        fault.message = format!("{extension} cannot hold {}", fault.message);
    }
    if faults.is_empty() { Ok(text) } else { Err(Error::several(faults)) }
}

/// Whether DESops, which evaluates a name that starts with a bracket as Python, gets a tuple of numbers from it.
fn is_python(name: &str) -> bool {
    let is_number = |part: &str| part == "0" || !part.starts_with('0') && part.parse::<u64>().is_ok();
    let is_item = |part: &str| is_number(part.trim_start_matches([' ', '(']).trim_end_matches([' ', ')']));
    !name.starts_with('(') || names::is_bracketed(name) && name.contains(',') && name.split(',').all(is_item)
}

/// What the file will not hold, or its owner will not read, though it can be written.
pub(crate) fn losses(model: &Model, target: Target) -> Vec<Diagnostic> {
    let (plant, mut losses) = (&model.plant, Vec::new());
    let keeps_secret = target == Target::Json && model.question.secret == plant.attributes.secret;
    if let Some(secret) = plant.attributes.secret.as_ref().filter(|secret| !secret.is_empty() && !keeps_secret) {
        let message = format!("the file's secret is lost: {}", listed(&model.state_names(secret), 8));
        losses.push(Diagnostic::new(message).hint("--file-secret --to json keeps it"));
    }
    if target == Target::Fsm {
        if let Some(name) = plant.states.iter().find(|name| !is_python(name)) {
            let message = format!("DESops evaluates a name that starts with `(` as Python, and may not read `{name}`");
            losses.push(Diagnostic::new(message).hint("UMDES and bygone read it; for DESops, take the brackets out"));
        }
        let used: foldhash::HashSet<_> = plant.automaton.transitions().iter().map(|step| step.1).collect();
        let unused: Vec<_> = events(model).filter(|entry| !used.contains(&entry.0)).map(|entry| entry.1).collect();
        if !unused.is_empty() {
            let message = format!("DESops does not read the closing EVENTS section, which has {}", listed(&unused, 8));
            losses.push(Diagnostic::new(message).hint("UMDES and bygone read it; for DESops, delete the section"));
        }
    }
    losses
}

fn events(model: &Model) -> impl Iterator<Item = (EventId, &str)> {
    model.plant.events.iter().enumerate().map(|(index, name)| (EventId::new(index), name.as_str()))
}

fn beyond_a_plant(model: &Model) -> Vec<String> {
    let relabeled = events(model)
        .find_map(|(event, name)| Some((name, model.agents[0].sees(event).filter(|&label| label != name)?)));
    let has_property = model.question.moment != Moment::Any || !model.question.is_of_state();
    [
        relabeled.map(|(event, label)| format!("labels: the first agent sees `{event}` as `{label}`")),
        (model.agents.len() > 1).then(|| "a second agent".into()),
        has_property.then(|| "a property or a secret".into()),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn beyond_fsm(model: &Model) -> Vec<Diagnostic> {
    let initial = model.plant.automaton.initial().len();
    let several = Diagnostic::new(format!("{initial} initial states: only its first state is initial"))
        .hint("pick one with --initial, or use --to gen");
    let reserved = Diagnostic::new(format!("an event named {EMPTY_TRACE}: that is its word for the empty move"))
        .hint("rename the event");
    [(initial > 1).then_some(several), model.plant.events.contains(EMPTY_TRACE).then_some(reserved)]
        .into_iter()
        .flatten()
        .collect()
}

fn beyond_gen(model: &Model) -> Vec<Diagnostic> {
    let is_legal = |name: &str| name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'"' && byte != b'#');
    let illegal = model.plant.states.iter().chain(&model.plant.events).find(|name| !is_legal(name));
    let fault = |name: &String| match name.as_str() {
        EMPTY_MOVE => Diagnostic::new("the empty move ε").hint("give the move an event that no agent sees"),
        _ => Diagnostic::new(format!("the name `{name}`: its names are printable ASCII without blanks, `\"` or `#`"))
            .hint("rename it"),
    };
    illegal.map(fault).into_iter().collect()
}

fn to_fsm(model: &Model) -> String {
    let plant = &model.plant;
    let name = |event| if model.event_name(event) == EMPTY_MOVE { EMPTY_TRACE } else { model.event_name(event) };
    let flags = |event| {
        let control = if plant.attributes.uncontrollable.binary_search(&event).is_ok() { "uc" } else { "c" };
        format!("{control}\t{}", if model.agents[0].sees(event).is_some() { "o" } else { "uo" })
    };
    let mut states: Vec<_> = StateId::below(plant.states.len()).collect();
    states.sort_by_key(|&state| state != plant.automaton.initial()[0]);
    let mut used = vec![false; plant.events.len()];
    let mut text = format!("{}\n", states.len());
    for state in states {
        let (marked, leaving) = (plant.attributes.marked.binary_search(&state).is_ok(), plant.automaton.leaving(state));
        let _ = writeln!(text, "\n{}\t{}\t{}", model.state_name(state), u8::from(marked), leaving.len());
        for &(_, event, to) in leaving {
            used[event.index()] = true;
            let _ = writeln!(text, "{}\t{}\t{}", name(event), model.state_name(to), flags(event));
        }
    }
    let unused: String = events(model)
        .filter(|(event, _)| !used[event.index()])
        .map(|(event, _)| format!("{}\t{}\n", name(event), flags(event)))
        .collect();
    if unused.is_empty() { text } else { format!("{text}\nEVENTS\n{unused}") }
}

fn to_gen(model: &Model) -> String {
    let plant = &model.plant;
    let token = |name: &str| {
        format!("\"{}\"", name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;"))
    };
    let state = |&state: &StateId| token(model.state_name(state));
    let event = |(event, name): (EventId, &str)| {
        let controllable = plant.attributes.uncontrollable.binary_search(&event).is_err();
        let options = match (controllable, model.agents[0].sees(event).is_some()) {
            (true, true) => " +C+",
            (true, false) => " +Co+",
            (false, true) => "",
            (false, false) => " +o+",
        };
        token(name) + options
    };
    let transition = |(from, event, to): &(StateId, EventId, StateId)| {
        format!("{} {} {}", state(from), token(model.event_name(*event)), state(to))
    };
    let sections: [(&str, Vec<String>); 5] = [
        ("Alphabet", events(model).map(event).collect()),
        ("States", plant.states.iter().map(|name| token(name)).collect()),
        ("TransRel", plant.automaton.transitions().iter().map(transition).collect()),
        ("InitStates", plant.automaton.initial().iter().map(state).collect()),
        ("MarkedStates", plant.attributes.marked.iter().map(state).collect()),
    ];
    let name = model.presentation.name.as_ref().or(plant.name.as_ref()).map_or("G", String::as_str);
    let mut text = format!("<Generator name={} ftype=\"System\">\n", token(name));
    for (tag, lines) in sections {
        let _ = writeln!(text, "\n<{tag}>\n{}</{tag}>", lines.into_iter().map(|line| line + "\n").collect::<String>());
    }
    text + "\n</Generator>\n"
}

fn automaton(plant: &Plant) -> Value {
    let name = |state: &StateId| plant.states[state.index()].clone();
    let step =
        |(from, event, to): &(StateId, EventId, StateId)| [name(from), plant.events[event.index()].clone(), name(to)];
    json!({
        "states": plant.states.iter().collect::<Vec<_>>(),
        "initial": plant.automaton.initial().iter().map(name).collect::<Vec<_>>(),
        "transitions": plant.automaton.transitions().iter().map(step).collect::<Vec<_>>(),
        "marked": plant.attributes.marked.iter().map(name).collect::<Vec<_>>(),
    })
}

fn repair(options: &RepairOptions) -> Value {
    let entries = [
        ("agent", json!(options.agent)),
        ("hide_only", json!(options.hide_only.then_some(true))),
        ("keep", json!((!options.keep.is_empty()).then_some(&options.keep))),
        ("still_fails", json!(options.still_fails.map(|notion| notion.to_string()))),
        ("max_changes", json!(options.max_changes)),
    ];
    entries.into_iter().filter(|entry| !entry.1.is_null()).collect()
}

/// Like `to_json`, but a secret language stays one, and is not composed with the plant.
pub(crate) fn to_json_with_language(model: &Model) -> String {
    let Some(language) = &model.language else { return to_json(model) };
    let mut plain = Model { plant: language.plant.clone(), ..model.clone() };
    plain.question.secret = None;
    to_json(&plain)
}

fn property(model: &Model) -> Map<String, Value> {
    let question = &model.question;
    let regions = question.regions.as_ref().map(|regions| regions.blocks.iter().map(|block| model.state_names(block)));
    let entries = [
        (usize::from(question.order) != model.agents.len()).then(|| ("order", json!(question.order))),
        match question.moment {
            _ if question.is_strong() => Some(("notion", json!(question.notion().to_string()))),
            Moment::Any => {
                question.of_language.then(|| ("notion", json!("infinite-step"))).filter(|_| question.secret.is_none())
            }
            Moment::Within(delay) => Some(("delay", json!(delay))),
            Moment::Initial => Some(("initial_state", json!(true))),
        },
        question.secret.as_ref().map(|secret| ("secret", json!(model.state_names(secret)))),
        regions.map(|regions| ("regions", json!(regions.collect::<Vec<_>>()))),
        model
            .language
            .as_ref()
            .filter(|_| question.secret.is_none())
            .map(|language| ("secret_language", automaton(&language.automaton))),
    ];
    entries.into_iter().flatten().map(|(key, value)| (key.to_owned(), value)).collect()
}

pub(crate) fn to_json(model: &Model) -> String {
    let (plant, shown) = (&model.plant, &model.presentation);
    let triple = |&(from, event, to): &(StateId, EventId, StateId)| {
        json!([model.state_name(from), model.event_name(event), model.state_name(to)])
    };
    let agent = |agent: &crate::model::Agent| {
        let observes: Map<_, _> =
            events(model).filter_map(|(event, name)| Some((name.to_owned(), json!(agent.sees(event)?)))).collect();
        agent
            .name
            .as_ref()
            .map_or_else(|| json!({"observes": observes}), |name| json!({"name": name, "observes": observes}))
    };
    let observation = shown.observation.as_ref().zip(model.agents.last());
    let listed_or_null = |names: Vec<String>| json!((!names.is_empty()).then_some(names)).to_string();
    // One transition a line reads well and makes small diffs.
    let lines = |items: Vec<String>| {
        if items.is_empty() { "[]".into() } else { format!("[\n    {}\n  ]", items.join(",\n    ")) }
    };
    let fields = [
        ("name", json!(shown.name).to_string()),
        ("description", json!(shown.description).to_string()),
        ("states", json!(plant.states.iter().collect::<Vec<_>>()).to_string()),
        ("events", json!(plant.events.iter().collect::<Vec<_>>()).to_string()),
        ("initial", json!(model.state_names(plant.automaton.initial())).to_string()),
        ("marked", listed_or_null(model.state_names(&plant.attributes.marked))),
        (
            "uncontrollable",
            listed_or_null(
                plant.attributes.uncontrollable.iter().map(|&event| model.event_name(event).into()).collect(),
            ),
        ),
        ("transitions", lines(plant.automaton.transitions().iter().map(|step| triple(step).to_string()).collect())),
        ("agents", lines(model.agents.iter().map(|one| agent(one).to_string()).collect())),
        ("property", json!(property(model)).to_string()),
        (
            "observation",
            json!(
                observation.map(
                    |(seen, by)| json!({"alpha": by.label_names(&seen.alpha), "beta": by.label_names(&seen.beta)})
                )
            )
            .to_string(),
        ),
        ("compare", json!(shown.compare.then_some(true)).to_string()),
        ("repair", json!(shown.repair.as_ref().map(repair)).to_string()),
        ("tex", json!(shown.tex).to_string()),
        ("notation", json!(shown.notation).to_string()),
        (
            "layout",
            Value::Object(shown.layout.iter().map(|(name, pins)| (name.clone(), pins.to_json())).collect()).to_string(),
        ),
    ];
    model_text(fields)
}

/// A JSON object with a line for each key, less those that say nothing.
pub(crate) fn model_text<'a>(fields: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let given = fields.into_iter().filter(|(_, value)| !matches!(value.as_str(), "null" | "{}"));
    format!("{{\n{}\n}}\n", given.map(|(key, value)| format!("  \"{key}\": {value}")).collect::<Vec<_>>().join(",\n"))
}
