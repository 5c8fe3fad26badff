//! A path's commands grouped into contours of segments that have a length.

use kurbo::{PathEl, Point};

use super::segment::{Curve, End, Segment, diagonal};
use crate::curve::PathData;
use crate::curve::path_data::Command;
use crate::{Error, Result};

/// Second derivatives must not overflow.
const MAX_COORDINATE: f64 = 1e300;

pub(super) struct SegmentedContour {
    /// Never empty.
    pub(super) segments: Vec<Segment>,
    pub(super) closed: bool,
    /// The distance up to which two points of this contour count as one.
    pub(super) resolution: f64,
    /// The diagonal of the box around it and its handles.
    pub(super) size: f64,
    /// Whether the last segment is a line that the close added.
    pub(super) bridged: bool,
}

/// One end of one segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tip {
    pub(super) contour: usize,
    pub(super) segment: usize,
    pub(super) is_end: bool,
}

impl Tip {
    pub(super) fn start(contour: usize, segment: usize) -> Self {
        Self { contour, segment, is_end: false }
    }

    pub(super) fn end(contour: usize, segment: usize) -> Self {
        Self { contour, segment, is_end: true }
    }

    /// The curve as it leaves this tip for the rest of its segment.
    pub(super) fn leaving(self, contours: &[SegmentedContour]) -> End {
        let segment = &contours[self.contour].segments[self.segment];
        if self.is_end { segment.end.reversed() } else { segment.start }
    }
}

/// The contours of `path`, where `position` is the resolution relative to a contour's size.
pub(super) fn contours(path: &PathData, position: f64) -> Result<Vec<SegmentedContour>> {
    let mut contours = Vec::new();
    let mut curves = Vec::new();
    let (mut start, mut from) = (Point::ZERO, Point::ZERO);
    for (index, command) in path.commands().enumerate() {
        let element = match command {
            Command::Plain(element) if element.is_finite() => element,
            Command::Plain(_) => {
                return Err(Error::invalid("the path has a coordinate that is not finite"));
            }
            Command::Arc(arc) => {
                curves.push((index, Curve::Arc(arc)));
                from = arc.to;
                continue;
            }
        };
        match element {
            PathEl::MoveTo(to) => {
                contours.extend(finish(&mut curves, false, position)?);
                start = to;
            }
            PathEl::LineTo(to) => curves.push((index, Curve::Line([from, to]))),
            PathEl::QuadTo(a, to) => curves.push((index, Curve::Quadratic([from, a, to]))),
            PathEl::CurveTo(a, b, to) => curves.push((index, Curve::Cubic([from, a, b, to]))),
            PathEl::ClosePath => {
                curves.push((index, Curve::Line([from, start])));
                contours.extend(finish(&mut curves, true, position)?);
            }
        }
        from = element.end_point().unwrap_or(start);
    }
    contours.extend(finish(&mut curves, false, position)?);
    Ok(contours)
}

/// Empties `curves` into a contour, unless they have no length.
fn finish(
    curves: &mut Vec<(usize, Curve<'_>)>,
    closed: bool,
    position: f64,
) -> Result<Option<SegmentedContour>> {
    let Some(bounds) = curves.iter().map(|(_, curve)| curve.bounds()).reduce(|a, b| a.union(b))
    else {
        return Ok(None);
    };
    let magnitude = (-bounds.x0).max(-bounds.y0).max(bounds.x1).max(bounds.y1);
    if magnitude > MAX_COORDINATE {
        return Err(Error::limit(format!(
            "the path has a coordinate beyond the limit of {MAX_COORDINATE:e}"
        )));
    }
    // Far from the origin, the rounding of relative coordinates can exceed the stated tolerance.
    let resolution = (position * diagonal(bounds)).max(4.0 * f64::EPSILON * magnitude);
    let bridged =
        closed && curves.last().is_some_and(|(_, line)| line.segment(resolution).is_some());
    let size = diagonal(bounds);
    let segments: Vec<_> = curves
        .drain(..)
        .filter_map(|(command, curve)| Some(Segment { command, ..curve.segment(resolution)? }))
        .collect();
    Ok((!segments.is_empty()).then_some(SegmentedContour {
        segments,
        closed,
        resolution,
        size,
        bridged,
    }))
}
