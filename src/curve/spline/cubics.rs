//! A plane spline as a path: cubics, within a guaranteed tolerance.

use std::iter;

use kurbo::{BezPath, CubicBez, PathEl, Point, Rect, Shape, Vec2};

use super::bezier::binomials;
use super::lent::LentElements;
use super::limits::MAX_DEGREE;
use super::point::{Weighted, de_casteljau};
use super::{Bezier, Spline};
use crate::curve::subdivide::{Leaves, Split, subdivide};

/// The tolerance of measures that take none, as a part of the curve's size.
const MEASURING_TOLERANCE: f64 = 1e-11;

/// A part of a Bézier curve, on the stack so that cutting it allocates nothing.
#[derive(Clone, Copy)]
struct Part {
    controls: [Weighted<Point>; MAX_DEGREE + 1],
    degree: usize,
}

impl Part {
    fn whole(curve: &Bezier) -> Self {
        let mut controls = [(Point::ZERO, 0.0); MAX_DEGREE + 1];
        let given = curve.points().iter().zip(curve.weights());
        controls
            .iter_mut()
            .zip(given)
            .for_each(|(slot, (&point, &weight))| *slot = (point, weight));
        Self { controls, degree: curve.degree() }
    }
}

impl Split for Part {
    fn split(&self, t: f64) -> (Self, Self) {
        let (mut before, mut after) = (*self, *self);
        let mut slots = before.controls.iter_mut();
        de_casteljau(&mut after.controls[..=self.degree], t, |control| {
            slots.next().into_iter().for_each(|slot| *slot = control)
        });
        (before, after)
    }
}

/// The cubic with the same ends as `curve`, and the same derivatives there. Neighbours so share
/// their tangents, and a stroke finds no corner between them.
fn matching_cubic(&Part { ref controls, degree: n }: &Part) -> CubicBez {
    let handle = |(end, end_weight): Weighted<Point>, (next, next_weight): Weighted<Point>| {
        end + (next - end) * (n as f64 / 3.0 * (next_weight / end_weight))
    };
    let (first, last) = (controls[0], controls[n]);
    CubicBez::new(first.0, handle(first, controls[1]), handle(last, controls[n - 1]), last.0)
}

/// Whether `cubic` is within `tolerance` of `curve` at every parameter.
///
/// Their difference is a rational Bézier curve, three degrees higher and with positive weights,
/// so it stays in the convex hull of its control points.
fn is_within(curve: &Part, cubic: CubicBez, tolerance: f64) -> bool {
    let cubic = [(cubic.p0, 1.0), (cubic.p1, 3.0), (cubic.p2, 3.0), (cubic.p3, 1.0)];
    let difference = &mut [(Vec2::ZERO, 0.0); MAX_DEGREE + 4][..curve.degree + 4];
    for (i, binomial) in binomials(curve.degree).enumerate() {
        for ((sum, total), (point, factor)) in difference[i..].iter_mut().zip(cubic) {
            let weight = binomial * factor * (curve.controls[i].1 / curve.controls[0].1);
            *sum += (curve.controls[i].0 - point) / tolerance * weight;
            *total += weight;
        }
    }
    difference.iter().all(|&(sum, total)| (sum / total).hypot2() <= 1.0)
}

struct Cubics<'a> {
    elements: &'a mut Vec<PathEl>,
    tolerance: f64,
}

impl Leaves<Part> for Cubics<'_> {
    fn cut(&mut self, piece: &Part) -> Option<f64> {
        (!is_within(piece, matching_cubic(piece), self.tolerance)).then_some(0.5)
    }

    fn accept(&mut self, piece: &Part) {
        let cubic = matching_cubic(piece);
        self.elements.push(PathEl::CurveTo(cubic.p1, cubic.p2, cubic.p3));
    }
}

/// Adds the path that follows `curve` from its start.
fn append(curve: &Bezier, tolerance: f64, elements: &mut Vec<PathEl>) {
    match (curve.points(), curve.is_rational()) {
        (&[_, end], _) => elements.push(PathEl::LineTo(end)),
        (&[_, a, end], false) => elements.push(PathEl::QuadTo(a, end)),
        (&[_, a, b, end], false) => elements.push(PathEl::CurveTo(a, b, end)),
        (points, _) => {
            let magnitude =
                points.iter().fold(1e-280, |most, p| p.x.abs().max(p.y.abs()).max(most));
            let rounding = 4.0 * f64::EPSILON * points.len() as f64 * magnitude;
            let tolerance = (tolerance - rounding).max(2.0 * rounding);
            subdivide(Part::whole(curve), &mut Cubics { elements, tolerance });
        }
    }
}

impl Spline {
    fn start(&self) -> Point {
        self.pieces()[0].bezier().points()[0]
    }

    fn measuring_path(&self) -> BezPath {
        let points = self.pieces().iter().flat_map(|piece| piece.bezier().points());
        let hull =
            points.fold(Rect::from_points(self.start(), self.start()), |r, &p| r.union_pt(p));
        self.to_path(hull.width().max(hull.height()) * MEASURING_TOLERANCE)
    }
}

impl Shape for Spline {
    type PathElementsIter<'iter> = Box<dyn Iterator<Item = PathEl> + 'iter>;

    fn path_elements(&self, tolerance: f64) -> Self::PathElementsIter<'_> {
        let close = self.is_closed().then_some(PathEl::ClosePath);
        let lent = LentElements::new(|elements| {
            elements.push(PathEl::MoveTo(self.start()));
            let fits = self.pieces().iter().all(|piece| {
                append(piece.bezier(), tolerance, elements);
                elements.len() <= LentElements::MAX_LEN
            });
            elements.extend(close);
            fits
        });
        if let Some(lent) = lent {
            return Box::new(lent);
        }
        // A piece at a time, so that a caller can stop at its limit.
        let body = self.pieces().iter().flat_map(move |piece| {
            let mut elements = Vec::new();
            append(piece.bezier(), tolerance, &mut elements);
            elements
        });
        Box::new(iter::once(PathEl::MoveTo(self.start())).chain(body).chain(close))
    }

    fn area(&self) -> f64 {
        self.measuring_path().area()
    }

    fn perimeter(&self, accuracy: f64) -> f64 {
        // A convex curve that moves by d changes its length by at most 2π d.
        let turns: usize = self.pieces().iter().map(|piece| piece.bezier().degree()).sum();
        self.to_path(accuracy / (16.0 * turns as f64)).perimeter(0.5 * accuracy)
    }

    fn winding(&self, point: Point) -> i32 {
        self.measuring_path().winding(point)
    }

    fn bounding_box(&self) -> Rect {
        self.measuring_path().bounding_box()
    }
}
