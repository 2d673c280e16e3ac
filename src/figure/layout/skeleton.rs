//! A figure reduced to what placement needs: who is next to whom, and which way it flows.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::figure::{Edge, Figure, Node};

/// More initial states than this make too tall a column.
const MOST_STARTS: usize = 9;

pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    /// Whether it leads away from the initial states, and so should point right or down.
    pub onward: bool,
    pub two_way: bool,
}

/// A figure as the search sees it: no loops, and one link for both directions.
pub(super) struct Skeleton {
    pub links: Vec<Link>,
    pub incident: Vec<Vec<usize>>,
    /// Breadth-first from the states that the figure starts in.
    pub order: Vec<usize>,
    pub is_start: Vec<bool>,
}

/// How many states the sorted `pairs` lead to from `start`.
fn reach(pairs: &[(usize, usize)], start: usize) -> usize {
    let (mut reached, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some(node) = pending.pop() {
        let leaving = pairs[pairs.partition_point(|pair| pair.0 < node)..].iter().take_while(|pair| pair.0 == node);
        pending.extend(leaving.map(|pair| pair.1).filter(|&to| reached.insert(to)));
    }
    reached.len()
}

impl Skeleton {
    pub(super) fn new(figure: &Figure) -> Self {
        let count = figure.nodes.len();
        let mut starts: Vec<usize> = (0..count).collect();
        let ends =
            |edge: &Edge| if figure.mirrored_from.is_some() { (edge.to, edge.from) } else { (edge.from, edge.to) };
        let mut pairs: Vec<_> = figure.edges.iter().map(ends).filter(|(from, to)| from != to).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let entered = |node: usize| pairs.iter().any(|pair| pair.1 == node);
        let is_start =
            |node: &Node| figure.mirrored_from.as_ref().map_or(node.initial, |starts| starts.contains(&node.number));
        // The start that leads furthest has the first pick of the room.
        starts
            .sort_by_cached_key(|&node| (!is_start(&figure.nodes[node]), entered(node), Reverse(reach(&pairs, node))));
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
        Self { links, incident, order, is_start: figure.nodes.iter().map(is_start).collect() }
    }

    /// Whether the initial states are few enough to stand apart from the others.
    pub(super) fn has_few_starts(&self) -> bool {
        self.is_start.iter().filter(|&&is_start| is_start).count() <= (self.order.len() / 2).clamp(1, MOST_STARTS)
    }

    /// Whether there are several initial states, and they could stand in a column.
    pub(super) fn has_column(&self) -> bool {
        self.has_few_starts() && self.is_start.iter().filter(|&&is_start| is_start).count() > 1
    }

    /// Whether it has too many links to lie neatly on a grid.
    pub(super) fn is_dense(&self) -> bool {
        4 * self.links.len() > 5 * self.order.len() + 12
    }

    pub(super) fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        let links = self.incident[node].iter().map(|&link| &self.links[link]);
        links.filter(move |link| link.from == node || link.two_way).map(move |link| link.from + link.to - node)
    }

    pub(super) fn neighbours(&self, node: usize) -> impl ExactSizeIterator<Item = usize> {
        self.incident[node].iter().map(move |&link| self.links[link].from + self.links[link].to - node)
    }
}
