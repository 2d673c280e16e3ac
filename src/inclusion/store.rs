//! Sets of pairs that are used again and again. Each is stored once, with its steps.

use foldhash::HashMap;
use foldhash::fast::FixedState;
use indexmap::IndexSet;

use super::Letter;
use super::cover::{Cover, Pair};
use super::effort::Effort;
use super::halt::OrHalt;
use super::tracker::{Pairs, Tracker};
use crate::automaton::Direction;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SetId(usize);

pub(super) struct Store<'a> {
    pub tracker: Tracker<'a>,
    sets: IndexSet<Pairs, FixedState>,
    steps: HashMap<(SetId, Direction, Letter), SetId>,
    intersections: HashMap<(SetId, SetId), SetId>,
}

impl std::ops::Index<SetId> for Store<'_> {
    type Output = Pairs;

    fn index(&self, set: SetId) -> &Pairs {
        &self.sets[set.0]
    }
}

impl<'a> Store<'a> {
    pub(super) fn new(cover: &'a Cover, effort: Effort) -> Self {
        let (sets, steps, intersections) = Default::default();
        Self { tracker: Tracker::new(cover, effort), sets, steps, intersections }
    }

    pub(super) fn effort(&mut self) -> &mut Effort {
        self.tracker.effort()
    }

    pub(super) fn add(&mut self, pairs: Pairs) -> OrHalt<SetId> {
        let (bytes, work) = (pairs.bytes(), 4 * pairs.width());
        let (index, is_new) = self.sets.insert_full(pairs);
        // Each call also leaves an entry in one of the tables.
        self.effort().meter.charge(48 + if is_new { bytes + 96 } else { 0 })?;
        self.effort().spend(work)?;
        Ok(SetId(index))
    }

    pub(super) fn collect(&mut self, pairs: impl IntoIterator<Item = Pair>) -> OrHalt<SetId> {
        let pairs = self.tracker.collect(pairs)?;
        self.add(pairs)
    }

    pub(super) fn start(&mut self, direction: Direction) -> OrHalt<SetId> {
        let pairs = self.tracker.start(direction)?;
        self.add(pairs)
    }

    /// Where `letter` leads from a closed set. [`Letter::UNSEEN`] closes any set.
    pub(super) fn step(&mut self, direction: Direction, set: SetId, letter: Letter) -> OrHalt<SetId> {
        if let Some(&known) = self.steps.get(&(set, direction, letter)) {
            return Ok(known);
        }
        let pairs = self.tracker.step(direction, &self.sets[set.0], letter)?;
        let next = self.add(pairs)?;
        self.steps.insert((set, direction, letter), next);
        Ok(next)
    }

    /// Where `letter` leads from any set.
    pub(super) fn close_and_step(&mut self, direction: Direction, set: SetId, letter: Letter) -> OrHalt<SetId> {
        let closed = self.step(direction, set, Letter::UNSEEN)?;
        if letter == Letter::UNSEEN { Ok(closed) } else { self.step(direction, closed, letter) }
    }

    pub(super) fn intersection(&mut self, left: SetId, right: SetId) -> OrHalt<SetId> {
        let key = (left.min(right), left.max(right));
        if let Some(known) = (left == right).then_some(left).or_else(|| self.intersections.get(&key).copied()) {
            return Ok(known);
        }
        let pairs = self.tracker.intersection(&self.sets[left.0], &self.sets[right.0])?;
        let common = self.add(pairs)?;
        self.intersections.insert(key, common);
        Ok(common)
    }

    pub(super) fn contains(&self, set: SetId, pair: Pair) -> bool {
        self.tracker.contains(&self[set], pair)
    }

    pub(super) fn is_subset(&self, small: SetId, large: SetId) -> bool {
        small == large || self.tracker.is_subset(&self[small], &self[large])
    }

    pub(super) fn members(&self, set: SetId) -> impl Iterator<Item = Pair> {
        self.tracker.members(&self[set])
    }
}
