//! The natural grid of a product: one factor across, and the other down.

use super::dice::Dice;
use super::grid::Cell;
use crate::figure::Figure;

/// Cells for a product: each factor's states in a line, ordered so that its transitions are short.
pub(super) fn cells(figure: &Figure) -> Option<Vec<Cell>> {
    let cells: Vec<(usize, usize)> = figure.nodes.iter().map(|node| node.cell).collect::<Option<_>>()?;
    let line = |axis: fn((usize, usize)) -> usize| {
        let mut states: Vec<usize> = cells.iter().copied().map(axis).collect();
        states.sort_unstable();
        states.dedup();
        let index = |node: usize| states.partition_point(|&state| state < axis(cells[node]));
        let mut steps: Vec<_> = figure.edges.iter().map(|edge| (index(edge.from), index(edge.to))).collect();
        steps.sort_unstable();
        steps.dedup();
        let places = shortest_line(states.len(), &steps);
        (0..cells.len()).map(|node| places[index(node)]).collect::<Vec<i32>>()
    };
    Some(line(|cell| cell.0).into_iter().zip(line(|cell| cell.1)).collect())
}

/// A place on a line for each of `count` states, found by moving one at a time while that helps.
fn shortest_line(count: usize, steps: &[(usize, usize)]) -> Vec<i32> {
    let places = |order: &[usize]| {
        let mut places = vec![0i32; count];
        order.iter().zip(0..).for_each(|(&state, place)| places[state] = place);
        places
    };
    let cost = |order: &[usize]| {
        let places = places(order);
        steps
            .iter()
            .map(|&(from, to)| 8 * (places[to] - places[from]).abs() + i32::from(places[to] < places[from]))
            .sum::<i32>()
    };
    let mut order: Vec<usize> = (0..count).collect();
    let mut best = (cost(&order), order.clone());
    let mut dice = Dice(0);
    for _ in 0..60 * count.min(20) * count.min(20) {
        let (mut changed, a, b) = (order.clone(), dice.below(count), dice.below(count));
        let span = &mut changed[a.min(b)..=a.max(b)];
        if dice.below(2) == 0 {
            span.reverse()
        } else {
            span.rotate_left(dice.below(span.len()))
        }
        if cost(&changed) <= cost(&order) + dice.below(9) as i32 {
            order = changed;
            best = best.min((cost(&order), order.clone()));
        }
    }
    places(&best.1)
}
