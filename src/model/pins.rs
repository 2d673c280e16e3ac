//! What a model fixes of a figure's layout.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use crate::error::Diagnostic;

/// TeX's lengths end at about 575 cm.
pub(super) const FARTHEST_CM: f64 = 200.0;

/// States by name, in centimetres with y up.
pub(crate) type Positions = BTreeMap<String, (f64, f64)>;

/// A direction on the page, in TikZ's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    /// Each is -1, 0 or 1.
    pub across: i8,
    pub up: i8,
}

impl Side {
    /// Anticlockwise from the right.
    pub(super) const NAMES: [&str; 8] =
        ["right", "above right", "above", "above left", "left", "below left", "below", "below right"];

    pub(super) fn named(name: &str) -> Option<Self> {
        let axis = |more: &str, less: &str| i8::from(name.contains(more)) - i8::from(name.contains(less));
        Self::NAMES.contains(&name).then(|| Self { across: axis("right", "left"), up: axis("above", "below") })
    }

    fn index(self) -> usize {
        Self::NAMES.iter().position(|name| Self::named(name) == Some(self)).unwrap_or_default()
    }

    pub(crate) fn degrees(self) -> f64 {
        45.0 * self.index() as f64
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ArrowPin {
    /// In degrees to the left, as TikZ's `bend left`.
    pub bend: Option<f64>,
    /// Of a loop.
    pub side: Option<Side>,
    pub label: Option<Side>,
    /// Where the label stands, as a share of the arrow's length.
    pub at: Option<f64>,
}

/// By the names that `bygone layout` prints.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pins {
    pub states: Positions,
    /// Each key is two states with `->` between.
    pub arrows: BTreeMap<String, ArrowPin>,
}

impl Pins {
    /// Refuses what a model's file could not hold.
    pub(crate) fn checked(states: Positions) -> Result<Positions, Diagnostic> {
        let is_near = states.values().all(|&(x, y)| x.abs().max(y.abs()) <= FARTHEST_CM);
        is_near.then_some(states).ok_or_else(|| Diagnostic::new(format!("a pin is at most {FARTHEST_CM} cm from 0")))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.states.is_empty() && self.arrows.is_empty()
    }

    pub(super) fn to_json(&self) -> Value {
        let arrow = |pin: &ArrowPin| {
            let name = |side: Option<Side>| json!(side.map(|side| Side::NAMES[side.index()]));
            let all = [
                ("bend", json!(pin.bend)),
                ("loop", name(pin.side)),
                ("label", name(pin.label)),
                ("at", json!(pin.at)),
            ];
            all.into_iter()
                .filter(|entry| !entry.1.is_null())
                .map(|(key, value)| (key.to_owned(), value))
                .collect::<Map<_, _>>()
        };
        let states = self.states.iter().map(|(name, at)| (name.clone(), json!(at)));
        Value::Object(states.chain(self.arrows.iter().map(|(name, pin)| (name.clone(), arrow(pin).into()))).collect())
    }
}
