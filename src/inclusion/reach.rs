//! The pairs that the cover can reach at all. Reading backward, no others matter.

use std::collections::VecDeque;

use super::cover::Cover;
use super::halt::OrHalt;
use super::rows::{Row, Rows};
use crate::automaton::Direction::Forward;
use crate::automaton::StateId;
use crate::automaton::sets::{self, Block, SetBuilder};

/// The followers that are reached with each leader.
///
/// Rows grow a little at a time here, so they are stored only once they are complete, and only
/// what is new in a row is followed.
pub(super) fn reachable(cover: &Cover, rows: &mut Rows<'_>) -> OrHalt<Vec<Row>> {
    let reading = cover.moves(Forward);
    let bytes = cover.leader_count.saturating_mul(cover.follower_count / 8 + 64);
    rows.effort.meter.charge(bytes)?;
    let mut reached: Vec<SetBuilder> = std::iter::repeat_with(SetBuilder::default).take(cover.leader_count).collect();
    let mut new: Vec<Vec<Block>> = vec![Vec::new(); cover.leader_count];
    let start = &cover.ends[Forward as usize];
    let mut pending: VecDeque<StateId> = sets::members(&start.leaders).collect();
    let mut waiting = 0;
    for leader in pending.iter().map(|leader| leader.index()) {
        rows.effort.spend(reading.unseen.close(&start.followers, &mut reached[leader], &mut new[leader]))?;
        waiting += new[leader].len();
    }
    let (mut followers, mut image, mut most_waiting) = (SetBuilder::default(), SetBuilder::default(), 0);
    while let Some(leader) = pending.pop_front() {
        rows.effort.meter.charge(waiting.saturating_sub(most_waiting) * size_of::<Block>())?;
        most_waiting = most_waiting.max(waiting);
        waiting -= new[leader.index()].len();
        followers.extend(&std::mem::take(&mut new[leader.index()]));
        let followers = followers.finish();
        for &(_, (target, class)) in reading.leader.leaving(leader) {
            let (reached, new) = (&mut reached[target.index()], &mut new[target.index()]);
            let before = new.len();
            let work =
                reading.follow(followers, class, &mut image) + reading.unseen.close(image.finish(), reached, new);
            pending.extend((before == 0 && !new.is_empty()).then_some(target));
            waiting += new.len() - before;
            rows.effort.spend(30 + 3 * work)?;
        }
    }
    let stored = reached.into_iter().map(|mut followers| rows.store(followers.finish())).collect();
    rows.effort.meter.refund(bytes + most_waiting * size_of::<Block>());
    stored
}
