//! A card for link previews, with a bold title that ends in an ellipsis if it is too long.
//!
//! `cargo run --example social_card -- "The title" card.jpg`

use inkcast::kurbo::Rect;
use inkcast::{Canvas, Color, Gradient, Text};

fn main() -> inkcast::Result<()> {
    let mut args = std::env::args().skip(1);
    let title = args.next().unwrap_or(
        "Every pixel within one level of the true area, on every processor and for any number of threads".into(),
    );
    let file = args.next().unwrap_or("card.jpg".into());

    let mut canvas = Canvas::new(1200, 630)?;
    let dusk = Gradient::linear((0.0, 0.0), (1200.0, 630.0))
        .stop(0.0, "#14213d".parse()?)
        .stop(1.0, "#6a2c70".parse()?);
    canvas.fill(Rect::new(0.0, 0.0, 1200.0, 630.0), dusk)?;

    let title = Text::new(title).bold(true).size(88.0).color(Color::WHITE);
    canvas.draw_label(&title.width(1040.0).max_lines(3), (80.0, 270.0), (0.0, 0.5))?;
    let site = Text::new("example.org/blog").size(36.0).color("#fca311".parse()?);
    canvas.draw_text(&site, (80.0, 560.0))?;
    canvas.to_image()?.save(file)
}
