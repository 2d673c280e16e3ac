//! Reading a model, and asking it about itself.

use std::path::Path;

use crate::automaton::{Budget, Limits};
use crate::error::Error;
use crate::model::{self, Model, Overrides, Property, ReadOptions};
use crate::question::{Knowledge, Notion, Order, Question, Regions, Secret};

impl Model {
    /// Reads a model from JSON. Any plant files that it names are found from the current folder.
    ///
    /// # Errors
    /// If the text is not a valid model.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::of_text(text)
    }

    /// Reads a file of any format that the command reads. One of another tool has a single agent,
    /// who sees its observable events.
    ///
    /// # Errors
    /// If the file cannot be read, is not a valid model, or passes `limits`.
    pub fn read(path: impl AsRef<Path>, limits: Limits) -> Result<Self, Error> {
        Self::load(
            path.as_ref(),
            &ReadOptions { budget: Budget::new(limits), ..ReadOptions::default() },
            &Overrides::default(),
        )
    }

    /// The model as JSON, in the plain form that `bygone convert` writes.
    pub fn to_json(&self) -> String {
        model::to_json(self)
    }

    /// The states of G, in the model's order.
    pub fn states(&self) -> Vec<&str> {
        self.plant.states.iter().map(String::as_str).collect()
    }

    /// The events of G, in the model's order.
    pub fn events(&self) -> Vec<&str> {
        self.plant.events.iter().map(String::as_str).collect()
    }

    /// What the reader found odd but could go on with, such as unreachable states.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.iter().map(ToString::to_string).collect()
    }

    /// The same model with another property to decide.
    ///
    /// # Errors
    /// If the order needs an agent that the model lacks, a state does not exist, regions overlap, or there
    /// are both regions and a secret.
    pub fn with_property(mut self, property: &Property) -> Result<Self, Error> {
        if let Some(language) = self.language.take() {
            (self.plant, self.components) = (language.plant, language.components);
        }
        let states = |names: &Vec<String>| {
            names
                .iter()
                .map(|name| self.plant.states_like(name))
                .collect::<Result<Vec<_>, _>>()
                .map(|lists| lists.concat())
        };
        let knowledge = match (&property.secret, &property.regions) {
            (Some(_), Some(_)) => return Err(Error::input("a property has a secret or regions, and not both")),
            (Some(secret), _) => Knowledge::Secret(Secret::of_states(states(secret)?)),
            (_, Some(lists)) => {
                let lists = lists.iter().map(states).collect::<Result<Vec<_>, _>>()?;
                Knowledge::Regions(Regions::of_lists(&self.plant, &lists)?.into())
            }
            _ => Knowledge::State,
        };
        let notion = Notion::weak(Some(Order::new(property.order.into())?), property.moment);
        let question = Question::new(notion, knowledge)?.among(self.agents.len())?;
        Ok(self.asking(question))
    }

    /// The same model, with its secret or its regions, under another notion. One that names no order keeps the model's.
    ///
    /// # Errors
    /// If the notion needs an agent, a secret or a secret language that the model lacks.
    pub fn with_notion(self, notion: Notion) -> Result<Self, Error> {
        let question = self.question.under(notion)?.among(self.agents.len())?;
        Ok(self.asking(question))
    }

    pub(crate) fn asking(self, question: Question) -> Self {
        Self { overridden: self.overridden || question != self.question, question, ..self }
    }
}
