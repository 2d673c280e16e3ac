//! The user's choices about figures.

/// The text width of a page with one-inch margins, and of a column of a two-column paper.
const PAGE: f64 = 469.0;
const COLUMN: f64 = 252.0;
const WIDTHS: std::ops::RangeInclusive<f64> = 120.0..=5000.0;

/// A file format for figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureFormat {
    /// Graphviz.
    Dot,
    /// A picture for the web.
    Svg,
    /// One `tikzpicture`, which needs TikZ's `automata` library.
    Tikz,
}

impl FigureFormat {
    pub(crate) const ALL: [Self; 3] = [Self::Dot, Self::Svg, Self::Tikz];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Tikz => "tex",
        }
    }
}

/// How figures are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The greatest width in TeX points, from 120 to 5000.
    pub width: f64,
    /// Draw every state, however large the figure gets.
    pub everything: bool,
    /// Draw the observers' empty set.
    pub empty_set: bool,
    /// Write sets out in place of their letters.
    pub spell_sets: bool,
    /// Emphasise the witness and violating states.
    pub emphasis: bool,
    /// Explain the letters below the figure.
    pub legend: bool,
    /// Number the states if their names are long or composite. G's legend is then the key.
    /// `None` does so in a report, and not in a figure that stands alone.
    pub short_names: Option<bool>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            width: PAGE,
            everything: false,
            empty_set: false,
            spell_sets: false,
            emphasis: true,
            legend: true,
            short_names: None,
        }
    }
}

impl Style {
    pub(crate) fn check(&self) -> Result<(), String> {
        let (least, most) = WIDTHS.into_inner();
        WIDTHS.contains(&self.width).then_some(()).ok_or_else(|| format!("a width is from {least}pt to {most}pt"))
    }
}

/// `page`, `column`, or a length such as `8.5cm`, in points.
pub(crate) fn parse_width(text: &str) -> Result<f64, String> {
    const UNITS: [(&str, f64); 6] =
        [("pt", 1.0), ("bp", 72.27 / 72.0), ("mm", 72.27 / 25.4), ("cm", 72.27 / 2.54), ("in", 72.27), ("", 1.0)];
    let text = text.trim().to_lowercase();
    let length =
        || UNITS.iter().find_map(|(unit, points)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points));
    let width = match text.as_str() {
        "page" => PAGE,
        "column" => COLUMN,
        _ => length().ok_or("give `page`, `column`, or a length in pt, bp, mm, cm or in, such as 8.5cm")?,
    };
    Style { width, ..Style::default() }.check().map(|()| width)
}
