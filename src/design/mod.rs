//! The two questions that come after a verdict: how to repair a leak, and which model tells notions apart.
//! Both are loops round the one search. `docs/design.md` tells how they work.

mod exhaustive;
mod find;
mod goal;
mod leaks;
mod random;
mod repair;
mod shrink;
mod sketch;
mod written;

pub use find::{FindOptions, Separation};
pub(crate) use find::{find, shrink_model};
pub(crate) use repair::{Relabelling, Repairs, Sensors, repair};
