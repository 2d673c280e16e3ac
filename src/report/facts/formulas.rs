//! Formulas that several sections use.

use crate::figure::Scene;
use crate::model::{Model, Observation};
use crate::notation::{Math, formula};
use crate::opacity::{Direction, Estimate};
use crate::report::inline::Inline;

/// The most members of a set in running text.
pub(super) const MOST_MEMBERS: usize = 12;
pub(super) const MOST_STEPS: usize = 24;

/// One of our own fixed formulas.
pub(super) fn symbol(tex: &str) -> Math {
    formula(tex).unwrap_or_else(|| Math::upright(tex))
}

/// `a -x→ b -y→ c`. A long one loses its middle.
pub(super) fn chain(states: Vec<Math>, labels: Vec<Math>) -> Math {
    let hidden = if labels.len() > MOST_STEPS { MOST_STEPS / 2..labels.len() - MOST_STEPS / 2 } else { 0..0 };
    let mut states = states.into_iter();
    let first = states.next().unwrap_or_default();
    labels.into_iter().zip(states).enumerate().fold(first, |chain, (index, (label, state))| {
        match hidden.contains(&index) {
            false => chain.then(Math::arrow(label)).then(state),
            true if index + 1 == hidden.end => {
                chain.then(Math::space()).then(Math::sign('…')).then(Math::space()).then(state)
            }
            true => chain,
        }
    })
}

/// `M(α, αβ)`, or for the present `M(α)`.
pub(super) fn estimate_of(model: &Model, name: &str, before: Math, whole: Math) -> Math {
    symbol(name)
        .then(Math::tuple([before].into_iter().chain(model.question.looks(Direction::Backward).then_some(whole))))
}

/// `M(γζ, γζζ)` for the agent with this index.
pub(super) fn estimate_name(scene: &Scene<'_>, name: &str, agent: usize, seen: &Observation) -> Math {
    let word = |labels: &[_]| scene.naming.word(agent, labels);
    estimate_of(scene.model, name, word(&seen.alpha), word(&[&seen.alpha[..], &seen.beta].concat()))
}

/// `M(γζ, γζζ) = {{2}}`, or at order 1 `M₁(α, αα) = {2}`.
pub(super) fn equation(scene: &Scene<'_>, seen: &Observation, estimate: &Estimate) -> Inline {
    let name = if scene.onlooker() == 0 { "M_1" } else { "M" };
    estimate_name(scene, name, scene.onlooker(), seen).equals(value(scene, estimate)).into()
}

pub(super) fn value(scene: &Scene<'_>, estimate: &Estimate) -> Math {
    if scene.onlooker() == 0 {
        scene.naming.states(&estimate.concat(), MOST_MEMBERS)
    } else {
        scene.naming.estimate(estimate, &scene.study.problem, 2 * MOST_MEMBERS)
    }
}
