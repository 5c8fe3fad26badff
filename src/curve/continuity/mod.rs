//! How smoothly the segments of a path meet.
//!
//! `contour` reads a path as `segment`s, and `classify` grades each join for the `report`.
//! `near_miss` picks the joins that were probably meant to be smooth, and `repair` makes them so.
//! `rewrite` does that for all of them in the text of path data.

mod classify;
mod contour;
mod near_miss;
mod repair;
mod report;
mod rewrite;
mod segment;
mod spline;

pub use classify::Tolerances;
pub use near_miss::{Flaw, NearMiss};
pub use repair::repair;
pub use report::{Continuity, Contour, Geometric, Join, Parametric, Smoothness};
#[cfg(feature = "ufo")]
pub(crate) use rewrite::MAX_PASSES;
pub use rewrite::{Move, Repairs, repair_path_data};
pub use spline::spline_continuity;

use kurbo::Point;

use super::PathData;
use crate::Result;
use classify::classify;
use contour::{SegmentedContour, contours};

/// Classifies every join of `path`, and finds its near misses.
/// A [`BezPath`](kurbo::BezPath), such as a glyph's outline,
/// becomes a [`PathData`] with `into`.
///
/// - Each segment has a parameter from 0 to 1. An elliptical arc is one segment.
/// - A segment of no length is passed over, and a handle of no length takes its direction from the
///   next distinct control point.
/// - Only a contour that ends in a close has a closing join.
/// - A move from one open contour to another is a join too: a gap, unless the ends meet.
///
/// ```
/// use inkcast::curve::{Geometric, PathData, Smoothness, Tolerances, continuity};
///
/// // A line runs into a quarter circle of radius 5.
/// let path: PathData = "M0 0H10A5 5 0 0 1 15 5".parse()?;
/// let report = continuity(&path, Tolerances::default())?;
/// let join = &report.joins[0];
/// assert_eq!(join.geometric, Some(Geometric::G1));
/// assert!((join.curvature_jump() - 0.2).abs() < 1e-12);
/// assert!(!join.meets(Smoothness::G2));
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// [`InvalidInput`](crate::ErrorKind::InvalidInput) if a tolerance is out of range, or
/// a coordinate is not finite. [`LimitExceeded`](crate::ErrorKind::LimitExceeded) if a coordinate
/// is above 1e300.
pub fn continuity(path: &PathData, tolerances: Tolerances) -> Result<Continuity> {
    continuity_with_marks(path, &[], tolerances)
}

/// The same for a path in which some points are marked as `smooth`.
pub(crate) fn continuity_with_marks(
    path: &PathData,
    smooth: &[Point],
    tolerances: Tolerances,
) -> Result<Continuity> {
    tolerances.validate()?;
    Ok(survey(&contours(path, tolerances.position)?, smooth, &tolerances))
}

fn survey(contours: &[SegmentedContour], smooth: &[Point], tolerances: &Tolerances) -> Continuity {
    let mut report = Continuity::default();
    let mut loose_end = None;
    for (index, contour) in contours.iter().enumerate() {
        let segments = &contour.segments;
        let (first, last) = (&segments[0], &segments[segments.len() - 1]);
        let mut join = |before, after, reach| {
            let join = classify(before, after, reach, tolerances, index);
            report.joins.push(join);
        };
        if let Some((end, resolution)) = loose_end.filter(|_| !contour.closed) {
            join(end, first.start, contour.resolution.max(resolution));
        }
        // Within a contour there is no gap, however many negligible segments were passed over.
        for pair in segments.windows(2) {
            join(pair[0].end, pair[1].start, f64::INFINITY);
        }
        if contour.closed {
            join(last.end, first.start, f64::INFINITY);
        }
        loose_end = (!contour.closed).then_some((last.end, contour.resolution));
        report.contours.push(Contour {
            start: first.start.at,
            end: if contour.closed { first.start.at } else { last.end.at },
            closed: contour.closed,
        });
    }
    report.near_misses = near_miss::find(contours, smooth, tolerances);
    report
}
