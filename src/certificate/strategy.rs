//! A certificate as a strategy, and one run walked beside the decoy that it keeps.

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::{CLEAN, Certificate, Direction, Phase, Tracked};
use crate::automaton::{EventId, LabelId, StateId};
use crate::model::Model;
use crate::opacity::{Problem, Split};
use crate::question::Moment;

/// The most pairs that a walk may pass through. It is only an illustration.
const MOST_PAIRS: usize = 400_000;

/// The states of a decoy's two runs. Where states are tracked, there is only the second.
/// Under a strong notion, state q of a clean run is number n + q.
pub(crate) type Decoy = (Option<StateId>, StateId);

/// A claim, by the model's own numbers.
pub(crate) struct Rule {
    pub phase: Phase,
    pub states: Vec<StateId>,
    pub decoys: Vec<Decoy>,
    pub lasts: Option<u64>,
}

pub(crate) struct Strategy {
    pub rules: Vec<Rule>,
    pub is_forward: bool,
    pub tracks_pairs: bool,
}

/// What the real run does in one stage of a walk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Act {
    Start,
    Event(EventId),
    Moment,
}

/// One move of a decoy: an event of either run or of both, and where it leads.
#[derive(Clone, Copy)]
pub(crate) struct Stride {
    pub events: [Option<EventId>; 2],
    pub to: Decoy,
}

pub(crate) struct Stage {
    /// `None` where only the decoy moves, just after the moment.
    pub act: Option<Act>,
    /// Of the real run, after the act.
    pub state: StateId,
    pub from: Decoy,
    pub strides: Vec<Stride>,
}

/// A decoy, the number of the act that it answers, and whether it has shown that act's label or moment yet.
type Place = (Decoy, usize, bool);

/// The index of the place before, and the events between.
type Origin = (usize, [Option<EventId>; 2]);

struct Walker<'a> {
    problem: &'a Problem,
    met: IndexMap<Place, Option<Origin>, FixedState>,
}

impl Walker<'_> {
    fn is_doubtful(&self, (left, right): Decoy) -> bool {
        self.problem.question.is_doubtful(left.unwrap_or(right), right)
    }

    /// Each move of a decoy, with what the onlooker sees of it.
    fn strides(&self, (left, right): Decoy) -> Vec<(Option<LabelId>, Stride)> {
        let (g, estimator, onlooker) = (&self.problem.g, self.problem.estimator(), self.problem.onlooker());
        let mut strides = Vec::new();
        for &(_, event, to) in g.leaving(right).iter().filter(|step| left.is_none() || estimator.of(step.1).is_none()) {
            strides.push((estimator.of(event), Stride { events: [None, Some(event)], to: (left, to) }));
        }
        for &(_, event, to) in left.iter().flat_map(|&left| g.leaving(left)) {
            let stride =
                |other, right| (onlooker.of(event), Stride { events: [Some(event), other], to: (Some(to), right) });
            match estimator.of(event) {
                None => strides.push(stride(None, right)),
                label => {
                    let alike = g.leaving(right).iter().filter(|step| estimator.of(step.1) == label);
                    strides.extend(alike.map(|step| stride(Some(step.1), step.2)));
                }
            }
        }
        strides
    }

    /// Meets, breadth-first, all that the places from `first` on lead to while they answer `act`.
    fn spread(&mut self, first: usize, act: Act) -> Option<()> {
        let owed = if let Act::Event(event) = act { self.problem.onlooker().of(event) } else { None };
        for from in first.. {
            let Some((&(decoy, number, has_shown), _)) = self.met.get_index(from) else { break };
            if act == Act::Moment && !has_shown && self.is_doubtful(decoy) {
                self.met.entry((decoy, number, true)).or_insert(Some((from, [None; 2])));
            }
            for (label, stride) in self.strides(decoy) {
                if label.is_none() || label == owed && !has_shown {
                    let place = (stride.to, number, has_shown || label.is_some());
                    self.met.entry(place).or_insert(Some((from, stride.events)));
                }
            }
            (self.met.len() <= MOST_PAIRS).then_some(())?;
        }
        Some(())
    }

    /// The stages that lead to the place with this index.
    fn stages(&self, end: usize, acts: &[(Act, StateId)]) -> Vec<Stage> {
        let mut path: Vec<_> = std::iter::successors(Some(end), |&at| self.met[at].map(|step| step.0)).collect();
        path.reverse();
        let mut stages: Vec<Stage> = Vec::new();
        let mut before: Option<Place> = None;
        for (&place, step) in path.into_iter().filter_map(|at| self.met.get_index(at)) {
            let ((decoy, number, has_shown), events) = (place, step.map_or([None; 2], |step| step.1));
            let (act, state) = acts[number];
            if before.is_none_or(|before| before.1 != number) {
                stages.push(Stage { act: Some(act), state, from: decoy, strides: Vec::new() });
            } else if events == [None; 2] {
                stages.push(Stage { act: None, state, from: decoy, strides: Vec::new() });
            } else if let Some(stage) = stages.last_mut() {
                stage.strides.push(Stride { events, to: decoy });
            }
            before = Some((decoy, number, has_shown));
        }
        stages.retain(|stage| stage.act.is_some() || !stage.strides.is_empty());
        stages
    }
}

impl Strategy {
    /// `None` if the certificate names a state that the model lacks.
    pub(crate) fn of(certificate: &Certificate, model: &Model) -> Option<Self> {
        let states =
            |names: &[String]| names.iter().map(|name| model.plant.state(name).ok()).collect::<Option<Vec<_>>>();
        let of_runs = certificate.tracks == Tracked::Runs;
        let decoy = |names: &Vec<String>| match states(if of_runs { names.get(..1)? } else { names })?[..] {
            [own] if names.get(1).is_some_and(|kind| kind == CLEAN) => {
                Some((None, StateId::new(model.plant.states.len() + own.index())))
            }
            [left, right] => Some((Some(left), right)),
            [right] => Some((None, right)),
            _ => None,
        };
        let rule = |claim: &super::Claim| {
            let decoys = claim.decoys.iter().map(decoy).collect::<Option<_>>()?;
            Some(Rule { phase: claim.phase, states: states(&claim.states)?, decoys, lasts: claim.lasts })
        };
        Some(Self {
            rules: certificate.claims.iter().map(rule).collect::<Option<_>>()?,
            is_forward: certificate.direction == Direction::Forward,
            tracks_pairs: certificate.tracks == Tracked::Pairs,
        })
    }

    /// The places of the decoys that a rule for this situation keeps, for the rule that is soonest reached.
    fn kept(&self, walker: &Walker<'_>, number: usize, phase: Phase, state: StateId, lasts: u64) -> Option<Vec<usize>> {
        let joined = [(self.tracks_pairs.then_some(state), state)];
        let holds = |rule: &&Rule| {
            rule.phase == phase && rule.states.contains(&state) && rule.lasts.is_none_or(|theirs| theirs >= lasts)
        };
        let rules = self.rules.iter().filter(holds).map(|rule| &rule.decoys[..]);
        let places = |decoys: &[Decoy]| {
            decoys.iter().map(|&decoy| walker.met.get_index_of(&(decoy, number, true))).collect::<Option<Vec<_>>>()
        };
        let able = rules.chain((phase == Phase::After).then_some(&joined[..])).filter_map(places);
        able.min_by_key(|places| places.iter().copied().max())
    }

    /// A run beside a decoy. With `by_the_rules` it is the decoy that they keep; they must be forward.
    pub(crate) fn walk(&self, problem: &Problem, run: &Split, by_the_rules: bool) -> Option<Vec<Stage>> {
        let moment = problem.question.moment();
        let mut acts = vec![(Act::Start, run.states[0])];
        acts.extend(run.events.iter().zip(&run.states[1..]).map(|(&event, &state)| (Act::Event(event), state)));
        if moment != Moment::Initial {
            acts.insert(run.cut + 1, (Act::Moment, run.states[run.cut]));
        }
        let (mut walker, initial) = (Walker { problem, met: IndexMap::default() }, problem.g.initial());
        let lefts: Vec<_> = if self.tracks_pairs { initial.iter().copied().map(Some).collect() } else { vec![None] };
        (lefts.len() * initial.len() <= MOST_PAIRS).then_some(())?;
        for decoy in lefts.into_iter().flat_map(|left| initial.iter().map(move |&right| (left, right))) {
            if moment != Moment::Initial || walker.is_doubtful(decoy) {
                walker.met.insert((decoy, 0, true), None);
            }
        }
        let mut phase = if moment == Moment::Initial { Phase::After } else { Phase::Before };
        let (mut kept, mut lasts) = (Vec::new(), u64::MAX);
        for (number, &(act, state)) in acts.iter().enumerate() {
            let is_unseen = matches!(act, Act::Event(event) if problem.onlooker().of(event).is_none());
            let first = if act == Act::Start { 0 } else { walker.met.len() };
            for from in kept {
                let (&(decoy, ..), _) = walker.met.get_index(from)?;
                walker.met.insert((decoy, number, is_unseen), Some((from, [None; 2])));
            }
            walker.spread(first, act)?;
            match act {
                Act::Moment => (phase, lasts) = (Phase::After, problem.question.longest_beta() as u64),
                Act::Event(_) if !is_unseen => lasts = lasts.saturating_sub(1),
                _ => {}
            }
            // Where the moment ends the run, no rule is for what follows it.
            kept = match by_the_rules && !(act == Act::Moment && moment == Moment::Within(0)) {
                true => self.kept(&walker, number, phase, state, lasts)?,
                false => (first..walker.met.len())
                    .filter(|&at| walker.met.get_index(at).is_some_and(|met| met.0.2))
                    .collect(),
            };
        }
        Some(walker.stages(*kept.first()?, &acts))
    }
}
