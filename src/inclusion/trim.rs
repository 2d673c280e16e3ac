//! Takes out of an automaton the moves that can help it accept none of the words.

use super::table::Table;
use super::{Letter, Words};
use crate::automaton::sets::{self, Set};
use crate::automaton::{Direction, LabelId, StateId};

type Transition = (StateId, Option<LabelId>, StateId);

/// Marks all that leads to a marked state by moves that `count`.
fn mark_sources(is_marked: &mut [bool], entering: &Table<StateId>, counts: impl Fn(Letter) -> bool) {
    let mut pending: Vec<_> = StateId::below(is_marked.len()).filter(|state| is_marked[state.index()]).collect();
    while let Some(state) = pending.pop() {
        let sources = entering.leaving(state).iter().filter(|step| counts(step.0)).map(|step| step.1);
        pending.extend(sources.filter(|source| !std::mem::replace(&mut is_marked[source.index()], true)));
    }
}

/// Keeps a labelled transition only if it can be on a way to `accepting` whose last label is the
/// last label of some word. That often shows whole parts of a plant to be of no use as decoys.
pub(crate) fn trim(transitions: &mut Vec<Transition>, state_count: usize, accepting: &Set, words: &Words) {
    let mut ends: Vec<_> = words.start(Direction::Backward).collect();
    let ends = words.close(Direction::Backward, &mut ends, &mut Default::default());
    let last_letters: foldhash::HashSet<_> =
        ends.into_iter().flat_map(|state| words.leaving(Direction::Backward, state)).map(|step| step.0).collect();
    let entering = Table::new(state_count, transitions.iter().map(|&(from, label, to)| (to, label.into(), from)));
    let mut accepts = vec![false; state_count];
    sets::members(accepting).for_each(|state| accepts[state.index()] = true);
    mark_sources(&mut accepts, &entering, |letter| letter == Letter::Unseen);
    let can_be_last =
        |&(_, label, to): &Transition| label.is_some() && accepts[to.index()] && last_letters.contains(&label.into());
    let mut has_future = vec![false; state_count];
    transitions.iter().filter(|step| can_be_last(step)).for_each(|step| has_future[step.0.index()] = true);
    mark_sources(&mut has_future, &entering, |_| true);
    transitions.retain(|step| step.1.is_none() || has_future[step.2.index()] || can_be_last(step));
}
