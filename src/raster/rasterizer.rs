//! The public face of scan conversion.

use kurbo::{Affine, Shape, Size};

use super::boundary::Boundary;
use super::mask::check_sides;
use super::resolve::Resolver;
use super::scan::{MAX_DENSE_PIXELS, Scanner};
use super::{FillRule, Mask, PreparedPath, SimdLevel, Span};
use crate::Result;

/// How far the curves that stand for a circle or an arc may stray from it, in pixels.
const SHAPE_TOLERANCE: f64 = 2e-4;

/// Finds how much of each pixel a shape covers.
///
/// Coordinates are pixels, y down; pixel (0, 0) is the square from (0, 0) to (1, 1). Open contours
/// are closed, and whatever lies off the canvas is clipped before it costs anything.
///
/// Keep one and reuse it: once its buffers have grown to fit, it allocates nothing.
#[derive(Clone)]
pub struct Rasterizer {
    resolver: Resolver,
    boundary: Boundary,
    scanner: Scanner,
}

impl Rasterizer {
    /// A rasterizer that uses the best vector instructions that `INKCAST_SIMD` allows.
    pub fn new() -> Self {
        Self::with_simd(SimdLevel::default())
    }

    /// A rasterizer that uses no vector instructions above `level`.
    pub fn with_simd(level: SimdLevel) -> Self {
        Self {
            resolver: Resolver::default(),
            boundary: Boundary::default(),
            scanner: Scanner::new(level),
        }
    }

    /// Overwrites `mask` with the coverage of `shape` under `transform`.
    ///
    /// # Errors
    /// If a point or the transform is not finite, the path does not start with a move, or the shape
    /// is past a limit. The mask is then unchanged.
    pub fn fill(
        &mut self,
        shape: &impl Shape,
        transform: Affine,
        rule: FillRule,
        mask: &mut Mask,
    ) -> Result<()> {
        self.resolve(shape, transform, rule, mask.width(), mask.height())?;
        if is_dense(mask) {
            self.scan_whole(mask);
        } else {
            mask.data_mut().fill(0);
            self.scanner.scan(&self.boundary, &mut |span| mask.set_span(span));
        }
        Ok(())
    }

    /// Overwrites `mask` with the coverage of a prepared path under `transform`.
    ///
    /// Any transform is exact. The saving is for glyph-sized work: a small mask that holds the whole
    /// path, and a transform that only scales, mirrors and moves.
    ///
    /// # Errors
    /// As for [`Rasterizer::fill`].
    pub fn fill_prepared(
        &mut self,
        path: &PreparedPath,
        transform: Affine,
        mask: &mut Mask,
    ) -> Result<()> {
        let canvas = Size::new(mask.width().into(), mask.height().into());
        if is_dense(mask) && path.place(transform, canvas, &mut self.boundary.pieces) {
            self.scan_whole(mask);
            return Ok(());
        }
        self.fill(&path.path, transform, path.rule, mask)
    }

    /// Hands the coverage of `shape` on a canvas of `(width, height)` pixels to `emit`, row by row
    /// and from left to right, for callers who composite it themselves.
    ///
    /// The values are those of [`Rasterizer::fill`]. The work follows the shape's outline, not
    /// the canvas's area.
    ///
    /// # Errors
    /// As for [`Rasterizer::fill`], or if a side is past [`Mask::MAX_SIDE`]. No span is emitted then.
    pub fn spans(
        &mut self,
        shape: &impl Shape,
        transform: Affine,
        rule: FillRule,
        (width, height): (u32, u32),
        mut emit: impl FnMut(Span<'_>),
    ) -> Result<()> {
        check_sides(width, height)?;
        self.resolve(shape, transform, rule, width, height)?;
        self.scanner.scan(&self.boundary, &mut emit);
        Ok(())
    }

    fn resolve(
        &mut self,
        shape: &impl Shape,
        transform: Affine,
        rule: FillRule,
        width: u32,
        height: u32,
    ) -> Result<()> {
        let [a, b, c, d, ..] = transform.as_coeffs();
        let stretch = (a * a + b * b + c * c + d * d).sqrt().max(1e-30);
        let elements = shape.path_elements((SHAPE_TOLERANCE / stretch).max(1e-30));
        self.resolver.resolve(elements, transform, rule, Size::new(width.into(), height.into()))?;
        self.boundary.clear();
        self.resolver.for_each_edge(|edge, weight| self.boundary.push(edge, weight));
        Ok(())
    }

    fn scan_whole(&mut self, mask: &mut Mask) {
        let window = [0..mask.width(), 0..mask.height()];
        self.scanner.scan_dense(&self.boundary.pieces, window, mask.data_mut());
    }
}

fn is_dense(mask: &Mask) -> bool {
    (1..=MAX_DENSE_PIXELS).contains(&mask.data().len())
}

impl Default for Rasterizer {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Rasterizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rasterizer").finish_non_exhaustive()
    }
}
