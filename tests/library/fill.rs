//! Scan conversion against closed forms and against the brute-force area.

use std::f64::consts::PI;

use fastrand::Rng;
use inkcast::ErrorKind;
use inkcast::Font;
use inkcast::kurbo::{Affine, BezPath, Circle, ParamCurve, Point, Rect, Shape};
use inkcast::raster::{FillRule, Mask, PreparedPath, Rasterizer, SimdLevel, Span};

use crate::routes::by_every_route;
use crate::true_area::{EXACT, coverage, worst_error};

pub(crate) const RULES: [FillRule; 2] = [FillRule::NonZero, FillRule::EvenOdd];

fn svg(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

/// Runs `draw` at every SIMD level, and returns the one mask that they must all give.
fn at_every_level(width: u32, height: u32, draw: impl Fn(&mut Rasterizer, &mut Mask)) -> Mask {
    let mut masks = SimdLevel::ALL.iter().map(|&level| {
        let mut mask = Mask::new(width, height).unwrap();
        mask.data_mut().fill(77);
        draw(&mut Rasterizer::with_simd(level), &mut mask);
        mask
    });
    let first = masks.next().unwrap();
    assert!(masks.all(|mask| mask == first), "the SIMD levels differ");
    first
}

pub(crate) fn fill(shape: &impl Shape, rule: FillRule, width: u32, height: u32) -> Mask {
    at_every_level(width, height, |rasterizer, mask| {
        rasterizer.fill(shape, Affine::IDENTITY, rule, mask).unwrap()
    })
}

#[track_caller]
fn assert_exact(path: &BezPath, width: u32, height: u32) {
    for rule in RULES {
        let truth = coverage(path, rule, width, height);
        let routes = by_every_route(path, rule, Affine::IDENTITY, (width, height));
        assert!(routes[0].1 == fill(path, rule, width, height).data());
        for (route, levels) in routes {
            let error = worst_error(&levels, &truth);
            assert!(error <= EXACT, "{route} is off by {error} under {rule:?}: {}", path.to_svg());
        }
    }
}

/// A contour of lines, quadratics and cubics up to `degree`, on a grid within `low..high`.
pub(crate) fn contour(
    rng: &mut Rng,
    degree: u8,
    segments: usize,
    (low, high): (f64, f64),
    grid: f64,
) -> BezPath {
    let point = |rng: &mut Rng| {
        let mut value = || ((low + rng.f64() * (high - low)) / grid).round() * grid;
        Point::new(value(), value())
    };
    let mut path = BezPath::new();
    path.move_to(point(rng));
    for _ in 0..segments {
        match rng.u8(1..=degree) {
            1 => path.line_to(point(rng)),
            2 => path.quad_to(point(rng), point(rng)),
            _ => path.curve_to(point(rng), point(rng), point(rng)),
        }
    }
    path
}

/// Checks shapes from `make`. `INKCAST_TEST_CASES` asks for a longer run.
pub(crate) fn check_random(seed: u64, cases: u64, side: u32, make: impl Fn(&mut Rng) -> BezPath) {
    let cases = std::env::var("INKCAST_TEST_CASES").map_or(cases, |count| count.parse().unwrap());
    for case in 0..cases {
        assert_exact(&make(&mut Rng::with_seed(seed << 32 | case)), side, side);
    }
}

#[test]
fn coincident_and_touching_edges_count_once() {
    let column = |data, rule| fill(&svg(data), rule, 4, 2).data()[1];
    assert_eq!(column("M0 0H1.5V2H0Z M0 0H1.5V2H0Z", FillRule::NonZero), 128);
    assert_eq!(column("M0 0H1.5V2H0Z M0 0H1.5V2H0Z", FillRule::EvenOdd), 0);
    assert_eq!(column("M0 0H1.5V2H0Z M3 0H1.5V2H3Z", FillRule::NonZero), 255);
    // The sum of these two stays below 1, and is still wrong.
    assert_eq!(column("M1 0H1.4V2H1Z M1 0H1.4V2H1Z", FillRule::NonZero), 102);
}

#[test]
fn the_reference_agrees_with_closed_forms() {
    let total = |path: &BezPath, rule| coverage(path, rule, 12, 12).iter().sum::<f64>() / 255.0;
    let disc = Circle::new((6.1, 5.7), 5.0).to_path(1e-7);
    assert!((total(&disc, FillRule::NonZero) - 25.0 * PI).abs() < 1e-3);
    let squares = svg("M1 1H5V5H1Z M3 3H7V7H3Z");
    assert!((total(&squares, FillRule::NonZero) - 28.0).abs() < 1e-9);
    assert!((total(&squares, FillRule::EvenOdd) - 24.0).abs() < 1e-9);
}

#[test]
fn random_curves_are_exact() {
    check_random(1, 30, 16, |rng| contour(rng, 3, 6, (1.0, 15.0), 1e-3));
}

#[test]
fn tangles_within_a_few_pixels_are_exact() {
    check_random(2, 40, 4, |rng| contour(rng, 3, 24, (0.5, 3.5), 1e-3));
}

#[test]
fn shared_corners_and_collinear_edges_are_exact() {
    check_random(3, 60, 5, |rng| contour(rng, 1, 20, (-0.5, 5.5), 0.5));
}

#[test]
fn cusps_and_coincident_handles_are_exact() {
    check_random(4, 60, 6, |rng| contour(rng, 3, 10, (-2.0, 8.0), 2.0));
}

#[test]
fn shapes_mostly_off_the_canvas_are_exact() {
    check_random(5, 30, 12, |rng| contour(rng, 3, 6, (-40.0, 52.0), 1e-3));
}

#[test]
fn copies_of_a_contour_are_exact_however_near() {
    check_random(6, 30, 10, |rng| {
        let mut path = contour(rng, 3, 3, (1.0, 9.0), 1e-3);
        let original = path.clone();
        for _ in 0..3 {
            let distance = [0.0, 1e-9, 1e-6, 1e-4, 1e-2][rng.usize(..5)];
            let mut copy = BezPath::new();
            // The same curves, cut at other parameters.
            let cut = 0.1 + 0.8 * rng.f64();
            let halves =
                original.segments().flat_map(|s| [s.subsegment(0.0..cut), s.subsegment(cut..1.0)]);
            copy.move_to(original.segments().next().unwrap().start());
            copy.extend(halves.map(|half| half.as_path_el()));
            let copy = if rng.bool() { copy.reverse_subpaths() } else { copy };
            path.extend(Affine::translate((distance, distance * rng.f64())) * copy);
        }
        path
    });
}

#[test]
fn nearly_horizontal_edges_are_exact() {
    check_random(7, 40, 8, |rng| {
        let squash = Affine::scale_non_uniform(1.0, 0.1f64.powi(rng.i32(1..6)));
        let mut path =
            squash.then_translate((0.0, 3.0).into()) * contour(rng, 3, 8, (-4.0, 12.0), 1e-3);
        path.extend(contour(rng, 3, 3, (0.0, 8.0), 1e-3));
        path
    });
}

#[test]
fn many_contours_on_a_banded_canvas_are_exact() {
    check_random(8, 1, 260, |rng| {
        let mut path = contour(rng, 3, 5, (-30.0, 290.0), 1e-3);
        for _ in 0..60 {
            let place =
                Affine::translate(((rng.f64() * 260.0).round(), (rng.f64() * 260.0).round()));
            path.extend(place * contour(rng, 3, 3, (-12.0, 12.0), 0.5));
        }
        path
    });
}

#[test]
fn far_corners_leave_the_visible_part_exact() {
    assert_exact(&svg("M1 7L7 6.5L3e8 -1e9Z"), 8, 8);
    // Both ends of the diagonal are far away. It passes through the pixels' corners.
    let half_plane = fill(&svg("M-1e15 -1e15L1e15 1e15L1e15 -1e15Z"), FillRule::NonZero, 2, 2);
    assert_eq!(half_plane.data(), [128, 255, 0, 128]);
    // Near its vertex at (0, 0.25), this parabola is level to within 1e-9.
    let bowl = svg("M-1e10 10000000000.25Q0 -9999999999.75 1e10 10000000000.25Z");
    assert_eq!(fill(&bowl, FillRule::NonZero, 2, 2).data(), [191, 191, 255, 255]);
}

#[test]
fn a_large_circle_is_exact_at_its_rim() {
    let (centre, radius) = (Point::new(-70_705.0, -70_706.0), 1e5);
    let mut wedge = BezPath::new();
    wedge.move_to(centre);
    for step in -200..=200 {
        let angle = PI / 4.0 + f64::from(step) * 1e-6;
        wedge.line_to((centre.x + radius * angle.cos(), centre.y + radius * angle.sin()));
    }
    let mask = fill(&Circle::new(centre, radius), FillRule::NonZero, 10, 10);
    assert!(worst_error(mask.data(), &coverage(&wedge, FillRule::NonZero, 10, 10)) <= EXACT);
}

#[test]
fn the_last_columns_of_the_widest_canvas_are_exact() {
    let path = contour(&mut Rng::with_seed(9), 3, 6, (-1.0, 9.0), 1e-3);
    let wide =
        fill(&(Affine::translate((65_527.0, 0.0)) * &path), FillRule::NonZero, Mask::MAX_SIDE, 8);
    let ends: Vec<u8> =
        wide.data().chunks(65_535).flat_map(|row| &row[65_527..]).copied().collect();
    assert!(worst_error(&ends, &coverage(&path, FillRule::NonZero, 8, 8)) <= EXACT);
    let tall =
        fill(&(Affine::translate((0.0, 65_527.0)) * &path), FillRule::NonZero, 8, Mask::MAX_SIDE);
    assert!(
        worst_error(&tall.data()[8 * 65_527..], &coverage(&path, FillRule::NonZero, 8, 8)) <= EXACT
    );
    let bar = fill(&Rect::new(0.0, 0.0, 1.0, 1e5), FillRule::NonZero, 2, Mask::MAX_SIDE);
    assert!(bar.data().chunks(2).all(|row| row == [255, 0]));
}

#[test]
fn spans_come_in_order_and_match_the_mask() {
    let mut rng = Rng::with_seed(10);
    let mut rasterizer = Rasterizer::new();
    for side in [5, 30, 70, 200, 1500].repeat(6) {
        let path = contour(&mut rng, 3, 6, (-0.2 * f64::from(side), 1.2 * f64::from(side)), 0.25);
        let (mut pixels, mut done) = (vec![0; (side * side) as usize], 0);
        let collect = |span: Span<'_>| {
            let (x, y, values) = match span {
                Span::Uniform { x, y, len, coverage } => (x, y, vec![coverage; len as usize]),
                Span::Varying { x, y, coverage } => (x, y, coverage.to_vec()),
            };
            let start = (y * side + x) as usize;
            assert!(start >= done && x as usize + values.len() <= side as usize);
            done = start + values.len();
            pixels[start..done].copy_from_slice(&values);
        };
        rasterizer
            .spans(&path, Affine::IDENTITY, FillRule::EvenOdd, (side, side), collect)
            .unwrap();
        assert!(pixels == fill(&path, FillRule::EvenOdd, side, side).data(), "{}", path.to_svg());
    }
}

#[test]
fn prepared_glyphs_are_exact_under_any_transform() {
    let font = Font::builtin();
    let mut rng = Rng::with_seed(11);
    for character in '!'..='~' {
        let outline = font.outline(font.glyph_id(character).unwrap()).unwrap();
        let prepared = PreparedPath::new(outline.clone(), FillRule::NonZero).unwrap();
        let scale = (6.0 + 30.0 * rng.f64()) / font.units_per_em();
        let shape = match rng.u8(..8) {
            0 => Affine::rotate(rng.f64()),
            1 => Affine::scale_non_uniform(-0.7, 1.0),
            2 => Affine::rotate(PI),
            _ => Affine::FLIP_Y,
        }
        .then_scale(scale);
        let bounds = shape.transform_rect_bbox(prepared.bounds());
        // Now and then the glyph sticks out of the mask.
        let offset = Point::new(rng.f64() - 0.1, rng.f64() - 0.1) - bounds.origin();
        let transform = shape.then_translate(offset);
        let (width, height) = (bounds.width() as u32 + 2, bounds.height() as u32 + 2);
        let mask = at_every_level(width, height, |rasterizer, mask| {
            rasterizer.fill_prepared(&prepared, transform, mask).unwrap();
        });
        let error = worst_error(
            mask.data(),
            &coverage(&(transform * outline), FillRule::NonZero, width, height),
        );
        assert!(error <= EXACT, "{character} is off by {error} under {transform:?}");
    }
}

#[test]
fn a_reused_rasterizer_keeps_nothing_of_earlier_shapes() {
    let mut rng = Rng::with_seed(12);
    let mut rasterizer = Rasterizer::new();
    for _ in 0..200 {
        let (width, height) = (rng.u32(0..400), rng.u32(0..400));
        let path = contour(&mut rng, 3, 4, (-100.0, 500.0), 50.0);
        let mut mask = Mask::new(width, height).unwrap();
        rasterizer.fill(&path, Affine::IDENTITY, FillRule::NonZero, &mut mask).unwrap();
        assert!(mask == fill(&path, FillRule::NonZero, width, height), "{}", path.to_svg());
    }
}

#[test]
fn bad_input_is_refused_and_leaves_the_mask() {
    let mut mask = Mask::new(2, 1).unwrap();
    mask.data_mut().fill(9);
    let mut refusal = |x1, transform| {
        let rect = Rect::new(0.0, 0.0, x1, 1.0);
        Rasterizer::new().fill(rect, transform, FillRule::NonZero, &mut mask).unwrap_err().kind()
    };
    assert_eq!(refusal(f64::NAN, Affine::IDENTITY), ErrorKind::InvalidInput);
    assert_eq!(refusal(f64::INFINITY, Affine::IDENTITY), ErrorKind::InvalidInput);
    assert_eq!(refusal(1.0, Affine::scale(f64::NAN)), ErrorKind::InvalidInput);
    assert_eq!(refusal(1e300, Affine::IDENTITY), ErrorKind::LimitExceeded);
    let endless = Circle::new((0.0, 0.0), f64::INFINITY);
    let refusal = Rasterizer::new().fill(endless, Affine::IDENTITY, FillRule::NonZero, &mut mask);
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(mask.data(), [9, 9]);
    assert_eq!(Mask::new(70_000, 1).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(Mask::new(60_000, 60_000).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_speck_beside_a_stray_move_can_be_prepared() {
    let speck = svg("M7 5M0 0H1e-12V1e-12H0Z");
    let prepared = PreparedPath::new(speck, FillRule::NonZero).unwrap();
    let mut mask = Mask::new(2, 1).unwrap();
    for (scale, expected) in [(1.0, [0, 0]), (1.5e12, [255, 128])] {
        Rasterizer::new().fill_prepared(&prepared, Affine::scale(scale), &mut mask).unwrap();
        assert_eq!(mask.data(), expected);
    }
}
