//! A mosaic without and with `Frame::seamless`, magnified.
//!
//! `cargo run --example seams`

use inkcast::kurbo::{Point, Rect, Triangle};
use inkcast::{Color, FilterQuality, Frame, Pattern, Scene, Text};

fn main() -> inkcast::Result<()> {
    let corner = |x: u8, y: u8| {
        let (x, y) = (f64::from(x), f64::from(y));
        Point::new(
            11.0 * x - 4.0 + 3.0 * (5.0 * x + 2.0 * y).sin(),
            10.0 * y - 4.0 + 3.0 * (3.0 * x * y).cos(),
        )
    };
    let mut mosaic = Scene::new();
    for (x, y, half) in (0..48).map(|index| (index / 2 % 6, index / 12, index % 2)) {
        let triangle =
            Triangle::new(corner(x, y), corner(x + 1, y + 1), corner(x + half, y + 1 - half));
        mosaic.fill(triangle, Color::rgb(20 + 14 * x + 18 * half, 30 + 12 * y, 80 + 10 * x));
    }

    let mut page = Scene::new();
    for (left, name, is_seamless) in [(0.0, "As usual", false), (400.0, "Seamless", true)] {
        let image = Frame::new().size(55, 32).seamless(is_seamless).render(&mosaic)?;
        let pixels = Pattern::from(&image).filter(FilterQuality::Nearest);
        page.draw_image(pixels, Rect::new(left, 0.0, left + 385.0, 224.0));
        page.draw_text(&Text::new(name).size(18.0), (left, 248.0))?;
    }
    Frame::new().margin(0).render(&page)?.save("seams.png")
}
