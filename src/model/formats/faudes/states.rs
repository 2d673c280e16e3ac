//! libFAUDES's states: each has an index, and perhaps a name.

use foldhash::HashMap;

use crate::automaton::StateId;
use crate::error::Diagnostic;
use crate::model::names;
use crate::model::plant::PlantBuilder;

#[derive(Clone)]
pub(super) enum Reference {
    Index(u64),
    Name(String),
}

#[derive(Default)]
pub(super) struct States {
    list: Vec<(u64, Option<String>)>,
    by_index: HashMap<u64, StateId>,
    by_name: HashMap<String, StateId>,
    highest: u64,
}

impl States {
    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn declare(&mut self, index: u64, name: Option<&str>) -> Result<StateId, Diagnostic> {
        let state = StateId::new(self.list.len());
        let name = name.map(|name| names::normal(name).into_owned()).filter(|name| !name.is_empty());
        let twice =
            |what: String| Err(Diagnostic::new(format!("state {what} is declared twice")).hint("keep one of them"));
        if self.by_index.insert(index, state).is_some() {
            return twice(format!("index {index}"));
        }
        if let Some(name) = &name
            && self.by_name.insert(name.clone(), state).is_some()
        {
            return twice(format!("`{name}`"));
        }
        self.highest = self.highest.max(index);
        self.list.push((index, name));
        Ok(state)
    }

    /// Declares an entry of a list of states, where a name takes its position or `#index`.
    pub(super) fn declare_listed(&mut self, entry: &Reference) -> Result<StateId, Diagnostic> {
        match entry {
            Reference::Index(index) => self.declare(*index, None),
            Reference::Name(text) => {
                match text.rsplit_once('#').and_then(|(name, index)| Some((name, index.parse().ok()?))) {
                    Some((name, index)) => self.declare(index, Some(name)),
                    None => self.declare(self.list.len() as u64 + 1, Some(text)),
                }
            }
        }
    }

    /// The state referred to. An unknown one is added if `open`, and is a fault if not.
    pub(super) fn find(&mut self, reference: &Reference, open: bool) -> Result<StateId, Diagnostic> {
        match reference {
            Reference::Index(index) => match self.by_index.get(index) {
                Some(&state) => Ok(state),
                None if open => self.declare(*index, None),
                None => Err(Diagnostic::new(format!("no state has index {index}"))
                    .hint("a bare number is an index; a name goes in quotes")),
            },
            Reference::Name(name) => match self.by_name.get(&*names::normal(name)) {
                Some(&state) => Ok(state),
                None if open => self.declare(self.highest.saturating_add(1), Some(name)),
                None => Err(Diagnostic::new(format!("state `{name}` is not declared")).suggest(
                    name,
                    "state",
                    self.list.iter().filter_map(|state| state.1.as_ref()),
                )),
            },
        }
    }

    /// Gives `plant` the states. A nameless one is called by its index, or `#index` if that is taken.
    pub(super) fn name_into(&self, plant: &mut PlantBuilder) -> Result<(), Diagnostic> {
        for (index, name) in &self.list {
            let number = index.to_string();
            let unnamed = if self.by_name.contains_key(&number) { format!("#{number}") } else { number };
            plant.declare_state(name.as_ref().unwrap_or(&unnamed))?;
        }
        Ok(())
    }
}
