//! From the region of a drawing call to its true boundary.

use kurbo::{Affine, PathEl, Size};

use crate::Result;
use crate::curve::flatten;
use crate::raster::{Boundary, Fineness, Resolver};
use crate::scene::{PathBuilder, Region, Style};

/// Finds the boundaries of regions. Keeps its buffers between them.
#[derive(Default)]
pub(super) struct BoundaryFinder {
    paths: PathBuilder,
    resolver: Resolver,
    /// Set to draw from chords within this many pixels, instead of exactly.
    pub(super) chord_tolerance: Option<f64>,
    pub(super) form: Form,
}

/// What the boundary of a shape with curves is made of.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Form {
    /// Chords or curves, whichever is quicker to draw once.
    #[default]
    Quickest,
    /// Chords, which stay a boundary when they are turned.
    Chords,
    /// Curves if it is large, which take less memory.
    Compact,
}

impl BoundaryFinder {
    /// Replaces `boundary` with that of a region. Returns whether it is mostly chords of curves.
    pub(super) fn find(
        &mut self,
        region: Region<'_>,
        to_pixels: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<bool> {
        let resolver = &mut self.resolver;
        if let (Region::Union(parts), None) = (region, self.chord_tolerance) {
            return resolver
                .find_union_boundary(parts, to_pixels, canvas, boundary)
                .map(|()| false);
        }
        let (outline, rule) = self.paths.elements(region, to_pixels, Some(canvas))?;
        if let Some(tolerance) = self.chord_tolerance {
            let curves: Vec<_> = outline.iter().map(|&element| to_pixels * element).collect();
            let chords = flatten(&curves[..], tolerance)?;
            return resolver
                .find_boundary(
                    chords.elements(),
                    Affine::IDENTITY,
                    (rule, Fineness::FILL),
                    canvas,
                    boundary,
                )
                .map(|()| false);
        }
        let is_stroke = matches!(region, Region::Shape(_, Style::Stroke(_)));
        let fineness = if is_stroke { Fineness::STROKE } else { Fineness::FILL };
        if self.form == Form::Quickest && !is_stroke && has_large_curves(outline, to_pixels) {
            let how = (rule, fineness);
            return resolver
                .find_boundary_keeping_curves(outline, to_pixels, how, canvas, boundary)
                .map(|()| false);
        }
        resolver.find_boundary(outline, to_pixels, (rule, fineness), canvas, boundary)?;
        let has_chords = boundary.len() > outline.len() && boundary.tangle.is_none();
        if has_chords && self.form == Form::Compact && !boundary.is_small() {
            // A new one, so that the chords' memory is not kept.
            let mut curved = Boundary::default();
            if resolver.find_curved_boundary(outline, to_pixels, rule, canvas, &mut curved).is_ok()
            {
                *boundary = curved;
            }
        }
        Ok(has_chords)
    }
}

/// Whether a path is of curves that would each be many chords, judged by a few of its elements.
fn has_large_curves(elements: &[PathEl], to_pixels: Affine) -> bool {
    const LARGE: f64 = 16.0;
    let (mut length, mut count) = (0.0, 0.0);
    for pair in elements.windows(2).step_by((elements.len() / 8) | 1) {
        if let (Some(from), PathEl::QuadTo(_, to) | PathEl::CurveTo(_, _, to)) =
            (pair[0].end_point(), pair[1])
        {
            length += (to.x - from.x).abs() + (to.y - from.y).abs();
        }
        count += 1.0;
    }
    length * to_pixels.determinant().abs().sqrt() > LARGE * count
}
