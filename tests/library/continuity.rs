//! Joins whose classes are known in closed form.

use fastrand::Rng;
use inkcast::curve::{Continuity, PathData, Smoothness, Tolerances, continuity};
use inkcast::kurbo::{Affine, BezPath, CubicBez, Line, ParamCurve, Point, Shape};

fn check(text: &str) -> Continuity {
    continuity(&text.parse().unwrap(), Tolerances::default()).unwrap()
}

fn classes(report: &Continuity) -> String {
    let joins = report.joins.iter();
    let names = joins.map(|join| match join.geometric.zip(join.parametric) {
        Some((geometric, parametric)) => format!("{geometric}{parametric}"),
        None => "gap".into(),
    });
    names.collect::<Vec<_>>().join(" ")
}

const BEZIER_CASES: [(&str, &str); 15] = [
    ("M0 0H1H2", "G2C2"),
    ("M0 0H1H3", "G2C0"),
    ("M0 0H1H0", "G0C0"),
    ("M0 0Q1 1 2 0T4 0", "G1C1"),
    ("M0 0H2Q4 0 4 4", "G1C0"),
    ("M0 0H3C4 0 6 0 7 5", "G2C1"),
    // Handles and segments of no length.
    ("M0 0H1C1 0 2 0 3 1", "G1C0"),
    ("M0 0C1 0 2 0 2 0H5", "G2C0"),
    ("M0 0H1C1 0 1 0 3 0", "G2C0"),
    ("M0 0C0 0 1 0 1 0C1 0 1 1 1 1", "G0C1"),
    ("M0 0H1H1C1 0 1 0 1 0H2", "G2C2"),
    // Closing joins and moves.
    ("M1 0H2V2H0V0Z", "G0C0 G0C0 G0C0 G0C0 G2C2"),
    ("M0 0H1V1L0 0", "G0C0 G0C0"),
    ("M0 0H1M1 0H2M3 0H4", "G2C2 gap"),
    ("M5 5H6M0 0H1ZM7 7H8", "G0C0 G0C0"),
];

#[test]
fn classes_survive_scaling_rotation_and_translation() {
    for (text, expected) in BEZIER_CASES {
        assert_eq!(classes(&check(text)), expected, "{text}");
        let path = text.parse::<PathData>().unwrap().to_path(0.0);
        for scale in [1e-200, 1e-9, 0.3, 1e9, 1e200] {
            let map = Affine::scale(scale) * Affine::translate((1e4, -77.7)) * Affine::rotate(1.0);
            let report = continuity(&(map * &path).into(), Tolerances::default()).unwrap();
            assert_eq!(classes(&report), expected, "{text} at {scale}");
        }
    }
}

#[test]
fn arcs_are_judged_by_the_true_ellipse() {
    for (text, expected) in [
        ("M5 0A5 5 0 0 1-5 0A5 5 0 0 1 5 0Z", "G2C2 G2C2"),
        ("M5 0A5 5 0 1 1 0-5A5 5 0 0 1 5 0Z", "G2C0 G2C0"),
        ("M100.1 7a.3 .3 0 0 1 .6 0a.3 .3 0 0 1-.6 0z", "G2C2 G2C2"),
        ("M0 0a5 5 0 0 1 10 0a5 5 0 0 0 10 0", "G1C1"),
    ] {
        assert_eq!(classes(&check(text)), expected, "{text}");
    }
    // At the end of its axis a, an ellipse has curvature a / b².
    let join = check("M4-9V0A4 2 0 0 1 0 2").joins[0];
    assert!(join.angle < 1e-12 && (join.curvature[1] - 1.0).abs() < 1e-12);
}

#[test]
fn a_split_cubic_is_g2_and_only_c2_if_split_evenly() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let mut point = || Point::new(rng.f64(), rng.f64());
        let cubic = CubicBez::new(point(), point(), point(), point());
        for (t, expected) in [(0.5, "G2C2"), (0.01 + 0.4 * rng.f64(), "G2C0")] {
            let halves = [0.0..t, t..1.0].map(|range| cubic.subsegment(range).into());
            let path = BezPath::from_path_segments(halves.into_iter());
            let report = continuity(&path.into(), Tolerances::default()).unwrap();
            assert_eq!(classes(&report), expected);
        }
    }
}

#[test]
fn measurements_are_reported() {
    let report = check("M0 0H1L2 1M5 5H6C6 5 7 5 8 6");
    let [corner, gap, cusp] = report.joins[..] else { panic!("{report:?}") };
    assert_eq!((corner.at, corner.angle), (Point::new(1.0, 0.0), 45.0));
    assert_eq!((gap.gap, gap.contour), (5.0, 1));
    assert!(!gap.meets(Smoothness::C0));
    assert_eq!(cusp.curvature, [0.0, f64::INFINITY]);
    assert!(report.contours.iter().all(|contour| !contour.closed));
}

#[test]
fn rounding_does_not_add_a_closing_segment() {
    assert_eq!(check("M0 0l.1 0 .2 1-.3-1z").joins.len(), 3);
}

#[test]
fn tolerances_are_adjustable_and_validated() {
    let default = Tolerances::default();
    for (text, lenient, class) in [
        ("M0 0H1M1.001 0H2", default.position(0.01), Smoothness::C0),
        ("M0 0H100l100 1", default.angle(1.0), Smoothness::G1),
        ("M0 0H100h101", default.derivative(0.02), Smoothness::C1),
        ("M0 0a9 9 0 0 1 18 0a10 10 0 0 1-20 0", default.curvature(0.2), Smoothness::G2),
    ] {
        assert!(!check(text).joins[0].meets(class), "{text}");
        let report = continuity(&text.parse().unwrap(), lenient).unwrap();
        assert!(report.joins[0].meets(class), "{text}");
    }
    assert!(continuity(&PathData::default(), default.angle(f64::NAN)).is_err());
    let line = Line::new((0.0, 0.0), (f64::NAN, 0.0));
    assert!(continuity(&line.to_path(0.0).into(), default).is_err());
}
