//! The constructions' names, sizes and figures.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::figure::{DrawnFigure, Illustrator};

use crate::opacity::{Construction, Extent, Outcome};
use crate::report::inline::Inline;
use crate::report::sizes::{counts, grouped};
use crate::report::table::{Cell, Table};
use crate::report::vocabulary;

/// The most states of the composition whose outcomes are counted.
const MOST_COUNTED: usize = 4_000_000;

#[derive(Serialize)]
pub(super) struct Term {
    name: Inline,
    /// As the paper calls it.
    term: Inline,
    symbol: Inline,
}

impl Term {
    pub(super) fn of(Illustrator { model, naming, .. }: &Illustrator<'_>, construction: Construction) -> Self {
        let [name, term] =
            [vocabulary::name(model, construction), vocabulary::term(model, construction)].map(Inline::text);
        Self { name, term, symbol: vocabulary::symbol(model, &naming.renaming, construction).into() }
    }
}

/// The sizes under the names that the prose uses. The relabelled interleaving has the size of the interleaving.
pub(super) fn named_sizes(illustrator: &Illustrator<'_>, extents: &[(Construction, Extent)]) -> Table {
    let row = |(construction, extent): &(Construction, Extent)| {
        let Term { term, symbol, .. } = Term::of(illustrator, *construction);
        [term, symbol].into_iter().chain(counts(*construction, extent).map(Inline::Text)).map(Cell::from).collect()
    };
    let rows = extents.iter().filter(|entry| entry.0 != Construction::CompositionEstimates).map(row).collect();
    Table::new("sizes", ["construction", "symbol", "states", "transitions"].map(Inline::text), rows).numeric([2, 3])
}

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
    pub name: String,
    pub whole: bool,
    states: u64,
    transitions: u64,
    total_states: Option<String>,
    total_transitions: Option<String>,
    continues: bool,
    witness: bool,
    path: bool,
    violating: bool,
    secret: bool,
    marked: bool,
    halo: bool,
    /// Whether regions have a colour each.
    tinted: bool,
    /// Whether an arrow is dashed because the first agent misses it.
    unobservable: bool,
    /// Whether the components' states head its rows and columns.
    headed: bool,
    /// Whether a state is dashed, and whether one has a set written under its name.
    lost: bool,
    annotated: bool,
    /// Whether an arrow is labelled with a pair.
    paired: bool,
    /// Whether an arrow has a label after its event, and whether a set has the mark of a secret.
    labeled: bool,
    secret_sets: bool,
    /// Whether the report has room for it, and whether the brief has.
    shown: bool,
    in_brief: bool,
    /// Its files, less their extension.
    file: Inline,
    legend: bool,
    /// Whether it names sets that it does not write out, and those sets.
    bare: bool,
    unfolded: Vec<Inline>,
}

/// The names of the figures that are shown.
#[derive(Default)]
pub(super) struct Choice {
    pub report: BTreeSet<String>,
    pub brief: BTreeSet<String>,
}

impl Drawn {
    /// A caption tells of the witness by the observation that is stepped through, so it needs one.
    pub(super) fn tracing(self, has_step: bool) -> Self {
        Self { witness: self.witness && has_step, ..self }
    }

    pub(super) fn of(name: &str, picture: &DrawnFigure, choice: &Choice) -> Self {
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
            marked: picture.marks(|marks| marks.marked),
            halo: picture.marks(|marks| marks.halo),
            tinted: picture.marks(|marks| marks.region.is_some()),
            unobservable: picture.has_unseen(),
            headed: picture.has_headings(),
            lost: picture.marks(|marks| marks.lost),
            annotated: picture.has_two_parts(),
            paired: picture.has_pair_labels(),
            labeled: picture.has_labeled_events(),
            secret_sets: picture.has_secret_sets(),
            shown: choice.report.contains(name),
            in_brief: choice.brief.contains(name),
            file: Inline::code(&format!("figures/{name}")),
            legend: picture.has_legend(),
            bare: picture.is_bare,
            unfolded: picture.left_out().into_iter().map(Inline::from).collect(),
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

pub(super) fn tally(illustrator: &Illustrator<'_>) -> Option<Tally> {
    let outcomes = illustrator.outcomes.as_ref().filter(|outcomes| outcomes.count() <= MOST_COUNTED)?;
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
