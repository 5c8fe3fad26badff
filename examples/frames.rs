//! An animation into the buffers of a window, with glyphs that were shaped elsewhere.
//!
//! `cargo run --example frames` saves the last frame.

use inkcast::kurbo::Circle;
use inkcast::text::GlyphRun;
use inkcast::{Canvas, Color, Effect, Font, Target};

const WIDTH: u32 = 360;
const HEIGHT: u32 = 120;

fn main() -> inkcast::Result<()> {
    let (font, mut canvas) = (Font::builtin(), Canvas::new(0, 0)?);
    // A shaper would give these.
    let ids: Vec<_> = "WAVES".chars().filter_map(|letter| font.glyph_id(letter)).collect();

    for step in 0..60 {
        // softbuffer and minifb lend such a buffer for each frame.
        let mut buffer = vec![0u32; (WIDTH * HEIGHT) as usize];
        let time = f64::from(step) / 10.0;
        let places = (0..)
            .map(f64::from)
            .map(|index| (40.0 + 58.0 * index, 80.0 + 12.0 * (time + index).sin()));
        let run = GlyphRun::new(&font, 56.0, ids.iter().copied().zip(places));

        canvas.draw_on(Target::from_words(&mut buffer, WIDTH, HEIGHT)?, |frame| {
            frame.clear(Color::rgb(20, 33, 61));
            frame.push_effect(&Effect::new().blur(12.0))?;
            frame.fill(Circle::new((50.0 * time, 60.0), 40.0), Color::rgb(252, 163, 17))?;
            frame.pop()?;
            frame.draw_glyphs(&run, Color::WHITE)?;
            if step == 59 { frame.to_image()?.save("frame.png") } else { Ok(()) }
        })?;
    }
    Ok(())
}
