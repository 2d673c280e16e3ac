//! A figure with its layout: what a caption may ask of it, and its files.

use serde_json::json;

use super::layout::geometry::Point;
use super::layout::{Layout, POINTS_PER_CM};
use super::print::{PrintFormat, Printed, print};
use super::{Figure, FigureFormat, Marks, Mode, Node, PictureFormat, Place, dot, svg, tikz};
use crate::error::{Diagnostic, Result};
use crate::notation::Math;

#[derive(serde::Serialize)]
pub(crate) struct DrawnState {
    /// As SVG, TikZ and DOT have it.
    id: String,
    pub key: String,
    /// The empty set has none.
    place: Option<Place>,
    /// In centimetres.
    pub at: (f64, f64),
    continues: bool,
}

#[derive(Clone)]
pub(crate) struct DrawnFigure {
    pub(super) figure: Figure,
    pub(super) layout: Layout,
    /// Whether its sets are too long to print, so that it shows only their names.
    pub is_bare: bool,
    /// The share of their distance at which its pins are drawn, or `None` if they are set aside.
    pub pin_scale: Option<f64>,
    pub(super) dot: String,
    pub warnings: Vec<Diagnostic>,
}

impl DrawnFigure {
    /// For a figure whose DOT holds no more than is drawn.
    pub(super) fn new(figure: Figure, layout: Layout) -> Self {
        Self { dot: dot::write(&figure), figure, layout, is_bare: false, pin_scale: Some(1.0), warnings: Vec::new() }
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

    /// Whether the states' full names stand beside its rows and over its columns.
    pub(crate) fn has_headings(&self) -> bool {
        self.layout.has_headings()
    }

    /// What the names of a bare figure stand for, as far as that can be written at all.
    pub(crate) fn left_out(&self) -> Vec<Math> {
        if self.is_bare { self.figure.definitions(Mode::Named) } else { Vec::new() }
    }

    pub(crate) fn render(&self, format: FigureFormat) -> String {
        match format {
            FigureFormat::Dot => self.dot.clone(),
            FigureFormat::Svg => svg::write(&self.figure, &self.layout, svg::Lettering::Outlines),
            FigureFormat::Tikz => tikz::write(&self.figure, &self.layout),
        }
    }

    pub(crate) fn file(&self, format: PictureFormat) -> Result<Printed> {
        let text = |format| Ok(Printed { bytes: self.render(format).into(), warning: None });
        match format {
            PictureFormat::Dot => text(FigureFormat::Dot),
            PictureFormat::Svg => text(FigureFormat::Svg),
            PictureFormat::Tikz => text(FigureFormat::Tikz),
            PictureFormat::Pdf => print(&self.figure, &self.layout, PrintFormat::Pdf),
            PictureFormat::Png => print(&self.figure, &self.layout, PrintFormat::Png),
        }
    }

    pub(crate) fn states(&self) -> Vec<DrawnState> {
        let cm = |points: f64| (points / POINTS_PER_CM * 100.0).round() / 100.0 + 0.0;
        let state = |(node, at): (&Node, Point)| DrawnState {
            id: node.id(),
            key: node.key.clone(),
            place: (node.number != Node::EMPTY).then(|| node.cell.unwrap_or((node.number as usize, 0))),
            at: (cm(at.x), cm(at.y)),
            continues: node.continues,
        };
        self.figure.nodes.iter().zip(self.layout.centres()).map(state).collect()
    }

    /// Where the states stand, as the model's `layout` would pin them: a JSON object with a line for each.
    pub(crate) fn positions(&self) -> String {
        let line = |DrawnState { key, at: (x, y), .. }| format!("  {}: [{x}, {y}]", json!(key));
        format!("{{\n{}\n}}\n", self.states().into_iter().map(line).collect::<Vec<_>>().join(",\n"))
    }

    /// The corner at which its SVG's coordinates start, in points with y up.
    pub(crate) fn top_left(&self) -> (f64, f64) {
        (self.layout.bounds.min().x, self.layout.bounds.max().y)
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

    pub(crate) fn has_unseen(&self) -> bool {
        self.figure.edges.iter().any(|edge| edge.marks.unseen)
    }

    pub(crate) fn continues(&self) -> bool {
        self.figure.nodes.iter().any(|node| node.continues)
    }
}
