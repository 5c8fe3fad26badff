//! A line chart with labelled axes. `cargo run --example chart` writes `chart.png`.

use inkcast::kurbo::{Affine, BezPath, Circle, Line, Point, Rect};
use inkcast::{Canvas, Color, Gradient, Image, LineCap, LineJoin, Result, Stroke, Text};

const PLOT: Rect = Rect::new(68.0, 56.0, 612.0, 300.0);
const INK: Color = Color::rgb(30, 41, 59);
const BLUE: Color = Color::rgb(37, 99, 235);
const ORANGE: Color = Color::rgb(234, 88, 12);

/// Where a time from 0 to 10 and a level from 0 to 1.6 lie.
fn place(time: f64, level: f64) -> Point {
    Point::new(PLOT.x0 + PLOT.width() * time / 10.0, PLOT.y1 - PLOT.height() * level / 1.6)
}

fn response(time: f64) -> Point {
    place(
        time,
        1.0 - libm::exp(-0.45 * time) * (libm::cos(2.0 * time) + 0.225 * libm::sin(2.0 * time)),
    )
}

fn label(string: impl Into<String>) -> Text {
    Text::new(string).size(13.0).color(INK)
}

fn draw_axes(canvas: &mut Canvas<'_>) -> Result<()> {
    for level in [0.0, 0.4, 0.8, 1.2, 1.6] {
        let rule = Line::new(place(0.0, level), place(10.0, level)) + (0.0, 0.5).into();
        canvas.stroke(
            rule,
            &Stroke::new(1.0),
            Color { a: if level == 0.0 { 255 } else { 30 }, ..INK },
        )?;
        canvas.draw_label(&label(format!("{level:.1}")), rule.p0 - (8.0, 0.0), (1.0, 0.5))?;
    }
    for time in 0..=10 {
        let foot = place(time.into(), 0.0).round();
        canvas.fill(Rect::from_origin_size(foot, (1.0, 6.0)), INK)?;
        canvas.draw_label(&label(time.to_string()), foot + (0.5, 8.0), (0.5, 0.0))?;
    }
    canvas.draw_text(&label("Step response of a damped spring").size(19.0), (PLOT.x0, 36.0))?;
    canvas.draw_label(&label("Time (s)"), (PLOT.center().x, 332.0), (0.5, 0.0))?;
    canvas.set_transform(Affine::new([0.0, -1.0, 1.0, 0.0, 20.0, PLOT.center().y]));
    canvas.draw_label(&label("Position (m)"), Point::ZERO, (0.5, 0.5))?;
    canvas.set_transform(Affine::IDENTITY);
    Ok(())
}

pub(crate) fn chart() -> Result<Image> {
    let mut canvas = Canvas::new(640, 360)?;
    canvas.clear(Color::WHITE);
    draw_axes(&mut canvas)?;

    let mut curve = BezPath::new();
    curve.move_to(response(0.0));
    (1..=250).for_each(|step| curve.line_to(response(f64::from(step) / 25.0)));
    let mut area = curve.clone();
    area.line_to(place(10.0, 0.0));
    let fade = Gradient::linear((0.0, PLOT.y0), (0.0, PLOT.y1));
    canvas
        .fill(area, fade.stop(0.0, Color { a: 110, ..BLUE }).stop(1.0, Color { a: 0, ..BLUE }))?;

    let dashes = Stroke::new(1.5).cap(LineCap::Round).dash([5.0, 5.0], 0.0);
    canvas.stroke(Line::new(place(0.0, 1.0), place(10.0, 1.0)), &dashes, ORANGE)?;
    canvas.draw_label(&label("Target").color(ORANGE), place(10.0, 1.03), (1.0, 1.0))?;
    canvas.stroke(curve, &Stroke::new(2.5).join(LineJoin::Round), BLUE)?;

    let peak = response(std::f64::consts::FRAC_PI_2);
    canvas.fill(Circle::new(peak, 4.5), BLUE)?;
    canvas.draw_label(&label("49% overshoot").color(BLUE), peak + (16.0, -4.0), (0.0, 0.5))?;
    canvas.to_image()
}

fn main() -> Result<()> {
    chart()?.save("chart.png")
}
