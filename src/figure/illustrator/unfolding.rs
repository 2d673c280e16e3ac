//! A construction looked into state by state. Only what is shown is built.

use foldhash::fast::FixedState;
use indexmap::IndexSet;

use super::jobs::UNFOLDED_SET;
use super::{Illustrator, Scope};
use crate::automaton::StateId;
use crate::error::{Error, Result};
use crate::figure::{FigureJob, Place};
use crate::opacity::{Construction, Direction};

/// More would not be legible, so the states that were shown longest ago fold away.
const MOST_UNFOLDED: usize = 28;

impl Illustrator<'_> {
    /// Refuses a state that has not been met.
    pub(crate) fn check_place(&mut self, construction: Construction, (first, second): Place) -> Result<()> {
        let backward = self.study.factor(Direction::Backward);
        let columns = if construction.is_product() { self.study.automaton(backward).met().0 } else { 1 };
        let is_met = first < self.study.automaton(construction).met().0 && second < columns;
        is_met.then_some(()).ok_or_else(|| Error::input(format!("{construction} has no such state")))
    }

    fn successors(&mut self, construction: Construction, (first, second): Place) -> Result<Vec<Place>> {
        let backward = construction.is_product().then(|| self.study.factor(Direction::Backward));
        let mut targets = |of: Construction, state: usize| -> Result<Vec<usize>> {
            Ok(self.study.automaton(of).moves(StateId::new(state))?.iter().map(|step| step.target.index()).collect())
        };
        let mut places: Vec<Place> = targets(construction, first)?.into_iter().map(|row| (row, second)).collect();
        if let Some(backward) = backward {
            places.extend(targets(backward, second)?.into_iter().map(|column| (first, column)));
        }
        Ok(places)
    }

    /// `shown`, with `opened` and the states that it leads to. The newest come first.
    pub(crate) fn unfold(&mut self, construction: Construction, shown: &[Place], opened: Place) -> Result<Vec<Place>> {
        self.check_place(construction, opened)?;
        // What is new goes first, so that a state with too many successors shows others each time.
        let (old, new): (Vec<_>, Vec<_>) =
            self.successors(construction, opened)?.into_iter().partition(|place| shown.contains(place));
        Ok([opened].into_iter().chain(new).chain(old).chain(shown.iter().copied()).collect())
    }

    /// The job for the first of `places`, as many as are legible, and those.
    pub(crate) fn job_at(&mut self, construction: Construction, places: &[Place]) -> Result<(FigureJob, Vec<Place>)> {
        let distinct: IndexSet<Place, FixedState> = places.iter().copied().collect();
        let places: Vec<Place> = distinct.into_iter().take(MOST_UNFOLDED).collect();
        places.iter().try_for_each(|&place| self.check_place(construction, place))?;
        let graph = if construction.is_product() {
            self.product_at(construction, &places, UNFOLDED_SET)
        } else {
            let states: Vec<_> = places.iter().map(|place| StateId::new(place.0)).collect();
            self.graph(construction, &states, Scope { states: states.len(), room: UNFOLDED_SET })
        };
        let job = FigureJob::of_chosen(self.figure_of(construction, graph).part(usize::MAX), self.style);
        Ok((FigureJob { grows: true, ..job }, places))
    }
}
