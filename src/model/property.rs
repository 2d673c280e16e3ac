//! Which notion of opacity is asked for.

use std::sync::Arc;

use super::{Moment, Notion, Observation, Regions, Strength};
use crate::automaton::StateId;
use crate::error::{Diagnostic, counted};

/// A notion of opacity. The default is the paper's order-2 bygone-state opacity.
///
/// ```
/// let mut current_state = bygone::Property::default();
/// current_state.order = 1;
/// current_state.moment = bygone::Moment::Within(0);
/// current_state.secret = Some(vec!["q2".into()]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property {
    /// 1 asks what the first agent knows; 2 asks what the second knows of that.
    pub order: u8,
    /// The moments that count.
    pub moment: Moment,
    /// With a secret, the first agent "knows" when its estimate lies inside these states.
    /// Without one, when its estimate is a single state.
    pub secret: Option<Vec<String>>,
    /// In place of a secret: the first agent "knows" when its estimate lies inside one of these sets,
    /// which must not overlap. A state in none is a region of its own.
    pub regions: Option<Vec<Vec<String>>>,
}

impl Default for Property {
    fn default() -> Self {
        Self { order: 2, moment: Moment::Any, secret: None, regions: None }
    }
}

/// A property checked against a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub order: u8,
    /// Strong infinite-step opacity has the start here, since its run must be clean from there on.
    pub moment: Moment,
    pub strength: Strength,
    /// Whether a strong notion with the start as its moment asks about all runs, or only those that start in the secret.
    is_for_all_runs: bool,
    /// In ascending order.
    pub secret: Option<Vec<StateId>>,
    pub regions: Option<Arc<Regions>>,
    /// Whether the secret states are those that the words of a secret language lead to.
    pub of_language: bool,
}

impl Question {
    /// Whether the first agent ever knows the exact state.
    pub(crate) const OF_STATE: Self = Self {
        order: 1,
        moment: Moment::Any,
        strength: Strength::Weak,
        is_for_all_runs: false,
        secret: None,
        regions: None,
        of_language: false,
    };

    /// The same secret or regions under another notion, which must be one that they allow.
    pub(crate) fn under(&self, notion: Notion) -> Self {
        let is_for_all_runs = notion.is_strong() && notion.moment == Moment::Any;
        let moment = if is_for_all_runs { Moment::Initial } else { notion.moment };
        Self {
            order: notion.order.unwrap_or(self.order),
            moment,
            strength: notion.strength,
            is_for_all_runs,
            ..self.clone()
        }
    }

    /// `secret` must ascend.
    pub(crate) fn with_secret(&self, secret: Option<Vec<StateId>>) -> Self {
        Self { secret, regions: self.regions.clone(), ..*self }
    }

    /// Like `under`, for a notion that a user named.
    pub(crate) fn checked(&self, notion: Notion, agents: usize) -> Result<Self, Diagnostic> {
        let question = self.under(notion);
        let fault = |message: String, hint: &str| Err(Diagnostic::new(message).hint(hint));
        match question.order {
            0 | 3.. => Err(Diagnostic::new(format!("the order is 1 or 2, not {}", question.order))),
            2 if notion.is_strong() => fault("the strong notions are of order 1".into(), "use --order 1"),
            2 if agents < 2 => fault(
                "order 2 needs two agents, and the model has one".into(),
                "give the second with --a2, or use --order 1",
            ),
            _ if notion.is_strong() && self.secret.is_none() => {
                fault(format!("{notion} opacity needs a secret"), "name its states with --secret")
            }
            _ if notion.of_language && !self.of_language => fault(
                "language-based opacity needs a secret language".into(),
                "give its automaton with --secret-language",
            ),
            _ => Ok(question),
        }
    }

    pub(crate) fn notion(&self) -> Notion {
        let moment = if self.is_for_all_runs { Moment::Any } else { self.moment };
        let of_language = self.of_language && !self.is_strong() && moment == Moment::Within(0);
        Notion { of_language, ..Notion::new(self.order, moment, self.strength) }
    }

    pub(crate) fn is_strong(&self) -> bool {
        self.strength != Strength::Weak
    }

    /// Whether a run need be clean only from the moment on, and not from its start.
    pub(crate) fn has_window(&self) -> bool {
        self.strength == Strength::Strong && self.delay().is_some()
    }

    /// Whether to know is to know the very state.
    pub(crate) fn is_of_state(&self) -> bool {
        self.secret.is_none() && self.regions.is_none()
    }

    /// Whether a run that is in `state` at the moment can leak. Under a secret it looks like itself, so it must be in that.
    pub(crate) fn may_leak(&self, state: StateId) -> bool {
        self.secret.is_none() || self.is_for_all_runs || self.has_window() || self.is_secret(state)
    }

    /// Whether an agent who takes `other` to be possible does not know, when G is in `actual`.
    pub(crate) fn is_doubtful(&self, actual: StateId, other: StateId) -> bool {
        match &self.regions {
            _ if self.secret.is_some() => !self.is_secret(other),
            Some(regions) => !regions.are_together(actual, other),
            None => actual != other,
        }
    }

    /// The index of the agent whose observations the property is about.
    pub(crate) fn onlooker(&self) -> usize {
        usize::from(self.order) - 1
    }

    pub(crate) fn delay(&self) -> Option<usize> {
        if let Moment::Within(delay) = self.moment { Some(delay) } else { None }
    }

    /// The greatest length of β that counts.
    pub(crate) fn longest_beta(&self) -> usize {
        self.delay().unwrap_or(usize::MAX)
    }

    /// Refuses an observation whose moment the property does not speak of.
    pub(crate) fn admits(&self, seen: &Observation) -> Result<(), Diagnostic> {
        if self.moment == Moment::Initial && !seen.alpha.is_empty() {
            return Err(Diagnostic::new("nothing is seen before the initial moment, so alpha must be empty")
                .hint("give the labels as --beta"));
        }
        if seen.beta.len() > self.longest_beta() {
            let message =
                format!("beta has {}, and the delay is {}", counted(seen.beta.len(), "label"), self.longest_beta());
            return Err(Diagnostic::new(message).hint("shorten --beta, or raise --delay"));
        }
        Ok(())
    }

    pub(crate) fn is_secret(&self, state: StateId) -> bool {
        self.secret.as_ref().is_some_and(|secret| secret.binary_search(&state).is_ok())
    }

    /// Whether an agent with this non-empty estimate knows.
    pub(crate) fn knows(&self, estimate: &[StateId]) -> bool {
        estimate.iter().all(|&other| !self.is_doubtful(estimate[0], other))
    }

    /// The usual name, as in "G is … opaque".
    pub(crate) fn name(&self) -> String {
        format!("order-{} {}", self.order, self.notion().kind(' ', self.secret.is_some()))
    }
}
