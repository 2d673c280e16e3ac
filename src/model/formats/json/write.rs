//! A model as JSON.

use serde_json::{Map, Value, json};

use crate::automaton::{EventId, StateId};
use crate::model::{Model, Plant, RepairOptions};
use crate::question::Moment;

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
    written(&Model { plant: language.plant.clone(), ..model.clone() }, Some(&language.automaton))
}

pub(crate) fn to_json(model: &Model) -> String {
    written(model, None)
}

fn property(model: &Model, language: Option<&Plant>) -> Map<String, Value> {
    let (question, notion) = (&model.question, model.question.notion());
    let regions = question.regions().map(|regions| regions.blocks.iter().map(|block| model.state_names(block)));
    let entries = [
        (question.order() != model.agents.len()).then(|| ("order", json!(question.order()))),
        match notion.moment() {
            _ if notion.strength().is_some() => Some(("notion", json!(notion.to_string()))),
            Moment::Any => language.map(|_| ("notion", json!("infinite-step"))),
            Moment::Within(delay) => Some(("delay", json!(delay))),
            Moment::Initial => Some(("initial_state", json!(true))),
        },
        question.secret().filter(|_| language.is_none()).map(|secret| ("secret", json!(model.state_names(secret)))),
        regions.map(|regions| ("regions", json!(regions.collect::<Vec<_>>()))),
        language.map(|language| ("secret_language", automaton(language))),
    ];
    entries.into_iter().flatten().map(|(key, value)| (key.to_owned(), value)).collect()
}

/// A `language` stands in place of the secret states.
fn written(model: &Model, language: Option<&Plant>) -> String {
    let (plant, shown) = (&model.plant, &model.presentation);
    let triple = |&(from, event, to): &(StateId, EventId, StateId)| {
        json!([model.state_name(from), model.event_name(event), model.state_name(to)])
    };
    let agent = |agent: &crate::model::Agent| {
        let observes: Map<_, _> = model
            .named_events()
            .filter_map(|(event, name)| Some((name.to_owned(), json!(agent.sees(event)?))))
            .collect();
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
        ("property", json!(property(model, language)).to_string()),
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
