//! The plain automata of Waters' `.wmod`.

use foldhash::HashMap;

use super::{Element, Reader, children, grandchildren};
use crate::automaton::EventId;
use crate::error::{Diagnostic, Result};
use crate::model::plant::{Plant, PlantBuilder};

/// Elements that make a module more than plain automata, and what to call them.
const NOT_PLAIN: [(&str, &str); 11] = [
    ("GuardActionBlock", "guards or actions"),
    ("VariableComponent", "variables"),
    ("Instance", "instances of other modules"),
    ("ForeachComponent", "loops over components"),
    ("ForeachEvent", "loops over events"),
    ("Foreach", "loops"),
    ("Conditional", "conditionals"),
    ("EventAlias", "event aliases"),
    ("GroupNode", "group nodes"),
    ("IndexedIdentifier", "indexed names"),
    ("QualifiedIdentifier", "qualified names"),
];

impl Reader<'_> {
    pub(super) fn module(&self, module: Element<'_>) -> Result<Vec<Plant>> {
        let first = |tag: &str| {
            module
                .descendants()
                .find(|node| node.tag_name().name() == tag && (node.has_children() || node.attributes().len() > 0))
        };
        let found: Vec<_> =
            NOT_PLAIN.iter().filter_map(|(tag, what)| Some((first(tag)?, format!("{what} (<{tag}>)")))).collect();
        if let Some(&(element, _)) = found.first() {
            let features: Vec<_> = found.iter().map(|feature| feature.1.as_str()).collect();
            let fault =
                Diagnostic::new(format!("the module is more than plain automata: it has {}", features.join(", ")));
            return Err(self
                .place(element, fault.hint("compile it in Supremica, and export the automata as .xml"))
                .into());
        }
        let mut declared = HashMap::default();
        for element in grandchildren(module, "EventDeclList", "EventDecl") {
            declared.insert(
                self.with(element, "Name", |name| Ok(crate::model::names::normal(name)))?.into_owned(),
                element,
            );
        }
        grandchildren(module, "ComponentList", "SimpleComponent")
            .map(|element| self.component(element, &declared))
            .collect()
    }

    /// The events that the label blocks of `owner` list, added to the component's alphabet.
    fn labels(
        &self,
        owner: Element<'_>,
        declared: &HashMap<String, Element<'_>>,
        plant: &mut PlantBuilder,
    ) -> Result<Vec<EventId>> {
        let mut events = Vec::new();
        for label in grandchildren(owner, "LabelBlock", "SimpleIdentifier") {
            let undeclared =
                |name| Diagnostic::new(format!("event `{name}` is not declared")).hint("add it to <EventDeclList>");
            let declaration = self.with(label, "Name", |name| {
                declared.get(&*crate::model::names::normal(name)).copied().ok_or_else(|| undeclared(name))
            })?;
            let kind = declaration.attribute("Kind");
            if kind != Some("PROPOSITION") {
                let event = self.with(label, "Name", |name| plant.event(name))?;
                plant.attributes.unobservable.extend((!self.flag(declaration, "Observable", true)?).then_some(event));
                plant.attributes.uncontrollable.extend((kind == Some("UNCONTROLLABLE")).then_some(event));
                events.push(event);
            }
        }
        Ok(events)
    }

    fn component(&self, component: Element<'_>, declared: &HashMap<String, Element<'_>>) -> Result<Plant> {
        let mut plant = PlantBuilder::default();
        for graph in children(component, "Graph") {
            // Events on no edge are in the alphabet, so the component blocks them.
            self.labels(graph, declared, &mut plant)?;
            for node in grandchildren(graph, "NodeList", "SimpleNode") {
                let state = self.with(node, "Name", |name| plant.declare_state(name))?;
                plant.initial.extend(self.flag(node, "Initial", false)?.then_some(state));
                let accepting = grandchildren(node, "EventList", "SimpleIdentifier")
                    .any(|mark| mark.attribute("Name") == Some(":accepting"));
                plant.attributes.marked.extend(accepting.then_some(state));
            }
            for edge in grandchildren(graph, "EdgeList", "Edge") {
                let state = |key| self.with(edge, key, |name| plant.declared_state(name));
                let (from, to) = (state("Source")?, state("Target")?);
                let events = self.labels(edge, declared, &mut plant)?;
                if events.is_empty() {
                    return Err(self
                        .place(edge, Diagnostic::new("this edge has no event").hint("label it, or delete it"))
                        .into());
                }
                plant.transitions.extend(events.into_iter().map(|event| (from, event, to)));
            }
        }
        plant.attributes.is_property = component.attribute("Kind") == Some("PROPERTY");
        let mut plant = plant.finish(component.attribute("Name"));
        plant.sort(false, true);
        Ok(plant)
    }
}
