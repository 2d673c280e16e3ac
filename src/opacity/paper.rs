//! The paper's method: Theorem 3.6 on the composition of the two order-2 observers.
//!
//! Y ⋒ Y′ holds a set that leaves doubt exactly when, for some state q, Y and Y′ both pair q
//! with a set that holds the same doubtful q′. So each observer state is summed up once as its
//! states q with their doubtful q′, and no ⋒ is computed.

use super::Direction::{self, Backward, Forward};
use super::{Belief, Study};
use crate::automaton::sets::{self, Block, Interner, SetBuilder};
use crate::automaton::{Bounded, LabelId, Meter, StateId};
use crate::question::Observation;

/// What a state of the composition means for the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// No run of G shows the observations that lead here.
    Impossible,
    Doubt,
    Violation,
    /// A violation but for the delay.
    TooLate,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    summary: usize,
    depth: usize,
    /// The state and the label that first lead to it.
    from: Option<(usize, LabelId)>,
}

/// One direction's observer, summed up. A direction that does not count has a single state.
struct Factor {
    looks: bool,
    states: Vec<Entry>,
    /// Each state of G with the number of its set of doubts.
    summaries: Interner<(StateId, u32)>,
    doubts: Interner<Block>,
}

impl Factor {
    fn new(study: &mut Study, direction: Direction, meter: &mut Meter) -> Bounded<Self> {
        let (looks, observer) = (study.problem.question.looks(direction), study.factor(direction));
        let count = if looks { study.build_whole(observer)?.states as usize } else { 1 };
        let mut factor = Self {
            looks,
            states: vec![Entry::default(); count],
            summaries: Interner::default(),
            doubts: Interner::default(),
        };
        meter.charge(size_of_val(&factor.states[..]))?;
        let (mut union, doubt) = (SetBuilder::default(), study.problem.doubt());
        for state in 0..count {
            let mut summary = Vec::new();
            for pairs in study.watched(direction, factor.belief(state)).chunk_by(|a, b| a.0 == b.0) {
                pairs.iter().for_each(|&(_, set)| union.extend(&study.believed(direction, set)));
                let doubt = doubt.among(union.finish(), pairs[0].0);
                summary.push((pairs[0].0, factor.doubts.intern(&doubt, |_, bytes| meter.charge(bytes))? as u32));
            }
            factor.states[state].summary = factor.summaries.intern(&summary, |_, bytes| meter.charge(bytes))?;
            let moves = if looks { study.automaton(observer).moves(StateId::new(state))? } else { &[] };
            for step in moves.iter().filter(|step| step.target != StateId::FIRST) {
                let depth = factor.states[state].depth + 1;
                if let target @ Entry { from: None, .. } = &mut factor.states[step.target.index()] {
                    *target = Entry { summary: 0, depth, from: step.label.map(|label| (state, label)) };
                }
            }
        }
        Ok(factor)
    }

    fn belief(&self, state: usize) -> Belief {
        self.looks.then(|| StateId::new(state))
    }

    /// Each state of G in `state`, with its doubts.
    fn summary(&self, state: usize) -> impl Iterator<Item = (StateId, &sets::Set)> {
        self.summaries
            .get(self.states[state].summary)
            .iter()
            .map(|&(actual, doubt)| (actual, self.doubts.get(doubt as usize)))
    }

    /// The labels from `state` back to the initial state.
    fn labels_back(&self, state: usize) -> impl Iterator<Item = LabelId> {
        std::iter::successors(self.states[state].from, |&(parent, _)| self.states[parent].from).map(|(_, label)| label)
    }

    /// The states, breadth-first and no deeper than `depth`, that no earlier ones can stand for.
    /// An earlier state stands for a later one at each q that both hold, if it has fewer doubts.
    fn essential(&self, depth: usize, meter: &Meter) -> Bounded<Vec<usize>> {
        let mut kept: Vec<usize> = Vec::new();
        let mut distinct = 0;
        for state in (0..self.states.len()).take_while(|&state| self.states[state].depth <= depth) {
            if self.states[state].summary < distinct {
                continue;
            }
            distinct += 1;
            meter.report(state)?;
            let mut uncovered: Vec<_> = self.summary(state).map(|entry| entry.0).collect();
            for &earlier in &kept {
                let mut ours = self.summary(state).peekable();
                let has_fewer_doubts =
                    self.summary(earlier).filter(|theirs| !theirs.1.is_empty()).all(|(actual, theirs)| {
                        while ours.next_if(|entry| entry.0 < actual).is_some() {}
                        ours.peek().is_some_and(|entry| entry.0 == actual && sets::is_subset(theirs, entry.1))
                    });
                if has_fewer_doubts {
                    let theirs = self.summaries.get(self.states[earlier].summary);
                    uncovered.retain(|actual| theirs.binary_search_by_key(actual, |entry| entry.0).is_err());
                    if uncovered.is_empty() {
                        break;
                    }
                }
            }
            kept.extend((!uncovered.is_empty()).then_some(state));
        }
        Ok(kept)
    }
}

/// The outcome of every state of the composition, on demand.
pub(crate) struct Outcomes {
    factors: [Factor; 2],
    longest_beta: usize,
    meter: Meter,
}

impl Outcomes {
    /// Needs the observers that the property looks at, whole.
    pub(crate) fn new(study: &mut Study) -> Bounded<Self> {
        let mut meter = study.problem.budget.meter("composition");
        let factors = [Factor::new(study, Forward, &mut meter)?, Factor::new(study, Backward, &mut meter)?];
        Ok(Self { factors, longest_beta: study.problem.question.longest_beta(), meter })
    }

    /// The states of one factor.
    pub(crate) fn beliefs(&self, direction: Direction) -> impl ExactSizeIterator<Item = Belief> + Clone {
        let factor = &self.factors[direction as usize];
        (0..factor.states.len()).map(|state| factor.belief(state))
    }

    pub(crate) fn count(&self) -> usize {
        self.factors[0].states.len().saturating_mul(self.factors[1].states.len())
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = (Belief, Belief, Outcome)> {
        self.beliefs(Forward)
            .flat_map(move |before| self.beliefs(Backward).map(move |after| (before, after, self.of(before, after))))
    }

    /// Whether a β short enough for the property leads to `after`.
    pub(crate) fn in_time(&self, after: Belief) -> bool {
        self.factors[1].states[after.map_or(0, StateId::index)].depth <= self.longest_beta
    }

    pub(crate) fn of(&self, before: Belief, after: Belief) -> Outcome {
        let mut later = self.factors[1].summary(after.map_or(0, StateId::index)).peekable();
        let mut outcome = Outcome::Impossible;
        for (actual, doubt) in self.factors[0].summary(before.map_or(0, StateId::index)) {
            while later.next_if(|entry| entry.0 < actual).is_some() {}
            if let Some((_, later_doubt)) = later.next_if(|entry| entry.0 == actual) {
                if sets::meet(doubt, later_doubt) {
                    return Outcome::Doubt;
                }
                outcome = if self.in_time(after) { Outcome::Violation } else { Outcome::TooLate };
            }
        }
        outcome
    }

    /// A shortest observation that leads to a state of the composition.
    pub(crate) fn observation(&self, before: Belief, after: Belief) -> Observation {
        let mut alpha: Vec<_> = self.factors[0].labels_back(before.map_or(0, StateId::index)).collect();
        alpha.reverse();
        Observation { alpha, beta: self.factors[1].labels_back(after.map_or(0, StateId::index)).collect() }
    }

    pub(crate) fn shortest_violation(&self) -> Bounded<Option<Observation>> {
        let [forward, backward] = &self.factors;
        let rows = forward.essential(usize::MAX, &self.meter)?;
        let mut best: Option<(usize, Belief, Belief)> = None;
        for column in backward.essential(self.longest_beta, &self.meter)? {
            self.meter.report(column)?;
            let length = |row: usize| forward.states[row].depth + backward.states[column].depth;
            let mut shorter = rows.iter().copied().take_while(|&row| best.is_none_or(|best| length(row) < best.0));
            if let Some(row) =
                shorter.find(|&row| self.of(forward.belief(row), backward.belief(column)) == Outcome::Violation)
            {
                best = Some((length(row), forward.belief(row), backward.belief(column)));
            }
        }
        Ok(best.map(|(_, before, after)| self.observation(before, after)))
    }
}
