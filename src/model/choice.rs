//! What a file and the flags say of the property, and how that is settled into one question.

use super::{Moment, Notion, Plant, Question, Regions, Strength};
use crate::automaton::StateId;
use crate::error::Diagnostic;

/// What there is to know.
#[derive(Clone, Debug)]
pub(crate) enum SecretChoice {
    None,
    States(Vec<StateId>),
    /// The secret that a VEiP file holds.
    OfFile,
    Regions(Regions),
    /// Its automaton, and then the secret states of the product with it.
    Language(Box<Plant>),
    OfLanguage(Vec<StateId>),
}

/// The parts of a property that a model file or the flags have set.
#[derive(Clone, Debug, Default)]
pub(crate) struct PropertyChoice {
    pub order: Option<u8>,
    pub moment: Option<Moment>,
    /// Set, with the moment, by a notion's name.
    pub named: Option<Notion>,
    pub secret: Option<SecretChoice>,
}

impl PropertyChoice {
    /// With a notion by its name, which must agree with the order and the moment if those are set too.
    pub(crate) fn naming(self, notion: Notion) -> Result<Self, Diagnostic> {
        let differs = |what: &str| {
            Diagnostic::new(format!("the notion `{notion}` contradicts the {what} that is given"))
                .hint("keep one of them")
        };
        match (self.order.zip(notion.order), self.moment) {
            (Some((given, own)), _) if given != own => Err(differs("order")),
            (_, Some(Moment::Initial)) if notion.moment != Moment::Initial => Err(differs("initial state")),
            (_, Some(given)) if given != notion.moment => Err(differs("delay")),
            _ => Ok(Self {
                order: self.order.or(notion.order),
                moment: Some(notion.moment),
                named: Some(notion),
                ..self
            }),
        }
    }

    pub(super) fn or(self, fallback: Self) -> Self {
        Self {
            order: self.order.or(fallback.order),
            moment: self.moment.or(fallback.moment),
            named: self.named.or(fallback
                .named
                .map(|notion| Notion { of_language: notion.of_language && self.secret.is_none(), ..notion })),
            secret: self.secret.or(fallback.secret),
        }
    }

    pub(crate) fn settle(self, plant: &Plant, agents: usize) -> Result<Question, Diagnostic> {
        let mut question = Question::OF_STATE;
        match self.secret {
            None | Some(SecretChoice::None | SecretChoice::Language(_)) => {}
            Some(SecretChoice::States(states)) => question.secret = Some(states),
            Some(SecretChoice::OfLanguage(states)) => (question.secret, question.of_language) = (Some(states), true),
            Some(SecretChoice::Regions(regions)) => question.regions = Some(regions.into()),
            Some(SecretChoice::OfFile) => {
                let fault = || {
                    Diagnostic::new("the file holds no secret: only VEiP's .fsm files do")
                        .hint("name the secret states with --secret")
                };
                question.secret = Some(plant.attributes.secret.clone().ok_or_else(fault)?);
            }
        }
        if let Some(states) = &mut question.secret {
            states.sort_unstable();
            states.dedup();
        }
        let moment = self.moment.unwrap_or(if question.of_language { Moment::Within(0) } else { Moment::Any });
        let strength = match self.named.map_or(Strength::Weak, |notion| notion.strength) {
            // A flag has put another moment in place of the model's.
            Strength::StrongFromTheStart if moment != Moment::Within(0) => Strength::Strong,
            strength => strength,
        };
        let order = self.order.unwrap_or(if agents == 1 { 1 } else { 2 });
        let of_language = self.named.is_some_and(|notion| notion.of_language);
        question.checked(Notion { of_language, ..Notion::new(order, moment, strength) }, agents)
    }
}
