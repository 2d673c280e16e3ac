//! The components' states beside the rows and over the columns of a product. They are the key to its short names.

use super::Note;
use super::geometry::{Point, Rect, point};
use super::measure::{StateBox, Text};
use crate::notation::Math;

/// The space between a heading and the graph, and between two headings.
const GAP: f64 = 6.0;

/// For each state, the heading of its column and of its row.
#[derive(Clone)]
pub(super) struct Headings {
    pub columns: Vec<Math>,
    pub rows: Vec<Math>,
}

impl Headings {
    pub(super) fn transposed(&self) -> Self {
        Self { columns: self.rows.clone(), rows: self.columns.clone() }
    }

    /// The width and the height that they add.
    pub(super) fn room(&self, font: f64) -> Point {
        let widest = self.rows.iter().map(|heading| Text::line(heading, font).size.x).fold(0.0, f64::max);
        point(widest + GAP, font + GAP)
    }

    /// `None` if the states are not in line, or headings would run into each other.
    pub(super) fn notes(&self, states: &[StateBox], graph: Rect, font: f64) -> Option<Vec<Note>> {
        let mut notes: Vec<Note> = Vec::new();
        for (headings, is_column) in [(&self.columns, true), (&self.rows, false)] {
            let line =
                |node: usize| Some(states[node].outline.rect.centre).map(|at| if is_column { at.x } else { at.y });
            for (node, heading) in headings.iter().enumerate() {
                let first = headings.iter().position(|other| other == heading)?;
                let text = Text::line(heading, font);
                let (at, half) =
                    (line(node).filter(|&at| line(first).is_some_and(|own| (own - at).abs() < 1.0))?, text.size * 0.5);
                let centre = if is_column {
                    point(at, graph.max().y + GAP + half.y)
                } else {
                    point(graph.min().x - GAP - half.x, at)
                };
                notes.extend((first == node).then_some(Note { text, rect: Rect { centre, half } }));
            }
        }
        let is_clear = |a: usize| (0..a).all(|b| !notes[a].rect.grown(GAP / 2.0).overlaps(notes[b].rect));
        (0..notes.len()).all(is_clear).then_some(notes)
    }
}
