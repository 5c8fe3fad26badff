//! Reads a glyph's contours from whichever table holds them: `glyf` for TrueType, or `charstring`
//! for CFF. Both draw with a `pen`.

mod charstring;
mod glyf;
mod pen;

use harfrust::font::glyph::outline::{DrawMemory, DrawOptions, OutlineGlyph};
use harfrust::font::glyph::{GlyphSource, GlyphSourceOrder};
use kurbo::BezPath;
use ttf_parser::{OutlineBuilder, Tag};

use super::face::Face;
use super::{Font, GlyphId, unreadable};
use crate::Result;
pub(super) use pen::Pen;
use pen::cannot_draw;

const TRUETYPE: GlyphSourceOrder = GlyphSourceOrder::new(&[GlyphSource::Glyf]);

pub(super) fn read(font: &Font, id: GlyphId) -> Result<BezPath> {
    let face = font.face();
    let count = face.number_of_glyphs();
    let glyph = (u16::try_from(id.0).ok().filter(|&id| id < count))
        .map(ttf_parser::GlyphId)
        .ok_or_else(|| unreadable(format!("the font has only {count} glyphs")))?;
    let mut pen = Pen::default();
    if let Some(composite) = variable_composite(font, id) {
        composite.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen).map_err(cannot_draw)?;
    } else if let Some(table) = truetype_table(font) {
        if glyf::draw(face, table, &font.0.coords, glyph, &mut pen)? == glyf::Drawn::Declined {
            pen = Pen::default();
            let glyphs = font.shaping().outline_glyphs_with(TRUETYPE);
            let found = glyphs.get(id.0.into()).ok_or_else(glyf::damaged)?;
            found
                .draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen)
                .map_err(|_| glyf::damaged())?;
        }
    } else if charstring::is_present(font.shaping()) {
        charstring::draw(face, font.shaping(), glyph, &mut pen)?;
    } else {
        return Err(unreadable(why_no_outlines(face)));
    }
    OutlineBuilder::close(&mut pen);
    Ok(pen.path)
}

/// Refuses a glyph that is past the limits on components and points, before a hinter reads it.
#[cfg(feature = "hinting")]
pub(super) fn check_work(font: &Font, id: GlyphId) -> Result<()> {
    let is_fine = |glyph| {
        truetype_table(font).is_none()
            || glyf::is_within_limits(font.face(), &font.0.coords, ttf_parser::GlyphId(glyph))
    };
    // Reading it gives the error its usual words.
    if u16::try_from(id.0).is_ok_and(is_fine) { Ok(()) } else { font.stored_outline(id).map(drop) }
}

/// The `glyf` table, unless the font has CFF outlines too and its version tag chooses them.
pub(super) fn truetype_table(font: &Font) -> Option<ttf_parser::glyf::Table<'_>> {
    let is_tagged_cff = || {
        read_fonts::FontRef::from_index(font.face().raw_face().data, font.face_index())
            .is_ok_and(|face| face.table_directory().sfnt_version().to_be_bytes() == *b"OTTO")
    };
    font.face()
        .tables()
        .glyf
        .filter(|_| !(charstring::is_present(font.shaping()) && is_tagged_cff()))
}

/// A glyph of the `VARC` table, whose entry among the other outlines is empty.
fn variable_composite(font: &Font, id: GlyphId) -> Option<OutlineGlyph<'_>> {
    font.face().raw_face().table(Tag::from_bytes(b"VARC"))?;
    let glyph = font.shaping().outline_glyphs_with(GlyphSourceOrder::OUTLINES).get(id.0.into());
    glyph.filter(|glyph| matches!(glyph, OutlineGlyph::Varc(_)))
}

fn why_no_outlines(face: &Face) -> String {
    let outline_tables = [b"glyf", b"CFF ", b"CFF2"].map(Tag::from_bytes);
    let mut records = face.raw_face().table_records.into_iter();
    match records.find(|record| outline_tables.contains(&record.tag)) {
        Some(record) => format!("the '{}' table is damaged or cut short", record.tag),
        None => "the font has no outlines".into(),
    }
}
