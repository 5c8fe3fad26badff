//! Conics, and splines as shapes to flatten and fill.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use fastrand::Rng;
use inkcast::curve::{BSpline, Bezier, Knots, Spline, flatten};
use inkcast::kurbo::{Affine, ParamCurveNearest, PathSeg, Point, Shape, Vec2};
use inkcast::raster::{FillRule, Mask, Rasterizer};

fn nurbs_circle(center: Point, radius: f64) -> Spline {
    let ring = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0];
    let points: Vec<Point> =
        (0..9).map(|i| center + radius * Vec2::new(ring[i % 8], ring[(i + 6) % 8])).collect();
    let weights: Vec<f64> = (0..9).map(|i| [1.0, FRAC_1_SQRT_2][i % 2]).collect();
    let knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(f64::from).to_vec();
    BSpline::rational(&points, &weights, 2, Knots::Given(knots)).unwrap().to_spline()
}

#[test]
fn a_nurbs_circle_fills_within_one_level_of_the_true_disc() {
    for (x, y, radius) in [(20.3, 19.6, 17.2), (5.5, 5.1, 0.8), (-2980.0, 11.0, 3000.4)] {
        let mut mask = Mask::new(40, 40).unwrap();
        let circle = nurbs_circle(Point::new(x, y), radius);
        Rasterizer::new().fill(&circle, Affine::IDENTITY, FillRule::NonZero, &mut mask).unwrap();
        for (i, &level) in mask.data().iter().enumerate() {
            let (left, top) = ((i % 40) as f64 - x, (i / 40) as f64 - y);
            let covered = |row: i32| {
                let y = top + (f64::from(row) + 0.5) / 1000.0;
                let half = (radius * radius - y * y).max(0.0).sqrt();
                (half.min(left + 1.0) - (-half).max(left)).max(0.0) / 1000.0
            };
            let expected = 255.0 * (0..1000).map(covered).sum::<f64>();
            assert!((f64::from(level) - expected).abs() <= 1.0, "{level} is not {expected}");
        }
    }
}

#[test]
fn measures_agree_with_closed_forms() {
    let circle = nurbs_circle(Point::new(3.0, 4.0), 2.0);
    assert!((circle.area() - 4.0 * PI).abs() < 1e-9);
    assert!((circle.perimeter(1e-9) - 4.0 * PI).abs() < 1e-9);
    assert_eq!(circle.winding(Point::new(3.1, 4.2)), 1);
    let ellipse = Spline::ellipse(Point::new(1.0, 2.0), Vec2::new(3.0, 2.0), 0.7).unwrap();
    assert!(ellipse.is_closed() && (ellipse.area() - 6.0 * PI).abs() < 1e-8);
}

#[test]
fn cubics_keep_the_tolerance_and_have_no_corners() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(3..=31);
        let points: Vec<_> = (0..count).map(|_| Point::new(rng.f64(), rng.f64())).collect();
        let weights: Vec<_> = (0..count).map(|_| 1e3_f64.powf(rng.f64())).collect();
        let curve = Spline::from(Bezier::rational(&points, &weights).unwrap());
        let cubics: Vec<PathSeg> = curve.path_segments(1e-4).collect();
        for pair in cubics.windows(2) {
            let (a, b) = (pair[0].to_cubic(), pair[1].to_cubic());
            assert!(((a.p3 - a.p2).normalize() - (b.p1 - b.p0).normalize()).hypot() < 1e-8);
        }
        let chords: Vec<PathSeg> = flatten(&curve, 1e-4).unwrap().segments().collect();
        for point in (0..50).map(|_| curve.eval(rng.f64())) {
            for path in [&cubics, &chords] {
                assert!(path.iter().any(|piece| piece.nearest(point, 1e-9).distance_sq <= 1e-8));
            }
        }
    }
}

#[test]
fn extreme_weights_and_tolerances_end_in_finite_cubics() {
    let points = [(0.0, 0.0), (100.0, 30.0), (10.0, 90.0)].map(Point::from);
    for weights in [[1.0, 1e12, 1.0], [1e12, 1.0, 1e12], [1.0, 1.0, 1e12]] {
        for tolerance in [0.0, f64::NAN, 0.01] {
            let path =
                Spline::from(Bezier::rational(&points, &weights).unwrap()).to_path(tolerance);
            assert!(path.is_finite() && path.elements().len() < 50_000);
        }
    }
}

#[test]
fn conic_arcs_satisfy_their_equations() {
    type Trace = fn(f64) -> (f64, f64);
    let conics: [([f64; 6], Trace); 3] = [
        ([1.0, -2.0, 5.0, -2.0, 2.0, -3.0], |t| (1.0 + 2.0 * t.cos() + t.sin(), t.sin())),
        ([1.0, -2.0, 1.0, 0.0, -1.0, 0.0], |t| (t + t * t, t * t)),
        ([0.0, 1.0, 0.0, 0.0, 0.0, -1.0], |t| (t.exp(), (-t).exp())),
    ];
    let mut rng = Rng::with_seed(1);
    for (coefficients, trace) in conics.into_iter().cycle().take(300) {
        let (start, end) = (-3.0 * rng.f64(), 3.0 * rng.f64());
        let scale = if rng.bool() { 7.0 } else { -0.1 };
        let (from, to) = (trace(start).into(), trace(end).into());
        let arc = Spline::conic(coefficients.map(|c| c * scale), from, to).unwrap();
        let Point { x, y } = arc.eval(rng.f64());
        let terms = [x * x, x * y, y * y, x, y, 1.0].into_iter().zip(coefficients);
        assert!(terms.map(|(term, c)| term * c).sum::<f64>().abs() < 1e-9);
        // Each of these traces reaches the point farthest from the chord halfway.
        assert!(arc.eval(0.5).distance(trace(start.midpoint(end)).into()) < 1e-9);
    }
}

#[test]
fn conics_close_settle_their_ends_and_refuse_what_is_no_arc() {
    let conic = |c, a: (f64, f64), b: (f64, f64)| Spline::conic(c, a.into(), b.into());
    let circle = [1.0, 0.0, 1.0, 0.0, 0.0, -1.0];
    let whole = conic(circle, (0.8944, 0.4472), (0.8944, 0.4472)).unwrap();
    assert!(whole.is_closed() && (whole.perimeter(1e-9) - TAU).abs() < 1e-9);
    let half = conic(circle, (1.0, 0.0), (-1.0, 0.0)).unwrap();
    assert!(half.eval(0.5).distance(Point::new(0.0, 1.0)) < 1e-12);
    for (result, words) in [
        (conic(circle, (1.0, 0.0), (0.0, 2.0)), "not on the conic"),
        (conic([0.0, 1.0, 0.0, 0.0, 0.0, -1.0], (1.0, 1.0), (-2.0, -0.5)), "branches"),
        (conic([0.0, 1.0, 0.0, 0.0, 0.0, 0.0], (1.0, 0.0), (0.0, 1.0)), "straight lines"),
    ] {
        assert!(result.unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn a_stroked_circle_is_the_ring_between_two_circles() {
    let outline = inkcast::Stroke::new(8.0).outline(nurbs_circle(Point::ZERO, 10.0), 1e-3).unwrap();
    for step in 0..720 {
        let direction = Vec2::from_angle(0.001 + TAU * f64::from(step) / 720.0);
        for (radius, inside) in [(5.998, false), (6.002, true), (13.998, true), (14.002, false)] {
            assert_eq!(outline.winding((radius * direction).to_point()) != 0, inside);
        }
    }
}
