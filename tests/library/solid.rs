//! Extrusion, warps and shaded pictures.

use std::collections::HashSet;

use inkcast::kurbo::{BezPath, Circle, ParamCurveNearest, Point, Rect, Shape};
use inkcast::surface::{Mesh, View, Warp};
use inkcast::{Color, FillRule, Frame, Text};

fn extrude(shape: impl Shape) -> Mesh {
    let mesh = Mesh::extrude(shape, FillRule::NonZero, 2.0, 0.005).unwrap();
    let edges = mesh.triangles().iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
    let edges: HashSet<_> = edges.collect();
    assert_eq!(edges.len(), 3 * mesh.triangles().len(), "an edge has too many faces");
    assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))), "an edge is open");
    mesh
}

fn outline(text: &str) -> BezPath {
    Text::new(text).layout().unwrap().to_path().unwrap()
}

#[test]
fn holes_overlaps_and_touches_are_watertight() {
    for (data, area) in [
        ("M0 0H10V10H0Z M3 3V7H7V3Z", 84.0),
        ("M0 0H4V4H0Z M2 2H6V6H2Z", 28.0),
        ("M0 0H1H2V2H0Z M2 2H4V4H2Z", 8.0),
        ("M0 0L4 4V0L0 4Z", 8.0),
        ("M0 0H10V10H0Z M5 0L3 4H7Z", 92.0),
    ] {
        let volume = extrude(BezPath::from_svg(data).unwrap()).volume();
        assert!((volume - 2.0 * area).abs() < 1e-3, "{data}: {volume}");
    }
}

#[test]
fn tangles_on_a_lattice_have_the_area_that_winding_gives() {
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..200 {
        let mut path = BezPath::from_svg("M0 0H1V1").unwrap();
        (0..12).for_each(|_| path.line_to((f64::from(random.u8(..7)), f64::from(random.u8(..7)))));
        path.close_path();
        let probes =
            (0..10_000).map(|i| (f64::from(i) * 6e-4, (f64::from(i) * 0.618_034).fract() * 6.0));
        let area = probes.filter(|&at| path.winding(at.into()) != 0).count() as f64 * 36e-4;
        assert!((extrude(&path).volume() / 2.0 - area).abs() < 0.15, "{}", path.to_svg());
    }
}

#[test]
fn text_stands_upright_with_its_area_times_the_depth() {
    let path = outline("B8@é");
    let mesh = extrude(&path);
    assert!((mesh.volume() / (2.0 * path.area()) - 1.0).abs() < 0.005);
    assert!(mesh.positions().iter().any(|position| position[1] > 20.0));
}

#[test]
fn normals_are_smooth_on_curves_and_sharp_at_corners() {
    assert_eq!(extrude(Rect::new(0.0, 0.0, 1.0, 1.0)).normals().len(), 6);
    let mesh = extrude(Circle::new((0.0, 0.0), 1.0));
    let corners = mesh.triangles().iter().flatten().zip(mesh.corner_normals().iter().flatten());
    for (&position, &normal) in corners {
        let (p, n) = (mesh.positions()[position as usize], mesh.normals()[normal as usize]);
        assert!(n[2] != 0.0 || (p[0] - n[0]).hypot(p[1] - n[1]) < 0.03);
    }
}

#[test]
fn an_arch_bends_every_line_to_its_parabola() {
    let warp = Warp::arch(Rect::new(0.0, 0.0, 100.0, 10.0), 2.0).unwrap();
    let arch = |x: f64, y: f64| Point::new(x, y - 0.008 * x * (100.0 - x));
    let bent = warp.path(BezPath::from_svg("M0 0Q50 20 100 0Z").unwrap(), 1e-3).unwrap();
    for x in (0..=100).map(f64::from) {
        for point in [arch(x, 0.0), arch(x, 0.004 * x * (100.0 - x))] {
            assert!(bent.segments().any(|piece| piece.nearest(point, 1e-9).distance_sq < 1e-6));
        }
    }
}

#[test]
fn a_shear_keeps_the_colour_and_amount_of_ink() {
    let layout = Text::new("Wave").color(Color::rgb(255, 0, 0)).layout().unwrap();
    let warp = Warp::wave(layout.line_bounds(), 1.0).unwrap();
    let image = Frame::new().render(&warp.scene(&layout.to_scene(), 1e-3).unwrap()).unwrap();
    let rgba = image.to_rgba();
    let ink: f64 = rgba.chunks(4).map(|pixel| f64::from(pixel[0] - pixel[1]) / 255.0).sum();
    assert!((ink / outline("Wave").area() - 1.0).abs() < 0.002);
}

#[test]
fn a_cap_hides_what_is_behind_it_and_has_no_seams() {
    let view = View::new().angles(0.0, 0.0).size(90, 90).background(Color::rgba(0, 0, 0, 0));
    let rgba = view.render(&extrude(Circle::new((0.0, 0.0), 5.0))).unwrap().to_rgba();
    let solid: HashSet<_> = rgba.chunks(4).filter(|pixel| pixel[3] == 255).collect();
    assert_eq!(solid.len(), 1);
    let area: f64 = rgba.chunks(4).map(|pixel| f64::from(pixel[3]) / 255.0).sum();
    assert!((area / Circle::new((0.0, 0.0), 0.92 * 45.0).area() - 1.0).abs() < 0.003);
    assert!(rgba.chunks(4).map(|pixel| pixel[3]).collect::<HashSet<_>>().len() > 12);
}

#[cfg(feature = "golden")]
crate::golden::suite::golden!(
    lettering,
    View::new().size(320, 140).render(&extrude(outline("B8@é"))).unwrap()
);
