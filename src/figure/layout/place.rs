//! Centres for the states: from cells of a grid, from the embedded `dot`, or from the user's pins.

use super::geometry::{Point, Rect, point};
use super::grid::Cell;
use super::measure::Measured;
use super::skeleton::Skeleton;
use crate::figure::Figure;
use crate::graphviz::{self, Direction, Sketch};

pub(crate) const POINTS_PER_CM: f64 = 72.27 / 2.54;
/// The shortest arrow between two states, the shortest arc of a two-cycle, and the arrow that shows
/// beyond its label.
const GAP: f64 = 26.0;
const TWO_WAY_GAP: f64 = 31.0;
const BESIDE_LABEL: f64 = 13.0;

fn half(measured: &Measured, node: usize) -> Point {
    measured.states[node].outline.rect.half
}

/// Coordinates for the lines of one axis. `needs` are pairs of lines with the least distance between.
fn spaced(count: usize, least: f64, mut needs: Vec<(usize, usize, f64)>) -> Vec<f64> {
    let mut steps = vec![least; count.saturating_sub(1)];
    needs.sort_by_key(|need| need.1 - need.0);
    for (low, high, distance) in needs {
        let lacking = (distance - steps[low..high].iter().sum::<f64>()).max(0.0);
        steps[low..high].iter_mut().for_each(|step| *step += lacking / (high - low) as f64);
    }
    // Steps that are nearly equal look like a mistake unless they are equal.
    let longest = steps.iter().copied().fold(0.0, f64::max);
    if steps.iter().all(|&step| step > 0.82 * longest) {
        steps.fill(longest);
    }
    [0.0]
        .into_iter()
        .chain(steps)
        .scan(0.0, |sum, step| Some(*sum + step.ceil()).inspect(|&next| *sum = next))
        .collect()
}

/// The cells with empty rows and columns closed up.
fn compact(cells: &[Cell]) -> (Vec<(usize, usize)>, usize, usize) {
    let used = |axis: fn(&Cell) -> i32| {
        let mut lines: Vec<i32> = cells.iter().map(axis).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    };
    let (columns, rows) = (used(|cell| cell.0), used(|cell| cell.1));
    let rank = |lines: &[i32], line| lines.partition_point(|&other| other < line);
    (cells.iter().map(|cell| (rank(&columns, cell.0), rank(&rows, cell.1))).collect(), columns.len(), rows.len())
}

/// Spreads the cells just enough for states and labels, plus `extra` points across and down.
pub(super) fn on_grid(figure: &Figure, measured: &Measured, cells: &[Cell], extra: Point) -> Vec<Point> {
    let (cells, columns, rows) = compact(cells);
    let (mut across, mut down) = (Vec::new(), Vec::new());
    let mut need = |a: usize, b: usize, room: Point| {
        let (reach, (p, q)) = (half(measured, a) + half(measured, b) + room + extra, (cells[a], cells[b]));
        if p.1 == q.1 && p.0 != q.0 {
            across.push((p.0.min(q.0), p.0.max(q.0), reach.x));
        } else if p.1 != q.1 {
            down.push((p.1.min(q.1), p.1.max(q.1), reach.y));
        }
    };
    (0..cells.len()).for_each(|a| (0..a).for_each(|b| need(a, b, point(GAP, GAP))));
    for (edge, label) in figure.edges.iter().zip(&measured.labels) {
        let room = label.size + point(BESIDE_LABEL, BESIDE_LABEL);
        let least = if figure.has_edge(edge.to, edge.from) { TWO_WAY_GAP } else { GAP };
        need(edge.from, edge.to, point(room.x.max(least), room.y.max(least)));
    }
    // A label beside an upright or slanting arrow needs room up to the next column.
    for (edge, label) in
        figure.edges.iter().zip(&measured.labels).filter(|(edge, _)| cells[edge.from].1 != cells[edge.to].1)
    {
        let (p, q) = (cells[edge.from].0, cells[edge.to].0);
        let (low, high) =
            if p == q { (p.min(columns.saturating_sub(2)), (p + 1).min(columns - 1)) } else { (p.min(q), p.max(q)) };
        across.extend((low < high).then_some((low, high, label.size.x + 2.0 * BESIDE_LABEL + extra.x)));
    }
    let narrowest = (0..cells.len()).map(|node| half(measured, node).x).fold(f64::MAX, f64::min);
    let (x, y) = (spaced(columns, 2.0 * narrowest + GAP + extra.x, across), spaced(rows, GAP, down));
    cells.iter().map(|&(column, row)| point(x[column], -y[row])).collect()
}

pub(super) fn by_dot(figure: &Figure, measured: &Measured, direction: Direction, extra: f64) -> Option<Vec<Point>> {
    let size = |size: Point| (size.x, size.y);
    let sketch = Sketch {
        nodes: (0..figure.nodes.len()).map(|node| size(half(measured, node) * 2.0)).collect(),
        edges: figure
            .edges
            .iter()
            .zip(&measured.labels)
            .map(|(edge, label)| (edge.from, edge.to, size(label.size)))
            .collect(),
        direction,
        node_gap: 18.0 + extra,
        rank_gap: 18.0 + extra,
    };
    let centres = graphviz::centres(&sketch).filter(|centres| centres.len() == figure.nodes.len())?;
    Some(centres.into_iter().map(|(x, y)| point(x.round(), y.round())).collect())
}

/// Pinned states where they are pinned, times `scale`, and each other one near its neighbours.
pub(super) fn by_pins(skeleton: &Skeleton, measured: &Measured, pins: &[Option<(f64, f64)>], scale: f64) -> Vec<Point> {
    let mut centres: Vec<Option<Point>> =
        pins.iter().map(|pin| pin.map(|(x, y)| point(x, y) * (POINTS_PER_CM * scale))).collect();
    let label = measured.labels.iter().map(|label| label.size.x).fold(0.0, f64::max);
    let step = point(label + 2.0 * BESIDE_LABEL, GAP + BESIDE_LABEL)
        + Rect::spanning(measured.states.iter().map(|state| state.outline.rect)).half * 2.0;
    let is_near_placed =
        |centres: &[Option<Point>], node: usize| skeleton.neighbours(node).any(|other| centres[other].is_some());
    while let Some(&node) = skeleton
        .order
        .iter()
        .filter(|&&node| centres[node].is_none())
        .min_by_key(|&&node| !is_near_placed(&centres, node))
    {
        let placed: Vec<(usize, Point)> =
            centres.iter().enumerate().filter_map(|(other, centre)| Some((other, (*centre)?))).collect();
        let neighbours: Vec<Point> = skeleton.neighbours(node).filter_map(|other| centres[other]).collect();
        let rect = |node: usize, centre: Point| Rect { centre, half: half(measured, node) };
        let is_free = |at: &Point| {
            placed.iter().all(|&(other, centre)| !rect(node, *at).grown(GAP - 1.0).overlaps(rect(other, centre)))
        };
        let cost = |at: Point| {
            let blocked = |to: Point| {
                placed.iter().filter(|&&(other, centre)| centre != to && rect(other, centre).meets(at, to)).count()
                    as f64
            };
            neighbours.iter().map(|&to| (to - at).length() + 200.0 * blocked(to)).sum::<f64>()
        };
        let offsets =
            [(1.0, 0.0), (0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)];
        let spots = placed.iter().flat_map(|&(_, centre)| offsets.map(|(x, y)| centre + point(x * step.x, y * step.y)));
        centres[node] = Some(spots.filter(is_free).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or_default());
    }
    centres.into_iter().flatten().collect()
}
