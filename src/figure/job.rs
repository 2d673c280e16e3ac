//! How much of a construction is drawn, and the three files made of it.

use super::illustrator::Scope;
use super::layout::geometry::point;
use super::layout::measure::StateBox;
use super::layout::{self, Bounds, Layout, POINTS_PER_CM, Request};
use super::{Figure, FigureFormat, Illustrator, Marks, Mode, Node, Shape, Style, dot, svg, tikz};
use crate::error::{Diagnostic, listed};
use crate::model::Pins;
use crate::notation::Math;
use crate::opacity::Construction;

/// SVG and TikZ show at most this much whole; with `everything` or pins, the third figure.
const MOST_STATES: usize = 48;
const MOST_ARROWS: usize = 110;
const MOST_STATES_ON_DEMAND: usize = 400;
/// A whole figure may fill the 550 pt page of LaTeX's `article`, less its caption.
const WHOLE: Bounds = Bounds { height: 470.0, legend_lines: 16, crossings: 2, least_font: 7.0 };
/// A part is there to be read at a glance.
const PART: Bounds = Bounds { height: 290.0, legend_lines: 7, crossings: 1, least_font: 8.0 };
/// The sizes of part that are tried in turn.
const PARTS: [usize; 8] = [16, 12, 9, 7, 5, 3, 2, 1];
/// DOT is whole up to the first size, or for G and on demand the second, and eight times as many
/// transitions. Beyond that it is cut to the third, which `dot` can lay out.
const MOST_DOT_STATES: u64 = 5_000;
const MOST_DOT_STATES_ON_DEMAND: u64 = 50_000;
const CUT_DOT_STATES: usize = 60;
/// The widest set, in points: that is printed, that the HTML report unfolds, and that DOT holds in
/// a figure of up to `FEW_DOT_STATES` states and in a larger one. A wider one is named and left out.
const PRINTED_SET: f64 = 620.0;
const UNFOLDED_SET: f64 = 6_000.0;
const DOT_SETS: [f64; 2] = [3_000.0, 400.0];
const FEW_DOT_STATES: u64 = 200;

/// One figure's content, gathered so that it can be laid out on any thread.
pub(crate) struct FigureJob {
    drawn: Figure,
    /// The states that parts are taken from.
    brief: Figure,
    listed: Figure,
    pins: Pins,
    style: Style,
}

/// One figure, laid out.
pub(crate) struct DrawnFigure {
    pub(super) figure: Figure,
    pub(super) layout: Layout,
    /// Whether its sets are too long to print, so that it shows only their names.
    pub is_bare: bool,
    dot: String,
    pub warnings: Vec<Diagnostic>,
}

impl Illustrator<'_> {
    pub(crate) fn job(&mut self, construction: Construction) -> FigureJob {
        let layout = &self.model.presentation.layout;
        let mut inherited = layout
            .get(Construction::G.name())
            .filter(|_| construction == Construction::GInv)
            .cloned()
            .unwrap_or_default();
        // A wrong name there is G's to tell of.
        inherited.retain(|name, _| self.model.plant.states.contains(name));
        let pins = layout.get(construction.name()).cloned().unwrap_or(inherited);
        let extent = self.study.build(construction);
        let fits = |most: u64| extent.limit.is_none() && extent.states <= most && extent.transitions <= 8 * most;
        let (everything, is_plant) =
            (self.style.everything, matches!(construction, Construction::G | Construction::GInv));
        let room = if everything { f64::MAX } else { UNFOLDED_SET };
        let brief = self.figure(construction, Scope { states: PARTS[0], room: UNFOLDED_SET });
        let drawn = match (everything || !pins.is_empty()) && fits(MOST_STATES_ON_DEMAND as u64) {
            true => self.figure(construction, Scope { states: MOST_STATES_ON_DEMAND, room }),
            false if extent.limit.is_none() && extent.states <= MOST_STATES as u64 => {
                self.figure(construction, Scope { states: MOST_STATES, room })
            }
            false => brief.clone(),
        };
        let listed = match fits(if everything || is_plant { MOST_DOT_STATES_ON_DEMAND } else { MOST_DOT_STATES }) {
            true if everything && extent.states <= MOST_STATES_ON_DEMAND as u64 => Scope { states: usize::MAX, room },
            true => Scope { states: usize::MAX, room: DOT_SETS[usize::from(extent.states > FEW_DOT_STATES)] },
            false => Scope { states: CUT_DOT_STATES, room: DOT_SETS[1] },
        };
        // Programs read DOT, so it keeps the sets' names, which pins use too.
        let sets_are_short = std::mem::take(&mut self.naming.sets_are_short);
        let listed = self.figure(construction, listed);
        self.naming.sets_are_short = sets_are_short;
        FigureJob { listed, drawn, brief, pins, style: self.style }
    }
}

impl FigureJob {
    /// For a figure that is already whole in memory.
    pub(crate) fn of_figure(figure: Figure, style: Style) -> Self {
        let most = if figure.nodes.len() as u64 > MOST_DOT_STATES { CUT_DOT_STATES } else { usize::MAX };
        Self { listed: figure.part(most), drawn: figure.clone(), brief: figure, pins: Pins::default(), style }
    }

    pub(super) fn pinned(self, pins: Pins) -> Self {
        Self { pins, ..self }
    }

    pub(crate) fn renamed(mut self, name: &str) -> Self {
        for figure in [&mut self.drawn, &mut self.brief, &mut self.listed] {
            figure.name = name.into();
        }
        self
    }

    pub(crate) fn dot(&self) -> String {
        dot::write(&self.listed.part(usize::MAX))
    }

    pub(crate) fn draw(&self) -> DrawnFigure {
        let mut warnings = Vec::new();
        let (figure, layout, is_bare) = self.best(&mut warnings);
        // What G leaves out is the key to its short names, and no set.
        let is_bare = is_bare && figure.shape != Shape::Round;
        if self.style.everything && !figure.is_whole() {
            let message =
                format!("{} is too large to draw whole: the most is {MOST_STATES_ON_DEMAND} states", figure.name);
            warnings.push(Diagnostic::new(message).hint("its DOT file holds more, for Graphviz's sfdp"));
        }
        if layout.size.0 > self.style.width {
            warnings.push(Diagnostic::new(format!("{} is {:.0}pt wide, more than asked", figure.name, layout.size.0)));
        }
        if !layout.is_clean {
            let hint = if self.pins.is_empty() { "allow a greater --width" } else { "pin its states further apart" };
            warnings.push(Diagnostic::new(format!("in {}, some lines or labels overlap", figure.name)).hint(hint));
        }
        DrawnFigure { figure, layout, is_bare, dot: self.dot(), warnings }
    }

    /// The whole with its sets, if that is fit to print. If not, the whole by names alone where its shape
    /// says more than its sets; a part with its sets that holds the witness; or a part by names alone.
    fn best(&self, warnings: &mut Vec<Diagnostic>) -> (Figure, Layout, bool) {
        let whole = self.drawn.part(usize::MAX);
        let has_room = self.style.everything || whole.sets_fit(PRINTED_SET);
        let mut ignored = Vec::new();
        if let Some((figure, layout)) = has_room.then(|| self.whole(whole.clone(), &mut ignored)).flatten() {
            warnings.append(&mut ignored);
            return (figure, layout, false);
        }
        let shape_says_more = whole.shape == Shape::Round || whole.modes[0] == Mode::TwoPart || !self.pins.is_empty();
        let bare = whole.bare();
        warnings.extend(ignored.into_iter().filter(|_| bare.is_none()));
        let mut bare_whole = || self.whole(bare.clone()?, warnings).map(|(figure, layout)| (figure, layout, true));
        if let Some(found) = shape_says_more.then(&mut bare_whole).flatten() {
            return found;
        }
        let bare_parts = self.brief.bare();
        let least = if bare_parts.is_some() { self.brief.on_path().max(3).min(self.brief.nodes.len()) } else { 0 };
        // Part of a key would only repeat the report's table, which has the rest too.
        let is_key = bare_parts.is_some() && whole.shape == Shape::Round;
        let with_sets = || self.largest_part(&self.brief, least, |part| part.sets_fit(PRINTED_SET));
        if let Some((figure, layout)) = (!is_key).then(with_sets).flatten() {
            return (figure, layout, false);
        }
        if let Some(found) = (!shape_says_more).then(&mut bare_whole).flatten() {
            return found;
        }
        let (figure, is_bare) = (bare_parts.as_ref().unwrap_or(&self.brief), bare_parts.is_some());
        let (figure, layout) = self.largest_part(figure, 0, |_| true).expect("one state is insisted on");
        (figure, layout, is_bare)
    }

    fn whole(&self, figure: Figure, warnings: &mut Vec<Diagnostic>) -> Option<(Figure, Layout)> {
        let insist = self.style.everything || !self.pins.is_empty();
        let small = figure.nodes.len() <= MOST_STATES + 1 && figure.edges.len() <= MOST_ARROWS;
        if !figure.is_whole() || !(small || insist && figure.nodes.len() <= MOST_STATES_ON_DEMAND + 1) {
            return None;
        }
        // `Y_0`, `Y0` and `(0, A)` all name what they seem to.
        let loose = |key: &str| key.replace([' ', '_', '^'], "");
        let matches =
            |key: &str, node: &Node| key == node.key || figure.shape != Shape::Round && loose(key) == loose(&node.key);
        let pins: Vec<_> = figure
            .nodes
            .iter()
            .map(|node| self.pins.iter().find(|pin| matches(pin.0, node)).map(|pin| *pin.1))
            .collect();
        let unused: Vec<_> =
            self.pins.keys().filter(|key| !figure.nodes.iter().any(|node| matches(key, node))).collect();
        if let Some(first) = unused.first() {
            let fault =
                Diagnostic::new(format!("`layout` pins what {} does not have: {}", figure.name, listed(&unused, 8)));
            warnings.push(fault.suggest(first, "state", figure.nodes.iter().map(|node| &node.key)));
        }
        // Many states in the smallest type cannot be read either.
        let least_font = if figure.shape == Shape::Round || figure.nodes.len() <= PARTS[0] {
            WHOLE.least_font
        } else {
            PART.least_font
        };
        // With more crossings than this, the whole is harder to read than a part. G is worth more.
        let bounds = Bounds {
            least_font,
            crossings: WHOLE.crossings + figure.edges.len() / if figure.shape == Shape::Round { 4 } else { 10 },
            ..WHOLE
        };
        let request = Request { width: self.style.width, pins, bounds, insist, any_size: self.style.everything };
        let mut layout = layout::lay_out(&figure, &request)?;
        let is_moved = |(pin, state): (&Option<(f64, f64)>, &StateBox)| {
            pin.is_some_and(|(x, y)| (point(x, y) * POINTS_PER_CM - state.outline.rect.centre).length() > 0.1)
        };
        if layout.size.0 > self.style.width && !self.style.everything {
            let message = format!("the pins of {} do not fit the width, and are set aside", figure.name);
            warnings.push(Diagnostic::new(message).hint("--all keeps them, whatever the width"));
            layout =
                small.then(|| layout::lay_out(&figure, &Request { pins: Vec::new(), insist: false, ..request }))??;
        } else if request.pins.iter().zip(&layout.states).any(is_moved) {
            warnings.push(Diagnostic::new(format!(
                "the pins of {} are drawn closer together, to fit the page",
                figure.name
            )));
        }
        Some((figure, layout))
    }

    /// Of `least` states or more, and `allowed`. With no `least`, there always is one.
    fn largest_part(&self, figure: &Figure, least: usize, allowed: fn(&Figure) -> bool) -> Option<(Figure, Layout)> {
        let on_path = figure.on_path();
        let mut sizes: Vec<usize> = PARTS.iter().chain([&on_path]).map(|&size| figure.fitting(size)).collect();
        sizes.retain(|&size| size >= least);
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes.dedup();
        let attempt = |size: usize, insist: bool| {
            let part = Some(figure.part(size)).filter(allowed)?;
            let sparse =
                insist || part.edges.iter().filter(|edge| edge.from != edge.to).count() <= part.nodes.len() * 3 / 2 + 2;
            // The witness is worth more room than its surroundings.
            let bounds = if size <= on_path { Bounds { crossings: PART.crossings, ..WHOLE } } else { PART };
            let request = Request { width: self.style.width, pins: Vec::new(), bounds, insist, any_size: false };
            let layout = (sparse || size <= on_path).then(|| layout::lay_out(&part, &request))??;
            Some((part, layout))
        };
        sizes.into_iter().find_map(|size| attempt(size, false)).or_else(|| attempt(1, true).filter(|_| least == 0))
    }
}

impl Figure {
    /// The size of the least part that holds the witness.
    fn on_path(&self) -> usize {
        let path_end = self.nodes.iter().rposition(|node| node.marks.witness).map_or(1, |last| last + 1);
        (path_end..=self.nodes.len()).find(|&size| self.fitting(size) == size).unwrap_or(path_end)
    }

    /// The greatest count up to `most` at which a grid figure's first states fill a rectangle.
    fn fitting(&self, most: usize) -> usize {
        let fills = |count: &usize| {
            let cells = || self.nodes[..*count].iter().filter_map(|node| node.cell);
            let distinct =
                |axis: fn((usize, usize)) -> usize| cells().map(axis).collect::<foldhash::HashSet<_>>().len();
            cells().count() == distinct(|cell| cell.0) * distinct(|cell| cell.1)
        };
        (1..=most.min(self.nodes.len())).rfind(fills).unwrap_or(0)
    }
}

impl DrawnFigure {
    /// For a figure whose DOT holds no more than is drawn.
    pub(super) fn new(figure: Figure, layout: Layout) -> Self {
        Self { dot: dot::write(&figure), figure, layout, is_bare: false, warnings: Vec::new() }
    }

    /// In points.
    pub(crate) fn size(&self) -> (f64, f64) {
        self.layout.size
    }

    pub(crate) fn has_two_parts(&self) -> bool {
        self.layout.states.iter().any(|state| state.heading.is_some())
    }

    pub(crate) fn has_pair_labels(&self) -> bool {
        self.figure.edges.iter().flat_map(|edge| &edge.labels).any(|label| label.plain().starts_with('('))
    }

    /// The numbers that the states drawn have in their construction.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = u64> {
        self.figure.nodes.iter().map(|node| node.number)
    }

    pub(crate) fn has_legend(&self) -> bool {
        self.layout.legend.is_some()
    }

    /// What the names of a bare figure stand for, as far as that can be written at all.
    pub(crate) fn left_out(&self) -> Vec<Math> {
        if self.is_bare { self.figure.definitions(Mode::Named) } else { Vec::new() }
    }

    pub(crate) fn render(&self, format: FigureFormat) -> String {
        match format {
            FigureFormat::Dot => self.dot.clone(),
            FigureFormat::Svg => svg::write(&self.figure, &self.layout),
            FigureFormat::Tikz => tikz::write(&self.figure, &self.layout),
        }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.figure.is_whole()
    }

    /// The states and transitions drawn.
    pub(crate) fn counts(&self) -> (u64, u64) {
        self.figure.counts()
    }

    /// The states and transitions of the whole construction, if known.
    pub(crate) fn total(&self) -> Option<(u64, u64)> {
        let extent = self.figure.extent;
        extent.limit.is_none().then_some((extent.states, extent.transitions))
    }

    pub(crate) fn part_note(&self) -> Option<String> {
        self.figure.part_note()
    }

    /// Whether any state has a mark that `has` picks out.
    pub(crate) fn marks(&self, has: impl Fn(Marks) -> bool) -> bool {
        self.figure.nodes.iter().any(|node| has(node.marks))
    }

    pub(crate) fn has_path(&self) -> bool {
        self.figure.edges.iter().any(|edge| edge.marks.witness)
    }

    pub(crate) fn continues(&self) -> bool {
        self.figure.nodes.iter().any(|node| node.continues)
    }
}
