//! The nodes that the search has kept, indexed by their states.

use super::rows::Fold;
use crate::automaton::StateId;
use crate::automaton::sets::{self, Block};

/// A node with this many states, and at least this share of all, is listed once and not under each.
const WIDE_STATES: usize = 128;
const WIDE_SHARE: usize = 16;

/// Folds that rule out most subset tests: of the leaders, and of one leader's row.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    pub leaders: Fold,
    pub row: Fold,
}

#[derive(Clone, Copy)]
struct Entry {
    signature: Signature,
    node: usize,
}

pub(super) struct Antichain {
    by_state: Vec<Vec<Entry>>,
    wide: Vec<(usize, Vec<Block>)>,
    /// For each node: the latest offer that it was tested against, and whether it covers that.
    tested: Vec<(usize, bool)>,
    offers: usize,
}

/// What an offer took.
#[derive(Default)]
pub(super) struct Cost {
    pub ticks: usize,
    pub bytes: usize,
}

impl Antichain {
    pub(super) fn new(state_count: usize) -> Self {
        Self { by_state: vec![Vec::new(); state_count], wide: Vec::new(), tested: Vec::new(), offers: 0 }
    }

    /// Takes out of `states` each that an earlier node holds and `covers`, and records the
    /// others under `node`.
    pub(super) fn offer(
        &mut self,
        node: usize,
        states: &mut Vec<StateId>,
        signature: impl Fn(StateId) -> Signature,
        mut covers: impl FnMut(usize) -> bool,
    ) -> Cost {
        self.offers += 1;
        self.tested.resize(node, (0, false));
        let mut cost = Cost { ticks: self.drop_what_wide_nodes_cover(states, &mut covers), bytes: 0 };
        states.retain(|&state| {
            let entries = &mut self.by_state[state.index()];
            if entries.is_empty() {
                return true;
            }
            let ours = signature(state);
            let found = entries.iter().position(|Entry { signature: theirs, node }| {
                if (theirs.leaders & !ours.leaders) | (theirs.row & !ours.row) != 0 {
                    return false;
                }
                let tested = &mut self.tested[*node];
                if tested.0 != self.offers {
                    *tested = (self.offers, covers(*node));
                }
                cost.ticks += 2;
                tested.1
            });
            cost.ticks += 20 + found.unwrap_or(entries.len());
            // A set that has covered one is likely to cover more, so it moves up.
            found.inspect(|&at| entries.swap(at, at / 2)).is_none()
        });
        if states.len() >= WIDE_STATES.max(self.by_state.len() / WIDE_SHARE) {
            let states = sets::collect(states.iter().copied());
            cost.bytes = size_of_val(&states[..]) + 48;
            self.wide.push((node, states));
        } else {
            cost.bytes = states.len() * size_of::<Entry>();
            cost.ticks += 40 * states.len();
            states
                .iter()
                .for_each(|&state| self.by_state[state.index()].push(Entry { signature: signature(state), node }));
        }
        cost
    }

    /// Gives the ticks that it took.
    fn drop_what_wide_nodes_cover(
        &mut self,
        states: &mut Vec<StateId>,
        mut covers: impl FnMut(usize) -> bool,
    ) -> usize {
        if self.wide.is_empty() || states.is_empty() {
            return 0;
        }
        let (mut open, mut ticks) = (sets::collect(states.iter().copied()), 6 * states.len());
        for at in 0..self.wide.len() {
            let (node, theirs) = &self.wide[at];
            ticks += 10 + theirs.len() / 4;
            if sets::meet(&open, theirs) && covers(*node) {
                open = sets::difference(&open, theirs);
                self.wide.swap(at, at / 2);
                if open.is_empty() {
                    break;
                }
            }
        }
        states.clear();
        states.extend(sets::members(&open));
        ticks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is left of `states`, where a node's set is its fold and only the nodes `covering` cover this one.
    fn offer(kept: &mut Antichain, node: usize, states: &[usize], fold: Fold, covering: &[usize]) -> Vec<usize> {
        let mut states: Vec<_> = states.iter().map(|&state| StateId::new(state)).collect();
        kept.offer(node, &mut states, |_| Signature { leaders: fold, row: 1 }, |other| covering.contains(&other));
        states.into_iter().map(StateId::index).collect()
    }

    #[test]
    fn a_state_is_dropped_only_for_a_node_that_holds_it_and_covers() {
        let mut kept = Antichain::new(4);
        assert_eq!(offer(&mut kept, 0, &[0, 1], 0b01, &[]), [0, 1]);
        assert_eq!(offer(&mut kept, 1, &[1, 2], 0b11, &[0]), [2]);
        assert_eq!(offer(&mut kept, 2, &[0, 1], 0b11, &[1]), [0, 1], "node 1 did not keep state 1");
        assert_eq!(offer(&mut kept, 3, &[0], 0b10, &[0, 2]), [0], "the signatures rule both out");
    }

    #[test]
    fn a_wide_node_covers_as_any_other_does() {
        let (mut kept, many) = (Antichain::new(2 * WIDE_STATES), Vec::from_iter(0..WIDE_STATES));
        assert_eq!(offer(&mut kept, 0, &many, 1, &[]), many);
        assert_eq!(kept.wide.len(), 1);
        assert_eq!(offer(&mut kept, 1, &[3, WIDE_STATES], 1, &[0]), [WIDE_STATES]);
        assert_eq!(offer(&mut kept, 2, &[3], 1, &[]), [3]);
    }
}
