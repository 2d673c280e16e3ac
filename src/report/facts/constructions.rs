//! The constructions' sizes and figures.

use serde::Serialize;

use crate::figure::{Picture, Scene};
use crate::opacity::{Construction, Extent, Outcome};
use crate::report::sizes::{counts, grouped};

/// The most states of the composition whose outcomes are counted.
const MOST_COUNTED: usize = 4_000_000;

#[derive(Clone, Serialize)]
pub(super) struct Size {
    pub name: &'static str,
    states: String,
    transitions: String,
    complete: bool,
    /// Whether the limit was met by a construction that this one rests on.
    inherited: bool,
}

impl Size {
    pub(super) fn of(construction: Construction, extent: &Extent) -> Self {
        let ([states, transitions], name) = (counts(construction, extent), construction.name());
        let inherited = extent.limit.is_some_and(|limit| limit.what != name);
        Self { name, states, transitions, complete: extent.limit.is_none(), inherited }
    }
}

/// What a caption must know of its figure.
#[derive(Serialize)]
pub(super) struct Drawn {
    name: String,
    whole: bool,
    states: u64,
    transitions: u64,
    total_states: Option<String>,
    total_transitions: Option<String>,
    continues: bool,
    witness: bool,
    path: bool,
    violating: bool,
    secret: bool,
}

impl Drawn {
    pub(super) fn of(name: &str, picture: &Picture) -> Self {
        let (states, transitions) = picture.counts();
        Self {
            name: name.into(),
            whole: picture.is_whole(),
            states,
            transitions,
            total_states: picture.total().map(|total| grouped(total.0)),
            total_transitions: picture.total().map(|total| grouped(total.1)),
            continues: picture.continues(),
            witness: picture.marks(|marks| marks.witness),
            path: picture.has_path(),
            violating: picture.marks(|marks| marks.violating),
            secret: picture.marks(|marks| marks.secret),
        }
    }
}

/// The states of the automaton that decides, by their outcome.
#[derive(Default, Serialize)]
pub(super) struct Tally {
    total: usize,
    violating: usize,
    impossible: usize,
    doubting: usize,
    too_late: usize,
}

pub(super) fn tally(scene: &Scene<'_>) -> Option<Tally> {
    let outcomes = scene.outcomes.as_ref().filter(|outcomes| outcomes.count() <= MOST_COUNTED)?;
    let mut tally = Tally { total: outcomes.count(), ..Tally::default() };
    for (_, _, outcome) in outcomes.all() {
        *match outcome {
            Outcome::Violation => &mut tally.violating,
            Outcome::Impossible => &mut tally.impossible,
            Outcome::Doubt => &mut tally.doubting,
            Outcome::TooLate => &mut tally.too_late,
        } += 1;
    }
    Some(tally)
}
