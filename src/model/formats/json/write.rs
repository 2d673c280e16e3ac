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
    model_text(fields(model))
}

pub(crate) fn to_json(model: &Model) -> String {
    model_text(fields_with(model, None))
}

/// The keys of `to_json_with_language`, with their values.
pub(crate) fn fields(model: &Model) -> Vec<(&'static str, Value)> {
    let Some(language) = &model.language else { return fields_with(model, None) };
    fields_with(&Model { plant: language.plant.clone(), ..model.clone() }, Some(&language.automaton))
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
fn fields_with(model: &Model, language: Option<&Plant>) -> Vec<(&'static str, Value)> {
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
    let listed_or_null = |names: Vec<String>| json!((!names.is_empty()).then_some(names));
    let uncontrollable = plant.attributes.uncontrollable.iter().map(|&event| model.event_name(event).into());
    let observation =
        observation.map(|(seen, by)| json!({"alpha": by.label_names(&seen.alpha), "beta": by.label_names(&seen.beta)}));
    vec![
        ("name", json!(shown.name)),
        ("description", json!(shown.description)),
        ("states", plant.states.iter().cloned().collect()),
        ("events", plant.events.iter().cloned().collect()),
        ("initial", json!(model.state_names(plant.automaton.initial()))),
        ("marked", listed_or_null(model.state_names(&plant.attributes.marked))),
        ("uncontrollable", listed_or_null(uncontrollable.collect())),
        ("transitions", plant.automaton.transitions().iter().map(triple).collect()),
        ("agents", model.agents.iter().map(agent).collect()),
        ("property", property(model, language).into()),
        ("observation", json!(observation)),
        ("compare", json!(shown.compare.then_some(true))),
        ("repair", json!(shown.repair.as_ref().map(repair))),
        ("tex", json!(shown.tex)),
        ("notation", json!(shown.notation)),
        ("layout", shown.layout.iter().map(|(name, pins)| (name.clone(), pins.to_json())).collect()),
        ("figures", shown.figures.iter().map(|figure| (figure.name.clone(), figure.to_json())).collect()),
    ]
}

/// A JSON object with a line for each key, less those that say nothing.
pub(crate) fn model_text(fields: Vec<(&str, Value)>) -> String {
    let line = |(key, value): &(&str, Value)| match value.as_array() {
        // One transition a line reads well and makes small diffs.
        Some(items) if ["transitions", "agents"].contains(key) && !items.is_empty() => {
            format!(
                "  \"{key}\": [\n    {}\n  ]",
                items.iter().map(Value::to_string).collect::<Vec<_>>().join(",\n    ")
            )
        }
        _ => format!("  \"{key}\": {value}"),
    };
    let given = fields.iter().filter(|(_, value)| !value.is_null() && !value.as_object().is_some_and(Map::is_empty));
    format!("{{\n{}\n}}\n", given.map(line).collect::<Vec<_>>().join(",\n"))
}
