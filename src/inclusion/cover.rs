//! The automaton that must accept every word: a leader and a follower in step.
//!
//! A move of the leader reads a letter, and may show the follower a label, which it must then read.
//! The follower also moves unseen. With a leader of one state, this is any automaton at all.

use std::sync::OnceLock;

use super::Letter;
use super::table::Table;
use crate::automaton::sets::{self, Block, Interner, Set};
use crate::automaton::{Direction, LabelId, Relation, StateId};

/// A state of the leader, and one of the follower.
pub(crate) type Pair = (StateId, StateId);
/// From a state, what the cover reads, what the follower must match, and to a state.
type LeaderMove = (StateId, Letter, Option<LabelId>, StateId);

/// The pairs that can read the moment, which moves neither side.
#[derive(Clone)]
pub(crate) enum Doubt {
    /// Those of two different states.
    Apart,
    /// Those whose follower is not in this set.
    Outside(Vec<Block>),
}

impl Doubt {
    /// The members of `followers` that make such a pair with `leader`.
    pub(crate) fn among(&self, followers: &Set, leader: StateId) -> Vec<Block> {
        match self {
            Self::Apart => sets::difference(followers, &[Block::of(leader)]),
            Self::Outside(secret) => sets::difference(followers, secret),
        }
    }
}

/// The pairs that words start in, or those that they end in.
pub(crate) struct End {
    pub leaders: Vec<Block>,
    pub followers: Vec<Block>,
    /// Whether only those count that could read the moment.
    pub doubtful: bool,
}

/// The labels that parallel moves of the leader show, by its number in a [`Reading`].
pub(super) type Class = u32;

/// The class of a move that shows the follower nothing.
pub(super) const SILENT: Class = 0;

pub(crate) struct Cover {
    pub(super) leader_count: usize,
    pub(super) follower_count: usize,
    /// From, the letter read, the label shown, and to.
    leader: Vec<(StateId, Letter, Option<LabelId>, StateId)>,
    follower: Vec<(StateId, Option<LabelId>, StateId)>,
    /// Where each direction starts, and the other one accepts.
    pub(super) ends: [End; 2],
    pub(super) doubt: Doubt,
    readings: [OnceLock<Reading>; 2],
}

/// The cover's moves in one direction.
pub(super) struct Reading {
    pub leader: Table<(StateId, Class)>,
    classes: Interner<Option<LabelId>>,
    by_label: Vec<Relation>,
    pub unseen: Relation,
}

impl Cover {
    pub(crate) fn new(
        (leader_count, leader): (usize, Vec<LeaderMove>),
        (follower_count, follower): (usize, Vec<(StateId, Option<LabelId>, StateId)>),
        ends: [End; 2],
        doubt: Doubt,
    ) -> Self {
        Self { leader_count, follower_count, leader, follower, ends, doubt, readings: Default::default() }
    }

    pub(super) fn reading(&self, direction: Direction) -> &Reading {
        self.readings[direction as usize].get_or_init(|| Reading::new(self, direction))
    }
}

impl Reading {
    fn new(cover: &Cover, direction: Direction) -> Self {
        let oriented = cover.leader.iter().map(|&(from, letter, shown, to)| {
            let (from, to) = direction.orient(from, to);
            (from, letter, (to, shown))
        });
        let single = Table::new(cover.leader_count, oriented);
        // Parallel moves become one, so that a step costs the same however many events make them.
        let (mut classes, mut moves, mut shown) = (Interner::default(), Vec::new(), vec![None]);
        classes.number(&shown);
        for from in StateId::below(cover.leader_count) {
            for parallel in single.leaving(from).chunk_by(|a, b| (a.0, a.1.0) == (b.0, b.1.0)) {
                let (letter, (to, _)) = parallel[0];
                shown.clear();
                shown.extend(parallel.iter().map(|step| step.1.1));
                let class = classes.number(&shown) as Class;
                moves.extend(((from, letter, class) != (to, Letter::Unseen, SILENT)).then_some((
                    from,
                    letter,
                    (to, class),
                )));
            }
        }
        let (mut by_label, mut unseen) = (Vec::<Vec<_>>::new(), Vec::new());
        let oriented = cover.follower.iter().map(|&(from, label, to)| {
            let (from, to) = direction.orient(from, to);
            (from, label.into(), to)
        });
        let follower = Table::new(cover.follower_count, oriented);
        for from in StateId::below(cover.follower_count) {
            for &(letter, to) in follower.leaving(from) {
                if let Letter::Label(label) = letter {
                    by_label.resize_with(by_label.len().max(label.index() + 1), Vec::new);
                    by_label[label.index()].push((from, to));
                } else {
                    unseen.push((from, to));
                }
            }
        }
        Self {
            leader: Table::new(cover.leader_count, moves.into_iter()),
            classes,
            by_label: by_label.iter().map(|pairs| Relation::new(pairs)).collect(),
            unseen: Relation::new(&unseen),
        }
    }

    /// Adds where `followers` go beside a move of this class to `image`, and counts the work.
    pub(super) fn follow(&self, followers: &Set, class: Class, image: &mut sets::SetBuilder) -> usize {
        let follow = |shown: &Option<LabelId>| match shown {
            Some(label) => self.by_label.get(label.index()).map_or(1, |moves| moves.image(followers, image)),
            None => {
                image.extend(followers);
                followers.len()
            }
        };
        self.classes.get(class as usize).iter().map(follow).sum()
    }
}
