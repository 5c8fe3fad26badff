//! Each rasterizer at its best on scenes: buffers reused, and its own path type built beforehand.
//!
//! The timed work is the same for all: clear to white, stroke, and fill to RGBA.

use inkcast::kurbo::{Affine, Cap, Join, Rect};
use inkcast::raster::SimdLevel;
use inkcast::{Canvas, Color, FillRule, PreparedScene, Scene};

use crate::Result;
use crate::artwork::{Artwork, Item, Style};
use crate::brush::skia_transform;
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
    ("inkcast seamless", |job| scene_with(job, |canvas| canvas.set_seamless(true))),
    ("inkcast prepared", prepared),
    ("inkcast canvas", canvas),
    ("vello_cpu", vello_cpu),
    ("tiny-skia", tiny_skia),
];

fn record(job: Job<'_>) -> Scene {
    let mut scene = Scene::new();
    scene.fill(Rect::new(0.0, 0.0, job.width.into(), job.height.into()), Color::WHITE);
    for Item { path, rect, transform, style, brush } in job.items {
        scene.set_transform(job.scale * *transform);
        match (style, rect) {
            (Style::Fill(_), Some(rect)) => scene.fill(*rect, brush.for_inkcast()),
            (Style::Fill(rule), None) => scene.fill_by(path.clone(), *rule, brush.for_inkcast()),
            (Style::Stroke(stroke), _) => {
                scene.stroke(path.clone(), &stroke.into(), brush.for_inkcast())
            }
            (Style::Clip(rule), _) => scene.push_clip(path.clone(), *rule),
            (Style::EndClip, _) => scene.pop(),
        }
    }
    scene
}

pub fn scene(job: Job<'_>, threads: usize) -> Result<Painter<'_>> {
    scene_with(job, |canvas| canvas.set_threads(threads))
}

fn scene_with(job: Job<'_>, set_up: impl Fn(&mut Canvas<'_>)) -> Result<Painter<'_>> {
    let (scene, mut canvas) = (record(job), Canvas::new(job.width, job.height)?);
    set_up(&mut canvas);
    Ok(Box::new(move |show| {
        canvas.draw_scene(&scene).unwrap();
        show(canvas.data());
    }))
}

/// Each call has a scale and an offset that the one before did not have.
fn prepared(job: Job<'_>) -> Result<Painter<'_>> {
    let (prepared, mut canvas) =
        (PreparedScene::new(record(job)), Canvas::new(job.width, job.height)?);
    let mut frames = (0..16).cycle().map(f64::from);
    Ok(Box::new(move |show| {
        let frame = frames.next().unwrap_or_default();
        canvas.set_transform(
            Affine::scale(1.0 + frame / 1000.0)
                .then_translate((-0.01 * frame, -0.007 * frame).into()),
        );
        canvas.draw_prepared(&prepared).unwrap();
        show(canvas.data());
    }))
}

fn canvas(job: Job<'_>) -> Result<Painter<'_>> {
    let mut canvas = Canvas::new(job.width, job.height)?;
    let paints: Vec<_> = job.items.iter().map(|item| item.brush.for_inkcast()).collect();
    Ok(Box::new(move |show| {
        canvas.clear(Color::WHITE);
        for (Item { path, rect, transform, style, .. }, paint) in job.items.iter().zip(&paints) {
            canvas.set_transform(job.scale * *transform);
            let drawn = match (style, rect) {
                (Style::Fill(_), Some(rect)) => canvas.fill(rect, paint),
                (Style::Fill(rule), None) => canvas.fill_by(path, *rule, paint),
                (Style::Stroke(stroke), _) => canvas.stroke(path, &stroke.into(), paint),
                (Style::Clip(rule), _) => canvas.push_clip(path, *rule),
                (Style::EndClip, _) => canvas.pop(),
            };
            drawn.unwrap();
        }
        show(canvas.data());
    }))
}

/// vello_cpu is held to the vector level that `INKCAST_SIMD` holds inkcast to.
pub fn vello_level() -> Result<vello_cpu::Level> {
    use vello_cpu::Level;
    Ok(match SimdLevel::from_env()? {
        SimdLevel::Baseline => Level::baseline(),
        #[cfg(target_arch = "x86_64")]
        SimdLevel::Avx2 => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
        _ => Level::new(),
    })
}

fn vello_cpu(job: Job<'_>) -> Result<Painter<'_>> {
    use vello_cpu::color::palette::css::WHITE;
    use vello_cpu::peniko::Fill;
    use vello_cpu::{
        Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit,
    };
    let level = vello_level()?;
    let (width, height) = (job.width.try_into()?, job.height.try_into()?);
    let mut context =
        RenderContext::new_with(width, height, RenderSettings { level, num_threads: 0 });
    let (mut pixmap, mut resources) = (Pixmap::new(width, height), Resources::new());
    let settings =
        RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
    let paints: Vec<_> = job.items.iter().map(|item| item.brush.for_vello_cpu()).collect();
    Ok(Box::new(move |show| {
        context.reset();
        for (Item { path, rect, transform, style, .. }, (paint, place)) in
            job.items.iter().zip(&paints)
        {
            context.set_transform(job.scale * *transform);
            context.set_paint(paint.clone());
            context.set_paint_transform(*place);
            if let Style::Fill(rule) | Style::Clip(rule) = style {
                let is_odd = *rule == FillRule::EvenOdd;
                context.set_fill_rule(if is_odd { Fill::EvenOdd } else { Fill::NonZero });
            }
            match (style, rect) {
                (Style::Fill(_), Some(rect)) => context.fill_rect(rect),
                (Style::Fill(_), None) => context.fill_path(path),
                (Style::Stroke(stroke), _) => {
                    context.set_stroke(stroke.clone());
                    context.stroke_path(path);
                }
                (Style::Clip(_), _) => context.push_clip_path(path),
                (Style::EndClip, _) => context.pop_clip(),
            }
        }
        context.flush();
        context.render_with(&mut pixmap, &mut resources, settings);
        show(pixmap.data_as_u8_slice());
    }))
}

fn tiny_skia(job: Job<'_>) -> Result<Painter<'_>> {
    use tiny_skia::{FillRule::*, LineCap, LineJoin, Mask, Paint, Pixmap, Stroke};
    let paths: Vec<_> = job.items.iter().map(|item| to_tiny_skia(&item.path)).collect();
    let mut pixmap = Pixmap::new(job.width, job.height).ok_or("an empty scene")?;
    Ok(Box::new(move |show| {
        pixmap.fill(tiny_skia::Color::WHITE);
        let mut clips: Vec<Mask> = Vec::new();
        for (Item { transform, style, brush, .. }, path) in job.items.iter().zip(&paths) {
            let transform = skia_transform(job.scale * *transform);
            let convert =
                |rule: &FillRule| if *rule == FillRule::EvenOdd { EvenOdd } else { Winding };
            let Some(shader) = brush.for_tiny_skia() else { continue };
            let paint = Paint { shader, ..Paint::default() };
            match (style, path) {
                (Style::EndClip, _) => _ = clips.pop(),
                (Style::Clip(rule), path) => {
                    let mut mask = Mask::new(job.width, job.height).expect("the pixmap's size");
                    path.iter()
                        .for_each(|path| mask.fill_path(path, convert(rule), true, transform));
                    if let Some(outer) = clips.last() {
                        let both = mask.data_mut().iter_mut().zip(outer.data());
                        both.for_each(|(inner, outer)| *inner = (*inner).min(*outer));
                    }
                    clips.push(mask);
                }
                (_, None) => {}
                (Style::Fill(rule), Some(path)) => {
                    pixmap.fill_path(path, &paint, convert(rule), transform, clips.last())
                }
                (Style::Stroke(stroke), Some(path)) => {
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
                    pixmap.stroke_path(path, &paint, &stroke, transform, clips.last());
                }
            }
        }
        show(pixmap.data());
    }))
}
