//! The formats of a model's file, and how a file's is told.

use std::path::Path;
use std::str::FromStr;

use crate::error::{Diagnostic, Error, Result, hint};
use crate::model::source::Source;

/// A format of model files. All can be read, and the first three written. It parses from its usual extension.
///
/// ```
/// use bygone::ModelFormat;
///
/// assert_eq!("gen".parse::<ModelFormat>()?, ModelFormat::Gen);
/// assert_eq!(ModelFormat::of_extension("plant.GV"), Some(ModelFormat::Dot));
/// # Ok::<(), bygone::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// bygone's own.
    Json,
    /// UMDES, DESops or VEiP.
    Fsm,
    /// libFAUDES.
    Gen,
    /// Supremica or Nadzoru.
    Xml,
    /// IDES.
    Xmd,
    /// Waters.
    Wmod,
    /// Graphviz.
    Dot,
}

/// Each with its extensions, and the tools that it is also called after.
const FORMATS: [(ModelFormat, &[&str], &[&str]); 7] = [
    (ModelFormat::Json, &["json", "jsonc"], &[]),
    (ModelFormat::Fsm, &["fsm"], &[]),
    (ModelFormat::Gen, &["gen"], &[]),
    (ModelFormat::Xml, &["xml"], &["nadzoru"]),
    (ModelFormat::Xmd, &["xmd"], &["ides"]),
    (ModelFormat::Wmod, &["wmod"], &[]),
    (ModelFormat::Dot, &["dot", "gv"], &[]),
];

impl ModelFormat {
    /// The format that a file's name stands for.
    pub fn of_extension(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        FORMATS.iter().find(|entry| entry.1.contains(&extension.as_str())).map(|entry| entry.0)
    }

    pub(crate) fn name(self) -> &'static str {
        FORMATS[self as usize].1[0]
    }

    fn of_content(text: &str) -> Option<Self> {
        let mut rest = text.trim_start();
        while let Some(end) = [("//", "\n"), ("#", "\n"), ("%", "\n"), ("/*", "*/")]
            .iter()
            .find_map(|(open, close)| Some(rest.strip_prefix(open)?.find(close)? + open.len() + close.len()))
        {
            rest = rest[end..].trim_start();
        }
        let word: String = rest.chars().take_while(char::is_ascii_alphabetic).collect();
        match rest.chars().next()? {
            '{' => Some(Self::Json),
            '0'..='9' => Some(Self::Fsm),
            '<' if rest.contains("<Generator") => Some(Self::Gen),
            '<' => Some(Self::Xml),
            _ => ["digraph", "graph", "strict"].contains(&word.to_ascii_lowercase().as_str()).then_some(Self::Dot),
        }
    }

    pub(crate) fn detect(source: &Source, path: &Path, chosen: Option<Self>) -> Result<Self> {
        if source.text.trim().is_empty() {
            return Err(source.fault(0, "the file is empty").hint("`bygone init` writes a model to start from").into());
        }
        // `.xml` names a syntax that five of the formats share.
        let by_extension = Self::of_extension(path).filter(|&format| format != Self::Xml);
        chosen.or(by_extension).or_else(|| Self::of_content(&source.text)).ok_or_else(|| {
            let fault = source.fault(0, "cannot tell the format from the extension or the content");
            fault.hint(hint!("name it with " Format " json, fsm, gen, xml, xmd, wmod or dot")).into()
        })
    }
}

impl FromStr for ModelFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_ascii_lowercase();
        let found = FORMATS.iter().find(|entry| entry.1.iter().chain(entry.2).any(|own| *own == name));
        let unknown = Diagnostic::new(format!("there is no format `{text}`"));
        found
            .map(|entry| entry.0)
            .ok_or_else(|| unknown.suggest(text, "format", FORMATS.map(|entry| entry.1[0])).into())
    }
}
