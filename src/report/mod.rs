//! Reports: facts are gathered once, and templates hold the prose.

mod comparison;
mod components;
mod description;
mod facts;
mod findings;
mod flat;
mod html;
mod illustrations;
mod inline;
mod json;
mod leak;
mod repair;
mod settings;
mod sizes;
mod subject;
mod summary;
mod table;
mod templates;
mod vocabulary;

use std::collections::BTreeMap;

pub(crate) use comparison::comparison_table;
pub(crate) use findings::Findings;
pub(crate) use inline::Markup;
pub(crate) use json::{comparison_json, property_json, sizes_json, verdict_json};
pub(crate) use settings::Settings;
pub(crate) use sizes::sizes_table;
pub(crate) use subject::Subject;
pub(crate) use summary::summary;
pub(crate) use table::Table;
pub(crate) use templates::{DEFAULTS, Templates};
pub(crate) use vocabulary::name as construction_name;

use self::facts::{Facts, Pictures};
use crate::error::{Diagnostic, Result, listed};
use crate::figure::timeline::{self, Coverage};
use crate::figure::{DrawnFigure, FigureFormat, FigureJob};
use crate::model::Model;
use crate::notation::can_set;
use crate::opacity::Violation;

pub(crate) struct Report {
    /// Each file's text by its path, with `/` between folders.
    pub files: BTreeMap<String, String>,
    pub violation: Option<Violation>,
    /// The figures that are not whole.
    pub parts: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

/// Lays the sheets out on all cores. Each is laid out alone, so the result does not depend on how many.
fn draw_all(jobs: &[(String, std::sync::Arc<FigureJob>)]) -> Pictures {
    // Others wait for G, and for the composition.
    let mut in_order: Vec<_> = jobs.iter().collect();
    in_order.sort_by_key(|job| !["g", "composition"].contains(&job.0.as_str()));
    let queue = std::sync::Mutex::new(in_order.into_iter());
    let next = || queue.lock().ok()?.next();
    let work = || std::iter::from_fn(next).map(|(name, job)| (name.clone(), job.draw().clone())).collect::<Vec<_>>();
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
        lines.filter_map(|rest| rest.split_once("}{")?.1.chars().next()).filter(|&c| !can_set(c)).collect();
    let names: Vec<String> = found.iter().map(char::to_string).collect();
    (!names.is_empty()).then(|| {
        Diagnostic::new(format!(
            "pdfLaTeX's standard fonts lack {}, so it shows each one's number in a frame",
            listed(&names, 12)
        ))
        .hint("compile with LuaLaTeX, or give the name a `tex` entry in the model")
    })
}

/// Adds the pictures of the leak that are not laid out as automata, and says how much the time line shows.
fn illustrate(findings: &Findings<'_>, pictures: &mut Pictures) -> Option<timeline::Shown> {
    let leak = findings.leak.as_ref()?;
    let strip = findings.strip(leak);
    // One copy would show no more than G does.
    if let Some(g) = pictures
        .get("g")
        .filter(|g| g.is_whole() && strip.len() > 1 && Subject::Hindsight.suits(&findings.problem.question))
    {
        let strip = strip.draw(g, findings.settings.style, false);
        pictures.extend(strip.map(|strip| (Subject::Hindsight.name().into(), strip)));
    }
    let (shown, picture) = findings.timeline(leak).ok()?.draw();
    pictures.insert(Subject::Timeline.name().into(), picture);
    Some(shown)
}

/// The verdict and its argument as the brief has them, in HTML.
pub(crate) fn argument(model: &Model, settings: &Settings) -> Result<String> {
    let mut findings = Findings::new(model, settings)?;
    let mut pictures = Pictures::new();
    let timeline = illustrate(&findings, &mut pictures);
    let facts = Facts::gather(&mut findings, "", &pictures, timeline)?.for_brief();
    let templates = Templates::default().fitted(&model.question, findings.illustrator.naming.renaming.clone());
    let svg =
        |(name, picture): (String, DrawnFigure)| (format!("figures/{name}.svg"), picture.render(FigureFormat::Svg));
    html::body(&templates, "argument", &facts, &pictures.into_iter().map(svg).collect())
}

/// `id` names the model in LaTeX labels and macros.
pub(crate) fn report(model: &Model, id: &str, settings: &Settings, templates: &Templates) -> Result<Report> {
    let mut findings = Findings::new(model, settings)?;
    let mut pictures = draw_all(&findings.jobs()?);
    // The key to a large plant's short names is for the argument, and not for every figure.
    findings.illustrator.naming.states.take_mentioned();
    let timeline = illustrate(&findings, &mut pictures);
    let facts = Facts::gather(&mut findings, id, &pictures, timeline)?;
    findings.warnings.extend(templates.unaware_of(&model.question));
    let templates = &templates.fitted(&model.question, findings.illustrator.naming.renaming.clone());

    let mut files = BTreeMap::new();
    for (name, picture) in &pictures {
        files.extend(
            FigureFormat::ALL.map(|format| (format!("figures/{name}.{}", format.extension()), picture.render(format))),
        );
    }
    let documents = ["report.tex", "body.tex", "preamble.tex", "macros.tex", "references.bib"];
    files.extend(documents.map(String::from).into_iter().zip(templates.render(Markup::Latex, &documents, &facts)?));
    files.insert("report.md".into(), templates.render(Markup::Markdown, &["report.md"], &facts)?.concat());
    let page = html::page(templates, &facts, &files)?;
    files.insert("report.html".into(), page);
    let facts = facts.for_brief();
    for (markup, name) in [(Markup::Markdown, "brief.md"), (Markup::Latex, "brief.tex")] {
        files.insert(name.into(), templates.render(markup, &[name], &facts)?.concat());
    }
    for name in ["body", "brief"] {
        files.insert(format!("{name}-flat.tex"), flat::flattened(&files[&format!("{name}.tex")], &files));
    }
    files.insert("result.json".into(), findings.result_json());
    if let Some(Ok(certificate)) = &findings.certificate {
        files.insert("certificate.json".into(), certificate.to_json());
    }
    files.extend(findings.repair.iter().flat_map(repair::RepairFindings::files));
    settings.budget.in_time("the report")?;

    let is_part = |name: &String| match timeline {
        Some(timeline) if name == Subject::Timeline.name() => timeline.coverage != Coverage::AllRuns,
        _ => !pictures[name].is_whole(),
    };
    let parts = pictures.keys().filter(|name| is_part(name)).cloned().collect();
    let mut warnings = findings.warnings;
    warnings.extend(pictures.into_values().flat_map(|picture| picture.warnings));
    Ok(Report { files, violation: findings.violation, parts, warnings })
}
