//! The fonts that figures carry with them: New Computer Modern, which is the face of TeX, and
//! DejaVu Sans Mono for what its typewriter letters lack.

use std::fmt::Write;
use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

/// The unit of outlines and advances.
pub(crate) const UNITS_IN_AN_EM: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Font {
    Math,
    Italic,
    Mono,
}

/// As `build.rs` has put them there.
static FILES: [&[u8]; 3] = [
    include_bytes!(concat!(env!("OUT_DIR"), "/NewCMMath-Regular")),
    include_bytes!(concat!(env!("OUT_DIR"), "/NewCM10-Italic")),
    include_bytes!(concat!(env!("OUT_DIR"), "/DejaVuSansMono")),
];

static FACES: LazyLock<[Face<'static>; 3]> =
    LazyLock::new(|| FILES.map(|file| Face::parse(file, 0).expect("the build has parsed it")));

impl Font {
    pub(crate) const ALL: [Self; 3] = [Self::Math, Self::Italic, Self::Mono];

    pub(crate) fn data(self) -> &'static [u8] {
        FILES[self as usize]
    }

    /// Its family and style, as CSS names them.
    pub(crate) fn family(self) -> (&'static str, &'static str) {
        [("NewComputerModern Math", "normal"), ("NewComputerModern", "italic"), ("DejaVu Sans Mono", "normal")]
            [self as usize]
    }

    fn face(self) -> &'static Face<'static> {
        &FACES[self as usize]
    }

    fn scale(self) -> f64 {
        UNITS_IN_AN_EM / f64::from(self.face().units_per_em())
    }

    pub(super) fn glyph(self, character: char) -> Option<Glyph> {
        self.face().glyph_index(character).map(|id| Glyph { font: self, id: id.0, character })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Glyph {
    pub font: Font,
    pub character: char,
    id: u16,
}

impl Glyph {
    /// Short, and different for each.
    pub(crate) fn name(self) -> String {
        format!("{}{:x}", ["m", "i", "t"][self.font as usize], u32::from(self.character))
    }

    pub(super) fn advance(self) -> f64 {
        f64::from(self.font.face().glyph_hor_advance(GlyphId(self.id)).unwrap_or(0)) * self.font.scale()
    }

    /// The space that a slanted letter of a formula wants after it.
    pub(super) fn italic_correction(self) -> f64 {
        let correction =
            || Some(self.font.face().tables().math?.glyph_info?.italic_corrections?.get(GlyphId(self.id))?.value);
        f64::from(correction().unwrap_or(0)) * self.font.scale()
    }

    /// As the data of an SVG path, with y up.
    pub(crate) fn outline(self) -> String {
        let mut pen = Pen { path: String::new(), at: (0, 0), scale: self.font.scale() };
        self.font.face().outline_glyph(GlyphId(self.id), &mut pen);
        pen.path
    }
}

/// Writes relative coordinates, which are the shortest.
struct Pen {
    path: String,
    at: (i32, i32),
    scale: f64,
}

impl Pen {
    fn command(&mut self, letter: char, points: &[(f32, f32)]) {
        let (from, start) = (self.at, self.path.len() + 1);
        self.path.push(letter);
        for &(x, y) in points {
            self.at = ((f64::from(x) * self.scale).round() as i32, (f64::from(y) * self.scale).round() as i32);
            for step in [self.at.0 - from.0, self.at.1 - from.1] {
                let space = if step >= 0 && self.path.len() > start { " " } else { "" };
                let _ = write!(self.path, "{space}{step}");
            }
        }
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.at = (0, 0);
        self.command('M', &[(x, y)]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.command('l', &[(x, y)]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.command('q', &[(x1, y1), (x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.command('c', &[(x1, y1), (x2, y2), (x, y)]);
    }

    fn close(&mut self) {
        self.path.push('z');
    }
}
