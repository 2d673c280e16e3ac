//! Figures, in every format.

use std::fmt;

use super::analysis::Watch;
use super::{Analysis, Observation};
use crate::automaton::{Budget, Limits};
use crate::error::{Diagnostic, Error, Warned, hint};
use crate::figure::{Drawing, DrawnFigure, FigureFormat};
use crate::opacity::Construction;
use crate::report::{self, Settings, Subject};

/// What a figure shows, besides its [`Style`](crate::Style). See [`Figure`] for an example.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FigureOptions {
    /// The observation to emphasise, in place of the model's own or a shortest violation.
    pub observation: Option<Observation>,
    /// Draw only these states: a list as a person types it, of the names that [`Figure::positions`] gives.
    pub only: Option<String>,
}

/// A figure. It is laid out once, when a format first needs that.
///
/// ```
/// use bygone::{Analysis, FigureFormat, FigureOptions, Model};
///
/// let model = Model::from_json(r#"{"initial": 0, "transitions": [[0, "a", 1], [1, "a", 2]], "agents": [{"observes": ["a"]}]}"#)?;
/// let mut options = FigureOptions::default();
/// options.only = Some("0, 1".into());
/// let figure = Analysis::new(&model).figure_with("g", &options)?;
/// assert!(figure.render(FigureFormat::Pdf)?.value.starts_with(b"%PDF"));
/// assert_eq!(figure.positions()?.value.len(), 2);
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone)]
pub struct Figure {
    subject: Subject,
    drawing: Drawing,
    /// Where the caller chose the states, nobody need be told that it is a part.
    is_chosen: bool,
    warnings: Vec<Diagnostic>,
    watch: Watch,
}

fn has_no_own_states(subject: Subject) -> Error {
    let fault = Diagnostic::new(format!("the states of `{}` cannot be pinned or chosen", subject.name()));
    fault.hint(hint!("it shows the observation that " Alpha " and " Beta " give")).into()
}

impl Figure {
    /// The name of every figure that some model has: the constructions, the pictures of a leak, and the components.
    pub fn names() -> Vec<String> {
        Subject::all().map(|subject| subject.name().into()).collect()
    }

    pub(super) fn new(analysis: &Analysis<'_>, subject: Subject, Warned { value, warnings }: Warned<Drawing>) -> Self {
        Self { subject, drawing: value, is_chosen: false, warnings, watch: analysis.watch() }
    }

    fn budget(&self) -> Budget {
        Budget::new(Limits::default(), &self.watch.start())
    }

    fn warnings_of(&self, drawn: &DrawnFigure) -> Vec<Diagnostic> {
        let part = drawn.part_note().filter(|_| !self.is_chosen).map(|note| format!("this is {note}"));
        let bare = drawn.is_bare.then(|| "its sets are too long to print, so it only names them".to_owned());
        let hint = || hint!(Everything " draws everything, and a greater " Width " may fit more");
        let notes = part.into_iter().chain(bare).map(|note| Diagnostic::new(note).hint(hint()));
        self.warnings.iter().chain(&drawn.warnings).cloned().chain(notes).collect()
    }

    /// The contents of its file, with a warning of each thing that is left out or does not fit.
    ///
    /// # Errors
    /// If the layout is cancelled, or takes longer than the analysis allows a question.
    pub fn render(&self, format: FigureFormat) -> Result<Warned<Vec<u8>>, Error> {
        let budget = self.budget();
        let Warned { value, warnings } = self.drawing.render(format, &budget)?;
        let own = match format {
            FigureFormat::Dot => self.warnings.clone(),
            _ => self.warnings_of(&*self.drawing.drawn(&budget)?),
        };
        Ok(Warned { value, warnings: [own, warnings].concat() })
    }

    /// Where each state stands, in centimetres with y up, as a model's `layout` would pin it.
    ///
    /// # Errors
    /// Like [`render`](Self::render), and if this is no automaton.
    pub fn positions(&self) -> Result<Warned<Vec<(String, [f64; 2])>>, Error> {
        if !self.subject.has_own_states() {
            return Err(has_no_own_states(self.subject));
        }
        let drawn = self.drawing.drawn(&self.budget())?;
        let value = drawn.states().into_iter().map(|state| (state.key, state.at.into())).collect();
        Ok(Warned { value, warnings: self.warnings_of(&drawn) })
    }
}

impl fmt::Debug for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Figure").field(&self.subject.name()).finish()
    }
}

impl Analysis<'_> {
    /// The figure with one of [`Figure::names`], or part of it if it is too large.
    pub fn figure_with(&self, name: &str, options: &FigureOptions) -> Result<Figure, Error> {
        let unknown =
            || Diagnostic::new(format!("there is no figure `{name}`")).suggest(name, "figure", Figure::names());
        let subject = Subject::named(name).ok_or_else(unknown)?;
        if options.only.is_some() && !subject.has_own_states() {
            return Err(has_no_own_states(subject));
        }
        let chosen = options.observation.as_ref().map(|seen| seen.numbered(self.model.onlooker())).transpose()?;
        let settings = Settings { chosen, only: options.only.clone(), ..self.settings()? };
        let figure = Figure::new(self, subject, report::figure(self.model, &settings, subject)?);
        Ok(Figure { is_chosen: options.only.is_some(), ..figure })
    }

    /// Draws a construction, or part of it if it is too large, in a format that is text.
    pub fn figure(&self, construction: Construction, format: FigureFormat) -> Result<String, Error> {
        if !format.is_text() {
            let fault = Diagnostic::new(format!("a figure in {} is not text", format.name()));
            return Err(fault.hint("`figure_with` gives its bytes").into());
        }
        let file = self.figure_with(construction.name(), &FigureOptions::default())?.render(format)?;
        String::from_utf8(file.value).map_err(Error::internal)
    }
}
