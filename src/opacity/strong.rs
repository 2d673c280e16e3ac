//! The strong notions. Their cover has two copies of G: any run in the first, and runs that stay
//! clear of the secret in the second. Only the second leaves doubt.

use super::Direction::Forward;
use super::Problem;
use super::estimate::layers;
use crate::automaton::sets::{self, Block};
use crate::automaton::{Automaton, StateId, System};
use crate::model::Observation;

/// Where the runs are that have shown so many labels.
pub(crate) struct Epoch {
    pub states: Vec<Block>,
    /// Of those that have been clean since they had to be, once they have to.
    pub clean: Option<Vec<Block>>,
}

impl Problem {
    /// State q of the second copy is number n + q. A run may go over to it on a label, where an epoch begins.
    pub(super) fn two_copies(&self) -> Automaton {
        let (count, is_clear) = (self.g.state_count(), |state: StateId| !self.question.is_secret(state));
        let clean = |state: StateId| StateId::new(count + state.index());
        let mut transitions = Vec::new();
        for &(from, event, to) in self.g.transitions() {
            transitions.extend((is_clear(from) && is_clear(to)).then_some((clean(from), event, clean(to))));
            if self.question.has_window() {
                transitions.push((from, event, to));
                transitions.extend((self.first.of(event).is_some() && is_clear(to)).then_some((
                    from,
                    event,
                    clean(to),
                )));
            }
        }
        let initial = self.g.initial().iter().copied();
        Automaton::new(
            2 * count,
            initial.clone().chain(initial.filter(|&state| is_clear(state)).map(clean)).collect(),
            transitions,
        )
    }

    /// One for each number of labels of `seen`, from none.
    pub(crate) fn epochs(&self, seen: &Observation) -> Vec<Epoch> {
        let (count, word) = (self.g.state_count(), [&seen.alpha[..], &seen.beta].concat());
        let (g, both) = (self.system(Forward, &self.first), System::new(&self.two_copies(), &self.first));
        let is_clean = |state: &StateId| state.index() >= count;
        let from = if self.question.has_window() { seen.alpha.len() } else { 0 };
        let there = layers(&both, both.start(), word[..from].iter().copied()).last().unwrap_or_default();
        let there: Vec<StateId> = sets::members(&there).filter(is_clean).collect();
        let in_g = |states: Vec<Block>| {
            Some(sets::collect(sets::members(&states).map(|state| StateId::new(state.index() - count))))
        };
        let clean =
            std::iter::repeat_n(None, from).chain(layers(&both, &there, word[from..].iter().copied()).map(in_g));
        layers(&g, g.start(), word.iter().copied()).zip(clean).map(|(states, clean)| Epoch { states, clean }).collect()
    }

    /// Whether no clean run shows `seen`.
    pub(crate) fn lacks_a_clean_run(&self, seen: &Observation) -> bool {
        self.epochs(seen).pop().is_some_and(|last| last.clean.is_some_and(|clean| clean.is_empty()))
    }
}
