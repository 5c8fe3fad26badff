//! Each rasterizer at its best on glyphs: buffers reused, and its own path type built beforehand.

use inkcast::FillRule;
use inkcast::kurbo::{Affine, BezPath, PathEl, PathSeg, Point};
use inkcast::raster::{Mask, PreparedPath, Rasterizer};

use crate::Result;
use crate::freetype::FreeType;
use crate::glyphs::{Contender, Workload};

type Build = fn(&Workload) -> Result<Box<dyn Contender>>;

pub const ALL: &[(&str, Build)] = &[
    ("inkcast prepared", prepared),
    ("inkcast bare", bare),
    ("FreeType", |work| Ok(Box::new(FreeType::new(work)?))),
    ("fontdue", fontdue),
    ("ab_glyph", ab_glyph),
    ("zeno", zeno),
    ("tiny-skia", tiny_skia),
    ("vello_cpu", vello_cpu),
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

fn prepared(work: &Workload) -> Result<Box<dyn Contender>> {
    let mut inputs = Vec::new();
    for glyph in &work.glyphs {
        let path = PreparedPath::new(glyph.outline.clone(), FillRule::NonZero)?;
        inputs.push((path, glyph.to_mask, glyph.width, glyph.height));
    }
    Ok(Box::new(Drawer {
        inputs,
        state: (Rasterizer::new(), Mask::default()),
        draw: |(path, transform, width, height), (rasterizer, mask)| {
            mask.resize(*width, *height).unwrap();
            rasterizer.fill_prepared(path, *transform, mask).unwrap();
            mask.data()
        },
    }))
}

fn bare(work: &Workload) -> Result<Box<dyn Contender>> {
    Ok(Box::new(Drawer {
        inputs: work
            .glyphs
            .iter()
            .map(|glyph| (glyph.in_pixels(), glyph.width, glyph.height))
            .collect(),
        state: (Rasterizer::new(), Mask::default()),
        draw: |(path, width, height), (rasterizer, mask)| {
            mask.resize(*width, *height).unwrap();
            rasterizer.fill(&*path, Affine::IDENTITY, FillRule::NonZero, mask).unwrap();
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

fn ab_glyph(work: &Workload) -> Result<Box<dyn Contender>> {
    use ab_glyph_rasterizer::{Point as Narrow, Rasterizer, point};
    let narrow = |p: Point| point(p.x as f32, p.y as f32);
    let controls = |segment| match segment {
        PathSeg::Line(l) => (2, [l.p0, l.p1, l.p1, l.p1].map(narrow)),
        PathSeg::Quad(q) => (3, [q.p0, q.p1, q.p2, q.p2].map(narrow)),
        PathSeg::Cubic(c) => (4, [c.p0, c.p1, c.p2, c.p3].map(narrow)),
    };
    let segments =
        |path: BezPath| -> Vec<(u8, [Narrow; 4])> { path.segments().map(controls).collect() };
    Ok(Box::new(Drawer {
        inputs: work
            .glyphs
            .iter()
            .map(|g| (segments(g.in_pixels()), g.width as usize, g.height as usize))
            .collect(),
        state: (Rasterizer::new(0, 0), Vec::new()),
        draw: |(segments, width, height), (rasterizer, coverage)| {
            rasterizer.reset(*width, *height);
            for &(count, [a, b, c, d]) in &*segments {
                match count {
                    2 => rasterizer.draw_line(a, b),
                    3 => rasterizer.draw_quad(a, b, c),
                    _ => rasterizer.draw_cubic(a, b, c, d),
                }
            }
            coverage.resize(*width * *height, 0);
            rasterizer.for_each_pixel(|index, alpha| coverage[index] = (alpha * 255.0 + 0.5) as u8);
            coverage
        },
    }))
}

fn zeno(work: &Workload) -> Result<Box<dyn Contender>> {
    use zeno::Command;
    let narrow = |p: Point| zeno::Point::new(p.x as f32, p.y as f32);
    let command = |element| match element {
        PathEl::MoveTo(p) => Command::MoveTo(narrow(p)),
        PathEl::LineTo(p) => Command::LineTo(narrow(p)),
        PathEl::QuadTo(a, p) => Command::QuadTo(narrow(a), narrow(p)),
        PathEl::CurveTo(a, b, p) => Command::CurveTo(narrow(a), narrow(b), narrow(p)),
        PathEl::ClosePath => Command::Close,
    };
    let commands = |path: BezPath| -> Vec<Command> { path.iter().map(command).collect() };
    Ok(Box::new(Drawer {
        inputs: work.glyphs.iter().map(|g| (commands(g.in_pixels()), g.width, g.height)).collect(),
        state: (zeno::Scratch::new(), Vec::new()),
        draw: |(commands, width, height), (scratch, coverage)| {
            coverage.clear();
            coverage.resize((*width * *height) as usize, 0);
            zeno::Mask::with_scratch(&commands[..], scratch)
                .size(*width, *height)
                .render_into(coverage, None);
            coverage
        },
    }))
}

/// vello_cpu has no mask output, so it writes RGBA. Only its alpha is judged.
fn vello_cpu(work: &Workload) -> Result<Box<dyn Contender>> {
    use vello_cpu::{Pixmap, RenderContext, Resources};
    let input = |glyph: &crate::glyphs::Glyph| {
        let (width, height) = (glyph.width as u16, glyph.height as u16);
        (glyph.in_pixels(), RenderContext::new(width, height), Pixmap::new(width, height))
    };
    Ok(Box::new(Drawer {
        inputs: work.glyphs.iter().map(input).collect(),
        state: Resources::new(),
        draw: |(path, context, pixmap), resources| {
            context.reset();
            context.fill_path(path);
            context.flush();
            context.render(&mut *pixmap, resources);
            pixmap.data_as_u8_slice()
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
