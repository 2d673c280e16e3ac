//! Which parts of a plate share a row, and where each stands.

use std::sync::Arc;

use crate::automaton::{Bounded, Budget};
use crate::figure::drawn::Freedom;
use crate::figure::layout::geometry::{Point, Rect, point};
use crate::figure::layout::measure::Text;
use crate::figure::layout::{self, Bounds, Guide, Request};
use crate::figure::{DrawnFigure, Figure};
use crate::notation::Math;

/// In points: the least and the greatest space between two parts of a row, and that above a title and below it.
const BETWEEN: [f64; 2] = [12.0, 30.0];
const ABOVE_TITLE: f64 = 4.0;
const BELOW_TITLE: f64 = 9.0;
/// A part of up to so many states is laid out again to share a row, if that leaves it this much room.
const MOST_NARROWED: usize = 8;
const LEAST_ROOM: f64 = 60.0;
/// Sharing must save this share of the height, and may cost about one bend.
const WORTH_SHARING: f64 = 0.2;
const UNTIDINESS_ALLOWED: f64 = 12.0;
const PATIENCE: usize = 20;

#[derive(Clone)]
pub(super) struct Cell {
    pub letter: char,
    pub title: Text,
    pub drawn: Arc<DrawnFigure>,
}

pub(super) type Row = Vec<Cell>;

impl Cell {
    pub(super) fn new(letter: char, title: &Math, drawn: Arc<DrawnFigure>, width: f64) -> Self {
        let words = [Math::upright(format!("({letter})")), title.clone()].into_iter().filter(|word| !word.is_empty());
        let title = Text::wrapped(&Math::joined(words, &Math::space()), width - 2.0, drawn.layout.font());
        Self { letter, title, drawn }
    }

    fn width(&self) -> f64 {
        (2.0 * self.drawn.layout.body.half.x).max(self.title.size.x + 2.0)
    }

    fn height(&self) -> f64 {
        2.0 * self.drawn.layout.body.half.y
    }

    /// The same within `room`, if it can be as tidy there.
    fn within(&self, room: Point, budget: &Budget) -> Bounded<Option<Self>> {
        let DrawnFigure { figure, layout, freedom, .. } = &*self.drawn;
        if self.width() <= room.x {
            return Ok(Some(self.clone()));
        }
        let is_free = matches!(freedom, Freedom::Free) && figure.nodes.len() <= MOST_NARROWED && !layout.has_headings();
        if !is_free || room.x < LEAST_ROOM.max(self.title.size.x + 2.0) {
            return Ok(None);
        }
        let alone = Figure { modes: vec![layout.setting.mode], with_legend: false, ..figure.clone() };
        let bounds =
            Bounds { height: room.y, legend_lines: 0, crossings: 1, least_font: layout.font(), patience: PATIENCE };
        let request = Request {
            width: room.x,
            bounds,
            font: Some(layout.font()),
            guide: Guide::None,
            insist: false,
            any_size: false,
        };
        let narrow = layout::lay_out(&alone, &request, budget)?;
        let narrow = narrow.filter(|narrow| narrow.untidiness() <= layout.untidiness() + UNTIDINESS_ALLOWED);
        Ok(narrow.map(|layout| Self {
            drawn: DrawnFigure { layout, ..DrawnFigure::clone(&self.drawn) }.into(),
            ..self.clone()
        }))
    }
}

fn height(row: &[Cell]) -> f64 {
    row.iter().map(Cell::height).fold(0.0, f64::max)
}

fn width(row: &[Cell]) -> f64 {
    row.iter().map(Cell::width).sum()
}

/// `row` with `next` at its end, if they can share it: by narrowing `next`, or a single part before it, or both.
fn joined(row: &[Cell], next: &Cell, most: f64, budget: &Budget) -> Bounded<Option<Row>> {
    let free = most - BETWEEN[0] * row.len() as f64;
    let apart = height(row) + next.height() + next.title.size.y + BELOW_TITLE;
    let room = |across: f64| point(across, ((1.0 - WORTH_SHARING) * apart).max(height(row)));
    if let Some(next) = next.within(room(free - width(row)), budget)? {
        return Ok(Some([row, &[next]].concat()));
    }
    let [first] = row else { return Ok(None) };
    for share in [free - next.width(), free * first.width() / (first.width() + next.width())] {
        if let Some(first) = first.within(room(share), budget)?
            && let Some(next) = next.within(room(free - first.width()), budget)?
        {
            return Ok(Some(vec![first, next]));
        }
    }
    Ok(None)
}

pub(super) fn pack(cells: Vec<Cell>, width: f64, budget: &Budget) -> Bounded<Vec<Row>> {
    let mut rows: Vec<Row> = Vec::new();
    for cell in cells {
        match rows.last().map(|row| joined(row, &cell, width, budget)).transpose()?.flatten() {
            Some(longer) => *rows.last_mut().expect("a row was joined") = longer,
            None => rows.push(vec![cell]),
        }
    }
    Ok(rows)
}

/// Each cell, with how far its layout moves, and the place of its title. Rows are centred on x = 0.
pub(super) fn place(rows: &[Row], most: f64) -> Vec<(&Cell, Point, Rect)> {
    let (mut placed, mut top) = (Vec::new(), 0.0);
    for row in rows {
        let gaps = (row.len() - 1) as f64;
        let between = ((most - width(row)) / gaps.max(1.0)).clamp(BETWEEN[0], BETWEEN[1]).floor();
        let (mut left, bottom) = (-(width(row) + gaps * between) / 2.0, top - height(row) - ABOVE_TITLE);
        for cell in row {
            let (middle, half) = (left + cell.width() / 2.0, cell.title.size * 0.5);
            let by = point(middle, top - height(row) / 2.0) - cell.drawn.layout.body.centre;
            placed.push((cell, by, Rect { centre: point(middle, bottom - half.y), half }));
            left += cell.width() + between;
        }
        top = bottom - row.iter().map(|cell| cell.title.size.y).fold(0.0, f64::max) - BELOW_TITLE;
    }
    placed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::samples::chain;
    use crate::figure::{FigureJob, Style};

    #[test]
    fn parts_share_a_row_while_it_has_room_and_never_overlap() {
        let budget = Budget::default();
        let drawn = FigureJob::of_figure(chain(2), Style::default()).draw(&budget).unwrap();
        let cells: Vec<_> =
            ('a'..='e').map(|letter| Cell::new(letter, &Math::default(), drawn.clone(), 469.0)).collect();
        let most = 2.0 * cells[0].width() + BETWEEN[0] + 1.0;
        let rows = pack(cells, most, &budget).unwrap();
        assert_eq!(rows.iter().map(Vec::len).collect::<Vec<_>>(), [2, 2, 1]);
        let frames: Vec<_> = place(&rows, most)
            .into_iter()
            .flat_map(|(cell, by, title)| [cell.drawn.layout.body.moved(by), title])
            .collect();
        assert!(2.0 * Rect::spanning(frames.clone()).half.x <= most);
        let are_apart = |a: Rect, b: Rect| {
            a.max().x <= b.min().x || b.max().y <= a.min().y || a.max().y <= b.min().y || b.max().x <= a.min().x
        };
        assert!((0..frames.len()).all(|a| (0..a).all(|b| are_apart(frames[a], frames[b]))));
    }
}
