//! The least automaton of all violations, as a figure.

use std::collections::BTreeMap;

use super::naming::{Family, Numbered};
use super::{Edge, Figure, FigureJob, Illustrator, Marks, Node, Shape, steps_from_to, steps_where};
use crate::automaton::{Dfa, Direction};
use crate::inclusion::Letter;
use crate::notation::Math;

pub(crate) const NAME: &str = "violations";

impl Illustrator<'_> {
    /// `witness` is one of its words.
    pub(crate) fn violations_job(&self, dfa: &Dfa<Letter>, witness: &[Letter]) -> FigureJob {
        let path = dfa.walk(witness.iter().copied());
        let path = if self.style.emphasis { path } else { Vec::new() };
        // The witness comes first, in case only a part can be drawn.
        let order: indexmap::IndexSet<usize, foldhash::fast::FixedState> =
            path.iter().copied().chain(0..dfa.moves.len()).collect();
        let node = |&state: &usize| {
            let numbered = Numbered(Family::Violations, state, Direction::Forward);
            let marks = Marks { witness: path.contains(&state), violating: dfa.accepting[state], ..Marks::default() };
            Node {
                number: state as u64,
                key: self.naming.key(numbered).plain(),
                name: self.naming.name(numbered),
                initial: state == 0,
                marks,
                steps: steps_where(&path, |&at| at == state),
                ..Node::default()
            }
        };
        let mut edges = Vec::new();
        for (from, &state) in order.iter().enumerate() {
            let mut parallel = BTreeMap::<usize, Vec<Math>>::new();
            for &(letter, target) in &dfa.moves[state] {
                parallel.entry(target).or_default().push(match letter.label() {
                    Some(label) => self.naming.label(self.onlooker(), Some(label)),
                    None => Math::sign('#'),
                });
            }
            edges.extend(parallel.into_iter().filter_map(|(target, labels)| {
                let steps = steps_from_to(&path, state, target);
                let marks = Marks { witness: !steps.is_empty(), ..Marks::default() };
                Some(Edge { from, to: order.get_index_of(&target)?, labels, marks, steps, ..Edge::default() })
            }));
        }
        let figure = Figure::whole(NAME, Shape::Round, order.iter().map(node).collect(), edges);
        FigureJob::of_figure(figure, self.style)
            .pinned(self.model.presentation.layout.get(NAME).cloned().unwrap_or_default())
    }
}
