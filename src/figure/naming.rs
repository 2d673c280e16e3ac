//! The names by which figures and reports call states, events, labels and sets.

use foldhash::HashSet;
use foldhash::fast::FixedState;
use indexmap::IndexSet;

use crate::automaton::sets::{self, Block, Set};
use crate::automaton::{EventId, LabelId, StateId};
use crate::model::Model;
use crate::notation::{Math, NameSet, metrics};
use crate::opacity::{Construction, Direction, Problem, Shown, Study};

/// Without M, Q and S, which the reports use for estimates, all states and the secret.
const LETTERS: &str = "ABCDEFGHIJKLNOPRTUVW";

/// Symbols that are written one after another in words.
struct Alphabet {
    symbols: Vec<Math>,
    separator: Math,
}

impl Alphabet {
    fn new<'a>(names: impl IntoIterator<Item = &'a String> + Clone, model: &Model) -> Self {
        let symbols: Vec<Math> = NameSet::new(names.clone(), &model.presentation.tex).iter().collect();
        let separator = if symbols.iter().all(Math::is_symbol) {
            Math::default()
        } else if names.into_iter().any(|name| name.contains(' ')) {
            Math::sign(',')
        } else {
            Math::space()
        };
        Self { symbols, separator }
    }

    fn word(&self, symbols: impl ExactSizeIterator<Item = usize>) -> Math {
        const MOST: usize = 60;
        let word = Math::abridged(symbols.map(|symbol| self.symbols[symbol].clone()), MOST);
        // Even a word without spaces must be able to break across lines.
        let pieces = word.chunks(12).map(|piece| Math::joined(piece.iter().cloned(), &self.separator));
        let word = Math::joined(pieces, &if self.separator.is_empty() { Math::seam() } else { self.separator.clone() });
        if word.is_empty() { Math::epsilon() } else { word }
    }
}

pub(crate) struct Naming {
    states: NameSet,
    /// The mean width of a state's name, in points.
    state_width: f64,
    events: Alphabet,
    empty_move: Option<EventId>,
    labels: Vec<Alphabet>,
    /// The first agent's sets in order of naming. One met again keeps its name.
    sets: IndexSet<Vec<Block>, FixedState>,
    lettered: bool,
    /// The letters of indexed names: the first agent's sets, order-2 states, the second agent's
    /// sets, and estimates.
    families: [Math; 4],
}

impl Naming {
    /// Names the sets of `observers` breadth-first. From the first that passes a limit on, sets are
    /// named as they are mentioned.
    pub(crate) fn new(model: &Model, study: &mut Study, observers: &[Direction]) -> Self {
        let states = NameSet::new(&model.plant.states, &model.presentation.tex);
        let sample: Vec<f64> = states.iter().take(100).map(|name| metrics::width(&name, 10.0)).collect();
        let state_width = sample.iter().sum::<f64>() / sample.len() as f64;
        let mut sets = IndexSet::default();
        let mut all_named = true;
        for &direction in observers {
            match study.build_whole(Construction::observer(direction)) {
                Ok(extent) => sets.extend(
                    StateId::below(extent.states as usize).map(|state| study.first_set(direction, state).to_vec()),
                ),
                Err(_) => {
                    all_named = false;
                    break;
                }
            }
        }
        let taken: HashSet<String> =
            states.iter().map(|name| name.plain()).filter(|name| name.starts_with(char::is_uppercase)).collect();
        let lettered = all_named
            && sets.len() <= LETTERS.len()
            && !LETTERS.chars().take(sets.len()).any(|letter| taken.contains(&letter.to_string()));
        let is_free = |letter: &char| !taken.iter().any(|name| name.starts_with(&format!("{letter}_")));
        let mut spare = "ΓΔΘΛΞΠΦΨΩ".chars().filter(is_free);
        let families = ['X', 'Y', 'U', 'Z']
            .map(|letter| Math::letter(Some(letter).filter(is_free).or_else(|| spare.next()).unwrap_or(letter)));
        let labels = model.agents.iter().map(|agent| Alphabet::new(&agent.labels, model)).collect();
        Self {
            states,
            state_width,
            empty_move: model.plant.empty_move(),
            events: Alphabet::new(&model.plant.events, model),
            labels,
            sets,
            lettered,
            families,
        }
    }

    /// How many states take about the room of `count` short names.
    pub(crate) fn fitting(&self, count: usize) -> usize {
        ((count as f64 * 14.0 / self.state_width) as usize).clamp(count.min(3), count)
    }

    pub(crate) fn state(&self, state: StateId) -> Math {
        self.states.get(state.index())
    }

    pub(crate) fn states(&self, states: &[StateId], most: usize) -> Math {
        Math::set(Math::abridged(states.iter().map(|&state| self.state(state)), most))
    }

    /// A set of sets, with about `most` states in all. No sets at all is written {∅}, as in the paper.
    pub(crate) fn estimate(&self, estimate: &[Vec<StateId>], problem: &Problem, most: usize) -> Math {
        if estimate.iter().map(Vec::len).sum::<usize>() <= most + 1 {
            return Math::set(
                estimate
                    .iter()
                    .map(|states| self.states(states, most))
                    .chain(estimate.is_empty().then(|| Math::sign('∅'))),
            );
        }
        // What is shown must bear the verdict out, so the least set that leaves doubt is among it.
        let mut sets: Vec<_> = estimate.iter().collect();
        sets.sort_by_key(|states| states.len());
        if let Some(doubting) = sets.iter().position(|states| !problem.knows(states)).filter(|&at| at > 1) {
            sets[1..=doubting].rotate_right(1);
        }
        let members = sets.iter().scan(0, |sum, states| Some(*sum + states.len()).inspect(|&next| *sum = next));
        let shown = members.take_while(|&sum| sum <= most).count().max(2);
        Math::set(Math::abridged(sets.into_iter().map(|states| self.states(states, most.div_ceil(2))), shown))
    }

    pub(crate) fn event(&self, event: EventId) -> Math {
        self.events.symbols[event.index()].clone()
    }

    pub(crate) fn events(&self, events: &[EventId]) -> Math {
        let letters: Vec<_> = events.iter().filter(|&&event| Some(event) != self.empty_move).collect();
        self.events.word(letters.into_iter().map(|event| event.index()))
    }

    pub(crate) fn label(&self, agent: usize, label: Option<LabelId>) -> Math {
        label.map_or_else(Math::epsilon, |label| self.labels[agent].symbols[label.index()].clone())
    }

    pub(crate) fn word(&self, agent: usize, word: &[LabelId]) -> Math {
        self.labels[agent].word(word.iter().map(|label| label.index()))
    }

    pub(crate) fn shown(&self, shown: Shown) -> Math {
        let event = |event: Option<EventId>| event.map_or_else(Math::epsilon, |event| self.event(event));
        match shown {
            Shown::Event(own) => self.event(own),
            Shown::Label(agent, label) => self.label(agent, Some(label)),
            Shown::Events(left, right) => Math::tuple([event(left), event(right)]),
            Shown::Watched(own, label) => Math::tuple([self.event(own), self.label(0, label)]),
        }
    }

    /// An event of the composition: a label read forward, or one read backward.
    pub(crate) fn interleaved(&self, agent: usize, direction: Direction, label: LabelId) -> Math {
        Math::tuple(
            [Direction::Forward, Direction::Backward]
                .map(|side| self.label(agent, (side == direction).then_some(label))),
        )
    }

    /// The name of one of the first agent's sets, and its place among them.
    pub(crate) fn set(&mut self, set: &Set) -> (usize, Math) {
        let place = self.sets.get_index_of(set).unwrap_or_else(|| self.sets.insert_full(set.to_vec()).0);
        let letter = LETTERS.chars().nth(place).filter(|_| self.lettered);
        (place, letter.map_or_else(|| self.indexed(0, place, Direction::Forward), Math::letter))
    }

    pub(crate) fn has_set_named(&self, letter: char) -> bool {
        self.lettered && LETTERS.chars().take(self.sets.len()).any(|name| name == letter)
    }

    /// `B = {2}`.
    pub(crate) fn definition(&mut self, set: &Set, most: usize) -> (usize, Math) {
        let (place, name) = self.set(set);
        (place, name.equals(self.states(&sets::members(set).collect::<Vec<_>>(), most)))
    }

    fn indexed(&self, family: usize, index: usize, direction: Direction) -> Math {
        let above = if direction == Direction::Backward { Math::upright("inv") } else { Math::default() };
        self.families[family].clone().scripts(Math::upright(index), above)
    }

    /// The name of a state of any observer.
    pub(crate) fn observer_state(&mut self, study: &Study, observer: Construction, state: StateId) -> Math {
        let direction = observer.direction();
        match observer {
            Construction::ObserverA1 | Construction::ObserverA1Inv => self.set(study.first_set(direction, state)).1,
            Construction::ObserverA2 | Construction::ObserverA2Inv => self.indexed(2, state.index(), direction),
            _ => self.indexed(1, state.index(), direction),
        }
    }

    pub(crate) fn estimate_name(&self, index: usize) -> Math {
        self.indexed(3, index, Direction::Forward)
    }
}
