//! Sets of states of the self-composition, without the self-composition.
//!
//! A set of pairs (q, q′) is kept as one row for each q: the set of its partners q′. Rows are
//! interned in a subset construction under the first agent's labels, so a row's step is one look-up.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::automaton::sets::{self, SetBuilder};
use crate::automaton::{Bounded, LabelId, Labeled, Meter, Observer, StateId, System};
use crate::opacity::{Direction, Problem};

pub(super) const SEARCH: &str = "the search";

type Row = StateId;

/// A set folded onto 128 bits. A subset's fold is a subset of the fold.
pub(super) type Fold = u128;

/// A set of pairs: the non-empty rows, by ascending left state.
pub(super) struct Pairs {
    rows: Vec<(StateId, Row)>,
    pub lefts: Fold,
    pub count: usize,
}

impl Pairs {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..])
    }

    fn row(&self, left: StateId) -> Option<Row> {
        self.rows.binary_search_by_key(&left, |entry| entry.0).ok().map(|at| self.rows[at].1)
    }
}

pub(super) struct Twin<'a> {
    problem: &'a Problem,
    /// G as the second agent sees it, which is how the left run is read.
    left: System,
    rows: Observer<System>,
    /// The fold and the size of each row.
    summaries: Vec<(Fold, usize)>,
    unions: HashMap<(Row, Row), Row>,
    meter: Meter,
    /// The set being built: its rows, which are in use, and which have grown since last followed.
    building: Vec<Option<Row>>,
    used: SetBuilder,
    grown: VecDeque<StateId>,
    is_grown: Vec<bool>,
}

impl<'a> Twin<'a> {
    pub(super) fn new(problem: &'a Problem, left: System) -> Self {
        let rows_meter = problem.budget.with_max_states(usize::MAX).meter(SEARCH);
        Self {
            problem,
            rows: Observer::new(problem.system(Direction::Forward, &problem.first), rows_meter),
            summaries: Vec::new(),
            unions: HashMap::default(),
            meter: problem.budget.meter(SEARCH),
            building: vec![None; left.state_count()],
            used: SetBuilder::default(),
            grown: VecDeque::new(),
            is_grown: vec![false; left.state_count()],
            left,
        }
    }

    /// The pairs reached before the second agent sees anything.
    pub(super) fn start(&mut self) -> Bounded<Pairs> {
        let initial = self.problem.g.initial();
        let row = self.rows.close(&mut initial.to_vec())?;
        initial.iter().try_for_each(|&state| self.add(state, row))?;
        self.close()
    }

    /// The pairs of initial states that leave the first agent in doubt.
    pub(super) fn doubt_at_start(&mut self) -> Bounded<Pairs> {
        let initial = sets::collect(self.problem.g.initial().iter().copied());
        for state in sets::members(&initial) {
            self.closed(&self.problem.doubt(&initial, state))?.map_or(Ok(()), |row| self.add(state, row))?;
        }
        self.close()
    }

    /// The members of `pairs` that leave the first agent in doubt.
    pub(super) fn doubt(&mut self, pairs: &Pairs) -> Bounded<Pairs> {
        // With a secret, a row's doubts do not depend on its left state.
        let mut outside_secret: HashMap<Row, Option<Row>> = HashMap::default();
        for &(state, row) in &pairs.rows {
            let doubt = match outside_secret.get(&row) {
                Some(&known) => known,
                None if self.problem.question.secret.is_some() => {
                    let doubt = self.closed(&self.problem.doubt(self.rows.set(row), state))?;
                    *outside_secret.entry(row).or_insert(doubt)
                }
                None => self.without(row, state)?,
            };
            doubt.map_or(Ok(()), |doubt| self.add(state, doubt))?;
        }
        self.close()
    }

    /// The closure of a row less one state. Rows are closed, so only that state can come back.
    fn without(&mut self, row: Row, state: StateId) -> Bounded<Option<Row>> {
        let set = self.rows.set(row);
        let mut entering = self.problem.inverse.leaving(state).iter();
        if entering.any(|&(_, event, from)| {
            from != state && self.problem.first.of(event).is_none() && sets::contains(set, from)
        }) {
            return Ok(Some(row));
        }
        let rest = self.problem.doubt(set, state);
        (!rest.is_empty()).then(|| self.rows.state_of(&rest)).transpose()
    }

    pub(super) fn step(&mut self, pairs: &Pairs, label: LabelId) -> Bounded<Pairs> {
        pairs.rows.iter().try_for_each(|&(state, row)| self.follow(state, row, Some(label)))?;
        self.close()
    }

    pub(super) fn row_fold(&self, pairs: &Pairs, left: StateId) -> Fold {
        pairs.row(left).map_or(0, |row| self.summaries[row.index()].0)
    }

    pub(super) fn holds_diagonal(&self, pairs: &Pairs, state: StateId) -> bool {
        pairs.row(state).is_some_and(|row| sets::contains(self.rows.set(row), state))
    }

    pub(super) fn is_subset(&self, small: &Pairs, large: &Pairs) -> bool {
        let folds_are_exact = self.building.len() <= Fold::BITS as usize;
        let within = |row: Row, other: Row| {
            row == other
                || self.summaries[row.index()].0 & !self.summaries[other.index()].0 == 0
                    && (folds_are_exact || sets::is_subset(self.rows.set(row), self.rows.set(other)))
        };
        let mut others = large.rows.iter();
        small.count <= large.count
            && small.rows.iter().all(|&(state, row)| {
                others.find(|other| other.0 >= state).is_some_and(|other| other.0 == state && within(row, other.1))
            })
    }

    fn closed(&mut self, partners: &sets::Set) -> Bounded<Option<Row>> {
        (!partners.is_empty()).then(|| self.rows.close(&mut sets::members(partners).collect())).transpose()
    }

    fn add(&mut self, left: StateId, row: Row) -> Bounded<()> {
        let before = self.building[left.index()];
        let after = match before {
            Some(before) if before != row => self.union(before.min(row), before.max(row))?,
            _ => row,
        };
        if before != Some(after) {
            self.building[left.index()] = Some(after);
            self.used.insert(left);
            if !std::mem::replace(&mut self.is_grown[left.index()], true) {
                self.grown.push_back(left);
            }
        }
        Ok(())
    }

    fn union(&mut self, low: Row, high: Row) -> Bounded<Row> {
        if let Some(&known) = self.unions.get(&(low, high)) {
            return Ok(known);
        }
        let union = self.rows.union(low, high)?;
        self.meter.charge(32)?;
        self.unions.insert((low, high), union);
        Ok(union)
    }

    /// Adds what the pairs of one row become when the left run makes a move that shows `label`.
    fn follow(&mut self, left: StateId, row: Row, label: Option<LabelId>) -> Bounded<()> {
        let mut at = self.left.row(left).partition_point(|step| step.label < label);
        while let Some(&step) = self.left.row(left).get(at).filter(|step| step.label == label) {
            at += 1;
            let partners = match self.problem.first.of(step.event) {
                None => Some(row),
                seen => self.rows.moves_on(row, seen)?.first().map(|matching| matching.target),
            };
            if let Some(partners) = partners {
                self.add(step.target, partners)?;
            }
        }
        Ok(())
    }

    /// Closes the set being built under the moves that the second agent misses, and takes it.
    fn close(&mut self) -> Bounded<Pairs> {
        while let Some(state) = self.grown.pop_front() {
            self.is_grown[state.index()] = false;
            if let Some(row) = self.building[state.index()] {
                self.follow(state, row, None)?;
            }
        }
        for row in (self.summaries.len()..self.rows.met().0).map(StateId::new) {
            self.meter.charge(size_of::<(Fold, usize)>())?;
            let set = self.rows.set(row);
            self.summaries.push((sets::fold(set), sets::len(set)));
        }
        let used = self.used.finish();
        let mut rows = Vec::with_capacity(sets::len(used));
        rows.extend(sets::members(used).filter_map(|state| Some((state, self.building[state.index()].take()?))));
        let count = rows.iter().map(|(_, row)| self.summaries[row.index()].1).sum();
        Ok(Pairs { rows, lefts: sets::fold(used), count })
    }
}
