//! Observations and runs, as every section shows them.

use serde::Serialize;

use super::formulas::{chain, estimate_name, set_equation};
use crate::figure::{Illustrator, Naming};
use crate::notation::Math;
use crate::opacity::{Direction, Split};
use crate::question::Observation;
use crate::report::findings::Findings;
use crate::report::inline::Inline;

/// What the onlooker sees.
#[derive(Serialize)]
pub(super) struct Seen {
    alpha: Inline,
    beta: Inline,
    /// `α = ab` and `β = c`.
    alpha_equation: Inline,
    beta_equation: Inline,
    reversed_beta: Inline,
    alpha_length: usize,
    beta_length: usize,
    length: usize,
}

impl Seen {
    pub(super) fn of(illustrator: &Illustrator<'_>, seen: &Observation) -> Self {
        let word = |labels: &[_]| Inline::from(illustrator.naming.word(illustrator.onlooker(), labels));
        let equation = |letter, labels: &[_]| {
            illustrator.naming.formula(letter).equals(illustrator.naming.word(illustrator.onlooker(), labels)).into()
        };
        Self {
            alpha_equation: equation(r"\alpha", &seen.alpha),
            beta_equation: equation(r"\beta", &seen.beta),
            alpha: word(&seen.alpha),
            beta: word(&seen.beta),
            reversed_beta: word(&seen.read(Direction::Backward)),
            alpha_length: seen.alpha.len(),
            beta_length: seen.beta.len(),
            length: seen.len(),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Run {
    path: Inline,
    events: usize,
    cut: usize,
    state: Inline,
    before: Inline,
    after: Inline,
    seen: Seen,
    estimate: Inline,
}

/// With `marks_moment`, the state at the moment is followed by `#`.
pub(super) fn path(naming: &Naming, run: &Split, marks_moment: bool) -> Math {
    let mut states: Vec<_> = run.states.iter().map(|&state| naming.state(state)).collect();
    if marks_moment {
        states[run.cut] = states[run.cut].clone().then(Math::space()).then(Math::sign('#'));
    }
    chain(states, run.events.iter().map(|&event| naming.event(event)).collect())
}

impl Run {
    pub(super) fn of(findings: &Findings<'_>, run: &Split) -> Self {
        let (illustrator, naming, problem) = (&findings.illustrator, &findings.illustrator.naming, &findings.problem);
        let estimate = estimate_name(illustrator, 0, &run.seen_through(problem.estimator()));
        Self {
            path: path(naming, run, false).into(),
            events: run.events.len(),
            cut: run.cut,
            state: naming.state(run.states[run.cut]).into(),
            before: naming.formula("s_1").equals(naming.events(&run.events[..run.cut])).into(),
            after: naming.formula("s_2").equals(naming.events(&run.events[run.cut..])).into(),
            seen: Seen::of(illustrator, &run.seen_through(problem.onlooker())),
            estimate: set_equation(illustrator, estimate, &run.estimate(problem)).into(),
        }
    }
}
