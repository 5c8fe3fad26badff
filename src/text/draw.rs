//! Text on a canvas or in a scene.

use kurbo::{Affine, Point, Vec2};

use super::{Layout, Text};
use crate::{Canvas, Result, Scene};

impl Canvas<'_> {
    /// Draws text with the left end of its first baseline at `origin`.
    ///
    /// # Errors
    /// As for [`Text::layout`] and [`Canvas::draw_scene`].
    pub fn draw_text(&mut self, text: &Text, origin: impl Into<Point>) -> Result<()> {
        self.draw_layout(&text.layout()?, origin)
    }

    /// Draws text so that `anchor`, a place in the box of its lines, lands on `at`. (0, 0) is the
    /// box's top left corner, and (1, 0.5) is the middle of its right side.
    ///
    /// # Errors
    /// As for [`Canvas::draw_text`].
    pub fn draw_label(
        &mut self,
        text: &Text,
        at: impl Into<Point>,
        anchor: (f64, f64),
    ) -> Result<()> {
        let layout = text.layout()?;
        self.draw_layout(&layout, at.into() - anchor_offset(&layout, anchor))
    }

    /// Draws text that is already laid out, as [`Canvas::draw_text`] does.
    ///
    /// # Errors
    /// As for [`Canvas::draw_scene`].
    pub fn draw_layout(&mut self, layout: &Layout, origin: impl Into<Point>) -> Result<()> {
        let transform = self.transform() * Affine::translate(origin.into().to_vec2());
        self.draw_scene_under(&layout.to_scene(), transform)
    }
}

impl Scene {
    /// Draws text with the left end of its first baseline at `origin`.
    ///
    /// # Errors
    /// As for [`Text::layout`].
    pub fn draw_text(&mut self, text: &Text, origin: impl Into<Point>) -> Result<()> {
        self.draw_layout(&text.layout()?, origin);
        Ok(())
    }

    /// Draws text so that `anchor`, a place in the box of its lines, lands on `at`. (0, 0) is the
    /// box's top left corner, and (1, 0.5) is the middle of its right side.
    ///
    /// # Errors
    /// As for [`Scene::draw_text`].
    pub fn draw_label(
        &mut self,
        text: &Text,
        at: impl Into<Point>,
        anchor: (f64, f64),
    ) -> Result<()> {
        let layout = text.layout()?;
        self.draw_layout(&layout, at.into() - anchor_offset(&layout, anchor));
        Ok(())
    }

    /// Draws text that is already laid out, as [`Scene::draw_text`] does.
    pub fn draw_layout(&mut self, layout: &Layout, origin: impl Into<Point>) {
        let (letters, outer) = (layout.to_scene(), self.transform());
        self.set_transform(outer * Affine::translate(origin.into().to_vec2()));
        self.draw_scene(&letters);
        self.set_transform(outer);
    }
}

fn anchor_offset(layout: &Layout, (across, down): (f64, f64)) -> Vec2 {
    let lines = layout.line_bounds();
    Vec2::new(lines.x0 + across * lines.width(), lines.y0 + down * lines.height())
}
