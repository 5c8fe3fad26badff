//! Each form of curve: `cargo run --example curves` writes `docs/images/curves.png`.

use inkcast::curve::{ArcLength, BSpline, Bezier, Knots, Spacing, Spline, Subdivision};
use inkcast::kurbo::{Affine, Circle, Line, Point};
use inkcast::text::Align;
use inkcast::{Color, Frame, Result, Scene, Stroke, Text};

const GREY: Color = Color::rgb(148, 163, 184);
const BLUE: Color = Color::rgb(37, 99, 235);

fn main() -> Result<()> {
    let five = [(0, 100), (25, 10), (80, 85), (135, 0), (165, 100)];
    let five = five.map(|(x, y)| Point::new(x.into(), y.into()));
    let three = [five[0], Point::new(80.0, 0.0), five[4]];
    let tangents = [Point::new(250.0, 0.0); 3];
    let weights = [1.0, 5.0, 1.0, 5.0, 1.0];
    let cut = Subdivision::Chaikin.refine(&five, 1, true)?;
    let forms: [(&str, &[Point], Spline); 10] = [
        ("bezier", &five, Bezier::new(&five)?.into()),
        ("conic, weights 1,3,1", &three, Bezier::rational(&three, &[1.0, 3.0, 1.0])?.into()),
        ("hermite", &three, Spline::hermite(&three, &tangents, false)?),
        ("catmull-rom", &five, Spline::catmull_rom(&five, Spacing::Centripetal, false)?),
        ("spline", &five, Spline::interpolate(&five, Spacing::Uniform, false)?),
        ("bspline", &five, BSpline::new(&five, 3, Knots::Clamped)?.to_spline()),
        ("bspline, closed", &five, BSpline::new(&five, 3, Knots::Periodic)?.to_spline()),
        ("NURBS", &five, BSpline::rational(&five, &weights, 3, Knots::Clamped)?.to_spline()),
        ("chaikin, closed, 1 step", &five, BSpline::new(&cut, 1, Knots::Periodic)?.to_spline()),
        ("chaikin", &five, Subdivision::Chaikin.limit(&five, false)?.to_spline()),
    ];
    let mut scene = Scene::new();
    let panel = |scene: &mut Scene, index: u8, name: &str| {
        let (column, row) = (f64::from(index % 4), f64::from(index / 4));
        scene.set_transform(Affine::translate((210.0 * column, 165.0 * row)));
        scene.draw_label(&Text::new(name).size(14.0), (82.0, 114.0), (0.5, 0.0))
    };
    for (index, (name, points, curve)) in (0..).zip(forms) {
        panel(&mut scene, index, name)?;
        for leg in points.windows(2) {
            scene.stroke(Line::new(leg[0], leg[1]), &Stroke::new(1.0), GREY);
        }
        scene.stroke(curve, &Stroke::new(2.5), BLUE);
        for &point in points {
            scene.fill(Circle::new(point, 3.0), Color::BLACK);
        }
    }

    let arch = Spline::from(Bezier::new(&[five[0], five[1], five[3], five[4]])?);
    let path = ArcLength::new(&arch, 1e-6)?;
    panel(&mut scene, 10, "evenly spaced points")?;
    scene.stroke(arch.clone(), &Stroke::new(1.0), GREY);
    for station in path.evenly_spaced(12)? {
        scene.fill(Circle::new(station.point, 3.0), BLUE);
    }
    panel(&mut scene, 11, "text --along")?;
    scene.stroke(arch, &Stroke::new(1.0), GREY);
    let text = Text::new("Déjà vu on a curve").size(22.0).color(BLUE);
    scene.draw_text(&text.along(&path).align(Align::Center), Point::ZERO)?;
    Frame::new().render(&scene)?.save("docs/images/curves.png")
}
