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

    pub(super) fn asking(model: &Model, question: Question, budget: &Budget) -> Self {
        Self {
            g: model.plant.automaton.clone(),
            inverse: OnceLock::new(),
            first: model.agents[0].labeling.clone(),
            second: model.agents[question.onlooker()].labeling.clone(),
            empty_move: model.plant.empty_move(),
            doubt: question
                .secret
                .as_ref()
                .map_or(Doubt::Apart, |states| Doubt::Outside(sets::collect(states.iter().copied()))),
            question,
            budget: budget.clone(),
        }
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
        match self.question.secret {
            Some(_) => estimate.iter().all(|&state| self.question.is_secret(state)),
            None => estimate.len() == 1,
        }
    }
}
