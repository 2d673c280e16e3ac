//! Seeded random models.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const EVENTS: [&str; 4] = ["a", "b", "c", "d"];

pub fn model(seed: u64, most_states: usize) -> Value {
    let mut random = Rng::with_seed(seed);
    let states: Vec<String> = (0..random.usize(2..=most_states)).map(|state| state.to_string()).collect();
    let count = states.len();
    // A spine keeps most states reachable.
    let mut ends: Vec<_> = (1..count).map(|to| (random.usize(0..to), to)).collect();
    ends.retain(|_| random.u8(0..12) > 0);
    ends.extend((0..random.usize(1..=count + 1)).map(|_| (random.usize(0..count), random.usize(0..count))));
    let transitions: Vec<_> =
        ends.iter().map(|&(from, to)| json!([states[from], EVENTS[random.usize(0..4)], states[to]])).collect();
    let mut agent = |labels: [&str; 2]| {
        let observes: Map<_, _> =
            EVENTS.iter().filter_map(|&event| Some((event.into(), json!(labels.get(random.usize(0..3))?)))).collect();
        json!({"observes": observes})
    };
    let agents = [agent(["u", "v"]), agent(["x", "y"])];
    json!({"states": states, "events": EVENTS, "initial": states[..random.usize(1..=2)], "transitions": transitions, "agents": agents})
}

/// Every kind of property, with a secret drawn from the model's states.
pub fn properties(seed: u64, model: &Value) -> Vec<Value> {
    let mut random = Rng::with_seed(seed);
    let secret: Vec<_> = super::strings(&model["states"]).into_iter().filter(|_| random.bool()).collect();
    let mut properties = Vec::new();
    for order in [1, 2] {
        for secret in [Value::Null, json!(secret)] {
            for (delay, initial) in [(None, false), (Some(0), false), (Some(1), false), (Some(2), false), (None, true)]
            {
                properties.push(json!({"order": order, "secret": secret, "delay": delay, "initial_state": initial}));
            }
        }
    }
    properties
}

pub fn with_property(model: &Value, property: &Value) -> Value {
    let mut model = model.clone();
    model["property"] = property.clone();
    model
}

/// Models of 9 to 30 states with about two transitions each, half of them with a property other than the default.
pub fn paper_sized(seeds: std::ops::Range<u64>) -> impl Iterator<Item = Value> {
    seeds.map(|seed| {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(9..=30);
        let states: Vec<String> = (0..count).map(|state| format!("q{state}")).collect();
        let mut ends: Vec<_> = (1..count).map(|to| (random.usize(to.saturating_sub(4)..to), to)).collect();
        ends.extend((0..random.usize(count / 2..=count)).map(|_| (random.usize(0..count), random.usize(0..count))));
        let transitions: Vec<_> =
            ends.iter().map(|&(from, to)| json!([states[from], EVENTS[random.usize(0..4)], states[to]])).collect();
        let initial = &states[..[1, 2, count][random.usize(0..3)]];
        let agents = json!([{"observes": {"a": "u", "b": "v", "c": "v"}}, {"observes": {"b": "x", "c": "y", "d": "x"}}]);
        let model = json!({"states": states, "events": EVENTS, "initial": initial, "transitions": transitions, "agents": agents});
        if seed % 2 == 0 { model } else { with_property(&model, &properties(seed, &model)[random.usize(0..20)]) }
    })
}
