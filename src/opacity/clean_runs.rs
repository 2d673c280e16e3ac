//! Under a strong notion, where the runs that show an observation are, and where the clean ones.

use super::Direction::Forward;
use super::Problem;
use super::estimate::layers;
use crate::automaton::sets::{self, Block};
use crate::automaton::{StateId, System};
use crate::question::{Observation, Strong};

/// Where the runs are that have shown so many labels.
pub(crate) struct Epoch {
    pub states: Vec<Block>,
    /// Of those that have been clean since they had to be, once they have to.
    pub clean: Option<Vec<Block>>,
}

impl Problem {
    /// One for each number of labels of `seen`, from none.
    pub(crate) fn epochs(&self, strong: &Strong, seen: &Observation) -> Vec<Epoch> {
        let (count, word, agent) = (self.g.state_count(), seen.word(), self.estimator());
        let (g, both) = (self.system(Forward, agent), System::new(&strong.two_copies(&self.g, agent), agent));
        let is_clean = |state: &StateId| state.index() >= count;
        let from = if strong.has_window() { seen.alpha.len() } else { 0 };
        let there = layers(&both, both.start(), word[..from].iter().copied()).last().unwrap_or_default();
        let there: Vec<StateId> = sets::members(&there).filter(is_clean).collect();
        let in_g = |states: Vec<Block>| {
            Some(sets::collect(sets::members(&states).map(|state| StateId::new(state.index() - count))))
        };
        let clean =
            std::iter::repeat_n(None, from).chain(layers(&both, &there, word[from..].iter().copied()).map(in_g));
        layers(&g, g.start(), word.iter().copied()).zip(clean).map(|(states, clean)| Epoch { states, clean }).collect()
    }
}
