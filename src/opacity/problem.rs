//! A question about a model, without its names.

use std::sync::OnceLock;

use crate::automaton::sets;
use crate::automaton::{Automaton, Budget, Composition, Direction, EventId, Labeling, Meter, StateId, System};
use crate::inclusion::Doubt;
use crate::model::{Model, Question};

#[derive(Clone)]
pub(crate) struct Problem {
    pub g: Automaton,
    inverse: OnceLock<Automaton>,
    /// What the agent that estimates sees.
    pub first: Labeling,
    /// What the agent that reasons about it sees. At order 1 that is the same agent.
    pub second: Labeling,
    /// The event that stands for no event, if G has it.
    pub empty_move: Option<EventId>,
    pub question: Question,
    pub budget: Budget,
    pub(super) doubt: Doubt,
}

impl Problem {
    /// The model's own question.
    pub(crate) fn new(model: &Model, budget: &Budget) -> Self {
        Self::asking(model, model.question.clone(), budget)
    }

    pub(crate) fn asking(model: &Model, question: Question, budget: &Budget) -> Self {
        let labelings = [0, question.onlooker()].map(|agent| model.agents[agent].labeling.clone());
        Self {
            empty_move: model.plant.empty_move(),
            ..Self::of_parts(model.plant.automaton.clone(), labelings, question, budget)
        }
    }

    /// The labelings are the first agent's and the onlooker's.
    pub(crate) fn of_parts(g: Automaton, [first, second]: [Labeling; 2], question: Question, budget: &Budget) -> Self {
        let (set, states) =
            (|states: &Vec<StateId>| sets::collect(states.iter().copied()), StateId::below(g.state_count()));
        let doubt = match (&question.secret, &question.regions) {
            _ if question.is_strong() => Doubt::Outside(sets::collect(states)),
            (Some(secret), _) => Doubt::Outside(set(secret)),
            (_, Some(regions)) => Doubt::Across(
                regions.blocks.iter().map(set).collect(),
                states.map(|state| regions.block_of(state)).collect(),
            ),
            _ => Doubt::Apart,
        };
        Self { g, inverse: OnceLock::new(), first, second, empty_move: None, doubt, question, budget: budget.clone() }
    }

    pub(crate) fn automaton(&self, direction: Direction) -> &Automaton {
        match direction {
            Direction::Forward => &self.g,
            Direction::Backward => self.inverse.get_or_init(|| self.g.inverse()),
        }
    }

    pub(super) fn system(&self, direction: Direction, labeling: &Labeling) -> System {
        System::new(self.automaton(direction), labeling)
    }

    /// G beside itself as the first agent sees it, read by what the second sees of the left run.
    pub(super) fn self_composition(&self, meter: Meter) -> Composition<System, System> {
        let g = self.system(Direction::Forward, &self.first);
        Composition::new(g.clone(), g, meter).seen_through(self.second.clone())
    }

    /// Whether an agent with this non-empty estimate knows.
    pub(crate) fn knows(&self, estimate: &[StateId]) -> bool {
        self.question.knows(estimate)
    }
}
