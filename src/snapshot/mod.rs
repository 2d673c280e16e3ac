//! Snapshots: a model's constructions in a form that does not depend on its file's order, and
//! the differences between two of them. `docs/snapshots.md` describes the format.

mod capture;
mod contents;
mod difference;
mod drawing;
mod text;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use capture::capture;
pub(crate) use difference::{Difference, difference};
pub(crate) use drawing::difference_figure;
pub(crate) use text::is_replaceable;

use crate::opacity::Construction;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Snapshot {
    property: String,
    /// The length of a shortest violation, if there is one.
    shortest: Option<usize>,
    /// What each agent sees: the label by the agent's number and the event.
    labels: BTreeMap<(usize, String), String>,
    records: BTreeMap<Construction, Record>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Record {
    /// It passed a limit, so nothing is known of it.
    Limit,
    Built {
        states: u64,
        transitions: u64,
        detail: Detail,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Detail {
    Graph(Graph),
    Digest(String),
    /// For the composition: how many states violate, and which if they are few. Neither is
    /// known of a very large one, whose two factors fix it all the same.
    Violations(Option<u64>, BTreeSet<String>),
}

/// An automaton whose states are named by their contents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Graph {
    /// Each state, and whether it is initial.
    states: BTreeMap<String, bool>,
    /// Source, label and target.
    transitions: BTreeSet<(String, String, String)>,
}
