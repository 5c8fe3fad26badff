//! The printable ASCII glyphs packed into one texture, with a table of where each one is.
//!
//! `cargo run --example glyph_atlas -- atlas.png > atlas.tsv`

use inkcast::kurbo::{Affine, Shape};
use inkcast::raster::{FillRule, Mask, Rasterizer};
use inkcast::{Color, Font, Image};

const PIXELS_PER_EM: f64 = 32.0;
const SIDE: u32 = 256;
/// Empty pixels around each glyph, so that texture filtering does not reach its neighbours.
const GAP: u32 = 1;

fn main() -> inkcast::Result<()> {
    let file = std::env::args().nth(1).unwrap_or("atlas.png".into());
    let font = Font::builtin();
    let scale = PIXELS_PER_EM / font.units_per_em();
    // Outlines have y up, and pixels have y down.
    let to_pixels = Affine::scale_non_uniform(scale, -scale);

    let mut atlas = Mask::new(SIDE, SIDE)?;
    let (mut rasterizer, mut mask) = (Rasterizer::new(), Mask::default());
    let (mut x, mut y, mut shelf_height) = (GAP, GAP, 0);
    println!("code\tx\ty\twidth\theight\tleft\ttop\tadvance");
    for character in ' '..='~' {
        let glyph = font.glyph_id(character).unwrap_or_default();
        let outline = font.outline(glyph)?;
        let ink = to_pixels.transform_rect_bbox(outline.bounding_box()).expand();
        let (width, height) = (ink.width() as u32, ink.height() as u32);
        if x + width + GAP > SIDE {
            (x, y, shelf_height) = (GAP, y + shelf_height + GAP, 0);
        }
        assert!(y + height + GAP <= SIDE, "the atlas is full");

        if !outline.is_empty() {
            mask.resize(width, height)?;
            let to_mask = to_pixels.then_translate(-ink.origin().to_vec2());
            rasterizer.fill(&outline, to_mask, FillRule::NonZero, &mut mask)?;
            for (row, coverage) in (y..).zip(mask.data().chunks(width as usize)) {
                let start = (row * SIDE + x) as usize;
                atlas.data_mut()[start..][..coverage.len()].copy_from_slice(coverage);
            }
        }

        let (code, left, top) = (u32::from(character), ink.x0 as i32, ink.y0 as i32);
        let advance = scale * font.advance(glyph).unwrap_or(0.0);
        println!("{code}\t{x}\t{y}\t{width}\t{height}\t{left}\t{top}\t{advance:.3}");
        (x, shelf_height) = (x + width + GAP, shelf_height.max(height));
    }
    Image::from_mask(atlas, Color::WHITE, Color::BLACK).save(file)
}
