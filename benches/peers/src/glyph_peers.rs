//! Each rasterizer at its best on glyphs: buffers reused, and its own path type built beforehand.

use inkcast::FillRule;
use inkcast::kurbo::{Affine, BezPath, PathEl};
use inkcast::raster::{Mask, PreparedPath, Rasterizer, SimdLevel};

use crate::Result;
use crate::freetype::FreeType;
use crate::glyphs::{Contender, Workload};

type Build = fn(&Workload) -> Result<Box<dyn Contender>>;

pub const ALL: &[(&str, Build)] = &[
    ("inkcast prepared", |work| prepared(work, SimdLevel::Avx512)),
    ("inkcast prepared, AVX2", |work| prepared(work, SimdLevel::Avx2)),
    ("inkcast bare", |work| bare(work, SimdLevel::Avx512)),
    ("inkcast bare, AVX2", |work| bare(work, SimdLevel::Avx2)),
    ("FreeType", |work| Ok(Box::new(FreeType::new(work)?))),
    ("fontdue", fontdue),
    ("tiny-skia", tiny_skia),
];

/// Inputs, some state, and the function that draws one input with it.
struct Drawer<I, S> {
    inputs: Vec<I>,
    state: S,
    draw: for<'a> fn(&'a mut I, &'a mut S) -> &'a [u8],
}

impl<I, S> Contender for Drawer<I, S> {
    fn draw(&mut self, index: usize) -> &[u8] {
        (self.draw)(&mut self.inputs[index], &mut self.state)
    }
}

fn prepared(work: &Workload, level: SimdLevel) -> Result<Box<dyn Contender>> {
    let mut inputs = Vec::new();
    for glyph in &work.glyphs {
        let path = PreparedPath::new(glyph.outline.clone(), FillRule::NonZero)?;
        inputs.push((path, glyph.to_mask, glyph.width, glyph.height));
    }
    Ok(Box::new(Drawer {
        inputs,
        state: (Rasterizer::with_simd(level), Mask::default()),
        draw: |(path, transform, width, height), (rasterizer, mask)| {
            mask.resize(*width, *height).unwrap();
            rasterizer.fill_prepared(path, *transform, mask).unwrap();
            mask.data()
        },
    }))
}

fn bare(work: &Workload, level: SimdLevel) -> Result<Box<dyn Contender>> {
    Ok(Box::new(Drawer {
        inputs: work
            .glyphs
            .iter()
            .map(|glyph| (glyph.in_pixels(), glyph.width, glyph.height))
            .collect(),
        state: (Rasterizer::with_simd(level), Mask::default()),
        draw: |(path, width, height), (rasterizer, mask)| {
            mask.resize(*width, *height).unwrap();
            rasterizer.fill(path, Affine::IDENTITY, FillRule::NonZero, mask).unwrap();
            mask.data()
        },
    }))
}

/// fontdue flattens when it loads the font, which is not timed. It has no way to reuse a buffer.
fn fontdue(work: &Workload) -> Result<Box<dyn Contender>> {
    let settings = fontdue::FontSettings { scale: work.size as f32, ..Default::default() };
    let font = fontdue::Font::from_bytes(&work.font_bytes[..], settings)?;
    Ok(Box::new(Drawer {
        inputs: work.glyphs.iter().map(|glyph| glyph.id.0 as u16).collect(),
        state: (font, work.size as f32, Vec::new()),
        draw: |id, (font, size, coverage)| {
            *coverage = font.rasterize_indexed(*id, *size).1;
            coverage
        },
    }))
}

fn tiny_skia(work: &Workload) -> Result<Box<dyn Contender>> {
    let mut inputs = Vec::new();
    for glyph in &work.glyphs {
        let mask = tiny_skia::Mask::new(glyph.width, glyph.height).ok_or("an empty glyph")?;
        inputs.push((to_tiny_skia(&glyph.in_pixels()).ok_or("an empty glyph")?, mask));
    }
    Ok(Box::new(Drawer {
        inputs,
        state: (),
        draw: |(path, mask), ()| {
            mask.clear();
            mask.fill_path(
                path,
                tiny_skia::FillRule::Winding,
                true,
                tiny_skia::Transform::identity(),
            );
            mask.data()
        },
    }))
}

pub fn to_tiny_skia(path: &BezPath) -> Option<tiny_skia::Path> {
    let mut builder = tiny_skia::PathBuilder::new();
    for element in path.iter() {
        match element {
            PathEl::MoveTo(p) => builder.move_to(p.x as f32, p.y as f32),
            PathEl::LineTo(p) => builder.line_to(p.x as f32, p.y as f32),
            PathEl::QuadTo(a, p) => builder.quad_to(a.x as f32, a.y as f32, p.x as f32, p.y as f32),
            PathEl::CurveTo(a, b, p) => {
                builder.cubic_to(
                    a.x as f32, a.y as f32, b.x as f32, b.y as f32, p.x as f32, p.y as f32,
                );
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}
