//! Black and white or grey bitmaps, from the strikes of `EBDT`, as outlines.

use kurbo::{Affine, BezPath, Rect, Shape};
use read_fonts::TableProvider;
use read_fonts::tables::bitmap::{BitmapContent, BitmapDataFormat, BitmapMetrics, BitmapSize};

use crate::font::{Font, GlyphId, outline, unreadable};
use crate::{Error, Result};

/// How many glyphs are looked at, to tell whether a font has outlines.
const SAMPLES: u32 = 32;

/// The most bitmaps that one glyph may be composed of.
const MAX_PARTS: u32 = 64;

/// Some fonts have strikes beside real outlines, and those are drawn from the outlines.
pub(super) fn replaces_outlines(font: &Font) -> bool {
    let is_drawn = |sample: &u32| {
        outline::read(font, GlyphId(sample * font.glyph_count() / SAMPLES))
            .is_ok_and(|path| !path.is_empty())
    };
    font.face().table(b"EBLC").is_some()
        && (1..SAMPLES).filter(is_drawn).count() < SAMPLES as usize / 4
}

/// The glyph from the nearest strike that has it, and its advance, scaled to `size` pixels an em.
pub(super) fn read(font: &Font, glyph: GlyphId, size: f64) -> Result<Option<(BezPath, f64)>> {
    let table = font.shaping().tables().eblc().map_err(|_| damaged(font))?;
    let mut strikes: Vec<_> =
        table.bitmap_sizes().iter().filter(|strike| strike.ppem_y() != 0).collect();
    let miss = |strike: &BitmapSize| (f64::from(strike.ppem_y()) - size).abs();
    strikes.sort_by(|a, b| miss(a).total_cmp(&miss(b)).then(b.ppem_y().cmp(&a.ppem_y())));
    for strike in strikes {
        let mut reader = Reader { font, strike, path: BezPath::new(), parts: 0 };
        if let Some([left, top, advance]) = reader.add(glyph, [0.0; 2])? {
            let scale = size / f64::from(strike.ppem_y());
            return Ok(Some((
                Affine::translate((left, top)).then_scale(scale) * reader.path,
                advance * scale,
            )));
        }
    }
    // A glyph that no strike has is blank, unless it has an outline after all.
    let is_blank = glyph.0 < font.glyph_count() && outline::read(font, glyph).is_err();
    Ok(is_blank.then(|| (BezPath::new(), font.stored_advance(glyph) * size / font.units_per_em())))
}

fn damaged(font: &Font) -> Error {
    unreadable("its bitmaps are damaged").about(font.source())
}

struct Reader<'a> {
    font: &'a Font,
    strike: &'a BitmapSize,
    /// With y up, from the top left corner.
    path: BezPath,
    parts: u32,
}

impl Reader<'_> {
    /// Adds a bitmap with its corner at a place. Returns its bearings and advance, if the strike has it.
    fn add(&mut self, glyph: GlyphId, [x, y]: [f64; 2]) -> Result<Option<[f64; 3]>> {
        let (font, tables) = (self.font, self.font.shaping().tables());
        let (Ok(index), Ok(data), ..MAX_PARTS) = (tables.eblc(), tables.ebdt(), self.parts) else {
            return Err(damaged(font));
        };
        self.parts += 1;
        let Some(location) = self
            .strike
            .location(index.offset_data(), glyph.0.into())
            .ok()
            .filter(|own| own.data_size != 0)
        else {
            return Ok(None);
        };
        let bitmap = data.data(&location).map_err(|_| damaged(font))?;
        let (size, left, top, advance) = match bitmap.metrics {
            BitmapMetrics::Small(own) => {
                ([own.width(), own.height()], own.bearing_x(), own.bearing_y(), own.advance())
            }
            BitmapMetrics::Big(own) => (
                [own.width(), own.height()],
                own.hori_bearing_x(),
                own.hori_bearing_y(),
                own.hori_advance(),
            ),
        };
        match bitmap.content {
            BitmapContent::Composite(parts) => {
                for part in parts {
                    self.add(
                        GlyphId(part.glyph_id().to_u32()),
                        [x + f64::from(part.x_offset()), y - f64::from(part.y_offset())],
                    )?;
                }
            }
            BitmapContent::Data(format, bits)
                if format != BitmapDataFormat::Png
                    && matches!(location.bit_depth, 1 | 2 | 4 | 8) =>
            {
                self.add_pixels(
                    bits,
                    (format, location.bit_depth.into()),
                    size.map(usize::from),
                    [x, y],
                );
            }
            BitmapContent::Data(..) => return Err(damaged(font)),
        }
        Ok(Some([left.into(), top.into(), advance.into()]))
    }

    /// Adds a box for each run of equal pixels. That of a grey one is only as high as it is dark.
    fn add_pixels(
        &mut self,
        bits: &[u8],
        (format, depth): (BitmapDataFormat, usize),
        [width, height]: [usize; 2],
        [x, y]: [f64; 2],
    ) {
        let stride = if format == BitmapDataFormat::ByteAligned {
            (width * depth).next_multiple_of(8)
        } else {
            width * depth
        };
        for row in 0..height {
            let level =
                |bit: usize| bits.get(bit / 8).map_or(0, |byte| byte << (bit % 8) >> (8 - depth));
            let levels: Vec<u8> =
                (0..width).map(|column| level(row * stride + column * depth)).collect();
            let (mut left, bottom) = (x, y - row as f64 - 1.0);
            for run in levels.chunk_by(|a, b| a == b) {
                let (right, share) = (
                    left + run.len() as f64,
                    f64::from(run[0]) / f64::from(u8::MAX >> (8 - depth)),
                );
                if share > 0.0 {
                    self.path
                        .extend(Rect::new(left, bottom, right, bottom + share).path_elements(0.0));
                }
                left = right;
            }
        }
    }
}
