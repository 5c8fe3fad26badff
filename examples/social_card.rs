//! A card for link previews, with a title of any length fitted to it.
//!
//! `cargo run --example social_card -- "The title" card.png`

use inkcast::kurbo::{Circle, Rect};
use inkcast::{Canvas, Color, Font, Gradient, Text};

fn main() -> inkcast::Result<()> {
    let mut args = std::env::args().skip(1);
    let title = args.next().unwrap_or("Every pixel within one level of the true area".into());
    let file = args.next().unwrap_or("card.png".into());

    let mut canvas = Canvas::new(1200, 630)?;
    let card = Rect::new(0.0, 0.0, 1200.0, 630.0);
    let dusk = Gradient::linear(card.origin(), (card.x1, card.y1))
        .stop(0.0, "#14213d".parse()?)
        .stop(1.0, "#6a2c70".parse()?);
    canvas.fill(card, dusk)?;
    canvas.fill(Circle::new((1100.0, 600.0), 280.0), Color::rgba(255, 255, 255, 20))?;

    // The size is the most that the title may have: a long one shrinks to fit its box.
    let place = Rect::new(80.0, 70.0, 1120.0, 470.0);
    let title = Text::new(title)
        .font(&Font::builtin().with_instance("Bold")?)
        .size(104.0)
        .line_height(1.1)
        .width(place.width())
        .fit(place.width(), place.height())
        .color(Color::WHITE);
    canvas.draw_label(&title, (place.x0, place.center().y), (0.0, 0.5))?;

    let amber = Color::rgb(252, 163, 17);
    canvas.fill(Rect::new(80.0, 496.0, 200.0, 504.0).to_rounded_rect(4.0), amber)?;
    canvas.draw_text(&Text::new("example.org/blog").size(36.0).color(amber), (80.0, 560.0))?;
    canvas.to_image()?.save(file)
}
