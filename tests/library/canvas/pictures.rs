//! Goldens of the examples, and of paints and groups.

use inkcast::kurbo::{Affine, Circle, Rect};
use inkcast::{
    BlendMode, Canvas, Color, FillRule, Gradient, Image, Paint, Pattern, Result, SpreadMode,
    Stroke, Text,
};

use super::reference::{BLUE, RED, noise};
use crate::golden::suite::golden;

#[expect(dead_code, reason = "an example's `main` is not called here")]
#[path = "../../../examples/chart.rs"]
mod chart;
#[expect(dead_code, reason = "an example's `main` is not called here")]
#[path = "../../../examples/pixmap_text.rs"]
mod pixmap_text;

golden!(example_chart, chart::chart().unwrap());
golden!(example_pixmap_text, pixmap_text::badge().unwrap());
golden!(canvas_paints, paints().unwrap());
golden!(canvas_groups, groups().unwrap());

fn paints() -> Result<Image> {
    let colors = |gradient: Gradient| {
        Paint::from(gradient.stop(0.0, RED).stop(0.5, Color::rgb(255, 220, 0)).stop(1.0, BLUE))
    };
    let mut canvas = Canvas::new(400, 80)?;
    canvas.clear(Color::WHITE);
    canvas.set_transform(Affine::translate((40.0, 40.0)));
    for paint in [
        colors(Gradient::linear((-25.0, -25.0), (25.0, 25.0))),
        colors(Gradient::radial((0.0, 0.0), 14.0).spread(SpreadMode::Reflect)),
        colors(Gradient::two_point((-18.0, 0.0), 4.0, (12.0, 0.0), 16.0)),
        colors(Gradient::sweep((0.0, 0.0), 0.0, std::f64::consts::PI).spread(SpreadMode::Reflect)),
        Paint::from(Pattern::from(noise(1, 3, 3)))
            .transform(Affine::new([8.0, 3.0, -3.0, 8.0, 0.0, 0.0])),
    ] {
        canvas.fill(Circle::new((0.0, 0.0), 30.0), &paint)?;
        canvas.stroke(
            Circle::new((0.0, 0.0), 35.0),
            &Stroke::new(3.0).dash([7.0, 4.0], 0.0),
            paint,
        )?;
        canvas.set_transform(canvas.transform().then_translate((80.0, 0.0).into()));
    }
    canvas.to_image()
}

fn groups() -> Result<Image> {
    let mut canvas = Canvas::new(400, 80)?;
    canvas.clear(Color::WHITE);
    canvas.fill(Rect::new(0.0, 30.0, 400.0, 50.0), Color::rgb(255, 220, 0))?;
    for mode in
        [BlendMode::SourceOver, BlendMode::Multiply, BlendMode::Difference, BlendMode::Source]
    {
        canvas.push_clip(Circle::new((50.0, 40.0), 36.0), FillRule::NonZero)?;
        canvas.push_layer(0.7, mode)?;
        canvas.fill(Circle::new((28.0, 30.0), 26.0), RED)?;
        canvas.draw_text(
            &Text::new("if").size(70.0).color(BLUE).stroke(&Stroke::new(4.0), Color::BLACK),
            (36.0, 70.0),
        )?;
        canvas.pop()?;
        canvas.pop()?;
        canvas.set_transform(canvas.transform().then_translate((100.0, 0.0).into()));
    }
    canvas.to_image()
}
