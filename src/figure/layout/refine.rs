//! Clears the last overlaps of a layout, by nudging the states whose arrows have them.

use super::contest::{Attempt, Contest, Entry, Standing};
use super::geometry::Point;
use super::weights::{route::FAULT, score::NUDGE};

/// With more arrows at fault than this, another arrangement is the better hope.
pub(super) const MOST_FAULTS: usize = 8;
/// How far a state is nudged, in points.
const REACHES: [f64; 2] = [11.0, 20.0];

/// Goes on from `now`, which is what `entry` gave, until it is clean, nothing helps, or `until` work is done.
pub(super) fn nudge(
    contest: &mut Contest<'_>,
    attempt: &Attempt,
    entry: &Entry<'_>,
    mut now: Standing,
    can_move: &dyn Fn(usize) -> bool,
    until: usize,
) {
    let mut penalty = entry.penalty;
    while (1..=MOST_FAULTS).contains(&now.faults) {
        let mut suspects: Vec<usize> = Vec::new();
        for arrow in now.layout.arrows.iter().filter(|arrow| arrow.cost >= FAULT) {
            let touched =
                (0..now.layout.states.len()).filter(|&node| arrow.curve.touches(now.layout.states[node].outline, 3.0));
            for node in touched.chain([arrow.from, arrow.to]) {
                suspects.extend((can_move(node) && !suspects.contains(&node)).then_some(node));
            }
        }
        let moves =
            REACHES.into_iter().flat_map(|reach| (0..8).map(move |turn| Point::towards(f64::from(turn * 135)) * reach));
        let mut tries = moves.flat_map(|by| suspects.iter().map(move |&node| (node, by)));
        let better = tries.find_map(|(node, by)| {
            let mut centres = now.layout.centres();
            centres[node] = centres[node] + by;
            let nudged = Entry { centres, penalty: penalty + NUDGE, earlier: Some(&now.layout), ..*entry };
            let tried = (contest.work < until).then(|| contest.enter(attempt, &nudged))??;
            (tried.faults < now.faults && tried.score < now.score).then_some(tried)
        });
        let Some(better) = better else { return };
        (now, penalty) = (better, penalty + NUDGE);
    }
}
