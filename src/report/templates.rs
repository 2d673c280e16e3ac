//! The templates: embedded defaults, each of which a user's file can replace.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

use serde::Serialize;
use tera::{Context, Delimiters, Kwargs, State, Tera, TeraResult};

use super::inline::{Inline, Markup, printed_as};
use crate::automaton::Limits;
use crate::error::{Diagnostic, Error, Result, listed};
use crate::model::read_text;
use crate::notation::{Renaming, formula};
use crate::question::Question;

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
    "brief.md.tera",
    "brief.tex.tera",
    "references.bib.tera",
    "inserts.md.tera",
    "inserts.tex.tera",
    "sections.tera",
    "brief-sections.tera",
    "argument.tera",
    "more-phrases.tera",
    "why-it-leaks.tera",
    "why-it-is-opaque.tera",
    "phrases.tera",
    "verdict.tera",
    "model.tera",
    "property.tera",
    "observers.tera",
    "composition.tera",
    "step.tera",
    "conclusion.tera",
    "appendix.tera",
    "repair.tera",
    "strong-sections.tera",
    "strong-argument.tera",
    "table.tera",
];

pub(crate) struct Templates {
    sources: BTreeMap<String, String>,
    renaming: Renaming,
}

impl Default for Templates {
    fn default() -> Self {
        // A checkout on Windows may have changed the line ends.
        let sources = DEFAULTS.iter().map(|(name, text)| ((*name).into(), text.replace("\r\n", "\n"))).collect();
        Self { sources, renaming: Renaming::default() }
    }
}

/// Prose is written once, with its fixed formulas in TeX. This prints them for Markdown, and in the model's
/// notation. A user's symbol must not become part of a template, so those go to `renamed`, and a call fetches them.
fn with_formulas_printed(prose: &str, markup: Markup, renaming: &Renaming, renamed: &mut Vec<String>) -> String {
    let mut printed = |tex: &str| match formula(tex).map(|ours| (renaming.apply(&ours), ours)) {
        Some((theirs, ours)) if theirs != ours => {
            renamed.push(Inline::Math(theirs).print(markup));
            format!("<< renamed_formula(index={}) >>", renamed.len() - 1)
        }
        Some((_, ours)) if markup != Markup::Latex => Inline::Math(ours).print(markup),
        _ => format!("${tex}$"),
    };
    let line = |line: &str| {
        let pieces: Vec<&str> = line.split('$').collect();
        let piece = |(index, piece): (usize, &&str)| match index % 2 {
            0 => (*piece).to_owned(),
            _ if index + 1 == pieces.len() => format!("${piece}"),
            _ => printed(piece),
        };
        pieces.iter().enumerate().map(piece).collect::<String>()
    };
    prose.split_inclusive('\n').map(line).collect()
}

/// Lines as one paragraph, so that a template can give each sentence and each condition a line of its own.
fn paragraph(text: &str) -> String {
    let mut out = String::new();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        out.extend((!out.is_empty() && !line.starts_with([',', '.', ';', ':'])).then_some(' '));
        out.push_str(line);
    }
    out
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

/// A template that was copied from release 0.1 tells of a mark that secrets no longer have.
fn migrated(template: &str) -> String {
    template.replace("<%- if figure.secret %> A double border marks", "<%- if figure.secret %> A black diamond marks")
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
                added.extend(templates.sources.insert(name.clone(), migrated(&source.text)).is_none().then_some(name));
            }
        }
        for name in added.iter().filter(|name| !templates.sources.values().any(|text| text.contains(name.as_str()))) {
            let unused = Diagnostic::new(format!("no template has the name `{name}`, and none includes it"));
            warnings.push(unused.suggest(name, "template", DEFAULTS.iter().map(|entry| entry.0)));
        }
        Ok(templates)
    }

    /// With a model's notation, and the sections that its property has.
    pub(super) fn fitted(&self, question: &Question, renaming: Renaming) -> Self {
        let mut sources = self.sources.clone();
        if matches!(question, Question::Strong(_)) {
            sources.insert("sections.tera".into(), self.sources["strong-sections.tera"].clone());
        }
        Self { sources, renaming }
    }

    /// Warns of a user's templates that were written before there was such a property, and so may misstate it.
    pub(super) fn unaware_of(&self, question: &Question) -> Option<Diagnostic> {
        let (word, is_used): (_, fn(&str) -> bool) = match question {
            _ if question.regions().is_some() => ("property.regions", |_| true),
            Question::Strong(_) => ("strong", |name| ["verdict.tera", "appendix.tera"].contains(&name)),
            _ => return None,
        };
        let must_know =
            |(name, ours): &&(&str, &str)| is_used(name) && (ours.contains(word) || *name == "verdict.tera");
        let is_unaware =
            |name: &&str| !self.sources[*name].contains(word) && !self.sources[*name].contains("bygone.headline");
        let names: Vec<_> = DEFAULTS.iter().filter(must_know).map(|entry| entry.0).filter(is_unaware).collect();
        (!names.is_empty()).then(|| {
            Diagnostic::new(format!(
                "your {} may misstate this property, since it never asks for `{word}`",
                listed(&names, 8)
            ))
            .hint("`bygone templates DIR` writes the defaults, which do")
        })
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
        tera.register_filter("paragraph", |text: &str, _: Kwargs, _: &State| paragraph(text));
        tera.register_function("is_html", move |_: Kwargs, _: &State| markup == Markup::Web);
        let mut renamed = Vec::new();
        let source = |(name, text): (&String, &String)| {
            let (is_latex, is_markdown) = (name.contains(".tex."), name.contains(".md.") || name.contains(".html."));
            let text = match (is_latex, is_markdown) {
                (false, false) => with_formulas_printed(text, markup, &self.renaming, &mut renamed),
                _ if is_latex == (markup == Markup::Latex) => text.clone(),
                _ => return None,
            };
            Some((name.clone(), text))
        };
        let sources: Vec<_> = self.sources.iter().filter_map(source).collect();
        tera.register_function("renamed_formula", move |arguments: Kwargs, _: &State| -> TeraResult<String> {
            Ok(renamed.get(arguments.must_get::<usize>("index")?).cloned().unwrap_or_default())
        });
        tera.add_raw_templates(sources)?;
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
