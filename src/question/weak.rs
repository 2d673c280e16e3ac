//! The notions that judge each moment on its own, by the first agent's estimate of it.

use super::posing::{self, Tracked};
use super::{Kind, Knowledge, Moment, Notion, Observation, Order, Spelling};
use crate::automaton::{Automaton, Labeling, StateId};
use crate::error::counted;
use crate::inclusion::{Cover, Words};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Weak {
    pub order: Order,
    pub moment: Moment,
    pub knowledge: Knowledge,
}

impl Kind for Weak {
    fn notion(&self) -> Notion {
        match self.moment {
            Moment::Within(0) if self.knowledge.is_language() => Notion::language_based(Some(self.order)),
            moment => Notion::weak(Some(self.order), moment),
        }
    }

    fn knowledge(&self) -> Knowledge {
        self.knowledge.clone()
    }

    fn secret(&self) -> Option<&[StateId]> {
        self.knowledge.secret()
    }

    fn order(&self) -> usize {
        self.order.get()
    }

    fn moment(&self) -> Moment {
        self.moment
    }

    /// A run looks like itself, so one that is outside the secret leaves doubt.
    fn may_leak(&self, state: StateId) -> bool {
        self.secret().is_none_or(|secret| secret.binary_search(&state).is_ok())
    }

    /// At order 1 with a secret, doubt is a matter of the other run alone.
    fn tracks(&self) -> Tracked {
        if self.order == Order::FIRST && self.secret().is_some() { Tracked::States } else { Tracked::Pairs }
    }

    fn cover(&self, g: &Automaton, agents: &[Labeling], words: Option<&Words>) -> Cover {
        let doubt = self.knowledge.doubt(g.state_count());
        match self.tracks() {
            Tracked::Pairs => posing::two_runs(g, agents, self.moment, doubt),
            _ => posing::one_run(g.clone(), &agents[0], self.moment, doubt, words),
        }
    }

    fn of_estimates(&self) -> Option<&Self> {
        Some(self)
    }

    fn shows_moment(&self) -> bool {
        true
    }

    fn describe(&self, seen: &Observation, spelling: &dyn Spelling) -> Vec<String> {
        let (labels, onlooker) = (counted(seen.len(), "label"), spelling.onlooker());
        let [alpha, beta] = [&seen.alpha, &seen.beta].map(|word| spelling.word(word));
        vec![
            format!("shortest violation ({labels}): {onlooker} sees {alpha} before the moment and {beta} after it"),
            format!("estimate: {}", spelling.estimate()),
            format!("run, with the moment in brackets: {}", spelling.run(true)),
        ]
    }
}
