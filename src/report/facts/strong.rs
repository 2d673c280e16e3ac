//! The argument under a strong notion: how the clean runs die out.

use serde::Serialize;

use super::formulas::CELL_ROOM;
use super::model::Listing;
use crate::automaton::sets::{self, Block};
use crate::question::{Question, Strength};
use crate::report::findings::Findings;
use crate::report::inline::Inline;
use crate::report::table::{Cell, Table};

/// A longer table loses its first rows.
const MOST_EPOCHS: usize = 24;

#[derive(Serialize)]
pub(super) struct Strong {
    kind: &'static str,
    /// Of a leak: all that is seen, and the epochs along it.
    word: Option<Inline>,
    pub epochs: Option<Listing>,
}

pub(super) fn strong(findings: &Findings<'_>) -> Option<Strong> {
    let (problem, naming) = (&findings.problem, &findings.illustrator.naming);
    let Question::Strong(strong) = &problem.question else { return None };
    let kind = match strong.strength {
        Strength::CurrentState => "current",
        Strength::InitialState => "initial",
        Strength::InfiniteStep => "infinite",
        Strength::Steps(_) => "steps",
    };
    let Some(seen) = findings.violation.as_ref().map(|found| &found.seen) else {
        return Some(Strong { kind, word: None, epochs: None });
    };
    let word = seen.word();
    let list = |states: &[Block]| match &sets::members(states).collect::<Vec<_>>()[..] {
        [] => Inline::text("none"),
        states => naming.states.list_or_size(states, CELL_ROOM).into(),
    };
    let left_out = (word.len() + 1).saturating_sub(MOST_EPOCHS);
    let rows = problem.epochs(strong, seen).into_iter().enumerate().skip(left_out).map(|(number, epoch)| {
        let label = number.checked_sub(1).map_or(Inline::text(""), |last| naming.word(0, &word[last..number]).into());
        let clean = epoch.clean.map_or(Inline::text(""), |clean| list(&clean));
        [Inline::text(number), label, list(&epoch.states), clean].map(Cell::from).into()
    });
    let header = ["epoch", "after seeing", "runs are in", "clean runs are in"].map(Inline::text);
    let table = Table::new("epochs", header, rows.collect());
    Some(Strong { kind, word: Some(naming.word(0, &word).into()), epochs: Some(Listing { table, left_out }) })
}
