//! Snapshots, and what changed between two models.

use std::path::Path;

use super::{Analysis, Figure};
use crate::automaton::Limits;
use crate::error::{Error, Warned};
use crate::figure::FigureJob;
use crate::model::{Model, read_text};
use crate::opacity::Construction;
use crate::snapshot::{Difference, Snapshot, capture, difference, difference_figure};

impl Snapshot {
    /// Reads a snapshot's file.
    ///
    /// # Errors
    /// If it cannot be read, passes `limits`, is damaged, or is of a newer format.
    pub fn read(path: impl AsRef<Path>, limits: Limits) -> Result<Self, Error> {
        Self::parse(&read_text(path.as_ref(), limits.max_input_mib, &mut Vec::new())?)
    }

    /// What is otherwise in `new`.
    pub fn difference(&self, new: &Self) -> Difference {
        difference(self, new)
    }
}

impl Analysis<'_> {
    /// The verdict, and each construction that fits the limits for showing.
    pub fn snapshot(&self) -> Result<Snapshot, Error> {
        let settings = self.settings()?;
        Ok(capture(self.model, &settings.budget, &settings.shown_budget)?)
    }

    /// A construction, with what it has gained since `old` in bold, and what it has lost dashed.
    pub fn figure_of_changes(&self, old: &Model, construction: Construction) -> Result<Figure, Error> {
        let settings = self.settings()?;
        let figure = difference_figure([old, self.model], construction, &settings.shown_budget, settings.style)?;
        let drawing = Warned { value: FigureJob::of_figure(figure, settings.style).into(), warnings: Vec::new() };
        Ok(Figure::new(self, construction.name(), drawing))
    }
}
