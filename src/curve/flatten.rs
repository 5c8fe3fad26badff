//! Curves to chords, within a guaranteed tolerance.
//!
//! An estimate proposes where to cut, and a bound decides. The estimate spreads the error evenly
//! over the chords, which keeps them few. Each proposed piece is then measured against its chord
//! and cut further if it strays, so the guarantee never rests on the estimate.

use kurbo::{BezPath, CubicBez, PathEl, Point, QuadBez, Shape};

use super::flatness::{Plan, cut_if_straying};
use super::subdivide::{Leaves, Split, subdivide};
use crate::curve::{check_start, check_tolerance};
use crate::{Error, Result};

/// The most chords that one call makes from curves.
const MAX_CHORDS: usize = 4_000_000;

/// Sums of a curve's coordinates must not overflow.
const MAX_COORDINATE: f64 = 1e300;

/// The part of the tolerance that a shape may spend on turning itself into Béziers.
const CONVERSION_SHARE: f64 = 1.0 / 64.0;

/// Replaces every curve of `shape` by chords. The result has only moves, lines and closes.
///
/// Every point of a curve is within `tolerance` of its chords, and every point of a chord within
/// `tolerance` of the curve, also at cusps, loops and overshoots. End points are kept exactly.
///
/// ```
/// use inkcast::curve::{PathData, flatten};
/// use inkcast::kurbo::Shape;
///
/// // Straight, but it runs well past its end at x = 60 before it comes back.
/// let path: PathData = "M0 10C-10 10 180 10 60 10".parse()?;
/// let chords = flatten(&path, 0.1)?;
/// assert!((chords.bounding_box().x1 - 99.88).abs() < 0.1);
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidInput`](crate::ErrorKind::InvalidInput) if `tolerance` is not positive and finite,
///   a point is not finite, or the path does not start with a move.
/// - [`LimitExceeded`](crate::ErrorKind::LimitExceeded) if the curves need more than 4,000,000
///   chords, or a curve has a coordinate above 1e300 or above about 1e14 times `tolerance`.
pub fn flatten(shape: impl Shape, tolerance: f64) -> Result<BezPath> {
    check_tolerance(tolerance)?;
    match shape.as_path_slice() {
        Some(elements) => flatten_elements(elements.iter().copied(), tolerance),
        None => flatten_elements(
            shape.path_elements(tolerance * CONVERSION_SHARE),
            tolerance * (1.0 - CONVERSION_SHARE),
        ),
    }
}

fn flatten_elements(elements: impl Iterator<Item = PathEl>, tolerance: f64) -> Result<BezPath> {
    let mut chords = Chords { path: Vec::new(), per_tolerance: 0.0, count: 0 };
    let (mut start, mut current) = (Point::ZERO, Point::ZERO);
    for (index, element) in elements.enumerate() {
        if !element.is_finite() {
            return Err(Error::invalid(format!(
                "element {index} of the path has a coordinate that is not finite"
            )));
        }
        check_start((index == 0).then_some(&element))?;
        match element {
            PathEl::MoveTo(point) => {
                start = point;
                chords.path.push(element);
            }
            PathEl::LineTo(_) | PathEl::ClosePath => chords.path.push(element),
            PathEl::QuadTo(a, end) => {
                chords.add(QuadBez::new(current, a, end).raise(), tolerance)?
            }
            PathEl::CurveTo(a, b, end) => {
                chords.add(CubicBez::new(current, a, b, end), tolerance)?
            }
        }
        current = element.end_point().unwrap_or(start);
    }
    Ok(BezPath::from_vec(chords.path))
}

/// The flattened path so far. As [`Leaves`], it takes only pieces that are proven flat.
struct Chords {
    path: Vec<PathEl>,
    /// The reciprocal of the tolerance for the curve at hand.
    per_tolerance: f64,
    count: usize,
}

impl Chords {
    fn add(&mut self, curve: CubicBez, tolerance: f64) -> Result<()> {
        self.per_tolerance = tolerance_after_rounding(&curve, tolerance)?.recip();
        if self.cut(&curve).is_none() {
            self.accept(&curve);
        } else {
            let plan = Plan::new(&curve, self.per_tolerance);
            self.check_room_for(plan.chords())?;
            self.path.reserve(plan.chords());
            if plan.is_detailed_enough() {
                self.follow(&plan, &curve);
            } else {
                subdivide(curve, &mut Stretches { chords: self, plan });
            }
        }
        self.check_room_for(0)
    }

    fn follow(&mut self, plan: &Plan, curve: &CubicBez) {
        let (mut rest, mut done) = (*curve, 0.0);
        for t in plan.cuts() {
            let (piece, after) = rest.split((t - done) / (1.0 - done));
            subdivide(piece, self);
            (rest, done) = (after, t);
        }
        subdivide(rest, self);
    }

    fn check_room_for(&self, more: usize) -> Result<()> {
        if self.count.saturating_add(more) > MAX_CHORDS {
            return Err(Error::limit(format!(
                "flattening needs more than the limit of {MAX_CHORDS} chords; use a larger tolerance"
            )));
        }
        Ok(())
    }
}

impl Leaves<CubicBez> for Chords {
    #[inline]
    fn cut(&mut self, piece: &CubicBez) -> Option<f64> {
        cut_if_straying(piece, self.per_tolerance)
    }

    #[inline]
    fn accept(&mut self, piece: &CubicBez) {
        self.path.push(PathEl::LineTo(piece.p3));
        self.count += 1;
    }
}

/// Halves a long curve into stretches that one [`Plan`] describes well, and follows each plan.
struct Stretches<'a> {
    chords: &'a mut Chords,
    /// For the piece that was last examined.
    plan: Plan,
}

impl Leaves<CubicBez> for Stretches<'_> {
    fn cut(&mut self, piece: &CubicBez) -> Option<f64> {
        self.plan = Plan::new(piece, self.chords.per_tolerance);
        (!self.plan.is_detailed_enough()).then_some(0.5)
    }

    fn accept(&mut self, piece: &CubicBez) {
        self.chords.follow(&self.plan, piece);
    }
}

/// What is left of `tolerance` once the rounding errors of cutting `curve` are allowed for.
fn tolerance_after_rounding(curve: &CubicBez, tolerance: f64) -> Result<f64> {
    let magnitude = [curve.p0, curve.p1, curve.p2, curve.p3]
        .iter()
        .fold(0.0, |most, p| p.x.abs().max(p.y.abs()).max(most));
    if magnitude > MAX_COORDINATE {
        return Err(Error::limit(format!(
            "a curve has a coordinate beyond the limit of {MAX_COORDINATE:e}"
        )));
    }
    let rounding = (16.0 * f64::EPSILON * magnitude).max(f64::MIN_POSITIVE);
    if tolerance < 2.0 * rounding {
        return Err(Error::limit(format!(
            "the tolerance is past the limit of floating-point precision for a curve with \
             coordinates near {magnitude:.1e}; use a larger tolerance"
        )));
    }
    Ok(tolerance - rounding)
}
