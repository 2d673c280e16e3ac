//! What the text of a DOT label says.

use crate::graphviz::Attributes;
use crate::model::formats::decode_entities;

/// The label as Graphviz would show it, line by line.
pub(super) fn lines(attributes: Attributes<'_>, key: &str) -> Vec<String> {
    let text = attributes.get(key).unwrap_or_default();
    let plain = if attributes.is_html(key) { without_tags(text) } else { without_escapes(text) };
    plain.lines().map(|line| decode_entities(line.trim())).filter(|line| !line.is_empty()).collect()
}

fn without_tags(html: &str) -> String {
    let html = html.replace('\n', " ");
    let mut pieces = html.split('<');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for (tag, text) in pieces.map(|piece| piece.split_once('>').unwrap_or((piece, ""))) {
        plain.push_str(match tag.to_ascii_lowercase().split([' ', '/']).find(|word| !word.is_empty()) {
            _ if tag.eq_ignore_ascii_case("/tr") => "\n",
            _ if tag.starts_with('/') => "",
            Some("br") => "\n",
            Some("sub") => "_",
            Some("sup") => "^",
            _ => "",
        });
        plain.push_str(text);
    }
    plain
}

/// Graphviz would drop other backslashes, but they are meant: as TeX, or in a Windows path. So `\n`
/// ends a line only where there are no others, and `\l` and `\r` only if they end the last line too.
fn without_escapes(text: &str) -> String {
    let justified = text.ends_with("\\l") || text.ends_with("\\r");
    let ends_line = |after: &str| match after.split(|c: char| !c.is_ascii_alphabetic()).next() {
        Some(word) if word.starts_with('n') => word != "nu",
        _ => justified && after.starts_with(['l', 'r']),
    };
    let pieces: Vec<&str> = text.split("\\\\").collect();
    let has_lines = pieces.iter().flat_map(|piece| piece.split('\\').skip(1)).all(ends_line);
    let broken =
        |piece: &str| ["\\n", "\\l", "\\r"].iter().fold(piece.to_owned(), |piece, end| piece.replace(end, "\n"));
    pieces.into_iter().map(|piece| if has_lines { broken(piece) } else { piece.into() }).collect::<Vec<_>>().join("\\")
}

/// The pieces between commas that no bracket encloses.
pub(super) fn split_at_commas(line: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let separates = |c| {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    line.split(separates).map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

pub(super) fn is_epsilon(label: &str) -> bool {
    let bare = label.trim_matches('$');
    matches!(bare, "\\epsilon" | "\\varepsilon") || !bare.is_empty() && crate::model::names::is_epsilon(bare)
}

/// The exact names that bygone's own DOT files keep beside their typeset labels.
pub(super) fn exact_names(encoded: &str) -> Vec<String> {
    let decode = |name: &str| name.replace("%2C", ",").replace("%22", "\"").replace("%5C", "\\").replace("%25", "%");
    encoded.split(',').map(decode).collect()
}
