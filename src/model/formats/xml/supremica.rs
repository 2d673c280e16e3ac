//! Supremica's `.xml`.

use foldhash::HashMap;

use super::{Element, Reader, find, grandchildren, register};
use crate::error::Result;
use crate::model::plant::{Plant, PlantBuilder};

impl Reader<'_> {
    pub(super) fn automaton(&self, automaton: Element<'_>) -> Result<Plant> {
        let mut plant = PlantBuilder::default();
        let (mut events, mut states) = (HashMap::default(), HashMap::default());
        let name_key = |element: Element<'_>, key| if element.has_attribute(key) { key } else { "id" };
        for element in grandchildren(automaton, "Events", "Event") {
            let event = self.with(element, name_key(element, "label"), |name| plant.event(name))?;
            self.with(element, "id", |id| register(&mut events, id, event))?;
            let hidden = !self.flag(element, "observable", true)? || self.flag(element, "epsilon", false)?;
            plant.attributes.unobservable.extend(hidden.then_some(event));
            plant.attributes.uncontrollable.extend((!self.flag(element, "controllable", true)?).then_some(event));
        }
        for element in grandchildren(automaton, "States", "State") {
            let state = self.with(element, name_key(element, "name"), |name| plant.declare_state(name))?;
            self.with(element, "id", |id| register(&mut states, id, state))?;
            plant.initial.extend(self.flag(element, "initial", false)?.then_some(state));
            plant.attributes.marked.extend(self.flag(element, "accepting", false)?.then_some(state));
        }
        for element in grandchildren(automaton, "Transitions", "Transition") {
            let state = |key| self.with(element, key, |id| find("state", &states, id));
            plant.transitions.push((
                state("source")?,
                self.with(element, "event", |id| find("event", &events, id))?,
                state("dest")?,
            ));
        }
        plant.attributes.is_property =
            automaton.attribute("type").is_some_and(|kind| kind.eq_ignore_ascii_case("property"));
        Ok(plant.finish(automaton.attribute("name")))
    }
}
