//! Tries settings of the text and arrangements of the states, the likeliest first, within a count of work.

use std::collections::BTreeMap;

use super::candidates::board::{self, Aim, Game};
use super::candidates::{self, Arrangement, product};
use super::contest::{Attempt, Contest, Entry, Standing};
use super::geometry::{Point, point};
use super::timeline::{self, Flow};
use super::weights::{bonus, score as weight};
use super::{Guide, Layout, Request, WHAT, refine, score, spacing};
use crate::automaton::{Bounded, Budget};
use crate::figure::Figure;

/// Extra room between columns and between rows, tried in turn while arrows are cramped.
const ROOM: [(f64, f64); 5] = [(0.0, 0.0), (0.0, 16.0), (16.0, 22.0), (36.0, 42.0), (70.0, 70.0)];
/// With more crossings than each of these, one more of those is passed over.
const CROWDED: [usize; 3] = [2, 5, 8];
/// What is kept free round the states for stubs, loops and labels, when they are spread over all the room.
const MARGIN: Point = Point { x: 22.0, y: 16.0 };
/// How many orders of a time line's states are tried, and how many games on a board for one setting.
const ORDERS: u64 = 3;
const GAMES: u64 = 6;
/// Once a layout is fit, the search goes on for this share of its patience.
const POLISHING: usize = 4;
/// Text that would cover more of the room than this leaves none for the arrows.
const MOST_COVERED: f64 = 0.5;
/// The work of pricing a link on a board is the number of links and states over this.
const PRICES_IN_A_MICROSECOND: usize = 600;

struct Search<'a> {
    contest: Contest<'a>,
    structured: Vec<Arrangement>,
    /// For a figure with an axis, some orders of the states across it.
    orders: Vec<Vec<i32>>,
    /// What each game on a board gave, and its crossings. They do not depend on the font.
    games: BTreeMap<Game, (Arrangement, usize)>,
}

/// The best layout that fits and has no overlaps, if one is found.
pub(in crate::figure) fn lay_out(figure: &Figure, request: &Request, budget: &Budget) -> Bounded<Option<Layout>> {
    budget.in_time(WHAT)?;
    if figure.nodes.is_empty() {
        return Ok(Some(Layout::empty(request.font.unwrap_or(weight::FONTS[0].0))));
    }
    let mut search = Search::new(figure, request, budget);
    let mut sizes_tried: Vec<Vec<Point>> = Vec::new();
    let settings = search.contest.settings();
    for (index, &(setting, handicap)) in settings.iter().enumerate() {
        // Smaller text rarely saves more than half of a fit layout's score.
        let cannot_win = search.contest.fit_score().is_some_and(|score| handicap > 0.5 * score.max(search.own_score()));
        if cannot_win || search.is_spent() {
            break;
        }
        let attempt = search.contest.attempt(setting, handicap);
        let texts = attempt.measured.states.iter().map(|state| &state.text).chain(&attempt.measured.labels);
        let sizes: Vec<Point> = texts.map(|text| text.size).collect();
        let is_last_hope = request.insist && index + 1 == settings.len() && search.contest.best.is_none();
        if !sizes_tried.contains(&sizes) && search.has_room(&attempt) || is_last_hope {
            sizes_tried.push(sizes);
            search.try_placements(&attempt);
        }
    }
    budget.in_time(WHAT)?;
    Ok(search.contest.best.filter(|best| best.is_fit || request.insist).map(|best| best.layout))
}

/// `centres` in steps of the least distance between two of them, with y down.
fn in_steps(centres: &[Point]) -> Vec<Point> {
    let least = |axis: fn(Point) -> f64| {
        let gaps = centres.iter().flat_map(|&a| centres.iter().map(move |&b| axis(a - b)));
        gaps.filter(|&gap| gap > spacing::GAP / 2.0).fold(f64::MAX, f64::min)
    };
    let step = point(least(|line| line.x), least(|line| line.y));
    centres.iter().map(|centre| point(centre.x / step.x, -centre.y / step.y)).collect()
}

impl<'a> Search<'a> {
    fn new(figure: &'a Figure, request: &'a Request, budget: &'a Budget) -> Self {
        let contest = Contest::new(figure, request, &[], budget);
        let orders =
            (0..ORDERS).filter(|_| figure.axis.is_some()).map(|seed| timeline::arrange(figure, seed)).collect();
        let structured = match product::of_cells(figure) {
            _ if figure.axis.is_some() => Vec::new(),
            Some(grid) => Self::grids(grid, &request.guide),
            None => candidates::structured(figure, &contest.skeleton),
        };
        Self { contest, structured, orders, games: BTreeMap::new() }
    }

    /// A product's grid both ways round, and before those its twin's.
    fn grids(grid: Arrangement, guide: &Guide) -> Vec<Arrangement> {
        let twin = if let Guide::Twin(centres) = guide { Some(centres) } else { None }.map(|centres| {
            let spots = centres.iter().map(|centre| point(centre.x, 0.0 - centre.y)).collect();
            Arrangement { spots, bonus: bonus::TWIN, ..Arrangement::default() }.closed_up()
        });
        let transposed = grid.transposed();
        twin.into_iter().chain([grid, transposed]).collect()
    }

    fn patience(&self) -> usize {
        1000 * self.contest.request.bounds.patience
    }

    fn is_spent(&self) -> bool {
        match &self.contest.best {
            _ if self.contest.is_interrupted() => true,
            Some(best) if best.is_fit => self.contest.work > self.patience() / POLISHING,
            None if self.contest.request.insist => false,
            _ => self.contest.work > self.patience(),
        }
    }

    /// What the best layout's arrows and height cost, which no bonus hides.
    fn own_score(&self) -> f64 {
        let own = |best: &Standing| {
            best.layout.untidiness() + weight::HEIGHT * best.layout.size.1 + score::towering(&best.layout)
        };
        self.contest.best.as_ref().map_or(0.0, own)
    }

    fn has_room(&self, attempt: &Attempt) -> bool {
        let (request, room) = (self.contest.request, self.contest.room(attempt, None));
        let area = |size: Point, margin: f64| (size.x + margin) * (size.y + margin);
        let states = attempt.measured.states.iter().map(|state| area(state.outline.rect.half * 2.0, 6.0));
        let covered: f64 = states.chain(attempt.measured.labels.iter().map(|label| area(label.size, 6.0))).sum();
        let is_few = self.contest.figure.nodes.len() <= 6;
        request.insist && (is_few || request.any_size)
            || (request.insist || attempt.legend.1 <= request.bounds.legend_lines)
                && (is_few || covered <= MOST_COVERED * room.x * room.y)
    }

    fn try_placements(&mut self, attempt: &Attempt) {
        let figure = self.contest.figure;
        for order in self.orders.clone() {
            for (flow, penalty) in [(Flow::Rightward, 0.0), (Flow::Downward, weight::TIME_DOWNWARD)] {
                let centres = |extra| timeline::centres(figure, &attempt.measured, &order, flow, extra);
                self.try_spacings(attempt, &Entry { penalty, ..Entry::default() }, 0, centres);
            }
        }
        let has_cells = figure.nodes[0].cell.is_some();
        if let (Guide::Twin(centres), false) = (&self.contest.request.guide, has_cells) {
            let twin = Entry { penalty: -bonus::TWIN * centres.len() as f64, may_cross: true, ..Entry::default() };
            let widened =
                |extra: Point| centres.iter().map(|&centre| centre * (1.0 + extra.y / (4.0 * spacing::GAP))).collect();
            if let Some(closest) =
                self.contest.enter(attempt, &Entry { centres: centres.clone(), ..twin }).filter(|own| !own.is_fit)
            {
                self.try_spacings(attempt, &twin, 1, widened);
                self.repair(attempt, &twin, closest);
            }
            if self.contest.fit_score().is_some() {
                return;
            }
        }
        for arrangement in self.structured.clone() {
            self.try_arrangement(attempt, &arrangement, 0);
        }
        if !has_cells {
            self.try_games(attempt);
        }
    }

    /// The boards worth trying for this setting, as columns and rows.
    fn boards(&self, attempt: &Attempt) -> Vec<(usize, usize)> {
        let (request, count, measured) = (self.contest.request, self.contest.figure.nodes.len(), &attempt.measured);
        let mean = |sizes: Vec<Point>| {
            sizes.iter().fold(Point::default(), |sum, &size| sum + size) * (1.0 / sizes.len().max(1) as f64)
        };
        let state = mean(measured.states.iter().map(|state| state.outline.rect.half * 2.0).collect());
        let label = mean(measured.labels.iter().map(|label| label.size).collect());
        let [least, beside_label] = [spacing::GAP, spacing::BESIDE_LABEL].map(|length| measured.scaled(length));
        let (gap, room) = (point((label.x + beside_label).max(least), least), self.contest.room(attempt, None));
        let across = (((room.x - spacing::BESIDE_LABEL + gap.x) / (state.x + gap.x)) as usize).clamp(1, count);
        let down = if request.any_size { usize::MAX } else { ((room.y + gap.y) / (state.y + gap.y)) as usize };
        let square = count.isqrt() + 2;
        let mut choices = match self.contest.skeleton.is_dense() {
            true => vec![across.min(square + 2)],
            false => vec![
                across.min(2 * square),
                across.saturating_sub(1).clamp(1, square + 1),
                across.saturating_sub(2).clamp(1, square),
            ],
        };
        choices.extend(request.any_size.then_some(square));
        choices.dedup();
        let rows = |columns: usize| {
            let roomy = (5 * count).div_ceil(2 * columns).max(4).min(down);
            (columns, if request.insist { roomy.max(count.div_ceil(columns)) } else { roomy })
        };
        choices.into_iter().map(rows).filter(|(columns, rows)| columns * rows >= count).collect()
    }

    fn try_games(&mut self, attempt: &Attempt) {
        let (skeleton, began) = (&self.contest.skeleton, self.contest.work);
        let shadows =
            if let Guide::Shadow(centres) = &self.contest.request.guide { in_steps(centres) } else { Vec::new() };
        let has_column = skeleton.has_column();
        let aims =
            [(Aim::Shadow, !shadows.is_empty() && !has_column), (Aim::Tidy, true), (Aim::InitialTogether, has_column)];

        let mut aims: Vec<Aim> = aims.into_iter().filter_map(|(aim, is_open)| is_open.then_some(aim)).collect();
        aims.push(Aim::Tidy);
        let games = (0..GAMES).zip(self.boards(attempt).into_iter().cycle()).zip(aims.into_iter().cycle());
        for ((seed, (columns, rows)), aim) in games {
            // Smaller text is the better hope once this has had its share.
            let has_had_share = seed > 0
                && self.contest.work - began > self.patience() / POLISHING
                && self.contest.request.font.is_none()
                && attempt.setting.font > self.contest.request.bounds.least_font;
            if self.is_good_enough() || self.is_spent() || has_had_share {
                return;
            }
            let (contest, game) = (&mut self.contest, Game { columns, rows, aim, seed });
            let played = self.games.entry(game).or_insert_with(|| {
                let outcome = board::arrange(&contest.skeleton, game, &shadows, contest.request.bounds.patience);
                contest.work +=
                    outcome.work * (contest.skeleton.links.len() + outcome.cells.len() + 30) / PRICES_IN_A_MICROSECOND;
                (Arrangement::of_cells(&outcome.cells, bonus::SHADOW * outcome.likeness), outcome.crossings)
            });
            let (arrangement, crossings) = played.clone();
            if crossings <= self.contest.most_crossings() {
                // What crosses often will not come clean at close quarters.
                self.try_arrangement(
                    attempt,
                    &arrangement,
                    CROWDED.into_iter().filter(|&many| crossings > many).count(),
                );
            }
        }
    }

    /// Whether the best has no crossing and hardly a bend, and shows some structure or is a plain line.
    fn is_good_enough(&self) -> bool {
        let edges = self.contest.figure.edges.len() as f64;
        self.contest
            .best
            .as_ref()
            .is_some_and(|best| best.is_fit && best.score < weight::HEIGHT * best.layout.size.1 + 0.6 * edges)
    }

    fn try_arrangement(&mut self, attempt: &Attempt, arrangement: &Arrangement, first_room: usize) {
        let figure = self.contest.figure;
        let entry = Entry {
            penalty: -arrangement.bonus * figure.nodes.len() as f64,
            headings: arrangement.headings.as_ref(),
            may_cross: arrangement.bonus >= bonus::PRODUCT,
            ..Entry::default()
        };
        self.try_spacings(attempt, &entry, first_room, |extra| {
            spacing::spread(figure, &attempt.measured, arrangement, extra)
        });
    }

    fn try_spacings(
        &mut self,
        attempt: &Attempt,
        entry: &Entry<'_>,
        first_room: usize,
        spread: impl Fn(Point) -> Vec<Point>,
    ) {
        let (request, measured) = (self.contest.request, &attempt.measured);
        let room = self.contest.room(attempt, entry.headings);
        let tightest = spread(Point::default());
        let can_fit = spacing::is_bearable(spacing::squeeze(measured, &tightest, room - MARGIN));
        if !can_fit && !request.insist {
            return;
        }
        let (mut last, mut cleanest) = (Vec::new(), None::<Standing>);
        for (across, down) in ROOM.into_iter().skip(first_room) {
            let wanted = spread(point(across, down));
            // What fits as it is may use the margin too, but for an initial arrow.
            let fits = spacing::squeeze(measured, &wanted, room - point(super::shapes::STUB, 0.0)) == point(1.0, 1.0);
            let by = if fits || !can_fit || request.any_size {
                point(1.0, 1.0)
            } else {
                spacing::squeeze(measured, &wanted, room - MARGIN)
            };
            let centres: Vec<Point> = wanted.iter().map(|centre| point(centre.x * by.x, centre.y * by.y)).collect();
            let is_same =
                last.len() == centres.len() && centres.iter().zip(&last).all(|(&a, &b)| (a - b).length() < 4.0);
            if is_same {
                continue;
            }
            last.clone_from(&centres);
            let Some(standing) = self.contest.enter(attempt, &Entry { centres, ..*entry }) else { break };
            let routing: f64 = standing.layout.untidiness();
            // More room helps only what is cramped, and cannot help what is hopeless.
            let has_worsened = cleanest.as_ref().is_some_and(|known| known.is_fit && known.score <= standing.score);
            let is_roomy =
                has_worsened || standing.is_fit && routing <= 3.0 + 0.8 * standing.layout.labels.len() as f64;
            let is_hopeless = standing.faults > 2 * refine::MOST_FAULTS && by.x < 1.0 && by.y < 1.0;
            cleanest = cleanest.filter(|known| known.faults < standing.faults).or(Some(standing));
            if is_roomy || is_hopeless || self.contest.work > self.patience() {
                break;
            }
        }
        if let Some(cleanest) = cleanest.filter(|_| self.contest.figure.axis.is_none()) {
            self.repair(attempt, entry, cleanest);
        }
    }

    /// Only while there is nothing fit, since a state out of line looks like a slip.
    fn repair(&mut self, attempt: &Attempt, entry: &Entry<'_>, standing: Standing) {
        let is_regular = entry.may_cross && !matches!(self.contest.request.guide, Guide::Twin(_))
            || self.contest.figure.nodes[0].cell.is_some();
        if self.contest.fit_score().is_none() && !is_regular && self.contest.skeleton.is_dense() {
            let until = self.contest.work + self.patience() / 6;
            refine::nudge(&mut self.contest, attempt, entry, standing, &|_| true, until);
        }
    }
}
