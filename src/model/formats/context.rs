//! What the reader of one file goes by. A model's file passes its own on to those that it names.

use std::path::Path;
use std::sync::Arc;

use super::{Commas, ModelFormat};
use crate::automaton::Budget;

pub(crate) type FileListener = Arc<dyn Fn(&Path) + Send + Sync>;

/// Which automata to take from a file that may hold several.
#[derive(Clone, Debug, Default)]
pub(crate) enum Selection {
    #[default]
    Only,
    Named(Vec<String>),
    All,
}

#[derive(Clone, Default)]
pub(crate) struct ReadContext {
    pub format: Option<ModelFormat>,
    pub selection: Selection,
    pub commas: Option<Commas>,
    /// Events to read as the empty move.
    pub empty_moves: Vec<String>,

    pub budget: Budget,
    /// Is told of each further file that the model needs, before that is read or found missing.
    pub on_file: Option<FileListener>,
}

impl ReadContext {
    pub(in crate::model) fn announce(&self, path: &Path) {
        self.on_file.iter().for_each(|listener| listener(path));
    }
}
