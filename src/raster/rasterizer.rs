//! The public face of scan conversion.

use kurbo::{Affine, PathEl, Shape, Size};

use super::{
    Boundary, Coverage, FillRule, Fineness, Mask, PixelBox, PreparedPath, Resolver, Scanner,
    SimdLevel, Span, check_sides, elements_of, shape_tolerance,
};
use crate::Result;

/// Up to this many pixels in a mask, reading every cell is quicker than tracking the touched ones.
/// On a larger mask, a prepared path is resolved again, so changing this would move pixels of text.
const MAX_DENSE_PIXELS: usize = 1 << 16;

/// Finds how much of each pixel a shape covers.
///
/// Coordinates are pixels, y down; pixel (0, 0) is the square from (0, 0) to (1, 1). Open contours
/// are closed, and whatever lies off the canvas is clipped before it costs anything.
///
/// Keep one and reuse it: once its buffers have grown to fit, it allocates nothing.
#[derive(Clone)]
pub struct Rasterizer {
    elements: Vec<PathEl>,
    resolver: Resolver,
    boundary: Boundary,
    scanner: Scanner,
    coverage: Coverage,
    span: Vec<u8>,
}

impl Rasterizer {
    /// A rasterizer that uses the best vector instructions that `INKCAST_SIMD` allows.
    pub fn new() -> Self {
        Self::with_simd(SimdLevel::default())
    }

    /// A rasterizer that uses no vector instructions above `level`.
    pub fn with_simd(level: SimdLevel) -> Self {
        Self {
            elements: Vec::new(),
            resolver: Resolver::new(level),
            boundary: Boundary::default(),
            scanner: Scanner::new(level),
            coverage: Coverage::default(),
            span: Vec::new(),
        }
    }

    /// Overwrites `mask` with the coverage of `shape` under `transform`.
    ///
    /// # Errors
    /// If a point or the transform is not finite, the path does not start with a move, or the shape
    /// is past a limit. The mask is then unchanged.
    pub fn fill(
        &mut self,
        shape: impl Shape,
        transform: Affine,
        rule: FillRule,
        mask: &mut Mask,
    ) -> Result<()> {
        self.resolve(&shape, transform, rule, mask.width(), mask.height())?;
        self.scan_to(mask);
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
        if (1..=MAX_DENSE_PIXELS).contains(&mask.data().len())
            && let Some((steps, placement)) = path.stepped(transform, canvas)
        {
            self.scanner.scan_stepped(steps, &placement, window(mask), mask.data_to_draw());
            return Ok(());
        }
        self.boundary.clear();
        if mask.data().len() <= MAX_DENSE_PIXELS
            && path.place(transform, canvas, &mut self.boundary)
        {
            self.boundary.finish();
        } else {
            self.resolver.find_glyph_boundary(path, transform, canvas, &mut self.boundary)?;
        }
        self.scan_to(mask);
        Ok(())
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
        shape: impl Shape,
        transform: Affine,
        rule: FillRule,
        (width, height): (u32, u32),
        mut emit: impl FnMut(Span<'_>),
    ) -> Result<()> {
        check_sides(width, height)?;
        self.resolve(&shape, transform, rule, width, height)?;
        let canvas = PixelBox::new(0..width, 0..height);
        for rows in self.boundary.portions(self.boundary.bounds().rows()) {
            self.coverage.clear();
            self.scanner.scan(&self.boundary, rows, &mut self.coverage);
            self.coverage.view().for_each_span(canvas, &mut self.span, &mut emit);
        }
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
        let elements = elements_of(shape, shape_tolerance(transform), &mut self.elements)?;
        let canvas = Size::new(width.into(), height.into());
        let (how, boundary) = ((rule, Fineness::FILL), &mut self.boundary);
        let is_curve =
            |element: &PathEl| matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..));
        if canvas.area() <= MAX_DENSE_PIXELS as f64 && elements.iter().any(is_curve) {
            return self
                .resolver
                .find_boundary_keeping_curves(elements, transform, how, canvas, boundary);
        }
        self.resolver.find_boundary(elements, transform, how, canvas, boundary)
    }

    fn scan_to(&mut self, mask: &mut Mask) {
        let (window, pixels) = (window(mask), mask.data_to_draw());
        if (1..=MAX_DENSE_PIXELS).contains(&pixels.len()) && self.boundary.tangle.is_none() {
            return self.scanner.scan_dense(&self.boundary, window, pixels);
        }
        pixels.fill(0);
        for rows in self.boundary.portions(self.boundary.bounds().rows()) {
            self.coverage.clear();
            self.scanner.scan(&self.boundary, rows, &mut self.coverage);
            self.coverage.view().copy_to(pixels, window);
        }
    }
}

fn window(mask: &Mask) -> PixelBox {
    PixelBox::new(0..mask.width(), 0..mask.height())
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
