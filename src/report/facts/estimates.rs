//! The table of the interleaving's estimates.

use std::collections::BTreeSet;

use serde::Serialize;

use super::formulas::doubting_member;
use crate::automaton::StateId;
use crate::error::counted;
use crate::figure::Illustrator;
use crate::notation::Math;
use crate::opacity::Construction;
use crate::opacity::Direction::{Backward, Forward};
use crate::report::table::{Cell, Table};

const MOST_ROWS: usize = 12;
const MOST_COLUMNS: usize = 8;
/// The most lines of the whole table, and of a part.
const MOST_LINES: usize = 24;
const MOST_LINES_OF_A_PART: usize = 8;
/// The widest estimate that is written whole, in points.
const ROOM: f64 = 105.0;

#[derive(Serialize)]
pub(super) struct Estimates {
    #[serde(flatten)]
    pub table: Table,
    whole: bool,
    marked: bool,
    /// Whether a long estimate is given by one set that leaves doubt, and whether one is given by its size.
    has_member: bool,
    has_size: bool,
}

/// How much of an estimate a cell gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Whole,
    Member,
    Size,
}

fn estimate(illustrator: &Illustrator<'_>, before: StateId, after: StateId) -> (Math, Form) {
    let Ok(estimate) = illustrator.study.meet(Some(before), Some(after)) else {
        return (Math::upright("unknown"), Form::Whole);
    };
    let problem = &illustrator.study.problem;
    let size = || match estimate.iter().filter(|states| !problem.knows(states)).map(Vec::len).min() {
        _ if illustrator.onlooker() == 0 => Math::upright(counted(estimate.concat().len(), "state")),
        Some(least) => Math::sign('∋').then(Math::upright(format!("a set of {least}"))),
        None if problem.question.secret().is_some() => Math::upright(counted(estimate.len(), "secret set")),
        None if problem.question.regions().is_some() => {
            Math::upright(counted(estimate.len(), "set") + ", each in a region")
        }
        None => Math::upright(counted(estimate.len(), "singleton")),
    };
    let whole = illustrator.estimate_text(&estimate, ROOM).map(|whole| (whole, Form::Whole));
    let member = || doubting_member(illustrator, &estimate, ROOM).map(|member| (member, Form::Member));
    whole.or_else(member).unwrap_or_else(|| (size(), Form::Size))
}

fn grid(illustrator: &mut Illustrator<'_>, rows: &[StateId], columns: &[StateId]) -> (Table, Vec<Form>) {
    let [rows, columns] = [rows, columns].map(|states| states.iter().copied().collect::<BTreeSet<_>>());
    let name = |illustrator: &mut Illustrator<'_>, direction, state| {
        Cell::from(illustrator.factor_state(direction, state, ROOM))
    };
    let mut header = vec![Cell::from(Math::sign(if illustrator.model.question.order() == 1 { '∩' } else { '⋒' }))];
    header.extend(columns.iter().map(|&state| name(illustrator, Backward, state)));
    let (mut lines, mut forms) = (Vec::new(), Vec::new());
    for before in rows {
        let mut line = vec![name(illustrator, Forward, before)];
        for &after in &columns {
            let (text, form) = estimate(illustrator, before, after);
            line.push(Cell { text: text.into(), marked: illustrator.violates(Some(before), Some(after)) });
            forms.push(form);
        }
        lines.push(line);
    }
    (Table::new("estimates", header, lines), forms)
}

/// The estimate of each state of the interleaving, or of as many as fit, the focus's first.
pub(super) fn table(illustrator: &mut Illustrator<'_>) -> Option<Estimates> {
    if !Construction::Composition.decides(&illustrator.model.question) {
        return None;
    }
    let [mut rows, mut columns] = [(Forward, MOST_ROWS), (Backward, MOST_COLUMNS)].map(|(direction, most)| {
        let factor = illustrator.study.factor(direction);
        let trail = illustrator.trail(factor).states;
        illustrator.surroundings(factor, &trail, most).into_iter().map(|entry| entry.0).collect::<Vec<StateId>>()
    });
    while !rows.is_empty() && !columns.is_empty() {
        let (table, forms) = grid(illustrator, &rows, &columns);
        let extent = illustrator.study.build(Construction::Composition);
        let whole = extent.limit.is_none() && extent.states == (rows.len() * columns.len()) as u64;
        let too_wide = table.fitted().is_none() && columns.len() > 1;
        let too_tall = table.lines() > if whole { MOST_LINES } else { MOST_LINES_OF_A_PART } && rows.len() > 1;
        if !too_wide && !too_tall {
            let [has_member, has_size] = [Form::Member, Form::Size].map(|form| forms.contains(&form));
            let marked = table.rows.iter().flatten().any(|cell| cell.marked);
            return Some(Estimates { table, whole, marked, has_member, has_size });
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
