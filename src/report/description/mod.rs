//! A model's Markdown description, made safe for a report and printed as Markdown and LaTeX.
//! Raw HTML becomes text, and only web and mail addresses stay links.

mod latex;
mod markdown;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd};

use super::inline::Inline;
use crate::notation::markdown::address;

/// LaTeX's lists nest no deeper.
const DEEPEST: usize = 4;

fn is_safe(address: &str) -> bool {
    ["https://", "http://", "mailto:"].iter().any(|scheme| address.to_ascii_lowercase().starts_with(scheme))
}

fn safe_events(source: &str) -> Vec<Event<'_>> {
    let mut events = Vec::new();
    // For each open element: what closes it, if it is kept, and whether it indents.
    let mut open: Vec<(Option<TagEnd>, bool)> = Vec::new();
    for event in Parser::new_ext(source, Options::ENABLE_TABLES) {
        match event {
            Event::Start(tag) => {
                let indents = matches!(tag, Tag::List(_) | Tag::BlockQuote(_));
                let within = |end: TagEnd| open.iter().any(|entry| entry.0 == Some(end));
                let kept = match tag {
                    _ if indents && open.iter().filter(|entry| entry.1).count() >= DEEPEST => None,
                    Tag::Item if open.last().is_some_and(|list| list.0.is_none()) => Some(Tag::Paragraph),
                    Tag::HtmlBlock => Some(Tag::Paragraph),
                    Tag::Emphasis | Tag::Strong if within(tag.to_end()) => None,
                    // Below the report's own headings.
                    Tag::Heading { .. } => {
                        Some(Tag::Heading { level: HeadingLevel::H3, id: None, classes: Vec::new(), attrs: Vec::new() })
                    }
                    Tag::CodeBlock(_) => Some(Tag::CodeBlock(CodeBlockKind::Fenced("".into()))),
                    // A picture would have to be fetched, so it becomes a link too.
                    Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
                        (is_safe(&dest_url) && !within(TagEnd::Link)).then(|| Tag::Link {
                            link_type: LinkType::Inline,
                            dest_url: address(&dest_url).into(),
                            title: "".into(),
                            id: "".into(),
                        })
                    }
                    tag => Some(tag),
                };
                open.push((kept.as_ref().map(Tag::to_end), indents));
                events.extend(kept.map(Event::Start));
            }
            Event::End(_) => events.extend(open.pop().and_then(|entry| entry.0).map(Event::End)),
            Event::Html(text) | Event::InlineHtml(text) => events.push(Event::Text(text)),
            other => events.push(other),
        }
    }
    pulldown_cmark::TextMergeStream::new(events.into_iter()).collect()
}

pub(super) fn printed(source: &str) -> Inline {
    let events = safe_events(source);
    let markdown = markdown::write(&events);
    Inline::Printed([markdown.clone(), markdown, latex::write(&events)])
}
