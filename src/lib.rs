//! Verifies *order-2 bygone-state opacity*, and draws the automata that decide it.
//!
//! Two agents watch a finite automaton G. Can the second ever be sure that the first knows G's
//! exact state, now or at a past moment? If never, G is opaque. The notion is Kuize Zhang's, from
//! *Order-2 bygone-state opacity of labeled finite-state automata*.
//!
//! Read a [`Model`], and put questions to it through an [`Analysis`]:
//!
//! ```
//! use bygone::{Analysis, Construction, FigureFormat, Model};
//!
//! let model = Model::from_json(r#"{
//!     "initial": ["0"],
//!     "transitions": [["0", "a", "1"], ["1", "b", "2"], ["2", "b", "3"], ["3", "c", "2"],
//!                     ["3", "a", "4"], ["3", "a", "5"], ["4", "d", "4"]],
//!     "agents": [{"observes": {"b": "α", "c": "α", "d": "β"}}, {"observes": {"a": "γ", "b": "ζ"}}]
//! }"#)?;
//! let analysis = Analysis::new(&model);
//!
//! let witness = analysis.verify()?.witness.expect("the paper's example is not opaque");
//! assert_eq!(witness.alpha, ["γ", "ζ"]);
//! assert_eq!(analysis.estimate(&["γ", "ζ"], &["ζ"])?, [["2"]]);
//! assert!(analysis.figure(Construction::Order2Observer, FigureFormat::Tikz)?.contains("tikzpicture"));
//! # Ok::<(), bygone::Error>(())
//! ```
//!
//! [`LabeledAutomaton`] offers the inverse, the observer and the concurrent composition on their own.

// Some of what the layers offer is only for the workbench.
#![cfg_attr(not(feature = "serve"), allow(dead_code, unused_imports))]

mod api;
mod automaton;
mod certificate;
mod cli;
mod design;
mod error;
mod figure;
mod graphviz;
mod inclusion;
mod model;
mod notation;
mod opacity;
mod process;
mod question;
mod report;
mod snapshot;
#[cfg(feature = "serve")]
mod workbench;

pub use api::{Analysis, Change, LabeledAutomaton, Repairs, Run, Size, Verdict, Witness};
pub use automaton::Limits;
pub use certificate::Certificate;
pub use cli::run_command;
pub use design::{FindOptions, Separation};
pub use error::{Diagnostic, Error, ErrorKind, Warned};
pub use figure::{FigureFormat, Style};
pub use model::{Model, Property, RepairOptions};
pub use opacity::{Construction, Method};
pub use question::{Moment, Notion};
