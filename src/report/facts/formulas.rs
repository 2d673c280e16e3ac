//! Formulas that several sections use.

use crate::automaton::StateId;
use crate::figure::Illustrator;
use crate::notation::Math;
use crate::opacity::{Direction, Estimate};
use crate::question::Observation;
use crate::report::inline::Inline;

/// The widest set that is written out, in points: in running text, and in a cell of a table.
pub(super) const TEXT_ROOM: f64 = 900.0;
pub(super) const CELL_ROOM: f64 = 480.0;
pub(super) const MOST_STEPS: usize = 24;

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

/// `name = {0, 2}`, or of a set too long for that, `|name| = 37`.
pub(super) fn set_equation(illustrator: &Illustrator<'_>, name: Math, states: &[StateId]) -> Math {
    match illustrator.naming.states.set(states, TEXT_ROOM) {
        Some(set) => name.equals(set),
        None => name.has_size(states.len()),
    }
}

/// The least set of an order-2 estimate that leaves the first agent in doubt, if it fits `room`.
/// Of a long estimate, that is all that matters.
pub(super) fn doubting_member(illustrator: &Illustrator<'_>, estimate: &Estimate, room: f64) -> Option<Math> {
    let doubting =
        estimate.iter().filter(|states| illustrator.onlooker() > 0 && !illustrator.study.problem.knows(states));
    Some(Math::sign('∋').then(illustrator.naming.states.set(doubting.min_by_key(|states| states.len())?, room)?))
}

/// `name = {{2}}`; of a long estimate, `name ∋ {2, 3}` or its size.
pub(super) fn estimate_equation(illustrator: &Illustrator<'_>, name: Math, estimate: &Estimate) -> Math {
    if illustrator.onlooker() == 0 {
        return set_equation(illustrator, name, &estimate.concat());
    }
    let (whole, member) =
        (illustrator.estimate_text(estimate, CELL_ROOM), doubting_member(illustrator, estimate, TEXT_ROOM));
    match (whole, member) {
        (Some(whole), _) => name.equals(whole),
        (None, Some(member)) => name.then(member),
        (None, None) => match illustrator.estimate_text(estimate, TEXT_ROOM) {
            Some(whole) => name.equals(whole),
            None => name.has_size(estimate.len()),
        },
    }
}

/// `M(α, αβ)` or `M₁(α, αβ)` by the agent's index, and for the present `M(α)`.
pub(super) fn estimate_of(illustrator: &Illustrator<'_>, agent: usize, before: Math, whole: Math) -> Math {
    let whole = illustrator.model.question.looks(Direction::Backward).then_some(whole);
    illustrator
        .naming
        .formula(if agent == 0 { "M_1" } else { "M" })
        .then(Math::tuple([before].into_iter().chain(whole)))
}

/// `M(γζ, γζζ)`.
pub(super) fn estimate_name(illustrator: &Illustrator<'_>, agent: usize, seen: &Observation) -> Math {
    let word = |labels: &[_]| illustrator.naming.word(agent, labels);
    estimate_of(illustrator, agent, word(&seen.alpha), word(&seen.word()))
}

/// `M(γζ, γζζ) = {{2}}`, or at order 1 `M₁(α, αα) = {2}`.
pub(super) fn equation(illustrator: &Illustrator<'_>, seen: &Observation, estimate: &Estimate) -> Inline {
    estimate_equation(illustrator, estimate_name(illustrator, illustrator.onlooker(), seen), estimate).into()
}

/// A heading of words and a formula: "A₁ sees".
pub(super) fn heading(before: &str, formula: Math, after: &str) -> Inline {
    Inline::Run(vec![Inline::text(before), formula.into(), Inline::text(after)])
}
