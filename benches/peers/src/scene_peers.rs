//! Each rasterizer at its best on scenes: buffers reused, and its own path type built beforehand.
//!
//! The timed work is the same for all: clear to white, stroke, and fill to RGBA.

use inkcast::kurbo::{Affine, Cap, Join};
use inkcast::raster::SimdLevel;
use inkcast::{Canvas, Color, FillRule, Scene};

use crate::Result;
use crate::artwork::{Artwork, Item, Style};
use crate::glyph_peers::to_tiny_skia;

/// An artwork at one size.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub items: &'a [Item],
    pub scale: Affine,
    pub width: u32,
    pub height: u32,
}

impl<'a> Job<'a> {
    pub fn new(artwork: &'a Artwork, width: u32) -> Self {
        let scale = f64::from(width) / artwork.size.width;
        Self {
            items: &artwork.items,
            scale: Affine::scale(scale),
            width,
            height: (artwork.size.height * scale).ceil() as u32,
        }
    }
}

/// Draws a whole scene, and shows the RGBA to its argument.
pub type Painter<'a> = Box<dyn FnMut(&mut dyn FnMut(&[u8])) + 'a>;

type Build = for<'a> fn(Job<'a>) -> Result<Painter<'a>>;

pub const ALL: &[(&str, Build)] = &[
    ("inkcast scene", |job| scene(job, 1)),
    ("inkcast scene, 2 threads", |job| scene(job, 2)),
    ("inkcast canvas", canvas),
    ("vello_cpu", vello_cpu),
    ("tiny-skia", tiny_skia),
];

pub fn scene(job: Job<'_>, threads: usize) -> Result<Painter<'_>> {
    let mut scene = Scene::new();
    let all = inkcast::kurbo::Rect::new(0.0, 0.0, job.width.into(), job.height.into());
    scene.fill(all, Color::WHITE);
    for Item { path, transform, style, color } in job.items {
        scene.set_transform(job.scale * *transform);
        match style {
            Style::Fill(rule) => scene.fill_by(path.clone(), *rule, color),
            Style::Stroke(stroke) => scene.stroke(path.clone(), &stroke.into(), color),
        }
    }
    let mut canvas = Canvas::new(job.width, job.height)?;
    canvas.set_threads(threads);
    Ok(Box::new(move |show| {
        canvas.draw_scene(&scene).unwrap();
        show(canvas.data());
    }))
}

fn canvas(job: Job<'_>) -> Result<Painter<'_>> {
    let mut canvas = Canvas::new(job.width, job.height)?;
    Ok(Box::new(move |show| {
        canvas.clear(Color::WHITE);
        for Item { path, transform, style, color } in job.items {
            canvas.set_transform(job.scale * *transform);
            match style {
                Style::Fill(rule) => canvas.fill_by(path, *rule, color).unwrap(),
                Style::Stroke(stroke) => canvas.stroke(path, &stroke.into(), color).unwrap(),
            }
        }
        show(canvas.data());
    }))
}

/// vello_cpu is held to the vector level that `INKCAST_SIMD` holds inkcast to.
fn vello_cpu(job: Job<'_>) -> Result<Painter<'_>> {
    use vello_cpu::color::{AlphaColor, palette::css::WHITE};
    use vello_cpu::peniko::Fill;
    use vello_cpu::{
        Level, Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit,
    };
    let level = match SimdLevel::from_env()? {
        SimdLevel::Baseline => Level::baseline(),
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2 => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
        _ => Level::new(),
    };
    let (width, height) = (job.width.try_into()?, job.height.try_into()?);
    let mut context =
        RenderContext::new_with(width, height, RenderSettings { level, num_threads: 0 });
    let (mut pixmap, mut resources) = (Pixmap::new(width, height), Resources::new());
    let settings =
        RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
    Ok(Box::new(move |show| {
        context.reset();
        for Item { path, transform, style, color } in job.items {
            context.set_transform(job.scale * *transform);
            context.set_paint(AlphaColor::from_rgba8(color.r, color.g, color.b, color.a));
            match style {
                Style::Fill(rule) => {
                    context.set_fill_rule(if *rule == FillRule::EvenOdd {
                        Fill::EvenOdd
                    } else {
                        Fill::NonZero
                    });
                    context.fill_path(path);
                }
                Style::Stroke(stroke) => {
                    context.set_stroke(stroke.clone());
                    context.stroke_path(path);
                }
            }
        }
        context.flush();
        context.render_with(&mut pixmap, &mut resources, settings);
        show(pixmap.data_as_u8_slice());
    }))
}

fn tiny_skia(job: Job<'_>) -> Result<Painter<'_>> {
    use tiny_skia::{FillRule::*, LineCap, LineJoin, Paint, Pixmap, Stroke, Transform};
    let paths: Vec<_> = job.items.iter().map(|item| to_tiny_skia(&item.path)).collect();
    let mut pixmap = Pixmap::new(job.width, job.height).ok_or("an empty scene")?;
    Ok(Box::new(move |show| {
        pixmap.fill(tiny_skia::Color::WHITE);
        for (Item { transform, style, color, .. }, path) in job.items.iter().zip(&paths) {
            let Some(path) = path else { continue };
            let [a, b, c, d, e, f] = (job.scale * *transform).as_coeffs().map(|value| value as f32);
            let (transform, mut paint) = (Transform::from_row(a, b, c, d, e, f), Paint::default());
            paint.set_color_rgba8(color.r, color.g, color.b, color.a);
            match style {
                Style::Fill(FillRule::EvenOdd) => {
                    pixmap.fill_path(path, &paint, EvenOdd, transform, None)
                }
                Style::Fill(_) => pixmap.fill_path(path, &paint, Winding, transform, None),
                Style::Stroke(stroke) => {
                    let line_cap = match stroke.start_cap {
                        Cap::Butt => LineCap::Butt,
                        Cap::Round => LineCap::Round,
                        Cap::Square => LineCap::Square,
                    };
                    let line_join = match stroke.join {
                        Join::Miter => LineJoin::Miter,
                        Join::Round => LineJoin::Round,
                        Join::Bevel => LineJoin::Bevel,
                    };
                    let (width, miter_limit) = (stroke.width as f32, stroke.miter_limit as f32);
                    let stroke = Stroke { width, miter_limit, line_cap, line_join, dash: None };
                    pixmap.stroke_path(path, &paint, &stroke, transform, None);
                }
            }
        }
        show(pixmap.data());
    }))
}
