//! Snapshots: a model's constructions in a form that does not depend on its file's order, and
//! the differences between two of them. `docs/snapshots.md` describes the format.

mod capture;
mod contents;
mod difference;
mod drawing;
mod text;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use capture::capture;
pub use difference::Difference;
pub(crate) use difference::difference;
pub(crate) use drawing::difference_figure;
pub(crate) use text::is_replaceable;

use crate::opacity::Construction;

/// A model's verdict and constructions, to hold later ones against. It prints as its file.
///
/// ```
/// use bygone::{Analysis, Model};
///
/// let with = |event: &str| Model::from_json(&format!(
///     r#"{{"initial": 0, "transitions": [[0, "a", 1], [0, "b", 2]], "agents": [{{"observes": ["{event}"]}}]}}"#
/// ));
/// let (old, new) = (Analysis::new(&with("a")?).snapshot()?, Analysis::new(&with("b")?).snapshot()?);
/// assert!(old.difference(&old).account.is_empty() && !old.difference(&new).account.is_empty());
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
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
