//! Loading, hinting and drawing glyphs, beside `FT_Load_Glyph` with rendering.

use std::path::PathBuf;
use std::time::Instant;

use inkcast::Font;
use inkcast::font::{GlyphId, Hinting};
use inkcast::kurbo::Affine;
use inkcast::raster::{Mask, Rasterizer};

use crate::Result;
use crate::freetype::Face;

const SIZE: u32 = 12;

pub fn report(files: &[PathBuf], rounds: u32) -> Result<()> {
    println!(
        "\n| Font at {SIZE} px | Hinting | FreeType, µs | First use, µs | Speed | Kept, µs | Speed |\n|---|---|---|---|---|---|---|"
    );
    let (mut rasterizer, mut mask) = (Rasterizer::new(), Mask::default());
    for (file, hinting) in
        files.iter().flat_map(|file| [Hinting::Light, Hinting::Full].map(|hinting| (file, hinting)))
    {
        let (mut face, mut best) = (Face::open(file, SIZE)?, [f64::INFINITY; 3]);
        for _ in 0..4 * rounds {
            // A new font has kept nothing. A few other glyphs come before the timing, to set each side up for the size.
            let font = Font::open(file)?;
            let ids: Vec<_> =
                ('!'..='~').filter_map(|character| font.glyph_id(character)).collect();
            let mut ours = |id: GlyphId| {
                let glyph = font.hinted_glyph(id, SIZE.into(), hinting).unwrap();
                let ink = glyph.path().bounds().expand();
                mask.resize(ink.width() as u32, ink.height() as u32).unwrap();
                rasterizer
                    .fill_prepared(
                        glyph.path(),
                        Affine::translate(-ink.origin().to_vec2()),
                        &mut mask,
                    )
                    .unwrap();
            };
            let mut theirs = |id: GlyphId| face.render(id.0, hinting == Hinting::Light);
            let warming: Vec<_> =
                "é°¿".chars().filter_map(|character| font.glyph_id(character)).collect();
            let time = |draw: &mut dyn FnMut(GlyphId)| {
                warming.iter().for_each(|&id| draw(id));
                let start = Instant::now();
                ids.iter().for_each(|&id| draw(id));
                1e6 * start.elapsed().as_secs_f64() / ids.len() as f64
            };
            let times = [time(&mut theirs), time(&mut ours), time(&mut ours)];
            best = std::array::from_fn(|index| best[index].min(times[index]));
        }
        let ([theirs, first, kept], name) = (best, file.file_stem().unwrap_or_default().display());
        println!(
            "| {name} | {hinting:?} | {theirs:.2} | {first:.2} | {:.2} | {kept:.2} | {:.1} |",
            theirs / first,
            theirs / kept
        );
    }
    Ok(())
}
