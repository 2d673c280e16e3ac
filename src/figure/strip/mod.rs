//! Small copies of G in a row, each with an estimate shaded.

mod miniature;

use self::miniature::Miniature;
use super::drawn::Freedom;
use super::layout::geometry::{Rect, point};
use super::layout::measure::{StateBox, Text};
use super::layout::{Arrow, Layout, Note};
use super::{DrawnFigure, Edge, Figure, Group, Marks, Naming, Node, Shape, Style};
use crate::automaton::StateId;
use crate::notation::{Math, metrics};
use crate::opacity::{Problem, Split, own_estimate};
use crate::question::{Moment, Observation};

pub(crate) const NAME: &str = "hindsight";
const MOST_COPIES: usize = 8;
/// In points: the usual size of text, the space between copies and round them all, and the strip's greatest height.
const FONT: f64 = 9.0;
const GUTTER: f64 = 14.0;
const MARGIN: f64 = 4.0;
const TALLEST: f64 = 250.0;
/// A copy is no larger than this share of G, and is good enough at the second.
const LARGEST: f64 = 0.6;
const LARGE_ENOUGH: f64 = 0.4;
/// The lines that an estimate may take below its copy.
const MOST_LINES: usize = 3;

struct Panel {
    seen: Math,
    estimate: Vec<StateId>,
    /// Where G really is, or was at the moment.
    actual: StateId,
    is_moment: bool,
}

/// The first agent's estimate along one run: of the present up to the moment, and of the moment after it.
pub(crate) struct Strip<'a> {
    panels: Vec<Panel>,
    naming: &'a Naming,
}

impl<'a> Strip<'a> {
    pub(crate) fn new(naming: &'a Naming, problem: &Problem, run: &Split) -> Self {
        let Observation { alpha, beta } = run.seen_through(problem.estimator());
        let panel = |before: usize, after: usize, actual| {
            let seen = Observation { alpha: alpha[..before].to_vec(), beta: beta[..after].to_vec() };
            let is_marked = before == alpha.len() && problem.question.moment() != Moment::Within(0);
            let words = [(before > 0 || !is_marked, &seen.alpha), (after > 0, &seen.beta)];
            let [first, second] = words.map(|(is_shown, word)| is_shown.then(|| naming.word(0, word)));
            Panel {
                seen: Math::joined(
                    first.into_iter().chain(is_marked.then(|| Math::sign('#'))).chain(second),
                    &Math::space(),
                ),
                estimate: own_estimate(problem, problem.estimator(), &seen),
                actual,
                is_moment: before == alpha.len() && after == 0,
            }
        };
        let seen_at = (0..run.cut).filter(|&index| problem.estimator().of(run.events[index]).is_some());
        let actual: Vec<StateId> =
            [0].into_iter().chain(seen_at.map(|index| index + 1)).map(|at| run.states[at]).collect();
        let earliest = alpha.len().saturating_sub(MOST_COPIES);
        let mut panels: Vec<Panel> = (earliest..alpha.len()).map(|before| panel(before, 0, actual[before])).collect();
        for after in 0..=beta.len() {
            let next = panel(alpha.len(), after, run.states[run.cut]);
            let is_last = problem.knows(&next.estimate);
            // A label that teaches nothing gets no copy of its own.
            if after == 0 || panels.last().is_some_and(|last| last.estimate != next.estimate) {
                panels.push(next);
            }
            if is_last {
                break;
            }
        }
        let mut strip = Self { panels, naming };
        while strip.panels.len() > MOST_COPIES {
            strip.drop_a_panel();
        }
        strip
    }

    pub(crate) fn len(&self) -> usize {
        self.panels.len()
    }

    /// The earliest goes first, but the moment and the end stay.
    fn drop_a_panel(&mut self) {
        self.panels.remove(usize::from(self.panels[0].is_moment));
    }

    /// The width that each of so many copies in a row may have.
    fn share(width: f64, across: usize) -> f64 {
        (width - MARGIN + GUTTER) / across as f64 - GUTTER - 1.0
    }

    /// The number of copies in a row, and the copy: in the fewest rows that keep it large enough.
    fn fit(&self, g: &Layout, width: f64, height: f64, font: f64) -> Option<(usize, Miniature)> {
        let in_rows = |rows: usize| {
            let across = self.panels.len().div_ceil(rows);
            let room = point(Self::share(width, across), height / rows as f64 - 3.0 * font - GUTTER);
            Some((across, Miniature::within(g, room, LARGEST))).filter(|choice| choice.1.is_clean)
        };
        let is_better = |next: &Miniature, best: &Miniature| best.scale < LARGE_ENOUGH && best.scale < next.scale;
        (1..=3).filter_map(in_rows).reduce(|best, next| if is_better(&next.1, &best.1) { next } else { best })
    }

    /// `g` must be the whole of G. `None` if it is too dense to be made small, unless one `insists`.
    pub(crate) fn draw(mut self, g: &DrawnFigure, style: Style, insists: bool) -> Option<DrawnFigure> {
        let (width, height, font) = (style.width, style.height.unwrap_or(TALLEST), style.font_size.unwrap_or(FONT));
        let (across, copy) = loop {
            match self.fit(&g.layout, width, height, font) {
                Some(found) => break found,
                None if self.panels.len() > 2 => self.drop_a_panel(),
                None if insists => break (1, Miniature::within(&g.layout, point(width - MARGIN, f64::MAX), 1.0)),
                None => return None,
            }
        };
        let has_names =
            g.figure.nodes.iter().all(|node| metrics::width(&node.name, font).max(font) <= 2.0 * copy.radius - 2.0);
        let captions: Vec<_> =
            self.panels.iter().map(|panel| self.captions(panel, Self::share(width, across), font)).collect();
        let greatest = |size: &dyn Fn(&[Text; 2]) -> f64| captions.iter().map(size).fold(0.0, f64::max);
        let size = copy.bounds.half * 2.0;
        let pitch = point(
            (greatest(&|texts| texts[0].size.x.max(texts[1].size.x)).max(size.x) + GUTTER).ceil(),
            (size.y + greatest(&|texts| texts[0].size.y) + greatest(&|texts| texts[1].size.y) + GUTTER).ceil(),
        );
        let (mut nodes, mut edges, mut layout) = (Vec::new(), Vec::new(), Layout::empty(font));
        for (index, (panel, texts)) in self.panels.iter().zip(captions).enumerate() {
            let middle = point((index % across) as f64 * pitch.x, -((index / across) as f64) * pitch.y);
            let (placed, first_node, first_edge) = (copy.at(&g.layout, middle), nodes.len(), edges.len());
            for (node, outline) in g.figure.nodes.iter().zip(placed.outlines) {
                let state = StateId::new(node.number as usize);
                let estimate = panel.estimate.binary_search(&state).is_ok();
                let marks = Marks { estimate, witness: state == panel.actual, ..Marks::default() };
                let (number, name, key) = (nodes.len() as u64, node.name.clone(), node.key.clone());
                nodes.push(Node { number, name, key, marks, cell: Some((index, 0)), ..Node::default() });
                let text = if has_names { Text::line(&node.name, font) } else { Text::default() };
                layout.states.push(StateBox { outline, is_rounded: false, heading: None, text });
            }
            edges.extend(g.figure.edges.iter().map(|edge| Edge {
                from: edge.from + first_node,
                to: edge.to + first_node,
                marks: Marks::default(),
                steps: Vec::new(),
                ..edge.clone()
            }));
            layout.arrows.extend(placed.arrows.into_iter().map(|arrow| Arrow {
                from: arrow.from + first_node,
                to: arrow.to + first_node,
                edge: arrow.edge.map(|edge| edge + first_edge),
                ..arrow
            }));
            for (text, side) in texts.into_iter().zip([1.0, -1.0]).filter(|entry| !entry.0.lines.is_empty()) {
                let centre = middle + point(0.0, side * (size.y + text.size.y + MARGIN) / 2.0);
                layout.backdrop.notes.push(Note { rect: Rect { centre, half: text.size * 0.5 }, text });
            }
        }
        let states = layout.states.iter().map(|state| state.outline.rect);
        let parts = states.chain(layout.arrows.iter().map(Arrow::bounds)).chain(layout.backdrop.parts());
        layout.enclose(Rect::spanning(parts).grown(1.0));
        let groups = self
            .panels
            .iter()
            .map(|panel| Group { title: panel.seen.clone(), band: panel.is_moment.then(Math::default) });
        let figure = Figure { groups: groups.collect(), ..Figure::whole(NAME, Shape::Box, nodes, edges) };
        Some(DrawnFigure { freedom: Freedom::Fixed, ..DrawnFigure::new(figure, layout) })
    }

    /// What has been seen, and the estimate, each if there is room for it.
    fn captions(&self, panel: &Panel, width: f64, font: f64) -> [Text; 2] {
        let estimate = self.naming.states.set(&panel.estimate, MOST_LINES as f64 * width);
        let fitted = |math: Math| Some(Text::wrapped(&math, width, font)).filter(|text| text.size.x <= width);
        [Some(panel.seen.clone()), estimate].map(|math| math.and_then(fitted).unwrap_or_default())
    }
}
