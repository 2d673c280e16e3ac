//! The shapes that an arrow can take and the places for its label, worked out as TikZ does, so
//! that the SVG and the TikZ are the same picture.

use super::geometry::{Curve, Outline, Point, Rect, point};

pub(crate) const STUB: f64 = 12.0;
/// The space between an arrow and its label.
pub(crate) const LABEL_GAP: f64 = 2.4;
/// TikZ's distance of control points, as a share of the distance between the ends.
const CONTROL_SHARE: f64 = 0.3915;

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
pub(super) fn between(distance: f64, two_way: bool) -> Vec<(Form, f64)> {
    let gentle = if distance > 95.0 { 14.0 } else { 22.0 };
    let mut forms: Vec<(Form, f64)> = vec![(Form::Straight, if two_way { 5.0 } else { 0.0 })];
    for (angle, cost) in [(gentle, 8.0), (32.0, 9.0), (45.0, 11.0), (60.0, 14.0), (80.0, 19.0)] {
        // Both arrows of a two-cycle bend left, which makes them mirror images.
        forms.extend([(Form::Bend(angle), if two_way { cost - 8.0 } else { cost }), (Form::Bend(-angle), cost + 0.2)]);
    }
    forms.sort_by(|a, b| a.1.total_cmp(&b.1));
    forms
}

/// The angle from a state's centre to its side or corner that faces `compass`.
fn facing(state: Outline, compass: f64) -> f64 {
    let towards = Point::towards(compass);
    point(towards.x * state.rect.half.x, towards.y * state.rect.half.y).degrees().round().rem_euclid(360.0)
}

pub(super) fn loops(state: Outline) -> Vec<(Form, f64)> {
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
    [(90.0, 0.0), (270.0, 0.6), (0.0, 0.8), (180.0, 2.0), (45.0, 4.0), (315.0, 4.2), (135.0, 4.4), (225.0, 4.6)]
        .map(|(compass, cost)| (form(compass), cost))
        .to_vec()
}

pub(super) fn stubs(state: Outline, inward: bool) -> Vec<(Form, f64)> {
    let compass = if inward {
        [180.0, 90.0, 270.0, 0.0, 135.0, 225.0, 45.0, 315.0]
    } else {
        [0.0, 270.0, 90.0, 315.0, 45.0, 180.0, 225.0, 135.0]
    };
    let costs = [0.0, 1.5, 2.0, 3.0, 4.0, 4.1, 4.2, 4.3];
    compass
        .into_iter()
        .zip(costs)
        .map(|(compass, cost)| (Form::Stub { angle: facing(state, compass), inward }, cost))
        .collect()
}

/// Where a label stands: at `along` of its arrow, on the side that `side` points to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub along: f64,
    /// -1, 0 or 1 across, and the same upward.
    pub side: (i8, i8),
    /// The text, without the gap round it.
    pub rect: Rect,
}

/// The places for a label of `size` that its own arrow does not cross, with costs, cheapest first.
pub(super) fn spots(form: Form, curve: &Curve, size: Point) -> Vec<(Spot, f64)> {
    let (alongs, outside): (&[f64], f64) = match form {
        Form::Loop { .. } => (&[0.5, 0.35, 0.65], 1.0),
        Form::Bend(angle) => (&[0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8], angle.signum()),
        _ => (&[0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8], 0.0),
    };
    let sign = |value: f64, least: f64| i8::from(value > least) - i8::from(value < -least);
    let mut spots = Vec::new();
    for &along in alongs {
        let (at, heading) = (curve.at(along), curve.heading(along));
        for turn in [1.0, -1.0] {
            let normal = point(-heading.y, heading.x) * turn;
            let mut sides =
                vec![(sign(normal.x, 0.7), sign(normal.y, 0.7)), (sign(normal.x, 0.05), sign(normal.y, 0.05))];
            sides.dedup();
            for side in sides.into_iter().filter(|_| turn > 0.0 || !matches!(form, Form::Loop { .. })) {
                let reach = size * 0.5 + point(LABEL_GAP, LABEL_GAP);
                let rect = Rect {
                    centre: at + point(f64::from(side.0) * reach.x, f64::from(side.1) * reach.y),
                    half: size * 0.5,
                };
                // Outside a bend; else above or to the right.
                let wrong_side = if outside == 0.0 {
                    f64::from(normal.y + 0.3 * normal.x < 0.0) * 0.4
                } else {
                    f64::from(turn != outside) * 2.5
                };
                let astray = (rect.centre - curve.at(0.5)).dot(curve.heading(0.5)).abs();
                if !curve.meets(rect.grown(1.0)) {
                    spots.push((Spot { along, side, rect }, wrong_side + 0.07 * astray + 3.0 * (along - 0.5).abs()));
                }
            }
        }
    }
    spots.sort_by(|a, b| a.1.total_cmp(&b.1));
    spots
}
