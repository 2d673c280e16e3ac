//! Small figures for unit tests.

use super::{Edge, Figure, Node, Shape};
use crate::notation::Math;

/// States named by their numbers, of which the first is initial.
pub(super) fn graph(count: usize, arrows: impl IntoIterator<Item = (usize, usize)>) -> Figure {
    let node = |number: usize| Node {
        number: number as u64,
        key: number.to_string(),
        name: Math::upright(number),
        initial: number == 0,
        ..Node::default()
    };
    let edge = |(from, to)| Edge { from, to, labels: vec![Math::letter('a')], ..Edge::default() };
    Figure::whole("sample", Shape::Round, (0..count).map(node).collect(), arrows.into_iter().map(edge).collect())
}

pub(super) fn chain(count: usize) -> Figure {
    graph(count, (1..count).map(|to| (to - 1, to)))
}
