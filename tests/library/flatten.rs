//! The guarantee and the frugality of `flatten`, against dense sampling and kurbo.

use fastrand::Rng;
use inkcast::ErrorKind;
use inkcast::curve::{PathData, flatten};
use inkcast::kurbo::{
    self, Affine, BezPath, CubicBez, Line, ParamCurve, PathEl, Point, QuadBez, Shape,
};

fn vertices(path: &BezPath) -> Vec<Point> {
    path.iter().filter_map(|el| el.end_point()).collect()
}

fn distance_to_polyline(point: Point, polyline: &[Point]) -> f64 {
    let to_chord = |ends: &[Point]| {
        let chord = ends[1] - ends[0];
        let t = (point - ends[0]).dot(chord) / chord.hypot2().max(1e-300);
        point.distance_squared(ends[0] + chord * t.clamp(0.0, 1.0))
    };
    polyline.windows(2).map(to_chord).fold(f64::MAX, f64::min).sqrt()
}

#[track_caller]
fn assert_within(curve: impl ParamCurve + Shape + Copy + std::fmt::Debug, tolerance: f64) {
    let chords = vertices(&flatten(curve, tolerance).unwrap());
    assert_eq!((chords[0], chords[chords.len() - 1]), (curve.start(), curve.end()));
    let samples: Vec<_> = (0..=600).map(|i| curve.eval(f64::from(i) / 600.0)).collect();
    for &sample in &samples {
        assert!(distance_to_polyline(sample, &chords) <= tolerance, "{curve:?} at {tolerance}");
    }
    // The samples themselves cut corners, by up to 1/8 of the second derivative over 600².
    for ends in chords.windows(2) {
        let distance = distance_to_polyline(ends[0].midpoint(ends[1]), &samples);
        assert!(distance <= tolerance + 6e-4, "{curve:?} at {tolerance}");
    }
}

fn random_cubic(rng: &mut Rng) -> CubicBez {
    let mut point = || Point::new(100.0 * rng.f64(), 100.0 * rng.f64());
    CubicBez::new(point(), point(), point(), point())
}

#[test]
fn random_curves_stay_within_tolerance() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (cubic, tolerance) = (random_cubic(&mut rng), 10f64.powf(4.0 * rng.f64() - 2.5));
        assert_within(cubic, tolerance);
        assert_within(QuadBez::new(cubic.p0, cubic.p1, cubic.p2), tolerance);
        // Nearly straight, and mostly doubling back.
        assert_within(
            Affine::scale_non_uniform(1.0, (tolerance / 30.0).min(1.0)) * cubic,
            tolerance,
        );
    }
}

#[test]
fn cusps_loops_and_coincident_points_stay_within_tolerance() {
    // Every cubic on a 3 by 3 grid that starts in a corner.
    let point = |i: u32| Point::new(f64::from(i % 3) * 50.0, f64::from(i / 3 % 3) * 50.0);
    for i in 0..729 {
        let cubic = CubicBez::new(Point::ZERO, point(i), point(i / 9), point(i / 81));
        assert_within(cubic, 0.05);
        assert_within(cubic, 20.0);
    }
}

#[test]
fn a_straight_overshoot_is_cut_where_it_turns() {
    let path: PathData = "M0 10C-10 10 180 10 60 10".parse().unwrap();
    let chords = vertices(&flatten(&path, 0.01).unwrap());
    let x: Vec<_> = chords.iter().map(|p| (p.x * 100.0).round()).collect();
    assert_eq!(x, [0.0, -38.0, 9988.0, 6000.0]);
}

#[test]
fn chords_are_about_as_few_as_kurbos() {
    for tolerance in [1.0, 0.25, 0.1, 0.01, 0.001] {
        let mut rng = Rng::with_seed(2);
        let (mut ours, mut theirs) = (0, 0);
        for _ in 0..1000 {
            let cubic = random_cubic(&mut rng);
            ours += flatten(cubic, tolerance).unwrap().segments().count();
            kurbo::flatten(cubic.path_elements(0.0), tolerance, |el| {
                theirs += usize::from(matches!(el, PathEl::LineTo(_)));
            });
        }
        let ratio = ours as f64 / theirs as f64;
        println!("tolerance {tolerance}: {ours} chords, {ratio:.3} times kurbo's");
        assert!(ratio < 1.1, "{ratio} at {tolerance}");
    }
}

#[test]
fn the_scale_of_the_drawing_does_not_matter() {
    let cubic = random_cubic(&mut Rng::with_seed(3));
    let expected = flatten(cubic, 0.1).unwrap();
    for scale in [2f64.powi(-900), 2f64.powi(900)] {
        let scaled = flatten(Affine::scale(scale) * cubic, 0.1 * scale).unwrap();
        assert_eq!(Affine::scale(scale.recip()) * scaled, expected);
    }
}

#[test]
fn arcs_count_against_the_same_tolerance() {
    let circle: PathData = "M1e4 0A1e4 1e4 0 0 1-1e4 0A1e4 1e4 0 0 1 1e4 0".parse().unwrap();
    for ends in vertices(&flatten(&circle, 0.01).unwrap()).windows(2) {
        for point in [ends[0], ends[0].midpoint(ends[1])] {
            assert!((point.distance(Point::ZERO) - 1e4).abs() <= 0.01);
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let cubic = random_cubic(&mut Rng::with_seed(4));
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(flatten(cubic, tolerance).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    let line = Line::new((0.0, 0.0), (f64::NAN, 0.0));
    assert!(flatten(line, 0.1).unwrap_err().to_string().contains("not finite"));
    let no_move = [PathEl::LineTo(Point::ZERO)];
    assert!(flatten(&no_move[..], 0.1).unwrap_err().to_string().contains("move"));
    let arch = QuadBez::new((-1.0, 1.0), (0.0, -1.0), (1.0, 1.0));
    for (tolerance, cause) in [(1e-14, "4000000 chords"), (1e-300, "precision")] {
        let error = flatten(arch, tolerance).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        assert!(error.to_string().contains(cause), "{error}");
    }
}
