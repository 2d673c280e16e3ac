//! The characters beyond ASCII that pdfLaTeX can set in text, and their commands.

use unicode_normalization::UnicodeNormalization;

use super::symbols;

#[rustfmt::skip]
const ACCENTS: [(char, char); 13] = [
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='), ('\u{306}', 'u'),
    ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'), ('\u{30c}', 'v'), ('\u{323}', 'd'),
    ('\u{327}', 'c'),
];
#[rustfmt::skip]
const LETTERS: [(char, &str); 10] = [
    ('ß', r"\ss{}"), ('æ', r"\ae{}"), ('Æ', r"\AE{}"), ('œ', r"\oe{}"), ('Œ', r"\OE{}"), ('ø', r"\o{}"), ('Ø', r"\O{}"),
    ('ł', r"\l{}"), ('Ł', r"\L{}"), ('ı', r"\i{}"),
];
#[rustfmt::skip]
pub(super) const MARKS: [(char, &str); 32] = [
    ('\u{a0}', "~"), ('–', r"\textendash{}"), ('—', r"\textemdash{}"), ('‘', r"\textquoteleft{}"),
    ('’', r"\textquoteright{}"), ('“', r"\textquotedblleft{}"), ('”', r"\textquotedblright{}"), ('…', r"\dots{}"),
    ('°', r"\ensuremath{^\circ}"), ('§', r"\S{}"), ('£', r"\pounds{}"), ('€', r"\texteuro{}"), ('©', r"\copyright{}"),
    ('−', r"\ensuremath{-}"), ('²', r"\textsuperscript{2}"), ('³', r"\textsuperscript{3}"), ('•', r"\textbullet{}"),
    ('¡', r"\textexclamdown{}"), ('¿', r"\textquestiondown{}"), ('¶', r"\P{}"), ('†', r"\dag{}"), ('‡', r"\ddag{}"),
    ('™', r"\texttrademark{}"), ('®', r"\textregistered{}"), ('¥', r"\textyen{}"), ('½', r"\textonehalf{}"),
    ('¼', r"\textonequarter{}"), ('÷', r"\textdiv{}"), ('¹', r"\textsuperscript{1}"), ('ª', r"\textordfeminine{}"),
    ('º', r"\textordmasculine{}"), ('\u{202f}', r"\,"),
];
/// What TeX's original fonts lack and those of the encoding T1 have.
#[rustfmt::skip]
const ONLY_IN_T1: [(char, &str); 22] = [
    ('«', r"\guillemotleft"), ('»', r"\guillemotright"), ('‹', r"\guilsinglleft"), ('›', r"\guilsinglright"),
    ('„', r"\quotedblbase"), ('‚', r"\quotesinglbase"), ('ð', r"\dh"), ('Ð', r"\DH"), ('þ', r"\th"), ('Þ', r"\TH"),
    ('đ', r"\dj"), ('Đ', r"\DJ"), ('ŋ', r"\ng"), ('Ŋ', r"\NG"), ('ą', r"\k a"), ('Ą', r"\k A"), ('ę', r"\k e"),
    ('Ę', r"\k E"), ('į', r"\k i"), ('Į', r"\k I"), ('ų', r"\k u"), ('Ų', r"\k U"),
];

fn latin(c: char) -> Option<String> {
    if let Some((_, command)) = LETTERS.iter().find(|entry| entry.0 == c) {
        return Some((*command).into());
    }
    if let Some((_, command)) = ONLY_IN_T1.iter().find(|entry| entry.0 == c) {
        return Some(format!(r"{{\ifdefined\Umathchar\else\fontencoding{{T1}}\selectfont\fi{command}}}"));
    }
    let mut parts = c.nfd();
    let (base, mark) = (parts.next().filter(char::is_ascii_alphabetic)?, parts.next()?);
    let accent = ACCENTS.iter().find(|entry| entry.0 == mark).filter(|_| parts.next().is_none())?.1;
    Some(format!("\\{accent}{{{base}}}"))
}

pub(super) fn is_latin(c: char) -> bool {
    c.is_ascii_alphabetic() || latin(c).is_some()
}

pub(super) fn beyond_ascii(c: char) -> Option<String> {
    let mark = || MARKS.iter().find(|entry| entry.0 == c).map(|entry| entry.1.to_owned());
    let subscript =
        || ('₀'..='₉').contains(&c).then(|| format!("\\textsubscript{{{}}}", u32::from(c) - u32::from('₀')));
    // `\Cap` needs a package that a figure cannot count on.
    let symbol = || symbols::command(c).filter(|_| c != '⋒').map(|command| format!("\\ensuremath{{\\{command}}}"));
    latin(c).or_else(mark).or_else(subscript).or_else(symbol)
}

/// Whether pdfLaTeX can set `c`.
pub(crate) fn can_set(c: char) -> bool {
    c.is_ascii() || beyond_ascii(c).is_some()
}
