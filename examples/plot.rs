//! A chart of the plotters crate, at twice the resolution.
//!
//! `cargo run --features plotters --example plot`

use inkcast::kurbo::Affine;
use inkcast::{Canvas, PlottersBackend};
use plotters::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut canvas = Canvas::new(1280, 720)?;
    canvas.set_transform(Affine::scale(2.0));
    draw_chart(&PlottersBackend::new(&mut canvas).into_drawing_area())?;
    Ok(canvas.to_image()?.save("plot.png")?)
}

fn draw_chart(
    area: &DrawingArea<PlottersBackend, plotters::coord::Shift>,
) -> Result<(), Box<dyn std::error::Error>> {
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(area)
        .caption("A damped wave", ("sans-serif", 26, FontStyle::Bold))
        .margin(12)
        .x_label_area_size(36)
        .y_label_area_size(48)
        .build_cartesian_2d(0.0..12.0, -1.0..1.0)?;
    chart.configure_mesh().max_light_lines(1).x_desc("Seconds").y_desc("Volts").draw()?;
    let wave = |t: f64| (t, (-t / 5.0).exp() * (2.0 * t).cos());
    chart.draw_series(LineSeries::new(
        (0..=120).map(|step| wave(f64::from(step) / 10.0)),
        BLUE.stroke_width(2),
    ))?;
    chart.draw_series((0..=12).map(|second| Circle::new(wave(second.into()), 4, RED.filled())))?;
    Ok(())
}
