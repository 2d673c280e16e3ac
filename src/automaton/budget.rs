//! Limits on states and memory. Memory is counted, not sampled, so a run stops at the same
//! place on every machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MIB: usize = 1 << 20;

/// How much a reader, a construction or the search may use before it stops with an error.
///
/// ```
/// let mut limits = bygone::Limits::default();
/// limits.max_states = 10_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// States of one construction, or sets kept by the search.
    pub max_states: usize,
    /// Mebibytes held by all constructions and the search together.
    pub max_memory_mib: usize,
    /// Mebibytes of one input file.
    pub max_input_mib: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_states: 1_000_000, max_memory_mib: 640, max_input_mib: 32 }
    }
}

impl Limits {
    /// The defaults for constructions that are only drawn or stored. Past these, building more
    /// would cost seconds and show nothing.
    pub(crate) fn for_showing() -> Self {
        Self { max_states: 100_000, max_memory_mib: 128, ..Self::default() }
    }
}

/// The limit that was reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    States(usize),
    MemoryMib(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LimitReached {
    pub what: &'static str,
    pub bound: Bound,
}

pub(crate) type Bounded<T> = Result<T, LimitReached>;

type Progress = Arc<dyn Fn(&str, usize) + Send + Sync>;

/// Limits, and the memory in use. Clones share the count.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    limits: Limits,
    used: Arc<AtomicUsize>,
    progress: Option<Progress>,
}

impl Budget {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// Calls `progress` now and then with what is being built and how many states it has.
    pub(crate) fn reporting(self, progress: impl Fn(&str, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(progress)), ..self }
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    pub(crate) fn with_max_states(&self, max_states: usize) -> Self {
        Self { limits: Limits { max_states, ..self.limits }, ..self.clone() }
    }

    pub(crate) fn meter(&self, what: &'static str) -> Meter {
        Meter { budget: self.clone(), what, bytes: 0 }
    }
}

/// One construction's share of a budget, given back when it is dropped.
pub(crate) struct Meter {
    budget: Budget,
    what: &'static str,
    bytes: usize,
}

impl Meter {
    /// Keeps ids and offsets within 32 bits whatever the user allows.
    const MOST_STATES: usize = 1 << 31;

    /// Asks leave to hold `count` states in all.
    pub(crate) fn admit(&self, count: usize) -> Bounded<()> {
        let most = self.budget.limits.max_states.min(Self::MOST_STATES);
        if count > most {
            return Err(self.reached(Bound::States(most)));
        }
        if count.is_multiple_of(1024) {
            self.report(count);
        }
        Ok(())
    }

    pub(crate) fn report(&self, count: usize) {
        if let Some(progress) = &self.budget.progress {
            progress(self.what, count);
        }
    }

    /// Asks leave to hold `bytes` more.
    pub(crate) fn charge(&mut self, bytes: usize) -> Bounded<()> {
        let most = self.budget.limits.max_memory_mib;
        if self.budget.used.load(Relaxed).saturating_add(bytes) > most.saturating_mul(MIB) {
            return Err(self.reached(Bound::MemoryMib(most)));
        }
        self.budget.used.fetch_add(bytes, Relaxed);
        self.bytes += bytes;
        Ok(())
    }

    pub(crate) fn release(&mut self) {
        self.budget.used.fetch_sub(std::mem::take(&mut self.bytes), Relaxed);
    }

    fn reached(&self, bound: Bound) -> LimitReached {
        LimitReached { what: self.what, bound }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.release();
    }
}
