//! From findings to each figure by its subject.

use std::sync::Arc;

use super::components::component_job;
use super::leak::Leak;
use super::{Findings, Settings, Subject};
use crate::automaton::Direction::{Backward, Forward};
use crate::automaton::{Bounded, Budget};
use crate::error::{Diagnostic, Error, ErrorKind, Result, Warned, counted, hint};
use crate::figure::strip::Strip;
use crate::figure::timeline::Timeline;
use crate::figure::{Drawing, FigureJob};
use crate::model::Model;
use crate::opacity::{Construction, Problem, find_violation};
use crate::question::Observation;

/// One figure, as the report would draw it, with no more worked out than it needs.
pub(crate) fn figure(model: &Model, settings: &Settings, subject: Subject) -> Result<Warned<Drawing>> {
    let decided = |covered| {
        let violation = find_violation(&Problem::new(model, &settings.budget), settings.method)?;
        Findings::build(model, settings, violation, covered)
    };
    let (value, warnings) = match subject {
        Subject::Component(index) if index < model.components.len() => {
            (component_job(model, index, settings)?.into(), Vec::new())
        }
        Subject::Component(_) => {
            let has = counted(model.components.len(), "component");
            let fault = Diagnostic::new(format!("there is no {}: the model has {has}", subject.name()));
            return Err(fault.hint("`g` is the whole plant").into());
        }
        Subject::Construction(construction) => {
            construction.check(model)?;
            let factors = [Forward, Backward].map(|side| Construction::factor(model.question.order(), side));
            let covered: Vec<_> =
                factors.into_iter().filter(|_| construction.is_product()).chain([construction]).collect();
            let mut findings = match settings.style.emphasis.then(|| decided(covered.clone())) {
                Some(Ok(findings)) => findings,
                Some(Err(error)) if error.kind() != ErrorKind::Limit => return Err(error),
                // A figure needs no verdict.
                undecided => {
                    let mut findings = Findings::undecided(model, settings, covered);
                    let why = |error: Error| Diagnostic::new(format!("no witness is emphasised: {}", error.message()));
                    findings.warnings.splice(0..0, undecided.and_then(Result::err).map(why));
                    findings
                }
            };
            (settings.job(&mut findings.illustrator, construction)?.into(), findings.warnings)
        }
        Subject::Timeline | Subject::Hindsight | Subject::Violations => {
            let mut findings = decided(vec![Construction::G])?;
            (findings.of_the_leak(subject)?, findings.warnings)
        }
    };
    settings.budget.in_time("the figure")?;
    Ok(Warned { value, warnings })
}

impl Findings<'_> {
    /// The job of a figure whose states can be pinned, if these findings have that figure.
    pub(crate) fn job_of(&mut self, subject: Subject) -> Result<Option<Arc<FigureJob>>> {
        let model = self.illustrator.model;
        Ok(match (subject, &self.violation) {
            (Subject::Construction(one), _) if self.covered.contains(&one) => Some(self.illustrator.job(one)),
            (Subject::Component(index), _) if index < model.components.len() => {
                Some(component_job(model, index, &self.settings)?.into())
            }
            (Subject::Violations, Some(found)) => {
                Some(self.violations_job(&found.seen, &self.settings.shown_budget)?.into())
            }
            _ => None,
        })
    }

    pub(super) fn jobs(&mut self) -> Result<Vec<(String, Arc<FigureJob>)>> {
        let mut order = self.covered.clone();
        order.sort_by_key(|construction| !construction.decides(&self.problem.question));
        let mut jobs = Vec::new();
        for subject in order.into_iter().map(Subject::Construction).chain(Subject::components()) {
            jobs.extend(self.job_of(subject)?.map(|job| (subject.name().to_owned(), job)));
        }
        // It is left out if it passes a limit.
        let violations = self.job_of(Subject::Violations).ok().flatten();
        jobs.extend(violations.map(|job| (Subject::Violations.name().to_owned(), job)));
        Ok(jobs)
    }

    pub(super) fn timeline(&self, leak: &Leak) -> Bounded<Timeline> {
        Timeline::new(&self.illustrator, &self.problem, (&leak.seen, &leak.run), &leak.candidates)
    }

    pub(super) fn strip(&self, leak: &Leak) -> Strip<'_> {
        Strip::new(&self.illustrator.naming, &self.problem, &leak.run)
    }

    pub(super) fn violations_job(&self, seen: &Observation, budget: &Budget) -> Bounded<FigureJob> {
        let mut problem = self.problem.clone();
        problem.budget = budget.with_own_count();
        Ok(self.illustrator.violations_job(&problem.violations()?, &problem.question.word_of(seen)))
    }

    /// One of the three, of the observation that was chosen or else of the witness.
    pub(crate) fn of_the_leak(&mut self, subject: Subject) -> Result<Drawing> {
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
                return Err(fault.hint(hint!("leave out " Alpha " and " Beta " for a shortest violation")).into());
            }
        };
        if subject == Subject::Violations {
            let job = self.violations_job(seen, &self.settings.budget)?;
            return Ok(if let Some(names) = &self.settings.only { job.only(names)? } else { job }.into());
        }
        let leak = Leak::new(&self.problem, seen, run)?;
        if subject == Subject::Timeline {
            return Ok(self.timeline(&leak)?.draw(&self.settings.budget)?.1.into());
        }
        if !subject.suits(&self.problem.question) {
            let fault = Diagnostic::new(format!("`{name}` shows estimates, which a strong notion does not ask about"));
            return Err(fault.hint("`timeline` shows how each run meets the secret").into());
        }
        let g = self.illustrator.job(Construction::G).draw(&self.settings.budget)?;
        let strip = g.is_whole().then(|| self.strip(&leak).draw(&g, self.settings.style, true)).flatten();
        strip.map(Drawing::from).ok_or_else(|| {
            let fault = Diagnostic::new(format!("`{name}` is made of copies of G, which is too large to draw whole"));
            Error::from(fault.hint(hint!(Everything " draws every state")))
        })
    }
}
