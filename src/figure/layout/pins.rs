//! Puts the user's pins into a layout, and moves as little else as it can.

use super::contest::{Attempt, Contest, Entry};
use super::geometry::{Point, Rect, point};
use super::measure::Measured;
use super::skeleton::Skeleton;
use super::spacing::{BESIDE_LABEL, GAP};
use super::weights::pins as weight;
use super::{Layout, Request, WHAT, refine};
use crate::automaton::{Bounded, Budget};
use crate::figure::Figure;
use crate::model::ArrowPin;

/// Positions are printed to a tenth of a millimetre, so a pin this near a state, in points, is where it stands.
const SAME_PLACE: f64 = 0.25;
/// A state that a pinned one comes closer to than this, in points, gives way.
const ELBOW_ROOM: f64 = 10.0;
/// By how many tenths pins may be drawn together to fit the page.
const MOST_SHRINKING: u8 = 5;

/// For each state of a figure where it is pinned, in points, and for each edge how.
pub(in crate::figure) struct Pinned {
    pub states: Vec<Option<Point>>,
    pub arrows: Vec<ArrowPin>,
}

fn is_same(a: Point, b: Point) -> bool {
    (a - b).length() < SAME_PLACE
}

/// Gives each state that has no centre a free one near its neighbours, or failing those near `homes`.
fn filled(skeleton: &Skeleton, measured: &Measured, mut centres: Vec<Option<Point>>, homes: &[Point]) -> Vec<Point> {
    let label = measured.labels.iter().map(|label| label.size.x).fold(0.0, f64::max);
    let largest = Rect::spanning(measured.states.iter().map(|state| state.outline.rect)).half * 2.0;
    let step = largest + point(label + 2.0 * BESIDE_LABEL, GAP + BESIDE_LABEL);
    let rect = |node: usize, centre: Point| Rect { centre, ..measured.states[node].outline.rect };
    loop {
        let is_alone = |node: usize| skeleton.neighbours(node).all(|other| centres[other].is_none());
        let open = skeleton.order.iter().copied().filter(|&node| centres[node].is_none());
        let Some(node) = open.min_by_key(|&node| is_alone(node)) else {
            return centres.into_iter().flatten().collect();
        };
        let placed: Vec<(usize, Point)> =
            centres.iter().enumerate().filter_map(|(other, at)| Some((other, (*at)?))).collect();
        let is_free = |at: &Point| {
            placed.iter().all(|&(other, centre)| !rect(node, *at).grown(GAP - 1.0).overlaps(rect(other, centre)))
        };
        let cost = |at: Point| {
            let blocked = |to: Point| {
                placed.iter().filter(|&&(other, centre)| centre != to && rect(other, centre).meets(at, to)).count()
            };
            let arrows = skeleton.neighbours(node).filter_map(|other| centres[other]);
            let home = homes.get(node).map_or(0.0, |&home| (home - at).length());
            home + arrows.map(|to| (to - at).length() + weight::BLOCKED * blocked(to) as f64).sum::<f64>()
        };
        let offsets =
            [(1.0, 0.0), (0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)];
        let beside =
            placed.iter().flat_map(|&(_, centre)| offsets.map(|(x, y)| centre + point(x * step.x, y * step.y)));
        let spots = homes.iter().copied().chain(beside).filter(is_free);
        centres[node] = Some(spots.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or_default());
    }
}

/// The pinned states at their pins, and the others at `homes` unless a pinned one is in the way.
fn around(skeleton: &Skeleton, measured: &Measured, pins: &[Option<Point>], homes: &[Point]) -> Vec<Point> {
    let rect = |node: usize, centre: Point| Rect { centre, ..measured.states[node].outline.rect };
    let is_taken = |node: usize| {
        let crowds = |(other, pin): (usize, &Option<Point>)| {
            pin.is_some_and(|pin| rect(other, pin).grown(ELBOW_ROOM).overlaps(rect(node, homes[node])))
        };
        pins.iter().enumerate().any(crowds)
    };
    filled(
        skeleton,
        measured,
        (0..pins.len()).map(|node| pins[node].or_else(|| (!is_taken(node)).then_some(homes[node]))).collect(),
        homes,
    )
}

/// The placements that honour `pins`, with their penalties. `homes` is where the states stand without them.
fn placements(
    skeleton: &Skeleton,
    measured: &Measured,
    pins: &[Option<Point>],
    homes: Option<&[Point]>,
) -> Vec<(Vec<Point>, f64)> {
    let grown = || filled(skeleton, measured, pins.to_vec(), &[]);
    let Some(homes) = homes.filter(|_| pins.contains(&None)) else { return vec![(grown(), 0.0)] };
    let mut placements = vec![(around(skeleton, measured, pins, homes), 0.0)];
    let offsets: Vec<Point> = pins.iter().zip(homes).filter_map(|(pin, &home)| Some((*pin)? - home)).collect();
    let moved = offsets.iter().filter(|&&offset| !is_same(offset, Point::default())).count();
    // One state that is moved is meant to move alone, unless it only says where the origin is.
    let names_origin = offsets.len() == 1 && pins.contains(&Some(Point::default()));
    let misfit = |shift: Point| offsets.iter().map(|&offset| (offset - shift).length()).sum::<f64>();
    if let Some(shift) = offsets.iter().copied().min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))) {
        let shifted: Vec<Point> = homes.iter().map(|&home| home + shift).collect();
        let penalty = if moved > 1 || names_origin {
            weight::SHIFTED
        } else {
            weight::DISPLACED * pins.len() as f64 + weight::SHRUNK
        };
        placements.push((around(skeleton, measured, pins, &shifted), penalty));
    }
    let free = pins.iter().filter(|pin| pin.is_none()).count();
    placements.extend((moved > 1).then(|| (grown(), weight::DISPLACED * free as f64)));
    placements
}

fn enter_all(contest: &mut Contest<'_>, attempt: &Attempt, pins: &[Option<Point>], unpinned: Option<&Layout>) {
    let homes = unpinned.map(Layout::centres);
    let earlier = unpinned.filter(|layout| layout.setting == attempt.setting);
    let headings = unpinned.and_then(|layout| layout.headings.as_ref());
    for (centres, penalty) in placements(&contest.skeleton, &attempt.measured, pins, homes.as_deref()) {
        for tenths in 0..=if contest.request.any_size { 0 } else { MOST_SHRINKING } {
            let centres = centres.iter().map(|&centre| centre * (1.0 - f64::from(tenths) / 10.0)).collect();
            let entry = Entry {
                centres,
                penalty: penalty + weight::SHRUNK * f64::from(tenths),
                headings,
                earlier,
                may_cross: true,
            };
            let Some(standing) = contest.enter(attempt, &entry) else { continue };
            let is_too_large = super::score::excess(contest.request, standing.layout.size) > 0.0;
            if !is_too_large {
                let until = contest.work + 1000 * contest.request.bounds.patience / 20;
                refine::nudge(contest, attempt, &entry, standing, &|node| pins[node].is_none(), until);
                break;
            }
        }
    }
}

/// The figure with its pins. `unpinned` is its layout without them, if it has one.
pub(in crate::figure) fn pinned(
    figure: &Figure,
    request: &Request,
    pins: &Pinned,
    unpinned: Option<&Layout>,
    budget: &Budget,
) -> Bounded<Layout> {
    let homes = unpinned.map(Layout::centres).unwrap_or_default();
    let at_home =
        |node: usize| homes.get(node).copied().filter(|&home| pins.states[node].is_some_and(|pin| is_same(pin, home)));
    let states: Vec<_> = (0..pins.states.len()).map(|node| at_home(node).or(pins.states[node])).collect();
    let moved = (0..states.len()).filter(|&node| states[node].is_some() && at_home(node).is_none()).count();
    if let Some(layout) = unpinned.filter(|_| moved == 0 && pins.arrows.iter().all(|pin| *pin == ArrowPin::default())) {
        return Ok(layout.clone());
    }
    let request = &Request { insist: true, ..request.clone() };
    let mut contest = Contest::new(figure, request, &pins.arrows, budget);
    // While most states stay, so does the size of the text.
    let kept = unpinned.filter(|_| 2 * moved <= states.len()).map(|layout| layout.setting);
    let others =
        contest.settings().into_iter().map(|(setting, cost)| (setting, cost + kept.map_or(0.0, |_| weight::RESET)));
    for (setting, handicap) in kept.map(|setting| (setting, 0.0)).into_iter().chain(others) {
        let is_spent = contest.best.is_some() && contest.work > 1000 * request.bounds.patience;
        if is_spent
            || contest.fit_score().is_some_and(|score| handicap > 0.0 && (kept.is_some() || handicap > 0.5 * score))
        {
            break;
        }
        let attempt = contest.attempt(setting, handicap);
        enter_all(&mut contest, &attempt, &states, unpinned);
        budget.in_time(WHAT)?;
    }
    Ok(contest.best.expect("a layout that is insisted on is entered whatever its size").layout)
}
