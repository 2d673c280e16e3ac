//! Mathematics and text as Markdown. Mathematics is Unicode with `<sub>` and `<sup>`, which
//! reads the same on GitHub, in an editor and offline; `$…$` does not.

use super::Math;
use super::spans::{Face, tagged};

/// Text that is safe anywhere in a line, table cells included.
pub(crate) fn text(text: &str) -> String {
    let chars: Vec<char> = text.chars().collect();
    let numbered = chars.iter().take_while(|c| c.is_ascii_digit()).count();
    let mut out = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let is_inside_word = || {
            at > 0 && chars[at - 1].is_alphanumeric() && chars.get(at + 1).is_some_and(|next| next.is_alphanumeric())
        };
        let starts_list = at == 0 && "-+=".contains(c)
            || at > 0 && at == numbered && ".)".contains(c) && chars.get(at + 1) == Some(&' ');
        match c {
            '_' if is_inside_word() => out.push(c),
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            // GitHub looks for mathematics after it has read escapes, but not across elements.
            '$' => out.push_str("<span>\\$</span>"),
            _ if starts_list || "\\`*_[]#~|".contains(c) => out.extend(['\\', c]),
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out
}

/// A web address that cannot end the link that it stands in.
pub(crate) fn address(address: &str) -> String {
    let escaped = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._~:/?#@&+,;=%".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    address.bytes().map(escaped).collect()
}

/// Text in a typewriter face. Backticks would not do in a table, where `|` is read first.
pub(crate) fn code(code: &str) -> String {
    format!("<code>{}</code>", text(code).replace("<span>\\$</span>", "\\$"))
}

/// A single letter reads as a symbol without italics, but a word would be lost in the prose.
fn run(face: Face, run: &str) -> String {
    match face {
        Face::Typewriter => code(run),
        Face::Word => format!("<i>{}</i>", text(run)),
        Face::Roman | Face::Italic => text(&run.replace(",  ", ", ")),
    }
}

pub(crate) fn math(math: &Math) -> String {
    tagged(math, " ", ("", ""), &run)
}

/// For the Markdown that becomes HTML, where a style sheet can add italics and stack scripts.
pub(crate) fn styled_math(math: &Math) -> String {
    let styled =
        |face, text: &str| if face == Face::Italic { format!("<i>{}</i>", run(face, text)) } else { run(face, text) };
    tagged(math, " ", ("<span class=\"stack\">", "</span>"), &styled)
}
