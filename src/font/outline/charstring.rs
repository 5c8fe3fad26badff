//! CFF and CFF2 outlines.
//!
//! read-fonts draws them: it knows `dotsection` and CFF2 without a variation store, and it bounds
//! the work of nested subroutines. It also reads on past most damage, so where it finds nothing to
//! draw, ttf-parser tells an empty glyph from a damaged one.

use harfrust::font::glyph::outline::OutlineGlyph;
use harfrust::font::glyph::{GlyphSource, GlyphSourceOrder};
use kurbo::Affine;
use read_fonts::ps::Transform;
use ttf_parser::{CFFError, GlyphId, OutlineBuilder};

use super::pen::{Pen, cannot_draw};
use crate::Result;
use crate::font::face::Face;
use crate::font::unreadable;

const SOURCES: GlyphSourceOrder = GlyphSourceOrder::new(&[GlyphSource::Cff, GlyphSource::Cff2]);

pub(super) fn is_present(font: &harfrust::Font) -> bool {
    !font.outline_glyphs_with(SOURCES).is_empty()
}

pub(super) fn draw(
    face: &Face,
    font: &harfrust::Font,
    glyph: GlyphId,
    pen: &mut Pen,
) -> Result<()> {
    let Some(OutlineGlyph::Cff(found)) = font.outline_glyphs_with(SOURCES).get(glyph.0.into())
    else {
        return Err(unreadable("its CFF font dictionary is damaged"));
    };
    // `OutlineGlyph::draw` would cut coordinates to whole units, as FreeType does.
    (found.cff_font())
        .evaluate_charstring(found.subfont(), found.glyph(), found.normalized_coords(), pen)
        .map_err(cannot_draw)?;
    pen.path.apply_affine(to_font_units(found.cff_font().transform(found.subfont(), None)));
    if !pen.path.is_empty() {
        return Ok(());
    }
    match face.tables().cff.as_ref().map(|table| table.outline(glyph, &mut Discard)) {
        None | Some(Ok(_)) => Ok(()),
        // These are about the box, which we do not use: it is empty, or too big for 16 bits.
        Some(Err(CFFError::ZeroBBox | CFFError::BboxOverflow)) => Ok(()),
        Some(Err(cause)) => Err(unreadable(format!("its CFF outline is damaged ({cause:?})"))),
    }
}

/// The `FontMatrix`, relative to the em. It is the identity in most fonts.
fn to_font_units(transform: Transform) -> Affine {
    // read-fonts keeps the offset in whole units, and its scale leads to 64ths of a unit.
    let [xx, yx, xy, yy, dx, dy] = transform.matrix.elements();
    let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(|factor| factor.to_f64());
    let scale = transform.scale.map_or(1.0, |scale| scale.to_f64() / 64.0);
    Affine::new([xx, yx, xy, yy, dx.to_bits().into(), dy.to_bits().into()]).then_scale(scale)
}

struct Discard;

impl OutlineBuilder for Discard {
    fn move_to(&mut self, _: f32, _: f32) {}
    fn line_to(&mut self, _: f32, _: f32) {}
    fn quad_to(&mut self, _: f32, _: f32, _: f32, _: f32) {}
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, _: f32, _: f32) {}
    fn close(&mut self) {}
}
