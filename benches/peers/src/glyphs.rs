//! Glyph masks: an outline in, and 8-bit coverage out.

use std::hint::black_box;
use std::path::{Path, PathBuf};

use inkcast::font::GlyphId;
use inkcast::kurbo::{Affine, BezPath, Shape};
use inkcast::{FillRule, Font};

use crate::timing::{fastest, geometric_mean};
use crate::{Options, Result, glyph_peers, true_area};

/// One glyph at one size, placed on the smallest mask that holds it.
pub struct Glyph {
    pub id: GlyphId,
    /// In font units.
    pub outline: BezPath,
    pub to_mask: Affine,
    pub width: u32,
    pub height: u32,
}

impl Glyph {
    pub fn in_pixels(&self) -> BezPath {
        self.to_mask * &self.outline
    }

    pub fn pixel_count(&self) -> usize {
        (self.width * self.height) as usize
    }
}

/// The same glyphs for every rasterizer.
pub struct Workload {
    pub font_bytes: Vec<u8>,
    pub size: f64,
    pub glyphs: Vec<Glyph>,
}

/// A rasterizer with its own form of each glyph built beforehand.
pub trait Contender {
    /// Draws one glyph and returns its coverage, or its RGBA.
    fn draw(&mut self, index: usize) -> &[u8];
}

/// Printable ASCII, or as many ideographs if the font has those.
fn characters(font: &Font) -> Vec<GlyphId> {
    let ideographs = ('\u{4E00}'..='\u{9FA5}').step_by(97).filter_map(|c| font.glyph_id(c));
    let ideographs: Vec<_> = ideographs.take(94).collect();
    if ideographs.len() >= 32 {
        return ideographs;
    }
    ('!'..='~').filter_map(|c| font.glyph_id(c)).collect()
}

pub fn load(file: &Path, size: f64) -> Result<Workload> {
    let font = Font::open(file)?;
    let scale = Affine::FLIP_Y.then_scale(size / font.units_per_em());
    let mut glyphs = Vec::new();
    for id in characters(&font) {
        let outline = font.outline(id)?;
        if outline.is_empty() {
            continue;
        }
        let pixels = scale.transform_rect_bbox(outline.bounding_box()).expand();
        let to_mask = scale.then_translate(-pixels.origin().to_vec2());
        glyphs.push(Glyph {
            id,
            outline,
            to_mask,
            width: pixels.width() as u32,
            height: pixels.height() as u32,
        });
    }
    Ok(Workload { font_bytes: std::fs::read(file)?, size, glyphs })
}

/// One byte a pixel, from that or from RGBA. fontdue chooses its own box, which rounding makes a
/// pixel larger now and then; such a glyph is not judged.
pub fn coverage_of(drawn: &[u8], glyph: &Glyph) -> Option<Vec<u8>> {
    let bytes = [1, 4].into_iter().find(|bytes| bytes * glyph.pixel_count() == drawn.len())?;
    Some(drawn.iter().copied().skip(bytes - 1).step_by(bytes).collect())
}

/// Each contender's worst pixel, in levels.
fn worst_errors(work: &Workload, contenders: &mut [Box<dyn Contender>]) -> Vec<f64> {
    let mut worst = vec![0f64; contenders.len()];
    for (index, glyph) in work.glyphs.iter().enumerate() {
        let truth =
            true_area::coverage(&glyph.in_pixels(), FillRule::NonZero, glyph.width, glyph.height);
        for (contender, worst) in contenders.iter_mut().zip(&mut worst) {
            if let Some(coverage) = coverage_of(contender.draw(index), glyph) {
                *worst = worst.max(true_area::worst_error(&coverage, &truth));
            }
        }
    }
    worst
}

/// The results for one font at one size, a value for each contender.
struct Row {
    size: f64,
    seconds: Vec<f64>,
    errors: Vec<f64>,
}

pub fn report(fonts: &[PathBuf], options: &Options) -> Result<()> {
    let entries: Vec<_> =
        glyph_peers::ALL.iter().filter(|(name, _)| options.includes(name)).collect();
    let names: Vec<_> = entries.iter().map(|(name, _)| *name).collect();
    println!("Nanoseconds a glyph (worst error in levels)\n");
    println!("| Font | px | {} |\n|---|---|{}", names.join(" | "), "---|".repeat(names.len()));
    let mut rows = Vec::new();
    for file in fonts {
        for &size in &options.sizes {
            let work = load(file, size)?;
            let count = work.glyphs.len();
            let mut contenders =
                entries.iter().map(|(_, build)| build(&work)).collect::<Result<Vec<_>>>()?;
            let seconds = fastest(&mut contenders, options.rounds, |contender| {
                (0..count).for_each(|index| _ = black_box(contender.draw(index)));
            });
            let errors =
                if options.no_error { Vec::new() } else { worst_errors(&work, &mut contenders) };
            print!("| {} | {size} |", file.file_name().unwrap_or_default().display());
            for (index, seconds) in seconds.iter().enumerate() {
                let error =
                    errors.get(index).map_or(String::new(), |error| format!(" ({error:.1})"));
                print!(" {:.0}{error} |", seconds * 1e9 / count as f64);
            }
            println!();
            rows.push(Row { size, seconds, errors });
        }
    }
    summarize(&names, &rows);
    Ok(())
}

fn summarize(names: &[&str], rows: &[Row]) {
    let Some(freetype) = names.iter().position(|&name| name == "FreeType") else {
        return;
    };
    println!("\nSpeed over FreeType's, as geometric means\n");
    println!(
        "| Rasterizer | Up to 64 px | Above 64 px | Least | Worst error |\n|---|---|---|---|---|"
    );
    for (index, name) in names.iter().enumerate() {
        let speed = |row: &Row| row.seconds[freetype] / row.seconds[index];
        let mean = |large: bool| {
            let speeds: Vec<_> =
                rows.iter().filter(|row| (row.size > 64.0) == large).map(speed).collect();
            if speeds.is_empty() { "-".into() } else { format!("{:.2}", geometric_mean(&speeds)) }
        };
        let least = rows.iter().map(speed).fold(f64::INFINITY, f64::min);
        let error = rows.iter().filter_map(|row| row.errors.get(index).copied()).reduce(f64::max);
        let error = error.map_or("-".into(), |error| format!("{error:.1}"));
        println!("| {name} | {} | {} | {least:.2} | {error} |", mean(false), mean(true));
    }
}
