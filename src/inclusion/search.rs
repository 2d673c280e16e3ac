//! The breadth-first antichain search, in either direction.

use super::antichain::{Antichain, Signature};
use super::decoys::Decoys;
use super::halt::OrHalt;
use super::store::Store;
use super::tracker::Pairs;
use super::{Inclusion, Letter};
use crate::automaton::sets::SetBuilder;
use crate::automaton::{Direction, StateId};

/// Where one word leads.
pub(super) struct Node {
    pub pairs: Pairs,
    /// The states that the word can lead to, less those that are looked after elsewhere.
    pub states: Vec<StateId>,
    /// How many more labels the delay allows, where it counts them.
    pub lasts: Option<usize>,
    /// How many labels have been read since the moment, once that is behind.
    since: Option<usize>,
    /// The node before, and the letter read.
    from: Option<(usize, Letter)>,
}

impl Node {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.pairs.bytes() + size_of_val(&self.states[..]) + 48
    }
}

/// What a search that found nothing lacking has kept.
pub(super) struct Proof {
    pub direction: Direction,
    pub nodes: Vec<Node>,
    pub decoys: Option<Decoys>,
}

pub(super) enum Answer {
    Included(Proof),
    /// A word with the fewest labels that the cover lacks, from its first letter to its last.
    Lacking(Vec<Letter>),
}

/// With `decoys`, the search is forward.
pub(super) fn search<'a>(
    inclusion: &'a Inclusion,
    store: &mut Store<'a>,
    direction: Direction,
    decoys: Option<Decoys>,
) -> OrHalt<Answer> {
    // A delay beyond the search's own depth costs nothing, since a run that ignores it then stands.
    let mut minds_delay = decoys.as_ref().is_some_and(Decoys::depend_on_delay);
    loop {
        let mut search = Search {
            inclusion,
            store,
            direction,
            decoys: decoys.as_ref(),
            minds_delay,
            nodes: Vec::new(),
            antichain: Antichain::new(inclusion.words.state_count()),
            bytes: 0,
            by_label: Vec::new(),
            reached: SetBuilder::default(),
        };
        let end = search.run()?;
        let Search { mut nodes, bytes, .. } = search;
        match end {
            End::Lacking(word) => return Ok(Answer::Lacking(word)),
            End::Included => {
                nodes.iter_mut().filter(|_| !minds_delay).for_each(|node| node.lasts = None);
                return Ok(Answer::Included(Proof { direction, nodes, decoys }));
            }
            End::DelayMatters => store.effort().meter.refund(bytes),
        }
        minds_delay = true;
    }
}

enum End {
    Included,
    Lacking(Vec<Letter>),
    /// The delay cut a word short, so a node may not stand for one that lasts longer.
    DelayMatters,
}

struct Search<'a, 't> {
    inclusion: &'a Inclusion,
    store: &'t mut Store<'a>,
    direction: Direction,
    decoys: Option<&'t Decoys>,
    minds_delay: bool,
    nodes: Vec<Node>,
    antichain: Antichain,
    /// What the nodes and the offers hold.
    bytes: usize,
    by_label: Vec<Vec<StateId>>,
    reached: SetBuilder,
}

impl Search<'_, '_> {
    fn run(&mut self) -> OrHalt<End> {
        let mut states = self.inclusion.words.start(self.direction).collect();
        let pairs = self.store.tracker.start(self.direction)?;
        let mut level = vec![self.offer(pairs, &mut states, None)?];
        let mut length = 0;
        while !level.is_empty() {
            let first = self.nodes.len();
            let (early, mut late): (Vec<_>, Vec<_>) = level.into_iter().partition(|node| node.since.is_none());
            if let Some(word) = self.least_lacking(&early)? {
                return Ok(End::Lacking(word));
            }
            self.keep(early)?;
            for parent in first..self.nodes.len() {
                late.extend(self.pass_moment(parent)?);
            }
            if let Some(word) = self.least_lacking(&late)? {
                return Ok(End::Lacking(word));
            }
            self.store.effort().clear(length);
            self.keep(late)?;
            (level, length) = (Vec::new(), length + 1);
            for parent in first..self.nodes.len() {
                if self.nodes[parent].lasts != Some(0) {
                    self.expand(parent, &mut level)?;
                } else if !self.minds_delay {
                    return Ok(End::DelayMatters);
                }
            }
        }
        Ok(End::Included)
    }

    /// A node that is yet to be kept or dropped. `states` is used up.
    fn offer(&mut self, pairs: Pairs, states: &mut Vec<StateId>, from: Option<(usize, Letter)>) -> OrHalt<Node> {
        let work = states.len();
        let states = self.inclusion.words.close(self.direction, states, &mut self.reached);
        let (since, lasts) = match from {
            None => (None, self.inclusion.delay_from_start(self.direction)),
            Some((_, Letter::MOMENT)) => (Some(0), self.inclusion.delay_from_moment(self.direction)),
            Some((parent, _)) => {
                let parent = &self.nodes[parent];
                (parent.since.map(|labels| labels + 1), parent.lasts.map(|left| left - 1))
            }
        };
        let node = Node { pairs, states, lasts, since, from };
        self.charge(node.bytes())?;
        self.store.effort().spend(100 + 4 * work + 8 * node.states.len())?;
        Ok(node)
    }

    fn charge(&mut self, bytes: usize) -> OrHalt<()> {
        self.store.effort().meter.charge(bytes)?;
        self.bytes += bytes;
        Ok(())
    }

    fn pass_moment(&mut self, parent: usize) -> OrHalt<Option<Node>> {
        let (words, node) = (&self.inclusion.words, &self.nodes[parent]);
        let passing = node.states.iter().flat_map(|&state| words.on(self.direction, state, Letter::MOMENT));
        let mut states: Vec<_> = passing.collect();
        if states.is_empty() {
            return Ok(None);
        }
        let pairs = self.store.tracker.step(self.direction, &node.pairs, Letter::MOMENT)?;
        self.offer(pairs, &mut states, Some((parent, Letter::MOMENT))).map(Some)
    }

    fn expand(&mut self, parent: usize, level: &mut Vec<Node>) -> OrHalt<()> {
        let (mut by_label, mut labels) = (std::mem::take(&mut self.by_label), Vec::new());
        for &state in &self.nodes[parent].states {
            for (letter, target) in self.inclusion.words.leaving(self.direction, state) {
                let Some(label) = letter.label() else { continue };
                if by_label.len() <= label.index() {
                    by_label.resize_with(label.index() + 1, Vec::new);
                }
                labels.extend(by_label[label.index()].is_empty().then_some(label));
                by_label[label.index()].push(target);
            }
        }
        labels.sort_unstable();
        for label in labels {
            let pairs = self.store.tracker.step(self.direction, &self.nodes[parent].pairs, label.into())?;
            level.push(self.offer(pairs, &mut by_label[label.index()], Some((parent, label.into())))?);
        }
        self.by_label = by_label;
        Ok(())
    }

    /// Keeps what nothing else looks after. Small sets go first, as only they can cover the others.
    /// Of equal ones, that with the moment nearest is kept.
    fn keep(&mut self, mut offers: Vec<Node>) -> OrHalt<()> {
        offers.sort_by_key(|node| (node.pairs.count, std::cmp::Reverse(node.lasts), node.since));
        for mut node in offers {
            let (inclusion, tracker, nodes) = (self.inclusion, &self.store.tracker, &self.nodes);
            let (offered, mut work) = (node.bytes(), 8 * node.states.len());
            node.states.retain(|&state| {
                let pair = inclusion.follower_of(self.direction, state);
                !pair.is_some_and(|pair| tracker.contains(&node.pairs, pair))
                    && !self.decoys.and_then(|decoys| decoys.of(state, node.lasts)).is_some_and(|decoys| {
                        work += node.pairs.width();
                        tracker.meet(&node.pairs, &self.store[decoys])
                    })
            });
            let signature = |state: StateId| Signature {
                leaders: node.pairs.leaders,
                row: tracker.row_fold(&node.pairs, inclusion.diagonal[state.index()].0),
            };
            let covers = |other: usize| {
                work += 20 + nodes[other].pairs.width() / 2;
                (!self.minds_delay || nodes[other].lasts >= node.lasts)
                    && tracker.is_subset(&nodes[other].pairs, &node.pairs)
            };
            let cost = self.antichain.offer(nodes.len(), &mut node.states, signature, covers);
            self.store.effort().spend(work + cost.ticks)?;
            self.store.effort().meter.refund(offered);
            self.bytes -= offered;
            if !node.states.is_empty() {
                node.states.shrink_to_fit();
                self.store.effort().meter.allows(self.nodes.len() + 1)?;
                self.charge(node.bytes() + cost.bytes)?;
                self.nodes.push(node);
            }
        }
        Ok(())
    }

    /// Of the words that lead to `offers` and are lacking, the one with the latest moment.
    fn least_lacking(&mut self, offers: &[Node]) -> OrHalt<Option<Vec<Letter>>> {
        let is_lacking = |node: &&Node| {
            node.states.iter().any(|&state| self.inclusion.words.accepts(self.direction, state))
                && !self.store.tracker.accepts(self.direction, &node.pairs)
        };
        let words = offers.iter().filter(is_lacking).map(|node| {
            let steps = std::iter::successors(node.from, |&(parent, _)| self.nodes[parent].from);
            let mut word: Vec<_> = steps.map(|step| step.1).collect();
            if self.direction == Direction::Forward {
                word.reverse();
            }
            (word.iter().rev().position(|&letter| letter == Letter::MOMENT), word)
        });
        let least = words.min().map(|entry| entry.1);
        self.store.effort().spend(30 * offers.len())?;
        Ok(least)
    }
}
