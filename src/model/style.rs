//! The user's choices about figures.

use std::ops::RangeInclusive;

use crate::error::Error;

/// The text width of a page with one-inch margins, and of a column of a two-column paper.
const PAGE: f64 = 469.0;
const COLUMN: f64 = 252.0;
/// What a beamer frame of the default size has below a title.
const SLIDE: (f64, f64) = (307.0, 205.0);
const HEIGHTS: RangeInclusive<f64> = 60.0..=5000.0;
const WIDTHS: RangeInclusive<f64> = 120.0..=5000.0;

/// How figures are drawn.
///
/// ```
/// let mut style = bygone::Style::default().with_width("column")?.with_height("2in")?;
/// style.legend = false;
/// assert_eq!((style.width, style.height), (252.0, Some(144.54)));
/// # Ok::<(), bygone::Error>(())
/// ```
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
    /// With the width `page`, `column` or `slide`, or a length such as `8.5cm`. A slide has a height too, unless one is set.
    ///
    /// # Errors
    /// If the text is none of those, or the length is out of range.
    pub fn with_width(self, text: &str) -> Result<Self, Error> {
        let wrong = "give `page`, `column`, `slide`, or a length in pt, bp, mm, cm or in, such as 8.5cm";
        let (width, height) = match text.trim().to_lowercase().as_str() {
            "page" => (PAGE, None),
            "column" => (COLUMN, None),
            "slide" => (SLIDE.0, Some(SLIDE.1)),
            _ => (length(text).ok_or_else(|| Error::input(wrong))?, None),
        };
        Self { width, height: self.height.or(height), ..self }.checked()
    }

    /// With a height such as `6cm`.
    ///
    /// # Errors
    /// If the text is no length, or the length is out of range.
    pub fn with_height(self, text: &str) -> Result<Self, Error> {
        let height = length(text).ok_or_else(|| Error::input("give a length in pt, bp, mm, cm or in, such as 6cm"))?;
        Self { height: Some(height), ..self }.checked()
    }

    pub(crate) fn checked(self) -> Result<Self, Error> {
        for (what, range, length) in [("width", WIDTHS, Some(self.width)), ("height", HEIGHTS, self.height)] {
            if length.is_some_and(|length| !range.contains(&length)) {
                return Err(Error::input(format!("a {what} is from {}pt to {}pt", range.start(), range.end())));
            }
        }
        Ok(self)
    }
}

/// A length such as `8.5cm`, in points.
fn length(text: &str) -> Option<f64> {
    const UNITS: [(&str, f64); 6] =
        [("pt", 1.0), ("bp", 72.27 / 72.0), ("mm", 72.27 / 25.4), ("cm", 72.27 / 2.54), ("in", 72.27), ("", 1.0)];
    let text = text.trim().to_lowercase();
    UNITS.iter().find_map(|(unit, points)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points))
}
