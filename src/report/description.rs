//! A model's Markdown description, made safe for a report and printed as Markdown and LaTeX.
//! Raw HTML becomes text, and only web and mail addresses stay links.

use pulldown_cmark::{Alignment, CodeBlockKind, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd};

use super::inline::Inline;
use crate::notation::{markdown, tex};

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
                            dest_url: markdown::address(&dest_url).into(),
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

fn to_markdown(events: &[Event<'_>]) -> String {
    let mut in_code = false;
    // Text goes in as HTML so that our escaping is used, which covers more than the writer's.
    let escaped = events.iter().map(|event| match event {
        Event::Text(text) if !in_code => Event::InlineHtml(markdown::text(text).replace('!', "&#33;").into()),
        other => {
            in_code = matches!(other, Event::Start(Tag::CodeBlock(_)) | Event::Text(_));
            other.clone()
        }
    });
    let code_block_token_count = pulldown_cmark_to_cmark::calculate_code_block_token_count(events).unwrap_or(3);
    let options = pulldown_cmark_to_cmark::Options {
        code_block_token_count,
        list_token: '-',
        increment_ordered_list_bullets: true,
        ..Default::default()
    };
    let mut out = String::new();
    // Writing to a string cannot fail, and the events are balanced.
    let _ = pulldown_cmark_to_cmark::cmark_with_options(escaped, &mut out, Options::ENABLE_TABLES, options);
    out.trim().to_owned()
}

fn code(text: &str) -> String {
    let pieces: Vec<String> = text
        .chars()
        .collect::<Vec<_>>()
        .chunks(20)
        .map(|piece| tex::typewriter(&piece.iter().collect::<String>()))
        .collect();
    format!(r"\texttt{{{}}}", pieces.join(r"\allowbreak{}"))
}

fn table_start(columns: &[Alignment]) -> String {
    let width = format!(r"\dimexpr\linewidth/{}-2\tabcolsep\relax", columns.len());
    let column = |alignment: &Alignment| {
        let side = match alignment {
            Alignment::Right => "raggedleft",
            Alignment::Center => "centering",
            _ => "raggedright",
        };
        format!(r">{{\{side}\arraybackslash}}p{{{width}}}")
    };
    format!(
        "\\par\\smallskip\\noindent\\begin{{tabular}}{{{}}}\n\\toprule\n",
        columns.iter().map(column).collect::<String>()
    )
}

fn to_latex(events: &[Event<'_>]) -> String {
    let (mut out, mut in_code, mut numbers) = (String::new(), false, Vec::new());
    for (index, event) in events.iter().enumerate() {
        let piece = match event {
            Event::Text(text) if in_code => {
                text.lines().map(|line| format!("\\mbox{{}}{}\\par\n", code(&line.replace('\t', "    ")))).collect()
            }
            Event::Text(text) => tex::text(text),
            Event::Code(text) => code(text),
            Event::SoftBreak => "\n".into(),
            Event::HardBreak => "\\leavevmode\\newline\n".into(),
            Event::Rule => "\\par\\noindent\\rule{\\linewidth}{0.4pt}\\par\n".into(),
            Event::Start(Tag::Emphasis) => r"\emph{".into(),
            Event::Start(Tag::Strong) => r"\textbf{".into(),
            Event::Start(Tag::Link { dest_url, .. }) => format!(r"\bygonelink{{{}}}{{", tex::address(dest_url)),
            Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => "}".into(),
            Event::Start(Tag::Heading { .. }) => r"\par\medskip\noindent\textbf{".into(),
            Event::End(TagEnd::Heading(_)) => "}\\par\\nopagebreak\n".into(),
            Event::End(TagEnd::Paragraph) => "\n\n".into(),
            Event::Start(Tag::BlockQuote(_)) => "\\begin{quote}\n".into(),
            Event::End(TagEnd::BlockQuote(_)) => "\\end{quote}\n".into(),
            Event::Start(Tag::CodeBlock(_)) => "\\begin{flushleft}\\small\n".into(),
            Event::End(TagEnd::CodeBlock) => "\\end{flushleft}\n".into(),
            Event::Start(Tag::List(first)) => {
                numbers.push(*first);
                "\n\\begin{itemize}\n".into()
            }
            Event::End(TagEnd::List(_)) => {
                numbers.pop();
                "\\end{itemize}\n\n".into()
            }
            Event::Start(Tag::Item) => match numbers.last_mut() {
                Some(Some(number)) => format!("\\item[{}.] ", std::mem::replace(number, *number + 1)),
                _ => r"\item ".into(),
            },
            Event::End(TagEnd::Item) => "\n".into(),
            Event::Start(Tag::Table(columns)) => table_start(columns),
            Event::End(TagEnd::TableCell) if matches!(events.get(index + 1), Some(Event::Start(Tag::TableCell))) => {
                " & ".into()
            }
            Event::End(TagEnd::TableHead) => " \\\\\n\\midrule\n".into(),
            Event::End(TagEnd::TableRow) => " \\\\\n".into(),
            Event::End(TagEnd::Table) => "\\bottomrule\n\\end{tabular}\\par\\smallskip\n\n".into(),
            _ => String::new(),
        };
        in_code = matches!(event, Event::Start(Tag::CodeBlock(_))) || in_code && matches!(event, Event::Text(_));
        out.push_str(&piece);
    }
    out.trim().to_owned()
}

pub(super) fn printed(source: &str) -> Inline {
    let events = safe_events(source);
    let markdown = to_markdown(&events);
    Inline::Printed([markdown.clone(), markdown, to_latex(&events)])
}
