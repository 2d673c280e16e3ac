//! The verdict by either method, and the evidence for a violation.

use super::{Estimate, Method, Outcomes, Problem, Split, Study, own_estimate, suspect_run, violates};
use crate::automaton::{Bounded, LimitReached};
use crate::error::{Error, Result};
use crate::inclusion::{Evidence, Invariant};
use crate::question::Observation;

#[derive(Clone)]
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
        method => {
            let word = problem.inclusion().lacking_word(method.contestants(), &problem.budget)?;
            Ok(word.map(|word| problem.question.observation_of(&word)))
        }
    }
}

/// A violation of least length with its evidence, if there is one.
pub(crate) fn find_violation(problem: &Problem, method: Method) -> Result<Option<Violation>> {
    decide(problem, method)?.map(|seen| evidence(problem, seen)).transpose()
}

pub(crate) enum Proof {
    /// A limit may leave only the verdict.
    Opaque(Bounded<Invariant>),
    Leaks(Violation),
}

pub(crate) fn prove(problem: &Problem, method: Method) -> Result<Proof> {
    let method = method.suited_to(&problem.question);
    if method == Method::Paper
        && let Some(violation) = find_violation(problem, method)?
    {
        return Ok(Proof::Leaks(violation));
    }
    match (problem.inclusion().prove(method.contestants(), &problem.budget), method) {
        (Ok(Evidence::Included(invariant)), _) => Ok(Proof::Opaque(invariant)),
        (Err(limit), Method::Paper) => Ok(Proof::Opaque(Err(LimitReached { cleared: None, ..limit }))),
        (Ok(Evidence::Lacking(_)), Method::Paper) => {
            Err(Error::internal("the search finds a violation, and the paper's method none"))
        }
        (Ok(Evidence::Lacking(word)), _) => evidence(problem, problem.question.observation_of(&word)).map(Proof::Leaks),
        (Err(limit), _) => Err(limit.into()),
    }
}

/// The evidence for an observation that is known to violate.
fn evidence(problem: &Problem, seen: Observation) -> Result<Violation> {
    let run = suspect_run(problem, &seen)?.ok_or_else(|| Error::internal("no run of G shows the witness"))?;
    let own = run.estimate(problem);
    let complete = match (problem.question.order(), problem.question.is_of_state()) {
        (1, _) => Some(vec![own.clone()]),
        // Each estimate is a single state, and so is the one that G was in.
        (_, true) => {
            Some(own_estimate(problem, problem.onlooker(), &seen).into_iter().map(|state| vec![state]).collect())
        }
        (_, false) => Study::new(problem.clone()).estimate(&seen, false).ok(),
    };
    let estimate_is_complete = complete.is_some();
    let estimate = complete.unwrap_or_else(|| vec![own.clone()]);
    let is_confirmed = match problem.question.of_estimates() {
        Some(_) => estimate.contains(&own) && estimate.iter().all(|states| problem.knows(states)),
        None => violates(problem, &seen)?,
    };
    if !is_confirmed {
        return Err(Error::internal("the witness does not violate the definition"));
    }
    Ok(Violation { seen, estimate, estimate_is_complete, run })
}
