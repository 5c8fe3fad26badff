//! Filled and stroked shapes, and how they become boundaries.

use std::sync::Arc;

use kurbo::{Affine, BezPath, PathEl, Rect, Shape, Size};

use crate::Result;
use crate::curve::bounds::{ink_bounds, union};
use crate::curve::flatten;
use crate::curve::stroke::{Stroke, Stroker};
use crate::raster::{Boundary, FillRule, Part, Resolver, elements_of, merge, shape_tolerance};

/// A stroke's outline may stray this many times as far as a shape's curves: 0.002 pixels.
const STROKE_TOLERANCE: f64 = 10.0;

/// Elements that depend on a tolerance. Unlike [`Shape`], this can be a trait object.
pub(super) trait Elements {
    fn elements<'a>(&'a self, tolerance: f64, scratch: &'a mut Vec<PathEl>)
    -> Result<&'a [PathEl]>;
}

impl<S: Shape> Elements for S {
    fn elements<'a>(
        &'a self,
        tolerance: f64,
        scratch: &'a mut Vec<PathEl>,
    ) -> Result<&'a [PathEl]> {
        elements_of(self, tolerance, scratch)
    }
}

/// Which points around a shape are painted.
#[derive(Clone, Copy)]
pub(super) enum Style<'a> {
    Fill(FillRule),
    Stroke(&'a Stroke),
}

/// An area that a scene keeps, to be drawn at a size that is not known yet.
#[derive(Clone)]
pub(super) enum Figure {
    Fill(Arc<dyn Elements + Send + Sync>, FillRule),
    Stroke(Arc<dyn Elements + Send + Sync>, Arc<Stroke>),
    Union(Arc<[Part]>),
}

/// Turns shapes into outlines and boundaries. Keeps its buffers between them.
#[derive(Default)]
pub(super) struct Tracer {
    resolver: Resolver,
    outliner: Outliner,
    /// Set to draw from chords within this many pixels, instead of exactly.
    pub(super) chord_tolerance: Option<f64>,
}

#[derive(Default)]
struct Outliner {
    stroker: Stroker,
    elements: Vec<PathEl>,
    outline: Vec<PathEl>,
}

impl Outliner {
    /// The path to fill, in the shape's coordinates. It is right within `canvas`, if one is given.
    fn outline<'a>(
        &'a mut self,
        shape: &'a dyn Elements,
        style: Style<'_>,
        to_pixels: Affine,
        canvas: Option<Size>,
    ) -> Result<(&'a [PathEl], FillRule)> {
        let tolerance = shape_tolerance(to_pixels);
        let elements = shape.elements(tolerance, &mut self.elements)?;
        match style {
            Style::Fill(rule) => Ok((elements, rule)),
            Style::Stroke(stroke) => {
                let visible =
                    canvas.map(|canvas| to_pixels.inverse().transform_rect_bbox(canvas.to_rect()));
                let visible = visible.filter(Rect::is_finite);
                self.outline.clear();
                self.stroker.outline(
                    elements,
                    stroke,
                    STROKE_TOLERANCE * tolerance,
                    visible,
                    &mut self.outline,
                )?;
                Ok((&self.outline, FillRule::NonZero))
            }
        }
    }
}

impl Tracer {
    /// Replaces `boundary` with that of a shape.
    pub(super) fn trace_shape(
        &mut self,
        shape: &dyn Elements,
        style: Style<'_>,
        to_pixels: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        let (outline, rule) = self.outliner.outline(shape, style, to_pixels, Some(canvas))?;
        match self.chord_tolerance {
            None => self.resolver.trace(outline, to_pixels, rule, canvas, boundary),
            Some(tolerance) => {
                let curves: Vec<_> = outline.iter().map(|&element| to_pixels * element).collect();
                let chords = flatten(&curves[..], tolerance)?;
                self.resolver.trace(chords.elements(), Affine::IDENTITY, rule, canvas, boundary)
            }
        }
    }

    /// Replaces `boundary` with that of a figure.
    pub(super) fn trace(
        &mut self,
        figure: &Figure,
        to_pixels: Affine,
        canvas: Size,
        boundary: &mut Boundary,
    ) -> Result<()> {
        match figure {
            Figure::Fill(shape, rule) => {
                self.trace_shape(&**shape, Style::Fill(*rule), to_pixels, canvas, boundary)
            }
            Figure::Stroke(shape, stroke) => {
                self.trace_shape(&**shape, Style::Stroke(stroke), to_pixels, canvas, boundary)
            }
            Figure::Union(parts) if self.chord_tolerance.is_none() => {
                self.resolver.trace_union(parts, to_pixels, canvas, boundary)
            }
            Figure::Union(parts) => self.trace_shape(
                &merge(parts)?,
                Style::Fill(FillRule::NonZero),
                to_pixels,
                canvas,
                boundary,
            ),
        }
    }

    /// The figure as a path in pixels, and the rule to fill it by.
    pub(super) fn path(
        &mut self,
        figure: &Figure,
        to_pixels: Affine,
        canvas: Option<Size>,
    ) -> Result<(BezPath, FillRule)> {
        let merged;
        let (shape, style): (&dyn Elements, _) = match figure {
            Figure::Fill(shape, rule) => (&**shape, Style::Fill(*rule)),
            Figure::Stroke(shape, stroke) => (&**shape, Style::Stroke(stroke)),
            Figure::Union(parts) => {
                merged = merge(parts)?;
                (&merged, Style::Fill(FillRule::NonZero))
            }
        };
        let (outline, rule) = self.outliner.outline(shape, style, to_pixels, canvas)?;
        // Refuses what cannot become a `BezPath`.
        ink_bounds(outline.iter().copied(), to_pixels)?;
        let path: BezPath = outline.iter().map(|&element| to_pixels * element).collect();
        Ok((
            self.chord_tolerance.map(|tolerance| flatten(&path, tolerance)).unwrap_or(Ok(path))?,
            rule,
        ))
    }

    /// The tight bounds of a figure's outline, or `None` if it has no segments.
    pub(super) fn bounds(&mut self, figure: &Figure, to_pixels: Affine) -> Result<Option<Rect>> {
        let (shape, style) = match figure {
            Figure::Fill(shape, rule) => (shape, Style::Fill(*rule)),
            Figure::Stroke(shape, stroke) => (shape, Style::Stroke(stroke)),
            Figure::Union(parts) => {
                let mut all = None;
                for part in parts.iter() {
                    all = union(all, part.bounds(to_pixels)?);
                }
                return Ok(all);
            }
        };
        let (outline, _) = self.outliner.outline(&**shape, style, to_pixels, None)?;
        ink_bounds(outline.iter().copied(), to_pixels)
    }
}
