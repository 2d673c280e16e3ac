//! A drawing of G made small: round states, and arrows without labels.

use crate::figure::layout::geometry::{Outline, Point, Rect, point};
use crate::figure::layout::shapes::Form;
use crate::figure::layout::{Arrow, Layout};

/// A state's radius in points. Below the first it can hardly be seen, and the second holds two digits.
const RADII: std::ops::RangeInclusive<f64> = 2.4..=6.5;
/// A state's radius as a share of the distance to its nearest neighbour, which leaves room for an arrow.
const RADIUS_SHARE: f64 = 0.26;
/// By how much a copy that is too large, or a radius that arrows run into, is made smaller.
const SHRINKING: f64 = 0.94;
const TRIES: usize = 50;

pub(super) struct Miniature {
    pub scale: f64,
    pub radius: f64,
    pub outlines: Vec<Outline>,
    pub arrows: Vec<Arrow>,
    pub bounds: Rect,
    /// Whether no state is crowded, and no arrow touches a state that is not its own.
    pub is_clean: bool,
}

impl Miniature {
    /// With G's centres at this share of their distance, and moved by `origin`.
    fn with_radius(g: &Layout, scale: f64, radius: f64, origin: Point) -> Self {
        let small = |centre: Point| Outline {
            rect: Rect { centre: centre * scale + origin, half: point(radius, radius) },
            circular: true,
        };
        let outlines: Vec<Outline> = g.states.iter().map(|state| small(state.outline.rect.centre)).collect();
        let shrunk = |arrow: &Arrow| {
            let form = match arrow.form {
                Form::Loop { out, back, .. } => {
                    Form::Loop { anchors: (out, back), out, back, distance: (radius + 6.0).round() }
                }
                other => other,
            };
            Arrow { form, curve: form.curve(outlines[arrow.from], outlines[arrow.to]), label: None, ..*arrow }
        };
        let arrows: Vec<Arrow> = g.arrows.iter().filter(|arrow| arrow.edge.is_some()).map(shrunk).collect();
        let is_clear = |(index, &state): (usize, &Outline)| {
            let is_crowded = |other: &Outline| (other.rect.centre - state.rect.centre).length() * RADIUS_SHARE < radius;
            let touches = |arrow: &Arrow| arrow.from != index && arrow.to != index && arrow.curve.touches(state, 1.0);
            !outlines[..index].iter().any(is_crowded) && !arrows.iter().any(touches)
        };
        let is_clean = outlines.iter().enumerate().all(is_clear);
        let bounds = Rect::spanning(arrows.iter().map(Arrow::bounds).chain(outlines.iter().map(|state| state.rect)));
        Self { scale, radius, outlines, arrows, bounds, is_clean }
    }

    /// With the largest states that leave it clean.
    fn new(g: &Layout, scale: f64) -> Self {
        let radii = std::iter::successors(Some(*RADII.end()), |radius| Some(radius * SHRINKING));
        let at = |radius| Self::with_radius(g, scale, radius, Point::default());
        let clean = radii.take_while(|radius| RADII.contains(radius)).map(at).find(|copy| copy.is_clean);
        clean.unwrap_or_else(|| at(*RADII.start()))
    }

    /// The largest copy that fits `room`, at no more than the share `largest` of G's size.
    pub(super) fn within(g: &Layout, room: Point, largest: f64) -> Self {
        let frame = Rect::around(g.states.iter().map(|state| state.outline.rect.centre)).half * 2.0;
        let mut copy = Self::new(g, (room.x / frame.x.max(1.0)).min(room.y / frame.y.max(1.0)).clamp(0.01, largest));
        let fits = |copy: &Self| 2.0 * copy.bounds.half.x <= room.x && 2.0 * copy.bounds.half.y <= room.y;
        for _ in 0..TRIES {
            if fits(&copy) || !copy.is_clean {
                break;
            }
            copy = Self::new(g, copy.scale * SHRINKING);
        }
        Self { is_clean: copy.is_clean && fits(&copy), ..copy }
    }

    /// The same with its middle at `centre`.
    pub(super) fn at(&self, g: &Layout, centre: Point) -> Self {
        Self::with_radius(g, self.scale, self.radius, centre - self.bounds.centre)
    }
}
