//! Strokes as geometry: from a path and a pen to an outline whose non-zero fill is the stroke.

#![allow(dead_code, reason = "the canvas is the caller")]

mod style;

use kurbo::{BezPath, Cap, Join, PathEl, Rect, Shape};

use crate::Result;
pub use style::{LineCap, LineJoin, Stroke};

impl Stroke {
    /// A path whose non-zero fill is the stroke of `shape`, to within `tolerance`.
    ///
    /// # Errors
    /// If the stroke has a value that makes no sense.
    pub fn outline(&self, shape: &impl Shape, tolerance: f64) -> Result<BezPath> {
        let mut out = Vec::new();
        let path = shape.to_path(tolerance);
        Stroker::default().outline(path.elements(), self, tolerance, None, &mut out)?;
        Ok(BezPath::from_vec(out))
    }
}

/// Outlines strokes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stroker {
    scratch: Vec<PathEl>,
}

impl Stroker {
    /// Overwrites `out` with the outline. What cannot touch `visible` may be left out.
    pub(crate) fn outline(
        &mut self,
        elements: &[PathEl],
        stroke: &Stroke,
        tolerance: f64,
        _visible: Option<Rect>,
        out: &mut Vec<PathEl>,
    ) -> Result<()> {
        stroke.validate()?;
        let cap = match stroke.end_cap {
            LineCap::Butt => Cap::Butt,
            LineCap::Round => Cap::Round,
            LineCap::Square => Cap::Square,
        };
        let join = match stroke.join {
            LineJoin::Round => Join::Round,
            LineJoin::Bevel => Join::Bevel,
            _ => Join::Miter,
        };
        let pen = kurbo::Stroke::new(stroke.width)
            .with_caps(cap)
            .with_join(join)
            .with_miter_limit(stroke.miter_limit)
            .with_dashes(stroke.dash_offset, &stroke.dashes);
        out.clear();
        out.extend(kurbo::stroke(elements.iter().copied(), &pen, &Default::default(), tolerance));
        Ok(())
    }
}
