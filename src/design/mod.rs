//! The two questions that come after a verdict: how to repair a leak, and which model tells notions apart.
//! Both are loops round the one search. `docs/theory.md` has the proofs.

mod leaks;
mod repair;

pub(crate) use repair::{Relabelling, Repairs, Sensors, repair};
