//! Verdicts, estimates, sizes, figures and reports.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::automaton::{Budget, Deadline, Limits};
use crate::certificate::{Certificate, Certified, certify, check};
use crate::error::Error;
use crate::figure::{FigureFormat, Style};
use crate::model::{Agent, Model};
use crate::opacity::{Construction, Method, Problem, Study, find_violation, own_estimate};
use crate::question::Observation;
use crate::report::{Findings, Settings, Templates};

/// Whether a model has its property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// A violation with the fewest labels, or `None` if the model is opaque.
    pub witness: Option<Witness>,
}

impl Verdict {
    /// Whether there is no violation.
    pub fn is_opaque(&self) -> bool {
        self.witness.is_none()
    }
}

/// An observation that violates the property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The labels seen up to the moment.
    pub alpha: Vec<String>,
    /// The labels seen after it.
    pub beta: Vec<String>,
    /// A run of G that shows them.
    pub run: Run,
}

/// A run of G, with one moment marked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The states passed; one more than the events.
    pub states: Vec<String>,
    /// The events, in order.
    pub events: Vec<String>,
    /// How many events come before the moment.
    pub cut: usize,
}

/// The size of a construction, without the empty set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The number of states.
    pub states: u64,
    /// The number of transitions.
    pub transitions: u64,
}

/// Questions about one model. Each is answered afresh, and fails with an error of kind
/// [`Limit`](crate::ErrorKind::Limit) if it cannot be answered within the limits.
///
/// ```
/// use bygone::{Analysis, Construction, Method, Model};
///
/// // The first agent cannot tell 1 from 2, and the second cannot tell whether `a` has occurred.
/// let model = Model::from_json(r#"{
///     "initial": ["0"],
///     "transitions": [["0", "a", "1"], ["0", "a", "2"]],
///     "agents": [{"observes": ["a"]}, {"observes": []}]
/// }"#)?;
/// let analysis = Analysis::new(&model).method(Method::Paper);
/// assert!(analysis.verify()?.is_opaque());
/// assert_eq!(analysis.current_estimate(&[])?, [vec!["0"], vec!["1", "2"]]);
/// assert_eq!(analysis.agent_estimate(1, &["a"], &[])?, ["1", "2"]);
/// assert_eq!(analysis.size(Construction::ObserverA1)?.states, 2);
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Analysis<'a> {
    pub(super) model: &'a Model,
    pub(super) method: Method,
    limits: Limits,
    timeout: Option<Duration>,
    style: Style,
}

fn observation(agent: &Agent, alpha: &[&str], beta: &[&str]) -> Result<Observation, Error> {
    let word = |labels: &[&str]| labels.iter().map(|label| agent.label(label)).collect::<Result<_, _>>();
    Ok(Observation { alpha: word(alpha)?, beta: word(beta)? })
}

impl<'a> Analysis<'a> {
    /// With the fast method, and the default limits and style.
    pub fn new(model: &'a Model) -> Self {
        Self { model, method: Method::default(), limits: Limits::default(), timeout: None, style: Style::default() }
    }

    /// Sets how verdicts are reached.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the limits on states and memory.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets how long each question may search and build before it fails. There is no such limit by default.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Sets how figures are drawn.
    #[must_use]
    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.limits).until(self.timeout.map(Deadline::after))
    }

    fn problem(&self) -> Problem {
        Problem::new(self.model, &self.budget())
    }

    fn settings(&self) -> Result<Settings, Error> {
        self.style.check().map_err(Error::input)?;
        let shown_limits = if self.limits == Limits::default() { Limits::for_showing() } else { self.limits };
        let deadline = self.timeout.map(Deadline::after);
        Ok(Settings {
            method: self.method,
            budget: Budget::new(self.limits).until(deadline),
            shown_budget: Budget::new(shown_limits).until(deadline),
            style: self.style,
            ..Settings::default()
        })
    }

    /// Decides the model's property.
    pub fn verify(&self) -> Result<Verdict, Error> {
        let (model, problem) = (self.model, self.problem());
        let found = find_violation(&problem, self.method)?;
        let witness = found.map(|found| Witness {
            alpha: model.onlooker().label_names(&found.seen.alpha),
            beta: model.onlooker().label_names(&found.seen.beta),
            run: Run {
                states: model.state_names(&found.run.states),
                events: found.run.events.iter().map(|&event| model.event_name(event).to_owned()).collect(),
                cut: found.run.cut,
            },
        });
        Ok(Verdict { witness })
    }

    /// A certificate that the model is opaque, or `None` if it is not. It has been checked.
    pub fn certify(&self) -> Result<Option<Certificate>, Error> {
        match certify(self.model, &self.problem(), self.method)? {
            Certified::Leaks(_) => Ok(None),
            Certified::Opaque(certificate) => {
                certificate.map(Some).map_err(crate::automaton::LimitReached::without_certificate)
            }
        }
    }

    /// The condition that keeps `certificate` from proving the model opaque, or `None` if it does prove it.
    pub fn find_flaw(&self, certificate: &Certificate) -> Result<Option<String>, Error> {
        Ok(check(self.model, certificate, &self.budget())?.map(|flaw| flaw.to_string()))
    }

    fn order2_estimate(&self, alpha: &[&str], beta: &[&str], now: bool) -> Result<Vec<Vec<String>>, Error> {
        let seen = observation(self.model.onlooker(), alpha, beta)?;
        self.model.question.admits(&seen)?;
        Ok(Study::new(self.problem())
            .estimate(&seen, now)?
            .iter()
            .map(|states| self.model.state_names(states))
            .collect())
    }

    /// M(α, αβ): every estimate that the first agent may have of the moment, when the second has
    /// seen `alpha` before it and `beta` after. It is empty if no run shows that. At order 1 the
    /// labels are the first agent's, and there is at most one set.
    pub fn estimate(&self, alpha: &[&str], beta: &[&str]) -> Result<Vec<Vec<String>>, Error> {
        self.order2_estimate(alpha, beta, false)
    }

    /// M(α): every estimate that the first agent may have of the current state.
    pub fn current_estimate(&self, alpha: &[&str]) -> Result<Vec<Vec<String>>, Error> {
        self.order2_estimate(alpha, &[], true)
    }

    /// Where G can have been at the moment, for agent 1 or 2, from words in its own labels.
    /// With an empty `beta` this is its current-state estimate.
    pub fn agent_estimate(&self, agent: usize, alpha: &[&str], beta: &[&str]) -> Result<Vec<String>, Error> {
        let agent = self
            .model
            .agents
            .get(agent.wrapping_sub(1))
            .ok_or_else(|| Error::input(format!("the model has no agent {agent}")))?;
        let seen = observation(agent, alpha, beta)?;
        self.model.question.admits(&seen)?;
        Ok(self.model.state_names(&own_estimate(&self.problem(), &agent.labeling, &seen)))
    }

    /// Builds a construction, and counts it.
    pub fn size(&self, construction: Construction) -> Result<Size, Error> {
        construction.check(self.model)?;
        let extent = Study::new(self.problem()).build_whole(construction)?;
        Ok(Size { states: extent.states, transitions: extent.transitions })
    }

    /// Draws a construction, or part of it if it is too large.
    pub fn figure(&self, construction: Construction, format: FigureFormat) -> Result<String, Error> {
        let (job, _) = Findings::job(self.model, &self.settings()?, construction)?;
        Ok(if format == FigureFormat::Dot { job.dot() } else { job.draw().render(format) })
    }

    /// The files that `bygone report` writes, by their paths within the report's folder.
    /// `id` prefixes the LaTeX labels, and is the title of a model that has no name.
    pub fn report(&self, id: &str) -> Result<BTreeMap<String, String>, Error> {
        Ok(crate::report::report(self.model, id, &self.settings()?, &Templates::default())?.files)
    }
}
