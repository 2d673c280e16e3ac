//! Results as JSON.

use serde_json::{Value, json};

use crate::model::{Model, Moment, Question};
use crate::opacity::{Construction, Extent, Violation};

pub(crate) const FORMAT: u32 = 1;

pub(crate) fn property_json(model: &Model, question: &Question) -> Value {
    json!({
        "name": question.name(),
        "order": question.order,
        "delay": question.delay(),
        "initial_state": question.moment == Moment::Initial,
        "secret": question.secret.as_ref().map(|secret| model.state_names(secret)),
    })
}

fn witness_json(model: &Model, found: &Violation) -> Value {
    let agent = model.onlooker();
    let mut witness = json!({
        "alpha": agent.label_names(&found.seen.alpha),
        "beta": agent.label_names(&found.seen.beta),
        "estimate": found.estimate.iter().map(|states| model.state_names(states)).collect::<Vec<_>>(),
        "run": {
            "states": model.state_names(&found.run.states),
            "events": found.run.events.iter().map(|&event| model.event_name(event)).collect::<Vec<_>>(),
            "cut": found.run.cut,
        },
    });
    if !found.estimate_is_complete {
        witness["estimate_complete"] = false.into();
    }
    witness
}

pub(crate) fn verdict_json(model: &Model, violation: Option<&Violation>) -> Value {
    json!({
        "format": FORMAT,
        "opaque": violation.is_none(),
        "witness": violation.map(|found| witness_json(model, found)),
        "property": property_json(model, &model.question),
    })
}

pub(crate) fn sizes_json(extents: &[(Construction, Extent)]) -> Value {
    let entry = |(construction, extent): &(Construction, Extent)| {
        let mut size =
            json!({"states": extent.states, "transitions": extent.transitions, "complete": extent.limit.is_none()});
        if let Some(limit) = extent.limit {
            size["limit"] = limit.to_string().into();
        }
        (construction.name(), size)
    };
    extents.iter().map(entry).collect()
}

/// Indented, but with each innermost object or list on one line.
pub(super) fn pretty(value: &Value) -> String {
    fn write(value: &Value, indent: &str) -> String {
        let Some(map) = value.as_object().filter(|map| indent.is_empty() || map.values().any(Value::is_object)) else {
            return value.to_string();
        };
        let inner = format!("{indent}  ");
        let lines: Vec<_> =
            map.iter().map(|(key, value)| format!("{inner}{}: {}", json!(key), write(value, &inner))).collect();
        format!("{{\n{}\n{indent}}}", lines.join(",\n"))
    }
    write(value, "") + "\n"
}
