//! Text on a pixmap that tiny-skia has drawn. `cargo run --example pixmap_text` writes `badge.png`.

use inkcast::tiny_skia::{self, Pixmap};
use inkcast::{Canvas, Color, Image, LineJoin, Result, Stroke, Text};

/// Stands for a program's existing tiny-skia code.
fn stripes() -> Option<Pixmap> {
    let mut pixmap = Pixmap::new(320, 120)?;
    pixmap.fill(tiny_skia::Color::from_rgba8(13, 148, 136, 255));
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(15, 118, 110, 255);
    for left in (0..320).step_by(40) {
        let stripe = tiny_skia::Rect::from_xywh(left as f32, 0.0, 20.0, 120.0)?;
        pixmap.fill_rect(stripe, &paint, tiny_skia::Transform::identity(), None);
    }
    Some(pixmap)
}

pub(crate) fn badge() -> Result<Image> {
    let mut pixmap = stripes().expect("the sizes are not zero");

    // The canvas draws straight into the pixmap, which is free again once the canvas is gone.
    let mut canvas = Canvas::on_pixmap(&mut pixmap)?;
    let outline = Stroke::new(6.0).join(LineJoin::Round);
    let title = Text::new("inkcast").size(60.0).color(Color::WHITE);
    canvas.draw_label(&title.stroke(&outline, Color::rgb(4, 47, 46)), (160.0, 48.0), (0.5, 0.5))?;
    let caption = Text::new("on a tiny-skia Pixmap").size(16.0).color(Color::WHITE);
    canvas.draw_label(&caption, (160.0, 96.0), (0.5, 0.5))?;
    canvas.to_image()
}

fn main() -> Result<()> {
    badge()?.save("badge.png")
}
