//! The last stage: what a finished layout costs.

use super::geometry::{Point, point};
use super::skeleton::{Link, Skeleton};
use super::weights::score as weight;
use super::{Layout, Request};

/// Coordinates within this many points count as equal.
const IN_LINE: f64 = 1.0;

/// By how many points it is wider and taller than it may be.
pub(super) fn excess(request: &Request, (width, height): (f64, f64)) -> f64 {
    (width - request.width).max(0.0) + if request.any_size { 0.0 } else { (height - request.bounds.height).max(0.0) }
}

fn link_cost(skeleton: &Skeleton, centres: &[Point], link: &Link) -> f64 {
    let line = centres[link.to] - centres[link.from];
    let has_mirror = |(node, own): (usize, Point)| {
        let is_at = |image: Point| {
            skeleton.neighbours(node).any(|other| (centres[other] - centres[node] - image).length() < IN_LINE)
        };
        is_at(point(own.x, -own.y)) || is_at(point(-own.x, own.y))
    };
    let slant = match line.x.abs() > IN_LINE && line.y.abs() > IN_LINE {
        false => 0.0,
        // Among many links, two may be mirror images by chance.
        true if [(link.from, line), (link.to, line * -1.0)]
            .into_iter()
            .filter(|end| skeleton.incident[end.0].len() <= 4)
            .any(has_mirror) =>
        {
            weight::MIRRORED
        }
        true => weight::SLANT,
    };
    let [down, up, left] = weight::AGAINST_THE_FLOW;
    let flow = match () {
        () if !link.onward || line.x > IN_LINE => 0.0,
        () if line.x < -IN_LINE => left,
        () if line.y > 0.0 => up,
        () => down,
    };
    slant + flow
}

pub(super) fn towering(layout: &Layout) -> f64 {
    let (states, size) = (layout.states.len() as f64, layout.body.half * 2.0);
    weight::TOWER.1 * (size.y - weight::TOWER.0 * size.x).max(0.0) * (2.0 - states / weight::FEW_STATES).clamp(0.0, 1.0)
}

pub(super) fn score(skeleton: &Skeleton, request: &Request, layout: &Layout) -> f64 {
    let centres = layout.centres();
    let (width, height) = layout.size;
    let arrows = layout
        .arrows
        .iter()
        .map(|arrow| arrow.cost + weight::LENGTH.1 * (arrow.curve.length() - weight::LENGTH.0).max(0.0));
    let links = skeleton.links.iter().map(|link| link_cost(skeleton, &centres, link));
    let left = centres.iter().map(|centre| centre.x).fold(f64::MAX, f64::min);
    let is_not_left =
        |&node: &usize| skeleton.is_start[node] && skeleton.has_few_starts() && centres[node].x > left + IN_LINE;
    let not_left = (0..centres.len()).filter(is_not_left).count();
    let are_apart = not_left > 0 && skeleton.has_column() && !skeleton.is_dense();
    arrows.chain(links).sum::<f64>()
        + weight::INITIAL_NOT_LEFT * not_left as f64
        + weight::INITIAL_APART * f64::from(are_apart)
        + weight::HEIGHT * height
        + towering(layout)
        + weight::WIDTH.1 * (width - weight::WIDTH.0).max(0.0)
        + weight::EXCESS[usize::from(!request.any_size)] * excess(request, layout.size)
}
