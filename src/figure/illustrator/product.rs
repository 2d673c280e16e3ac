//! The composition as a figure: a grid of some states of one factor by some of the other.

use std::collections::BTreeMap;

use foldhash::fast::FixedState;
use indexmap::IndexSet;

use super::{Illustrator, Scope};
use crate::automaton::{LabelId, StateId};
use crate::figure::naming::{Family, Numbered};
use crate::figure::{Edge, Marks, Node, Place, steps_from_to, steps_where};
use crate::notation::Math;
use crate::opacity::{Construction, Direction, Estimate};

/// The states taken from one factor, those that matter most first.
struct Axis {
    states: Vec<StateId>,
    /// For each: the labels to each other state taken, and whether more transitions leave it.
    moves: Vec<(BTreeMap<usize, Vec<LabelId>>, bool)>,
    /// The focus's path, as positions in `states`.
    path: Vec<Option<usize>>,
}

impl Illustrator<'_> {
    /// The states `first`, or with none the focus's, and what surrounds them.
    fn axis(&mut self, direction: Direction, first: Option<&[StateId]>, most: usize) -> Axis {
        let factor = self.study.factor(direction);
        let trail = self.trail(factor).states;
        let taken = self.surroundings(factor, first.unwrap_or(&trail), most);
        let states: IndexSet<StateId, FixedState> = taken.iter().map(|entry| entry.0).collect();
        let moves = taken.iter().map(|(_, moves)| {
            let (mut parallel, mut continues) = (BTreeMap::<_, Vec<_>>::new(), moves.is_none());
            for step in moves.iter().flatten() {
                match states.get_index_of(&step.target) {
                    Some(to) => parallel.entry(to).or_default().extend(step.label),
                    None => continues = true,
                }
            }
            (parallel, continues)
        });
        let path = trail.iter().rev().map(|state| states.get_index_of(state)).collect();
        Axis { moves: moves.collect(), path, states: states.into_iter().collect() }
    }

    pub(super) fn product(&mut self, construction: Construction, scope: Scope) -> (Vec<Node>, Vec<Edge>) {
        let [rows, columns] =
            [Direction::Forward, Direction::Backward].map(|direction| self.axis(direction, None, scope.states));
        let cells = grow(&rows, &columns, scope.states);
        self.grid(construction, [rows, columns], &cells, scope.room)
    }

    /// Just the states at `places`.
    pub(super) fn product_at(
        &mut self,
        construction: Construction,
        places: &[Place],
        room: f64,
    ) -> (Vec<Node>, Vec<Edge>) {
        let (mut rows, mut columns) = (IndexSet::<_, FixedState>::default(), IndexSet::<_, FixedState>::default());
        let cell = |&(row, column): &Place| {
            (rows.insert_full(StateId::new(row)).0, columns.insert_full(StateId::new(column)).0)
        };
        let cells: Vec<_> = places.iter().map(cell).collect();
        let axes = [(Direction::Forward, rows), (Direction::Backward, columns)]
            .map(|(direction, states)| self.axis(direction, Some(&Vec::from_iter(states.clone())), states.len()));
        self.grid(construction, axes, &cells, room)
    }

    fn grid(
        &mut self,
        construction: Construction,
        [rows, columns]: [Axis; 2],
        cells: &[(usize, usize)],
        room: f64,
    ) -> (Vec<Node>, Vec<Edge>) {
        let place: foldhash::HashMap<(usize, usize), usize> =
            cells.iter().enumerate().map(|(index, &cell)| (cell, index)).collect();
        // One interleaving is emphasised: all of α, then β.
        let across = rows.path.iter().map(|&row| row.zip(*columns.path.first()?));
        let path: Vec<_> =
            across.chain(columns.path.iter().skip(1).map(|&column| rows.path.last()?.zip(column))).collect();
        let width = columns.states.iter().max().map_or(0, |state| state.index() as u64 + 1);
        let mut estimates = IndexSet::<_, FixedState>::default();
        let (mut nodes, mut edges) = (Vec::new(), Vec::new());
        for (from, &(row, column)) in cells.iter().enumerate() {
            let (before, after) = (rows.states[row], columns.states[column]);
            let mut node = self.pair_node(before, after, room);
            if construction == Construction::CompositionEstimates {
                let estimate = self.study.meet(Some(before), Some(after)).ok();
                node.contents = estimate.as_ref().and_then(|estimate| self.estimate_text(estimate, room));
                // Estimates that a limit hides are not known to be equal.
                node.name = self.naming.name(Numbered(
                    Family::Estimates,
                    estimates.insert_full(estimate.ok_or(from)).0,
                    Direction::Forward,
                ));
                (node.omits_a_set, node.mentions) = (node.contents.is_none(), Vec::new());
            }
            node.number = before.index() as u64 * width + after.index() as u64;
            node.cell = Some((before.index(), after.index()));
            node.continues = rows.moves[row].1 || columns.moves[column].1;
            node.steps = steps_where(&path, |&cell| cell == Some((row, column)));
            (node.marks.witness, node.shadow) =
                (!node.steps.is_empty(), Some((before.index() as u64) << 32 | after.index() as u64));
            let forward = rows.moves[row].0.iter().map(|(&to, labels)| ((to, column), Direction::Forward, labels));
            let backward = columns.moves[column].0.iter().map(|(&to, labels)| ((row, to), Direction::Backward, labels));
            let mut parallel: BTreeMap<usize, Vec<Math>> = BTreeMap::new();
            for (cell, direction, labels) in forward.chain(backward) {
                let labels = labels.iter().map(|&label| self.naming.interleaved(self.onlooker(), direction, label));
                match place.get(&cell) {
                    Some(&to) => parallel.entry(to).or_default().extend(labels),
                    None => node.continues = true,
                }
            }
            for (to, labels) in parallel {
                let steps = steps_from_to(&path, Some((row, column)), Some(cells[to]));
                let marks = Marks { witness: !steps.is_empty(), ..Marks::default() };
                edges.push(Edge { from, to, labels, marks, steps, ..Edge::default() });
            }
            nodes.push(node);
        }
        (nodes, edges)
    }

    fn pair_node(&mut self, before: StateId, after: StateId, room: f64) -> Node {
        let mut node = Node { initial: before == StateId::FIRST && after == StateId::FIRST, ..Node::default() };
        let [(forward, forward_key), (backward, backward_key)] =
            [(Direction::Forward, before), (Direction::Backward, after)].map(|(direction, state)| {
                if self.model.question.order() == 1 {
                    return (self.mention(direction, state, room, &mut node), self.pinned_set(direction, state));
                }
                let numbered = self.naming.observer_state(&self.study, self.study.factor(direction), state);
                (self.naming.name(numbered), self.naming.key(numbered))
            });
        node.name = Math::tuple([forward, backward]);
        node.key = Math::tuple([forward_key, backward_key]).plain();
        node.marks.violating =
            Construction::Composition.decides(&self.model.question) && self.violates(Some(before), Some(after));
        node
    }

    /// Y ⋒ Y′, or at order 1 the one set X ∩ X′, if it fits `room`.
    pub(crate) fn estimate_text(&self, estimate: &Estimate, room: f64) -> Option<Math> {
        match self.model.question.order() {
            1 => self.naming.states.set(&estimate.concat(), room),
            _ => self.naming.states.sets(estimate, room),
        }
    }
}

/// At most `most` cells, in an order that adds a row or a column at a time, the focus's first.
fn grow(rows: &Axis, columns: &Axis, most: usize) -> Vec<(usize, usize)> {
    let on_path = |axis: &Axis| axis.path.iter().flatten().max().map_or(1, |last| last + 1);
    let (mut cells, mut height, mut width) = (Vec::new(), 0, usize::from(!columns.states.is_empty()));
    while height < rows.states.len() || width < columns.states.len() {
        let add_row = match (height < on_path(rows), width < on_path(columns)) {
            _ if height == rows.states.len() || width == columns.states.len() => height < rows.states.len(),
            (true, false) => true,
            (false, true) => height == 0,
            _ => height <= width,
        };
        if cells.len() + if add_row { width } else { height } > most {
            break;
        }
        if add_row {
            cells.extend((0..width).map(|column| (height, column)));
            height += 1;
        } else {
            cells.extend((0..height).map(|row| (row, width)));
            width += 1;
        }
    }
    cells
}
