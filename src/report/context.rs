//! The facts that templates are given. `docs/templates.md` lists them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::account::{Account, component_name};
use super::comparison::comparison_table;
use super::description;
use super::inline::Inline;
use super::sizes::{counts, grouped, sizes_table};
use super::table::{Cell, Table};
use crate::automaton::{EventId, StateId};
use crate::error::Result;
use crate::figure::{Picture, Scene};
use crate::model::{Agent, EMPTY_MOVE, Model, Moment, Plant};
use crate::notation::{Math, formula, tex, typeset, typeset_all};
use crate::opacity::{Construction, Direction, Extent, Method, Outcome, compare};

/// The most members of a set in running text, and the most rows of a table.
pub(super) const MOST_MEMBERS: usize = 12;
const MOST_ROWS: usize = 24;
/// The most states of the composition whose outcomes are counted.
const MOST_COUNTED: usize = 4_000_000;

/// One of our own fixed formulas.
pub(super) fn symbol(tex: &str) -> Math {
    formula(tex).unwrap_or_else(|| Math::upright(tex))
}

/// Letters for what is seen before and after the moment that are not names in the model.
fn word_letters(model: &Model) -> [Math; 2] {
    let names = || model.agents.iter().flat_map(|agent| &agent.labels).chain(&model.plant.events);
    let is_free = |letter: &char| names().all(|name| typeset(name) != Math::letter(*letter));
    let choices = [['α', 'β'], ['v', 'w'], ['x', 'y'], ['σ', 'τ'], ['ξ', 'ω']];
    choices.into_iter().find(|pair| pair.iter().all(is_free)).unwrap_or(choices[0]).map(Math::letter)
}

/// `M(α, αβ)`, or for the present `M(α)`.
pub(super) fn estimate_of(model: &Model, name: &str, before: Math, whole: Math) -> Math {
    symbol(name)
        .then(Math::tuple([before].into_iter().chain(model.question.looks(Direction::Backward).then_some(whole))))
}

fn property(scene: &Scene<'_>) -> Value {
    let (model, question) = (scene.model, &scene.model.question);
    let [alpha, beta] = word_letters(model);
    let (before, whole) = match question.moment {
        Moment::Initial => (Math::epsilon(), beta.clone()),
        _ => (alpha.clone(), alpha.clone().then(beta.clone())),
    };
    json!({
        "name": question.name(),
        "order": question.order,
        "delay": if let Moment::Within(delay) = question.moment { Some(delay) } else { None },
        "forward": question.looks(Direction::Forward),
        "backward": question.looks(Direction::Backward),
        "secret": question.secret.as_ref().map(|secret| Inline::from(symbol("S").equals(scene.naming.states(secret, MOST_MEMBERS)))),
        "onlooker": Inline::from(symbol(&format!("A_{}", question.order))),
        "alpha": Inline::from(alpha),
        "beta": Inline::from(beta),
        "estimate": Inline::from(estimate_of(model, if question.order == 1 { "M_1" } else { "M" }, before, whole)),
    })
}

/// Events that the agents see alike share a row.
fn agents_table(scene: &Scene<'_>) -> Value {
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

fn component_title(index: usize, component: &Plant) -> Inline {
    Inline::Text(component.name.clone().unwrap_or_else(|| format!("component {}", index + 1)))
}

fn components_table(scene: &Scene<'_>) -> Option<Value> {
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
pub(super) fn estimates_table(account: &mut Account<'_>) -> Option<Value> {
    let scene = &mut account.scene;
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

fn outcomes(scene: &Scene<'_>) -> Option<Value> {
    let outcomes = scene.outcomes.as_ref().filter(|outcomes| outcomes.count() <= MOST_COUNTED)?;
    let mut tally = [0u64; 4];
    outcomes.all().for_each(|(_, _, outcome)| tally[outcome as usize] += 1);
    let count = |outcome: Outcome| tally[outcome as usize];
    Some(json!({
        "total": outcomes.count(),
        "violating": count(Outcome::Violation),
        "impossible": count(Outcome::Impossible),
        "doubting": count(Outcome::Doubt),
        "too_late": count(Outcome::TooLate),
    }))
}

fn figure(name: &str, picture: &Picture) -> Value {
    let (states, transitions) = picture.counts();
    json!({
        "name": name,
        "whole": picture.is_whole(),
        "states": states,
        "transitions": transitions,
        "total_states": picture.total().map(|total| grouped(total.0)),
        "total_transitions": picture.total().map(|total| grouped(total.1)),
        "continues": picture.continues(),
        "witness": picture.marks(|marks| marks.witness),
        "path": picture.has_path(),
        "violating": picture.marks(|marks| marks.violating),
        "secret": picture.marks(|marks| marks.secret),
    })
}

pub(super) fn gather(
    account: &mut Account<'_>,
    id: &str,
    step: Value,
    estimates: Option<Value>,
    pictures: &BTreeMap<String, Picture>,
) -> Result<Value> {
    let extents = account.extents();
    let (scene, model) = (&account.scene, account.scene.model);
    let key = |name: &str| name.replace('-', "_");
    let size = |(construction, extent): &(Construction, Extent)| {
        let [states, transitions] = counts(*construction, extent);
        (
            key(construction.name()),
            json!({"name": construction.name(), "states": states, "transitions": transitions, "complete": extent.limit.is_none(), "inherited": extent.limit.is_some_and(|limit| limit.what != construction.name())}),
        )
    };
    let agent = |(index, agent): (usize, &Agent)| {
        let own = symbol(&format!("A_{}", index + 1));
        let name = agent.name.as_ref().filter(|name| typeset(name) != own).map(|name| {
            match typeset_all([name], &model.presentation.tex).remove(0) {
                math if math.is_symbol() || model.presentation.tex.contains_key(name) => Inline::Math(math),
                _ => Inline::text(name),
            }
        });
        json!({"symbol": Inline::from(own), "name": name, "origin": agent.origin, "blind": agent.labels.is_empty()})
    };
    let component = |(index, component)| {
        Some(
            json!({"title": component_title(index, component), "figure": figure(&component_name(index), pictures.get(&component_name(index))?)}),
        )
    };
    let title = model.presentation.name.as_deref().unwrap_or(id);
    let comparison = (account.settings.with_comparison || model.presentation.compare)
        .then(|| comparison_table(&[(id, model, compare(model, account.settings.method, &account.settings.budget))]));
    let mut facts = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "id": tex::key(id),
        "title": Inline::text(title),
        "plain_title": title,
        "description": model.presentation.description.as_deref().map(description::printed),
        "overridden": model.overridden,
        "set_named_g": scene.naming.has_set_named('G'),
        "opaque": account.violation.is_none(),
        "property": property(scene),
        "method": if account.settings.method == Method::Fast { "fast" } else { "paper" },
        "cross_checked": account.cross_checked,
        "plant": {
            "events": model.plant.events.len() - usize::from(model.plant.empty_move().is_some()),
            "empty_move": model.plant.empty_move().is_some(),
            "agents": model.agents.len(),
            "initial": Inline::from(symbol("Q_0").equals(scene.naming.states(model.plant.automaton.initial(), MOST_MEMBERS))),
            "initial_origin": model.initial_origin,
            "unreachable": model.plant.automaton.unreachable().len(),
            "components": model.components.len(),
        },
        "agents": model.agents.iter().take(usize::from(model.question.order)).enumerate().map(agent).collect::<Vec<_>>(),
        "components": model.components.iter().enumerate().filter_map(component).collect::<Vec<_>>(),
        "sizes": extents.iter().map(size).collect::<Value>(),
        "constructions": extents.iter().map(|entry| size(entry).1).collect::<Vec<_>>(),
        "complete": extents.iter().all(|entry| entry.1.limit.is_none()),
        "figures": pictures.iter().map(|(name, picture)| (key(name), figure(name, picture))).collect::<Value>(),
        "outcomes": outcomes(scene),
        "tables": {
            "agents": agents_table(scene),
            "components": components_table(scene),
            "estimates": estimates,
            "sizes": sizes_table(&[(String::new(), extents.clone())]),
            "comparison": comparison,
        },
    });
    for (key, value) in step.as_object().into_iter().flatten() {
        facts[key] = value.clone();
    }
    Ok(facts)
}
