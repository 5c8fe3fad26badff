//! Glyphs that are PNG pictures, from the strikes of `sbix` and `CBDT`.

use kurbo::{Affine, Rect, Shape, Vec2};
use read_fonts::tables::bitmap::{BitmapContent, BitmapDataFormat, BitmapMetrics};
use read_fonts::tables::bitmap::{BitmapLocation, BitmapSize};
use read_fonts::tables::cblc::Cblc;
use read_fonts::tables::sbix::{GlyphData, Strike};
use read_fonts::types::Tag;
use read_fonts::{ReadError, TableProvider};

use super::{damaged, optional};
use crate::font::{Font, GlyphId, unreadable};
use crate::{Error, Image, Paint, Pattern, Result, Scene, SpreadMode};

/// The most `dupe` records that may lead to a picture.
const MAX_DUPLICATES: usize = 8;
const MAX_SIDE: u32 = 4096;

/// The glyph's picture from the strike that suits the size, or `None` if it is left to its outline.
pub(super) fn read(font: &Font, glyph: GlyphId, pixels_per_em: f64) -> Result<Option<Scene>> {
    let picture = match from_sbix(font, glyph, pixels_per_em)? {
        None => from_cbdt(font, glyph, pixels_per_em)?,
        found => found,
    };
    let has = |tag| font.face().raw_face().table(ttf_parser::Tag::from_bytes(tag)).is_some();
    // In a font of pictures alone, a glyph without one is a space.
    let is_space = || {
        (has(b"CBLC") || has(b"sbix"))
            && !(has(b"glyf") || has(b"CFF ") || has(b"CFF2"))
            && glyph.0 < font.glyph_count()
    };
    Ok(picture.or_else(|| is_space().then(Scene::new)))
}

/// Puts strikes in order of merit: the smallest that is large enough, and otherwise the largest.
fn best_first<T>(mut strikes: Vec<(u16, T)>, pixels_per_em: f64) -> impl Iterator<Item = T> {
    strikes.retain(|strike| strike.0 != 0);
    strikes.sort_by_key(|&(size, _)| match f64::from(size) >= pixels_per_em {
        true => (0, size),
        false => (1, u16::MAX - size),
    });
    strikes.into_iter().map(|strike| strike.1)
}

fn from_sbix(font: &Font, glyph: GlyphId, pixels_per_em: f64) -> Result<Option<Scene>> {
    let Some(sbix) = optional(font.shaping().tables().sbix(), "sbix")? else { return Ok(None) };
    let strikes = sbix.strikes().iter().map(|strike| strike.map(|strike| (strike.ppem(), strike)));
    let strikes = strikes.collect::<Result<_, _>>().map_err(|_| damaged("sbix"))?;
    let mut unsupported = None;
    for strike in best_first(strikes, pixels_per_em) {
        let Some(record) = original(&strike, glyph)? else { continue };
        if record.graphic_type() != Tag::new(b"png ") {
            unsupported.get_or_insert(record.graphic_type());
            continue;
        }
        let image = decode(record.data())?;
        let unit = font.units_per_em() / f64::from(strike.ppem());
        let top = f64::from(record.origin_offset_y()) + f64::from(image.height());
        let corner = Vec2::new(record.origin_offset_x().into(), top);
        // Offsets count from the lower left corner of the glyph's outline, if it has one.
        let origin = font.stored_outline(glyph).unwrap_or_default().bounding_box().origin();
        return place(&image, origin.to_vec2() + corner * unit, Vec2::new(unit, unit)).map(Some);
    }
    unsupported.map_or(Ok(None), |kind| {
        Err(unreadable(format!("its sbix picture is of type '{kind}', and only PNG is supported")))
    })
}

/// A glyph's record, or the one that it is a duplicate of.
fn original<'a>(strike: &Strike<'a>, mut glyph: GlyphId) -> Result<Option<GlyphData<'a>>> {
    for _ in 0..=MAX_DUPLICATES {
        match strike.glyph_data(glyph.0.into()).map_err(|_| damaged("sbix"))? {
            Some(record) if record.graphic_type() == Tag::new(b"dupe") => {
                let target = record.data().first_chunk().ok_or_else(|| damaged("sbix"))?;
                glyph = GlyphId(u16::from_be_bytes(*target).into());
            }
            record => return Ok(record),
        }
    }
    Err(unreadable(format!(
        "its sbix duplicates form a cycle, or a chain of over {MAX_DUPLICATES}"
    )))
}

fn from_cbdt(font: &Font, glyph: GlyphId, pixels_per_em: f64) -> Result<Option<Scene>> {
    let tables = font.shaping().tables();
    let Some(cblc) = optional(tables.cblc(), "CBLC")? else { return Ok(None) };
    let cbdt = tables.cbdt().map_err(|_| damaged("CBDT"))?;
    let strikes = cblc.bitmap_sizes().iter().map(|strike| (strike.ppem_y().into(), strike));
    for strike in best_first(strikes.collect(), pixels_per_em) {
        let Some(location) = locate(&cblc, strike, glyph)? else { continue };
        let bitmap = cbdt.data(&location).map_err(|_| damaged("CBDT"))?;
        let BitmapContent::Data(BitmapDataFormat::Png, png) = bitmap.content else {
            return Err(unreadable(format!(
                "its CBDT picture has format {}, and only PNG is supported",
                location.format
            )));
        };
        let (left, top) = match bitmap.metrics {
            BitmapMetrics::Small(metrics) => (metrics.bearing_x(), metrics.bearing_y()),
            BitmapMetrics::Big(metrics) => (metrics.hori_bearing_x(), metrics.hori_bearing_y()),
        };
        let [x, y] =
            [strike.ppem_x(), strike.ppem_y()].map(|n| font.units_per_em() / f64::from(n.max(1)));
        let corner = Vec2::new(f64::from(left) * x, f64::from(top) * y);
        return place(&decode(png)?, corner, Vec2::new(x, y)).map(Some);
    }
    Ok(None)
}

/// Where a strike of `CBLC` keeps a glyph's picture, if it has one.
fn locate(cblc: &Cblc, strike: &BitmapSize, glyph: GlyphId) -> Result<Option<BitmapLocation>> {
    let list = strike.index_subtable_list(cblc.offset_data()).map_err(|_| damaged("CBLC"))?;
    let is_listed = list.index_subtable_records().iter().any(|range| {
        (range.first_glyph_index().to_u32()..=range.last_glyph_index().to_u32()).contains(&glyph.0)
    });
    match strike.location(cblc.offset_data(), glyph.0.into()) {
        _ if !is_listed => Ok(None),
        Ok(location) if location.data_size != 0 => Ok(Some(location)),
        Ok(_) | Err(ReadError::InvalidCollectionIndex(_)) => Ok(None),
        Err(_) => Err(damaged("CBLC")),
    }
}

/// Whether any strike has a picture of the glyph. None is decoded.
pub(super) fn has_picture(font: &Font, glyph: GlyphId) -> bool {
    let tables = font.shaping().tables();
    let in_strike = |strike: Strike| matches!(original(&strike, glyph), Ok(Some(_)));
    tables.sbix().is_ok_and(|sbix| sbix.strikes().iter().flatten().any(in_strike))
        || tables.cblc().is_ok_and(|cblc| {
            let mut strikes = cblc.bitmap_sizes().iter();
            strikes.any(|strike| matches!(locate(&cblc, strike, glyph), Ok(Some(_))))
        })
}

fn decode(png: &[u8]) -> Result<Image> {
    // The header's width and height: a small file can unpack to gigabytes.
    let size = png.get(16..24).filter(|_| png.starts_with(b"\x89PNG")).unwrap_or_default();
    if size.as_chunks().0.iter().any(|&side| u32::from_be_bytes(side) > MAX_SIDE) {
        return Err(Error::limit(format!(
            "its picture is past the limit of {MAX_SIDE} pixels a side"
        )));
    }
    Image::decode_png(png).map_err(|cause| unreadable(format!("its picture is damaged: {cause}")))
}

/// A scene of an image, given its top left corner and the size of its pixels in font units.
fn place(image: &Image, corner: Vec2, pixel: Vec2) -> Result<Scene> {
    let pattern = Pattern::from_image(image)?.spread(SpreadMode::Pad);
    let to_font = Affine::scale_non_uniform(pixel.x, -pixel.y).then_translate(corner);
    let area = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
    let mut scene = Scene::new();
    scene.fill(to_font.transform_rect_bbox(area), Paint::from(pattern).transform(to_font));
    Ok(scene)
}
