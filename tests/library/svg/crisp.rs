//! `shape-rendering: crispEdges`, against tests of each pixel's centre.

use inkcast::kurbo::{Affine, BezPath, Point, Shape};
use inkcast::{Canvas, Image, PreparedScene};

use super::{area, draw, read};

const CRISP: &str = "shape-rendering='crispEdges'";

/// Checks each pixel whose centre is not within a fiftieth of a pixel of an edge.
#[track_caller]
fn assert_samples(image: &Image, is_inside: impl Fn(Point) -> bool) {
    for (x, y) in (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y))) {
        let near = [(0.48, 0.48), (0.52, 0.48), (0.48, 0.52), (0.52, 0.52)];
        let near = near.map(|(dx, dy)| is_inside(Point::new(f64::from(x) + dx, f64::from(y) + dy)));
        let alpha = image.pixel(x, y).unwrap().a;
        assert!(
            near.iter().any(|&own| alpha == if own { 255 } else { 0 }),
            "({x}, {y}) is {alpha}"
        );
    }
}

#[test]
fn a_fill_has_the_pixels_whose_centres_it_holds() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..60 {
        let mut numbers = |count| -> String {
            (0..count).map(|_| format!(" {}", f64::from(random.i32(-160..480)) / 8.0)).collect()
        };
        let data = format!("M{}L{}C{}Z", numbers(2), numbers(2 + case % 9 * 2), numbers(6));
        let (path, is_odd) = (BezPath::from_svg(&data).unwrap(), case % 2 == 1);
        let rule = if is_odd { "evenodd" } else { "nonzero" };
        let image = draw(&format!("<path d='{data}' fill-rule='{rule}' {CRISP}/>"));
        assert_samples(&image, |point| path.winding(point) & if is_odd { 1 } else { !0 } != 0);
    }
}

#[test]
fn shapes_that_share_an_edge_share_no_pixel_and_leave_none_out() {
    // Sides of 2.5 put edges and diagonals right through centres.
    for side in [2.5, 40.0 / 7.0] {
        let mut body = String::new();
        for cell in 0..17 * 17 {
            let (x, y) = (f64::from(cell % 17) * side, f64::from(cell / 17) * side);
            body += &match cell % 3 {
                0 => format!("<rect x='{x}' y='{y}' width='{side}' height='{side}'/>"),
                _ => format!(
                    "<path d='M{x} {y}h{side}v{side}z'/><path d='M{x} {y}v{side}h{side}z'/>"
                ),
            };
        }
        let image =
            draw(&format!("<g fill-opacity='.4' shape-rendering='optimizeSpeed'>{body}</g>"));
        assert!(image.to_rgba().chunks(4).all(|pixel| pixel[3] == 102), "{side}");
    }
}

#[test]
fn strokes_and_clip_paths_are_crisp_too() {
    let distance = |point: Point| point.distance(Point::new(20.0, 20.0));
    let circle = |more: &str| format!("<circle cx='20' cy='20' r='12' {CRISP} {more}/>");
    let ring = draw(&circle("fill='none' stroke='red' stroke-width='5'"));
    assert_samples(&ring, |point| (distance(point) - 12.0).abs() < 2.5);
    let corner = |edges: &str| format!("<rect width='4' height='4' {edges}/>");
    for others in [String::new(), corner(CRISP), corner("")] {
        let image = draw(&format!(
            "<clipPath id='c'>{}{others}</clipPath><rect width='40' height='40' clip-path='url(#c)'/>",
            circle("")
        ));
        let has_corner = !others.is_empty();
        assert_samples(&image, |at| distance(at) < 12.0 || (has_corner && at.x.max(at.y) < 4.0));
    }
}

#[test]
fn a_stroke_under_a_pixel_wide_is_faint_and_never_lost() {
    for y in [10.0, 10.25, 10.5] {
        let image = draw(&format!("<path d='M0 {y}H40' stroke='red' stroke-width='.2' {CRISP}/>"));
        assert_eq!(image.pixel(5, 10).unwrap().a, 51);
        assert!((area(&image) - 8.0).abs() < 1e-9);
    }
}

#[test]
fn a_scene_stays_crisp_under_a_further_transform() {
    let data = "M3 1L37.3 2L37.3 39L20 9Z";
    let svg = read(&format!("<path d='{data}' {CRISP}/>")).unwrap();
    // Its right side is longer than any one line of a boundary may be.
    let transform = Affine::scale_non_uniform(1.3, 31.0);
    let mut canvas = Canvas::new(52, 1240).unwrap();
    canvas.set_transform(transform);
    canvas.draw_prepared(&PreparedScene::new(svg.scene().clone())).unwrap();
    let path = transform * BezPath::from_svg(data).unwrap();
    assert_samples(&canvas.to_image().unwrap(), |point| path.contains(point));
    let document = svg.frame().place(svg.scene()).unwrap().to_svg().unwrap();
    assert!(document.contains("crispEdges"), "{document}");
}
