//! Repairs, and models that tell notions apart.

use crate::automaton::Budget;
use crate::design::{self, FindOptions, Sensors, Separation};
use crate::error::Error;
use crate::model::{Model, RepairOptions};

use super::Analysis;

/// One event with another label for one agent.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Change {
    /// 1 or 2.
    pub agent: usize,
    /// The event's name.
    pub event: String,
    /// What the agent then sees of it; `None` is nothing.
    pub label: Option<String>,
}

/// The least changes that make a model opaque.
///
/// ```
/// use bygone::{Analysis, Model, RepairOptions};
///
/// let model = Model::from_json(r#"{
///     "initial": ["0"],
///     "transitions": [["0", "a", "1"], ["0", "b", "2"]],
///     "agents": [{"observes": ["a", "b"]}],
///     "property": {"secret": ["1"]}
/// }"#)?;
/// let found = Analysis::new(&model).repair(&RepairOptions::default())?;
/// assert!(found.is_least && found.repairs.iter().all(|changes| changes.len() == 1));
/// assert!(Analysis::new(&model.with_changes(&found.repairs[0])?).verify()?.is_opaque());
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repairs {
    /// All have the same number of changes. An opaque model has one repair, with none.
    pub repairs: Vec<Vec<Change>>,
    /// Whether it is proved that no repair is smaller, or if there are no `repairs`, that none exists.
    pub is_least: bool,
    /// What stopped the search, if it did not find all the least repairs.
    pub limit: Option<String>,
}

impl Repairs {
    /// As `repair --json` prints them.
    pub(crate) fn json(&self) -> serde_json::Value {
        let changes = self.repairs.first().map(Vec::len);
        serde_json::json!({"changes": changes, "repairs": self.repairs, "least": self.is_least, "limit": self.limit})
    }

    pub(crate) fn named(model: &Model, agent: usize, found: &design::Repairs) -> Self {
        let change = |&(event, label): &design::Relabelling| Change {
            agent,
            event: model.event_name(event).into(),
            label: label.map(|label| model.agents[agent - 1].label_name(label).into()),
        };
        Self {
            repairs: found.all.iter().map(|changes| changes.iter().map(change).collect()).collect(),
            is_least: found.is_least(),
            limit: found.shortfall().map(|fault| fault.message),
        }
    }
}

impl Analysis<'_> {
    /// All the least changes to an agent's sensors that make the model opaque. At a limit, it gives what is known.
    pub fn repair(&self, options: &RepairOptions) -> Result<Repairs, Error> {
        let found = design::repair(self.model, options, self.method, &self.budget())?;
        Ok(Repairs::named(self.model, options.agent, &found))
    }

    /// The model with as much left out as keeps the verdicts that `options` names, or if it names none, all its verdicts.
    pub fn shrink(&self, options: &FindOptions) -> Result<Model, Error> {
        design::shrink_model(self.model, options, &self.budget())
    }
}

impl Model {
    /// The same model with other sensors.
    ///
    /// # Errors
    /// If the model lacks an agent, an event or a label that a change names.
    pub fn with_changes(&self, changes: &[Change]) -> Result<Self, Error> {
        let mut changed = self.clone();
        if let Some(odd) = changes.iter().find(|change| !(1..=self.agents.len()).contains(&change.agent)) {
            return Err(Error::input(format!("the model has no agent {}", odd.agent)));
        }
        for (agent, own) in self.agents.iter().enumerate() {
            let numbered = changes.iter().filter(|change| change.agent == agent + 1).map(|change| {
                Ok((self.plant.event(&change.event)?, change.label.as_ref().map(|label| own.label(label)).transpose()?))
            });
            changed = Sensors { model: &changed, agent }.repaired(&numbered.collect::<Result<Vec<_>, Error>>()?);
        }
        Ok(changed)
    }
}

impl FindOptions {
    /// Looks for such a model.
    ///
    /// # Errors
    /// Of kind [`Limit`](crate::ErrorKind::Limit) if none of the models tried will do.
    pub fn find(&self) -> Result<Separation, Error> {
        design::find(self, &Budget::default())
    }
}
