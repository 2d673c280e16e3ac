//! The formats that a figure is written in.

use std::str::FromStr;

use crate::error::{Diagnostic, Error};

/// A file format for figures. It parses from its name or its extension.
///
/// ```
/// assert_eq!("tex".parse::<bygone::FigureFormat>()?, bygone::FigureFormat::Tikz);
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureFormat {
    /// Graphviz.
    Dot,
    /// A picture for the web.
    Svg,
    /// One `tikzpicture`, which needs TikZ's `automata` library.
    Tikz,
    /// One page of the figure's size, with its fonts in it.
    Pdf,
    /// Pixels, at 300 to the inch.
    Png,
}

/// Each with its name and its extension.
const FORMATS: [(FigureFormat, &str, &str); 5] = [
    (FigureFormat::Dot, "dot", "dot"),
    (FigureFormat::Svg, "svg", "svg"),
    (FigureFormat::Tikz, "tikz", "tex"),
    (FigureFormat::Pdf, "pdf", "pdf"),
    (FigureFormat::Png, "png", "png"),
];

impl FigureFormat {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.into_iter().map(|entry| entry.0)
    }

    /// In lower case.
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    /// Without the dot.
    pub fn extension(self) -> &'static str {
        FORMATS[self as usize].2
    }

    /// Whether its files are UTF-8.
    pub fn is_text(self) -> bool {
        !matches!(self, Self::Pdf | Self::Png)
    }
}

impl FromStr for FigureFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_meant = |format: &Self| [format.name(), format.extension()].contains(&text.to_lowercase().as_str());
        let unknown = Diagnostic::new(format!("a figure is not written as `{text}`"));
        Self::all().find(is_meant).ok_or_else(|| unknown.suggest(text, "format", Self::all().map(Self::name)).into())
    }
}
