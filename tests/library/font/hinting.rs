//! Light and full hinting.

use inkcast::font::Hinting;
use inkcast::text::{Align, GlyphRun};
use inkcast::{Canvas, Color, Font, Text};

use super::build::*;
use crate::text::{clear, font};

/// A box 10.25 px high at 25 px an em, with these instructions.
fn boxed(instructions: &[u8]) -> Tables {
    let mut tables = with_glyphs(&[('H', box_glyph(300, 410, instructions))]);
    tables.retain(|tag, _| ![b"fpgm", b"prep"].contains(&tag));
    tables
}

fn height(font: &Font, hinting: Hinting) -> f64 {
    font.hinted_glyph(font.glyph_id('H').unwrap(), 25.0, hinting).unwrap().path().bounds().height()
}

#[test]
fn full_hinting_runs_the_instructions() {
    // Along y, round the points 1 and 2.
    let font = truetype(&boxed(&[0x00, 0xB1, 1, 2, 0x2F, 0x2F]));
    assert_eq!([Hinting::None, Hinting::Full].map(|hinting| height(&font, hinting)), [10.25, 10.0]);
}

#[test]
fn instructions_that_fail_leave_the_outline_and_a_warning() {
    // A call of a function that does not exist.
    let broken = [0xB0, 9, 0x2B];
    let mut with_broken_program = boxed(&[]);
    with_broken_program.insert(*b"prep", broken.to_vec());
    for font in [boxed(&broken), with_broken_program].iter().map(truetype) {
        assert_eq!(height(&font, Hinting::Full), 10.25);
        let layout =
            Text::new("HH").font(&font).hinting(Hinting::Full).strict(true).layout().unwrap();
        assert!(matches!(layout.font_warnings(), [only] if only.contains("without hinting")));
    }
}

#[test]
fn light_hinting_moves_points_only_up_and_down() {
    for font in [Font::builtin(), font("LeagueSpartan-Regular.otf"), font("Quicksand-Regular.ttf")]
    {
        for size in [11.0, 12.0, 13.0] {
            let [plain, light] = [Hinting::None, Hinting::Light].map(|hinting| {
                font.hinted_glyph(font.glyph_id('E').unwrap(), size, hinting).unwrap()
            });
            let (before, after) = (plain.path().bounds(), light.path().bounds());
            assert_eq!((after.y0.fract(), after.y1, light.advance()), (0.0, 0.0, plain.advance()));
            assert!((before.x0 - after.x0).abs().max((before.x1 - after.x1).abs()) <= 1.0 / 64.0);
        }
    }
}

#[test]
fn baselines_and_full_advances_are_whole_pixels() {
    let text =
        Text::new("Wave To\nAV e\u{301}\nlast").size(13.0).align(Align::Center).line_height(1.17);
    let [plain, light, full] = [Hinting::None, Hinting::Light, Hinting::Full]
        .map(|hinting| text.clone().hinting(hinting).layout().unwrap());
    assert_eq!(
        light.lines().iter().map(|line| line.origin.y).collect::<Vec<_>>(),
        [0.0, 15.0, 30.0]
    );
    assert!(plain.glyphs().iter().zip(light.glyphs()).all(|(a, b)| a.position.x == b.position.x));
    assert!(
        full.glyphs()
            .iter()
            .all(|glyph| glyph.position.round() == glyph.position && glyph.advance.fract() == 0.0)
    );
}

#[test]
fn the_place_of_hinted_text_is_rounded() {
    let text = Text::new("E").size(12.0).hinting(Hinting::Light);
    let expected =
        text.clone().frame(clear().size(16, 16).origin((2.3, 13.0))).render().unwrap().to_rgba();
    assert_eq!(
        text.clone().frame(clear().size(16, 16).origin((2.3, 12.6))).render().unwrap().to_rgba(),
        expected
    );
    let font = Font::builtin();
    let run = GlyphRun::new(&font, 12.0, [(font.glyph_id('E').unwrap(), (2.3, 13.2))])
        .hinting(Hinting::Light);
    let [mut of_text, mut of_run] = [(); 2].map(|()| Canvas::new(16, 16).unwrap());
    of_text.draw_text(&text, (2.3, 13.4)).unwrap();
    of_run.draw_glyphs(&run, Color::BLACK).unwrap();
    assert!(of_text.data() == expected && of_run.data() == expected);
}
