//! A checker that follows the definitions, and shares no code or idea with the constructions:
//! it has no inverse, no observer and no pairs of runs.
//!
//! It follows every split s₁·s₂ event by event. Beside the state of G it keeps what the first
//! agent must consider: each (state at the moment, state now) of a run that looks the same to it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::strings;

pub type Estimate<'a> = BTreeSet<BTreeSet<&'a str>>;
type Hypotheses<'a> = BTreeSet<(&'a str, &'a str)>;

/// The moment of one split run: the state of G, and the first agent's estimate of it then, and at the run's end.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment<'a> {
    pub state: &'a str,
    pub then: BTreeSet<&'a str>,
    pub now: BTreeSet<&'a str>,
}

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

    /// Those of all the split runs that show α and then β.
    pub fn moments(&self, alpha: &[&str], beta: &[&str]) -> BTreeSet<Moment<'a>> {
        let word = [alpha, beta].concat();
        let start: Hypotheses<'a> = self.initial.iter().map(|&state| (state, state)).collect();
        let at_start = |state| self.at_start().then(|| (state, BTreeSet::from_iter(self.initial.iter().copied())));
        let mut pending: Vec<_> =
            self.initial.iter().map(|&state| (state, 0, at_start(state), self.close(start.clone()))).collect();
        let (mut seen, mut moments) = (BTreeSet::new(), BTreeSet::new());
        while let Some(situation) = pending.pop() {
            if !seen.insert(situation.clone()) {
                continue;
            }
            let (state, read, past, hypotheses) = situation;
            if let Some((state, then)) = past.clone().filter(|_| read == word.len()) {
                moments.insert(Moment { state, then, now: hypotheses.iter().map(|hypothesis| hypothesis.0).collect() });
            }
            if past.is_none() && read == alpha.len() {
                let then: BTreeSet<&str> = hypotheses.iter().map(|hypothesis| hypothesis.1).collect();
                pending.push((
                    state,
                    read,
                    Some((state, then.clone())),
                    self.close(then.iter().map(|&now| (now, now)).collect()),
                ));
            }
            for step in self.transitions.iter().filter(|step| step[0] == state) {
                let shown = self.onlooker_sees(step[1]);
                if shown.is_none() || shown == word.get(read).copied() && (past.is_some() || read < alpha.len()) {
                    let next = self
                        .first_sees(step[1])
                        .map_or_else(|| hypotheses.clone(), |label| self.close(self.advance(&hypotheses, Some(label))));
                    pending.push((step[2], read + usize::from(shown.is_some()), past.clone(), next));
                }
            }
        }
        moments
    }

    /// M(α, αβ).
    pub fn estimate(&self, alpha: &[&str], beta: &[&str]) -> Estimate<'a> {
        self.moments(alpha, beta).into_iter().map(|moment| moment.now).collect()
    }

    /// Each state at the moment, with what keeps the first agent from knowing then.
    pub fn candidates(&self, alpha: &[&str], beta: &[&str]) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
        let mut candidates = BTreeMap::<_, BTreeSet<_>>::new();
        for Moment { state, then, .. } in self.moments(alpha, beta) {
            let rivals = then.into_iter().filter(|&other| !self.knows(&BTreeSet::from([state, other])));
            candidates.entry(state).or_default().extend(rivals);
        }
        candidates
    }

    /// Where each run of at most `most` events from `state` ends, with what the first agent and the onlooker see of it.
    fn runs_from(&self, state: &'a str, most: usize) -> BTreeSet<(&'a str, Vec<&'a str>, Vec<&'a str>)> {
        let mut runs = BTreeSet::from([(state, Vec::new(), Vec::new())]);
        for _ in 0..most {
            for (state, first, second) in runs.clone() {
                for step in self.transitions.iter().filter(|step| step[0] == state) {
                    let longer = |word: &[&'a str], label: Option<&'a str>| word.iter().copied().chain(label).collect();
                    runs.insert((
                        step[2],
                        longer(&first, self.first_sees(step[1])),
                        longer(&second, self.onlooker_sees(step[1])),
                    ));
                }
            }
        }
        runs
    }

    /// What the first agent can see of those runs.
    pub fn first_words(&self, state: &'a str, most: usize) -> BTreeSet<Vec<&'a str>> {
        self.runs_from(state, most).into_iter().map(|run| run.1).collect()
    }

    /// What it sees of s₁ and s₂, for the split runs that show α and β and have at most `most` events on each side.
    pub fn first_views(&self, alpha: &[&str], beta: &[&str], most: usize) -> BTreeSet<(Vec<&'a str>, Vec<&'a str>)> {
        let showing = |state, word: &[&str], most| {
            Vec::from_iter(self.runs_from(state, most).into_iter().filter(|run| run.2 == word))
        };
        let first_halves =
            self.initial.iter().flat_map(|state| showing(state, alpha, if self.at_start() { 0 } else { most }));
        let mut second_halves = BTreeMap::new();
        let mut views = BTreeSet::new();
        for (state, before, _) in first_halves {
            let after = second_halves.entry(state).or_insert_with(|| showing(state, beta, most));
            views.extend(after.iter().map(|run| (before.clone(), run.1.clone())));
        }
        views
    }

    /// Whether G can be in a secret state at a moment that counts.
    pub fn can_meet_the_secret(&self) -> bool {
        let most = if self.at_start() { 0 } else { strings(&self.model["states"]).len() };
        self.initial
            .iter()
            .flat_map(|state| self.runs_from(state, most))
            .any(|run| self.knows(&BTreeSet::from([run.0])))
    }

    pub fn knows(&self, states: &BTreeSet<&str>) -> bool {
        let lie_in = |set: &Value| states.iter().all(|state| strings(set).contains(state));
        match &self.model["property"]["secret"] {
            Value::Null => {
                states.len() == 1 || self.model["property"]["regions"].as_array().into_iter().flatten().any(lie_in)
            }
            secret => lie_in(secret),
        }
    }

    fn strong_notion(&self) -> Option<&'a str> {
        self.model["property"]["notion"].as_str()?.strip_prefix("strong-")
    }

    fn is_secret(&self, state: &str) -> bool {
        strings(&self.model["property"]["secret"]).contains(&state)
    }

    /// Where the runs that show `word` end, if they are outside the secret once they have shown `from` labels.
    pub fn clean_ends(&self, word: &[&str], from: usize) -> BTreeSet<&'a str> {
        self.visits(word).into_iter().filter(|run| run.3.is_none_or(|last| last < from)).map(|run| run.0).collect()
    }

    /// Each run that shows `word`: its end, its length, whether it started in the secret, and the last epoch in which it was there.
    fn visits(&self, word: &[&str]) -> BTreeSet<(&'a str, usize, bool, Option<usize>)> {
        let is_secret = |state: &str| self.is_secret(state);
        let start = |&state: &&'a str| (state, 0, is_secret(state), is_secret(state).then_some(0));
        let (mut pending, mut runs): (Vec<_>, _) = (self.initial.iter().map(start).collect(), BTreeSet::new());
        while let Some(run @ (state, read, started, last)) = pending.pop() {
            let is_new = runs.insert(run);
            for step in self.transitions.iter().filter(|step| is_new && step[0] == state) {
                let label = self.first_sees(step[1]);
                if label.is_none() || label == word.get(read).copied() {
                    let read = read + usize::from(label.is_some());
                    pending.push((step[2], read, started, is_secret(step[2]).then_some(read).or(last)));
                }
            }
        }
        runs.retain(|run| run.1 == word.len());
        runs
    }

    fn violates_strongly(&self, notion: &str, word: &[&str]) -> bool {
        let runs = self.visits(word);
        let delay = notion.strip_suffix("-step").and_then(|delay| delay.parse().ok()).unwrap_or(usize::MAX);
        let is_asked_of = runs.iter().any(|run| match notion {
            "current-state" => self.is_secret(run.0),
            "initial-state" => run.2,
            _ => true,
        });
        is_asked_of && runs.iter().all(|run| run.3.is_some_and(|epoch| word.len() - epoch <= delay))
    }

    pub fn counts(&self, alpha: &[&str], beta: &[&str]) -> bool {
        (alpha.is_empty() || !self.at_start() && self.strong_notion().is_none())
            && self.model["property"]["delay"].as_u64().is_none_or(|delay| beta.len() as u64 <= delay)
    }

    pub fn violates(&self, alpha: &[&str], beta: &[&str]) -> bool {
        if let Some(notion) = self.strong_notion() {
            return self.violates_strongly(notion, &[alpha, beta].concat());
        }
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
