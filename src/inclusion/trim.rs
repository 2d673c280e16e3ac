//! Takes out of an automaton the moves that can help it accept none of the words.

use super::table::Table;
use super::{Factor, Letter, Words};
use crate::automaton::sets::{self, Set};
use crate::automaton::{Automaton, Direction, StateId, Transition};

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
pub(crate) fn trim(follower: &mut Factor, accepting: &Set, words: &Words) {
    let (state_count, transitions) = (follower.automaton.state_count(), follower.automaton.transitions());
    let letter = |step: &Transition| Letter::from(follower.shows.of(step.1));
    let mut ends: Vec<_> = words.start(Direction::Backward).collect();
    let ends = words.close(Direction::Backward, &mut ends, &mut Default::default());
    let last_letters: foldhash::HashSet<_> =
        ends.into_iter().flat_map(|state| words.leaving(Direction::Backward, state)).map(|step| step.0).collect();
    let entering = Table::new(state_count, transitions.iter().map(|step| (step.2, letter(step), step.0)));
    let mut accepts = vec![false; state_count];
    sets::members(accepting).for_each(|state| accepts[state.index()] = true);
    mark_sources(&mut accepts, &entering, |letter| letter == Letter::UNSEEN);
    let can_be_last = |step: &Transition| {
        letter(step) != Letter::UNSEEN && accepts[step.2.index()] && last_letters.contains(&letter(step))
    };
    let mut has_future = vec![false; state_count];
    transitions.iter().filter(|step| can_be_last(step)).for_each(|step| has_future[step.0.index()] = true);
    mark_sources(&mut has_future, &entering, |_| true);
    let helps = |step: &Transition| letter(step) == Letter::UNSEEN || has_future[step.2.index()] || can_be_last(step);
    follower.automaton = Automaton::new(state_count, Vec::new(), transitions.iter().copied().filter(helps).collect());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{EventId, LabelId};

    #[test]
    fn a_move_stays_only_if_a_words_last_label_can_follow() {
        let (a, b, unseen, state) = (0, 1, 2, StateId::new);
        let word = [(0, a, 1), (1, b, 2)].map(|(from, label, to)| (state(from), LabelId::new(label).into(), state(to)));
        let words = Words::new(3, [vec![state(0)], vec![state(2)]], word.into_iter());
        let step = |(from, event, to)| (state(from), EventId::new(event), state(to));
        // 3 accepts. The way through 4 reaches it only by `a`, and no word ends so.
        let (useful, useless) = ([(0, a, 1), (1, b, 2), (2, unseen, 3)].map(step), [(0, b, 4), (4, a, 3)].map(step));
        let automaton = Automaton::new(5, Vec::new(), [&useful[..], &useless].concat());
        let shows = [Some(LabelId::new(a)), Some(LabelId::new(b)), None].into_iter().collect();
        let mut follower = Factor { automaton, shows };
        trim(&mut follower, &sets::collect([state(3)]), &words);
        assert_eq!(follower.automaton.transitions(), useful);
    }
}
