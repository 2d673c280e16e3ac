//! The templates: embedded defaults, each of which a user's file can replace.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

use serde::Serialize;
use tera::{Context, Delimiters, Kwargs, State, Tera, TeraResult};

use super::inline::{Inline, Markup, printed_as};
use crate::automaton::Limits;
use crate::error::{Diagnostic, Error, Result};
use crate::model::read_text;
use crate::notation::formula;

macro_rules! embedded {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

/// A name with `.md.`, `.html.` or `.tex.` belongs to one markup; the others serve all.
pub(crate) const DEFAULTS: &[(&str, &str)] = embedded![
    "report.md.tera",
    "report.html.tera",
    "markup.md.tera",
    "report.tex.tera",
    "body.tex.tera",
    "preamble.tex.tera",
    "macros.tex.tera",
    "markup.tex.tera",
    "sections.tera",
    "phrases.tera",
    "verdict.tera",
    "model.tera",
    "property.tera",
    "observers.tera",
    "composition.tera",
    "step.tera",
    "conclusion.tera",
    "appendix.tera",
    "table.tera",
];

pub(crate) struct Templates {
    sources: BTreeMap<String, String>,
}

impl Default for Templates {
    fn default() -> Self {
        // A checkout on Windows may have changed the line ends.
        Self { sources: DEFAULTS.iter().map(|(name, text)| ((*name).into(), text.replace("\r\n", "\n"))).collect() }
    }
}

/// Prose is written once, with its fixed formulas in TeX. This prints them for Markdown.
fn with_formulas_printed(prose: &str, markup: Markup) -> String {
    let line = |line: &str| {
        let pieces: Vec<&str> = line.split('$').collect();
        let piece = |(index, piece): (usize, &&str)| match index % 2 {
            0 => (*piece).to_owned(),
            _ if index + 1 == pieces.len() => format!("${piece}"),
            _ => formula(piece).map_or_else(|| format!("${piece}$"), |math| Inline::Math(math).print(markup)),
        };
        pieces.iter().enumerate().map(piece).collect::<String>()
    };
    prose.split_inclusive('\n').map(line).collect()
}

/// Tags leave blank lines behind; one in a row is enough in every markup.
fn tidy(text: &str) -> String {
    let mut out = String::new();
    for line in text.trim().lines().map(str::trim_end) {
        if !line.is_empty() || !out.ends_with("\n\n") {
            out.extend([line, "\n"]);
        }
    }
    out
}

fn template_error(error: &tera::Error) -> Error {
    let causes = std::iter::successors(Some(error as &dyn std::error::Error), |error| error.source());
    let message = causes.map(ToString::to_string).collect::<Vec<_>>().join("\n");
    Diagnostic::new(format!("in a template: {}", message.trim_start_matches("error: ").trim_end()))
        .hint(
            "templates use << value >>, <% statement %> and <# comment #>; `bygone templates DIR` writes the defaults",
        )
        .into()
}

impl Templates {
    /// The defaults, with each `.tera` file of `folder` added, or put in place of its namesake.
    pub(crate) fn overridden(folder: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let mut templates = Self::default();
        let list = || {
            std::fs::read_dir(folder)?
                .map(|entry| Ok(entry?.path()))
                .collect::<std::io::Result<std::collections::BTreeSet<_>>>()
        };
        let mut added = Vec::new();
        for path in list()
            .map_err(|cause| Error::io("read the folder", folder, &cause))?
            .into_iter()
            .filter(|path| path.is_file())
        {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let name = Some(format!("{name}.tera")).filter(|full| templates.sources.contains_key(full)).unwrap_or(name);
            if name.ends_with(".tera") {
                let source = read_text(&path, Limits::default().max_input_mib, warnings)?;
                added.extend(templates.sources.insert(name.clone(), source.text).is_none().then_some(name));
            }
        }
        for name in added.iter().filter(|name| !templates.sources.values().any(|text| text.contains(name.as_str()))) {
            let unused = Diagnostic::new(format!("no template has the name `{name}`, and none includes it"));
            warnings.push(unused.suggest(name, "template", DEFAULTS.iter().map(|entry| entry.0)));
        }
        Ok(templates)
    }

    fn engine(&self, markup: Markup) -> TeraResult<Tera> {
        let mut tera = Tera::default();
        // `{{`, `{%` and `{#` are all ordinary LaTeX.
        let [block_start, block_end, variable_start, variable_end, comment_start, comment_end] =
            ["<%", "%>", "<<", ">>", "<#", "#>"].map(Into::into);
        tera.set_delimiters(Delimiters {
            block_start,
            block_end,
            variable_start,
            variable_end,
            comment_start,
            comment_end,
        })?;
        // The context is escaped already.
        tera.autoescape_on(Vec::<&str>::new());
        let numbered = Mutex::new(BTreeMap::<String, Vec<String>>::new());
        tera.register_function("number", move |arguments: Kwargs, _: &State| -> TeraResult<u64> {
            let (kind, name) = (arguments.must_get::<String>("kind")?, arguments.must_get::<String>("name")?);
            let mut numbered = numbered.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            let names = numbered.entry(kind).or_default();
            let place = names.iter().position(|known| *known == name).unwrap_or(names.len());
            names.extend((place == names.len()).then_some(name));
            Ok(place as u64 + 1)
        });
        let source = |(name, text): (&String, &String)| {
            let (is_latex, is_markdown) = (name.contains(".tex."), name.contains(".md.") || name.contains(".html."));
            match markup {
                Markup::Latex => (!is_markdown).then(|| (name.clone(), text.clone())),
                _ => (!is_latex).then(|| {
                    (name.clone(), if is_markdown { text.clone() } else { with_formulas_printed(text, markup) })
                }),
            }
        };
        tera.add_raw_templates(self.sources.iter().filter_map(source))?;
        Ok(tera)
    }

    /// Renders the template of each name, less its `.tera`.
    pub(super) fn render(&self, markup: Markup, names: &[&str], facts: &impl Serialize) -> Result<Vec<String>> {
        let facts = &serde_json::to_value(facts).map_err(Error::internal)?;
        let render = || {
            let (tera, context) = (self.engine(markup)?, Context::from_serialize(&printed_as(facts, markup))?);
            names
                .iter()
                .map(|name| Ok(tidy(&tera.render(&format!("{name}.tera"), &context)?)))
                .collect::<TeraResult<_>>()
        };
        render().map_err(|error| template_error(&error))
    }
}
