//! A layout as PDF or PNG, by way of its SVG.

use std::collections::BTreeSet;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree, fontdb};

use super::Figure;
use super::layout::Layout;
use super::svg::{self, Lettering};
use crate::error::{Diagnostic, Error, Result, listed};
use crate::notation::fonts::Font;

/// A PNG has the first resolution, unless it would then have more pixels than the second.
const DOTS_IN_AN_INCH: f32 = 300.0;
const MOST_PIXELS: f32 = 60e6;
const POINTS_IN_AN_INCH: f32 = 72.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PrintFormat {
    Pdf,
    Png,
}

pub(crate) struct Printed {
    pub bytes: Vec<u8>,
    pub warning: Option<Diagnostic>,
}

/// The characters of the text that is left to the reader's fonts.
fn foreign(svg: &str) -> BTreeSet<char> {
    let spans = svg.split(r#"fill-opacity="1">"#).skip(1).filter_map(|rest| rest.split_once("</tspan>"));
    spans.flat_map(|span| span.0.chars()).filter(|c| !c.is_ascii()).collect()
}

fn has(fonts: &fontdb::Database, face: fontdb::ID, c: char) -> bool {
    let look_up = |data: &[u8], index| ttf_parser::Face::parse(data, index).ok()?.glyph_index(c);
    fonts.with_face_data(face, look_up).flatten().is_some()
}

pub(super) fn print(figure: &Figure, layout: &Layout, format: PrintFormat) -> Result<Printed> {
    let mut svg = svg::write(figure, layout, Lettering::Text);
    let mut options = Options { dpi: POINTS_IN_AN_INCH, ..Options::default() };
    let (fonts, foreign) = (options.fontdb_mut(), foreign(&svg));
    Font::ALL.into_iter().for_each(|font| fonts.load_font_data(font.data().to_vec()));
    // Only then does the file depend on the machine.
    if !foreign.is_empty() {
        fonts.load_system_fonts();
    }
    fonts.set_serif_family(Font::Math.family().0);
    let lacking: Vec<String> =
        foreign.into_iter().filter(|&c| !fonts.faces().any(|face| has(fonts, face.id, c))).map(String::from).collect();
    lacking.iter().for_each(|lacked| svg = svg.replace(lacked, "□"));
    let warning = (!lacking.is_empty()).then(|| {
        Diagnostic::new(format!("no font on this machine has {}, so each is a box", listed(&lacking, 12)))
            .hint("install one, or write SVG")
    });
    let tree = Tree::from_str(&svg, &options).map_err(Error::internal)?;
    let bytes = match format {
        PrintFormat::Pdf => svg2pdf::to_pdf(&tree, Default::default(), Default::default()).map_err(Error::internal)?,
        PrintFormat::Png => {
            let (width, height) = (tree.size().width(), tree.size().height());
            let scale = (DOTS_IN_AN_INCH / POINTS_IN_AN_INCH).min((MOST_PIXELS / (width * height)).sqrt());
            let [across, down] = [width, height].map(|points| ((points * scale) as u32).max(1));
            let mut pixels = Pixmap::new(across, down).ok_or_else(|| Error::internal("the picture has no size"))?;
            resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
            pixels.encode_png().map_err(Error::internal)?
        }
    };
    Ok(Printed { bytes, warning })
}
