//! Mathematics and names inside SVG and DOT.

use super::spans::{Face, Span, spans, tagged};
use super::{Math, html, metrics};

pub(crate) const SERIF: &str = "'Times New Roman', 'Liberation Serif', Times, 'Nimbus Roman', 'STIX Two Text', serif";
const TYPEWRITER: &str = "'Liberation Mono', 'Courier New', Courier, monospace";

/// A length in points, to a tenth and without needless digits.
pub(crate) fn number(value: f64) -> String {
    format!("{}", (value * 10.0).round() / 10.0 + 0.0)
}

/// The contents of an SVG `<text>`.
pub(crate) fn svg(math: &Math, size: f64) -> String {
    let mut line = SvgLine { out: String::new(), raised: 0.0, ahead: 0.0 };
    line.add(math, size, None, 0.0);
    line.out
}

struct SvgLine {
    out: String,
    /// How far the pen is above the baseline, and how far it must move before the next run.
    raised: f64,
    ahead: f64,
}

impl SvgLine {
    fn add(&mut self, math: &Math, size: f64, script_size: Option<f64>, raise: f64) {
        for span in spans(math, if script_size.is_some() { "" } else { " " }) {
            match span {
                Span::Text(face, text) => self.run(face, &text, script_size, raise),
                Span::Scripts(below, above) => {
                    let small = metrics::script_size(size);
                    // Close to the width in Times, which has no wider cut for small sizes.
                    let width = |script| metrics::width(script, 10.0) * small / 10.0;
                    let (low, high) = (width(below), width(above));
                    self.add(below, size, Some(small), -0.22 * size);
                    if high > 0.0 {
                        self.ahead += 0.1 * size - low;
                        self.add(above, size, Some(small), 0.4 * size);
                        self.ahead += (low - high).max(0.0);
                    }
                }
            }
        }
    }

    fn run(&mut self, face: Face, text: &str, size: Option<f64>, raise: f64) {
        let lengths =
            [("dx", std::mem::take(&mut self.ahead)), ("dy", self.raised - raise), ("font-size", size.unwrap_or(0.0))];
        self.raised = raise;
        let mut attributes: String = lengths
            .iter()
            .filter(|(_, value)| *value != 0.0)
            .map(|(key, value)| format!(" {key}=\"{}\"", number(*value)))
            .collect();
        match face {
            Face::Roman => {}
            Face::Italic | Face::Word => attributes.push_str(" font-style=\"italic\""),
            Face::Typewriter => attributes.push_str(&format!(" font-family=\"{TYPEWRITER}\"")),
        }
        self.out.push_str(&format!("<tspan{attributes}>{}</tspan>", html::text(text)));
    }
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
