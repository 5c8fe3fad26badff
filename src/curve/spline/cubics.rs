//! A plane spline as a path: cubics, within a guaranteed tolerance.

use std::iter;

use kurbo::{BezPath, CubicBez, PathEl, Point, Rect, Shape, Vec2};

use super::bezier::binomials;
use super::{Bezier, Spline};
use crate::curve::subdivide::{Leaves, Split, subdivide};

/// The tolerance of measures that take none, as a part of the curve's size.
const MEASURING_TOLERANCE: f64 = 1e-11;

impl Split for Bezier {
    fn split(&self, t: f64) -> (Self, Self) {
        Bezier::split(self, t)
    }
}

/// The cubic with the same ends as `curve`, and the same derivatives there. Neighbours so share
/// their tangents, and a stroke finds no corner between them.
fn matching_cubic(curve: &Bezier) -> CubicBez {
    let (p, w, n) = (curve.points(), curve.weights(), curve.degree());
    let handle = |end: usize, next: usize| {
        p[end] + (p[next] - p[end]) * (n as f64 / 3.0 * (w[next] / w[end]))
    };
    CubicBez::new(p[0], handle(0, 1), handle(n, n - 1), p[n])
}

/// Whether `cubic` is within `tolerance` of `curve` at every parameter.
///
/// Their difference is a rational Bézier curve, three degrees higher and with positive weights,
/// so it stays in the convex hull of its control points.
fn is_within(curve: &Bezier, cubic: CubicBez, tolerance: f64) -> bool {
    let cubic = [(cubic.p0, 1.0), (cubic.p1, 3.0), (cubic.p2, 3.0), (cubic.p3, 1.0)];
    let mut difference = vec![(Vec2::ZERO, 0.0); curve.degree() + 4];
    for (i, binomial) in binomials(curve.degree()).enumerate() {
        for ((sum, total), (point, factor)) in difference[i..].iter_mut().zip(cubic) {
            let weight = binomial * factor * (curve.weights()[i] / curve.weights()[0]);
            *sum += (curve.points()[i] - point) / tolerance * weight;
            *total += weight;
        }
    }
    difference.iter().all(|&(sum, total)| (sum / total).hypot2() <= 1.0)
}

struct Cubics {
    elements: Vec<PathEl>,
    tolerance: f64,
}

impl Leaves<Bezier> for Cubics {
    fn cut(&mut self, piece: &Bezier) -> Option<f64> {
        (!is_within(piece, matching_cubic(piece), self.tolerance)).then_some(0.5)
    }

    fn accept(&mut self, piece: &Bezier) {
        let cubic = matching_cubic(piece);
        self.elements.push(PathEl::CurveTo(cubic.p1, cubic.p2, cubic.p3));
    }
}

/// The path that follows `curve` from its start.
fn elements(curve: &Bezier, tolerance: f64) -> Vec<PathEl> {
    match (curve.points(), curve.is_rational()) {
        (&[_, end], _) => vec![PathEl::LineTo(end)],
        (&[_, a, end], false) => vec![PathEl::QuadTo(a, end)],
        (&[_, a, b, end], false) => vec![PathEl::CurveTo(a, b, end)],
        (points, _) => {
            let magnitude =
                points.iter().fold(1e-280, |most, p| p.x.abs().max(p.y.abs()).max(most));
            let rounding = 4.0 * f64::EPSILON * points.len() as f64 * magnitude;
            let tolerance = (tolerance - rounding).max(2.0 * rounding);
            let mut cubics = Cubics { elements: Vec::new(), tolerance };
            subdivide(curve.clone(), &mut cubics);
            cubics.elements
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
        let body = self.pieces().iter().flat_map(move |piece| elements(piece.bezier(), tolerance));
        let close = self.is_closed().then_some(PathEl::ClosePath);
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
