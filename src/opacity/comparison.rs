//! One model under every notion of opacity.

use super::{Method, Problem, decide};
use crate::automaton::{Bounded, Budget};
use crate::model::{Model, Moment, Observation, Question};

/// One order's verdicts.
pub(crate) struct Comparison {
    /// Each notion, with a shortest violation if it fails.
    pub notions: Vec<(Question, Bounded<Option<Observation>>)>,
    pub order: u8,
    /// The least delay at which opacity fails, if any.
    pub least_delay: Bounded<Option<usize>>,
}

/// Decides current-state, bygone-state and initial-state opacity at each order that the model
/// has, and K-step opacity at the model's own delay and on both sides of the least that fails.
pub(crate) fn compare(model: &Model, method: Method, budget: &Budget) -> Vec<Comparison> {
    let of_order = |order: u8| {
        let question = |moment| Question { order, moment, secret: model.question.secret.clone() };
        let verdict = |moment| decide(&Problem::asking(model, question(moment), budget), method);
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
        delays.extend(model.question.delay());
        delays.sort_unstable();
        delays.dedup();
        let notion = |moment| (question(moment), verdict(moment));
        let mut notions: Vec<_> = delays.into_iter().map(|delay| notion(Moment::Within(delay))).collect();
        notions.extend([(question(Moment::Any), unbounded), notion(Moment::Initial)]);
        Comparison { notions, order, least_delay }
    };
    (1..=model.agents.len() as u8).map(of_order).collect()
}
