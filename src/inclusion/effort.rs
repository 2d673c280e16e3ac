//! Work is counted in ticks of about a nanosecond, so that who wins a race never depends on the clock.

use std::sync::Arc;

use super::halt::{Halt, OrHalt};
use super::referee::Referee;
use crate::automaton::{Budget, Meter, Progress};

pub(super) const SEARCH: &str = "the search";

/// How often work that runs alone looks at the clock.
const TICKS_BETWEEN_LOOKS: u64 = 1 << 21;

pub(super) enum Pace {
    /// Alone, for at most this many ticks.
    Alone(u64),
    /// In a race, as the contestant with this number.
    Racing(Arc<Referee>, usize),
}

/// One contestant's count of ticks and memory.
pub(super) struct Effort {
    spent: u64,
    next_stop: u64,
    pace: Pace,
    budget: Budget,
    pub meter: Meter,
    /// No word of this many labels or fewer is lacking.
    cleared: Option<usize>,
}

impl Effort {
    pub(super) fn new(pace: Pace, budget: &Budget) -> Self {
        let budget = budget.with_own_count();
        Self { spent: 0, next_stop: 0, pace, meter: budget.meter(SEARCH), budget, cleared: None }
    }

    /// Goes on alone for `ticks` more, with the memory that it holds.
    pub(super) fn allow(&mut self, ticks: u64) {
        (self.pace, self.next_stop) = (Pace::Alone(self.spent.saturating_add(ticks)), 0);
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub(super) fn spend(&mut self, ticks: usize) -> OrHalt<()> {
        self.spent += ticks as u64;
        if self.spent < self.next_stop { Ok(()) } else { self.stop() }
    }

    #[cold]
    fn stop(&mut self) -> OrHalt<()> {
        while self.spent >= self.next_stop {
            self.budget.in_time(SEARCH)?;
            self.next_stop = match &self.pace {
                Pace::Alone(most) if self.spent >= *most => return Err(Halt::Outrun),
                Pace::Alone(most) => (self.spent + TICKS_BETWEEN_LOOKS).min(*most),
                Pace::Racing(referee, lane) => self.next_stop + referee.next_round(*lane, self.meter.bytes())?,
            };
            let furthest = match &self.pace {
                Pace::Alone(_) => self.cleared,
                Pace::Racing(referee, _) => referee.furthest(self.cleared),
            };
            furthest.into_iter().for_each(|length| self.budget.report(Progress::Cleared(length)));
        }
        Ok(())
    }

    pub(super) fn clear(&mut self, length: usize) {
        self.cleared = self.cleared.max(Some(length));
    }

    pub(super) fn cleared(&self) -> Option<usize> {
        self.cleared
    }
}
