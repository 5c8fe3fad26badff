//! From the region of a drawing call to its true boundary.

use kurbo::{Affine, Size};

use crate::Result;
use crate::curve::flatten;
use crate::raster::{Boundary, Resolver};
use crate::scene::{PathBuilder, Region};

/// Finds the boundaries of regions. Keeps its buffers between them.
#[derive(Default)]
pub(super) struct BoundaryFinder {
    paths: PathBuilder,
    resolver: Resolver,
    /// Set to draw from chords within this many pixels, instead of exactly.
    pub(super) chord_tolerance: Option<f64>,
}

impl BoundaryFinder {
    /// Replaces `boundary` with that of a region.
    pub(super) fn find(
        &mut self,
        region: Region<'_>,
        to_pixels: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        if let (Region::Union(parts), None) = (region, self.chord_tolerance) {
            return self.resolver.find_union_boundary(parts, to_pixels, canvas, boundary);
        }
        let (outline, rule) = self.paths.elements(region, to_pixels, Some(canvas))?;
        let Some(tolerance) = self.chord_tolerance else {
            return self.resolver.find_boundary(outline, to_pixels, rule, canvas, boundary);
        };
        let curves: Vec<_> = outline.iter().map(|&element| to_pixels * element).collect();
        let chords = flatten(&curves[..], tolerance)?;
        self.resolver.find_boundary(chords.elements(), Affine::IDENTITY, rule, canvas, boundary)
    }
}
