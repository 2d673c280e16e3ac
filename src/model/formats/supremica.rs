//! Supremica's `.xml` and the plain automata of Waters' `.wmod`.

use foldhash::HashMap;
use roxmltree::{Document, Node, ParsingOptions};

use super::MOST_NESTING;
use crate::automaton::EventId;
use crate::error::{Diagnostic, Result};
use crate::model::plant::{Plant, PlantBuilder};
use crate::model::source::Source;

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

type Element<'a> = Node<'a, 'a>;

fn children<'a>(parent: Element<'a>, tag: &'a str) -> impl Iterator<Item = Element<'a>> {
    parent.children().filter(move |child| child.tag_name().name() == tag)
}

fn grandchildren<'a>(parent: Element<'a>, list: &'a str, tag: &'a str) -> impl Iterator<Item = Element<'a>> {
    children(parent, list).flat_map(move |list| children(list, tag))
}

pub(super) fn read(source: &Source) -> Result<Vec<Plant>> {
    if let Some(at) = source.text.find("<!ENTITY") {
        return Err(source
            .fault(at, "XML entity declarations are not read")
            .hint("write the entity's text where it is used")
            .into());
    }
    // Editors leave blank lines before the declaration, where XML allows none.
    let text = source.text.trim_start();
    let reader = Reader { source, skipped: source.text.len() - text.len() };
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| {
        let line = error.pos().row as usize + source.text[..reader.skipped].matches('\n').count();
        let at = source.offset_of(line, error.pos().col as usize);
        source.fault(at, format!("not valid XML: {error}")).hint("see whether the file was cut short or edited by hand")
    })?;
    if let Some(deep) = document.descendants().find(|node| node.ancestors().nth(MOST_NESTING).is_some()) {
        return Err(reader
            .place(deep, Diagnostic::new(format!("elements are nested more than {MOST_NESTING} deep")))
            .into());
    }
    let root = document.root_element();
    match root.tag_name().name() {
        "Automata" | "SupremicaProject" => {
            children(root, "Automaton").map(|element| reader.automaton(element)).collect()
        }
        "Automaton" => Ok(vec![reader.automaton(root)?]),
        "Module" => reader.module(root),
        other => {
            let fault = Diagnostic::new(format!("<{other}> is neither Supremica's <Automata> nor Waters' <Module>"));
            Err(reader.place(root, fault.hint("name the file's format with --from")).into())
        }
    }
}

struct Reader<'a> {
    source: &'a Source,
    skipped: usize,
}

impl Reader<'_> {
    fn place(&self, element: Element<'_>, fault: Diagnostic) -> Diagnostic {
        self.source.place(self.skipped + element.range().start, fault)
    }

    /// Looks up or declares what the attribute `key` names.
    fn with<'a, T>(
        &self,
        element: Element<'a>,
        key: &str,
        read: impl FnOnce(&'a str) -> Result<T, Diagnostic>,
    ) -> Result<T> {
        let missing = || Diagnostic::new(format!("<{}> has no `{key}`", element.tag_name().name()));
        Ok(element.attribute(key).ok_or_else(missing).and_then(read).map_err(|fault| self.place(element, fault))?)
    }

    fn flag(&self, element: Element<'_>, key: &str, default: bool) -> Result<bool> {
        match element.attribute(key).map(|value| value.trim().to_ascii_lowercase()).as_deref() {
            None => Ok(default),
            Some("true" | "1") => Ok(true),
            Some("false" | "0") => Ok(false),
            Some(other) => {
                Err(self.place(element, Diagnostic::new(format!("`{key}` is `{other}`, not true or false"))).into())
            }
        }
    }

    fn automaton(&self, automaton: Element<'_>) -> Result<Plant> {
        fn register<'a, T>(ids: &mut HashMap<&'a str, T>, id: &'a str, value: T) -> Result<(), Diagnostic> {
            ids.insert(id.trim(), value)
                .map_or(Ok(()), |_| Err(Diagnostic::new(format!("the id `{id}` is used twice"))))
        }
        fn find<T: Copy>(kind: &str, ids: &HashMap<&str, T>, id: &str) -> Result<T, Diagnostic> {
            ids.get(id.trim()).copied().ok_or_else(|| Diagnostic::new(format!("no {kind} has the id `{id}`")))
        }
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
        Ok(plant.finish(automaton.attribute("name")))
    }

    fn module(&self, module: Element<'_>) -> Result<Vec<Plant>> {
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
        let mut plant = plant.finish(component.attribute("Name"));
        plant.sort(false, true);
        Ok(plant)
    }
}
