//! Repairs, and models that tell notions apart.

use std::fmt;

use super::Analysis;
use crate::automaton::{Budget, Limits, Monitor};
use crate::design::{self, FindOptions, Relabelling, Sensors, Separation};
use crate::error::{Diagnostic, Error, Setting, counted};
use crate::model::{Model, RepairOptions, parse_names, quoted};

/// JSON has the others.
const MOST_LISTED: usize = 40;

/// One event with another label for one agent. See [`Repairs`] for an example.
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

/// The least changes that make a model opaque. They print as the command does.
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
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repairs {
    /// All have the same number of changes. An opaque model has one repair, with none.
    pub repairs: Vec<Vec<Change>>,
    /// Whether it is proved that no repair is smaller, or if there are no `repairs`, that none exists.
    pub is_least: bool,
    /// What stopped the search, if it did not find all the least repairs.
    pub limit: Option<String>,
    /// The same, with a hint.
    pub shortfall: Option<Diagnostic>,
    summary: String,
}

/// The rest only tells of these.
impl PartialEq for Repairs {
    fn eq(&self, other: &Self) -> bool {
        (&self.repairs, self.is_least, &self.limit) == (&other.repairs, other.is_least, &other.limit)
    }
}

impl Eq for Repairs {}

impl fmt::Display for Repairs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.summary)
    }
}

impl Repairs {
    /// One line of JSON, as the command prints it.
    pub fn to_json(&self) -> String {
        let changes = self.repairs.first().map(Vec::len);
        serde_json::json!({"changes": changes, "repairs": self.repairs, "least": self.is_least, "limit": self.limit})
            .to_string()
    }

    fn named(model: &Model, options: &RepairOptions, found: &design::Repairs) -> Self {
        let change = |&(event, label): &Relabelling| Change {
            agent: options.agent,
            event: model.event_name(event).into(),
            label: label.map(|label| model.agents[options.agent - 1].label_name(label).into()),
        };
        Self {
            repairs: found.all.iter().map(|changes| changes.iter().map(change).collect()).collect(),
            is_least: found.is_least(),
            limit: found.shortfall().map(|fault| fault.message),
            shortfall: found.shortfall(),
            summary: in_words(model, options, found),
        }
    }
}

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
    let (goal, whose) = (
        format!("{} opaque{kept}", model.question.name()),
        format!("to what {} sees", crate::report::letter(model, &format!("A_{}", options.agent))),
    );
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
    let more = (found.all.len() > MOST_LISTED).then(|| "and more, which the JSON lists".into());
    [heading].into_iter().chain(listed).chain(more).collect::<Vec<_>>().join("\n  ")
}

impl Analysis<'_> {
    /// All the least changes to an agent's sensors that make the model opaque. At a limit, it gives what is known.
    pub fn repair(&self, options: &RepairOptions) -> Result<Repairs, Error> {
        let budget = self.budget();
        let found = design::repair(self.model, options, self.method, &budget)?;
        budget.monitor().unless_cancelled("the search for a repair")?;
        Ok(Repairs::named(self.model, options, &found))
    }

    /// The model with as much left out as keeps the verdicts that `options` names, or if it names none, all its verdicts.
    pub fn shrink(&self, options: &FindOptions) -> Result<Model, Error> {
        design::shrink_model(self.model, options, &self.budget())
    }
}

impl Model {
    /// The options that the model's file has for a repair, or else the default ones.
    pub fn repair_options(&self) -> RepairOptions {
        self.presentation.repair.clone().unwrap_or_default()
    }

    /// The events in a list as a person types it, for [`RepairOptions::keep`].
    ///
    /// # Errors
    /// If the model lacks one.
    pub fn events_to_keep(&self, list: &str) -> Result<Vec<String>, Error> {
        let known =
            |names: Vec<String>| names.iter().try_for_each(|name| self.plant.event(name).map(drop)).map(|()| names);
        let names = parse_names(list, |name| self.plant.events.contains(name)).and_then(known);
        Ok(names.map_err(|fault| fault.in_setting(Setting::Keep))?)
    }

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
        self.find_with(Limits::default(), &Monitor::default())
    }

    /// Like [`find`](Self::find), with limits for each verdict, and watched.
    pub fn find_with(&self, limits: Limits, monitor: &Monitor) -> Result<Separation, Error> {
        design::find(self, &Budget::new(limits, monitor))
    }
}
