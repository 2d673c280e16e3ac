//! Mathematics as glyphs in their places, much as TeX would set it.

use super::fonts::{Font, Glyph, UNITS_IN_AN_EM};
use super::spans::{Face, Span, spans};
use super::{Math, metrics};

/// TeX's space after a comma. It is told from the others by being a thin space here.
const AFTER_COMMA: char = '\u{2009}';
/// In ems: that space, any other, a typewriter's character, and how far scripts are lowered and raised.
const THIN: f64 = 0.167;
const SPACE: f64 = 0.28;
const TYPEWRITER: f64 = 0.525;
const LOWERED: [f64; 2] = [0.15, 0.26];
const RAISED: f64 = 0.38;
/// Characters that are narrower in TeX than in these fonts, with the size that makes up for it.
const NARROWER_IN_TEX: [(char, f64); 2] = [('∅', 0.75), ('_', 0.55)];

pub(crate) struct Placed {
    pub glyph: Glyph,
    /// From the start of its run, in points.
    pub x: f64,
    /// Its size as a share of the run's.
    pub scale: f64,
}

/// Text of one size on one baseline. It has no glyphs if our fonts lack its characters.
pub(crate) struct Run {
    pub text: String,
    pub glyphs: Vec<Placed>,
    pub x: f64,
    pub width: f64,
    pub raise: f64,
    pub size: f64,
}

impl Run {
    /// Whether it is left to the reader's own fonts.
    pub(crate) fn is_foreign(&self) -> bool {
        self.glyphs.is_empty() && !self.text.trim().is_empty()
    }
}

#[derive(Default)]
pub(crate) struct Line {
    pub runs: Vec<Run>,
    pub width: f64,
}

/// Unicode's letter of a mathematical alphabet that starts at `capital_a`.
fn in_alphabet(c: char, capital_a: u32) -> Option<char> {
    let place = match c {
        'A'..='Z' => u32::from(c) - u32::from('A'),
        'a'..='z' => u32::from(c) - u32::from('a') + 26,
        _ => return None,
    };
    char::from_u32(capital_a + place)
}

fn math_italic(c: char) -> Option<char> {
    match c {
        // The alphabet has a hole where Planck's constant was there first.
        'h' => Some('ℎ'),
        'µ' => math_italic('μ'),
        'α'..='ω' => char::from_u32(0x1D6FC + u32::from(c) - u32::from('α')),
        _ => "ϵϑϰϕϱϖ"
            .chars()
            .zip('\u{1D716}'..)
            .find(|pair| pair.0 == c)
            .map(|pair| pair.1)
            .or_else(|| in_alphabet(c, 0x1D434)),
    }
}

/// The glyph for a character, and its size as a share of the text's.
fn glyph(face: Face, c: char) -> Option<(Glyph, f64)> {
    let typed = || c.to_digit(10).and_then(|digit| char::from_u32(0x1D7F6 + digit)).or_else(|| in_alphabet(c, 0x1D670));
    let own = match face {
        Face::Roman => Font::Math.glyph(c),
        Face::Italic => Font::Math.glyph(math_italic(c).unwrap_or(c)),
        Face::Word => Font::Italic.glyph(c),
        Face::Typewriter => typed().map_or_else(|| Font::Mono.glyph(c), |typed| Font::Math.glyph(typed)),
    };
    let found = own.or_else(|| Font::ALL.into_iter().find_map(|font| font.glyph(c)))?;
    // Scripts that join their letters must be shaped, which is left to the reader's own font.
    let is_joined = ('\u{590}'..'\u{1100}').contains(&c);
    let scale = if found.font == Font::Mono && found.advance() > 0.0 {
        TYPEWRITER * UNITS_IN_AN_EM / found.advance()
    } else {
        1.0
    };
    let narrower = NARROWER_IN_TEX.into_iter().find(|entry| entry.0 == c && found.font != Font::Mono);
    (!is_joined).then_some((found, narrower.map_or(scale, |entry| entry.1)))
}

impl Line {
    fn push(&mut self, face: Face, c: char, size: f64, raise: f64) {
        let is_space = c.is_whitespace();
        let found = glyph(face, c).filter(|_| !is_space);
        let ems = match found {
            Some((glyph, scale)) => {
                let correction = if face == Face::Italic { glyph.italic_correction() } else { 0.0 };
                (glyph.advance() + correction) * scale / UNITS_IN_AN_EM
            }
            None if c == AFTER_COMMA => THIN,
            None if is_space => {
                if face == Face::Typewriter {
                    TYPEWRITER
                } else {
                    SPACE
                }
            }
            None => f64::from(metrics::foreign_glyph(c)) / UNITS_IN_AN_EM,
        };
        let goes_on = |run: &Run| {
            let is_alike = is_space || run.glyphs.is_empty() == found.is_none();
            is_alike && (run.size, run.raise) == (size, raise) && (run.x + run.width - self.width).abs() < 1e-6
        };
        if !self.runs.last().is_some_and(goes_on) {
            self.runs.push(Run { text: String::new(), glyphs: Vec::new(), x: self.width, width: 0.0, raise, size });
        }
        if let Some(run) = self.runs.last_mut() {
            run.text.push(if is_space { ' ' } else { c });
            run.glyphs.extend(found.map(|(glyph, scale)| Placed { glyph, x: run.width, scale }));
            run.width += ems * size;
        }
        self.width += ems * size;
    }

    fn add(&mut self, math: &Math, size: f64, raise: f64, is_script: bool) {
        let after_comma = if is_script { String::new() } else { AFTER_COMMA.into() };
        for span in spans(math, &after_comma) {
            match span {
                Span::Text(face, text) => text.chars().for_each(|c| self.push(face, c, size, raise)),
                Span::Scripts(below, above) => {
                    let (small, start) = (metrics::script_size(size), self.width);
                    // A subscript tucks in under a slanted letter.
                    let last = self.runs.last().and_then(|run| run.glyphs.last());
                    self.width -= last.map_or(0.0, |last| last.glyph.italic_correction()) * size / UNITS_IN_AN_EM;
                    self.add(below, small, raise - LOWERED[usize::from(!above.is_empty())] * size, true);
                    let low = std::mem::replace(&mut self.width, start);
                    self.add(above, small, raise + RAISED * size, true);
                    self.width = self.width.max(low) + 0.5;
                }
            }
        }
    }
}

/// One line at a size in points. It is never wider than [`metrics`] says, which is what its box is made for.
pub(crate) fn set(math: &Math, size: f64) -> Line {
    let mut line = Line::default();
    line.add(math, size, 0.0, false);
    let squeeze = (metrics::width(math, size) / line.width).min(1.0);
    for run in &mut line.runs {
        (run.x, run.width) = (run.x * squeeze, run.width * squeeze);
        run.glyphs.iter_mut().for_each(|placed| placed.x *= squeeze);
    }
    Line { width: line.width * squeeze, ..line }
}

/// The characters that are left to the reader's own fonts.
pub(crate) fn foreign(math: &Math) -> Vec<char> {
    let runs = set(math, 10.0).runs;
    runs.iter().filter(|run| run.is_foreign()).flat_map(|run| run.text.chars()).filter(|c| !c.is_ascii()).collect()
}
