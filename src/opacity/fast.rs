//! Opacity as an inclusion: every α#β that G can show must be shown by a run that leaves doubt at #.

use super::{Method, Problem};
use crate::automaton::sets;
use crate::automaton::{Automaton, Bounded, EventId, LabelId, Labeling, StateId};
use crate::inclusion::{Cover, End, Factor, Inclusion, Letter, Words, trim};
use crate::model::{Moment, Observation};

/// The side of the moment that a run is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Phase {
    Before,
    After,
}

impl Problem {
    /// The phases in which anything can happen. The words have a copy of G for each.
    pub(crate) fn phases(&self) -> &'static [Phase] {
        match self.question.moment {
            Moment::Initial => &[Phase::After],
            Moment::Within(0) => &[Phase::Before],
            _ => &[Phase::Before, Phase::After],
        }
    }

    /// Whether doubt is a matter of the other run alone, so that states do in place of pairs.
    pub(crate) fn tracks_states(&self) -> bool {
        self.question.order == 1 && self.question.secret.is_some()
    }

    /// What a state of the words stands for.
    pub(crate) fn place(&self, state: StateId) -> (Phase, StateId) {
        let count = self.g.state_count();
        (self.phases()[state.index() / count], StateId::new(state.index() % count))
    }

    fn words(&self) -> Words {
        let (g, phases) = (&self.g, self.phases());
        let (count, last) = (g.state_count(), phases.len() - 1);
        let copy = move |state: StateId, index: usize| StateId::new(index * count + state.index());
        let can_leak = |state: &StateId| self.question.may_leak(*state);
        let start = g.initial().iter().copied().filter(|state| phases[0] == Phase::Before || can_leak(state));
        let end = StateId::below(count).filter(|state| phases[last] == Phase::After || can_leak(state));
        let moves = (0..=last).flat_map(|index| {
            let copied =
                move |&(from, event, to): &_| (copy(from, index), self.second.of(event).into(), copy(to, index));
            g.transitions().iter().map(copied)
        });
        let moments =
            StateId::below(count * last).filter(can_leak).map(|state| (state, Letter::MOMENT, copy(state, 1)));
        let ends = [start.collect(), end.map(|state| copy(state, last)).collect()];
        Words::new(count * phases.len(), ends, moves.chain(moments))
    }

    /// The self-composition of G, or where states do, G itself or its two copies. It may lose what helps with none of `words`.
    pub(super) fn cover(&self, words: Option<&Words>) -> Cover {
        let g = &if self.question.is_strong() { self.two_copies() } else { self.g.clone() };
        let (phases, count) = (self.phases(), g.state_count());
        let mut follower = Factor { automaton: g.clone(), shows: self.first.clone() };
        let end = |followers: Vec<sets::Block>, doubtful| End {
            leaders: if self.tracks_states() { sets::collect([StateId::FIRST]) } else { followers.clone() },
            followers,
            doubtful,
        };
        let ends = [
            end(sets::collect(g.initial().iter().copied()), !phases.contains(&Phase::Before)),
            end(sets::collect(StateId::below(count)), !phases.contains(&Phase::After)),
        ];
        if let Some(words) = words.filter(|_| self.tracks_states() && ends[1].doubtful) {
            trim(&mut follower, &self.doubt.among(&ends[1].followers, StateId::FIRST), words);
        }
        let (leader, reads) = if self.tracks_states() {
            // One state, with a loop that reads and shows each label.
            let shown = follower.automaton.transitions().iter().filter_map(|step| self.first.of(step.1));
            let labels = 0..shown.max().map_or(0, |last| last.index() + 1);
            let loops = labels.clone().map(|label| (StateId::FIRST, EventId::new(label), StateId::FIRST)).collect();
            let shows: Labeling = labels.map(|label| Some(LabelId::new(label))).collect();
            (Factor { automaton: Automaton::new(1, Vec::new(), loops), shows: shows.clone() }, shows)
        } else {
            (Factor { automaton: g.clone(), shows: self.first.clone() }, self.second.clone())
        };
        Cover::new(leader, reads, follower, ends, self.doubt.clone())
    }

    pub(super) fn inclusion(&self) -> Inclusion {
        let (count, phases) = (self.g.state_count(), self.phases());
        let on_diagonal = |state| (if self.tracks_states() { StateId::FIRST } else { state }, state);
        // Two runs that have met can stay together, once the moment is behind them.
        let followed_for_good = [Phase::After, Phase::Before].map(|behind| {
            phases.iter().position(|&phase| phase == behind).map_or(0..0, |index| index * count..(index + 1) * count)
        });
        let words = self.words();
        Inclusion {
            cover: self.cover(Some(&words)),
            words,
            delay: self.question.delay().filter(|&delay| delay > 0),
            diagonal: phases.iter().flat_map(|_| StateId::below(count).map(on_diagonal)).collect(),
            followed_for_good,
        }
    }

    pub(super) fn observation(&self, word: &[Letter]) -> Observation {
        let labels = |half: &[Letter]| half.iter().filter_map(|letter| letter.label()).collect();
        let mut halves = word.split(|&letter| letter == Letter::MOMENT).map(labels);
        let mut half =
            |phase| if self.phases().contains(&phase) { halves.next().unwrap_or_default() } else { Vec::new() };
        Observation { alpha: half(Phase::Before), beta: half(Phase::After) }
    }
}

/// A violation of least length, if there is one.
pub(super) fn search(problem: &Problem, method: Method) -> Bounded<Option<Observation>> {
    let word = problem.inclusion().lacking_word(method.contestants(), &problem.budget)?;
    Ok(word.map(|word| problem.observation(&word)))
}
