//! A checker that follows the definitions, and shares no code or idea with the constructions:
//! it has no inverse, no observer and no pairs of runs.
//!
//! It follows every split s₁·s₂ event by event. Beside the state of G it keeps what the first
//! agent must consider: each (state at the moment, state now) of a run that looks the same to it.

use std::collections::BTreeSet;

use serde_json::Value;

use super::strings;

pub type Estimate<'a> = BTreeSet<BTreeSet<&'a str>>;
type Hypotheses<'a> = BTreeSet<(&'a str, &'a str)>;

pub struct Oracle<'a> {
    model: &'a Value,
    transitions: Vec<Vec<&'a str>>,
    initial: Vec<&'a str>,
}

impl<'a> Oracle<'a> {
    pub fn new(model: &'a Value) -> Self {
        Self {
            model,
            transitions: model["transitions"].as_array().unwrap().iter().map(strings).collect(),
            initial: strings(&model["initial"]),
        }
    }

    pub fn first_sees(&self, event: &str) -> Option<&'a str> {
        self.model["agents"][0]["observes"][event].as_str()
    }

    pub fn onlooker_sees(&self, event: &str) -> Option<&'a str> {
        self.model["agents"][usize::from(self.model["property"]["order"] != 1)]["observes"][event].as_str()
    }

    fn at_start(&self) -> bool {
        self.model["property"]["initial_state"] == true
    }

    pub fn is_run(&self, states: &[String], events: &[String]) -> bool {
        let step = |at: usize| self.transitions.iter().any(|step| *step == [&states[at], &events[at], &states[at + 1]]);
        self.initial.contains(&states[0].as_str()) && states.len() == events.len() + 1 && (0..events.len()).all(step)
    }

    fn advance(&self, hypotheses: &Hypotheses<'a>, label: Option<&str>) -> Hypotheses<'a> {
        let moves = |&(then, now): &(&'a str, &'a str)| {
            self.transitions
                .iter()
                .filter(move |step| step[0] == now && self.first_sees(step[1]) == label)
                .map(move |step| (then, step[2]))
        };
        hypotheses.iter().flat_map(moves).collect()
    }

    fn close(&self, mut hypotheses: Hypotheses<'a>) -> Hypotheses<'a> {
        loop {
            let more = self.advance(&hypotheses, None);
            if more.is_subset(&hypotheses) {
                return hypotheses;
            }
            hypotheses.extend(more);
        }
    }

    /// M(α, αβ).
    pub fn estimate(&self, alpha: &[&str], beta: &[&str]) -> Estimate<'a> {
        let word = [alpha, beta].concat();
        let start: Hypotheses<'a> = self.initial.iter().map(|&state| (state, state)).collect();
        let mut pending: Vec<_> =
            self.initial.iter().map(|&state| (state, 0, self.at_start(), self.close(start.clone()))).collect();
        let (mut seen, mut estimate) = (BTreeSet::new(), Estimate::new());
        while let Some(situation) = pending.pop() {
            if !seen.insert(situation.clone()) {
                continue;
            }
            let (state, read, past, hypotheses) = situation;
            if past && read == word.len() {
                estimate.insert(hypotheses.iter().map(|hypothesis| hypothesis.0).collect());
            }
            if !past && read == alpha.len() {
                pending.push((state, read, true, self.close(hypotheses.iter().map(|&(_, now)| (now, now)).collect())));
            }
            for step in self.transitions.iter().filter(|step| step[0] == state) {
                let shown = self.onlooker_sees(step[1]);
                if shown.is_none() || shown == word.get(read).copied() && (past || read < alpha.len()) {
                    let next = self
                        .first_sees(step[1])
                        .map_or_else(|| hypotheses.clone(), |label| self.close(self.advance(&hypotheses, Some(label))));
                    pending.push((step[2], read + usize::from(shown.is_some()), past, next));
                }
            }
        }
        estimate
    }

    pub fn knows(&self, states: &BTreeSet<&str>) -> bool {
        match &self.model["property"]["secret"] {
            Value::Null => states.len() == 1,
            secret => states.iter().all(|state| strings(secret).contains(state)),
        }
    }

    pub fn counts(&self, alpha: &[&str], beta: &[&str]) -> bool {
        (alpha.is_empty() || !self.at_start())
            && self.model["property"]["delay"].as_u64().is_none_or(|delay| beta.len() as u64 <= delay)
    }

    pub fn violates(&self, alpha: &[&str], beta: &[&str]) -> bool {
        let estimate = self.estimate(alpha, beta);
        self.counts(alpha, beta) && !estimate.is_empty() && estimate.iter().all(|states| self.knows(states))
    }

    /// Every (α, β) of at most `most` labels that the property counts, shortest first.
    pub fn observations(&self, most: usize) -> Vec<(Vec<&'a str>, Vec<&'a str>)> {
        let labels: BTreeSet<&str> = self.transitions.iter().filter_map(|step| self.onlooker_sees(step[1])).collect();
        let longer = |words: &Vec<Vec<&'a str>>| {
            Some(
                words.iter().flat_map(|word| labels.iter().map(move |&label| [&word[..], &[label]].concat())).collect(),
            )
        };
        let words = std::iter::successors(Some(vec![Vec::new()]), longer).take(most + 1).flatten();
        let cuts = |word: Vec<&'a str>| (0..=word.len()).map(move |cut| (word[..cut].to_vec(), word[cut..].to_vec()));
        words.flat_map(cuts).filter(|(alpha, beta)| self.counts(alpha, beta)).collect()
    }
}
