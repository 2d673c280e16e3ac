//! The user's choices about figures.

/// The text width of a page with one-inch margins, and of a column of a two-column paper.
const PAGE: f64 = 469.0;
const COLUMN: f64 = 252.0;
/// What a beamer frame of the default size has below a title.
const SLIDE: (f64, f64) = (307.0, 205.0);
const HEIGHTS: std::ops::RangeInclusive<f64> = 60.0..=5000.0;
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

/// Those, and the formats that are not text.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PictureFormat {
    Dot,
    Svg,
    #[value(alias = "tex")]
    Tikz,
    Pdf,
    Png,
}

/// How figures are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The greatest width in TeX points, from 120 to 5000.
    pub width: f64,
    /// The greatest height in TeX points, from 60 to 5000. `None` lets a whole figure fill a page.
    pub height: Option<f64>,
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
            height: None,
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
        let within = |what: &str, range: std::ops::RangeInclusive<f64>, length: f64| {
            range
                .contains(&length)
                .then_some(())
                .ok_or_else(|| format!("a {what} is from {}pt to {}pt", range.start(), range.end()))
        };
        within("width", WIDTHS, self.width).and(self.height.map_or(Ok(()), |height| within("height", HEIGHTS, height)))
    }
}

/// A width in points, and the height that goes with it if it is a slide's.
#[derive(Clone, Copy)]
pub(crate) struct Width(pub f64, pub Option<f64>);

/// A length such as `8.5cm`, in points.
fn length(text: &str) -> Option<f64> {
    const UNITS: [(&str, f64); 6] =
        [("pt", 1.0), ("bp", 72.27 / 72.0), ("mm", 72.27 / 25.4), ("cm", 72.27 / 2.54), ("in", 72.27), ("", 1.0)];
    let text = text.trim().to_lowercase();
    UNITS.iter().find_map(|(unit, points)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points))
}

pub(crate) fn parse_width(text: &str) -> Result<Width, String> {
    let wrong = "give `page`, `column`, `slide`, or a length in pt, bp, mm, cm or in, such as 8.5cm";
    let width = match text.trim().to_lowercase().as_str() {
        "page" => Width(PAGE, None),
        "column" => Width(COLUMN, None),
        "slide" => Width(SLIDE.0, Some(SLIDE.1)),
        _ => Width(length(text).ok_or(wrong)?, None),
    };
    Style { width: width.0, ..Style::default() }.check().map(|()| width)
}

pub(crate) fn parse_height(text: &str) -> Result<f64, String> {
    let height = length(text).ok_or("give a length in pt, bp, mm, cm or in, such as 6cm")?;
    Style { height: Some(height), ..Style::default() }.check().map(|()| height)
}
