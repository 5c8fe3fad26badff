//! Filling a shape in one colour within a frame.

use kurbo::{Affine, BezPath, Shape};

use super::frame::{Extent, Placement, ink_bounds};
use super::{Color, Frame, Image};
use crate::raster::{FillRule, Mask, Rasterizer};
use crate::{Result, curve};

/// How far, in pixels, a shape's Bézier form may stray where it is measured or flattened.
const SHAPE_TOLERANCE: f64 = 1e-4;

impl Frame {
    /// Draws `shape` in one colour. Open contours are closed, as in SVG.
    ///
    /// # Errors
    ///
    /// If a coordinate or a setting is not finite, the tolerance is not positive, or the picture
    /// would have no pixels or be past [`Frame::MAX_SIDE`] or [`Frame::MAX_PIXELS`].
    pub fn fill(&self, shape: &impl Shape, rule: FillRule, color: Color) -> Result<Image> {
        self.validate()?;
        let ink = if self.has_fixed_size() {
            None
        } else {
            let tolerance = before(self.transform, SHAPE_TOLERANCE);
            ink_bounds(shape.path_elements(tolerance), self.transform)?
        };
        let placement = self.place(&Extent { ink, lines: None })?;
        self.fill_placed(&placement, shape, rule, color)
    }

    pub(crate) fn fill_placed(
        &self,
        placement: &Placement,
        shape: &impl Shape,
        rule: FillRule,
        color: Color,
    ) -> Result<Image> {
        let mut mask = Mask::new(placement.width, placement.height)?;
        let to_pixels = placement.to_pixels;
        if let Some(tolerance) = self.tolerance {
            let elements =
                shape.path_elements(before(to_pixels, SHAPE_TOLERANCE.min(tolerance / 100.0)));
            let curves: BezPath = elements.map(|element| to_pixels * element).collect();
            let chords = curve::flatten(&curves, tolerance)?;
            Rasterizer::new().fill(&chords, Affine::IDENTITY, rule, &mut mask)?;
        } else {
            Rasterizer::new().fill(shape, to_pixels, rule, &mut mask)?;
        }
        Ok(Image::from_mask(mask, color, self.background))
    }
}

/// A distance that `transform` cannot stretch to more than `pixels`.
fn before(transform: Affine, pixels: f64) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let stretch = libm::hypot(libm::hypot(a, b), libm::hypot(c, d));
    (pixels / stretch).clamp(f64::MIN_POSITIVE, f64::MAX)
}
