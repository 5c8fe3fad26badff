//! Draws on an `RgbaImage` of the `image` crate, and uses another as a source.
//!
//! `cargo run --features image --example watermark`

use image::{Rgba, RgbaImage};
use inkcast::kurbo::Rect;
use inkcast::{Canvas, Color, Effect, Image, Target, Text};

fn main() -> inkcast::Result<()> {
    let mut sky =
        RgbaImage::from_fn(360, 120, |x, y| Rgba([60, 120 + y as u8, 230, (255 - x / 2) as u8]));
    let logo = RgbaImage::from_fn(8, 8, |x, y| Rgba([255, 36 * x as u8, 36 * y as u8, 255]));

    let mut canvas = Canvas::on(Target::from_image(&mut sky)?);
    canvas.push_effect(&Effect::new().shadow((0.0, 3.0), 4.0, Color::rgba(0, 0, 40, 180)))?;
    canvas.draw_image(&logo, Rect::new(30.0, 36.0, 78.0, 84.0))?;
    canvas.draw_text(
        &Text::new("Watermark").size(44.0).bold(true).color(Color::WHITE),
        (92.0, 76.0),
    )?;
    canvas.pop()?;
    Image::try_from(&sky)?.save("watermark.png")
}
