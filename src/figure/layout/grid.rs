//! Puts states on a grid, as people do by hand: neighbours side by side, flowing from the left,
//! with few crossings. A seeded local search does it, so the result is always the same.

use super::dice::Dice;
use super::skeleton::{Link, Skeleton};

/// A column, and a row counted downward.
pub(super) type Cell = (i32, i32);

const CROSSING: i32 = 110;
const THROUGH_STATE: i32 = 90;
/// How many greedy arrangements are tried before the best is improved move by move.
const STARTS: usize = 16;

fn turn(a: Cell, b: Cell, c: Cell) -> i32 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

fn crosses(a: Cell, b: Cell, c: Cell, d: Cell) -> bool {
    turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0
}

/// Whether the line from `a` to `b` passes through, or grazes, a state at `cell`.
fn passes(a: Cell, b: Cell, cell: Cell) -> bool {
    let between = |low: i32, high: i32, at: i32| low.min(high) <= at && at <= low.max(high);
    between(a.0, b.0, cell.0)
        && between(a.1, b.1, cell.1)
        && cell != a
        && cell != b
        && 4 * turn(a, b, cell).abs() < (b.0 - a.0).abs() + (b.1 - a.1).abs()
}

struct Board<'a> {
    skeleton: &'a Skeleton,
    columns: i32,
    rows: i32,
    cells: Vec<Cell>,
    placed: Vec<bool>,
    occupant: Vec<Option<usize>>,
}

impl Board<'_> {
    fn slot(&self, (column, row): Cell) -> Option<usize> {
        ((0..self.columns).contains(&column) && (0..self.rows).contains(&row))
            .then_some((row * self.columns + column) as usize)
    }

    fn put(&mut self, node: usize, cell: Cell) {
        (self.cells[node], self.placed[node]) = (cell, true);
        self.occupant[(cell.1 * self.columns + cell.0) as usize] = Some(node);
    }

    fn lift(&mut self, node: usize) {
        let cell = self.cells[node];
        (self.placed[node], self.occupant[(cell.1 * self.columns + cell.0) as usize]) = (false, None);
    }

    /// What putting the lifted `node` at `cell` adds to the cost. It stops counting past `most`.
    fn added(&self, node: usize, cell: Cell, most: i32) -> i32 {
        let Skeleton { links, incident, order } = self.skeleton;
        let is_placed = |link: &&Link| self.placed[link.from] && self.placed[link.to];
        let mut cost = 2 * (cell.1 - self.rows / 3).abs() + if node == order[0] { 8 * cell.0 } else { 0 };
        let own =
            || incident[node].iter().map(|&link| &links[link]).filter(|link| self.placed[link.from + link.to - node]);
        let ends =
            |link: &Link| if link.from == node { (cell, self.cells[link.to]) } else { (self.cells[link.from], cell) };
        for link in own() {
            let (a, b) = ends(link);
            let (across, down) = (b.0 - a.0, b.1 - a.1);
            let (long, short) = (across.abs().max(down.abs()), across.abs().min(down.abs()));
            cost += (30 * (long - 1) + 20 * short) * if link.two_way { 3 } else { 2 } / 2;
            cost += if link.onward {
                9 * i32::from(across < 0) + 5 * i32::from(across == 0) + 3 * i32::from(down < 0)
            } else {
                0
            };
        }
        for link in own() {
            if cost > most {
                return cost;
            }
            let (a, b) = ends(link);
            if (a.0 - b.0).abs() + (a.1 - b.1).abs() > 1 {
                cost += THROUGH_STATE
                    * (0..self.cells.len())
                        .filter(|&other| self.placed[other] && passes(a, b, self.cells[other]))
                        .count() as i32;
            }
            cost += CROSSING
                * links
                    .iter()
                    .filter(is_placed)
                    .filter(|other| crosses(a, b, self.cells[other.from], self.cells[other.to]))
                    .count() as i32;
        }
        cost + THROUGH_STATE
            * links
                .iter()
                .filter(is_placed)
                .filter(|link| passes(self.cells[link.from], self.cells[link.to], cell))
                .count() as i32
    }

    /// Puts the lifted `node` in the best free cell, and gives what that adds.
    fn put_best(&mut self, node: usize) -> i32 {
        let mut best = (i32::MAX, (0, 0));
        for cell in (0..self.columns).flat_map(|column| (0..self.rows).map(move |row| (column, row))) {
            if self.slot(cell).is_some_and(|slot| self.occupant[slot].is_none()) {
                best = best.min((self.added(node, cell, best.0), cell));
            }
        }
        self.put(node, best.1);
        best.0
    }

    /// A state still to be placed, by preference one with many placed neighbours.
    fn most_tied(&self, dice: &mut Dice) -> Option<usize> {
        let ties = |node: usize| self.skeleton.neighbours(node).filter(|&other| self.placed[other]).count();
        (0..self.cells.len()).filter(|&node| !self.placed[node]).max_by_key(|&node| 100 * ties(node) + dice.below(100))
    }

    /// Moves `node` to `cell`, swapping with whatever is there, if that adds at most `allowed`.
    /// Gives the change in cost.
    fn try_move(&mut self, node: usize, cell: Cell, allowed: i32) -> i32 {
        let Some(other) = self.slot(cell).map(|slot| self.occupant[slot]).filter(|&other| other != Some(node)) else {
            return 0;
        };
        let home = self.cells[node];
        let mut change = 0;
        for moved in other.into_iter().chain([node]) {
            self.lift(moved);
            change -= self.added(moved, self.cells[moved], i32::MAX);
        }
        let moves = || [(node, cell)].into_iter().chain(other.map(|other| (other, home)));
        for (moved, to) in moves() {
            change += self.added(moved, to, allowed - change);
            self.put(moved, to);
        }
        if change <= allowed {
            return change;
        }
        moves().for_each(|(moved, _)| self.lift(moved));
        self.put(node, home);
        other.into_iter().for_each(|other| self.put(other, cell));
        0
    }
}

/// Cells for the states within `columns` and `rows`, which must leave room for all, and how
/// many links cross there.
pub(super) fn arrange(skeleton: &Skeleton, columns: usize, rows: usize, seed: u64) -> (Vec<Cell>, usize) {
    let count = skeleton.order.len();
    let mut dice = Dice(seed);
    let mut build = |in_order: bool| {
        let mut board = Board {
            skeleton,
            columns: columns as i32,
            rows: rows as i32,
            cells: vec![(0, 0); count],
            placed: vec![false; count],
            occupant: vec![None; columns * rows],
        };
        let mut cost = 0;
        for &next in &skeleton.order {
            let node =
                if in_order || next == skeleton.order[0] { next } else { board.most_tied(&mut dice).unwrap_or(next) };
            cost += board.put_best(node);
        }
        (cost, board)
    };
    // Little can be gained on a start in which every link is already one step long.
    let is_tidy = |cost: i32| cost < 8 * count as i32;
    let (mut cost, mut board) = build(true);
    for _ in 0..if is_tidy(cost) || count > 60 { 0 } else { STARTS } {
        let other = build(false);
        if other.0 < cost {
            (cost, board) = other;
        }
    }
    let mut best = (cost, board.cells.clone());
    let effort = if is_tidy(cost) { 0 } else { 40 * count.min(24) };
    let moves = (effort * count).min(5_000_000 / (count + skeleton.links.len()).max(1));
    for step in 0..moves {
        let node = dice.below(count);
        let mut neighbours = skeleton.neighbours(node);
        let near = neighbours.nth(dice.below(neighbours.len() + 1)).unwrap_or(node);
        let cell = (board.cells[near].0 + dice.below(3) as i32 - 1, board.cells[near].1 + dice.below(3) as i32 - 1);
        let heat = 1 + 100 * (moves - step) / moves;
        let allowed = dice.below(heat) * dice.below(heat) / heat;
        cost += board.try_move(node, cell, allowed as i32);
        if cost < best.0 {
            best = (cost, board.cells.clone());
        }
    }
    let (cells, links) = (best.1, &skeleton.links);
    let crossed = |(index, ours): (usize, &Link)| {
        links[..index]
            .iter()
            .filter(|theirs| crosses(cells[ours.from], cells[ours.to], cells[theirs.from], cells[theirs.to]))
            .count()
    };
    let crossings = links.iter().enumerate().map(crossed).sum();
    (cells, crossings)
}
