//! How much of a construction is drawn, and the three files made of it.

use super::layout::geometry::point;
use super::layout::measure::StateBox;
use super::layout::{self, Bounds, Drawing, POINTS_PER_CM, Request};
use super::scene::Scope;
use super::{Figure, FigureFormat, Marks, Node, Scene, Shape, Style, dot, svg, tikz};
use crate::error::{Diagnostic, listed};
use crate::model::Pins;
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

/// One figure's content, gathered so that it can be laid out on any thread.
pub(crate) struct Sheet {
    drawn: Figure,
    /// The same with shorter sets, for parts.
    brief: Figure,
    listed: Figure,
    pins: Pins,
    style: Style,
}

/// One figure, laid out.
pub(crate) struct Picture {
    figure: Figure,
    drawing: Drawing,
    dot: String,
    pub warnings: Vec<Diagnostic>,
}

impl Scene<'_> {
    pub(crate) fn sheet(&mut self, construction: Construction) -> Sheet {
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
        // Sets are defined in full where they are first drawn; sets of them would fill the page.
        let is_nested = matches!(
            construction,
            Construction::Order2Observer | Construction::Order2ObserverInv | Construction::CompositionEstimates
        );
        let members = if is_nested { self.naming.fitting(18).max(4) } else { 30 };
        let brief = self.figure(construction, Scope { states: PARTS[0], members: self.naming.fitting(5) });
        let drawn = match (everything || !pins.is_empty()) && fits(MOST_STATES_ON_DEMAND as u64) {
            true => self.figure(
                construction,
                Scope { states: MOST_STATES_ON_DEMAND, members: if everything { usize::MAX } else { members } },
            ),
            false if extent.limit.is_none() && extent.states <= MOST_STATES as u64 => {
                self.figure(construction, Scope { states: MOST_STATES, members })
            }
            false => brief.clone(),
        };
        let listed = match fits(if everything || is_plant { MOST_DOT_STATES_ON_DEMAND } else { MOST_DOT_STATES }) {
            true => Scope {
                states: usize::MAX,
                members: match extent.states {
                    0..=400 if everything => usize::MAX,
                    0..=200 => 64,
                    _ => 8,
                },
            },
            false => Scope { states: CUT_DOT_STATES, members: 8 },
        };
        Sheet { listed: self.figure(construction, listed), drawn, brief, pins, style: self.style }
    }
}

impl Sheet {
    /// For a figure that is already whole in memory.
    pub(crate) fn of_figure(figure: Figure, style: Style) -> Self {
        Self { drawn: figure.clone(), brief: figure.clone(), listed: figure, pins: Pins::default(), style }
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

    pub(crate) fn draw(&self) -> Picture {
        let mut warnings = Vec::new();
        let (figure, drawing) = self.whole(&mut warnings).unwrap_or_else(|| self.largest_part());
        if self.style.everything && !figure.is_whole() {
            let message =
                format!("{} is too large to draw whole: the most is {MOST_STATES_ON_DEMAND} states", figure.name);
            warnings.push(Diagnostic::new(message).hint("its DOT file holds more, for Graphviz's sfdp"));
        }
        if drawing.size.0 > self.style.width {
            warnings.push(Diagnostic::new(format!("{} is {:.0}pt wide, more than asked", figure.name, drawing.size.0)));
        }
        if !drawing.is_clean {
            let hint = if self.pins.is_empty() { "allow a greater --width" } else { "pin its states further apart" };
            warnings.push(Diagnostic::new(format!("in {}, some lines or labels overlap", figure.name)).hint(hint));
        }
        Picture { figure, drawing, dot: self.dot(), warnings }
    }

    fn whole(&self, warnings: &mut Vec<Diagnostic>) -> Option<(Figure, Drawing)> {
        let figure = self.drawn.part(usize::MAX);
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
        let mut drawing = layout::lay_out(&figure, &request)?;
        let is_moved = |(pin, state): (&Option<(f64, f64)>, &StateBox)| {
            pin.is_some_and(|(x, y)| (point(x, y) * POINTS_PER_CM - state.outline.rect.centre).length() > 0.1)
        };
        if drawing.size.0 > self.style.width && !self.style.everything {
            let message = format!("the pins of {} do not fit the width, and are set aside", figure.name);
            warnings.push(Diagnostic::new(message).hint("--all keeps them, whatever the width"));
            drawing =
                small.then(|| layout::lay_out(&figure, &Request { pins: Vec::new(), insist: false, ..request }))??;
        } else if request.pins.iter().zip(&drawing.states).any(is_moved) {
            warnings.push(Diagnostic::new(format!(
                "the pins of {} are drawn closer together, to fit the page",
                figure.name
            )));
        }
        Some((figure, drawing))
    }

    fn largest_part(&self) -> (Figure, Drawing) {
        let path_end = self.brief.nodes.iter().rposition(|node| node.marks.witness).map_or(1, |last| last + 1);
        let on_path =
            (path_end..=self.brief.nodes.len()).find(|&size| self.brief.fitting(size) == size).unwrap_or(path_end);
        let mut sizes: Vec<usize> = PARTS.iter().chain([&on_path]).map(|&size| self.brief.fitting(size)).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes.dedup();
        let attempt = |size: usize, insist: bool| {
            let part = self.brief.part(size);
            let sparse =
                insist || part.edges.iter().filter(|edge| edge.from != edge.to).count() <= part.nodes.len() * 3 / 2 + 2;
            // The witness is worth more room than its surroundings.
            let bounds = if size <= on_path { Bounds { crossings: PART.crossings, ..WHOLE } } else { PART };
            let request = Request { width: self.style.width, pins: Vec::new(), bounds, insist, any_size: false };
            let drawing = (sparse || size <= on_path).then(|| layout::lay_out(&part, &request))??;
            Some((part, drawing))
        };
        let found = sizes.into_iter().find_map(|size| attempt(size, false)).or_else(|| attempt(1, true));
        found.expect("a layout that is insisted on always gives a drawing")
    }
}

impl Figure {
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

impl Picture {
    pub(crate) fn render(&self, format: FigureFormat) -> String {
        match format {
            FigureFormat::Dot => self.dot.clone(),
            FigureFormat::Svg => svg::write(&self.figure, &self.drawing),
            FigureFormat::Tikz => tikz::write(&self.figure, &self.drawing),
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
