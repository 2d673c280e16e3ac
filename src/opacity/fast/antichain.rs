//! For each state of G, the sets of pairs that the search has kept with it.

use super::twin::{Fold, Pairs, Twin};
use crate::automaton::StateId;

/// Folds that rule out most subset tests: of the left states, and of one state's own row.
#[derive(Clone, Copy)]
struct Entry {
    lefts: Fold,
    row: Fold,
    node: usize,
}

pub(super) struct Antichain {
    by_state: Vec<Vec<Entry>>,
    /// For each node: the latest offer that it was tested against, and whether it covers that.
    tested: Vec<(usize, bool)>,
    offers: usize,
}

impl Antichain {
    pub(super) const BYTES_PER_ENTRY: usize = size_of::<Entry>();

    pub(super) fn new(state_count: usize) -> Self {
        Self { by_state: vec![Vec::new(); state_count], tested: Vec::new(), offers: 0 }
    }

    /// Takes out of `states` each that an earlier node holds and `covers`, and records the
    /// others under `node`.
    pub(super) fn offer(
        &mut self,
        node: usize,
        pairs: &Pairs,
        states: &mut Vec<StateId>,
        twin: &Twin<'_>,
        covers: impl Fn(usize) -> bool,
    ) {
        self.offers += 1;
        self.tested.resize(node, (0, false));
        states.retain(|&state| {
            let ours = Entry { lefts: pairs.lefts, row: twin.row_fold(pairs, state), node };
            let entries = &mut self.by_state[state.index()];
            let found = entries.iter().position(|theirs| {
                if (theirs.lefts & !ours.lefts) | (theirs.row & !ours.row) != 0 {
                    return false;
                }
                let tested = &mut self.tested[theirs.node];
                if tested.0 != self.offers {
                    *tested = (self.offers, covers(theirs.node));
                }
                tested.1
            });
            match found {
                // A set that has covered one is likely to cover more, so it moves up.
                Some(at) => entries.swap(at, at / 2),
                None => entries.push(ours),
            }
            found.is_none()
        });
    }
}
