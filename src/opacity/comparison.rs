//! One model under every notion of opacity.

use super::{Method, Problem, decide};
use crate::automaton::{Bounded, Budget};
use crate::model::{Model, Moment, Notion, Observation, Question, Strength};

/// The verdicts of one order, or of the strong notions.
pub(crate) struct Comparison {
    /// Each notion, with a shortest violation if it fails.
    pub notions: Vec<(Question, Bounded<Option<Observation>>)>,
    pub order: u8,
    pub is_strong: bool,
    /// The least delay at which opacity fails, if any.
    pub least_delay: Bounded<Option<usize>>,
}

/// Decides current-state, bygone-state and initial-state opacity at each order that the model
/// has, and K-step opacity at the model's own delay and on both sides of the least that fails.
/// With a secret, it then does the same for the strong notions.
pub(crate) fn compare(model: &Model, method: Method, budget: &Budget) -> Vec<Comparison> {
    let of_kind = |(order, strength): (u8, Strength)| {
        let question = |moment| model.question.under(Notion::new(order, moment, strength));
        let decided = |question| decide(&Problem::asking(model, question, budget), method);
        let verdict = |moment| decided(question(moment));
        let unbounded = verdict(Moment::Any);
        let least_delay = unbounded.clone().and_then(|violation| {
            let Some(seen) = violation else { return Ok(None) };
            // Opacity that fails at one delay fails at every greater one.
            let (mut holds_below, mut fails_at) = (0, seen.beta.len());
            while holds_below < fails_at {
                let middle = holds_below.midpoint(fails_at);
                match verdict(Moment::Within(middle))? {
                    Some(seen) => fails_at = seen.beta.len(),
                    None => holds_below = middle + 1,
                }
            }
            Ok(Some(fails_at))
        });
        let mut delays = vec![0];
        delays.extend(least_delay.iter().flatten().flat_map(|&least| [least.saturating_sub(1), least]));
        delays.extend(model.question.delay().filter(|_| strength == Strength::Weak || model.question.is_strong()));
        delays.sort_unstable();
        delays.dedup();
        let notion = |moment| (question(moment), verdict(moment));
        let mut notions: Vec<_> = delays.into_iter().map(|delay| notion(Moment::Within(delay))).collect();
        notions.extend([(question(Moment::Any), unbounded), notion(Moment::Initial)]);
        let is_strong = strength == Strength::Strong;
        let current =
            is_strong.then(|| model.question.under(Notion::new(1, Moment::Within(0), Strength::StrongFromTheStart)));
        notions.extend(current.map(|question| (question.clone(), decided(question))));
        Comparison { notions, order, is_strong, least_delay }
    };
    let strong = model.question.secret.is_some().then_some((1, Strength::Strong));
    (1..=model.agents.len() as u8).map(|order| (order, Strength::Weak)).chain(strong).map(of_kind).collect()
}
