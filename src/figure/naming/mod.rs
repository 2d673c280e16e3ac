//! The names by which figures and reports call states, events, labels and sets.

mod alphabet;
mod states;

use foldhash::HashSet;
use foldhash::fast::FixedState;
use indexmap::IndexSet;

use self::alphabet::Alphabet;
use self::states::StateNames;
use crate::automaton::sets::{self, Block, Set};
use crate::automaton::{EventId, Expression, LabelId, StateId};
use crate::model::Model;
use crate::notation::{Math, NameSet, Renaming, symbol};
use crate::opacity::{Construction, Direction, Shown, Study};

/// Without M, Q and S, which the reports use for estimates, all states and the secret.
const LETTERS: &str = "ABCDEFGHIJKLNOPRTUVW";
/// By order: if no set is wider in points, spelling them all takes no more room than letters and their
/// legend. At order 2 each set stands in many pairs.
const SPELLED_WIDTHS: [f64; 2] = [75.0, 36.0];

pub(crate) struct Naming {
    pub states: StateNames,
    pub renaming: Renaming,
    events: Alphabet,
    empty_move: Option<EventId>,
    labels: Vec<Alphabet>,
    /// The first agent's sets in order of naming. One met again keeps its name.
    sets: IndexSet<Vec<Block>, FixedState>,
    lettered: bool,
    /// Whether all the first agent's sets are short enough to need no names.
    pub sets_are_short: bool,
    /// The letters of indexed names: the first agent's sets, order-2 states, the second agent's
    /// sets, estimates, and the states of the automaton of violations.
    families: [Math; 5],
}

/// A symbol of the model's `notation`. Its `tex` may override that as it does any name.
pub(crate) fn own_symbol(model: &Model, typed: &String) -> Math {
    let own_tex = &model.presentation.tex;
    if own_tex.contains_key(typed) { NameSet::new([typed], own_tex).get(0) } else { symbol(typed) }
}

pub(crate) fn renaming(model: &Model) -> Renaming {
    Renaming::new(model.own_letters().map(|(ours, typed)| (ours, own_symbol(model, typed))))
}

impl Naming {
    /// Names the sets of `observers` breadth-first. From the first that passes a limit on, sets are
    /// named as they are mentioned. With `may_shorten`, states with long names get short ones.
    pub(crate) fn new(model: &Model, study: &mut Study, observers: &[Direction], may_shorten: bool) -> Self {
        let renaming = renaming(model);
        let states = StateNames::new(model, renaming.formula("Q"), may_shorten);
        let mut sets = IndexSet::<Vec<Block>, FixedState>::default();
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
        let names = StateId::below(model.plant.states.len()).map(|state| states.full(state));
        let taken: HashSet<String> = names
            .chain(renaming.theirs().cloned())
            .map(|name| name.plain())
            .filter(|name| name.starts_with(char::is_uppercase))
            .collect();
        let lettered = all_named
            && sets.len() <= LETTERS.len()
            && !LETTERS.chars().take(sets.len()).any(|letter| taken.contains(&letter.to_string()));
        let room = SPELLED_WIDTHS[model.question.onlooker()];
        let is_short = |set: &Vec<Block>| states.set(&sets::members(set).collect::<Vec<_>>(), room).is_some();
        let is_free = |letter: &char| !taken.iter().any(|name| name.starts_with(&format!("{letter}_")));
        let mut spare = "ΓΔΘΛΞΠΦΨΩ".chars().filter(is_free);
        let families = ['X', 'Y', 'U', 'Z', 'V']
            .map(|letter| Math::letter(Some(letter).filter(is_free).or_else(|| spare.next()).unwrap_or(letter)));
        Self {
            sets_are_short: all_named && sets.iter().all(is_short),
            states,
            renaming,
            empty_move: model.plant.empty_move(),
            events: Alphabet::new(&model.plant.events, model),
            labels: model.agents.iter().map(|agent| Alphabet::new(&agent.labels, model)).collect(),
            sets,
            lettered,
            families,
        }
    }

    /// One of our own fixed formulas, in the model's notation.
    pub(crate) fn formula(&self, tex: &str) -> Math {
        self.renaming.formula(tex)
    }

    pub(crate) fn state(&self, state: StateId) -> Math {
        self.states.one(state)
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

    pub(crate) fn expression(&self, agent: usize, expression: &Expression<LabelId>) -> Math {
        self.labels[agent].expression(expression)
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

    /// The name of one of the first agent's sets.
    pub(crate) fn set_name(&mut self, set: &Set) -> Math {
        let place = self.sets.get_index_of(set).unwrap_or_else(|| self.sets.insert_full(set.to_vec()).0);
        let letter = LETTERS.chars().nth(place).filter(|_| self.lettered);
        letter.map_or_else(|| self.indexed(0, place, Direction::Forward), Math::letter)
    }

    pub(crate) fn has_set_named(&self, name: &Math) -> bool {
        self.lettered && LETTERS.chars().take(self.sets.len()).any(|letter| Math::letter(letter) == *name)
    }

    /// The members of a set, if they fit `room`.
    pub(crate) fn spelled(&self, set: &Set, room: f64) -> Option<Math> {
        self.states.set(&sets::members(set).collect::<Vec<_>>(), room)
    }

    /// `B = {2}`, if the set fits `room`.
    pub(crate) fn definition(&mut self, set: &Set, room: f64) -> Option<Math> {
        Some(self.set_name(set).equals(self.spelled(set, room)?))
    }

    fn indexed(&self, family: usize, index: usize, direction: Direction) -> Math {
        let above = if direction == Direction::Backward { Math::upright("inv") } else { Math::default() };
        self.families[family].clone().scripts(Math::upright(index), above)
    }

    /// The name of a state of any observer.
    pub(crate) fn observer_state(&mut self, study: &Study, observer: Construction, state: StateId) -> Math {
        let direction = observer.direction();
        match observer {
            Construction::ObserverA1 | Construction::ObserverA1Inv => self.set_name(study.first_set(direction, state)),
            Construction::ObserverA2 | Construction::ObserverA2Inv => self.indexed(2, state.index(), direction),
            _ => self.indexed(1, state.index(), direction),
        }
    }

    pub(crate) fn estimate_name(&self, index: usize) -> Math {
        self.indexed(3, index, Direction::Forward)
    }

    pub(crate) fn violations_state(&self, index: usize) -> Math {
        self.indexed(4, index, Direction::Forward)
    }
}
