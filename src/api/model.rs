//! Reading a model, and asking it about itself.

use std::path::Path;

use crate::automaton::{Budget, Limits};
use crate::error::Error;
use crate::model::{self, Format, Model, Overrides, Property, PropertyChoice, ReadOptions, SecretChoice, Source};

impl Model {
    /// Reads a model from JSON. Any plant files that it names are found from the current folder.
    ///
    /// # Errors
    /// If the text is not a valid model.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let options = ReadOptions { format: Some(Format::Json), ..ReadOptions::default() };
        Self::from_source(&Source::new("<text>", text), Path::new(""), &options, &Overrides::default(), Vec::new())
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
    /// If the order needs an agent that the model lacks, or a secret state does not exist.
    pub fn with_property(mut self, property: &Property) -> Result<Self, Error> {
        let states = |names: &Vec<String>| names.iter().map(|name| self.plant.state(name)).collect::<Result<_, _>>();
        let secret = property.secret.as_ref().map(states).transpose()?.map(SecretChoice::States);
        let choice = PropertyChoice { order: Some(property.order), moment: Some(property.moment), secret };
        let question = choice.settle(&self.plant, self.agents.len())?;
        self.overridden |= question != self.question;
        self.question = question;
        Ok(self)
    }
}
