//! The facts that templates are given. `docs/templates.md` lists them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::comparison::comparison_table;
use super::description;
use super::findings::{Findings, component_name};
use super::inline::Inline;
use super::sizes::{counts, grouped, sizes_table};
use super::tables::{agents_table, component_title, components_table};
use crate::error::Result;
use crate::figure::{Picture, Scene};
use crate::model::{Agent, Model, Moment};
use crate::notation::{Math, NameSet, formula, tex, typeset};
use crate::opacity::{Construction, Direction, Extent, Method, Outcome, compare};

/// The most members of a set in running text.
pub(super) const MOST_MEMBERS: usize = 12;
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
        "delay": question.delay(),
        "forward": question.looks(Direction::Forward),
        "backward": question.looks(Direction::Backward),
        "secret": question.secret.as_ref().map(|secret| Inline::from(symbol("S").equals(scene.naming.states(secret, MOST_MEMBERS)))),
        "onlooker": Inline::from(symbol(&format!("A_{}", question.order))),
        "alpha": Inline::from(alpha),
        "beta": Inline::from(beta),
        "estimate": Inline::from(estimate_of(model, if question.order == 1 { "M_1" } else { "M" }, before, whole)),
    })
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
    findings: &mut Findings<'_>,
    id: &str,
    step: Value,
    estimates: Option<Value>,
    pictures: &BTreeMap<String, Picture>,
) -> Result<Value> {
    let extents = findings.extents();
    let (scene, model) = (&findings.scene, findings.scene.model);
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
            match NameSet::new([name], &model.presentation.tex).get(0) {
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
    let comparison = (findings.settings.with_comparison || model.presentation.compare)
        .then(|| comparison_table(&[(id, model, compare(model, findings.settings.method, &findings.settings.budget))]));
    let mut facts = json!({
        "version": env!("CARGO_PKG_VERSION"),
        "id": tex::key(id),
        "title": Inline::text(title),
        "plain_title": title,
        "description": model.presentation.description.as_deref().map(description::printed),
        "overridden": model.overridden,
        "set_named_g": scene.naming.has_set_named('G'),
        "opaque": findings.violation.is_none(),
        "property": property(scene),
        "method": if findings.settings.method == Method::Paper { "paper" } else { "fast" },
        "cross_checked": findings.cross_checked,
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
