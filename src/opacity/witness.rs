//! The verdict by either method, and the evidence for a violation.

use super::{Estimate, Method, Outcomes, Problem, Split, Study, fast, own_estimate, run_showing};
use crate::automaton::{Bounded, LimitReached};
use crate::error::{Error, Result};
use crate::inclusion::Invariant;
use crate::model::Observation;

pub(crate) struct Violation {
    pub seen: Observation,
    pub estimate: Estimate,
    /// False if a limit left only the estimate of `run` itself.
    pub estimate_is_complete: bool,
    pub run: Split,
}

/// A violation of least length, if there is one.
pub(crate) fn decide(problem: &Problem, method: Method) -> Bounded<Option<Observation>> {
    match method.suited_to(&problem.question) {
        Method::Paper => Outcomes::new(&mut Study::new(problem.clone()))?.shortest_violation(),
        method => fast::search(problem, method),
    }
}

/// A violation of least length with its evidence, if there is one.
pub(crate) fn find_violation(problem: &Problem, method: Method) -> Result<Option<Violation>> {
    decide(problem, method)?.map(|seen| evidence(problem, seen)).transpose()
}

/// What proves the model opaque, unless that passes a limit; or a violation of least length.
pub(crate) fn prove(problem: &Problem, method: Method) -> Result<Result<Bounded<Invariant>, Violation>> {
    let method = method.suited_to(&problem.question);
    if method == Method::Paper
        && let Some(violation) = find_violation(problem, method)?
    {
        return Ok(Err(violation));
    }
    match (problem.inclusion().prove(method.contestants(), &problem.budget), method) {
        (Ok(Ok(invariant)), _) => Ok(Ok(invariant)),
        (Err(limit), Method::Paper) => Ok(Ok(Err(LimitReached { cleared: None, ..limit }))),
        (Ok(Err(_)), Method::Paper) => {
            Err(Error::internal("the search finds a violation, and the paper's method none"))
        }
        (Ok(Err(word)), _) => Ok(Err(evidence(problem, problem.observation(&word))?)),
        (Err(limit), _) => Err(limit.into()),
    }
}

/// The evidence for an observation that is known to violate.
fn evidence(problem: &Problem, seen: Observation) -> Result<Violation> {
    let run = run_showing(problem, &seen, |state| problem.question.may_leak(state))?
        .ok_or_else(|| Error::internal("no run of G shows the witness"))?;
    let own = run.estimate(problem);
    let complete = match (problem.question.order, problem.question.is_of_state()) {
        (1, _) => Some(vec![own.clone()]),
        // Each estimate is a single state, and so is the one that G was in.
        (_, true) => Some(own_estimate(problem, &problem.second, &seen).into_iter().map(|state| vec![state]).collect()),
        (_, false) => Study::new(problem.clone()).estimate(&seen, false).ok(),
    };
    let estimate_is_complete = complete.is_some();
    let estimate = complete.unwrap_or_else(|| vec![own.clone()]);
    let violates = match problem.question.is_strong() {
        true => problem.lacks_a_clean_run(&seen),
        false => estimate.contains(&own) && estimate.iter().all(|states| problem.knows(states)),
    };
    if !violates {
        return Err(Error::internal("the witness does not violate the definition"));
    }
    Ok(Violation { seen, estimate, estimate_is_complete, run })
}
