//! How much of a figure is drawn: the first of its [`offers`] that can be laid out, with the model's pins put in.

mod offers;
mod pinning;

use std::sync::Arc;

use self::offers::{Offer, Offers};
use self::pinning::Pinning;
use super::job::MOST_STATES_ON_DEMAND;
use super::layout::{self, Layout};
use super::{DrawnFigure, FigureJob, Shape};
use crate::automaton::{Bounded, Budget};
use crate::error::{Diagnostic, hint};
use crate::model::Pins;

/// An offer that was taken.
#[derive(Clone)]
pub(super) struct Choice {
    offer: Offer,
    layout: Layout,
}

impl FigureJob {
    /// It fails only if `budget` interrupts it.
    pub(crate) fn draw(&self, budget: &Budget) -> Bounded<Arc<DrawnFigure>> {
        self.result.get_or_try(|| Ok(DrawnFigure { dot: self.dot(), ..self.draw_pinned(&self.pins, budget)? }))
    }

    /// As it would be drawn with these pins added to the model's, but without its DOT.
    #[cfg(feature = "serve")]
    pub(crate) fn draw_with(&self, moved: &crate::model::Positions, budget: &Budget) -> Bounded<DrawnFigure> {
        let mut pins = self.pins.clone();
        pins.states.extend(moved.clone().into_iter().filter(|(name, _)| self.drawn.find(name).is_some()));
        self.draw_pinned(&pins, budget)
    }

    fn draw_pinned(&self, pins: &Pins, budget: &Budget) -> Bounded<DrawnFigure> {
        let mut pinning = Pinning::new(self, pins, budget);
        let Choice { offer: Offer { figure, is_bare, .. }, layout } = pinning.choose()?;
        // What G leaves out is the key to its short names, and no set.
        let is_bare = is_bare && figure.shape != Shape::Round;
        let Pinning { scale, warnings, .. } = pinning;
        let mut drawn = DrawnFigure { figure, layout, is_bare, pin_scale: scale, dot: String::new(), warnings };
        drawn.warnings.extend(self.shortcomings(&drawn, !pins.is_empty()));
        Ok(drawn)
    }

    fn unpinned(&self, budget: &Budget) -> Bounded<Choice> {
        let choose = || {
            for offer in Offers::new(self, budget)?.in_order() {
                if let Some(layout) = layout::lay_out(&offer.figure, &offer.request, budget)? {
                    return Ok(Choice { offer, layout });
                }
            }
            unreachable!("the last offer is one state, and is insisted on")
        };
        self.unpinned.get_or_try(choose).map(Arc::unwrap_or_clone)
    }

    fn shortcomings(&self, DrawnFigure { figure, layout, .. }: &DrawnFigure, is_pinned: bool) -> Vec<Diagnostic> {
        let (name, style, mut warnings) = (&figure.name, self.style, Vec::new());
        if style.everything && !figure.is_whole() && !self.is_chosen {
            let message = format!("{name} is too large to draw whole: the most is {MOST_STATES_ON_DEMAND} states");
            warnings.push(Diagnostic::new(message).hint("its DOT file holds more, for Graphviz's sfdp"));
        }
        for (size, most, word) in [(layout.size.0, Some(style.width), "wide"), (layout.size.1, style.height, "high")] {
            if most.is_some_and(|most| size > most) && !self.grows {
                let message = format!("{name} is {size:.0}pt {word}, more than asked");
                warnings.push(Diagnostic::new(message).hint(hint!(Only " draws fewer states")));
            }
        }
        if !layout.is_clean {
            let hint = if is_pinned { hint!("pin its states further apart") } else { hint!("allow a greater " Width) };
            warnings.push(Diagnostic::new(format!("in {name}, some lines or labels overlap")).hint(hint));
        }
        warnings
    }
}
