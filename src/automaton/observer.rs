//! The subset construction.

use super::graph::MoveTable;
use super::sets::{self, Block, Interner, Set, SetBuilder};
use super::{Bounded, EventId, LabelId, Labeled, Meter, Move, StateId};

/// The observer of `source`. Its states are the non-empty sets closed under unobservable moves,
/// and its events are the source's labels.
pub(crate) struct Observer<S> {
    pub source: S,
    sets: Interner<Block>,
    table: MoveTable,
    meter: Meter,
    builder: SetBuilder,
    /// Scratch: the targets of the set being expanded, by label, and the labels in use.
    targets: Vec<Vec<StateId>>,
    shown: Vec<LabelId>,
}

impl<S: Labeled> Observer<S> {
    pub(crate) fn new(source: S, meter: Meter) -> Self {
        Self {
            source,
            sets: Interner::default(),
            table: MoveTable::default(),
            meter,
            builder: SetBuilder::default(),
            targets: Vec::new(),
            shown: Vec::new(),
        }
    }

    /// Forgets every state, and gives the memory back.
    pub(crate) fn clear(&mut self) {
        self.sets = Interner::default();
        self.table = MoveTable::default();
        self.targets = Vec::new();
        self.shown.clear();
        self.meter.release();
    }

    pub(crate) fn set(&self, state: StateId) -> &Set {
        self.sets.get(state.index())
    }

    /// The state whose set is the closure of `pending`, which is used up.
    pub(crate) fn close(&mut self, pending: &mut Vec<StateId>) -> Bounded<StateId> {
        // An earlier call may have stopped at a limit.
        self.builder.finish();
        pending.retain(|&state| self.builder.insert(state));
        while let Some(state) = pending.pop() {
            for step in self.source.moves(state)?.iter().take_while(|step| step.label.is_none()) {
                if self.builder.insert(step.target) {
                    pending.push(step.target);
                }
            }
        }
        self.intern_built()
    }

    /// The state whose set is the union of two others, and so closed already.
    pub(crate) fn union(&mut self, left: StateId, right: StateId) -> Bounded<StateId> {
        self.builder.finish();
        self.builder.extend(self.sets.get(left.index()));
        self.builder.extend(self.sets.get(right.index()));
        self.intern_built()
    }

    fn intern_built(&mut self) -> Bounded<StateId> {
        let admit = |count, bytes| {
            self.meter.admit(count)?;
            self.meter.charge(bytes + MoveTable::BYTES_PER_STATE)
        };
        self.sets.intern(self.builder.finish(), admit).map(StateId::new)
    }

    fn expand(&mut self, state: StateId) -> Bounded<()> {
        for label in self.shown.drain(..) {
            self.targets[label.index()].clear();
        }
        for member in sets::members(self.sets.get(state.index())) {
            for step in self.source.moves(member)? {
                let Some(label) = step.label else { continue };
                if self.targets.len() <= label.index() {
                    self.targets.resize_with(label.index() + 1, Vec::new);
                }
                if self.targets[label.index()].is_empty() {
                    self.shown.push(label);
                }
                self.targets[label.index()].push(step.target);
            }
        }
        self.shown.sort_unstable();
        let mut row = Vec::with_capacity(self.shown.len());
        for position in 0..self.shown.len() {
            let label = self.shown[position];
            let mut pending = std::mem::take(&mut self.targets[label.index()]);
            let target = self.close(&mut pending)?;
            self.targets[label.index()] = pending;
            row.push(Move { label: Some(label), event: EventId::new(label.index()), target });
        }
        self.table.store(state, &row, &mut self.meter)
    }
}

impl<S: Labeled> Labeled for Observer<S> {
    fn initial(&mut self) -> Bounded<Vec<StateId>> {
        if self.sets.len() == 0 {
            let mut start = self.source.initial()?;
            self.close(&mut start)?;
        }
        Ok(vec![StateId::FIRST])
    }

    #[inline]
    fn moves(&mut self, state: StateId) -> Bounded<&[Move]> {
        if !self.table.has(state) {
            self.expand(state)?;
        }
        Ok(self.table.row(state))
    }

    fn met(&self) -> (usize, usize) {
        (self.sets.len(), self.table.len())
    }
}
