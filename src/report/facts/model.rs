//! The system, its components and its agents.

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use serde::Serialize;

use super::Pictures;
use super::constructions::Drawn;
use super::formulas::{MOST_MEMBERS, symbol};
use crate::automaton::EventId;
use crate::figure::Scene;
use crate::model::{self, EMPTY_MOVE, Model, Origin};
use crate::notation::{Math, NameSet, typeset};
use crate::report::findings::component_name;
use crate::report::inline::Inline;
use crate::report::sizes::grouped;
use crate::report::table::{Cell, Table};

const MOST_ROWS: usize = 24;

#[derive(Serialize)]
pub(super) struct Plant {
    events: usize,
    empty_move: bool,
    agents: usize,
    initial: Inline,
    initial_origin: Origin,
    unreachable: usize,
    components: usize,
}

#[derive(Serialize)]
pub(super) struct Agent {
    symbol: Inline,
    name: Option<Inline>,
    origin: Origin,
    blind: bool,
}

#[derive(Serialize)]
pub(super) struct Component {
    title: Inline,
    figure: Drawn,
}

/// A table that has room for only so many rows.
#[derive(Serialize)]
pub(super) struct Listing {
    #[serde(flatten)]
    pub table: Table,
    pub left_out: usize,
}

pub(super) fn plant(scene: &Scene<'_>) -> Plant {
    let (model, plant) = (scene.model, &scene.model.plant);
    Plant {
        events: plant.events.len() - usize::from(plant.empty_move().is_some()),
        empty_move: plant.empty_move().is_some(),
        agents: model.agents.len(),
        initial: symbol("Q_0").equals(scene.naming.states(plant.automaton.initial(), MOST_MEMBERS)).into(),
        initial_origin: model.initial_origin,
        unreachable: plant.automaton.unreachable().len(),
        components: model.components.len(),
    }
}

pub(super) fn agents(scene: &Scene<'_>) -> Vec<Agent> {
    let (model, own_tex) = (scene.model, &scene.model.presentation.tex);
    let agent = |(index, agent): (usize, &model::Agent)| {
        let own = symbol(&format!("A_{}", index + 1));
        let set = |name: &String| match NameSet::new([name], own_tex).get(0) {
            math if math.is_symbol() || own_tex.contains_key(name) => Inline::Math(math),
            _ => Inline::text(name),
        };
        let name = agent.name.as_ref().filter(|name| typeset(name) != own).map(set);
        Agent { symbol: own.into(), name, origin: agent.origin, blind: agent.labels.is_empty() }
    };
    model.agents.iter().take(usize::from(model.question.order)).enumerate().map(agent).collect()
}

/// Events that the agents see alike share a row.
pub(super) fn agents_table(scene: &Scene<'_>) -> Listing {
    let (model, naming) = (scene.model, &scene.naming);
    let agents = 0..usize::from(model.question.order);
    let mut groups: IndexMap<Vec<_>, Vec<EventId>, FixedState> = IndexMap::default();
    for event in (0..model.plant.events.len()).map(EventId::new) {
        let labels = agents.clone().map(|agent| model.agents[agent].labeling.of(event));
        groups.entry(labels.collect()).or_default().push(event);
    }
    let row = |(labels, events): (&Vec<_>, &Vec<EventId>)| {
        let events = Math::list(Math::abridged(events.iter().map(|&event| naming.event(event)), MOST_MEMBERS));
        let labels = labels.iter().enumerate().map(|(agent, &label)| naming.label(agent, label));
        [events].into_iter().chain(labels).map(Cell::from).collect()
    };
    let header =
        [Inline::text("event")].into_iter().chain(agents.map(|agent| symbol(&format!(r"\ell_{}", agent + 1)).into()));
    Listing {
        table: Table::new("agents", header, groups.iter().take(MOST_ROWS).map(row).collect()),
        left_out: groups.values().skip(MOST_ROWS).map(Vec::len).sum(),
    }
}

fn title(index: usize, component: &model::Plant) -> Inline {
    Inline::Text(component.name.clone().unwrap_or_else(|| format!("component {}", index + 1)))
}

/// Those that are drawn.
pub(super) fn components(model: &Model, pictures: &Pictures) -> Vec<Component> {
    let drawn = |(index, component)| {
        let name = component_name(index);
        Some(Component { title: title(index, component), figure: Drawn::of(&name, pictures.get(&name)?) })
    };
    model.components.iter().enumerate().filter_map(drawn).collect()
}

pub(super) fn components_table(scene: &Scene<'_>) -> Option<Listing> {
    let components = &scene.model.components;
    let row = |(index, component): (usize, &model::Plant)| {
        let is_shared = |name: &&String| {
            *name != EMPTY_MOVE && components.iter().filter(|other| other.events.contains(*name)).count() > 1
        };
        let shared: Vec<_> =
            component.events.iter().filter(is_shared).filter_map(|name| scene.model.plant.event(name).ok()).collect();
        let shared = Math::list(Math::abridged(shared.iter().map(|&event| scene.naming.event(event)), 6));
        let sizes = [component.states.len(), component.automaton.transitions().len()]
            .map(|count| Inline::Text(grouped(count as u64)));
        let shared = if shared.is_empty() { Inline::text("none") } else { shared.into() };
        [title(index, component)].into_iter().chain(sizes).chain([shared]).map(Cell::from).collect()
    };
    let header = ["component", "states", "transitions", "shared events"].map(Inline::text);
    let rows = components.iter().enumerate().take(MOST_ROWS).map(row).collect();
    (!components.is_empty()).then(|| Listing {
        table: Table::new("components", header, rows).numeric([1, 2]),
        left_out: components.len().saturating_sub(MOST_ROWS),
    })
}
