//! The library's public face: names in, names out. Every public item here is kept for good.

mod analysis;
mod design;
mod estimate;
mod figure;
mod labeled;
#[cfg(feature = "serve")]
pub(crate) mod live;
mod model;
mod parts;
mod report;
mod snapshot;
mod tables;
mod verdict;
mod writer;

pub use analysis::Analysis;
pub use design::{Change, Repairs};
pub use estimate::{Estimate, EstimateOptions, Observation};
pub use figure::{Figure, FigureOptions};
pub use labeled::LabeledAutomaton;
pub use report::{Report, ReportOptions};
pub use tables::{Comparison, Size, Sizes, Table, TableFormat};
pub use verdict::{Candidate, Run, Verdict, Witness};
pub use writer::{Writer, Written};
