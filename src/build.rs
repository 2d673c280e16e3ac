//! Takes the three fonts that figures use out of the seventeen of `typst-assets`, so that no binary holds the others.

use std::path::PathBuf;

use ttf_parser::{Face, name_id};

const FONTS: [&str; 3] = ["NewCMMath-Regular", "NewCM10-Italic", "DejaVuSansMono"];

fn is_called(font: &[u8], wanted: &str) -> bool {
    Face::parse(font, 0).is_ok_and(|face| {
        let mut names = face.names().into_iter().filter(|name| name.name_id == name_id::POST_SCRIPT_NAME);
        names.any(|name| name.to_string().is_some_and(|name| name == wanted))
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/build.rs");
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo sets OUT_DIR")?);
    for name in FONTS {
        let font = typst_assets::fonts().find(|font| is_called(font, name));
        std::fs::write(folder.join(name), font.ok_or(format!("typst-assets has no font {name}"))?)?;
    }
    Ok(())
}
