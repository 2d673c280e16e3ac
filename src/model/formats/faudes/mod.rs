//! libFAUDES `.gen` files: tokens old and new, and XML.

mod states;
mod tokens;

use states::{Reference, States};
use tokens::{Item, Kind, Section};

use super::decode_entities;
use crate::automaton::{EventId, Limits, StateId};
use crate::error::{Diagnostic, Result};
use crate::model::plant::{Plant, PlantBuilder};
use crate::model::source::Source;

const CONTROLLABLE: u64 = 1;
const OBSERVABLE: u64 = 2;

pub(super) fn read(source: &Source, limits: Limits, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Plant>> {
    let file = tokens::parse(source)?;
    // Old files wrap a generator and keep its events' flags beside it; vectors hold several.
    let within = |section| Section::sections(section).map(move |child| (child, section));
    let mut level: Vec<_> = within(&file).collect();
    while !level.is_empty() && !level.iter().any(|(section, _)| section.name == "Generator") {
        level = level.into_iter().flat_map(|(section, _)| within(section)).collect();
    }
    let mut listed_states = limits.max_states.max(Limits::default().max_states);
    let mut plants = Vec::new();
    for (generator, parent) in level.into_iter().filter(|(section, _)| section.name == "Generator") {
        let reader = Reader {
            source,
            plant: PlantBuilder::default(),
            states: States::default(),
            flags: Vec::new(),
            room: &mut listed_states,
        };
        let wrapper =
            Some(parent).filter(|parent| parent.name.ends_with("Generator") || parent.name.ends_with("System"));
        plants.push(reader.generator(generator, wrapper)?);
        if warnings.len() < 8
            && (generator.child("Clocks").is_some()
                || generator.attribute("ftype").is_some_and(|kind| kind.contains("Hybrid")))
        {
            let message = "clocks and continuous dynamics are ignored: every listed transition is taken as possible";
            warnings.push(source.fault(generator.at, message));
        }
    }
    Ok(plants)
}

struct Reader<'a> {
    source: &'a Source,
    plant: PlantBuilder,
    states: States,
    /// For each event.
    flags: Vec<u64>,
    /// How many more states the file's ranges may stand for.
    room: &'a mut usize,
}

fn name(item: &Item<'_>) -> Option<String> {
    match &item.kind {
        Kind::Text(text) => Some(decode_entities(text)),
        Kind::Index(number) => Some(number.to_string()),
        Kind::Section(section) if section.name == "Event" => section.attribute("name"),
        _ => None,
    }
}

fn reference(item: &Item<'_>) -> Option<Reference> {
    match &item.kind {
        Kind::Index(index) => Some(Reference::Index(*index)),
        Kind::Text(text) => Some(Reference::Name(decode_entities(text))),
        _ => None,
    }
}

impl Reader<'_> {
    fn placed<T>(&self, at: usize, result: Result<T, Diagnostic>) -> Result<T> {
        Ok(result.map_err(|fault| self.source.place(at, fault))?)
    }

    fn generator(mut self, generator: &Section<'_>, wrapper: Option<&Section<'_>>) -> Result<Plant> {
        let part = |names: &[&str]| -> Result<Option<&Section<'_>>> {
            let mut found = generator.sections().filter(|section| names.contains(&section.name));
            match (found.next(), found.next()) {
                (_, Some(second)) => Err(self
                    .source
                    .fault(second.at, format!("a second <{}> section", second.name))
                    .hint("merge the two")
                    .into()),
                (first, None) => Ok(first),
            }
        };
        let (alphabet, states) = (part(&["Alphabet", "A"])?, part(&["States", "S", "StateSet"])?);
        let (initial, marked) = (part(&["InitStates", "I"])?, part(&["MarkedStates", "M"])?);
        let transitions = part(&["TransRel", "T", "TransitionRelation"])?.ok_or_else(|| {
            self.source.fault(generator.at, "the generator has no <TransRel> section").hint("add one, even if empty")
        })?;
        alphabet.map_or(Ok(()), |section| self.events(section, true))?;
        states.map_or(Ok(()), |section| self.declare_states(section))?;
        self.transitions(transitions)?;
        let open = self.states.len() == 0;
        let initial = self.state_list(initial, open)?;
        self.plant.initial.extend(initial);
        let marked = self.state_list(marked, open)?;
        self.plant.attributes.marked.extend(marked);
        wrapper.map_or(Ok(()), |wrapper| self.wrapper_flags(wrapper))?;
        let named = self.states.name_into(&mut self.plant);
        self.placed(generator.at, named)?;
        let lacking = |flag: u64| {
            (0..self.flags.len()).filter(|&event| self.flags[event] & flag == 0).map(EventId::new).collect()
        };
        self.plant.attributes.unobservable = lacking(OBSERVABLE);
        self.plant.attributes.uncontrollable = lacking(CONTROLLABLE);
        let title = generator.attribute("name").or_else(|| generator.items.first().and_then(name));
        Ok(self.plant.finish(title.as_deref()))
    }

    fn event(&mut self, at: usize, name: &str, open: bool) -> Result<EventId> {
        let event = if open { self.plant.event(name) } else { self.plant.declared_event(name) };
        self.flags.resize(self.plant.events.len(), OBSERVABLE);
        self.placed(at, event)
    }

    fn set_flag(&mut self, event: EventId, flag: u64, on: bool) {
        let flags = &mut self.flags[event.index()];
        *flags = if on { *flags | flag } else { *flags & !flag };
    }

    /// Events with their flags: the alphabet, or else an old wrapper's attributes.
    fn events(&mut self, list: &Section<'_>, alphabet: bool) -> Result<()> {
        let mut latest: Option<EventId> = None;
        for item in &list.items {
            match (&item.kind, latest) {
                (Kind::Bits(bits), Some(event)) => self.flags[event.index()] = *bits,
                (Kind::Options(letters), Some(event)) => {
                    for letter in letters.chars() {
                        match letter.to_ascii_lowercase() {
                            'o' => self.set_flag(event, OBSERVABLE, letter == 'O'),
                            'c' => self.set_flag(event, CONTROLLABLE, letter == 'C'),
                            _ => {}
                        }
                    }
                }
                // A wrapper's decimal attributes are its author's own, not libFAUDES's flags.
                (Kind::Index(_), _) if !alphabet => {}
                _ => {
                    let Some(name) = name(item) else { continue };
                    let event = self.event(item.at, &name, alphabet)?;
                    latest = Some(event);
                    let Kind::Section(element) = &item.kind else { continue };
                    for (tag, flag) in [("Observable", OBSERVABLE), ("Controllable", CONTROLLABLE)] {
                        if let Some(child) = element.child(tag) {
                            self.set_flag(
                                event,
                                flag,
                                !matches!(child.attribute("value").as_deref(), Some("false" | "0")),
                            );
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn wrapper_flags(&mut self, wrapper: &Section<'_>) -> Result<()> {
        let attributes = wrapper.child("EventAttributes");
        attributes.map_or(Ok(()), |list| self.events(list, false))?;
        for (tag, flag) in [("Observable", OBSERVABLE), ("Controllable", CONTROLLABLE)] {
            let Some(list) = wrapper.child(tag).or_else(|| attributes?.child(tag)) else { continue };
            self.flags.iter_mut().for_each(|flags| *flags &= !flag);
            for (at, name) in list.items.iter().filter_map(|item| Some((item.at, name(item)?))) {
                let event = self.event(at, &name, false)?;
                self.set_flag(event, flag, true);
            }
        }
        Ok(())
    }

    fn number(&self, element: &Section<'_>, key: &str) -> Result<u64> {
        let number = element.attribute(key).and_then(|value| value.trim().parse().ok());
        Ok(number.ok_or_else(|| {
            self.source.fault(element.at, format!("<{}> needs a whole number as `{key}`", element.name))
        })?)
    }

    /// The states that one item of a list stands for.
    fn entries(&mut self, item: &Item<'_>) -> Result<Vec<Reference>> {
        let Kind::Section(range) = &item.kind else { return Ok(reference(item).into_iter().collect()) };
        let (from, to) = match (range.name, &range.items[..]) {
            ("Consecutive", [Item { kind: Kind::Index(from), .. }, Item { kind: Kind::Index(to), .. }]) => (*from, *to),
            ("Consecutive", _) => (self.number(range, "from")?, self.number(range, "to")?),
            ("State", _) => return Ok(vec![Reference::Index(self.number(range, "id")?)]),
            _ => return Ok(Vec::new()),
        };
        let count =
            to.checked_sub(from).ok_or_else(|| self.source.fault(item.at, "this range ends before it starts"))?;
        *self.room = usize::try_from(count).ok().and_then(|count| self.room.checked_sub(count)).ok_or_else(|| {
            self.source
                .fault(item.at, "the ranges stand for more states than the limit allows")
                .hint("raise the limit with --max-states")
        })?;
        Ok((from..=to).map(Reference::Index).collect())
    }

    fn declare_states(&mut self, list: &Section<'_>) -> Result<()> {
        for item in &list.items {
            if let Kind::Section(element) = &item.kind
                && element.name == "State"
            {
                let state = self.states.declare(self.number(element, "id")?, element.attribute("name").as_deref());
                let state = self.placed(item.at, state)?;
                self.plant.initial.extend(element.child("Initial").map(|_| state));
                self.plant.attributes.marked.extend(element.child("Marked").map(|_| state));
                continue;
            }
            for entry in self.entries(item)? {
                let declared = self.states.declare_listed(&entry);
                self.placed(item.at, declared)?;
            }
        }
        Ok(())
    }

    fn state(&mut self, at: usize, reference: &Reference, open: bool) -> Result<StateId> {
        let state = self.states.find(reference, open);
        self.placed(at, state)
    }

    fn state_list(&mut self, list: Option<&Section<'_>>, open: bool) -> Result<Vec<StateId>> {
        let mut states = Vec::new();
        for item in list.iter().flat_map(|list| &list.items) {
            for entry in self.entries(item)? {
                states.push(self.state(item.at, &entry, open)?);
            }
        }
        Ok(states)
    }

    fn transitions(&mut self, list: &Section<'_>) -> Result<()> {
        let (open_states, open_events) = (self.states.len() == 0, self.plant.events.is_empty());
        let mut items = list.items.iter();
        while let Some(item) = items.next() {
            let parts = match &item.kind {
                Kind::Section(element) if element.name == "Transition" => {
                    let end = |key| self.number(element, key).map(Reference::Index);
                    let (from, to) = (end("x1")?, end("x2")?);
                    element.attribute("event").map(|event| (from, event, to))
                }
                _ => match reference(item) {
                    Some(from) => items
                        .next()
                        .and_then(name)
                        .zip(items.next().and_then(reference))
                        .map(|(event, to)| (from, event, to)),
                    None => continue,
                },
            };
            let (from, event, to) = parts.ok_or_else(|| {
                self.source.fault(item.at, "this transition is incomplete").hint("write a state, an event and a state")
            })?;
            let transition = (
                self.state(item.at, &from, open_states)?,
                self.event(item.at, &event, open_events)?,
                self.state(item.at, &to, open_states)?,
            );
            self.plant.transitions.push(transition);
        }
        Ok(())
    }
}
