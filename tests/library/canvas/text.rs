//! Text on a canvas: placing and outlining it.

use inkcast::kurbo::Point;
use inkcast::{Canvas, Color, Frame, LineJoin, Scene, Stroke, Text};

fn alphas(text: &Text) -> Vec<u8> {
    let mut canvas = Canvas::new(420, 140).unwrap();
    canvas.draw_text(text, (20.0, 105.0)).unwrap();
    canvas.data().chunks(4).map(|pixel| pixel[3]).collect()
}

/// The values within `reach` pixels of a pixel, along each axis.
fn around(values: &[u8], index: usize, reach: isize) -> impl Iterator<Item = u8> {
    let steps = (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| 420 * y + x));
    steps.map(move |step| values.get(index.wrapping_add_signed(step)).copied().unwrap_or(0))
}

#[test]
fn an_outline_has_no_lines_inside_the_letters() {
    // The built-in font is variable, so these are made of contours that overlap.
    let text = Text::new("#tAf+ø").size(100.0);
    let letters = alphas(&text);
    let outline = alphas(
        &text
            .color(Color::TRANSPARENT)
            .stroke(&Stroke::new(1.0).join(LineJoin::Round), Color::BLACK),
    );
    let inner: Vec<_> =
        (0..letters.len()).filter(|&i| around(&letters, i, 1).all(|alpha| alpha == 255)).collect();
    assert!(inner.len() > 2000 && outline.iter().filter(|&&alpha| alpha > 100).count() > 1000);
    assert!(inner.iter().all(|&index| outline[index] == 0));
}

#[test]
fn a_pen_wider_than_the_dot_of_an_i_leaves_no_hole() {
    let text = Text::new("i.j:").size(40.0);
    let letters = alphas(&text);
    for join in [LineJoin::Round, LineJoin::Miter] {
        let outline = alphas(
            &text
                .clone()
                .color(Color::TRANSPARENT)
                .stroke(&Stroke::new(24.0).join(join), Color::BLACK),
        );
        // Seven pixels along both axes, and the pixel's own size, are within the pen's radius of 12.
        let near: Vec<_> =
            (0..letters.len()).filter(|&i| around(&letters, i, 7).any(|alpha| alpha > 0)).collect();
        assert!(near.len() > 1000 && near.iter().all(|&index| outline[index] == 255), "{join:?}");
    }
}

#[test]
fn a_label_is_placed_by_the_box_of_its_lines() {
    let text = Text::new("Axis\n12").size(14.0);
    let lines = text.layout().unwrap().line_bounds();
    for (anchor, place) in [
        ((0.0, 0.0), lines.origin()),
        ((0.5, 0.5), lines.center()),
        ((1.0, 0.0), Point::new(lines.x1, lines.y0)),
    ] {
        let mut canvas = Canvas::new(420, 140).unwrap();
        canvas.draw_label(&text, place + (20.0, 105.0), anchor).unwrap();
        let mut scene = Scene::new();
        scene.draw_label(&text, place + (20.0, 105.0), anchor).unwrap();
        let frame = Frame::new().size(420, 140).origin((0.0, 0.0)).background(Color::TRANSPARENT);
        for rgba in [canvas.data(), &frame.render(&scene).unwrap().to_rgba()] {
            assert!(
                rgba.chunks(4)
                    .zip(alphas(&text))
                    .all(|(pixel, alpha)| pixel[3].abs_diff(alpha) <= 1)
            );
        }
    }
}
