//! Unions, differences, offsets and distance fields, beside brute force.

use std::f64::consts::PI;

use fastrand::Rng;
use inkcast::curve::PathData;
use inkcast::kurbo::{Affine, BezPath, Circle, ParamCurve, ParamCurveNearest, Point, Rect, Shape};
use inkcast::raster::Mask;
use inkcast::{ErrorKind, FillRule, FilledPath, LineJoin, Stroke};

use crate::true_area::{chords, coverage};

type Operation =
    (fn(&FilledPath, &FilledPath) -> inkcast::Result<FilledPath>, fn(bool, bool) -> bool);

const OPERATIONS: [Operation; 4] = [
    (FilledPath::union, |a, b| a | b),
    (FilledPath::intersect, |a, b| a & b),
    (FilledPath::subtract, |a, b| a & !b),
    (FilledPath::xor, |a, b| a ^ b),
];

fn filled(shape: impl Shape) -> FilledPath {
    FilledPath::new(shape, FillRule::NonZero).unwrap()
}

fn parsed(data: &str) -> FilledPath {
    filled(data.parse::<PathData>().unwrap())
}

fn data(shape: &FilledPath) -> String {
    PathData::from(shape.path().clone()).to_string()
}

/// A path within 8x8. Half of them keep to a coarse grid, where edges coincide.
fn random_path(rng: &mut Rng) -> BezPath {
    let (is_coarse, kinds) = (rng.bool(), rng.u8(1..4));
    let point = |rng: &mut Rng| {
        let [x, y] = [(); 2]
            .map(|()| if is_coarse { 2.0 * f64::from(rng.u8(..5)) } else { 8.0 * rng.f64() });
        Point::new(x, y)
    };
    let mut path = BezPath::new();
    for _ in 0..rng.usize(1..3) {
        path.move_to(point(rng));
        for _ in 0..rng.usize(2..6) {
            match rng.u8(..kinds) {
                0 => path.line_to(point(rng)),
                1 => path.quad_to(point(rng), point(rng)),
                _ => path.curve_to(point(rng), point(rng), point(rng)),
            }
        }
        path.close_path();
    }
    path
}

/// The x and the direction of each chord that crosses a height.
fn crossings(chords: &[(Point, Point)], y: f64) -> Vec<(f64, i32)> {
    let crossing = chords.iter().filter(|(a, b)| (a.y > y) != (b.y > y));
    crossing
        .map(|(a, b)| (a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), if a.y < b.y { -1 } else { 1 }))
        .collect()
}

fn winding(crossings: &[(f64, i32)], x: f64) -> i32 {
    crossings.iter().filter(|crossing| crossing.0 < x).map(|crossing| crossing.1).sum()
}

fn distance(path: &BezPath, point: Point) -> f64 {
    path.segments()
        .map(|segment| segment.nearest(point, 1e-9).distance_sq.sqrt())
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn every_operation_winds_once_round_what_it_keeps() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let (a, rule) =
            (random_path(&mut rng), [FillRule::NonZero, FillRule::EvenOdd][rng.usize(..2)]);
        let b = if rng.u8(..5) == 0 { a.reverse_subpaths() } else { random_path(&mut rng) };
        let shapes = [&a, &b].map(|path| FilledPath::new(path, rule).unwrap());
        let context = format!("{} and {} by {rule:?}", a.to_svg(), b.to_svg());
        let given = [&a, &b].map(chords);
        for (operation, keeps) in OPERATIONS {
            let result = operation(&shapes[0], &shapes[1]).unwrap();
            let own = chords(result.path());
            for _ in 0..20 {
                let y = 8.0 * rng.f64();
                let [a, b, own] = [&given[0], &given[1], &own].map(|chords| crossings(chords, y));
                let mut xs: Vec<_> =
                    [&a, &b, &own].into_iter().flatten().map(|crossing| crossing.0).collect();
                xs.sort_by(f64::total_cmp);
                for x in xs
                    .windows(2)
                    .filter(|pair| pair[1] - pair[0] > 0.01)
                    .map(|pair| pair[0].midpoint(pair[1]))
                {
                    let inside = |path| {
                        if rule == FillRule::NonZero {
                            winding(path, x) != 0
                        } else {
                            winding(path, x) % 2 != 0
                        }
                    };
                    let expected = keeps(inside(&a), inside(&b));
                    assert_eq!(winding(&own, x), expected.into(), "{x}, {y} of {context}");
                    assert_eq!(result.contains((x, y)), expected);
                }
            }
        }
    }
}

#[test]
fn the_coverage_of_the_parts_adds_up() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..12 {
        let (a, b) = (random_path(&mut rng), random_path(&mut rng));
        let (own, other) = (filled(&a), filled(&b));
        let cover = |path: &BezPath| coverage(path, FillRule::NonZero, 8, 8);
        let parts =
            [own.subtract(&other), own.intersect(&other)].map(|part| cover(part.unwrap().path()));
        for ((whole, outside), inside) in cover(&a).iter().zip(&parts[0]).zip(&parts[1]) {
            assert!((whole - outside - inside).abs() < 0.2, "{} and {}", a.to_svg(), b.to_svg());
        }
    }
}

#[test]
fn parts_that_are_put_together_again_leave_no_crack() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100 {
        let (a, b) = (filled(random_path(&mut rng)), filled(random_path(&mut rng)));
        let (outside, inside) = (a.subtract(&b).unwrap(), a.intersect(&b).unwrap());
        let whole = outside.union(&inside).unwrap();
        let context = format!("{} and {}", data(&a), data(&b));
        assert!((whole.area() - a.area()).abs() < 1e-4, "{context}");
        assert!((whole.perimeter(1e-6) - a.perimeter(1e-6)).abs() < 0.02, "{context}");
        assert!(outside.intersect(&inside).unwrap().is_empty(), "{context}");
        assert!(whole.xor(&a).unwrap().is_empty(), "{context}");
    }
}

#[test]
fn results_have_few_segments_and_exact_corners() {
    let (square, union) =
        (parsed("M0.1 0.1H4V4H0.1Z"), |a: &str, b| data(&parsed(a).union(&parsed(b)).unwrap()));
    assert_eq!(data(&square), "M0.1 0.1 L4 0.1 L4 4 L0.1 4 Z");
    assert_eq!(
        data(&square.intersect(&parsed("M0.3 0.7V9H9V0.7")).unwrap()),
        "M4 4 L0.3 4 L0.3 0.7 L4 0.7 Z"
    );
    assert_eq!(union("M0 0H4V4H0Z", "M4 0H8V4H4Z"), "M0 0 L8 0 L8 4 L0 4 Z");
    let blob = "M0 0 C9 -9 19 9 9 9 Q-9 9 0 0 Z";
    assert_eq!(union(blob, blob), blob);
    let moved = filled(Affine::translate((5.0, 1.0)) * parsed(blob).path());
    assert!(parsed(blob).union(&moved).unwrap().path().segments().count() <= 5);
    assert_eq!(parsed("M40 0L0 20L40 40").area(), 800.0);
}

#[test]
fn circles_overlap_and_touch_at_any_scale() {
    for (scale, place, angle) in
        [(1.0, 0.0, 0.0), (1e-30, 0.0, 0.3), (1e40, 0.0, 1.0), (1.0, 1e7, PI / 2.0)]
    {
        let disc = |along: f64, radius: f64| {
            let centre = Affine::rotate(angle).then_translate((place, place).into())
                * Point::new(along * scale, 0.0);
            filled(Circle::new(centre, radius * scale))
        };
        let near = |shape: inkcast::Result<FilledPath>, area: f64| {
            (shape.unwrap().area() / scale / scale - area).abs() < 2e-5
        };
        let unit = disc(0.0, 1.0);
        assert!(near(unit.intersect(&disc(1.0, 1.0)), 2.0 * PI / 3.0 - 0.75f64.sqrt()));
        assert!(
            near(unit.union(&disc(2.0, 1.0)), 2.0 * PI)
                && near(unit.subtract(&disc(0.5, 0.5)), 0.75 * PI)
        );
        assert!(unit.intersect(&disc(2.0, 1.0)).unwrap().is_empty());
        assert!(disc(0.5, 0.5).subtract(&unit).unwrap().is_empty());
    }
}

#[test]
fn offsets_have_their_closed_forms() {
    for frame in ["M0 0H10V10H0Z M3 3V7H7V3Z", "M0 0V10H10V0Z M3 3H7V7H3Z"].map(parsed) {
        for (by, join, area) in [
            (1.0, LineJoin::Miter, 140.0),
            (1.0, LineJoin::Bevel, 138.0),
            (3.0, LineJoin::Round, 220.0 + 9.0 * PI),
            (-1.0, LineJoin::Miter, 28.0),
            (-1.0, LineJoin::Round, 32.0 - PI),
            (-1.5, LineJoin::Miter, 0.0),
            (-90.0, LineJoin::Miter, 0.0),
        ] {
            assert!(
                (frame.offset(by, join, 4.0).unwrap().area() - area).abs() < 1e-3,
                "{by} {join:?}"
            );
        }
    }
    assert_eq!(
        data(&parsed("M0 0H4V4H0Z").offset(1.0, LineJoin::Miter, 4.0).unwrap()),
        "M-1 -1 L5 -1 L5 5 L-1 5 Z"
    );
    for by in [-1.0, -1.5] {
        assert!(
            filled(Circle::new((0.0, 0.0), 1.0))
                .offset(by, LineJoin::Round, 4.0)
                .unwrap()
                .is_empty()
        );
    }
}

#[test]
fn a_round_offset_holds_the_points_within_its_distance() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..60 {
        let (shape, by) = (filled(random_path(&mut rng)), [0.3, 2.5, -0.2, -0.7][rng.usize(..4)]);
        let moved = shape.offset(by, LineJoin::Round, 4.0).unwrap();
        for _ in 0..200 {
            let point = Point::new(12.0 * rng.f64() - 2.0, 12.0 * rng.f64() - 2.0);
            let outside =
                distance(shape.path(), point) * if shape.contains(point) { -1.0 } else { 1.0 };
            assert!(
                (outside - by).abs() < 1e-3 || moved.contains(point) == (outside < by),
                "{point} for {by}: {}",
                data(&shape)
            );
        }
        for segment in moved.path().segments() {
            assert!(
                (distance(shape.path(), segment.eval(0.5)) - by.abs()).abs() < 1e-3,
                "{by}: {}",
                data(&shape)
            );
        }
    }
}

#[test]
fn a_distance_field_is_within_a_level() {
    let (mut rng, mut mask) = (Rng::with_seed(5), Mask::new(23, 17).unwrap());
    for spread in [0.5, 3.0, 40.0].repeat(4) {
        let (shape, transform) =
            (filled(random_path(&mut rng)), Affine::new([3.0, 0.4, 0.2, -2.0, -1.0, 15.0]));
        shape.distance_field(transform, spread, &mut mask).unwrap();
        for (&level, index) in mask.data().iter().zip(0..) {
            let centre = Point::new(f64::from(index % 23) + 0.5, f64::from(index / 23) + 0.5);
            let sign = if shape.contains(transform.inverse() * centre) { 1.0 } else { -1.0 };
            let truth = 127.5
                + 127.5 * sign * (distance(&(transform * shape.path()), centre) / spread).min(1.0);
            assert!((f64::from(level) - truth).abs() < 0.8, "{level} for {truth}");
        }
    }
}

#[test]
fn overlaps_leave_no_ridge_in_a_distance_field() {
    let [whole, halves] = ["M1 1H9V7H1Z", "M1 1H6V7H1Z M4 1H9V4H4Z M6 4V7H9V4Z"].map(|data| {
        let mut mask = Mask::new(10, 8).unwrap();
        parsed(data).distance_field(Affine::IDENTITY, 4.0, &mut mask).unwrap();
        mask
    });
    assert_eq!(whole.data(), halves.data());
}

#[test]
fn a_stroke_winds_the_negative_way() {
    for data in ["M0 0H9V9", "M9 9V0H0", "M0 0H9V9Z", "M0 0L9 9V0Z"] {
        assert_eq!(
            Stroke::new(2.0)
                .outline(BezPath::from_svg(data).unwrap(), 0.01)
                .unwrap()
                .winding((5.0, 0.3).into()),
            -1
        );
    }
}

#[test]
fn bad_input_is_refused() {
    let kind = |x: f64| {
        FilledPath::new(Rect::new(0.0, 0.0, x, 1.0).to_path(0.0), FillRule::NonZero)
            .unwrap_err()
            .kind()
    };
    assert_eq!([kind(f64::NAN), kind(1e200)], [ErrorKind::InvalidInput, ErrorKind::LimitExceeded]);
    let square = parsed("M0 0H1V1H0Z");
    assert!(
        square.offset(f64::NAN, LineJoin::Round, 4.0).is_err()
            && square.offset(1.0, LineJoin::Miter, 0.5).is_err()
    );
    assert!(square.distance_field(Affine::IDENTITY, 0.0, &mut Mask::default()).is_err());
}
