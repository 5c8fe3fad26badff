//! Near misses, their repair and their picture.

use inkcast::curve::{Continuity, Flaw, PathData, Smoothness, Tolerances, continuity, repair};
use inkcast::kurbo::{PathEl, Shape, Vec2};

fn check(data: &str, tolerances: Tolerances) -> Continuity {
    continuity(&data.parse().unwrap(), tolerances).unwrap()
}

fn mend(data: &str, target: Smoothness) -> inkcast::Result<PathData> {
    repair(&data.parse()?, &check(data, Tolerances::default()).near_misses[0], target)
}

#[test]
fn gaps_come_before_kinks_and_corners_are_left_alone() {
    let misses = check("M0 0H100L200 1L300 5V100H0V.5", Tolerances::default()).near_misses;
    let flaws: Vec<_> = misses.iter().map(|miss| miss.flaw).collect();
    assert_eq!(flaws, [Flaw::Gap, Flaw::Kink, Flaw::Kink]);
    assert_eq!(misses[0].size, 0.5);
    assert!((misses[1].size - (0.04_f64.atan() - 0.01_f64.atan()).to_degrees()).abs() < 1e-12);
    assert!(check("M0 0V900H2V0Z", Tolerances::default()).near_misses.is_empty());
}

#[test]
fn rounding_a_smooth_join_never_makes_a_near_miss() {
    let mut random = fastrand::Rng::with_seed(8);
    let font = Tolerances::default().grid(1.0);
    for _ in 0..2000 {
        let (join, way) =
            (Vec2::new(random.f64(), random.f64()), Vec2::from_angle(random.f64() * 7.0));
        let [a, b, c] = [-3.0 - 200.0 * random.f64(), 0.0, 3.0 + 200.0 * random.f64()]
            .map(|along| (join + way * along).round());
        let data = format!("M{} {}L{} {}L{} {}", a.x, a.y, b.x, b.y, c.x, c.y);
        assert_eq!(check(&data, font).near_misses, [], "{data}");
    }
    assert_eq!(check("M0 0H200L400 6", font).near_misses.len(), 1);
}

#[test]
fn repairs_match_closed_forms() {
    use Smoothness::{C0, C1, G1};
    for (data, target, expected) in [
        ("M0 0H100M101 0H200", C0, "M0 0H100.5M100.5 0H200"),
        ("M0 0H100M200 0H101", C0, "M0 0H100.5M200 0H100.5"),
        ("M0 0H100V100H0V1Z", C0, "M0 .5L100 0V100H0V.5Z"),
        ("M0 0L60 1L200 0", G1, "M0 0H60H200"),
        ("M0 0L60 1L200 0", C1, "M0 0H100H200"),
        ("M-90 50C-70 9 -50 1 0 0C50 1 70 9 90 50", G1, "M-90 50C-70 9 -50 0 0 0C50 0 70 9 90 50"),
        ("M-90 50C-70 9 -40 0 0 0C60 2 70 9 90 50", C1, "M-90 50C-70 9 -50 -1 0 0C50 1 70 9 90 50"),
        ("M-90 0H0Q60 1.5 90 60", G1, "M-90 0H0C40 0 70 21 90 60"),
        ("M-90 0H0Q60 1.5 90 60", C1, "M-90 0H0C30 0 70 21 90 60"),
        ("M-50 50A50 50 0 0 1 0 0L90 3", G1, "M-50 50A50 50 0 0 1 0 0C30 0 60 2 90 3"),
    ] {
        let numbers = |path: PathData| -> Vec<f64> {
            let text = path.to_string().replace(char::is_uppercase, " ");
            text.split_whitespace().map(|number| number.parse().unwrap()).collect()
        };
        let (got, want) =
            (numbers(mend(data, target).unwrap()), numbers(expected.parse().unwrap()));
        assert_eq!(got.len(), want.len(), "{data}");
        assert!(got.iter().zip(&want).all(|(a, b)| (a - b).abs() < 1e-9), "{data}: {got:?}");
    }
}

#[test]
fn g1_moves_handles_by_the_least_eigenvalue_of_their_scatter() {
    let (a, b) = (Vec2::new(-30.0, -10.0), Vec2::new(90.0, 33.0));
    let mended = mend("M-90 0C-60 0 -30 -10 0 0C90 33 99 70 99 99", Smoothness::G1).unwrap();
    let [_, PathEl::CurveTo(_, new_a, _), PathEl::CurveTo(new_b, ..)] =
        mended.to_path(1.0).elements()[..]
    else {
        panic!("{mended}");
    };
    let moved = (new_a.to_vec2() - a).length_squared() + (new_b.to_vec2() - b).length_squared();
    let half_trace = (a.length_squared() + b.length_squared()) / 2.0;
    assert!((moved - (half_trace - (half_trace.powi(2) - a.cross(b).powi(2)).sqrt())).abs() < 1e-9);
    assert!(continuity(&mended, Tolerances::default()).unwrap().joins[0].angle < 1e-9);
}

#[test]
fn impossible_repairs_are_refused() {
    assert!(mend("M0 0L60 1L200 0", Smoothness::G2).is_err());
    assert!(mend("M0 0H100M100.5 0V100", Smoothness::G1).is_err());
    let miss = check("M0 0L60 1L200 0", Tolerances::default()).near_misses[0];
    assert!(repair(&"M0 0H1".parse().unwrap(), &miss, Smoothness::G1).is_err());
}

#[cfg(feature = "golden")]
mod picture {
    use inkcast::inspect::{Inspector, Specimen};
    use inkcast::{Color, Frame, Image};

    use super::{Tolerances, check};
    use crate::golden::suite::golden;

    golden!(inspector, inspected().unwrap());

    fn inspected() -> inkcast::Result<Image> {
        let data = "M0 60C0 20 30 0 60 0C90 0 120 20 120 60C121 90 150 100 170 100\
                    H220A30 30 0 0 1 220 160H60Q0 160 0 61.5";
        let specimen = Specimen::new(data.parse()?, check(data, Tolerances::default()));
        let scene = Inspector::new().specimen(specimen).to_scene()?;
        Frame::new().background(Color::WHITE).margin(24).render(&scene)
    }
}
