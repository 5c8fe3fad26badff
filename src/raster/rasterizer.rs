//! The public face of scan conversion.

use kurbo::{Affine, PathEl, Shape, Size};

use super::{
    Boundary, Coverage, FillRule, Grouping, Mask, PixelBox, PreparedPath, Resolver, Scanner,
    SimdLevel, Span, check_sides, elements_of, shape_tolerance,
};
use crate::Result;

/// Up to this many pixels in a mask, reading every cell is quicker than tracking the touched ones.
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
        if is_dense(mask) {
            self.scan_whole(mask);
        } else {
            mask.data_to_draw().fill(0);
            let width = mask.width();
            self.scan_spans(|span| span.copy_to(mask.data_to_draw(), width, 0));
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
        if is_dense(mask)
            && let Some((steps, placement)) = path.stepped(transform, canvas)
        {
            self.scanner.scan_stepped(steps, &placement, window(mask), mask.data_to_draw());
            return Ok(());
        }
        self.boundary.clear();
        if is_dense(mask) && path.place(transform, canvas, &mut self.boundary) {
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
        shape: impl Shape,
        transform: Affine,
        rule: FillRule,
        (width, height): (u32, u32),
        emit: impl FnMut(Span<'_>),
    ) -> Result<()> {
        check_sides(width, height)?;
        self.resolve(&shape, transform, rule, width, height)?;
        self.scan_spans(emit);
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
        self.resolver.find_boundary(elements, transform, rule, canvas, &mut self.boundary)
    }

    fn scan_spans(&mut self, mut emit: impl FnMut(Span<'_>)) {
        for rows in self.boundary.portions(self.boundary.bounds().rows()) {
            self.scanner.scan(&self.boundary, rows, Grouping::Rows, &mut self.coverage);
            self.coverage.iter().for_each(&mut emit);
        }
    }

    fn scan_whole(&mut self, mask: &mut Mask) {
        self.scanner.scan_dense(&self.boundary, window(mask), mask.data_to_draw());
    }
}

fn window(mask: &Mask) -> PixelBox {
    PixelBox::new(0..mask.width(), 0..mask.height())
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
