//! A cycle through all states, or all but some tails, as a ring and as a rectangle.

use super::super::geometry::{Point, point};
use super::super::skeleton::Skeleton;
use super::super::weights::bonus;
use super::Arrangement;

/// A larger ring wastes its middle.
const MOST_IN_RING: usize = 12;
/// The search for a cycle is exponential, and gives up after this many steps.
const MOST_STEPS: usize = 5_000;

/// Takes off the states that only hang on, and gives each with what it hangs from, outermost first.
fn tails(skeleton: &Skeleton, is_core: &mut [bool]) -> Vec<(usize, usize)> {
    let mut tails = Vec::new();
    loop {
        let hangs_from = |node: usize| {
            let mut holders = skeleton.neighbours(node).filter(|&other| is_core[other]);
            holders.next().filter(|_| is_core[node] && holders.next().is_none()).map(|holder| (node, holder))
        };
        let Some(tail) = (0..is_core.len()).find_map(hangs_from) else { return tails };
        is_core[tail.0] = false;
        tails.push(tail);
    }
}

/// Extends `path` to a cycle of transitions through the whole core.
fn closes(skeleton: &Skeleton, is_core: &[bool], path: &mut Vec<usize>, steps: &mut usize) -> bool {
    let last = path[path.len() - 1];
    if path.len() == is_core.iter().filter(|&&is_core| is_core).count() {
        return skeleton.successors(last).any(|next| next == path[0]);
    }
    for next in skeleton.successors(last) {
        *steps += 1;
        if is_core[next] && !path.contains(&next) && *steps < MOST_STEPS {
            path.push(next);
            if closes(skeleton, is_core, path, steps) {
                return true;
            }
            path.pop();
        }
    }
    false
}

/// `count` places clockwise round a rectangle of `rows`, from the top left, each with the way outward.
fn rectangle(count: usize, rows: usize) -> Vec<(Point, Point)> {
    let columns = count.div_ceil(2) + 2 - rows;
    let (right, bottom) = (columns as f64 - 1.0, rows as f64 - 1.0);
    // An odd cycle has one state fewer along the bottom.
    let below = columns - count % 2;
    let top = (0..columns).map(|at| (point(at as f64, 0.0), if at == 0 { point(-1.0, 0.0) } else { point(0.0, -1.0) }));
    let down = (1..rows - 1).map(|at| (point(right, at as f64), point(1.0, 0.0)));
    let inset = (count % 2) as f64 / 2.0;
    let back = (0..below).map(|at| (point(right - inset - at as f64, bottom), point(0.0, 1.0)));
    let up = (1..rows - 1).map(|at| (point(0.0, bottom - at as f64), point(-1.0, 0.0)));
    top.chain(down).chain(back).chain(up).collect()
}

/// `count` places clockwise round a circle, from the left, one step apart.
fn ring(count: usize) -> Vec<(Point, Point)> {
    let radius = 0.5 / Point::towards(180.0 / count as f64).y;
    let outward = (0..count).map(|at| Point::towards(180.0 + 360.0 * at as f64 / count as f64));
    outward.map(|outward| (outward * radius, outward)).collect()
}

pub(super) fn arrange(skeleton: &Skeleton) -> Vec<Arrangement> {
    let count = skeleton.order.len();
    let mut is_core = vec![true; count];
    let tails = tails(skeleton, &mut is_core);
    let is_branched = (0..tails.len()).any(|a| (0..a).any(|b| tails[a].1 == tails[b].1));
    let mut cycle: Vec<usize> = skeleton.order.iter().copied().find(|&node| is_core[node]).into_iter().collect();
    let length = count - tails.len();
    let has_few_chords = skeleton.links.len() <= count + length / 3;
    if length < 3
        || tails.len() > length
        || is_branched
        || !has_few_chords
        || !closes(skeleton, &is_core, &mut cycle, &mut 0)
    {
        return Vec::new();
    }
    let placed = |places: Vec<(Point, Point)>, bonus: f64, is_round: bool| {
        let mut spots = vec![(Point::default(), Point::default()); count];
        cycle.iter().zip(places).for_each(|(&node, place)| spots[node] = place);
        for &(tail, holder) in tails.iter().rev() {
            spots[tail] = (spots[holder].0 + spots[holder].1, spots[holder].1);
        }
        Arrangement { spots: spots.into_iter().map(|spot| spot.0).collect(), bonus, is_round, headings: None }
    };
    // A square stands better on its side than on a corner.
    let round = (length <= MOST_IN_RING && length != 4).then(|| placed(ring(length), bonus::RING, true));
    let rectangles = (2..=length / 2).map(|rows| placed(rectangle(length, rows), bonus::RECTANGLE, false));
    round.into_iter().chain(rectangles).collect()
}
