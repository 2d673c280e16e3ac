//! One observation, stepped through by the constructions and by the definition.

use serde::Serialize;

use super::formulas::{MOST_MEMBERS, MOST_STEPS, chain, equation, symbol, value};
use super::runs::Seen;
use crate::automaton::StateId;
use crate::error::{Error, Result};
use crate::figure::{Focus, Scene};
use crate::model::Observation;
use crate::notation::Math;
use crate::opacity::Direction::{Backward, Forward};
use crate::opacity::{Abundance, Belief, Direction, Estimate, Meeting, Split, own_estimate, run_showing, splits};
use crate::report::findings::{Findings, Reason};
use crate::report::inline::Inline;
use crate::report::table::{Cell, Table};

const MOST_SPLITS: usize = 8;
const MOST_TERMS: usize = 4;

#[derive(Serialize)]
pub(super) struct Step {
    #[serde(flatten)]
    seen: Seen,
    reason: Reason,
    is_witness: bool,
    violates: bool,
    forward: Option<Walk>,
    backward: Option<Walk>,
    interleavings: Option<[Inline; 2]>,
    meet: Option<Inline>,
    sets: Option<Inline>,
    estimate: Option<Inline>,
    splits: Splits,
}

#[derive(Serialize)]
struct Walk {
    path: Inline,
    end: Inline,
    contents: Inline,
}

#[derive(Serialize)]
struct Splits {
    abundance: Abundance,
    count: usize,
    /// Whether every estimate has a row.
    covers: bool,
    table: Table,
}

/// The way through one direction's observer, and where it ends. `None` if a limit hides it.
fn walk(scene: &mut Scene<'_>, seen: &Observation, direction: Direction) -> Option<(Option<Walk>, Belief)> {
    if !scene.model.question.looks(direction) {
        return Some((None, None));
    }
    let factor = scene.study.factor(direction);
    let path = scene.path(factor)?;
    let names = path.iter().map(|&state| scene.naming.observer_state(&scene.study, factor, state)).collect();
    let labels =
        seen.read(direction).into_iter().map(|label| scene.naming.label(scene.onlooker(), Some(label))).collect();
    let end = scene.node(factor, *path.last()?, scene.naming.fitting(MOST_MEMBERS));
    let contents = end.name.clone().equals(end.contents.unwrap_or_default());
    let walk = Walk { path: chain(names, labels).into(), end: end.name.into(), contents: contents.into() };
    Some((Some(walk), path.last().copied()))
}

/// `Y₂ ⋒ Y₂ⁱⁿᵛ = {B ∩ F} = {{2}}`, and the sets that it names.
fn meet(scene: &mut Scene<'_>, ends: [Belief; 2], terms: &[Meeting], estimate: &Estimate) -> (Inline, Option<Inline>) {
    let mut definitions = std::collections::BTreeMap::new();
    let mut term = |term: &Meeting| {
        let mut name = |direction, belief: Belief| {
            let Some(set) = belief else { return (direction == Forward).then(|| symbol("Q_0")) };
            let set = scene.study.first_set(direction, set);
            definitions.extend([scene.naming.definition(set, scene.naming.fitting(MOST_MEMBERS))]);
            Some(scene.naming.set(set).1)
        };
        Math::joined([name(Forward, term.before), name(Backward, term.after)].into_iter().flatten(), &Math::sign('∩'))
    };
    let terms = Math::abridged(terms.iter().map(&mut term), MOST_TERMS);
    if scene.onlooker() == 0 {
        return (Math::list(terms).equals(value(scene, estimate)).into(), None);
    }
    let mut formula = Math::set(terms).equals(value(scene, estimate));
    if let [Some(before), Some(after)] = ends {
        let names = [(Forward, before), (Backward, after)]
            .map(|(direction, state)| scene.naming.observer_state(&scene.study, scene.study.factor(direction), state));
        formula = Math::joined(names, &Math::sign('⋒')).equals(formula);
    }
    (formula.into(), Some(Math::joined(definitions.into_values(), &Math::sign(',').then(Math::space())).into()))
}

fn interleavings(scene: &Scene<'_>, seen: &Observation) -> Option<[Inline; 2]> {
    let events = |direction| {
        seen.read(direction).into_iter().map(move |label| scene.naming.interleaved(scene.onlooker(), direction, label))
    };
    let word = |first, second| {
        Math::joined(
            Math::abridged(events(first).chain(events(second)).collect::<Vec<_>>().into_iter(), MOST_STEPS),
            &Math::seam(),
        )
        .into()
    };
    (!seen.alpha.is_empty() && !seen.beta.is_empty()).then(|| [word(Forward, Backward), word(Backward, Forward)])
}

/// One run for each distinct estimate, as far as they can be had, and whether that is all of them.
fn representatives(
    findings: &mut Findings<'_>,
    focus: &Focus,
    terms: Option<&[Meeting]>,
) -> Result<(Vec<Split>, bool)> {
    let problem = &findings.problem;
    if problem.question.order == 1 {
        return Ok((vec![focus.run.clone()], true));
    }
    let mut runs = Vec::new();
    if focus.violates && problem.question.secret.is_none() {
        let states = own_estimate(problem, &problem.second, &focus.seen);
        for &state in states.iter().take(MOST_SPLITS) {
            runs.extend(run_showing(problem, &focus.seen, |at| at == state)?);
        }
        return Ok((runs, states.len() <= MOST_SPLITS));
    }
    let mut distinct: Vec<&Meeting> = terms.unwrap_or_default().iter().collect();
    distinct.sort_by_key(|term| (term.common.len(), &term.common));
    distinct.dedup_by_key(|term| &term.common);
    for term in distinct.iter().take(MOST_SPLITS) {
        runs.extend(findings.scene.study.run_of(&focus.seen, term).ok().flatten());
    }
    let all = !runs.is_empty() && runs.len() == distinct.len();
    Ok((if runs.is_empty() { vec![focus.run.clone()] } else { runs }, all))
}

/// The table of splits, and the estimate that it gives if it covers every case.
fn by_definition(
    findings: &mut Findings<'_>,
    focus: &Focus,
    terms: Option<&[Meeting]>,
) -> Result<(Splits, Option<Estimate>)> {
    let found = splits(&findings.problem, &focus.seen, MOST_SPLITS)?;
    let (cases, covers) = match found.abundance {
        Abundance::Few => (found.all, true),
        _ => {
            let (runs, all) = representatives(findings, focus, terms)?;
            (runs.iter().map(|run| (run.events[..run.cut].to_vec(), run.events[run.cut..].to_vec())).collect(), all)
        }
    };
    let (problem, naming) = (&findings.problem, &findings.scene.naming);
    let sides = [Forward, Backward].map(|direction| problem.question.looks(direction));
    let shown = |pair: [Math; 2]| pair.into_iter().zip(sides).filter_map(|(math, shown)| shown.then_some(math));
    let (mut rows, mut estimate) = (Vec::new(), Vec::<Vec<StateId>>::new());
    for (before, after) in &cases {
        let own = Observation { alpha: problem.first.observe(before), beta: problem.first.observe(after) };
        let states = own_estimate(problem, &problem.first, &own);
        let split =
            Math::joined(shown([naming.events(before), naming.events(after)]), &Math::sign('·').then(Math::seam()));
        let seen = shown([naming.word(0, &own.alpha), naming.word(0, &own.beta)]);
        rows.push(
            [split].into_iter().chain(seen).chain([naming.states(&states, MOST_MEMBERS)]).map(Cell::from).collect(),
        );
        estimate.push(states);
    }
    estimate.sort_unstable();
    estimate.dedup();
    let header = [Math::joined(shown([symbol("s_1"), symbol("s_2")]), &Math::sign('·'))]
        .into_iter()
        .chain(shown([symbol(r"\ell_1(s_1)"), symbol(r"\ell_1(s_2)")]));
    let table = Table::new("splits", header.chain([symbol("M_1")]), rows);
    Ok((Splits { abundance: found.abundance, count: cases.len(), covers, table }, covers.then_some(estimate)))
}

pub(super) fn step(findings: &mut Findings<'_>) -> Result<Option<Step>> {
    let Some((focus, reason)) = findings.focus.clone() else { return Ok(None) };
    let (seen, scene) = (&focus.seen, &mut findings.scene);
    let [forward, backward] = [Forward, Backward].map(|direction| walk(scene, seen, direction));
    let ends = forward.as_ref().zip(backward.as_ref()).map(|(forward, backward)| [forward.1, backward.1]);
    let terms = ends.and_then(|ends| scene.study.meetings(ends[0], ends[1]).ok());
    let constructed = ends.and_then(|ends| scene.study.meet(ends[0], ends[1]).ok());
    let (meet, sets) = match (ends, &terms, &constructed) {
        (Some(ends), Some(terms), Some(estimate)) => Some(meet(scene, ends, terms, estimate)).unzip(),
        _ => (None, None),
    };
    let (splits, defined) = by_definition(findings, &focus, terms.as_deref())?;
    if constructed.as_ref().zip(defined.as_ref()).is_some_and(|(constructed, defined)| constructed != defined) {
        return Err(Error::internal("the constructions and the definition give different estimates"));
    }
    let scene = &findings.scene;
    Ok(Some(Step {
        seen: Seen::of(scene, seen),
        reason,
        is_witness: findings.violation.as_ref().is_some_and(|found| found.seen == *seen),
        violates: focus.violates,
        forward: forward.and_then(|walk| walk.0),
        backward: backward.and_then(|walk| walk.0),
        interleavings: interleavings(scene, seen).filter(|_| ends.is_some()),
        meet,
        sets: sets.flatten(),
        estimate: constructed.or(defined).map(|estimate| equation(scene, seen, &estimate)),
        splits,
    }))
}
