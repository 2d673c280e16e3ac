//! A sketch as a model with names.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use super::sketch::{Sight, Sketch};
use crate::automaton::StateId;
use crate::error::{Error, Result};
use crate::model::{Model, to_json};

/// The letter with this number, and past the last, with an index.
fn letter(letters: &str, number: usize) -> String {
    let (count, letter) = (letters.chars().count(), letters.chars().cycle().nth(number));
    letter.into_iter().map(String::from).chain((number >= count).then(|| (number / count).to_string())).collect()
}

/// The place of `item` among those met so far, to which it is added if it is new.
fn number<T: PartialEq>(met: &mut Vec<T>, item: T) -> usize {
    met.iter().position(|known| *known == item).unwrap_or_else(|| {
        met.push(item);
        met.len() - 1
    })
}

fn read(model: &Value) -> Result<Model> {
    Model::of_text(&model.to_string()).map_err(Error::internal)
}

/// With states numbered from the start, and one event for all the arrows that look alike, unless it must be `deterministic`.
pub(super) fn with_new_names(sketch: &Sketch, agents: usize, deterministic: bool, description: &str) -> Result<Model> {
    let (initial, arrows, secret) = sketch.parts();
    let (mut events, mut leaving) = (Vec::new(), BTreeMap::<(usize, Sight), usize>::new());
    let mut steps = Vec::new();
    for &(from, sight, to) in &arrows {
        let copy = *leaving.entry((from, sight)).and_modify(|copy| *copy += usize::from(deterministic)).or_default();
        steps.push((from, number(&mut events, (sight, copy)), to));
    }
    let is_unseen = |event: usize| events[event].0 == [None; 2];
    let name = |event: usize| {
        let earlier = (0..event).filter(|&other| is_unseen(other) == is_unseen(event)).count();
        letter(if is_unseen(event) { "uvw" } else { "abcdefgh" }, earlier)
    };
    let agent = |agent: usize| {
        let mut labels = Vec::new();
        let mut seen = |event: usize| {
            let place = number(&mut labels, events[event].0[agent]?);
            let first = (0..events.len()).find(|&other| events[other].0[agent] == events[event].0[agent])?;
            Some((name(event), json!(if agents == 1 { name(first) } else { letter(["pqr", "xyz"][agent], place) })))
        };
        json!({"observes": (0..events.len()).filter_map(&mut seen).collect::<Map<_, _>>()})
    };
    read(&json!({
        "description": description,
        "states": (0..sketch.states().len()).collect::<Vec<_>>(),
        "events": (0..events.len()).map(name).collect::<Vec<_>>(),
        "initial": initial,
        "transitions": steps.iter().map(|&(from, event, to)| json!([from, name(event), to])).collect::<Vec<_>>(),
        "agents": (0..agents).map(agent).collect::<Vec<_>>(),
        "property": {"secret": secret},
    }))
}

/// With the names, agents and property of the model that it was made from.
pub(super) fn with_own_names(sketch: &Sketch, model: &Model, description: &str) -> Result<Model> {
    let mut text: Value = serde_json::from_str(&to_json(model)).map_err(Error::internal)?;
    let names = |states: &[StateId]| json!(model.state_names(states));
    let (states, steps) = (model.state_names(&sketch.states()), sketch.g.transitions());
    let is_state = |name: &str| states.iter().any(|state| state == name);
    let is_event = |name: &str| steps.iter().any(|step| model.event_name(step.1) == name);
    let keep = |all: Option<&mut Value>, is_kept: &dyn Fn(&str) -> bool| match all {
        Some(Value::Array(names)) => names.retain(|name| name.as_str().is_some_and(is_kept)),
        Some(Value::Object(entries)) => entries.retain(|name, _| is_kept(name)),
        _ => {}
    };
    ["states", "marked"].into_iter().for_each(|key| keep(text.get_mut(key), &is_state));
    ["events", "uncontrollable"].into_iter().for_each(|key| keep(text.get_mut(key), &is_event));
    let is_gone = |name: &str| {
        model.plant.states.contains(name) && !is_state(name) || model.plant.events.contains(name) && !is_event(name)
    };
    keep(text.get_mut("tex"), &|name| !is_gone(name));
    for agent in text["agents"].as_array_mut().into_iter().flatten() {
        keep(agent.get_mut("observes"), &is_event);
    }
    for region in text.pointer_mut("/property/regions").and_then(Value::as_array_mut).into_iter().flatten() {
        keep(Some(region), &is_state);
    }
    if let Some(secret) = sketch.knowledge.secret() {
        text["property"]["secret"] = names(secret);
    }
    let step = |step: &(StateId, _, StateId)| {
        json!([model.state_name(step.0), model.event_name(step.1), model.state_name(step.2)])
    };
    (text["initial"], text["transitions"]) = (names(sketch.g.initial()), steps.iter().map(step).collect());
    text["description"] = json!(description);
    // They speak of what is no longer there.
    ["observation", "layout", "repair"].into_iter().for_each(|key| text[key] = Value::Null);
    read(&text)
}
