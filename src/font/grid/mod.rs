//! Glyphs that are made for one size, to suit the pixel grid: by the `hinter`, or from the `bitmap`
//! of a font that has no outlines.

mod bitmap;
#[cfg(feature = "hinting")]
mod hinter;

use std::sync::{Arc, OnceLock};

use kurbo::{Affine, BezPath};

use super::{Font, GlyphId};
use crate::raster::{FillRule, PreparedPath};
use crate::{Error, Result};

/// In pixels an em. A letter of this size is many times the largest picture.
const MAX_SIZE: f64 = 1e6;

/// The hinters count in 64ths of a pixel, which overflows for large sizes and loses small ones.
const HINTED_SIZES: std::ops::RangeInclusive<f64> = 1.0..=1000.0;

/// How outlines are fitted to the pixel grid, which makes small text crisper.
///
/// Any but `None` needs the Cargo feature `hinting`, and is an error without it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hinting {
    /// Outlines are only scaled.
    #[default]
    None,
    /// An automatic hinter moves points up and down only. Shapes and advances stay as designed.
    Light,
    /// The font's own instructions are run, and advances are whole pixels.
    Full,
}

/// A glyph at one size, from [`Font::hinted_glyph`]. Clones share the outline.
#[derive(Clone, Debug)]
pub struct HintedGlyph {
    pub(crate) path: Arc<PreparedPath>,
    pub(super) advance: f64,
    pub(super) warning: Option<Arc<str>>,
}

impl HintedGlyph {
    /// The outline in pixels with y down, with (0, 0) on the baseline. To keep it crisp, move it by
    /// whole pixels only, except sideways under [`Hinting::Light`].
    pub fn path(&self) -> &PreparedPath {
        &self.path
    }

    /// How far it moves the pen to the right, in pixels and before any kerning.
    pub fn advance(&self) -> f64 {
        self.advance
    }

    /// Why it is not hinted, if the font's instructions failed.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

/// What a font keeps for making them.
#[derive(Default)]
pub(super) struct Grid {
    is_bitmap_font: OnceLock<bool>,
    #[cfg(feature = "hinting")]
    hinter: OnceLock<hinter::Hinter>,
}

impl Font {
    /// A glyph's outline at `size` pixels an em, hinted and ready for
    /// [`Rasterizer::fill_prepared`](crate::raster::Rasterizer::fill_prepared). The font keeps it, so
    /// asking again is quick. A font of bitmaps gives the nearest one, as squares.
    ///
    /// ```
    /// use inkcast::font::{Font, Hinting};
    /// use inkcast::kurbo::Affine;
    /// use inkcast::raster::{Mask, Rasterizer};
    ///
    /// let font = Font::builtin();
    /// let glyph = font.hinted_glyph(font.glyph_id('E').unwrap_or_default(), 12.0, Hinting::Light)?;
    /// let ink = glyph.path().bounds().expand();
    /// let mut mask = Mask::new(ink.width() as u32, ink.height() as u32)?;
    /// Rasterizer::new().fill_prepared(glyph.path(), Affine::translate(-ink.origin().to_vec2()), &mut mask)?;
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the size is not positive or is past 1,000,000, or as for [`Font::outline`].
    pub fn hinted_glyph(&self, glyph: GlyphId, size: f64, hinting: Hinting) -> Result<HintedGlyph> {
        check_size("font size", size)?;
        self.0.cache.get_or_make((glyph, size.to_bits(), hinting), || {
            let (outline, advance, warning) = self.fit_to_grid(glyph, size, hinting)?;
            let scale = size / self.units_per_em();
            let mut outline = match self.0.synthesis == Default::default() {
                true => outline,
                false => {
                    Affine::scale(scale)
                        * self.synthesize(Affine::scale(scale.recip()) * outline)?
                }
            };
            outline.apply_affine(Affine::FLIP_Y);
            let advance =
                advance + if advance == 0.0 { 0.0 } else { scale * self.added_advance(glyph) };
            let advance = if hinting == Hinting::Full { advance.round() } else { advance };
            Ok(HintedGlyph {
                path: Arc::new(PreparedPath::new(outline, FillRule::NonZero)?),
                advance,
                warning,
            })
        })
    }

    /// The outline in pixels with y up, its advance, and any warning.
    fn fit_to_grid(
        &self,
        glyph: GlyphId,
        size: f64,
        hinting: Hinting,
    ) -> Result<(BezPath, f64, Option<Arc<str>>)> {
        if self.is_bitmap_font()
            && let Some((outline, advance)) = bitmap::read(self, glyph, size)?
        {
            return Ok((outline, advance, None));
        }
        let scale = size / self.units_per_em();
        let advance = scale * self.stored_advance(glyph);
        let mut warning = None;
        if hinting != Hinting::None && HINTED_SIZES.contains(&size) {
            match self.hint(glyph, size, hinting)? {
                Ok((outline, Some(own))) if hinting == Hinting::Full => {
                    return Ok((outline, own, None));
                }
                Ok((outline, _)) => return Ok((outline, advance, None)),
                Err(cause) => {
                    warning = Some(
                        format!("{}: drawn without hinting, which failed: {cause}", self.source())
                            .into(),
                    )
                }
            }
        }
        Ok((Affine::scale(scale) * self.stored_outline(glyph)?, advance, warning))
    }

    /// The hinted outline and its advance, or why the font's instructions failed.
    #[cfg(feature = "hinting")]
    fn hint(
        &self,
        glyph: GlyphId,
        size: f64,
        hinting: Hinting,
    ) -> Result<Result<(BezPath, Option<f64>), String>> {
        super::outline::check_work(self, glyph)?;
        Ok(self.0.grid.hinter.get_or_init(|| hinter::Hinter::new(self)).hint(
            self,
            glyph,
            (size as f32, hinting),
        ))
    }

    #[cfg(not(feature = "hinting"))]
    fn hint(
        &self,
        _: GlyphId,
        _: f64,
        _: Hinting,
    ) -> Result<Result<(BezPath, Option<f64>), String>> {
        Err(Error::invalid("hinting needs the Cargo feature `hinting`"))
    }

    /// Whether it has plain bitmaps in place of outlines.
    pub(crate) fn is_bitmap_font(&self) -> bool {
        *self.0.grid.is_bitmap_font.get_or_init(|| bitmap::replaces_outlines(self))
    }

    /// The largest bitmap of a font that has no outlines, as squares in font units.
    pub(super) fn bitmap_outline(&self, glyph: GlyphId) -> Result<Option<BezPath>> {
        let found = self.is_bitmap_font().then(|| bitmap::read(self, glyph, self.units_per_em()));
        Ok(found.transpose()?.flatten().map(|(outline, _)| outline))
    }
}

pub(crate) fn check_size(name: &str, size: f64) -> Result<()> {
    if !(size > 0.0 && size.is_finite()) {
        return Err(Error::invalid(format!("the {name} must be positive and finite, not {size}")));
    }
    if size > MAX_SIZE {
        return Err(Error::limit(format!(
            "a font size of {size:e} is past the limit of {MAX_SIZE} pixels"
        )));
    }
    Ok(())
}
