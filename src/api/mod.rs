//! The library's public face: names in, names out. Every item here is kept for good.

mod analysis;
mod design;
mod labeled;
mod model;

pub use analysis::{Analysis, Run, Size, Verdict, Witness};
pub use design::{Change, Repairs};
pub use labeled::LabeledAutomaton;
