//! Reports: facts are gathered once, and templates hold the prose.

mod comparison;
mod description;
mod facts;
mod findings;
mod html;
mod inline;
mod json;
mod sizes;
mod table;
mod templates;

use std::collections::BTreeMap;

pub(crate) use comparison::comparison_table;
pub(crate) use findings::{Findings, Settings};
pub(crate) use inline::Markup;
pub(crate) use json::{comparison_json, property_json, sizes_json, verdict_json};
pub(crate) use sizes::sizes_table;
pub(crate) use table::Table;
pub(crate) use templates::{DEFAULTS, Templates};

use self::facts::Facts;
use crate::error::{Diagnostic, Result, listed};
use crate::figure::{FigureFormat, Picture, Sheet};
use crate::model::Model;
use crate::notation::tex;
use crate::opacity::Violation;

pub(crate) struct Report {
    /// Each file's text by its path, with `/` between folders.
    pub files: BTreeMap<String, String>,
    pub violation: Option<Violation>,
    pub warnings: Vec<Diagnostic>,
}

/// Lays the sheets out on all cores. Each is laid out alone, so the result does not depend on how many.
fn draw_all(sheets: &[(String, Sheet)]) -> BTreeMap<String, Picture> {
    let queue = std::sync::Mutex::new(sheets.iter().rev());
    let next = || queue.lock().ok()?.next();
    let work = || std::iter::from_fn(next).map(|(name, sheet)| (name.clone(), sheet.draw())).collect::<Vec<_>>();
    let helpers = std::thread::available_parallelism().map_or(1, usize::from).min(4) - 1;
    std::thread::scope(|scope| {
        let helpers: Vec<_> =
            (0..helpers).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok()).collect();
        let own = work();
        own.into_iter()
            .chain(
                helpers
                    .into_iter()
                    .flat_map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
            )
            .collect()
    })
}

/// Warns if LaTeX among `texts` holds characters that pdfLaTeX can only show a stand-in for.
pub(crate) fn stand_in_warning<'a>(texts: impl IntoIterator<Item = &'a String>) -> Option<Diagnostic> {
    let lines = texts.into_iter().flat_map(|text| text.split(r"\bygonechar{").skip(1));
    let found: std::collections::BTreeSet<char> =
        lines.filter_map(|rest| rest.split_once("}{")?.1.chars().next()).filter(|&c| !tex::can_set(c)).collect();
    let names: Vec<String> = found.iter().map(char::to_string).collect();
    (!names.is_empty()).then(|| {
        Diagnostic::new(format!("pdfLaTeX cannot set {}, and shows each one's number in a frame", listed(&names, 12)))
            .hint("compile with LuaLaTeX, or give the name a `tex` entry in the model")
    })
}

/// `id` names the model in LaTeX labels and macros.
pub(crate) fn report(model: &Model, id: &str, settings: &Settings, templates: &Templates) -> Result<Report> {
    let mut findings = Findings::new(model, settings)?;
    let pictures = draw_all(&findings.sheets());
    let facts = Facts::gather(&mut findings, id, &pictures)?;

    let mut files = BTreeMap::new();
    for (name, picture) in &pictures {
        files.extend(
            FigureFormat::ALL.map(|format| (format!("figures/{name}.{}", format.extension()), picture.render(format))),
        );
    }
    let documents = ["report.tex", "body.tex", "preamble.tex", "macros.tex"];
    files.extend(documents.map(String::from).into_iter().zip(templates.render(Markup::Latex, &documents, &facts)?));
    files.insert("report.md".into(), templates.render(Markup::Markdown, &["report.md"], &facts)?.concat());
    let page = html::page(templates, &facts, &files)?;
    files.insert("report.html".into(), page);
    files.insert("result.json".into(), findings.result_json());
    if let Some(Ok(certificate)) = &findings.certificate {
        files.insert("certificate.json".into(), certificate.to_json());
    }
    settings.budget.in_time("the report")?;

    let mut warnings = findings.warnings;
    warnings.extend(pictures.into_values().flat_map(|picture| picture.warnings));
    Ok(Report { files, violation: findings.violation, warnings })
}
