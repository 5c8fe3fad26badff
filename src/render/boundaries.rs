//! From the region of a drawing call to its true boundary.

use kurbo::{Affine, PathEl, Size};

use super::slabs::Slabs;
use crate::curve::flatten;
use crate::raster::{Boundary, Fineness, Resolver, find_if_rectangle};
use crate::scene::{PathBuilder, Region, Style};
use crate::{Result, threads};

/// Finds the boundaries of regions. Keeps its buffers between them.
#[derive(Default)]
pub(super) struct BoundaryFinder {
    paths: PathBuilder,
    resolver: Resolver,
    /// Set to draw from chords within this many pixels, instead of exactly.
    pub(super) chord_tolerance: Option<f64>,
    pub(super) form: Form,
    /// The most threads for one long stroke. With `None` it is 1, and 0 means one for each core.
    pub(super) threads: Option<usize>,
    slabs: Slabs,
    /// For each of those threads, a finder and a slab's path.
    helpers: Vec<(Self, Vec<PathEl>)>,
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
        if let Region::Shape(shape, style @ Style::Stroke(stroke)) = region
            && let Some(path) = shape.as_path()
            && self.form != Form::Chords
            && self.slabs.cut((path, stroke), to_pixels, canvas.height as u32)
        {
            return self.find_in_slabs((path, style), to_pixels, canvas, boundary);
        }
        self.find_whole(region, to_pixels, canvas, boundary)
    }

    #[inline(never)]
    fn find_in_slabs(
        &mut self,
        (path, style): (&[PathEl], Style<'_>),
        to_pixels: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<bool> {
        let (slabs, mut parts) = (&self.slabs, std::mem::take(&mut boundary.slabs));
        parts.resize_with(slabs.rows.len(), Default::default);
        let mut results: Vec<_> = slabs.rows.iter().map(|_| Ok(false)).collect();
        let count = threads::count(self.threads.unwrap_or(1), parts.len());
        self.helpers.resize_with(count, Default::default);
        let jobs = slabs.rows.iter().zip(&mut parts).zip(&mut results);
        threads::share(&mut self.helpers, jobs, |(finder, short), ((rows, part), result)| {
            (finder.chord_tolerance, finder.form, part.0) =
                (self.chord_tolerance, self.form, rows.clone());
            slabs.shorten(path, rows, short);
            *result = finder.find_whole(
                Region::Shape(&&short[..], style),
                to_pixels,
                canvas,
                &mut part.1,
            );
        });
        boundary.set_slabs(parts);
        results.into_iter().try_fold(false, |has_chords, result| Ok(has_chords | result?))
    }

    #[inline]
    fn find_whole(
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
        #[cfg(feature = "svg")]
        if let Region::Crisp(_) = region {
            return resolver
                .find_crisp_boundary((outline, rule), to_pixels, canvas, boundary)
                .map(|()| false);
        }
        if find_if_rectangle(outline, to_pixels, canvas, boundary) {
            return Ok(false);
        }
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
    let (mut length, mut count, mut index) = (0.0, 0.0, 1);
    while let Some(element) = elements.get(index) {
        if let PathEl::QuadTo(_, to) | PathEl::CurveTo(_, _, to) = element
            && let Some(from) = elements[index - 1].end_point()
        {
            length += (to.x - from.x).abs() + (to.y - from.y).abs();
        }
        (count, index) = (count + 1.0, index + ((elements.len() / 8) | 1));
    }
    length * length * to_pixels.determinant().abs() > (LARGE * count) * (LARGE * count)
}
