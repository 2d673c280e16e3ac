//! One observation, stepped through the constructions.

use serde::Serialize;

use super::formulas::{CELL_ROOM, MOST_STEPS, TEXT_ROOM, chain, equation, estimate_equation};
use super::runs::Seen;
use super::splits::{Splits, splits};
use crate::automaton::StateId;
use crate::error::{Error, Result};
use crate::figure::{Illustrator, Node, in_order};
use crate::notation::{Math, metrics};
use crate::opacity::Direction::{Backward, Forward};
use crate::opacity::{Belief, Direction, Estimate, Meeting};
use crate::question::Observation;
use crate::report::findings::{Findings, Reason};
use crate::report::inline::Inline;

const MOST_TERMS: usize = 6;
/// The widest state that the HTML report unfolds, in points.
const UNFOLDED_ROOM: f64 = 20_000.0;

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
    pub splits: Splits,
}

#[derive(Serialize)]
struct Walk {
    path: Inline,
    end: Inline,
    /// The end's members, or if they are not `whole`, their number.
    contents: Inline,
    whole: bool,
    /// Whether the path spells its sets out, so that `contents` adds nothing.
    spelled: bool,
    /// Of an end that is not whole: the pairs whose state occurs on the other side too, and all of it.
    shared: Option<Inline>,
    unfolded: Vec<Inline>,
    /// The sets that `contents` or `shared` names, if there is room for them.
    sets: Option<Inline>,
}

/// The way through one direction's observer, which is empty if the property does not look that way.
/// `None` if a limit hides it.
fn path(illustrator: &mut Illustrator<'_>, direction: Direction) -> Option<Vec<StateId>> {
    if illustrator.model.question.looks(direction) {
        illustrator.path(illustrator.study.factor(direction))
    } else {
        Some(Vec::new())
    }
}

/// `B = {2}, F = {0, 1}`: sorted, and each once.
fn definitions(mentions: Vec<Math>) -> Option<Math> {
    let list = Math::joined(in_order(mentions), &Math::sign(',').then(Math::space()));
    (!list.is_empty()).then_some(list)
}

/// `other` is where the other direction ends, if that is known.
fn walk(
    illustrator: &mut Illustrator<'_>,
    seen: &Observation,
    direction: Direction,
    path: &[StateId],
    other: Option<Belief>,
) -> Option<Walk> {
    let (&last, factor) = (path.last()?, illustrator.study.factor(direction));
    let mut names: Vec<Math> =
        path.iter().map(|&state| illustrator.factor_state(direction, state, CELL_ROOM)).collect();
    let label = |label| illustrator.naming.label(illustrator.onlooker(), Some(label));
    let way = chain(names.clone(), seen.read(direction).into_iter().map(label).collect());
    let (mut end, pairs) =
        (illustrator.node(factor, last, CELL_ROOM), illustrator.study.watched(direction, Some(last)));
    let (mut shared, mut unfolded) = (None, Vec::new());
    if end.contents.is_none() {
        let all = illustrator.node(factor, last, UNFOLDED_ROOM);
        let whole = all.contents.map(|contents| all.name.equals(contents));
        unfolded.extend(whole.into_iter().chain(definitions(all.mentions)).map(Inline::from));
        end.mentions.clear();
    }
    if let Some(other) = other.filter(|_| end.contents.is_none() && illustrator.onlooker() > 0) {
        let theirs = illustrator.study.watched(direction.opposite(), other);
        let meets = |state: &StateId| theirs.binary_search_by_key(state, |pair| pair.0).is_ok();
        let meeting = pairs.iter().filter(|pair| meets(&pair.0)).filter_map(|pair| Some((pair.0, pair.1?))).collect();
        shared = illustrator.pairs(direction, meeting, CELL_ROOM, &mut end).map(Inline::from);
    }
    let is_named = end.contents.is_some() || shared.is_some();
    let sets = definitions(end.mentions).filter(|sets| is_named && metrics::width(sets, 10.0) <= TEXT_ROOM);
    Some(Walk {
        path: way.into(),
        whole: end.contents.is_some(),
        spelled: illustrator.onlooker() == 0 && illustrator.spells_sets() && end.contents.is_some(),
        contents: end.contents.map_or(end.name.clone().has_size(pairs.len()), |all| end.name.equals(all)).into(),
        end: names.pop()?.into(),
        shared,
        unfolded,
        sets: sets.map(Inline::from),
    })
}

/// The terms `B ∩ F` of ⋒ and the sets that they name, if all of that can be written.
fn terms(illustrator: &mut Illustrator<'_>, meetings: &[Meeting]) -> Option<(Vec<Math>, Option<Math>)> {
    let mut named = Node::default();
    let mut term = |meeting: &Meeting| {
        let mut name = |direction, belief: Belief| match belief {
            Some(set) => Some(illustrator.mention(direction, set, CELL_ROOM, &mut named).as_operand()),
            None => (direction == Forward).then(|| illustrator.naming.formula("Q_0")),
        };
        let sides = [name(Forward, meeting.before), name(Backward, meeting.after)];
        Math::joined(sides.into_iter().flatten(), &Math::sign('∩'))
    };
    let terms = (meetings.len() <= MOST_TERMS).then(|| meetings.iter().map(&mut term).collect())?;
    (!named.omits_a_set).then(|| (terms, definitions(named.mentions)))
}

/// `Y₂ ⋒ Y₂ⁱⁿᵛ = {B ∩ F} = {{2}}`, and the sets that it names.
fn meet(
    illustrator: &mut Illustrator<'_>,
    ends: [Belief; 2],
    meetings: &[Meeting],
    estimate: &Estimate,
) -> Option<(Inline, Option<Inline>)> {
    // Where only the present counts and the sets are spelled out, the state is its own estimate.
    if ends[1].is_none() && illustrator.onlooker() > 0 && illustrator.spells_sets() {
        return None;
    }
    let worked = terms(illustrator, meetings).zip(illustrator.estimate_text(estimate, TEXT_ROOM));
    if illustrator.onlooker() == 0 {
        return worked.map(|((terms, _), value)| (Math::list(terms).equals(value).into(), None));
    }
    let operands = ends[0].zip(ends[1]).map(|(before, after)| {
        let names = [(Forward, before), (Backward, after)]
            .map(|(direction, state)| illustrator.factor_state(direction, state, CELL_ROOM));
        Math::joined(names, &Math::sign('⋒'))
    });
    let Some(((terms, sets), value)) = worked else {
        return Some((estimate_equation(illustrator, operands?, estimate).into(), None));
    };
    let formula = Math::joined(operands.into_iter().chain([Math::set(terms), value]), &Math::sign('='));
    Some((formula.into(), sets.map(Inline::from)))
}

fn interleavings(illustrator: &Illustrator<'_>, seen: &Observation) -> Option<[Inline; 2]> {
    let events = |direction| {
        seen.read(direction)
            .into_iter()
            .map(move |label| illustrator.naming.interleaved(illustrator.onlooker(), direction, label))
    };
    let word = |first, second| Math::joined(events(first).chain(events(second)), &Math::seam()).into();
    (!seen.alpha.is_empty() && !seen.beta.is_empty() && seen.len() <= MOST_STEPS)
        .then(|| [word(Forward, Backward), word(Backward, Forward)])
}

pub(super) fn step(findings: &mut Findings<'_>) -> Result<Option<Step>> {
    let Some((focus, reason)) = findings.focus.clone() else { return Ok(None) };
    let (seen, illustrator) = (&focus.seen, &mut findings.illustrator);
    let paths = [Forward, Backward].map(|direction| path(illustrator, direction));
    let last = |direction: Direction| paths[direction as usize].as_ref().map(|path| path.last().copied());
    let [forward, backward] = [Forward, Backward].map(|direction| {
        walk(illustrator, seen, direction, paths[direction as usize].as_ref()?, last(direction.opposite()))
    });
    let ends = last(Forward).zip(last(Backward)).map(<[Belief; 2]>::from);
    let meetings = ends.and_then(|ends| illustrator.study.meetings(ends[0], ends[1]).ok());
    let constructed = ends.and_then(|ends| illustrator.study.meet(ends[0], ends[1]).ok());
    let (meet, sets) = match (ends, &meetings, &constructed) {
        (Some(ends), Some(meetings), Some(estimate)) => meet(illustrator, ends, meetings, estimate).unzip(),
        _ => (None, None),
    };
    let (splits, defined) = splits(findings, &focus, meetings.as_deref())?;
    if constructed.as_ref().zip(defined.as_ref()).is_some_and(|(constructed, defined)| constructed != defined) {
        return Err(Error::internal("the constructions and the definition give different estimates"));
    }
    let illustrator = &findings.illustrator;
    Ok(Some(Step {
        seen: Seen::of(illustrator, seen),
        reason,
        is_witness: findings.violation.as_ref().is_some_and(|found| found.seen == *seen),
        violates: focus.violates,
        forward,
        backward,
        interleavings: interleavings(illustrator, seen).filter(|_| ends.is_some()),
        meet,
        sets: sets.flatten(),
        estimate: constructed.or(defined).map(|estimate| equation(illustrator, seen, &estimate)),
        splits,
    }))
}
