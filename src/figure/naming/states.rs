//! States and sets of them. A set is written whole or not at all.

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::automaton::StateId;
use crate::error::counted;
use crate::model::Model;
use crate::notation::{Math, NameSet, metrics};

/// In points at 10 pt: names are long if they are this wide on average, or if any is twice as wide.
const LONG_NAME: f64 = 52.0;
/// The narrowest member of a set, with its comma.
const NARROWEST_MEMBER: f64 = 9.0;
/// A set of no more states is easier to read as it is than as what it lacks.
pub(crate) const ALWAYS_LISTED: usize = 6;

pub(crate) struct StateNames {
    names: NameSet,
    count: usize,
    /// What stands before the number of a short name, if states have them.
    short: Option<Option<char>>,
    /// The symbol for all the states.
    all: Math,
    mentioned: RefCell<BTreeSet<StateId>>,
}

impl StateNames {
    pub(super) fn new(model: &Model, all: Math, may_shorten: bool) -> Self {
        let (names, count) = (NameSet::new(&model.plant.states, &model.presentation.tex), model.plant.states.len());
        let sample: Vec<Math> = names.iter().take(100).collect();
        let widths: Vec<f64> = sample.iter().map(|name| metrics::width(name, 10.0)).collect();
        let are_long = widths.iter().sum::<f64>() > LONG_NAME * widths.len() as f64
            || widths.iter().any(|&width| width > 2.0 * LONG_NAME);
        let are_composite =
            sample.iter().all(|name| name.plain().contains(',')) && sample.iter().all(|name| !name.is_symbol());
        // A short name must not look like another state's own.
        let is_free = |letter: &Option<char>| {
            let prefix = letter.map_or(String::new(), |letter| format!("{letter}_"));
            !names
                .iter()
                .any(|name| name.plain().strip_prefix(&prefix).is_some_and(|rest| rest.parse::<usize>().is_ok()))
        };
        let is_worth_it = may_shorten && count > 2 && (are_long || are_composite);
        let short = is_worth_it.then(|| [None, Some('q'), Some('x'), Some('z')].into_iter().find(is_free)).flatten();
        Self { names, count, short, all, mentioned: RefCell::default() }
    }

    pub(crate) fn are_short(&self) -> bool {
        self.short.is_some()
    }

    /// The model's own name.
    pub(crate) fn full(&self, state: StateId) -> Math {
        self.names.get(state.index())
    }

    pub(crate) fn one(&self, state: StateId) -> Math {
        let Some(letter) = self.short else { return self.full(state) };
        self.mentioned.borrow_mut().insert(state);
        let number = Math::upright(state.index());
        letter.map_or(number.clone(), |letter| Math::letter(letter).scripts(number, Math::default()))
    }

    /// The states whose short names were asked for since the last call.
    pub(crate) fn take_mentioned(&self) -> BTreeSet<StateId> {
        self.mentioned.take()
    }

    /// `{0, 2}`, `Q ∖ {3}` or `Q`, if that is at most `room` points wide. `states` must ascend.
    pub(crate) fn set(&self, states: &[StateId], room: f64) -> Option<Math> {
        let lacking = self.count - states.len();
        let by_lack = states.len() > ALWAYS_LISTED && lacking + 3 <= states.len();
        if (if by_lack { lacking } else { states.len() }) as f64 * NARROWEST_MEMBER > room {
            return None;
        }
        let others = StateId::below(self.count).filter(|state| states.binary_search(state).is_err());
        let set = match by_lack {
            false => Math::set(states.iter().map(|&state| self.one(state))),
            true if lacking == 0 => self.all.clone(),
            true => self.all.clone().then(Math::sign('∖')).then(Math::set(others.map(|state| self.one(state)))),
        };
        // One state must be shown, however long its name is.
        (states.len() <= 1 || metrics::width(&set, 10.0) <= room).then_some(set)
    }

    /// The set, or else "37 states".
    pub(crate) fn set_or_size(&self, states: &[StateId], room: f64) -> Math {
        self.set(states, room).unwrap_or_else(|| Math::upright(counted(states.len(), "state")))
    }

    /// Like `set_or_size`, without the braces of a plain list.
    pub(crate) fn list_or_size(&self, states: &[StateId], room: f64) -> Math {
        self.set_or_size(states, room).unbraced()
    }

    /// A set of sets. No sets at all is written {∅}, as in the paper.
    pub(crate) fn sets(&self, sets: &[Vec<StateId>], room: f64) -> Option<Math> {
        if sets.len() as f64 * 2.0 * NARROWEST_MEMBER > room {
            return None;
        }
        let members = sets.iter().map(|states| self.set(states, room)).collect::<Option<Vec<_>>>()?;
        let all = Math::set(members.into_iter().chain(sets.is_empty().then(|| Math::sign('∅'))));
        (sets.len() <= 1 || metrics::width(&all, 10.0) <= room).then_some(all)
    }
}
