//! Which notion of opacity is asked for.

use super::Observation;
use super::plant::Plant;
use crate::automaton::StateId;
use crate::error::{Diagnostic, counted};

/// The moments that a property speaks of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// The present or any past moment.
    #[default]
    Any,
    /// A moment at most this many observed labels ago; 0 is the present.
    Within(usize),
    /// The start, before any event.
    Initial,
}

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
}

impl Default for Property {
    fn default() -> Self {
        Self { order: 2, moment: Moment::Any, secret: None }
    }
}

/// A property checked against a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub order: u8,
    pub moment: Moment,
    /// In ascending order.
    pub secret: Option<Vec<StateId>>,
}

impl Question {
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

    /// The usual name, as in "G is … opaque".
    pub(crate) fn name(&self) -> String {
        let moment = match self.moment {
            Moment::Any if self.order == 1 && self.secret.is_some() => "infinite-step".into(),
            Moment::Any => "bygone-state".into(),
            Moment::Within(0) => "current-state".into(),
            Moment::Within(delay) => format!("{delay}-step"),
            Moment::Initial => "initial-state".into(),
        };
        format!("order-{} {moment}", self.order)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum SecretChoice {
    None,
    States(Vec<StateId>),
    /// The secret that a VEiP file holds.
    OfFile,
}

/// The parts of a property that a model file or the flags have set.
#[derive(Clone, Debug, Default)]
pub(crate) struct PropertyChoice {
    pub order: Option<u8>,
    pub moment: Option<Moment>,
    pub secret: Option<SecretChoice>,
}

impl PropertyChoice {
    pub(super) fn or(self, fallback: Self) -> Self {
        Self {
            order: self.order.or(fallback.order),
            moment: self.moment.or(fallback.moment),
            secret: self.secret.or(fallback.secret),
        }
    }

    pub(crate) fn settle(self, plant: &Plant, agents: usize) -> Result<Question, Diagnostic> {
        let order = self.order.unwrap_or(if agents == 1 { 1 } else { 2 });
        if !(1..=2).contains(&order) {
            return Err(Diagnostic::new(format!("the order is 1 or 2, not {order}")));
        }
        if usize::from(order) > agents {
            return Err(Diagnostic::new("order 2 needs two agents, and the model has one")
                .hint("give the second with --a2, or use --order 1"));
        }
        let mut secret = match self.secret {
            None | Some(SecretChoice::None) => None,
            Some(SecretChoice::States(states)) => Some(states),
            Some(SecretChoice::OfFile) => Some(plant.attributes.secret.clone().ok_or_else(|| {
                Diagnostic::new("the file holds no secret: only VEiP's .fsm files do")
                    .hint("name the secret states with --secret")
            })?),
        };
        if let Some(states) = &mut secret {
            states.sort_unstable();
            states.dedup();
        }
        Ok(Question { order, moment: self.moment.unwrap_or_default(), secret })
    }
}
