//! Colour tables are written byte by byte into a plain font, and the pixels compared with formulas.

mod colr;
mod strikes;

use inkcast::font::GlyphId;
use inkcast::kurbo::Affine;
use inkcast::text::GlyphRun;
use inkcast::{Color, Font, Frame, Image, Result, Scene};

use super::TRUETYPE_TAG;
use super::build::{TRUETYPE, longs, sfnt, tables_of};

const RED: Color = Color::rgb(255, 0, 0);
const GREEN: Color = Color::rgb(0, 255, 0);
const BLUE: Color = Color::rgb(0, 0, 255);
const INK: Color = Color::rgb(10, 20, 30);

/// Big-endian 16-bit numbers, signed or not.
fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

/// A plain font of 1,000 units an em, with more tables.
fn font_with(extra: &[(&[u8; 4], Vec<u8>)]) -> Font {
    let mut tables = tables_of(TRUETYPE);
    tables.extend(extra.iter().map(|(tag, data)| (**tag, data.clone())));
    super::open(sfnt(TRUETYPE_TAG, &tables, 0))
}

fn scene_of(font: &Font, glyph: u32, pixels_per_em: f64) -> Result<Scene> {
    in_palette(font, glyph, pixels_per_em, 0)
}

/// A glyph as it is drawn at a size, in font units with y up.
fn in_palette(font: &Font, glyph: u32, pixels_per_em: f64, palette: u16) -> Result<Scene> {
    let mut scene = Scene::new();
    scene.set_transform(Affine::scale(1000.0 / pixels_per_em) * Affine::FLIP_Y);
    let run = GlyphRun::new(font, pixels_per_em, [(GlyphId(glyph), (0.0, 0.0))]);
    scene.draw_glyphs(&run.palette(palette), INK)?;
    Ok(scene)
}

/// Whether a glyph is drawn as in the font with no colour tables.
fn is_plain(font: &Font, glyph: u32) -> bool {
    let [own, plain] =
        [font, &font_with(&[])].map(|font| render(&scene_of(font, glyph, 10.0).unwrap()).to_rgba());
    own == plain
}

/// The em square at 10 units a pixel, with rows counting up from the baseline.
fn render(scene: &Scene) -> Image {
    let frame = Frame::new().size(100, 100).origin((0.0, 0.0)).transform(Affine::scale(0.1));
    frame.background(Color::TRANSPARENT).render(scene).unwrap()
}

#[test]
fn a_plain_font_has_no_colour() {
    let font = font_with(&[]);
    assert_eq!(font.palette_count(), 0);
    let letter = render(&scene_of(&font, font.glyph_id('H').unwrap().0, 16.0).unwrap()).to_rgba();
    assert!(letter.as_chunks().0.contains(&INK.to_array()));
}
