//! A reader for each file format, and writers for three.

mod dot;
mod draft;
mod faudes;
mod fsm;
mod json;
mod options;
mod write;
mod xml;

use std::path::Path;

pub(crate) use dot::Commas;
pub(super) use draft::Draft;
pub(crate) use json::{model_text, to_json, to_json_with_language, with_pins};
pub(crate) use options::{ReadOptions, Selection};
pub(crate) use write::{Target, losses, write};

use super::foreign::recognise;
use super::plant::Plant;
use super::source::Source;
use crate::error::{Diagnostic, Result, Setting, hint, listed};

/// How deep the elements of a `.gen` or XML file may nest.
const MOST_NESTING: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// bygone's own model file
    Json,
    /// UMDES, DESops or VEiP
    Fsm,
    /// libFAUDES
    Gen,
    /// Supremica or Nadzoru
    #[value(alias = "nadzoru")]
    Xml,
    /// IDES
    #[value(alias = "ides")]
    Xmd,
    /// Waters
    Wmod,
    /// Graphviz
    #[value(alias = "gv")]
    Dot,
}

impl Format {
    pub(crate) fn of_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" | "jsonc" => Some(Self::Json),
            "fsm" => Some(Self::Fsm),
            "gen" => Some(Self::Gen),
            "xml" => Some(Self::Xml),
            "xmd" => Some(Self::Xmd),
            "wmod" => Some(Self::Wmod),
            "dot" | "gv" => Some(Self::Dot),
            _ => None,
        }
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

/// What a file seems to be says more than why it is not what it was taken for.
fn or_foreign<T>(source: &Source, result: Result<T>) -> Result<T> {
    result.map_err(|error| recognise(&source.name, source.text.as_bytes()).map_or(error, Into::into))
}

pub(super) fn read_model(
    source: &Source,
    path: &Path,
    options: &ReadOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Draft> {
    match or_foreign(source, Format::detect(source, path, options.format))? {
        Format::Json if !matches!(options.selection, Selection::Named(_)) => {
            or_foreign(source, json::read_model(source, path, options, warnings))
        }
        Format::Json => Err(Diagnostic::new("this picks from another tool's file, and not from a JSON model")
            .in_setting(Setting::Automata)
            .hint("pick in the model: \"plant\": {\"file\": …, \"automata\": […]}")
            .into()),
        _ => Draft::of_components(read_plants(source, path, options, warnings)?, options, warnings),
    }
}

/// The selected automata of a file; at least one.
pub(super) fn read_plants(
    source: &Source,
    path: &Path,
    options: &ReadOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Plant>> {
    let limits = options.budget.limits();
    let plants = Format::detect(source, path, options.format).and_then(|format| match format {
        Format::Json => Ok(vec![json::read_plant(source)?]),
        Format::Fsm => Ok(vec![fsm::read(source, warnings)?]),
        Format::Gen => faudes::read(source, limits, warnings),
        Format::Xml | Format::Xmd | Format::Wmod => xml::read(source),
        Format::Dot => dot::read(source, options.commas, limits, warnings),
    });
    let plants =
        select(or_foreign(source, plants)?, &options.selection).map_err(|fault| fault.in_file(&source.name))?;
    let properties: Vec<_> =
        plants.iter().filter(|plant| plant.attributes.is_property).flat_map(|plant| &plant.name).collect();
    if !properties.is_empty() && matches!(options.selection, Selection::All) && plants.len() > 1 {
        let message =
            format!("a PROPERTY is composed into the plant, and so cuts its runs short: {}", listed(&properties, 8));
        warnings.push(
            Diagnostic::new(message)
                .hint(hint!("name the automata that you mean with " Automata))
                .in_file(&source.name),
        );
    }
    Ok(plants)
}

fn select(plants: Vec<Plant>, selection: &Selection) -> Result<Vec<Plant>, Diagnostic> {
    let name = |(index, plant): (usize, &Plant)| plant.name.clone().unwrap_or_else(|| (index + 1).to_string());
    let names: Vec<String> = plants.iter().enumerate().map(name).collect();
    match selection {
        _ if plants.is_empty() => Err(Diagnostic::new("the file holds no automaton")),
        Selection::Only if plants.len() > 1 => {
            Err(Diagnostic::new(format!("the file holds {} automata: {}", plants.len(), listed(&names, 100))).hint(
                hint!("pick with " Automata " NAME, once for each, or compose them all with " AllAutomata "; in a model, use \"automata\""),
            ))
        }
        Selection::Only | Selection::All => Ok(plants),
        Selection::Named(wanted) => {
            let pick = |wanted: &String| {
                let wanted = super::names::normal(wanted);
                let mut found = plants.iter().zip(&names).filter(|(_, name)| **name == wanted);
                match (found.next(), found.next()) {
                    (Some((plant, _)), None) => Ok(plant.clone()),
                    (Some(_), Some(_)) => Err(Diagnostic::new(format!("several automata are named `{wanted}`")).hint("rename one")),
                    _ => Err(Diagnostic::new(format!("there is no automaton `{wanted}`")).suggest(&wanted, "name", &names)),
                }
            };
            wanted.iter().map(pick).collect()
        }
    }
}

/// Decodes XML's five entities and numeric references. Any other `&` stays.
fn decode_entities(text: &str) -> String {
    let entity = |rest: &str| {
        let end = rest.bytes().take(10).position(|byte| byte == b';')?;
        let c = match &rest[..end] {
            "lt" => '<',
            "gt" => '>',
            "amp" => '&',
            "quot" => '"',
            "apos" => '\'',
            "epsilon" => 'ε',
            number => char::from_u32(match number.strip_prefix("#x") {
                Some(hex) => u32::from_str_radix(hex, 16).ok()?,
                None => number.strip_prefix('#')?.parse().ok()?,
            })?,
        };
        Some((c, end + 1))
    };
    let mut pieces = text.split('&');
    let mut decoded = pieces.next().unwrap_or_default().to_owned();
    for rest in pieces {
        let (c, used) = entity(rest).unwrap_or(('&', 0));
        decoded.push(c);
        decoded.push_str(&rest[used..]);
    }
    decoded
}
