//! A description as Markdown again. Every block is closed and every character escaped, so that
//! nothing in it can reach into the report that follows.

use pulldown_cmark::{Alignment, Event, Tag, TagEnd};

use crate::notation::markdown;

#[derive(Default)]
struct Writer {
    out: String,
    /// What each line starts with, for each open quote and list item.
    margins: Vec<String>,
    /// The next number of each open list, if it is numbered.
    numbers: Vec<Option<u64>>,
    /// How many line ends must come before the next text.
    owed: usize,
    /// Whether a quote or an item has just begun, so that its first block needs no new line.
    fresh: bool,
    rule_below_header: String,
}

impl Writer {
    fn put(&mut self, text: &str) {
        for _ in 0..std::mem::take(&mut self.owed) {
            self.out.push('\n');
            self.out.extend(self.margins.iter().map(String::as_str));
        }
        self.out.push_str(text);
        self.fresh = false;
    }

    fn separate(&mut self, line_ends: usize) {
        if !self.fresh {
            self.owed = self.owed.max(line_ends);
        }
    }

    fn indent(&mut self, marker: &str, margin: String) {
        self.put(marker);
        self.margins.push(margin);
        self.fresh = true;
    }

    fn start(&mut self, tag: &Tag<'_>) {
        match tag {
            Tag::Paragraph => self.separate(2),
            Tag::Heading { .. } => {
                self.separate(2);
                self.put("### ");
            }
            Tag::BlockQuote(_) => {
                self.separate(2);
                self.indent("> ", "> ".into());
            }
            Tag::List(first) => {
                self.separate(2);
                self.numbers.push(*first);
            }
            Tag::Item => {
                self.separate(1);
                let number = self
                    .numbers
                    .last_mut()
                    .and_then(Option::as_mut)
                    .map(|number| std::mem::replace(number, *number + 1));
                let marker = number.map_or("- ".into(), |number| format!("{number}. "));
                self.indent(&marker, " ".repeat(marker.len()));
            }
            Tag::Table(columns) => {
                self.separate(2);
                let rule = |column: &Alignment| match column {
                    Alignment::Right => "--:|",
                    Alignment::Center => ":-:|",
                    _ => ":--|",
                };
                self.rule_below_header = format!("|{}", columns.iter().map(rule).collect::<String>());
            }
            Tag::TableHead | Tag::TableRow => self.put("|"),
            Tag::TableCell => self.put(" "),
            Tag::Emphasis => self.put("*"),
            Tag::Strong => self.put("**"),
            Tag::Link { .. } => self.put("["),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd, address: &str) {
        match tag {
            TagEnd::BlockQuote(_) | TagEnd::Item => {
                self.margins.pop();
                self.fresh = false;
            }
            TagEnd::List(_) => drop(self.numbers.pop()),
            TagEnd::TableCell => self.put(" |"),
            TagEnd::TableHead => {
                self.separate(1);
                self.put(&self.rule_below_header.clone());
                self.separate(1);
            }
            TagEnd::TableRow => self.separate(1),
            TagEnd::Emphasis => self.put("*"),
            TagEnd::Strong => self.put("**"),
            TagEnd::Link => self.put(&format!("]({address})")),
            _ => self.separate(2),
        }
    }

    fn code_block(&mut self, code: &str) {
        let fence = "`".repeat(3 + code.split(|c| c != '`').map(str::len).max().unwrap_or(0));
        self.separate(2);
        for line in [fence.as_str()].into_iter().chain(code.lines()).chain([fence.as_str()]) {
            self.put(line);
            self.separate(1);
        }
    }
}

pub(super) fn write(events: &[Event<'_>]) -> String {
    let (mut writer, mut address, mut in_code) = (Writer { fresh: true, ..Writer::default() }, "", false);
    for event in events {
        match event {
            Event::Text(code) if in_code => writer.code_block(code),
            // A `!` before a link would make it a picture.
            Event::Text(text) => writer.put(&markdown::text(text).replace('!', "\\!")),
            Event::Code(code) => writer.put(&markdown::code(code)),
            Event::SoftBreak => writer.put(" "),
            Event::HardBreak => writer.put("<br>"),
            Event::Rule => {
                writer.separate(2);
                writer.put("***");
                writer.separate(2);
            }
            Event::Start(tag) => {
                if let Tag::Link { dest_url, .. } = tag {
                    address = dest_url;
                }
                writer.start(tag);
            }
            Event::End(tag) => writer.end(*tag, address),
            _ => {}
        }
        in_code = matches!(event, Event::Start(Tag::CodeBlock(_)));
    }
    writer.out
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Options, Parser};

    #[test]
    fn what_is_written_renders_as_the_original_does() {
        let html = |source: &str| {
            let mut html = String::new();
            pulldown_cmark::html::push_html(&mut html, Parser::new_ext(source, Options::ENABLE_TABLES));
            html.replace("<p>", "").replace("</p>", "").replace('\n', "")
        };
        let samples = [
            "### Aim\n\nOne *two* **three** `a|b*` [four](https://example.org/x)! 1\\. \\<b\\>",
            "3. a\n   - b\n     > c\n     >\n     > - d\n4. e\n\n   f\n\nafter",
            "| a | b |\n|--:|:-:|\n| 1 | x\\|y |\n\n***\n\n````\n```\n\n  <kept>\n````\n\n\\- no list",
            "- ```\n  code\n  ```\n-\n- last",
        ];
        for source in samples {
            let written = super::write(&super::super::safe_events(source));
            assert_eq!(html(&written), html(source), "{written}");
        }
    }
}
