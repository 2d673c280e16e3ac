//! How a file is to be read.

use super::{Commas, Format};
use crate::automaton::Budget;

/// Which automata to take from a file that may hold several.
#[derive(Clone, Debug, Default)]
pub(crate) enum Selection {
    #[default]
    Only,
    Named(Vec<String>),
    All,
}

#[derive(Clone, Default)]
pub(crate) struct ReadOptions {
    pub format: Option<Format>,
    pub selection: Selection,
    pub commas: Option<Commas>,
    /// Events to read as the empty move.
    pub empty_moves: Vec<String>,
    /// Names that are meant as they are, and draw no warning.
    pub declared: Vec<String>,
    pub budget: Budget,
}
