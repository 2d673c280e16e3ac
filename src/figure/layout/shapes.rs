//! The shapes that an arrow can take and the places for its label, worked out as TikZ does, so
//! that the SVG and the TikZ are the same picture.

use super::geometry::{Curve, Outline, Point, Rect, point};
use super::weights::route as weight;
use crate::model::ArrowPin;

pub(crate) const STUB: f64 = 12.0;
/// The space between an arrow and its label.
pub(crate) const LABEL_GAP: f64 = 2.4;
/// TikZ's distance of control points, as a share of the distance between the ends.
const CONTROL_SHARE: f64 = 0.3915;
/// An arrow of this length in points takes the second of these bends, and a shorter one the first.
const LONG_ARROW: f64 = 95.0;
const GENTLE: [f64; 2] = [22.0, 14.0];
/// The places along an arrow for its label. A long one has the last six too.
const ALONG: [f64; 13] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.45, 0.55, 0.35, 0.65, 0.13, 0.87];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Straight,
    /// TikZ's `bend left`, in degrees; negative is to the right.
    Bend(f64),
    /// From the border at one angle to the border at another, heading `out` and arriving from `back`.
    Loop {
        anchors: (f64, f64),
        out: f64,
        back: f64,
        distance: f64,
    },
    /// A short arrow at an angle, into a state from nowhere or out of it.
    Stub {
        angle: f64,
        inward: bool,
    },
}

impl Form {
    pub(crate) fn curve(self, from: Outline, to: Outline) -> Curve {
        let line = to.rect.centre - from.rect.centre;
        match self {
            Self::Straight => Curve::line(from.border(line), to.border(line * -1.0)),
            Self::Bend(angle) => {
                let (start, end) = (from.border(line.turned(angle)), to.border(line.turned(180.0 - angle)));
                let reach = (end - start) * CONTROL_SHARE;
                Curve::cubic([start, start + reach.turned(angle), end + reach.turned(180.0 - angle), end])
            }
            Self::Loop { anchors, out, back, distance } => {
                let (start, end) = (from.border(Point::towards(anchors.0)), from.border(Point::towards(anchors.1)));
                Curve::cubic([
                    start,
                    start + Point::towards(out) * distance,
                    end + Point::towards(back) * distance,
                    end,
                ])
            }
            Self::Stub { angle, inward } => {
                let near = from.border(Point::towards(angle));
                let far = near + Point::towards(angle) * STUB;
                if inward { Curve::line(far, near) } else { Curve::line(near, far) }
            }
        }
    }
}

/// The forms of an arrow between two states, each with its cost, cheapest first.
pub(super) fn between(distance: f64, is_in_grid: bool, two_way: bool, pin: ArrowPin) -> Vec<(Form, f64)> {
    if let Some(angle) = pin.bend {
        return vec![(if angle == 0.0 { Form::Straight } else { Form::Bend(angle) }, 0.0)];
    }
    let gentle = GENTLE[usize::from(distance > LONG_ARROW)];
    let mut forms = vec![(Form::Straight, if two_way { weight::STRAIGHT_OF_TWO } else { 0.0 })];
    for (angle, cost) in weight::BENDS.into_iter().filter(|bend| bend.0 >= gentle || distance > 1.5 * LONG_ARROW) {
        let cost = if angle == gentle { weight::GENTLE_BEND } else { cost };
        let bulge = 0.75 * CONTROL_SHARE * distance * angle.to_radians().min(1.0);
        let cost =
            cost + weight::BULGE.1 * (bulge - weight::BULGE.0).max(0.0) + f64::from(is_in_grid) * weight::BEND_IN_GRID;
        // Both arrows of a two-cycle bend left, which makes them mirror images.
        let left = if two_way { cost - weight::GENTLE_BEND } else { cost };
        forms.extend([(Form::Bend(angle), left), (Form::Bend(-angle), cost + weight::BEND_RIGHT)]);
    }
    forms.sort_by(|a, b| a.1.total_cmp(&b.1));
    forms
}

/// The angle from a state's centre to its side or corner that faces `compass`.
fn facing(state: Outline, compass: f64) -> f64 {
    let towards = Point::towards(compass);
    point(towards.x * state.rect.half.x, towards.y * state.rect.half.y).degrees().round().rem_euclid(360.0)
}

pub(super) fn loops(state: Outline, pin: ArrowPin) -> Vec<(Form, f64)> {
    let form = |compass: f64| {
        let (outward, centre) = (Point::towards(compass), state.rect.centre);
        let root = state.border(Point::towards(facing(state, compass)));
        let anchor =
            |side: f64| (root + outward.turned(90.0) * (3.5 * side) - centre).degrees().round().rem_euclid(360.0);
        Form::Loop {
            anchors: (anchor(1.0), anchor(-1.0)),
            out: (compass + 35.0).rem_euclid(360.0),
            back: (compass - 35.0).rem_euclid(360.0),
            distance: 21.0,
        }
    };
    let pinned = pin.side.map(|side| vec![(form(side.degrees()), 0.0)]);
    pinned.unwrap_or_else(|| weight::LOOPS.map(|(compass, cost)| (form(compass), cost)).to_vec())
}

pub(super) fn stubs(state: Outline, inward: bool) -> Vec<(Form, f64)> {
    let choices = if inward { weight::INITIAL_STUBS } else { weight::ONWARD_STUBS };
    choices.map(|(compass, cost)| (Form::Stub { angle: facing(state, compass), inward }, cost)).to_vec()
}

/// Where a label stands: at `along` of its arrow, on the side that `side` points to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub along: f64,
    /// -1, 0 or 1 across, and the same upward.
    pub side: (i8, i8),
    /// The text, without the gap round it.
    pub rect: Rect,
    /// From its middle to its arrow.
    pub reach: f64,
}

/// The places for a label of `size`, with costs, cheapest first. Its own arrow may cross some.
pub(super) fn spots(form: Form, curve: &Curve, size: Point, pin: ArrowPin) -> Vec<(Spot, f64)> {
    let is_loop = matches!(form, Form::Loop { .. });
    let outside = if let Form::Bend(angle) = form { angle.signum() } else { f64::from(is_loop) };
    let alongs: &[f64] = match pin.at.as_slice() {
        [] if is_loop => &[0.5, 0.35, 0.65],
        [] => &ALONG[..if (curve.controls[3] - curve.controls[0]).length() > LONG_ARROW { 13 } else { 7 }],
        pinned => pinned,
    };
    let sign = |value: f64, least: f64| i8::from(value > least) - i8::from(value < -least);
    let (middle, ahead, reach) = (curve.at(0.5), curve.heading(0.5), size * 0.5 + point(LABEL_GAP, LABEL_GAP));
    let mut spots = Vec::with_capacity(4 * alongs.len());
    for &along in alongs {
        let (at, heading) = (curve.at(along), curve.heading(along));
        for turn in [1.0, -1.0].into_iter().filter(|&turn| turn > 0.0 || !is_loop) {
            let normal = point(-heading.y, heading.x) * turn;
            let wrong_side = if outside == 0.0 {
                f64::from(normal.y + 0.3 * normal.x < 0.0) * weight::LABEL_BELOW
            } else {
                f64::from(turn != outside) * weight::LABEL_INSIDE_BEND
            };
            let sides = [0.7, 0.05].map(|least| (sign(normal.x, least), sign(normal.y, least)));
            for side in sides.into_iter().take(if sides[0] == sides[1] { 1 } else { 2 }) {
                let centre = at + point(f64::from(side.0) * reach.x, f64::from(side.1) * reach.y);
                let off_centre = weight::LABEL_OFF_CENTRE[0] * (centre - middle).dot(ahead).abs()
                    + weight::LABEL_OFF_CENTRE[1] * (along - 0.5).abs();
                let (rect, reach) = (Rect { centre, half: size * 0.5 }, (centre - at).dot(normal).abs());
                spots.push((Spot { along, side, rect, reach }, wrong_side + off_centre));
            }
        }
    }
    if let Some(wanted) = pin.label {
        let agrees = |spot: &Spot| spot.side.0 * wanted.across + spot.side.1 * wanted.up > 0;
        if spots.iter().any(|spot| agrees(&spot.0)) {
            spots.retain(|spot| agrees(&spot.0));
        } else {
            spots.iter_mut().for_each(|spot| spot.1 += weight::LABEL_UNPINNED);
        }
    }
    spots.sort_by(|a, b| a.1.total_cmp(&b.1));
    spots
}
