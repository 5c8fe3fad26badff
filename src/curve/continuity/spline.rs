//! The joins of a spline, judged in its own parameter.

use kurbo::{Point, Vec2};

use super::contour::SegmentedContour;
use super::segment::{End, Segment, bounds, diagonal};
use super::{Continuity, Tolerances, survey};
use crate::Result;
use crate::curve::vector::{length, unit};
use crate::curve::{Piece, Spline};

/// Classifies the joins between the pieces of `spline`, as [`continuity`](super::continuity) does
/// for a path, but with derivatives in the spline's own parameter.
///
/// ```
/// use inkcast::curve::{BSpline, Knots, Parametric, Tolerances, spline_continuity};
///
/// let points = [(0., 0.), (1., 3.), (3., 4.), (5., 1.), (9., 0.)].map(Into::into);
/// let knots = Knots::Given(vec![0., 0., 0., 0., 1., 5., 5., 5., 5.]);
/// let spline = BSpline::new(&points, 3, knots)?.to_spline();
/// let report = spline_continuity(&spline, Tolerances::default())?;
/// assert_eq!(report.joins[0].parametric, Some(Parametric::C2));
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// [`InvalidInput`](crate::ErrorKind::InvalidInput) if a tolerance is out of range.
pub fn spline_continuity(spline: &Spline, tolerances: Tolerances) -> Result<Continuity> {
    tolerances.validate()?;
    let pieces = spline.pieces();
    let points: Vec<Point> = pieces.iter().flat_map(|p| p.bezier().points()).copied().collect();
    let size = diagonal(bounds(&points));
    let magnitude = points.iter().map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max);
    let resolution = (tolerances.position * size).max(4.0 * f64::EPSILON * magnitude);
    let segments: Vec<_> = pieces.iter().filter_map(|piece| segment(piece, resolution)).collect();
    if segments.is_empty() {
        return Ok(Continuity::default());
    }
    let closed = spline.is_closed();
    let contour = SegmentedContour { segments, closed, resolution, size, bridged: false };
    Ok(survey(&[contour], &[], &tolerances))
}

fn segment(piece: &Piece, resolution: f64) -> Option<Segment> {
    let derivatives = |t: f64| [1, 2].map(|order| piece.derivative(t, order).to_vec2());
    let (from, to) = piece.range().into_inner();
    let points = piece.bezier().points().to_vec();
    let mut weights = piece.bezier().weights().to_vec();
    weights.resize(points.len(), 1.0);
    let start = leaving(&points, &weights, derivatives(from), resolution)?;
    let backwards: Vec<_> = points.iter().rev().copied().collect();
    weights.reverse();
    let [velocity, acceleration] = derivatives(to);
    let end = leaving(&backwards, &weights, [-velocity, acceleration], resolution)?.reversed();
    Some(Segment { start, end, points, arc: None, command: 0 })
}

/// The start of a rational Bézier of any degree, or `None` if the curve has no length.
fn leaving(
    points: &[Point],
    weights: &[f64],
    [velocity, acceleration]: [Vec2; 2],
    resolution: f64,
) -> Option<End> {
    let (at, size) = (points[0], diagonal(bounds(points)));
    let along = points.iter().position(|&p| length(p - at) > resolution)?;
    let (handle, tangent) = (length(points[along] - at), unit(points[along] - at));
    if along == 1 && velocity != Vec2::ZERO {
        return Some(End { handle, ..End::moving(at, (velocity, acceleration), size) });
    }
    // From rest the curve advances as t^along and leaves its tangent as t^aside, so it is locally
    // y = x^(aside / along). Only the square has a curvature between zero and infinity.
    let offset = |index: usize| tangent.cross(points[index] - at);
    let share = |index: usize| {
        let binomial: f64 = (1..=index).map(|k| (points.len() - k) as f64 / k as f64).product();
        binomial * weights[index] / weights[0]
    };
    let curvature = match (along..points.len()).find(|&index| offset(index).abs() > resolution) {
        Some(aside) if aside < 2 * along => f64::INFINITY.copysign(offset(aside)),
        Some(aside) if aside == 2 * along => {
            let advance = share(along) * handle;
            2.0 * share(aside) * offset(aside) / advance / advance
        }
        _ => 0.0,
    };
    let acceleration = if along == 2 { acceleration } else { Vec2::ZERO };
    Some(End { at, velocity: Vec2::ZERO, acceleration, tangent, curvature, size, handle })
}
