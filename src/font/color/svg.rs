//! Glyphs of the `SVG ` table. This is the one place where `font` calls up into `svg`.

use std::sync::{Arc, Mutex, PoisonError};

use read_fonts::TableProvider;

use super::palette::Palette;
use crate::font::{Font, GlyphId};
use crate::svg::GlyphSheet;
use crate::{Color, Result, Scene};

/// The most documents that stay unpacked. One may hold thousands of glyphs.
const MAX_KEPT: usize = 4;

/// Each with the address of its bytes in the font. The newest comes first.
#[derive(Default)]
pub(crate) struct Documents(Mutex<Vec<(usize, Arc<GlyphSheet>)>>);

/// The document whose range holds a glyph.
fn sheet(font: &Font, glyph: GlyphId) -> Option<Result<Arc<GlyphSheet>>> {
    let bytes = font.shaping().tables().svg().ok()?.glyph_data(glyph.0.into())?;
    let mut kept = font.0.documents.0.lock().unwrap_or_else(PoisonError::into_inner);
    let sheet = match kept.iter().position(|(address, _)| *address == bytes.as_ptr().addr()) {
        Some(index) => Ok(kept.remove(index).1),
        None => GlyphSheet::new(bytes).map(Arc::new),
    };
    Some(sheet.inspect(|sheet| {
        kept.truncate(MAX_KEPT - 1);
        kept.insert(0, (bytes.as_ptr().addr(), sheet.clone()));
    }))
}

/// A damaged document counts as having all of its glyphs.
pub(super) fn has_glyph(font: &Font, glyph: GlyphId) -> bool {
    sheet(font, glyph).is_some_and(|sheet| sheet.map_or(true, |sheet| sheet.has(glyph.0)))
}

pub(super) fn read(
    font: &Font,
    glyph: GlyphId,
    (palette, foreground): (&Palette<'_>, Color),
    pixels_per_em: f64,
) -> Result<Option<Scene>> {
    let Some(sheet) = sheet(font, glyph).transpose()? else { return Ok(None) };
    sheet.glyph(glyph.0, [font.units_per_em(), pixels_per_em], foreground, |entry| {
        palette.color(entry, 1.0).ok()
    })
}
