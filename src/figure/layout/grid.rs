//! Puts states on a grid, as people do by hand: neighbours side by side, flowing from the left,
//! with few crossings. A seeded local search does it, so the result is always the same.

use crate::figure::{Edge, Figure, Node};

/// A column, and a row counted downward.
pub(super) type Cell = (i32, i32);

const CROSSING: i32 = 110;
const THROUGH_STATE: i32 = 90;

struct Link {
    from: usize,
    to: usize,
    /// Whether it leads away from the initial states, and so should point right or down.
    onward: bool,
    two_way: bool,
}

/// A figure as the search sees it: no loops, and one link for both directions.
pub(super) struct Skeleton {
    links: Vec<Link>,
    incident: Vec<Vec<usize>>,
    /// Breadth-first from the states that the figure starts in.
    pub order: Vec<usize>,
}

impl Skeleton {
    pub(super) fn new(figure: &Figure) -> Self {
        let count = figure.nodes.len();
        let mut starts: Vec<usize> = (0..count).collect();
        let ends =
            |edge: &Edge| if figure.mirrored_from.is_some() { (edge.to, edge.from) } else { (edge.from, edge.to) };
        let mut pairs: Vec<_> = figure.edges.iter().map(ends).filter(|(from, to)| from != to).collect();
        pairs.sort_unstable();
        let entered = |node: usize| pairs.iter().any(|pair| pair.1 == node);
        let is_start =
            |node: &Node| figure.mirrored_from.as_ref().map_or(node.initial, |starts| starts.contains(&node.number));
        starts.sort_by_key(|&node| (!is_start(&figure.nodes[node]), entered(node)));
        let (mut order, mut depth) = (Vec::new(), vec![None; count]);
        for start in starts {
            let mut next = order.len();
            if depth[start].is_none() {
                depth[start] = Some(0);
                order.push(start);
            }
            while let Some(&node) = order.get(next) {
                for &(_, to) in pairs.iter().filter(|pair| pair.0 == node) {
                    if depth[to].is_none() {
                        depth[to] = depth[node].map(|depth: usize| depth + 1);
                        order.push(to);
                    }
                }
                next += 1;
            }
        }
        let (mut links, mut incident) = (Vec::new(), vec![Vec::new(); count]);
        for &(from, to) in &pairs {
            let two_way = pairs.binary_search(&(to, from)).is_ok();
            if !two_way || (depth[from], from) < (depth[to], to) {
                incident[from].push(links.len());
                incident[to].push(links.len());
                links.push(Link { from, to, onward: depth[from] < depth[to], two_way });
            }
        }
        Self { links, incident, order }
    }

    pub(super) fn neighbours(&self, node: usize) -> impl ExactSizeIterator<Item = usize> {
        self.incident[node].iter().map(move |&link| self.links[link].from + self.links[link].to - node)
    }
}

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

/// SplitMix64. Written out, since a crate is free to change its sequence and our output is not.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

/// Cells for the states within `columns` and `rows`, which must leave room for all, and how
/// many links cross there.
pub(super) fn arrange(skeleton: &Skeleton, columns: usize, rows: usize, seed: u64) -> (Vec<Cell>, usize) {
    let count = skeleton.order.len();
    let mut board = Board {
        skeleton,
        columns: columns as i32,
        rows: rows as i32,
        cells: vec![(0, 0); count],
        placed: vec![false; count],
        occupant: vec![None; columns * rows],
    };
    let mut cost: i32 = skeleton.order.iter().map(|&node| board.put_best(node)).sum();
    let mut best = (cost, board.cells.clone());
    let mut dice = Dice(seed);
    // Little can be gained on a start in which every link is already one step long.
    let effort = if cost < 8 * count as i32 { 0 } else { 60 * count.min(24) };
    let moves = (effort * count).min(40_000_000 / (count + skeleton.links.len()).max(1) / 8);
    for step in 0..moves {
        let node = dice.below(count);
        let mut neighbours = skeleton.neighbours(node);
        let near = neighbours.nth(dice.below(neighbours.len() + 1)).unwrap_or(node);
        let cell = (board.cells[near].0 + dice.below(3) as i32 - 1, board.cells[near].1 + dice.below(3) as i32 - 1);
        let heat = 1 + 130 * (moves - step) / moves;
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

/// Cells for a product: each factor's states in a line, ordered so that its transitions are short.
pub(super) fn natural(figure: &Figure) -> Option<Vec<Cell>> {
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
