//! At order 1, the sets of states along the observation that leaks.

use serde::Serialize;

use crate::automaton::{LabelId, StateId, sets};
use crate::figure::Naming;
use crate::notation::{Math, metrics};
use crate::opacity::{Direction, own_estimate};
use crate::question::{Observation, Strong};
use crate::report::facts::formulas::{CELL_ROOM, MOST_STEPS, TEXT_ROOM, chain};
use crate::report::findings::Findings;
use crate::report::inline::Inline;

/// The widest chain of sets, in points: about four lines of a column.
const CHAIN_ROOM: f64 = 900.0;
const MOST_EXCLUSIONS: usize = 4;

#[derive(Serialize)]
pub(super) struct Trace {
    /// The current-state estimates along α, if α is not empty and they can be written; and the last alone.
    chain: Option<Inline>,
    current: Option<Inline>,
    /// How β rules states of that out, unless that takes too long to tell; and whether it rules any out.
    exclusions: Option<Vec<Exclusion>>,
    narrows: bool,
    /// The states that are left, as the one or as a set, and whether they are several.
    rest: Option<Inline>,
    several: bool,
}

/// States from which a prefix of β cannot be generated.
#[derive(Serialize)]
struct Exclusion {
    word: Inline,
    /// The one state, or the set.
    states: Inline,
    several: bool,
}

/// Under a strong notion.
#[derive(Serialize)]
pub(super) struct Avoiding {
    /// Whether only the runs from the last label of α on must avoid the secret, and the estimates along α if so.
    is_late: bool,
    before: Option<Inline>,
    /// Where the runs that avoid it are, until there is none; unless that is too long, or there is none from the start.
    chain: Option<Inline>,
    is_hopeless: bool,
}

fn chain_of(naming: &Naming, layers: &[Vec<StateId>], word: &[LabelId]) -> Option<Inline> {
    (2..=MOST_STEPS).contains(&layers.len()).then_some(())?;
    let sets = layers.iter().map(|states| naming.states.set(states, CELL_ROOM)).collect::<Option<Vec<Math>>>()?;
    let chain = chain(sets, word.iter().map(|&label| naming.label(0, Some(label))).collect());
    (metrics::width(&chain, 10.0) <= CHAIN_ROOM).then(|| chain.into())
}

pub(super) fn trace(findings: &Findings<'_>, seen: &Observation) -> Trace {
    let (problem, naming) = (&findings.problem, &findings.illustrator.naming);
    let after = |read: usize| {
        own_estimate(
            problem,
            problem.estimator(),
            &Observation { alpha: seen.alpha.clone(), beta: seen.beta[..read].to_vec() },
        )
    };
    let named = |states: &[StateId]| {
        if let [one] = *states { Some(naming.state(one)) } else { naming.states.set(states, CELL_ROOM) }
    };
    let (current, last) = (after(0), after(seen.beta.len()));
    let (mut left, mut exclusions) = (current.clone(), Vec::new());
    for read in 1..=seen.beta.len().min(MOST_STEPS) {
        let estimate = after(read);
        let out: Vec<StateId> = left.extract_if(.., |state| estimate.binary_search(state).is_err()).collect();

        let word = naming.word(0, &seen.beta[..read]).into();
        let exclusion = named(&out).map(|states| Exclusion { word, states: states.into(), several: out.len() > 1 });
        exclusions.extend((!out.is_empty()).then_some(exclusion));
    }
    let is_told = left == last && exclusions.len() <= MOST_EXCLUSIONS;
    let layers = problem.question.looks(Direction::Forward).then(|| problem.current_estimates(&seen.alpha));
    Trace {
        chain: layers.and_then(|layers| chain_of(naming, &layers, &seen.alpha)),
        current: naming.states.set(&current, TEXT_ROOM).map(Inline::from),
        exclusions: exclusions.into_iter().collect::<Option<_>>().filter(|_| is_told),
        narrows: current != last,
        rest: named(&last).map(Inline::from),
        several: last.len() > 1,
    }
}

pub(super) fn avoiding(findings: &Findings<'_>, strong: &Strong, seen: &Observation) -> Avoiding {
    let (problem, naming, word) = (&findings.problem, &findings.illustrator.naming, seen.word());
    let epochs = problem.epochs(strong, seen);
    let mut clean: Vec<Vec<StateId>> =
        epochs.iter().filter_map(|epoch| Some(sets::members(epoch.clean.as_ref()?).collect())).collect();
    let from = epochs.len() - clean.len();
    clean.truncate(clean.iter().position(Vec::is_empty).map_or(clean.len(), |first| first + 1));
    Avoiding {
        is_late: from > 0,
        before: chain_of(naming, &problem.current_estimates(&word[..from]), &word),
        chain: chain_of(naming, &clean, &word[from..]),
        is_hopeless: clean.len() == 1,
    }
}
