//! Glyphs that another library has shaped.

use kurbo::{Affine, Point, Vec2};

use super::PositionedGlyph;
use super::ink::Ink;
use crate::font::{GlyphId, Hinting, check_size};
use crate::{Color, Error, Font, Paint, Result, Scene};

/// Glyphs of one font and size, in the places that a shaper such as parley, cosmic-text or HarfBuzz
/// gave them. [`Canvas::draw_glyphs`](crate::Canvas::draw_glyphs) draws them.
///
/// ```
/// use inkcast::{Canvas, Color, Font, text::GlyphRun};
///
/// let font = Font::builtin();
/// let id = font.glyph_id('A').unwrap_or_default();
/// let run = GlyphRun::new(&font, 20.0, [(id, (2.0, 18.0)), (id, (15.5, 18.0))]);
/// Canvas::new(32, 24)?.draw_glyphs(&run, Color::BLACK)?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GlyphRun {
    font: Font,
    size: f64,
    glyphs: Vec<(GlyphId, Point)>,
    palette: u16,
    hinting: Hinting,
}

impl GlyphRun {
    /// A run at `size` pixels an em. Each glyph has the place of its origin on the baseline, in
    /// pixels with y down. Keep the font from frame to frame, since it keeps the prepared glyphs.
    pub fn new(
        font: &Font,
        size: f64,
        glyphs: impl IntoIterator<Item = (GlyphId, impl Into<Point>)>,
    ) -> Self {
        let glyphs = glyphs.into_iter().map(|(id, position)| (id, position.into())).collect();
        Self { font: font.clone(), size, glyphs, palette: 0, hinting: Hinting::None }
    }

    /// Chooses a palette of a colour font, from 0. A font that has fewer uses its first.
    pub fn palette(mut self, index: u16) -> Self {
        self.palette = index;
        self
    }

    /// Fits the glyphs to the pixel grid, and rounds their places, as
    /// [`Text::hinting`](super::Text::hinting) does. A glyph whose instructions fail is drawn
    /// unhinted, and [`Font::hinted_glyph`] tells of that.
    pub fn hinting(mut self, hinting: Hinting) -> Self {
        self.hinting = hinting;
        self
    }

    pub(super) fn to_scene(&self, paint: Paint) -> Result<Scene> {
        check_size("font size", self.size)?;
        let (size, color) = (self.size, paint.as_plain_color().unwrap_or(Color::BLACK));
        let is_bitmap = self.font.is_bitmap_font();
        let grid = [self.hinting == Hinting::Full, self.hinting != Hinting::None || is_bitmap];
        let place = |&(id, position): &(GlyphId, Point)| {
            if !position.is_finite() {
                return Err(Error::invalid(format!("the place of glyph {} is not finite", id.0)));
            }
            let (x_axis, whole) = (Vec2::new(1.0, 0.0), position.round());
            let position = Point::new(
                if grid[0] { whole.x } else { position.x },
                if grid[1] { whole.y } else { position.y },
            );
            Ok(PositionedGlyph {
                id,
                position,
                x_axis,
                advance: 0.0,
                cluster: 0,
                line: 0,
                font: 0,
                size,
                color,
            })
        };
        let glyphs = self.glyphs.iter().map(place).collect::<Result<Vec<_>>>()?;
        let fonts = std::slice::from_ref(&self.font);
        let ink = Ink::new(&glyphs, fonts, (self.palette, self.hinting), |glyph| {
            Affine::translate(glyph.position.to_vec2())
        })?;
        Ok(ink.painted_with(&paint).on_grid(grid))
    }
}
