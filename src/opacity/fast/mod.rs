//! The single-exponential method: a breadth-first antichain search over the self-composition.
//! `docs/theory.md` proves that it finds a shortest violation.

mod antichain;
mod twin;

use antichain::Antichain;
use twin::{Pairs, SEARCH, Twin};

use super::{Direction, Problem};
use crate::automaton::sets::{self, SetBuilder};
use crate::automaton::{Bounded, LabelId, Meter, StateId, System};
use crate::model::{Moment, Observation};

/// Where one observation leads.
struct Node {
    pairs: Pairs,
    /// The states of G that the observation can lead to, less those that another node looks after.
    states: Vec<StateId>,
    /// How many labels have been read since the moment, once that has passed.
    since: Option<usize>,
    /// The node before, and the label read; no label is the passing of the moment.
    from: Option<(usize, Option<LabelId>)>,
}

impl Node {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.pairs.bytes() + size_of_val(&self.states[..]) + 48
    }
}

enum End {
    Opaque,
    Violation(Observation),
    /// The delay cut a path short, so nodes that differ in `since` may not stand for each other.
    DelayMatters,
}

/// A violation of least length, if there is one.
pub(super) fn search(problem: &Problem) -> Bounded<Option<Observation>> {
    // A delay beyond the search's own depth costs nothing, since the first run then stands.
    let mut end = Search::new(problem, false).run()?;
    if matches!(end, End::DelayMatters) {
        end = Search::new(problem, true).run()?;
    }
    Ok(if let End::Violation(observation) = end { Some(observation) } else { None })
}

struct Search<'a> {
    problem: &'a Problem,
    minds_delay: bool,
    g: System,
    twin: Twin<'a>,
    nodes: Vec<Node>,
    /// Before the moment, and after it.
    antichains: [Antichain; 2],
    kept: Meter,
    offered: Meter,
    reached: SetBuilder,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, minds_delay: bool) -> Self {
        let g = problem.system(Direction::Forward, &problem.second);
        Self {
            problem,
            minds_delay,
            twin: Twin::new(problem, g.clone()),
            nodes: Vec::new(),
            antichains: [Antichain::new(g.state_count()), Antichain::new(g.state_count())],
            kept: problem.budget.meter(SEARCH),
            offered: problem.budget.meter(SEARCH),
            reached: SetBuilder::default(),
            g,
        }
    }

    fn run(mut self) -> Bounded<End> {
        let states = self.close(self.problem.g.initial().to_vec());
        let mut level = vec![match self.problem.question.moment {
            Moment::Initial => Node { pairs: self.twin.doubt_at_start()?, states, since: Some(0), from: None },
            _ => Node { pairs: self.twin.start()?, states, since: None, from: None },
        }];
        while !level.is_empty() {
            let first = self.nodes.len();
            let (before, mut after): (Vec<_>, Vec<_>) = level.into_iter().partition(|node| node.since.is_none());
            self.keep(before)?;
            for parent in first..self.nodes.len() {
                let Node { pairs, states, .. } = &self.nodes[parent];
                let node = Node {
                    pairs: self.twin.doubt(pairs)?,
                    states: states.clone(),
                    since: Some(0),
                    from: Some((parent, None)),
                };
                self.offered.charge(node.bytes())?;
                after.push(node);
            }
            let violations = after.iter().filter(|node| node.pairs.count == 0).map(|node| self.observation(node));
            if let Some(least) = violations.min_by_key(|seen| (seen.beta.len(), seen.alpha.clone(), seen.beta.clone()))
            {
                return Ok(End::Violation(least));
            }
            self.keep(after)?;
            self.offered.release();
            level = Vec::new();
            for parent in first..self.nodes.len() {
                if self.nodes[parent].since != Some(self.problem.question.longest_beta()) {
                    self.expand(parent, &mut level)?;
                } else if !self.minds_delay {
                    return Ok(End::DelayMatters);
                }
            }
        }
        Ok(End::Opaque)
    }

    /// Keeps what no kept node covers. Small sets go first, as only they can cover the others.
    fn keep(&mut self, mut offers: Vec<Node>) -> Bounded<()> {
        offers.sort_by_key(|node| (node.pairs.count, node.since));
        for mut node in offers {
            let (twin, nodes) = (&self.twin, &self.nodes);
            if node.since.is_some() {
                // Two runs that have met again can stay together for good.
                node.states.retain(|&state| !twin.holds_diagonal(&node.pairs, state));
            }
            let covers = |other: usize| {
                (!self.minds_delay || nodes[other].since <= node.since)
                    && twin.is_subset(&nodes[other].pairs, &node.pairs)
            };
            self.antichains[usize::from(node.since.is_some())].offer(
                nodes.len(),
                &node.pairs,
                &mut node.states,
                twin,
                covers,
            );
            if !node.states.is_empty() {
                node.states.shrink_to_fit();
                self.kept.admit(self.nodes.len() + 1)?;
                self.kept.charge(node.bytes() + node.states.len() * Antichain::BYTES_PER_ENTRY)?;
                self.nodes.push(node);
            }
        }
        Ok(())
    }

    fn expand(&mut self, parent: usize, level: &mut Vec<Node>) -> Bounded<()> {
        let moves = self.nodes[parent].states.iter().flat_map(|&state| self.g.row(state));
        let mut seen: Vec<_> = moves.filter_map(|step| Some((step.label?, step.target))).collect();
        seen.sort_unstable_by_key(|step| step.0);
        for steps in seen.chunk_by(|a, b| a.0 == b.0) {
            let label = steps[0].0;
            let node = Node {
                states: self.close(steps.iter().map(|step| step.1).collect()),
                pairs: self.twin.step(&self.nodes[parent].pairs, label)?,
                since: self.nodes[parent].since.map(|labels| labels + 1),
                from: Some((parent, Some(label))),
            };
            self.offered.charge(node.bytes())?;
            self.offered.report(self.nodes.len());
            level.push(node);
        }
        Ok(())
    }

    fn close(&mut self, mut pending: Vec<StateId>) -> Vec<StateId> {
        self.g.close(&mut pending, &mut self.reached);
        sets::members(self.reached.finish()).collect()
    }

    fn observation(&self, end: &Node) -> Observation {
        let path = std::iter::successors(end.from, |&(parent, _)| self.nodes[parent].from);
        let mut alpha: Vec<_> = path.filter_map(|(_, label)| label).collect();
        alpha.reverse();
        let beta = alpha.split_off(alpha.len() - end.since.unwrap_or(0));
        Observation { alpha, beta }
    }
}
