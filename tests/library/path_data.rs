//! SVG path data: its grammar, its arcs and its printing.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use inkcast::curve::{PathData, Tolerances, continuity, flatten};
use inkcast::kurbo::{Affine, ParamCurve, Point, Rect, Shape};

fn path(text: &str) -> PathData {
    text.parse().unwrap()
}

#[test]
fn every_form_of_the_grammar_is_read() {
    for (text, absolute) in [
        (" \t\r\n", ""),
        ("m1 2 3 4,5 6", "M1 2 L4 6 L9 12"),
        ("M.5.5-1-1e1+2.+3E-1", "M0.5 0.5 L-1 -10 L2 0.3"),
        ("M1 1h2 3v4H0V0", "M1 1 L3 1 L6 1 L6 5 L0 5 L0 0"),
        ("M1 1c1 0 2 1 2 2s1 2 2 2", "M1 1 C2 1 3 2 3 3 C3 4 4 5 5 5"),
        ("M0 0q1 1 2 0t2 0 2 0", "M0 0 Q1 1 2 0 Q3 -1 4 0 Q5 1 6 0"),
        ("M0 0Q1 1 2 0S3 1 4 0T6 0", "M0 0 Q1 1 2 0 C2 0 3 1 4 0 Q4 0 6 0"),
        ("M1 1L2 2zzl1 0Zm1 1", "M1 1 L2 2 Z M1 1 L2 1 Z M2 2"),
        ("M0 0A10 10 0 0110 10", "M0 0 A10 10 0 0 1 10 10"),
        ("M1 1a0 5 0 1,1,2 2 5 5 0 1 1 0 0", "M1 1 L3 3"),
        ("M1e300 1e-300L-0 0.30000000000000004", "M1e300 1e-300 L0 0.30000000000000004"),
    ] {
        assert_eq!(path(text).to_string(), absolute);
    }
}

#[test]
fn errors_give_the_offset_and_what_was_expected() {
    for (text, offset, expected) in [
        ("L10 10", 0, "a move"),
        ("M0 0L10", 7, "a y coordinate"),
        ("M0 NaN", 3, "found `NaN`"),
        ("M-inf 0", 1, "a number"),
        ("M0 1e999", 3, "finite"),
        ("M1e308 0l1e308 0", 9, "finite"),
        ("M0 0A1e308 1e308 0 1 1 1 0", 5, "finite arc"),
        ("M0 1e", 5, "exponent"),
        ("M0,,0", 3, "a number"),
        ("M0 0,", 5, "a number"),
        ("M0 0Z 1 1", 6, "a command"),
        ("M0 0A1 1 0 2 1 1 1", 11, "large-arc flag"),
        ("M0 \u{2212}1", 3, "U+2212"),
    ] {
        let error = text.parse::<PathData>().unwrap_err();
        assert_eq!(error.offset(), Some(offset), "{text}: {error}");
        assert!(error.to_string().contains(expected), "{text}: {error}");
    }
}

#[test]
fn arcs_follow_the_ellipse_that_they_were_cut_from() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (rx, ry, degrees) = (1.0 + 1e4 * rng.f64(), 1.0 + 1e4 * rng.f64(), 720.0 * rng.f64());
        let (start, sweep) = (TAU * rng.f64(), TAU * (2.0 * rng.f64() - 1.0));
        let map = Affine::rotate(degrees.to_radians()) * Affine::scale_non_uniform(rx, ry);
        let at = |angle: f64| map * Point::new(angle.cos(), angle.sin());
        let (from, to) = (at(start), at(start + sweep));
        let (large, positive) = (u8::from(sweep.abs() > PI), u8::from(sweep > 0.0));
        let arc = path(&format!(
            "M{} {}A{rx} {ry} {degrees} {large} {positive} {} {}Z",
            from.x, from.y, to.x, to.y
        ));

        let area = 0.5 * rx * ry * (sweep - sweep.sin());
        assert!((arc.area() - area).abs() < 1e-8 * rx * ry);
        let tolerance = 10f64.powf(-4.0 * rng.f64());
        let cubics = arc.to_path(tolerance);
        assert!((cubics.area() - area).abs() < tolerance * TAU * rx.max(ry));
        assert!(
            arc.bounding_box().inflate(tolerance, tolerance).contains_rect(cubics.bounding_box())
        );
        assert_eq!(cubics.segments().last().unwrap().start(), to);
        for cubic in cubics.segments().filter(|segment| segment.start() != to) {
            for point in (0..=20).map(|i| cubic.eval(f64::from(i) / 20.0)) {
                let on_ellipse = at((map.inverse() * point).to_vec2().atan2());
                assert!(point.distance(on_ellipse) <= tolerance, "{arc} at {tolerance}");
            }
        }
    }
}

#[test]
fn radii_that_are_too_small_grow_in_proportion() {
    for radii in ["2 1", "-2 -1", "2e-300 1e-300"] {
        let half = path(&format!("M0 0A{radii} 0 0 1 20 0"));
        assert_eq!(half.bounding_box().round(), Rect::new(0.0, -5.0, 20.0, 0.0));
        assert!((half.area() - 25.0 * PI).abs() < 1e-12);
        assert_eq!(half.winding(Point::new(10.0, -4.999)).abs(), 1);
    }
    assert!((path("M0 0A1 1 0 0 1 20 0").perimeter(1e-9) - 10.0 * PI).abs() < 1e-9);
}

#[test]
fn a_huge_radius_keeps_its_sagitta() {
    for radius in [1e9, 1e18, 1e300] {
        let arc = path(&format!("M0 0A{radius} {radius} 0 0 0 100 0"));
        let cubics = arc.to_path(0.0);
        let middle = cubics.segments().next().unwrap().eval(0.5);
        assert!((middle.x - 50.0).abs() < 1e-12);
        assert!((middle.y * radius / 1250.0 - 1.0).abs() < 1e-9);
    }
}

#[test]
fn wild_paths_round_trip_and_never_give_nan() {
    let numbers = ["0", "1", "0", "1", "-7.3", "1e-320", "1e-150", "1e17", "-1e299", "1.7e308"];
    let commands = [("L", 2), ("m", 2), ("c", 6), ("S", 4), ("t", 2), ("A", 7), ("a", 7), ("z", 0)];
    let mut rng = Rng::with_seed(2);
    let mut parsed = 0;
    for _ in 0..20_000 {
        let mut text = "M0 0".to_owned();
        for _ in 0..2 {
            let (letter, count) = rng.choice(commands).unwrap();
            text += letter;
            text.extend((0..count).map(|_| format!(" {}", rng.choice(numbers).unwrap())));
        }
        let Ok(wild) = text.parse::<PathData>() else {
            continue;
        };
        parsed += 1;
        assert_eq!(path(&wild.to_string()), wild);
        assert!(wild.to_path(0.1).is_finite(), "{text}");
        assert!(flatten(&wild, 1e12).iter().all(|chords| chords.is_finite()), "{text}");
        for join in continuity(&wild, Tolerances::default()).unwrap_or_default().joins {
            assert!(!(join.angle + join.curvature_jump()).is_nan(), "{text}");
        }
    }
    assert!(parsed > 10_000);
}

#[test]
fn numbers_are_read_to_the_same_bits_as_by_the_standard_library() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut number: String = (0..random.usize(1..24)).map(|_| random.digit(10)).collect();
        number.insert(random.usize(..=number.len()), '.');
        number.insert(0, if random.bool() { '-' } else { '+' });
        let read = path(&format!("M{number} 0")).path_elements(1.0).next().unwrap();
        assert_eq!(read.end_point().unwrap().x, number.parse::<f64>().unwrap(), "{number}");
    }
}
