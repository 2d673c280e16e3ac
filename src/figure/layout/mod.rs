//! Lays a figure out in several ways, and keeps the one with the best score.

mod dice;
pub(super) mod geometry;
mod grid;
pub(super) mod measure;
mod natural;
mod place;
mod route;
pub(super) mod shapes;
mod skeleton;
mod timeline;

use std::collections::BTreeMap;

use geometry::{Point, Rect, point};
use grid::Cell;
use measure::{Measured, Setting, StateBox, Text};
pub(super) use place::POINTS_PER_CM;
pub(super) use route::Arrow;
use skeleton::Skeleton;
use timeline::Flow;

use super::Figure;
use crate::graphviz::Direction;

/// Font sizes in points, with what each adds to the score.
const FONTS: [(f64, f64); 4] = [(10.0, 0.0), (9.0, 8.0), (8.0, 20.0), (7.0, 45.0)];
const BROKEN_TUPLE: f64 = 35.0;
const WRAPS: [f64; 3] = [14.0, 9.5, 6.5];
/// Extra room between columns and between rows, tried in turn until nothing overlaps.
const ROOM: [(f64, f64); 4] = [(0.0, 0.0), (0.0, 16.0), (16.0, 22.0), (36.0, 42.0)];
/// How many orders of a time line's states are tried, and what it adds to the score that time runs down.
const ORDERS: u64 = 3;
const DOWNWARD: f64 = 12.0;
const ABOVE_LEGEND: f64 = 7.0;

/// What a drawing must keep within to be fit to print.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub height: f64,
    pub legend_lines: usize,
    pub crossings: usize,
    pub least_font: f64,
}

pub(super) struct Request {
    pub width: f64,
    /// For each state, in centimetres; or empty.
    pub pins: Vec<Option<(f64, f64)>>,
    pub bounds: Bounds,
    /// Give the best drawing even if it is not fit to print.
    pub insist: bool,
    /// Any height will do, and a greater width is better than overlaps.
    pub any_size: bool,
}

/// Text that belongs to no state or arrow.
pub(crate) struct Note {
    pub text: Text,
    pub rect: Rect,
}

/// What stands behind and beside the states.
#[derive(Default)]
pub(crate) struct Backdrop {
    pub notes: Vec<Note>,
    /// Behind the states of the moment.
    pub band: Option<Rect>,
    /// An arrow for time.
    pub axis: Option<[Point; 2]>,
}

impl Backdrop {
    pub(super) fn parts(&self) -> impl Iterator<Item = Rect> {
        let axis = self.axis.map(|ends| Rect::around(ends).grown(2.0));
        self.notes.iter().map(|note| note.rect.grown(1.0)).chain(self.band).chain(axis)
    }
}

/// A figure with everything in its place. Both SVG and TikZ are printed from it.
pub(crate) struct Layout {
    pub font: f64,
    pub states: Vec<StateBox>,
    pub arrows: Vec<Arrow>,
    /// For each of the figure's edges.
    pub labels: Vec<Text>,
    pub legend: Option<(Text, Rect)>,
    pub bounds: Rect,
    pub size: (f64, f64),
    pub is_clean: bool,
    pub backdrop: Backdrop,
}

impl Layout {
    pub(super) fn empty(font: f64) -> Self {
        let (states, arrows, labels, legend, bounds, size, backdrop) = Default::default();
        Self { font, states, arrows, labels, legend, bounds, size, is_clean: true, backdrop }
    }
}

struct Search<'a> {
    figure: &'a Figure,
    request: &'a Request,
    skeleton: Skeleton,
    /// The cells of a product, which do not depend on the font.
    natural: Option<Vec<Cell>>,
    /// For a figure with an axis, some orders of the states across it.
    orders: Vec<Vec<i32>>,
    /// Arrangements by their columns, rows and seed: they do not depend on the font.
    arrangements: BTreeMap<(usize, usize, u64), (Vec<Cell>, usize)>,
    /// Whether it is unfit to print, its score, and the drawing.
    best: Option<(bool, f64, Layout)>,
}

/// One setting of the text, ready to be placed.
struct Attempt {
    setting: Setting,
    measured: Measured,
    handicap: f64,
    /// The height left by the legend.
    height: f64,
}

/// The best drawing that fits and has no overlaps, if one is found.
pub(super) fn lay_out(figure: &Figure, request: &Request) -> Option<Layout> {
    let mut search = Search {
        figure,
        request,
        skeleton: Skeleton::new(figure),
        natural: figure.axis.is_none().then(|| natural::cells(figure)).flatten(),
        orders: (0..ORDERS).filter(|_| figure.axis.is_some()).map(|seed| timeline::arrange(figure, seed)).collect(),
        arrangements: BTreeMap::new(),
        best: None,
    };
    let mut settings = Vec::new();
    for (rank, &mode) in figure.modes.iter().enumerate() {
        for (font, penalty) in FONTS.into_iter().filter(|font| font.0 >= request.bounds.least_font) {
            settings.extend(WRAPS.iter().zip(0..).map(|(&wrap, narrower)| {
                (Setting { mode, font, wrap }, 40.0 * rank as f64 + penalty + f64::from(narrower))
            }));
        }
    }
    settings.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut sizes_tried: Vec<Vec<Point>> = Vec::new();
    for (setting, handicap) in settings {
        // Smaller text rarely saves more than half of a fit layout's score.
        if search.fit_score().is_some_and(|score| handicap > 0.5 * score)
            || figure.nodes.len() > 60 && search.best.is_some()
        {
            break;
        }
        let measured = measure::measure(figure, setting);
        let sizes: Vec<Point> = measured
            .states
            .iter()
            .map(|state| state.text.size)
            .chain(measured.labels.iter().map(|label| label.size))
            .collect();
        if !sizes_tried.contains(&sizes) {
            sizes_tried.push(sizes);
            let legend = Text::legend(&figure.legend(setting.mode), request.width - 4.0, setting.font);
            if !request.insist && legend.as_ref().is_some_and(|legend| legend.lines.len() > request.bounds.legend_lines)
            {
                continue;
            }
            let handicap = handicap + if measured.breaks_a_tuple() { BROKEN_TUPLE } else { 0.0 };
            let height = request.bounds.height - legend.map_or(0.0, |legend| legend.size.y + ABOVE_LEGEND);
            search.try_placements(&Attempt { setting, measured, handicap, height });
        }
    }
    search.best.filter(|best| !best.0 || request.insist).map(|best| best.2)
}

impl Search<'_> {
    fn fit_score(&self) -> Option<f64> {
        self.best.as_ref().filter(|best| !best.0).map(|best| best.1)
    }

    fn most_crossings(&self) -> usize {
        if self.request.insist { usize::MAX } else { self.request.bounds.crossings }
    }

    fn try_placements(&mut self, attempt: &Attempt) {
        let (figure, measured) = (self.figure, &attempt.measured);
        if self.request.pins.iter().any(Option::is_some) {
            // Pins are kept as they are unless the figure is then too large.
            for scale in [1.0, 0.9, 0.8, 0.7, 0.6, 0.5].into_iter().take(if self.request.any_size { 1 } else { 6 }) {
                let centres = place::by_pins(&self.skeleton, measured, &self.request.pins, scale);
                self.consider(attempt, &centres, 1000.0 * (1.0 - scale));
            }
            return;
        }
        if figure.axis.is_some() {
            return self.try_along_axis(attempt);
        }
        if let Some(cells) = self.natural.clone() {
            self.try_cells(attempt, &cells, 0.0);
            return self.try_cells(attempt, &cells.iter().map(|&(column, row)| (row, column)).collect::<Vec<_>>(), 1.0);
        }
        let count = figure.nodes.len();
        let mean = |sizes: Vec<Point>| {
            sizes.iter().fold(Point::default(), |sum, &size| sum + size) * (1.0 / sizes.len().max(1) as f64)
        };
        let (state, label) = (
            mean(measured.states.iter().map(|state| state.outline.rect.half * 2.0).collect()),
            mean(measured.labels.iter().map(|label| label.size).collect()),
        );
        let gap = point((label.x + 15.0).max(26.0), 28.0);
        let across = (((self.request.width - 14.0 + gap.x) / (state.x + gap.x)) as usize).clamp(1, count.max(1));
        let down = ((attempt.height + gap.y) / (state.y + gap.y)) as usize;
        let square = count.isqrt() + 2;
        let mut choices = vec![
            across.min(2 * square),
            across.saturating_sub(1).clamp(1, square + 1),
            across.saturating_sub(2).clamp(1, square),
        ];
        choices.extend(self.request.any_size.then_some(square));
        choices.dedup();
        // A small figure that is not yet good is worth more starts.
        let starts = if count <= 24 && attempt.setting.font == FONTS[0].0 && attempt.setting.wrap == WRAPS[0] {
            6
        } else {
            choices.len()
        };
        for (seed, columns) in (0..).zip(choices.into_iter().cycle().take(starts)) {
            let roomy = (2 * count).div_ceil(columns).max(4);
            let rows = if self.request.insist { roomy } else { roomy.min(down) };
            if columns * rows >= count && !self.is_good_enough(attempt) {
                let skeleton = &self.skeleton;
                let (cells, crossings) = self
                    .arrangements
                    .entry((columns, rows, seed))
                    .or_insert_with(|| grid::arrange(skeleton, columns, rows, seed))
                    .clone();
                if crossings <= self.most_crossings() {
                    self.try_cells(attempt, &cells, 0.0);
                }
            }
        }
        // Layered layout suits what no grid does. It is slow on dense graphs, hence the bound.
        if figure.edges.len() <= 60 && attempt.setting.font >= 9.0 && attempt.setting.wrap == WRAPS[0] {
            for direction in [Direction::Rightward, Direction::Downward] {
                if let Some(centres) =
                    (!self.is_good_enough(attempt)).then(|| place::by_dot(figure, measured, direction, 4.0)).flatten()
                {
                    self.consider(attempt, &centres, 0.0);
                }
            }
        }
    }

    fn try_along_axis(&mut self, attempt: &Attempt) {
        for order in self.orders.clone() {
            for (flow, penalty) in [(Flow::Rightward, 0.0), (Flow::Downward, DOWNWARD)] {
                let figure = self.figure;
                self.try_spacings(attempt, penalty, |extra| {
                    timeline::centres(figure, &attempt.measured, &order, flow, extra)
                });
            }
        }
    }

    fn is_good_enough(&self, attempt: &Attempt) -> bool {
        self.fit_score().is_some_and(|score| score < attempt.handicap + 5.0 + self.figure.edges.len() as f64)
    }

    fn try_cells(&mut self, attempt: &Attempt, cells: &[Cell], penalty: f64) {
        let figure = self.figure;
        self.try_spacings(attempt, penalty, |extra| place::on_grid(figure, &attempt.measured, cells, extra));
    }

    fn try_spacings(&mut self, attempt: &Attempt, penalty: f64, centres_with: impl Fn(Point) -> Vec<Point>) {
        for (across, down) in ROOM {
            let centres = centres_with(point(across, down));
            match self.consider(attempt, &centres, penalty) {
                // More room helps only what is cramped, and cannot help what is too large.
                Some(routing_cost) if routing_cost > 3.0 + 0.8 * self.figure.edges.len() as f64 => {}
                _ => return,
            }
        }
    }

    /// Routes and scores one placement. Gives the routing's cost, unless the states alone are too large.
    fn consider(&mut self, attempt: &Attempt, centres: &[Point], penalty: f64) -> Option<f64> {
        let (figure, request, font) = (self.figure, self.request, attempt.setting.font);
        let mut states = attempt.measured.states.clone();
        states.iter_mut().zip(centres).for_each(|(state, &centre)| state.outline.rect.centre = centre);
        let outlines: Vec<_> = states.iter().map(|state| state.outline).collect();
        let frame = Rect::spanning(outlines.iter().map(|outline| outline.rect)).grown(1.5);
        let excess = |frame: Rect| {
            (2.0 * frame.half.x - request.width).max(0.0)
                + if request.any_size { 0.0 } else { (2.0 * frame.half.y - request.bounds.height).max(0.0) }
        };
        if excess(frame) > 0.0 && (!request.insist || self.fit_score().is_some()) {
            return None;
        }
        let sizes: Vec<Point> = attempt.measured.labels.iter().map(|label| label.size).collect();
        let routing = route::route(figure, &outlines, &sizes, request.width - 3.0);
        let graph = Rect::spanning(routing.arrows.iter().map(Arrow::bounds).chain([frame]));
        let backdrop = timeline::backdrop(figure, &states, graph, font);
        let graph = Rect::spanning([graph].into_iter().chain(backdrop.parts()));
        let entries = figure.legend(attempt.setting.mode);
        // As narrow as keeps it to two lines, or to the fewest.
        let widths =
            [240.0, 340.0, request.width].map(|width| (2.0 * graph.half.x).max(width).min(request.width - 4.0));
        let legends = widths.map(|width| Text::legend(&entries, width, font));
        let legend = legends.into_iter().flatten().min_by_key(|legend| legend.lines.len().max(2)).map(|text| {
            let rect = Rect {
                centre: point(graph.centre.x, graph.min().y - ABOVE_LEGEND - text.size.y / 2.0),
                half: text.size * 0.5,
            };
            (text, rect)
        });
        let bounds = Rect::spanning([graph].into_iter().chain(legend.as_ref().map(|legend| legend.1.grown(1.0))));
        let size = (2.0 * bounds.half.x, 2.0 * bounds.half.y);
        let unfit = !routing.is_clean || excess(bounds) > 0.0 || routing.crossings > self.most_crossings();
        let slant = |arrow: &Arrow| {
            let line = centres[arrow.to] - centres[arrow.from];
            1.2 * f64::from(line.x.abs() > 0.5 && line.y.abs() > 0.5) + 0.025 * (arrow.curve.length() - 40.0).max(0.0)
        };
        // `article` has 345 pt of text; a wider figure may have to be scaled down in a manuscript.
        let bulk = 0.07 * size.1
            + 0.03 * (size.0 - 345.0).max(0.0)
            + if request.any_size { 0.5 } else { 50.0 } * excess(bounds);
        let score = attempt.handicap + penalty + routing.cost + routing.arrows.iter().map(slant).sum::<f64>() + bulk;
        if self.best.as_ref().is_none_or(|best| (unfit, score) < (best.0, best.1)) {
            let labels = attempt.measured.labels.clone();
            self.best = Some((
                unfit,
                score,
                Layout {
                    font,
                    states,
                    arrows: routing.arrows,
                    labels,
                    legend,
                    bounds,
                    size,
                    is_clean: routing.is_clean,
                    backdrop,
                },
            ));
        }
        Some(routing.cost)
    }
}
