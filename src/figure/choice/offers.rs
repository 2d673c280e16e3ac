//! The forms in which a figure may be drawn, from the fullest to one that always can be.

use std::sync::Arc;

use crate::automaton::{Bounded, Budget};
use crate::figure::job::{LARGEST_PART, MOST_STATES, MOST_STATES_ON_DEMAND};
use crate::figure::layout::geometry::Point;
use crate::figure::layout::{Bounds, Guide, Request};
use crate::figure::offer::Offer;
use crate::figure::{DrawnFigure, Figure, FigureJob, Node, Shape};

/// SVG and TikZ show at most this many arrows whole.
const MOST_ARROWS: usize = 110;
/// Up to so many states and arrows, a reader would rather follow crossings than miss a state.
const SMALL: (usize, usize) = (31, 62);
/// A whole figure may fill the 550 pt page of LaTeX's `article`, less its caption.
pub(super) const WHOLE: Bounds =
    Bounds { height: 470.0, legend_lines: 16, crossings: 2, least_font: 7.0, patience: 480 };
/// A part is there to be read at a glance.
const PART: Bounds = Bounds { height: 310.0, legend_lines: 8, crossings: 3, least_font: 8.0, patience: 64 };
/// The witness is worth more room than its surroundings.
const WITNESS: Bounds = Bounds { crossings: PART.crossings, patience: PART.patience, ..WHOLE };
/// The sizes of part that are tried in turn. A large one without its sets is better than a small one with them.
const LARGE_PARTS: [usize; 4] = [LARGEST_PART, 16, 12, 9];
const SMALL_PARTS: [usize; 5] = [7, 5, 3, 2, 1];
/// A part of up to so many states may lose arrows.
const MOST_THINNED: usize = 12;
/// The widest set that is printed, in points. A wider one is named and left out.
const PRINTED_SET: f64 = 620.0;

impl Offer {
    pub(super) fn is_printable(&self) -> bool {
        self.figure.nodes.len() <= MOST_STATES + 1 && self.figure.edges.len() <= MOST_ARROWS
    }
}

pub(super) struct Offers<'a> {
    job: &'a FigureJob,
    /// The figure that this one should resemble, and whether that has the same states.
    guide: Option<(Arc<DrawnFigure>, bool)>,
}

/// With more crossings than these allow, the whole is harder to read than a part. G is worth more.
fn whole_bounds(arrows: usize, is_small: bool, is_plant: bool) -> Bounds {
    match (is_small, is_plant) {
        (true, _) => Bounds { crossings: WHOLE.crossings + 3 * arrows / 4, ..WHOLE },
        (false, true) => Bounds { crossings: WHOLE.crossings + arrows / 3, ..WHOLE },
        // Many states in the smallest type cannot be read either.
        (false, false) => Bounds {
            crossings: WHOLE.crossings + arrows / 7,
            least_font: PART.least_font,
            patience: WHOLE.patience / 2,
            ..WHOLE
        },
    }
}

/// The numbers of states near `wanted` that make a part of `figure`, largest first.
fn part_sizes(figure: &Figure, wanted: &[usize]) -> Vec<usize> {
    let is_large = wanted[0] > SMALL_PARTS[0];
    let with_witness = Some(figure.on_path()).filter(|&size| is_large && size > wanted[wanted.len() - 1]);
    let mut sizes: Vec<usize> = wanted.iter().copied().chain(with_witness).map(|size| figure.fitting(size)).collect();
    // A grid may have no rectangle near a size.
    sizes.retain(|&size| size > 0 && (!is_large || size > SMALL_PARTS[0] || size == figure.nodes.len()));
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    sizes.dedup();
    sizes
}

impl<'a> Offers<'a> {
    pub(super) fn new(job: &'a FigureJob, budget: &Budget) -> Bounded<Self> {
        let guide = job.guide.as_ref().map(|(other, is_twin)| Ok((other.draw(budget)?, *is_twin)));
        Ok(Self { job, guide: guide.transpose()? })
    }

    pub(super) fn in_order(&self) -> impl Iterator<Item = Offer> {
        let (job, wholes) = (self.job, self.wholes());
        let insisted = |mut offer: Offer| {
            (offer.request.insist, offer.request.any_size) = (true, job.style.everything);
            offer
        };
        let if_printable = move |offer: Offer| match job.style.everything {
            true => Some(insisted(offer)),
            false => offer.is_printable().then_some(offer),
        };
        let as_chosen = wholes.last().filter(|_| job.is_chosen).cloned().map(insisted);
        let least = std::iter::once_with(move || {
            let (figure, is_bare) =
                job.brief.bare().map_or_else(|| (job.brief.part(1), false), |bare| (bare.part(1), true));
            insisted(self.offer(figure, is_bare, PART))
        });
        let parts = [&LARGE_PARTS[..], &SMALL_PARTS].into_iter().flat_map(|sizes| self.parts(sizes));
        wholes.into_iter().filter_map(if_printable).chain(as_chosen).chain(parts).chain(least)
    }

    /// The whole with its sets if they can be printed, and by names alone if it has any. None if it is not all at hand.
    pub(super) fn wholes(&self) -> Vec<Offer> {
        let (job, whole) = (self.job, self.job.drawn.part(usize::MAX));
        let (states, arrows) = (whole.nodes.len(), whole.edges.len());
        if !(whole.is_whole() || job.is_chosen) || states > MOST_STATES_ON_DEMAND + 1 {
            return Vec::new();
        }
        let is_small = states <= SMALL.0 && arrows <= SMALL.1 || job.is_chosen;
        let bounds = whole_bounds(arrows, is_small, whole.shape == Shape::Round);
        let bare = whole.bare().map(|bare| self.offer(bare, true, bounds));
        let has_room = job.style.everything || whole.sets_fit(PRINTED_SET);
        has_room.then(|| self.offer(whole, false, bounds)).into_iter().chain(bare).collect()
    }

    /// With their sets, and then by names alone.
    fn parts(&self, sizes: &[usize]) -> Vec<Offer> {
        let (brief, bare) = (&self.job.brief, self.job.brief.bare());
        // Part of a key would only repeat the report's table, which has the rest too.
        let with_sets = (bare.is_none() || brief.shape != Shape::Round).then_some((brief, false));
        let forms = with_sets.into_iter().chain(bare.as_ref().map(|bare| (bare, true)));
        let mut parts: Vec<Offer> = forms
            .flat_map(|(figure, is_bare)| {
                part_sizes(figure, sizes).into_iter().flat_map(move |size| self.parts_of_size(figure, size, is_bare))
            })
            .collect();
        // A twin shows no more than its guide, so that the two can be compared.
        let has_twin = brief.nodes.iter().any(|node| node.cell.is_some()) && self.guide.is_some();
        parts.retain(|part| !has_twin || matches!(part.request.guide, Guide::Twin(_)));
        parts
    }

    /// With all its arrows unless it is dense, and then with fewer.
    fn parts_of_size(&self, figure: &Figure, size: usize, is_bare: bool) -> Vec<Offer> {
        let (part, on_path) = (figure.part(size), figure.on_path());
        let is_sparse = part.edges.iter().filter(|edge| edge.from != edge.to).count() <= 3 * size / 2 + 2;
        let thinned = (size <= MOST_THINNED.max(on_path)).then(|| part.thinned(size + 3));
        let thinned = thinned.filter(|thin| thin.edges.len() < part.edges.len());
        let parts = is_sparse.then_some(part).into_iter().chain(thinned);
        let bounds = if size <= on_path { WITNESS } else { PART };
        parts
            .filter(|part| is_bare || part.sets_fit(PRINTED_SET))
            .map(|part| self.offer(part, is_bare, bounds))
            .collect()
    }

    fn offer(&self, figure: Figure, is_bare: bool, bounds: Bounds) -> Offer {
        let style = self.job.style;
        // A part leaves room on a page for text, but may have all of a height that is asked for, up to a whole's.
        let height =
            style.height.map_or(bounds.height, |asked| if figure.is_whole() { asked } else { asked.min(WHOLE.height) });
        let (guide, bounds) = (self.guide(&figure), Bounds { height, ..bounds });
        Offer {
            figure,
            request: Request {
                width: style.width,
                bounds,
                font: style.font_size,
                guide,
                insist: false,
                any_size: false,
            },
            is_bare,
        }
    }

    fn guide(&self, figure: &Figure) -> Guide {
        let Some((drawn, is_twin)) = &self.guide else { return Guide::None };
        let (theirs, centres) = (&drawn.figure, drawn.layout.centres());
        let centre = |node: &Node| Some(centres[theirs.nodes.iter().position(|other| other.shadow == node.shadow)?]);
        match figure.nodes.iter().map(centre).collect::<Option<Vec<Point>>>() {
            Some(centres) if *is_twin => Guide::Twin(centres),
            Some(centres) if theirs.is_whole() && figure.is_whole() => Guide::Shadow(centres),
            _ => Guide::None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::{Style, samples};

    fn offered(figure: Figure, style: Style) -> Vec<(usize, bool)> {
        let job = FigureJob::of_figure(figure, style);
        let offers = Offers::new(&job, &Budget::default()).unwrap();
        offers.in_order().map(|offer| (offer.figure.nodes.len(), offer.request.insist)).collect()
    }

    #[test]
    fn offers_shrink_and_only_the_last_is_insisted_on() {
        for count in [1, 6, 30, MOST_STATES + 2] {
            let mut offers = offered(samples::chain(count), Style::default());
            assert_eq!(offers.pop(), Some((1, true)));
            assert!(offers.is_sorted_by(|a, b| a.0 >= b.0) && offers.iter().all(|offer| !offer.1), "{offers:?}");
            assert_eq!(offers[0].0, if count <= MOST_STATES { count } else { LARGEST_PART });
        }
    }

    #[test]
    fn on_demand_the_whole_is_insisted_on() {
        assert_eq!(offered(samples::chain(100), Style { everything: true, ..Style::default() })[0], (100, true));
    }

    #[test]
    fn a_long_witness_gets_a_part_of_its_own_size() {
        let mut figure = samples::chain(40);
        figure.nodes[..25].iter_mut().for_each(|node| node.marks.witness = true);
        assert_eq!(part_sizes(&figure, &LARGE_PARTS), [25, 20, 16, 12, 9]);
    }
}
