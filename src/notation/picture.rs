//! Numbers in figures, and mathematics and names inside DOT.

use super::spans::{Face, tagged};
use super::{Math, html};

/// A length in points, to a tenth and without needless digits.
pub(crate) fn number(value: f64) -> String {
    format!("{}", (value * 10.0).round() / 10.0 + 0.0)
}

/// Part of a Graphviz HTML-like label.
pub(crate) fn dot(math: &Math) -> String {
    let run = |face, text: &str| {
        // Graphviz replaces `\N`, `\G` and `\\` even in these labels, after it has read entities,
        // and some versions end a label at `]`.
        let text = html::text(text).replace('\\', "\\\\").replace(']', "&#93;");
        match face {
            Face::Roman => text,
            Face::Italic | Face::Word => format!("<i>{text}</i>"),
            Face::Typewriter => format!("<font face=\"Courier\">{text}</font>"),
        }
    };
    tagged(math, " ", ("", ""), &run)
}

/// Names for a quoted DOT attribute, from which the DOT reader gets them back exactly.
pub(crate) fn dot_names<S: AsRef<str>>(names: &[S]) -> String {
    let encode =
        |name: &S| name.as_ref().replace('%', "%25").replace('\\', "%5C").replace('"', "%22").replace(',', "%2C");
    names.iter().map(encode).collect::<Vec<_>>().join(",")
}
