//! Shapes with very many crossings. None is refused, under either rule.

use fastrand::Rng;
use inkcast::kurbo::{BezPath, Rect, Shape};
use inkcast::{Color, FillRule, Frame, Scene, Stroke};

use crate::fill::{RULES, check_random, contour, fill};
use crate::true_area::{coverage, worst_error};

/// The promise for tangles, in levels.
const WITHIN: f64 = 2.0;

fn noisy_line(rng: &mut Rng, points: u32, (width, height): (f64, f64)) -> BezPath {
    let mut line = BezPath::new();
    line.move_to((0.0, height / 2.0));
    for index in 0..points {
        let x = width * f64::from(index) / f64::from(points);
        line.line_to((x, height / 2.0 * (1.0 + rng.f64() - rng.f64())));
    }
    line
}

#[test]
fn dense_tangles_are_exact() {
    // With and without curves and level edges.
    for (seed, degree, grid) in [(13, 1, 1e-3), (14, 3, 1e-3), (15, 1, 0.5), (16, 3, 1.0)] {
        check_random(seed, 1, 10, |rng| {
            contour(rng, degree, 900 / usize::from(degree), (-1.0, 11.0), grid)
        });
    }
}

#[test]
fn a_noisy_chart_is_exact() {
    check_random(17, 1, 12, |rng| {
        Stroke::new(1.5).outline(noisy_line(rng, 700, (11.7, 12.0)), 0.01).unwrap()
    });
}

#[test]
fn a_thin_scribble_keeps_its_gaps() {
    let mut rng = Rng::with_seed(19);
    let scribble = contour(&mut rng, 1, 600, (-1.0, 9.0), 1e-3);
    let outline = Stroke::new(0.02).outline(&scribble, 0.01).unwrap();
    for rule in RULES {
        let truth = coverage(&outline, rule, 8, 8);
        assert!(truth.iter().filter(|&&level| (50.0..240.0).contains(&level)).count() > 32);
        assert!(worst_error(fill(&outline, rule, 8, 8).data(), &truth) <= WITHIN, "{rule:?}");
    }
}

#[test]
fn a_polygon_with_tens_of_millions_of_crossings_is_drawn() {
    let path = contour(&mut Rng::with_seed(18), 1, 20_000, (-60.0, 64.0), 1e-3);
    for rule in RULES {
        let error = worst_error(fill(&path, rule, 4, 1).data(), &coverage(&path, rule, 4, 1));
        assert!(error <= WITHIN, "off by {error} under {rule:?}");
    }
}

#[test]
fn a_fine_grid_has_the_area_of_its_bars() {
    for bars_in_pixel in [32, 50, 64, 200] {
        let (pitch, mut grid) = (1.0 / f64::from(bars_in_pixel), BezPath::new());
        for at in (0..8 * bars_in_pixel).map(|bar| f64::from(bar) * pitch) {
            grid.extend(Rect::new(at, 0.0, at + 0.4 * pitch, 8.0).path_elements(0.1));
            grid.extend(Rect::new(0.0, at, 8.0, at + 0.4 * pitch).path_elements(0.1));
        }
        for (rule, share) in
            [(FillRule::NonZero, 1.0 - 0.6 * 0.6), (FillRule::EvenOdd, 2.0 * 0.4 * 0.6)]
        {
            let error = worst_error(fill(&grid, rule, 8, 8).data(), &[255.0 * share; 64]);
            assert!(error <= WITHIN, "{bars_in_pixel} bars are off by {error} under {rule:?}");
        }
    }
}

#[test]
fn a_tangle_has_the_same_bytes_on_any_number_of_threads() {
    let mut scene = Scene::new();
    scene.stroke(
        noisy_line(&mut Rng::with_seed(20), 5000, (60.0, 300.0)),
        &Stroke::new(0.3),
        Color::BLACK,
    );
    let [one, three] = [1, 3].map(|threads| {
        Frame::new().size(700, 300).threads(threads).render(&scene).unwrap().to_rgba()
    });
    assert!(one == three && one.contains(&0));
}

#[cfg(feature = "golden")]
crate::golden::suite::golden!(path_tangles, {
    let (mut rng, mut scene) = (Rng::with_seed(21), Scene::new());
    scene.fill_by(contour(&mut rng, 1, 400, (2.0, 62.0), 1e-3), FillRule::EvenOdd, Color::BLACK);
    scene.set_transform(inkcast::kurbo::Affine::translate((66.0, 0.0)));
    scene.stroke(noisy_line(&mut rng, 4000, (120.0, 64.0)), &Stroke::new(0.2), Color::BLACK);
    Frame::new().size(190, 64).render(&scene).unwrap()
});
