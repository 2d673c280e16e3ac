//! Some of a figure's states or arrows, and finding one by its name.

use super::{Edge, Figure, Node, Shape};

impl Figure {
    /// The first `count` states and the transitions among them, in the construction's own order.
    pub(super) fn part(&self, count: usize) -> Self {
        self.selection((0..count.min(self.nodes.len())).collect())
    }

    pub(super) fn selection(&self, mut order: Vec<usize>) -> Self {
        order.sort_by_key(|&node| self.nodes[node].number);
        let mut moved = vec![None; self.nodes.len()];
        order.iter().enumerate().for_each(|(new, &old)| moved[old] = Some(new));
        let mut nodes: Vec<Node> = order.iter().map(|&node| self.nodes[node].clone()).collect();
        let mut edges = Vec::new();
        for edge in &self.edges {
            match (moved[edge.from], moved[edge.to]) {
                (Some(from), Some(to)) => edges.push(Edge { from, to, ..edge.clone() }),
                (Some(from), None) => nodes[from].continues = true,
                _ => {}
            }
        }
        edges.sort_by_key(|edge| (edge.from, edge.to));
        Self {
            name: self.name.clone(),
            modes: self.modes.clone(),
            mirrored_from: self.mirrored_from.clone(),
            groups: self.groups.clone(),
            axis: self.axis.clone(),
            nodes,
            edges,
            ..*self
        }
    }

    /// With about `most` arrows: the witness's, one to each state, and then those of the first states.
    pub(super) fn thinned(&self, most: usize) -> Self {
        let mut is_kept: Vec<bool> = self.edges.iter().map(|edge| edge.marks.witness).collect();
        let mut is_reached: Vec<bool> = self.nodes.iter().map(|node| node.marks.witness).collect();
        while let Some(root) =
            (0..self.nodes.len()).filter(|&node| !is_reached[node]).min_by_key(|&node| !self.nodes[node].initial)
        {
            let leads_on = |index: &usize| is_reached[self.edges[*index].from] && !is_reached[self.edges[*index].to];
            match (0..self.edges.len()).find(leads_on) {
                Some(index) => (is_kept[index], is_reached[self.edges[index].to]) = (true, true),
                None => is_reached[root] = true,
            }
        }
        let spare = most.saturating_sub(is_kept.iter().filter(|&&kept| kept).count());
        is_kept.iter_mut().filter(|kept| !**kept).take(spare).for_each(|kept| *kept = true);
        let mut thin = Self { edges: Vec::new(), ..self.clone() };
        for (edge, is_kept) in self.edges.iter().zip(is_kept) {
            thin.nodes[edge.from].continues |= !is_kept;
            thin.edges.extend(is_kept.then(|| edge.clone()));
        }
        thin
    }

    /// The state that the model's `layout` calls `name`. `Y_0`, `Y0` and `(0, A)` all name what they seem to.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        let loose = |key: &str| key.replace([' ', '_', '^'], "");
        let exact = self.nodes.iter().position(|node| node.key == name);
        exact.or_else(|| {
            self.nodes
                .iter()
                .position(|node| loose(&node.key) == loose(name))
                .filter(|_| self.shape != Shape::Round || name.starts_with('('))
        })
    }

    /// The first arrow that is called `from -> to`. The names may hold `->` themselves.
    pub(super) fn find_edge(&self, name: &str) -> Option<usize> {
        name.match_indices("->").find_map(|(at, arrow)| {
            let ends = (self.find(name[..at].trim())?, self.find(name[at + arrow.len()..].trim())?);
            self.edges.iter().position(|edge| (edge.from, edge.to) == ends)
        })
    }

    /// The size of the least part that holds the witness.
    pub(super) fn on_path(&self) -> usize {
        let path_end = self.nodes.iter().rposition(|node| node.marks.witness).map_or(1, |last| last + 1);
        (path_end..=self.nodes.len()).find(|&size| self.fitting(size) == size).unwrap_or(path_end)
    }

    /// The greatest count up to `most` at which a grid figure's first states fill a rectangle.
    pub(super) fn fitting(&self, most: usize) -> usize {
        let fills = |count: &usize| {
            let cells = || self.nodes[..*count].iter().filter_map(|node| node.cell);
            let distinct =
                |axis: fn((usize, usize)) -> usize| cells().map(axis).collect::<foldhash::HashSet<_>>().len();
            cells().count() == distinct(|cell| cell.0) * distinct(|cell| cell.1)
        };
        (1..=most.min(self.nodes.len())).rfind(fills).unwrap_or(0)
    }
}
