//! The report's tables of agents, components and estimates.

use serde_json::{Value, json};

use super::context::{MOST_MEMBERS, symbol};
use super::findings::Findings;
use super::inline::Inline;
use super::sizes::grouped;
use super::table::{Cell, Table};
use crate::automaton::{EventId, StateId};
use crate::figure::Scene;
use crate::model::{EMPTY_MOVE, Plant};
use crate::notation::Math;
use crate::opacity::{Construction, Direction};

const MOST_ROWS: usize = 24;

/// Events that the agents see alike share a row.
pub(super) fn agents_table(scene: &Scene<'_>) -> Value {
    let (model, naming) = (scene.model, &scene.naming);
    let agents = 0..usize::from(model.question.order);
    let mut groups: indexmap::IndexMap<Vec<_>, Vec<EventId>, foldhash::fast::FixedState> = Default::default();
    for event in (0..model.plant.events.len()).map(EventId::new) {
        groups
            .entry(agents.clone().map(|agent| model.agents[agent].labeling.of(event)).collect())
            .or_default()
            .push(event);
    }
    let row = |(labels, events): (&Vec<_>, &Vec<EventId>)| {
        let events = Math::list(Math::abridged(events.iter().map(|&event| naming.event(event)), MOST_MEMBERS));
        [events]
            .into_iter()
            .chain(labels.iter().enumerate().map(|(agent, &label)| naming.label(agent, label)))
            .map(Cell::from)
            .collect()
    };
    let header =
        [Inline::text("event")].into_iter().chain(agents.map(|agent| symbol(&format!(r"\ell_{}", agent + 1)).into()));
    let mut table = json!(Table::new("agents", header, groups.iter().take(MOST_ROWS).map(row).collect()));
    table["left_out"] = groups.values().skip(MOST_ROWS).map(Vec::len).sum::<usize>().into();
    table
}

pub(super) fn component_title(index: usize, component: &Plant) -> Inline {
    Inline::Text(component.name.clone().unwrap_or_else(|| format!("component {}", index + 1)))
}

pub(super) fn components_table(scene: &Scene<'_>) -> Option<Value> {
    let components = &scene.model.components;
    let row = |(index, component): (usize, &Plant)| {
        let is_shared = |name: &&String| {
            *name != EMPTY_MOVE && components.iter().filter(|other| other.events.contains(*name)).count() > 1
        };
        let shared: Vec<_> =
            component.events.iter().filter(is_shared).filter_map(|name| scene.model.plant.event(name).ok()).collect();
        let shared = Math::list(Math::abridged(shared.iter().map(|&event| scene.naming.event(event)), 6));
        let sizes = [component.states.len(), component.automaton.transitions().len()]
            .map(|count| Inline::Text(grouped(count as u64)));
        let shared = if shared.is_empty() { Inline::text("none") } else { shared.into() };
        [component_title(index, component)].into_iter().chain(sizes).chain([shared]).map(Cell::from).collect()
    };
    let header = ["component", "states", "transitions", "shared events"].map(Inline::text);
    let mut table = json!(
        Table::new("components", header, components.iter().enumerate().take(MOST_ROWS).map(row).collect())
            .numeric([1, 2])
    );
    table["left_out"] = components.len().saturating_sub(MOST_ROWS).into();
    (!components.is_empty()).then_some(table)
}

/// The estimate of each state of the composition, or of as many as fit, the focus's first.
pub(super) fn estimates_table(findings: &mut Findings<'_>) -> Option<Value> {
    let scene = &mut findings.scene;
    if !Construction::Composition.decides(&scene.model.question) {
        return None;
    }
    let [mut rows, mut columns] = [(Direction::Forward, 12), (Direction::Backward, 8)].map(|(direction, most)| {
        let factor = scene.study.factor(direction);
        let trail = scene.trail(factor).states;
        scene.surroundings(factor, &trail, most).into_iter().map(|entry| entry.0).collect::<Vec<StateId>>()
    });
    let sorted = |states: &[StateId]| states.iter().copied().collect::<std::collections::BTreeSet<_>>();
    while !rows.is_empty() && !columns.is_empty() {
        let name = |scene: &mut Scene<'_>, direction, state| {
            Cell::from(scene.naming.observer_state(&scene.study, scene.study.factor(direction), state))
        };
        let mut header = vec![Cell::from(symbol(if scene.model.question.order == 1 { r"\cap" } else { r"\Cap" }))];
        header.extend(sorted(&columns).into_iter().map(|state| name(scene, Direction::Backward, state)));
        let mut lines = Vec::new();
        for before in sorted(&rows) {
            let mut line = vec![name(scene, Direction::Forward, before)];
            for after in sorted(&columns) {
                line.push(Cell {
                    text: scene.estimate_text(before, after, scene.naming.fitting(6)).into(),
                    marked: scene.violates(Some(before), Some(after)),
                });
            }
            lines.push(line);
        }
        let table = Table::new("estimates", header, lines);
        let too_wide = table.fitted().is_none() && columns.len() > 1;
        let too_tall = table.lines() > MOST_ROWS && rows.len() > 1;
        if !too_wide && !too_tall {
            let extent = scene.study.build(Construction::Composition);
            let mut facts = json!(table);
            facts["whole"] = (extent.limit.is_none() && extent.states == (rows.len() * columns.len()) as u64).into();
            facts["marked"] = table.rows.iter().flatten().any(|cell| cell.marked).into();
            return Some(facts);
        }
        // A narrower table also wraps less.
        if too_wide || columns.len() > rows.len() {
            columns.pop()
        } else {
            rows.pop()
        };
    }
    None
}
