//! What is being tried in place of the file's own property and sensors.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::{Diagnostic, Error, Result};
use crate::model::{Model, parse_states};
use crate::question::{Knowledge, Notion, Question, Secret};

#[derive(Clone, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Trial {
    notion: Option<String>,
    /// As a person types it. An empty one is no secret.
    secret: Option<String>,
    /// For each agent, events with their new labels. An empty label is nothing.
    sees: Vec<BTreeMap<String, String>>,
}

impl Default for Trial {
    fn default() -> Self {
        Self { notion: None, secret: None, sees: vec![BTreeMap::new(); crate::question::MOST_AGENTS] }
    }
}

impl Trial {
    pub(crate) fn on(&self, own: &Model) -> Result<Model> {
        let (mut model, mut knowledge) = (own.clone(), own.question.knowledge());
        if let Some(text) = &self.secret {
            if model.language.is_some() {
                return Err(Error::input("this model's secret is a language, which only its file can change"));
            }
            let states = if text.trim().is_empty() { Vec::new() } else { parse_states(text, &model.plant)? };
            if !states.is_empty() {
                knowledge = Knowledge::Secret(Secret::of_states(states));
            } else if knowledge.secret().is_some() {
                knowledge = Knowledge::State;
            }
        }
        let notion = self.notion.as_deref().map_or(Ok(model.question.notion()), Notion::parse)?;
        if notion.strength().is_some() && knowledge.secret().is_none() {
            return Err(Diagnostic::new(format!("{notion} opacity needs a secret"))
                .hint("name its states first")
                .into());
        }
        let question = Question::new(notion.or_order(own.question.notion().order()), knowledge)?;
        model = model.asking(question.among(own.agents.len())?);
        for (index, changes) in self.sees.iter().enumerate().filter(|entry| !entry.1.is_empty()) {
            let agent = model.agents.get_mut(index).ok_or_else(|| Error::input("the model has no second agent"))?;
            *agent = agent.but_seeing(&model.plant, changes)?;
            // It was written in the old labels.
            model.presentation.observation = None;
        }
        if self.notion.is_some() || self.secret.is_some() || self.sees.iter().any(|changes| !changes.is_empty()) {
            model.presentation.description = None;
        }
        Ok(model)
    }
}
