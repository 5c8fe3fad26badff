//! Stroke outlines against closed forms and against the brute-force area that the pen sweeps.

use std::f64::consts::PI;

use fastrand::Rng;
use inkcast::kurbo::{
    self, Affine, BezPath, Circle, CubicBez, ParamCurve, ParamCurveArclen, PathEl, Point, Shape,
};
use inkcast::raster::{FillRule, Mask, Rasterizer};
use inkcast::{ErrorKind, LineCap, LineJoin, Stroke};

use crate::swept_area::Pen;
use crate::true_area::{coverage, worst_error};

const SIDE: u32 = 32;
const TOLERANCE: f64 = 0.002;
const CAPS: [LineCap; 3] = [LineCap::Butt, LineCap::Round, LineCap::Square];
const JOINS: [LineJoin; 4] =
    [LineJoin::Miter, LineJoin::MiterClip, LineJoin::Round, LineJoin::Bevel];

fn svg(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

fn draw_under(shape: &impl Shape, stroke: &Stroke, transform: Affine) -> Vec<u8> {
    let outline = stroke.outline(shape, TOLERANCE / transform.spectral_norm()).unwrap();
    assert!(outline.is_finite());
    let mut mask = Mask::new(SIDE, SIDE).unwrap();
    Rasterizer::new().fill(&outline, transform, FillRule::NonZero, &mut mask).unwrap();
    mask.into_data()
}

fn draw(data: &str, stroke: &Stroke) -> Vec<u8> {
    draw_under(&svg(data), stroke, Affine::IDENTITY)
}

#[track_caller]
fn assert_area(pixels: &[u8], expected: f64) {
    let area = pixels.iter().map(|&level| f64::from(level)).sum::<f64>() / 255.0;
    assert!((area - expected).abs() <= 0.01 + 0.002 * expected, "{area}, not {expected}");
}

#[track_caller]
fn assert_alike(a: &[u8], b: &[u8]) {
    assert!(a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 1));
}

#[track_caller]
fn assert_swept(path: &BezPath, pen: Pen, transform: Affine) {
    let stroke = Stroke::new(pen.width).cap(pen.cap).join(pen.join).miter_limit(pen.limit);
    let truth = coverage(&(transform * pen.pieces(path)), FillRule::NonZero, SIDE, SIDE);
    let error = worst_error(&draw_under(path, &stroke, transform), &truth);
    assert!(error <= 2.0, "off by {error}: {} with {pen:?}, {transform:?}", path.to_svg());
}

/// Checks paths from `make` with all kinds of pen. `INKCAST_TEST_CASES` asks for a longer run.
fn check_random(seed: u64, cases: u64, make: impl Fn(&mut Rng) -> BezPath) {
    let cases = std::env::var("INKCAST_TEST_CASES").map_or(cases, |count| count.parse().unwrap());
    for case in 0..cases {
        let rng = &mut Rng::with_seed(seed << 32 | case);
        let mut path = make(rng);
        if rng.u8(..3) == 0 {
            path.close_path();
        }
        let pen = Pen {
            width: [0.2, 1.0, 2.5, 7.0, 20.0][rng.usize(..5)],
            cap: CAPS[rng.usize(..3)],
            join: JOINS[rng.usize(..4)],
            limit: [1.0, 1.5, 4.1, 100.0][rng.usize(..4)],
        };
        let skewed = Affine::new([1.3, 0.2, 0.4, -0.5, -11.0, 21.0]);
        assert_swept(&path, pen, if rng.u8(..4) == 0 { skewed } else { Affine::IDENTITY });
    }
}

/// A point within `spread` of the canvas's middle.
fn point(rng: &mut Rng, spread: f64) -> Point {
    let mut value = || 16.0 + spread * (2.0 * rng.f64() - 1.0);
    Point::new(value(), value())
}

fn polygon(points: impl Iterator<Item = Point>) -> BezPath {
    points
        .enumerate()
        .map(|(i, p)| if i == 0 { PathEl::MoveTo(p) } else { PathEl::LineTo(p) })
        .collect()
}

#[test]
fn random_polylines() {
    check_random(1, 100, |rng| {
        let spread = [0.5, 3.0, 12.0][rng.usize(..3)];
        polygon((0..rng.usize(2..8)).map(|_| point(rng, spread)))
    });
}

#[test]
fn random_polylines_that_retrace_and_repeat() {
    check_random(2, 60, |rng| polygon((0..6).map(|_| point(rng, 1.4).round())));
}

#[test]
fn random_curves() {
    check_random(3, 16, |rng| {
        let spread = [1.0, 4.0, 12.0][rng.usize(..3)];
        let [a, b, c, d, e, f] = std::array::from_fn(|_| point(rng, spread));
        BezPath::from_vec(vec![PathEl::MoveTo(a), PathEl::CurveTo(b, c, d), PathEl::QuadTo(e, f)])
    });
}

#[test]
fn random_cusps_and_short_handles() {
    check_random(4, 16, |rng| {
        let [a, b, c, d] = std::array::from_fn(|_| point(rng, 10.0));
        let nudge = (point(rng, 1.0) - Point::new(16.0, 16.0)) * [0.0, 0.02, 0.5][rng.usize(..3)];
        let cubic = match rng.u8(..3) {
            0 => CubicBez::new(a, a + nudge, c, d),
            1 => CubicBez::new(a, b, d + nudge, d),
            _ => CubicBez::new(a, b, c, a + (b - c) + nudge).subsegment(0.3 * rng.f64()..1.0),
        };
        cubic.to_path(0.0)
    });
}

#[test]
fn hard_curves() {
    for data in [
        "M6 26C26 6 6 6 26 26",
        "M8 16C4 16 40 16 18 16",
        "M8 8Q30 30 8 8",
        "M8 8C8 8 24 20 24 20",
        "M15 16C15 15.45 15.45 15 16 15",
    ] {
        let pen = Pen { width: 7.0, cap: LineCap::Butt, join: LineJoin::Bevel, limit: 4.0 };
        assert_swept(&svg(data), pen, Affine::IDENTITY);
    }
    let pen = Pen { width: 16.0, cap: LineCap::Butt, join: LineJoin::Miter, limit: 4.0 };
    let path = svg("M51 0C-0.086 161.64 0 164 0 164");
    assert_swept(&path, pen, Affine::translate((16.0, -145.0)));
}

#[test]
fn circles_are_rings_or_discs() {
    for (radius, half) in [(10.0, 0.1), (10.0, 4.0), (5.0, 5.0), (2.0, 9.0), (0.01, 6.0)] {
        let circle = Circle::new((16.2, 15.7), radius);
        let mut ring = Circle::new(circle.center, radius + half).to_path(1e-6);
        if radius > half {
            ring.extend(Circle::new(circle.center, radius - half).path_elements(1e-6));
        }
        let pixels = draw_under(&circle, &Stroke::new(2.0 * half), Affine::IDENTITY);
        assert!(worst_error(&pixels, &coverage(&ring, FillRule::EvenOdd, SIDE, SIDE)) <= 2.0);
    }
}

#[test]
fn ordinary_shapes_take_few_segments() {
    let count =
        |path: BezPath| Stroke::new(2.0).outline(&path, TOLERANCE).unwrap().segments().count();
    assert_eq!(count(Circle::new((0.0, 0.0), 10.0).to_path(0.01)), 8);
    assert_eq!(count(svg("M0 0H9V9H0Z")), 8);
    assert_eq!(count(svg("M0 0L9 3L18 0L27 3")), 8);
}

#[test]
fn closed_shapes_smaller_than_the_pen_have_no_hole() {
    assert_area(&draw("M14 14h4v4h-4Z", &Stroke::new(6.0)), 100.0);
    assert_area(&draw("M14 14h4v4h-4Z", &Stroke::new(8.0)), 144.0);
}

#[test]
fn contours_of_no_length_are_their_caps() {
    for data in ["M20 20L20 20Z", "M20 20Z", "M20 20L20 20", "M20 20C20 20 20 20 20 20"] {
        for (cap, area) in CAPS.into_iter().zip([0.0, 2.25 * PI, 9.0]) {
            assert_area(&draw(data, &Stroke::new(3.0).cap(cap)), area);
            assert_area(&draw(data, &Stroke::new(3.0).cap(cap).dash([1.0], 0.0)), area);
        }
    }
    assert_area(&draw("M20 20", &Stroke::new(3.0).cap(LineCap::Round)), 0.0);
    assert_area(&draw("M2 2L20 20", &Stroke::new(0.0).cap(LineCap::Round)), 0.0);
}

#[test]
fn a_rectangle_on_pixel_centres_is_crisp() {
    let pixels = draw("M2.5 1.5H5.5V5.5H2.5Z", &Stroke::new(1.0).cap(LineCap::Square));
    assert_eq!(pixels.iter().filter(|&&level| level == 255).count(), 14);
    assert_eq!(pixels.iter().filter(|&&level| level != 0).count(), 14);
}

#[test]
fn dash_patterns_follow_svg() {
    let dashed = |pattern: &[f64], offset| draw("M2 9H30", &Stroke::new(2.0).dash(pattern, offset));
    let solid = |data| draw(data, &Stroke::new(2.0));
    assert_eq!(dashed(&[5.0, 3.0], 0.0), solid("M2 9h5m3 0h5m3 0h5m3 0h4"));
    assert_eq!(dashed(&[5.0, 3.0], -16.0), dashed(&[5.0, 3.0], 0.0));
    assert_eq!(dashed(&[5.0, 3.0], -1.0), solid("M3 9h5m3 0h5m3 0h5m3 0h3"));
    assert_eq!(dashed(&[5.0, 3.0, 2.0], 10.0), solid("M7 9h3m2 0h5m3 0h2m5 0h3"));
    assert_eq!(dashed(&[0.0, 0.0], 3.0), solid("M2 9H30"));
}

#[test]
fn dashes_of_no_length_are_dots_that_follow_the_path() {
    let dots = |cap| Stroke::new(2.0).cap(cap).dash([0.0, 6.0], 0.0);
    assert_area(&draw("M3 9H30", &dots(LineCap::Round)), 5.0 * PI);
    assert_area(&draw("M3 9H30", &dots(LineCap::Butt)), 0.0);
    let squares = draw("M4.4 4.2l1.2 1.6m2.4 3.2l1.2 1.6", &Stroke::new(2.0));
    assert_alike(&draw("M5 5l6 8", &dots(LineCap::Square)), &squares);
    assert_alike(&draw("M5 5c0 0 3 4 6 8", &dots(LineCap::Square)), &squares);
}

#[test]
fn dashes_join_across_the_start_of_a_closed_contour() {
    let dashed = |data, dash, offset| draw(data, &Stroke::new(2.0).dash([dash, 10.0], offset));
    let solid = |data| draw(data, &Stroke::new(2.0));
    assert_eq!(dashed("M5 5h10v10h-10Z", 30.0, 4.0), solid("M5 9V5H15V15H9"));
    assert_eq!(dashed("M5 5h10v10h-10v-10", 30.0, 4.0), solid("M5 9V5M5 5H15V15H9"));
    assert_eq!(dashed("M5 5h10v10h-10Z", 50.0, 0.0), solid("M5 5h10v10h-10Z"));
    assert_eq!(dashed("M5 5h10v10h-10Z", 10.0, 0.0), solid("M5 5h10m0 10h-10"));
}

#[test]
fn dashes_on_curves_are_measured_along_them() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..40 {
        let [a, b, c, d] = std::array::from_fn(|_| point(rng, 14.0));
        let cubic = CubicBez::new(a, b, c, d);
        let (length, mut dashes) = (cubic.arclen(1e-9), BezPath::new());
        for start in (0..).map(|i| 5.0 * f64::from(i)).take_while(|&start| start < length) {
            let [from, to] = [start, start + 3.0].map(|s| cubic.inv_arclen(s.min(length), 1e-9));
            dashes.extend(cubic.subsegment(from..to).path_elements(0.0));
        }
        let stroke = Stroke::new(1.5);
        let solid = draw_under(&dashes, &stroke, Affine::IDENTITY);
        assert_alike(&draw_under(&cubic, &stroke.dash([3.0, 2.0], 0.0), Affine::IDENTITY), &solid);
    }
}

#[test]
fn kurbo_strokes_keep_both_caps() {
    let stroke =
        kurbo::Stroke::new(4.0).with_start_cap(kurbo::Cap::Square).with_end_cap(kurbo::Cap::Butt);
    assert_eq!(draw("M8 8H20", &(&stroke).into()), draw("M6 8H20", &4.0.into()));
}

#[test]
fn bad_input_is_refused() {
    let refusal =
        |data, stroke: Stroke, tolerance| stroke.outline(svg(data), tolerance).unwrap_err().kind();
    let plain = Stroke::default;
    for stroke in [
        Stroke::new(-1.0),
        Stroke::new(f64::NAN),
        plain().miter_limit(0.9),
        plain().dash([1.0, -1.0], 0.0),
        plain().dash([1.0], f64::INFINITY),
    ] {
        assert_eq!(refusal("M0 0H9", stroke, 0.1), ErrorKind::InvalidInput);
    }
    assert_eq!(refusal("M0 0H9", plain(), 0.0), ErrorKind::InvalidInput);
    for (data, stroke) in [
        ("M0 0H9", plain().dash([1e-9], 0.0)),
        ("M0 0H9", plain().dash([1e-300], 0.0)),
        ("M0 0H9", plain().cap(LineCap::Round).dash([1e-4], 0.0)),
        ("M0 0H1e12", plain().dash([5.0, 3.0], 0.0)),
        ("M0 0Q1e300 0 5 5", plain()),
        ("M0 0H9", Stroke::new(1e300)),
    ] {
        assert_eq!(refusal(data, stroke, TOLERANCE), ErrorKind::LimitExceeded);
    }
}

#[test]
fn a_handle_that_comes_from_rounding_grows_no_ear() {
    for (rounded, meant) in [
        ("M20 80C20.0001 80 80 20 80.0001 20", "M20 80L80 20"),
        ("M20 80L50 50C50 50.0001 70 50 80 80", "M20 80L50 50C50 50 70 50 80 80"),
    ] {
        // At its own size, and with the tolerance of a picture that is 20 times as large.
        for tolerance in [TOLERANCE, TOLERANCE / 20.0] {
            let [rounded, meant] = [rounded, meant].map(|data| {
                let outline = Stroke::new(20.0).outline(svg(data), tolerance).unwrap();
                let mut mask = Mask::new(100, 100).unwrap();
                Rasterizer::new()
                    .fill(&outline, Affine::IDENTITY, FillRule::NonZero, &mut mask)
                    .unwrap();
                mask.into_data()
            });
            assert!(rounded.iter().zip(meant).all(|(a, b)| a.abs_diff(b) <= 1));
        }
    }
}
