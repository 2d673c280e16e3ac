//! The Markdown report as one page that needs no other file.

use std::collections::BTreeMap;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde_json::Value;

use super::inline::Markup;
use super::templates::Templates;
use crate::error::Result;
use crate::notation::html;

/// `files` holds the SVG that the Markdown's pictures point to.
pub(super) fn page(templates: &Templates, facts: &Value, files: &BTreeMap<String, String>) -> Result<String> {
    let markdown = templates.render(Markup::Web, &["report.md"], facts)?.concat();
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
    let mut facts = facts.clone();
    facts["page"] = serde_json::json!({"title": html::text(facts["plain_title"].as_str().unwrap_or_default()), "body": body.trim_end()});
    Ok(templates.render(Markup::Web, &["report.html"], &facts)?.concat())
}
