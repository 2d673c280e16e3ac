//! A description as LaTeX.

use pulldown_cmark::{Alignment, Event, Tag, TagEnd};

use crate::notation::tex;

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

pub(super) fn write(events: &[Event<'_>]) -> String {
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
