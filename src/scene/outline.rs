//! A region as a path to fill.

use kurbo::{Affine, BezPath, PathEl, Rect, Size};

use super::region::{Region, Style};
use crate::Result;
use crate::curve::bounds::{ink_bounds, union};
use crate::curve::stroke::Stroker;
use crate::raster::{FillRule, merge, shape_tolerance};

/// A stroke's outline may stray this many times as far as a shape's curves: 0.002 pixels.
const STROKE_TOLERANCE: f64 = 10.0;

/// Turns regions into paths. Keeps its buffers between them.
#[derive(Default)]
pub(crate) struct PathBuilder {
    stroker: Stroker,
    elements: Vec<PathEl>,
    outline: Vec<PathEl>,
}

impl PathBuilder {
    /// The path to fill, in the region's coordinates. It is right within `canvas`, if one is given.
    pub(crate) fn elements<'a>(
        &'a mut self,
        region: Region<'a>,
        to_pixels: Affine,
        canvas: Option<Size>,
    ) -> Result<(&'a [PathEl], FillRule)> {
        let tolerance = shape_tolerance(to_pixels);
        match region {
            Region::Shape(shape, Style::Fill(rule)) => {
                return Ok((shape.elements(tolerance, &mut self.elements)?, rule));
            }
            Region::Shape(shape, Style::Stroke(stroke)) => {
                let visible =
                    canvas.map(|canvas| to_pixels.inverse().transform_rect_bbox(canvas.to_rect()));
                self.stroker.outline(
                    shape.elements(tolerance, &mut self.elements)?,
                    stroke,
                    STROKE_TOLERANCE * tolerance,
                    visible.filter(Rect::is_finite),
                    &mut self.outline,
                )?;
            }
            Region::Union(parts) => self.outline = merge(parts)?.into_elements(),
            #[cfg(feature = "svg")]
            Region::Crisp(inner) => {
                return self.elements(super::AsRegion::as_region(inner), to_pixels, canvas);
            }
        }
        Ok((&self.outline, FillRule::NonZero))
    }

    /// The region as a path in pixels, and the rule to fill it by.
    pub(crate) fn path(
        &mut self,
        region: Region<'_>,
        to_pixels: Affine,
        canvas: Option<Size>,
    ) -> Result<(BezPath, FillRule)> {
        let (outline, rule) = self.elements(region, to_pixels, canvas)?;
        // Refuses what cannot become a `BezPath`.
        ink_bounds(outline.iter().copied(), to_pixels)?;
        Ok((outline.iter().map(|&element| to_pixels * element).collect(), rule))
    }

    /// The tight bounds of a region's outline, or `None` if it has no segments.
    pub(crate) fn bounds(&mut self, region: Region<'_>, to_pixels: Affine) -> Result<Option<Rect>> {
        if let Region::Union(parts) = region {
            return parts
                .iter()
                .try_fold(None, |all, part| Ok(union(all, part.bounds(to_pixels)?)));
        }
        let (outline, _) = self.elements(region, to_pixels, None)?;
        ink_bounds(outline.iter().copied(), to_pixels)
    }
}
