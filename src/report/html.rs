//! The Markdown report as one page that needs no other file.

use std::collections::BTreeMap;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde::Serialize;

use super::facts::Facts;
use super::templates::Engine;
use crate::error::Result;
use crate::notation::html;

#[derive(Serialize)]
struct WithPage<'a> {
    #[serde(flatten)]
    facts: &'a Facts,
    page: Page<'a>,
}

#[derive(Serialize)]
struct Page<'a> {
    title: String,
    body: &'a str,
}

/// One template's Markdown as HTML. `files` holds the SVG that its pictures point to.
pub(super) fn body(engine: &Engine, name: &str, facts: &Facts, files: &BTreeMap<String, String>) -> Result<String> {
    let markdown = engine.render(name, &engine.context(facts)?)?;
    let mut inlining = false;
    let events = Parser::new_ext(&markdown, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Start(Tag::Image { ref dest_url, .. }) if files.contains_key(&**dest_url) => {
            inlining = true;
            Some(Event::InlineHtml(files[&**dest_url].trim_end().into()))
        }
        Event::End(TagEnd::Image) if std::mem::take(&mut inlining) => None,
        _ => (!inlining).then_some(event),
    });
    let mut body = String::new();
    pulldown_cmark::html::push_html(&mut body, events);
    Ok(body)
}

pub(super) fn page(engine: &Engine, facts: &Facts, files: &BTreeMap<String, String>) -> Result<String> {
    let body = body(engine, "report.md", facts, files)?;
    let page = Page { title: html::text(&facts.plain_title), body: body.trim_end() };
    engine.render("report.html", &engine.context(&WithPage { facts, page })?)
}
