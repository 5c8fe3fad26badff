//! Colour tables are written byte by byte into a plain font, and the pixels compared with formulas.

mod colr;
mod strikes;

use kurbo::Affine;

use crate::font::GlyphId;
use crate::{Color, Font, Frame, Image, Result, Scene};

/// It has 1,000 units an em.
const PLAIN: &[u8] = include_bytes!("../../../../fonts/Quicksand-Regular.ttf");
const RED: Color = Color::rgb(255, 0, 0);
const GREEN: Color = Color::rgb(0, 255, 0);
const BLUE: Color = Color::rgb(0, 0, 255);
const INK: Color = Color::rgb(10, 20, 30);

/// Big-endian 16-bit numbers, signed or not.
fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

fn longs(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect()
}

/// The plain font with more tables.
fn font_with(extra: &[(&[u8; 4], Vec<u8>)]) -> Font {
    let plain = read_fonts::FontRef::new(PLAIN).unwrap();
    let tags = plain.table_directory().table_records().iter().map(|record| record.tag());
    let mut tables: Vec<_> =
        tags.map(|tag| (tag.to_be_bytes(), plain.table_data(tag).unwrap().as_bytes())).collect();
    tables.extend(extra.iter().map(|(tag, data)| (**tag, &data[..])));
    tables.sort();
    let (mut head, mut body) = (words(&[1, 0, tables.len() as i32, 0, 0, 0]), Vec::new());
    for (tag, data) in &tables {
        head.extend(tag);
        head.extend(longs(&[0, 12 + 16 * tables.len() + body.len(), data.len()]));
        body.extend(*data);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    Font::from_bytes([head, body].concat(), 0).unwrap()
}

fn scene_of(font: &Font, glyph: u32, pixels_per_em: f64) -> Result<Scene> {
    Ok(font.color_glyph(GlyphId(glyph), 0, INK, pixels_per_em)?.expect("a colour glyph"))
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
    assert!(font.color_glyph(GlyphId(5), 0, INK, 16.0).unwrap().is_none());
}
