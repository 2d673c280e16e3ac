//! Mathematics and text as LaTeX. The result is ASCII but for the arguments of `\bygonechar`,
//! and does not depend on the document's font encoding.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthChar;

use super::characters::{MARKS, beyond_ascii, can_set};
use super::metrics::LONGEST_UNBROKEN;
use super::{Atom, Math, metrics, symbols};
use crate::error::{Diagnostic, listed};

/// `\bygonechar{hex}{character}` where no preamble has defined it: the character if the document's
/// font has it, and else its number in a frame of the character's width.
pub(crate) const STAND_IN: &str = r##"\providecommand\bygonemissing[1]{\resizebox{\ifnum"#1>"2E7F 1em\else0.56em\fi}{1.4ex}{\fboxsep=1pt\fbox{\normalfont\ttfamily#1}}}
\providecommand\bygonechar[2]{\ifdefined\Umathchar\iffontchar\font"#1 #2\else\bygonemissing{#1}\fi\else
\ifcsname u8:\detokenize{#2}\endcsname{\def\TextSymbolUnavailable##1{\bygonemissing{#1}}#2}\else\bygonemissing{#1}\fi\fi}"##;

/// Makes `!"-:;<=>` plain for the rest of the group, since languages of babel make them active.
pub(crate) const PLAIN_CHARACTERS: &str =
    r"\catcode33 12 \catcode34 12 \catcode45 12 \catcode58 12 \catcode59 12 \catcode60 12 \catcode61 12 \catcode62 12";

/// A part of a formula up to this wide stays on one line. Tables count on that for their narrowest column.
/// One up to the second width is broken only in need.
const UNBROKEN_POINTS: [f64; 2] = [42.0, 170.0];

fn push_other(out: &mut String, c: char) {
    out.push_str(&beyond_ascii(c).unwrap_or_else(|| format!("\\bygonechar{{{:04X}}}{{{c}}}", u32::from(c))));
}

/// The characters of a text that `push_other` has no command for.
pub(crate) fn stand_ins_of_text(text: &str) -> Vec<char> {
    text.chars().filter(|&c| !c.is_control() && !can_set(c)).collect()
}

/// The same of a formula.
pub(crate) fn stand_ins(math: &Math) -> Vec<char> {
    let of_atom = |atom: &Atom| match atom {
        Atom::Upright(text) | Atom::Word(text) | Atom::Literal(text) => stand_ins_of_text(text),
        Atom::Scripts(below, above) => [below, above].map(stand_ins).concat(),
        Atom::Arrow(label) => stand_ins(label),
        Atom::Letter(_) | Atom::Sign(_) | Atom::Tex(..) | Atom::Space | Atom::Seam => Vec::new(),
    };
    math.0.iter().flat_map(of_atom).collect()
}

pub(crate) fn stand_in_warning(stand_ins: &BTreeSet<char>) -> Option<Diagnostic> {
    let names = listed(&stand_ins.iter().map(char::to_string).collect::<Vec<_>>(), 12);
    let fault =
        Diagnostic::new(format!("pdfLaTeX's standard fonts lack {names}, so it shows each one's number in a frame"));
    (!stand_ins.is_empty()).then(|| fault.hint("compile with LuaLaTeX, or give the name a `tex` entry in the model"))
}

/// Characters that TeX's fonts would join to the one before.
fn makes_ligature(previous: char, c: char) -> bool {
    previous == c && "-,'<>".contains(c) || "!?".contains(previous) && c == '`'
}

/// Running text.
pub(crate) fn text(text: &str) -> String {
    let (mut out, mut previous, mut unbroken) = (String::new(), ' ', 0);
    for c in text.chars() {
        unbroken = if c.is_whitespace() { 0 } else { unbroken + 1 };
        if unbroken > LONGEST_UNBROKEN || unbroken > 1 && previous.width() == Some(2) {
            out.push_str(r"\allowbreak{}");
            unbroken = 1;
        }
        if makes_ligature(previous, c) {
            out.push_str("{}");
        }
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            // After `\\` or `\item` these would be read as part of the command.
            '[' | ']' | '*' => out.extend(['{', c, '}']),
            '\\' => out.push_str(r"\textbackslash{}"),
            '~' => out.push_str(r"\textasciitilde{}"),
            '^' => out.push_str(r"\textasciicircum{}"),
            '<' => out.push_str(r"\textless{}"),
            '>' => out.push_str(r"\textgreater{}"),
            '|' => out.push_str(r"\textbar{}"),
            '`' => out.push_str(r"\textasciigrave{}"),
            '"' => out.push_str(if previous.is_whitespace() || previous == '(' { "``" } else { "''" }),
            _ if c.is_control() => out.push(' '),
            _ if c.is_ascii() => out.push(c),
            _ => push_other(&mut out, c),
        }
        previous = c;
    }
    out
}

/// Text for a typewriter font, where every ASCII character has its own slot in every encoding.
pub(crate) fn typewriter(text: &str) -> String {
    let (mut out, mut previous) = (String::new(), ' ');
    for c in text.chars() {
        if makes_ligature(previous, c) {
            out.push_str(r"\kern0pt");
        }
        match c {
            _ if c == ' ' || c.is_control() => out.push_str(r"\ "),
            '`' => out.push_str(r"\textasciigrave{}"),
            // TikZ and babel make some of these active.
            _ if "\\{}$&#^_~%\"<>|;:!?".contains(c) => out.push_str(&format!("\\symbol{{{}}}", u32::from(c))),
            _ if c.is_ascii() => out.push(c),
            _ if MARKS.iter().any(|entry| entry.0 == c) || "łŁ".contains(c) => {
                out.push_str(&format!("\\textrm{{{}}}", self::text(&c.to_string())))
            }
            _ => push_other(&mut out, c),
        }
        previous = c;
    }
    out
}

fn push_atom(out: &mut String, atom: &Atom) {
    let is_plain = |word: &str| word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let piece = match atom {
        Atom::Sign(c @ ('{' | '}' | '#')) => format!("\\{c}"),
        // Latin Modern Math, the default of unicode-math, has no `\setminus`.
        Atom::Sign('∖') => r"\mathbin{\backslash}".into(),
        Atom::Sign('−') => "-".into(),
        Atom::Sign('…') => r"\ldots{}".into(),
        Atom::Letter(c) | Atom::Sign(c) => {
            symbols::command(*c).map_or_else(|| c.to_string(), |command| format!("\\{command}"))
        }
        // In braces, or Spanish babel would make the point a comma.
        Atom::Upright(digits) if digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => {
            digits.replace('.', "{.}")
        }
        Atom::Upright(word) if is_plain(word) => format!("\\mathrm{{{word}}}"),
        Atom::Upright(words) => format!("\\textrm{{{}}}", text(words)),
        Atom::Word(word) if is_plain(word) => format!("\\mathit{{{}}}", word.replace('_', "\\_")),
        Atom::Word(words) => format!("\\textit{{{}}}", text(words)),
        Atom::Literal(literal) => format!("\\mbox{{\\ttfamily {}}}", typewriter(literal)),
        Atom::Scripts(below, above) => {
            let given = [('_', below), ('^', above)].into_iter().filter(|script| !script.1.is_empty());
            given.map(|(mark, script)| format!("{mark}{{{}}}", math(script))).collect()
        }
        Atom::Arrow(label) => format!("\\xrightarrow{{{}}}", math(label)),
        Atom::Tex(raw, _) => format!("{{{raw}}}"),
        Atom::Space => r"\ ".into(),
        Atom::Seam => String::new(),
    };
    let after_command = out.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    if after_command.len() < out.len()
        && after_command.ends_with('\\')
        && piece.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        out.push(' ');
    }
    out.push_str(&piece);
}

/// For math mode, on one line.
pub(crate) fn math(math: &Math) -> String {
    let mut out = String::new();
    math.0.iter().for_each(|atom| push_atom(&mut out, atom));
    out
}

/// For running text. A long formula may break between its items.
pub(crate) fn inline(formula: &Math) -> String {
    let piece = |(atoms, _): (&[Atom], f64)| {
        let small =
            metrics::pieces(atoms, UNBROKEN_POINTS[0], 10.0).into_iter().map(|piece| math(&Math(piece.0.to_vec())));
        small.collect::<Vec<_>>().join(r"\penalty3000 ")
    };
    let pieces: Vec<_> = metrics::pieces(&formula.0, UNBROKEN_POINTS[1], 10.0).into_iter().map(piece).collect();
    format!("${}$", pieces.join(r"\allowbreak "))
}

/// A web address as the argument of `\href`.
pub(crate) fn address(address: &str) -> String {
    let escaped = |byte: u8| match byte {
        b'%' | b'#' | b'&' => format!("\\{}", char::from(byte)),
        _ if byte.is_ascii_alphanumeric() || b"-._:/?=@+,;()".contains(&byte) => char::from(byte).into(),
        _ => format!("\\%{byte:02X}"),
    };
    address.bytes().map(escaped).collect()
}

/// A key for `\label` and `\csname`: different for different texts, and safe in both.
pub(crate) fn key(text: &str) -> String {
    let safe = |c: char| {
        if c.is_alphanumeric() || "-_.".contains(c) { c.to_string() } else { format!("+{:X}+", u32::from(c)) }
    };
    text.chars().map(safe).collect()
}

/// Text for a `%` comment, which any engine must be able to read.
pub(crate) fn comment(text: &str) -> String {
    // TeX reads `^^M` as a line end even there.
    text.replace(char::is_control, " ").replace("^^", "^ ^")
}
