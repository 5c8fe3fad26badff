//! Text on a canvas or in a scene, written once for both.

use kurbo::{Affine, Point};

use super::{GlyphRun, Layout, Text};
use crate::{Canvas, Paint, Result, Scene};

/// `$outcome` is what the target's drawing calls return, and `$try` passes on its error.
macro_rules! text_calls {
    ($target:ty $(, -> $outcome:ty, $try:tt)?) => {
        impl $target {
            /// Draws text with the left end of its first baseline at `origin`. The text's
            /// [frame](Text::frame) is not used, and so neither are its gamma and `mono`.
            ///
            /// # Errors
            /// As for [`Text::layout`] and [`Self::draw_scene`].
            pub fn draw_text(&mut self, text: &Text, origin: impl Into<Point>) -> Result<()> {
                self.draw_layout(&text.layout()?, origin)$($try)?;
                Ok(())
            }

            /// Draws text so that `anchor`, a place in the box of its lines, lands on `at`. (0, 0)
            /// is the box's top left corner, and (1, 0.5) is the middle of its right side.
            ///
            /// # Errors
            /// As for [`Self::draw_text`].
            pub fn draw_label(
                &mut self,
                text: &Text,
                at: impl Into<Point>,
                anchor: (f64, f64),
            ) -> Result<()> {
                let layout = text.layout()?;
                self.draw_layout(&layout, at.into() - layout.anchor(anchor).to_vec2())$($try)?;
                Ok(())
            }

            /// Draws glyphs that are already shaped, as one shape with no seams. Colour glyphs keep
            /// their own colours. Where they ask for that of the text, they take the paint's if it is
            /// a plain colour, and otherwise black.
            ///
            /// # Errors
            /// If the size is not positive, the font lacks a glyph or cannot read it, or as for
            /// [`Self::draw_scene`].
            pub fn draw_glyphs(&mut self, run: &GlyphRun, paint: impl Into<Paint>) -> Result<()> {
                self.submit_scene(&run.to_scene(paint.into())?, self.transform())$($try)?;
                Ok(())
            }

            /// Draws text that is already laid out, as [`Self::draw_text`] does.
            ///
            /// # Errors
            /// As for [`Self::draw_scene`].
            pub fn draw_layout(&mut self, layout: &Layout, origin: impl Into<Point>) $(-> $outcome)? {
                let transform = self.transform() * Affine::translate(origin.into().to_vec2());
                self.submit_scene(&layout.to_scene(), transform)
            }
        }
    };
}

text_calls!(Canvas<'_>, -> Result<()>, ?);
text_calls!(Scene);
