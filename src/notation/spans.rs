//! Mathematics as runs of Unicode text, from which every format but TeX is printed.

use super::{Atom, Math, symbols};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Face {
    Roman,
    Italic,
    /// Italic too.
    Word,
    Typewriter,
}

pub(super) enum Span<'a> {
    Text(Face, String),
    Scripts(&'a Math, &'a Math),
}

/// The runs of `math`. A comma is followed by `after_comma`.
pub(super) fn spans<'a>(math: &'a Math, after_comma: &str) -> Vec<Span<'a>> {
    let mut spans = Vec::new();
    add(&mut spans, math, after_comma);
    spans
}

fn push(spans: &mut Vec<Span<'_>>, face: Face, text: &str) {
    match spans.last_mut() {
        Some(Span::Text(last, run)) if *last == face => run.push_str(text),
        _ => spans.push(Span::Text(face, text.to_owned())),
    }
}

fn add<'a>(spans: &mut Vec<Span<'a>>, math: &'a Math, after_comma: &str) {
    for atom in &math.0 {
        match atom {
            // By convention capital Greek is upright.
            Atom::Letter(c) if !c.is_ascii() && c.is_uppercase() => push(spans, Face::Roman, &c.to_string()),
            Atom::Letter(c) => push(spans, Face::Italic, &c.to_string()),
            Atom::Upright(text) => push(spans, Face::Roman, text),
            Atom::Word(text) => push(spans, Face::Word, text),
            Atom::Literal(text) => push(spans, Face::Typewriter, text),
            Atom::Sign(',') => push(spans, Face::Roman, &format!(",{after_comma}")),
            // Scripts are set tight, as in TeX.
            Atom::Sign(c) if symbols::is_spaced(*c) && !after_comma.is_empty() => {
                push(spans, Face::Roman, &format!(" {c} "))
            }
            Atom::Sign(c) => push(spans, Face::Roman, &c.to_string()),
            // A prime is a raised character already.
            Atom::Scripts(below, above) if above.0.first() == Some(&Atom::Sign('′')) => {
                static NONE: Math = Math(Vec::new());
                add(spans, above, after_comma);
                spans.extend((!below.is_empty()).then_some(Span::Scripts(below, &NONE)));
            }
            Atom::Scripts(below, above) => spans.push(Span::Scripts(below, above)),
            Atom::Arrow(label) => {
                push(spans, Face::Roman, " –");
                add(spans, label, after_comma);
                push(spans, Face::Roman, "→ ");
            }
            Atom::Tex(_, fallback) => add(spans, fallback, after_comma),
            Atom::Space => push(spans, Face::Roman, " "),
            Atom::Seam => {}
        }
    }
}

/// Prints with HTML's tags for scripts. `run` prints the text between them.
pub(super) fn tagged(
    math: &Math,
    after_comma: &str,
    stack: (&str, &str),
    run: &dyn Fn(Face, &str) -> String,
) -> String {
    let script = |tag: &str, math: &Math| {
        if math.is_empty() { String::new() } else { format!("<{tag}>{}</{tag}>", tagged(math, "", stack, run)) }
    };
    let print = |span: Span<'_>| match span {
        Span::Text(face, text) => run(face, &text),
        Span::Scripts(below, above) if below.is_empty() || above.is_empty() => {
            script("sub", below) + &script("sup", above)
        }
        Span::Scripts(below, above) => {
            format!("{}{}{}{}", stack.0, script("sub", below), script("sup", above), stack.1)
        }
    };
    spans(math, after_comma).into_iter().map(print).collect()
}
