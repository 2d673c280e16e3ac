//! Any figure, whether it has been laid out yet or not.

use std::sync::Arc;

use super::{DrawnFigure, FigureFormat, FigureJob};
use crate::automaton::{Bounded, Budget};
use crate::error::{Result, Warned};

#[derive(Clone)]
pub(crate) enum Drawing {
    Pending(Arc<FigureJob>),
    Done(Arc<DrawnFigure>),
}

impl From<FigureJob> for Drawing {
    fn from(job: FigureJob) -> Self {
        Self::Pending(job.into())
    }
}

impl From<DrawnFigure> for Drawing {
    fn from(drawn: DrawnFigure) -> Self {
        Self::Done(drawn.into())
    }
}

impl Drawing {
    pub(crate) fn drawn(&self, budget: &Budget) -> Bounded<Arc<DrawnFigure>> {
        match self {
            Self::Pending(job) => job.draw(budget),
            Self::Done(drawn) => Ok(drawn.clone()),
        }
    }

    /// DOT needs no layout.
    pub(crate) fn render(&self, format: FigureFormat, budget: &Budget) -> Result<Warned<Vec<u8>>> {
        match (self, format) {
            (Self::Pending(job), FigureFormat::Dot) => Ok(Warned { value: job.dot().into(), warnings: Vec::new() }),
            _ => self.drawn(budget)?.render(format),
        }
    }
}
