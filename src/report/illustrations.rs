//! The figures of a leak: its time line, the strip of hindsight, and the automaton of all violations.

use super::findings::Findings;
use crate::automaton::{Bounded, Budget};
use crate::error::{Diagnostic, Error, Result};
use crate::figure::strip::{self, Strip};
use crate::figure::timeline::{self, Timeline};
use crate::figure::{DrawnFigure, FigureJob, violations};
use crate::model::Observation;
use crate::opacity::{Candidate, Construction, Problem, Split, run_past_a_rival};

/// The components that are drawn.
pub(super) const COMPONENTS: [&str; 8] = [
    "component-1",
    "component-2",
    "component-3",
    "component-4",
    "component-5",
    "component-6",
    "component-7",
    "component-8",
];

/// Anything that `bygone figure` draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Construction(Construction),
    /// By its index.
    Component(usize),
    Timeline,
    Hindsight,
    Violations,
}

impl Subject {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let (components, leak) =
            ((0..COMPONENTS.len()).map(Self::Component), [Self::Timeline, Self::Hindsight, Self::Violations]);
        Construction::all().map(Self::Construction).chain(leak).chain(components)
    }

    /// Whether it is an automaton, whose states can be pinned and chosen.
    pub(crate) fn has_own_states(self) -> bool {
        !matches!(self, Self::Timeline | Self::Hindsight)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Construction(construction) => construction.name(),
            Self::Component(index) => COMPONENTS[index],
            Self::Timeline => timeline::NAME,
            Self::Hindsight => strip::NAME,
            Self::Violations => violations::NAME,
        }
    }
}

/// A violation, taken apart.
pub(super) struct Leak {
    pub seen: Observation,
    pub candidates: Vec<Candidate>,
    /// A run that shows it, on which hindsight has something to add if it has on any.
    pub run: Split,
}

impl Leak {
    /// `run` is any that shows `seen`.
    pub(super) fn new(problem: &Problem, seen: &Observation, run: &Split) -> Bounded<Self> {
        let candidates = problem.candidates(seen)?;
        let own = candidates.iter().find(|candidate| candidate.state == run.states[run.cut]);
        let contested = own.into_iter().chain(&candidates).find(|candidate| !candidate.rivals.is_empty());
        let past_a_rival = contested.map(|candidate| run_past_a_rival(problem, seen, candidate.state)).transpose()?;
        Ok(Self { seen: seen.clone(), run: past_a_rival.flatten().unwrap_or_else(|| run.clone()), candidates })
    }
}

impl Findings<'_> {
    pub(super) fn timeline(&self, leak: &Leak) -> Bounded<Timeline> {
        Timeline::new(&self.illustrator, &self.problem, (&leak.seen, &leak.run), &leak.candidates)
    }

    pub(super) fn strip(&self, leak: &Leak) -> Strip<'_> {
        Strip::new(&self.illustrator.naming, &self.problem, &leak.run)
    }

    pub(super) fn violations_job(&self, seen: &Observation, budget: &Budget) -> Bounded<FigureJob> {
        let mut problem = self.problem.clone();
        problem.budget = budget.apart();
        Ok(self.illustrator.violations_job(&problem.violations()?, &problem.word_of(seen)))
    }

    /// One of the three, of the observation that was chosen or else of the witness.
    pub(super) fn illustration(&mut self, subject: Subject) -> Result<DrawnFigure> {
        let name = subject.name();
        let Some(found) = &self.violation else {
            let fault = Diagnostic::new(format!("the model is opaque, so there is no leak for `{name}` to show"));
            return Err(fault.hint("`bygone report` tells why it is opaque").into());
        };
        let (seen, run) = match self.focus.as_ref().filter(|_| self.settings.chosen.is_some()) {
            None => (&found.seen, &found.run),
            Some((focus, _)) if focus.violates => (&focus.seen, &focus.run),
            Some(_) => {
                let fault = Diagnostic::new(format!("this observation is no violation, so `{name}` cannot show it"));
                return Err(fault.hint("leave out --alpha and --beta for a shortest violation").into());
            }
        };
        if subject == Subject::Violations {
            let job = self.violations_job(seen, &self.settings.budget)?;
            return Ok(if let Some(names) = &self.settings.only { job.only(names)? } else { job }.draw().clone());
        }
        let leak = Leak::new(&self.problem, seen, run)?;
        if subject == Subject::Timeline {
            return Ok(self.timeline(&leak)?.draw().1);
        }
        if self.problem.question.is_strong() {
            let fault = Diagnostic::new(format!("`{name}` shows estimates, which a strong notion does not ask about"));
            return Err(fault.hint("`timeline` shows how each run meets the secret").into());
        }
        let g = self.illustrator.job(Construction::G);
        let g = g.draw();
        let strip = g.is_whole().then(|| self.strip(&leak).draw(g, self.settings.style, true)).flatten();
        strip.ok_or_else(|| {
            let fault = Diagnostic::new(format!("`{name}` is made of copies of G, which is too large to draw whole"));
            Error::from(fault.hint("--all draws every state"))
        })
    }
}
