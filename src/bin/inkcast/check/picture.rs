//! The findings of `check` as a picture.

use std::io;
use std::path::Path;

use inkcast::inspect::Inspector;
use inkcast::{Color, Frame};

use super::{Args, Findings, Outline};
use crate::failure::{About, Result};

/// How many glyphs stand for a whole font.
const WORST_GLYPHS: usize = 9;

pub(super) fn write(file: &Path, args: &Args, findings: &Findings) -> Result<()> {
    let mut outlines: Vec<_> =
        findings.outlines.iter().filter(|outline| !outline.report.contours.is_empty()).collect();
    if args.takes_whole_font() {
        let worst = |of: &Outline| of.report.near_misses.first().map_or(0.0, |miss| miss.severity);
        outlines.sort_by(|a, b| worst(b).total_cmp(&worst(a)));
        outlines.truncate(WORST_GLYPHS);
    }
    let size = args.size.unwrap_or(if outlines.len() > 1 { 480.0 } else { 720.0 });
    let mut inspector = Inspector::new().size(size).y_up(args.fonts.names_a_font());
    for outline in outlines {
        if let Some(specimen) = &outline.specimen {
            inspector = inspector.specimen(specimen.clone().caption(caption(outline)));
        }
    }
    let scene = inspector.to_scene()?;
    let picture = Frame::new().background(Color::WHITE).margin(24).place(&scene)?;
    if file == Path::new("-") {
        picture.write_png(io::stdout().lock()).about("standard output")
    } else {
        Ok(picture.save(file)?)
    }
}

/// Characters go by number, since the caption's font may not have them.
fn caption(outline: &Outline) -> String {
    match (outline.glyph, outline.character) {
        (None, _) => String::new(),
        (Some(glyph), None) => format!("glyph {}", glyph.0),
        (Some(glyph), Some(c)) => format!("glyph {}, U+{:04X}", glyph.0, u32::from(c)),
    }
}
