//! How a file is to be read.

use std::path::Path;
use std::sync::Arc;

use super::{Commas, Format};
use crate::automaton::Budget;

type FileListener = Arc<dyn Fn(&Path) + Send + Sync>;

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
    /// Is told of each further file that the model needs, before that is read or found missing.
    pub on_file: Option<FileListener>,
}

impl ReadOptions {
    pub(in crate::model) fn announce(&self, path: &Path) {
        self.on_file.iter().for_each(|listener| listener(path));
    }
}
