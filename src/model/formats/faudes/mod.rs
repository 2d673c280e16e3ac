//! libFAUDES `.gen` files: tokens old and new, and XML.

mod flags;
mod misplaced;
mod states;
mod tokens;

use flags::{CONTROLLABLE, OBSERVABLE};
use states::{Reference, States};
use tokens::{Item, Kind, Section};

use super::decode_entities;
use crate::automaton::{EventId, Limits, StateId};
use crate::error::{Diagnostic, Result, hint};
use crate::model::plant::{Plant, PlantBuilder};
use crate::model::source::Source;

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
        misplaced::refuse(self.source, generator)?;
        alphabet.map_or(Ok(()), |section| self.events(section, true))?;
        states.map_or(Ok(()), |section| self.declare_states(section))?;
        self.transitions(transitions)?;
        let open = self.states.len() == 0;
        let initial = self.state_list(initial, open)?;
        self.plant.initial.extend(initial);
        let marked = self.state_list(marked, open)?;
        self.plant.attributes.marked.extend(marked);
        wrapper.map_or(Ok(()), |wrapper| self.wrapper_flags(wrapper))?;
        self.plant.attributes.has_undeclared_states = states.is_none_or(|list| list.items.is_empty());
        self.plant.attributes.has_undeclared_events = alphabet.is_none_or(|list| list.items.is_empty());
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
        // A wrapper's decimal attributes are its author's own, not libFAUDES's flags.
        let named = |item: &Item<'_>| name(item).filter(|_| alphabet || !matches!(item.kind, Kind::Index(_)));
        for entry in list.items.chunk_by(|_, next| named(next).is_none()) {
            let Some(name) = named(&entry[0]) else {
                if alphabet {
                    let fault = self.source.fault(entry[0].at, "this stands where the name of an event should");
                    return Err(fault.hint("an event's flags come after its name").into());
                }
                continue;
            };
            let event = self.event(entry[0].at, &name, alphabet)?;
            let (own, after) = match &entry[0].kind {
                Kind::Section(element) => {
                    flags::refuse_misspelt(self.source, Some(element), &[], "Observable")?;
                    (&element.items[..], &entry[1..])
                }
                _ => (&entry[1..], &[][..]),
            };
            if let Some(stray) = after.first() {
                return Err(self
                    .source
                    .fault(stray.at, "this belongs to no event")
                    .hint("put it inside the <Event>")
                    .into());
            }
            // The lists of events that close a wrapper's attributes are not the last event's flags.
            let is_list = |item: &Item<'_>| !alphabet && matches!(item.kind, Kind::Section(_));
            self.flags[event.index()] =
                flags::flags(self.source, &own[..own.iter().position(is_list).unwrap_or(own.len())])?;
        }
        Ok(())
    }

    fn wrapper_flags(&mut self, wrapper: &Section<'_>) -> Result<()> {
        let attributes = wrapper.child("EventAttributes");
        attributes.map_or(Ok(()), |list| self.events(list, false))?;
        for (tag, flag) in flags::ELEMENTS {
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

    /// The state that an attribute gives, by its index or by its name.
    fn state_in(&self, element: &Section<'_>, key: &str) -> Result<Reference> {
        let name = element.attribute(key).filter(|value| value.trim().parse::<u64>().is_err());
        name.map_or_else(|| self.number(element, key).map(Reference::Index), |name| Ok(Reference::Name(name)))
    }

    /// The states that one item of a list stands for.
    fn entries(&mut self, item: &Item<'_>) -> Result<Vec<Reference>> {
        let Kind::Section(range) = &item.kind else { return Ok(reference(item).into_iter().collect()) };
        let (from, to) = match (range.name, &range.items[..]) {
            ("Consecutive", [Item { kind: Kind::Index(from), .. }, Item { kind: Kind::Index(to), .. }]) => (*from, *to),
            ("Consecutive", _) => (self.number(range, "from")?, self.number(range, "to")?),
            ("State", _) => {
                let by_name = range.attribute("name").filter(|_| range.attribute("id").is_none()).map(Reference::Name);
                return Ok(vec![by_name.map_or_else(|| self.number(range, "id").map(Reference::Index), Ok)?]);
            }
            _ => return Ok(Vec::new()),
        };
        let count =
            to.checked_sub(from).ok_or_else(|| self.source.fault(item.at, "this range ends before it starts"))?;
        *self.room = usize::try_from(count).ok().and_then(|count| self.room.checked_sub(count)).ok_or_else(|| {
            self.source
                .fault(item.at, "the ranges stand for more states than the limit allows")
                .hint(hint!("raise the limit with " MaxStates))
        })?;
        Ok((from..=to).map(Reference::Index).collect())
    }

    fn state_flags(&mut self, element: &Section<'_>, state: StateId) -> Result<()> {
        flags::refuse_misspelt(self.source, Some(element), &element.items, "Initial")?;
        let mut is_read = true;
        for item in &element.items {
            match &item.kind {
                Kind::Section(flag) if flag.name == "Initial" && !is_read => {
                    let fault = self
                        .source
                        .fault(item.at, "libFAUDES stops at a state's other attributes, and would pass over this");
                    return Err(fault.hint("put <Initial/> first").into());
                }
                Kind::Section(flag) if flag.name == "Initial" => {
                    self.plant.initial.extend(flags::truth(self.source, flag)?.then_some(state))
                }
                Kind::Section(flag) if flag.name == "Marked" => {
                    self.plant.attributes.marked.extend(flags::truth(self.source, flag)?.then_some(state))
                }
                _ => is_read = false,
            }
        }
        Ok(())
    }

    fn declare_states(&mut self, list: &Section<'_>) -> Result<()> {
        for item in &list.items {
            if let Kind::Section(element) = &item.kind
                && element.name == "State"
            {
                let state = self.states.declare(self.number(element, "id")?, element.attribute("name").as_deref());
                let state = self.placed(item.at, state)?;
                self.state_flags(element, state)?;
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
        // After a state, a hexadecimal number is its attribute; before any, it is an index.
        if let Some(Item { at, kind: Kind::Bits(index) }) = list.and_then(|list| list.items.first()) {
            states.push(self.state(*at, &Reference::Index(*index), open)?);
        }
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
                    let end = |key| self.state_in(element, key);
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
