//! The true boundary of filled shapes, as paths. The stages, in order:
//!
//! 1. `sources` scales each group of nearby contours to one size.
//! 2. `pieces` has the sweep find the parts of them that are boundary.
//! 3. `weld` makes near points one, with a `point_tree`, and cancels the pieces that coincide.
//! 4. `contours` follows the pieces round, and `rejoin` makes those of one segment whole again.
//!
//! `distance` measures from a finished boundary.

mod contours;
mod distance;
mod pieces;
mod point_tree;
mod rejoin;
mod sources;
mod weld;

use kurbo::{Affine, BezPath, ParamCurve, ParamCurveExtrema, PathEl, Point, Rect, Shape};

use crate::curve::check_start;
use crate::raster::{Inside, elements_of, solve_monotone};
use crate::{Error, FillRule, IntoShape, LineJoin, Result, Stroke};
use sources::Operand;

/// How far the curves that stand for an arc or an offset may stray, as a share of the shape's size.
const TOLERANCE: f64 = 1e-6;

/// The largest coordinate, whose square is still finite.
const MAX_COORDINATE: f64 = 1e150;

/// The area that a shape fills, held as its true boundary.
///
/// Its contours are closed, and neither cross nor overlap. Outer ones have a positive area, which is
/// clockwise with y down, so it fills the same under either rule. It is a [`Shape`] itself.
///
/// Lines and curves keep their form, and points that stay keep their exact coordinates. A circle or
/// an arc becomes cubics, within a millionth of the shape's size.
///
/// ```
/// use inkcast::kurbo::Rect;
/// use inkcast::{FillRule, FilledPath};
///
/// let a = FilledPath::new(Rect::new(0.0, 0.0, 4.0, 4.0), FillRule::NonZero)?;
/// let b = FilledPath::new(Rect::new(2.0, 2.0, 6.0, 6.0), FillRule::NonZero)?;
/// assert_eq!(a.union(&b)?.area(), 28.0);
/// assert!(!a.subtract(&b)?.contains((3.0, 3.0)));
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FilledPath {
    path: BezPath,
    /// How far its curves may be from what they stand for. Nearer outlines count as touching.
    slack: f64,
}

impl FilledPath {
    /// What `shape` fills under `rule`, which removes its overlaps. Open contours are closed.
    ///
    /// # Errors
    /// If a coordinate is not finite or is past 1e150, the path does not start with a move, or it
    /// crosses itself millions of times.
    pub fn new<L>(shape: impl IntoShape<L>, rule: FillRule) -> Result<Self> {
        let (shape, mut scratch) = (shape.into_shape(), Vec::new());
        let size = if shape.as_path_slice().is_some() {
            0.0
        } else {
            shape.bounding_box().size().max_side()
        };
        let tolerance = (TOLERANCE * size).max(f64::MIN_POSITIVE);
        let elements = elements_of(&shape, tolerance, &mut scratch)?;
        check_start(elements.first())?;
        Self::of(&[Operand { elements, sign: 1 }], rule.into(), slack_of(elements, tolerance))
    }

    fn of(operands: &[Operand<'_>], rule: Inside, slack: f64) -> Result<Self> {
        let (mut contours, ranks) = (Vec::new(), rejoin::Ranks::new(operands));
        for group in sources::groups(operands, slack)? {
            let (group, pieces) = pieces::of_boundary(group, rule)?;
            let rings = contours::follow(&group, &weld::weld(&group, pieces));
            contours
                .extend(rings.into_iter().filter_map(|ring| rejoin::rejoin(&group, ring, &ranks)));
        }
        contours.sort_by_key(|contour| contour.0);
        Ok(Self { path: contours.into_iter().flat_map(|contour| contour.1).collect(), slack })
    }

    fn with(&self, sign: i32, other: &Self, rule: Inside) -> Result<Self> {
        let operands = [
            Operand { elements: self.path.elements(), sign },
            Operand { elements: other.path.elements(), sign: 1 },
        ];
        Self::of(&operands, rule, self.slack.max(other.slack))
    }

    /// What either of the two fills. To unite many, put their paths in one for [`FilledPath::new`].
    ///
    /// # Errors
    /// If the two cross each other millions of times.
    pub fn union(&self, other: &Self) -> Result<Self> {
        self.with(1, other, FillRule::NonZero.into())
    }

    /// What both fill.
    ///
    /// # Errors
    /// As for [`FilledPath::union`].
    pub fn intersect(&self, other: &Self) -> Result<Self> {
        self.with(1, other, Inside::TWO)
    }

    /// What this one fills and the other does not.
    ///
    /// # Errors
    /// As for [`FilledPath::union`].
    pub fn subtract(&self, other: &Self) -> Result<Self> {
        self.with(-1, other, Inside::NEGATIVE)
    }

    /// What just one of the two fills.
    ///
    /// # Errors
    /// As for [`FilledPath::union`].
    pub fn xor(&self, other: &Self) -> Result<Self> {
        self.with(1, other, Inside::ODD)
    }

    /// Grows the area by `distance`, or shrinks it if that is negative. The corners that open up are
    /// joined as those of a [`Stroke`] are, where the usual miter limit is 4.
    ///
    /// # Errors
    /// If the distance is not finite, the miter limit is under 1, or the result is past a limit.
    pub fn offset(&self, distance: f64, join: LineJoin, miter_limit: f64) -> Result<Self> {
        if !distance.is_finite() {
            return Err(Error::invalid(format!("an offset must be finite, not {distance}")));
        }
        let pen = |width| Stroke::new(width).join(join).miter_limit(miter_limit);
        pen(1.0).validate()?;
        let bounds = self.path.control_box();
        let size = bounds.size().max_side() + 2.0 * distance.max(0.0);
        if distance == 0.0 || self.is_empty() {
            return Ok(self.clone());
        } else if -2.0 * distance >= bounds.size().max_side() && join == LineJoin::Round {
            return Ok(Self::default());
        }
        // The stroker works near a size of 1. A power of two takes it there and back without rounding.
        let unit = libm::exp2(libm::ceil(libm::log2(size.max(-distance))));
        let shift = (bounds.origin().to_vec2() / unit).round();
        let scaled = Affine::scale(unit.recip()).then_translate(-shift) * &self.path;
        let outline = pen(2.0 * distance.abs() / unit)
            .outline(scaled, TOLERANCE * size.max(-distance) / unit)?;
        let outline = Affine::translate(shift).then_scale(unit) * outline;
        let slack = self.slack.max(slack_of(outline.elements(), TOLERANCE * size));
        let sign = if distance > 0.0 { 1 } else { -1 };
        if join == LineJoin::Round {
            // A round pen covers just the points that are near the boundary, even at a cusp.
            let operands = [
                Operand { elements: self.path.elements(), sign: -1 },
                Operand { elements: outline.elements(), sign },
            ];
            return Self::of(&operands, Inside::NEGATIVE, slack);
        }
        // Any other could reach through a thin part. Each contour has an inner edge and then an outer
        // one, which runs backwards. Either winds round the shape, plus or minus its side of the stroke.
        let edges = outline.elements().split_inclusive(|&element| element == PathEl::ClosePath);
        let elements: Vec<_> =
            edges.skip((distance > 0.0).into()).step_by(2).flatten().copied().collect();
        Self::of(&[Operand { elements: &elements, sign }], Inside::NEGATIVE, slack)
    }

    /// Its boundary.
    pub fn path(&self) -> &BezPath {
        &self.path
    }

    /// Whether it fills nothing.
    pub fn is_empty(&self) -> bool {
        self.path.elements().is_empty()
    }

    /// The area that it fills, which is never negative.
    pub fn area(&self) -> f64 {
        // Measured from its own start, a contour far from the origin loses no digits.
        let of_contour = |contour: &[PathEl]| {
            let to_start = Affine::translate(-contour[0].end_point().unwrap_or_default().to_vec2());
            contour.iter().map(|&element| to_start * element).collect::<BezPath>().area()
        };
        self.path
            .elements()
            .split_inclusive(|&element| element == PathEl::ClosePath)
            .map(of_contour)
            .fold(0.0, |sum, area| sum + area)
    }

    /// Whether it fills a point. As with pixels, its top and left edges count and the others do not.
    pub fn contains(&self, point: impl Into<Point>) -> bool {
        let (point, mut is_inside) = (point.into(), false);
        for segment in self.path.segments() {
            let curve = segment.to_cubic();
            let below = [curve.p0, curve.p1, curve.p2, curve.p3].map(|own| own.y > point.y);
            if below == [below[0]; 4] {
                continue;
            }
            // Around the point, and at the size that roots are found at.
            let scale = 1e4
                / [curve.p1, curve.p2, curve.p3]
                    .iter()
                    .fold(0.0, |most, own| own.distance(curve.p0).max(most));
            let curve = Affine::scale(scale) * (Affine::translate(-point.to_vec2()) * curve);
            for part in curve.extrema_ranges().into_iter().map(|range| curve.subsegment(range)) {
                if (part.p0.y > 0.0) != (part.p3.y > 0.0) {
                    let t = solve_monotone([part.p0.y, part.p1.y, part.p2.y, part.p3.y], 0.0);
                    is_inside ^= part.eval(t).x <= 0.0;
                }
            }
        }
        is_inside
    }
}

/// The slack of a path that was made to this tolerance. Lines have none.
fn slack_of(elements: &[PathEl], tolerance: f64) -> f64 {
    let has_curves =
        elements.iter().any(|element| matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..)));
    if has_curves { tolerance } else { 0.0 }
}

impl Shape for FilledPath {
    type PathElementsIter<'iter> = <BezPath as Shape>::PathElementsIter<'iter>;

    fn path_elements(&self, tolerance: f64) -> Self::PathElementsIter<'_> {
        self.path.path_elements(tolerance)
    }

    fn area(&self) -> f64 {
        self.area()
    }

    fn perimeter(&self, accuracy: f64) -> f64 {
        self.path.perimeter(accuracy)
    }

    fn winding(&self, point: Point) -> i32 {
        self.contains(point).into()
    }

    fn bounding_box(&self) -> Rect {
        self.path.bounding_box()
    }

    fn as_path_slice(&self) -> Option<&[PathEl]> {
        Some(self.path.elements())
    }
}
