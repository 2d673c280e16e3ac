//! The table of the composition's estimates.

use std::collections::BTreeSet;

use serde::Serialize;

use super::formulas::symbol;
use crate::automaton::StateId;
use crate::figure::Scene;
use crate::opacity::Construction;
use crate::opacity::Direction::{Backward, Forward};
use crate::report::table::{Cell, Table};

const MOST_ROWS: usize = 12;
const MOST_COLUMNS: usize = 8;
const MOST_LINES: usize = 24;

#[derive(Serialize)]
pub(super) struct Estimates {
    #[serde(flatten)]
    table: Table,
    whole: bool,
    marked: bool,
}

fn grid(scene: &mut Scene<'_>, rows: &[StateId], columns: &[StateId]) -> Table {
    let [rows, columns] = [rows, columns].map(|states| states.iter().copied().collect::<BTreeSet<_>>());
    let name = |scene: &mut Scene<'_>, direction, state| {
        Cell::from(scene.naming.observer_state(&scene.study, scene.study.factor(direction), state))
    };
    let mut header = vec![Cell::from(symbol(if scene.model.question.order == 1 { r"\cap" } else { r"\Cap" }))];
    header.extend(columns.iter().map(|&state| name(scene, Backward, state)));
    let mut lines = Vec::new();
    for before in rows {
        let mut line = vec![name(scene, Forward, before)];
        for &after in &columns {
            line.push(Cell {
                text: scene.estimate_text(before, after, scene.naming.fitting(6)).into(),
                marked: scene.violates(Some(before), Some(after)),
            });
        }
        lines.push(line);
    }
    Table::new("estimates", header, lines)
}

/// The estimate of each state of the composition, or of as many as fit, the focus's first.
pub(super) fn table(scene: &mut Scene<'_>) -> Option<Estimates> {
    if !Construction::Composition.decides(&scene.model.question) {
        return None;
    }
    let [mut rows, mut columns] = [(Forward, MOST_ROWS), (Backward, MOST_COLUMNS)].map(|(direction, most)| {
        let factor = scene.study.factor(direction);
        let trail = scene.trail(factor).states;
        scene.surroundings(factor, &trail, most).into_iter().map(|entry| entry.0).collect::<Vec<StateId>>()
    });
    while !rows.is_empty() && !columns.is_empty() {
        let table = grid(scene, &rows, &columns);
        let too_wide = table.fitted().is_none() && columns.len() > 1;
        let too_tall = table.lines() > MOST_LINES && rows.len() > 1;
        if !too_wide && !too_tall {
            let extent = scene.study.build(Construction::Composition);
            let whole = extent.limit.is_none() && extent.states == (rows.len() * columns.len()) as u64;
            return Some(Estimates { whole, marked: table.rows.iter().flatten().any(|cell| cell.marked), table });
        }
        // A narrower table also wraps less.
        if too_wide || columns.len() > rows.len() {
            columns.pop()
        } else {
            rows.pop()
        };
    }
    None
}
