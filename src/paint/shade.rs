//! Gradients, patterns and blend modes: tiny-skia computes the colours, and our coverage mixes them.
//!
//! tiny-skia blends whole rectangles of a scratch buffer, and the result replaces each pixel in
//! proportion to its coverage. Its own masks scale the source instead, which is wrong for modes
//! such as `Source` and `Clear`.

use fearless_simd::Level;
use kurbo::Affine;
use tiny_skia::{BlendMode, FilterQuality, PixmapMut, Shader, SpreadMode, Transform};

use super::mix::{Mix, mix};
use super::{Paint, blend};
use crate::image::{PixelBuffer, PixelView};
use crate::raster::{Coverage, PixelBox, StoredSpan, multiply};

/// The rows that are shaded at once.
const STRIP: u16 = 16;

/// Spans nearer than this are shaded as one rectangle, since each costs tiny-skia a setup.
const NEAR: u32 = 32;

/// Where the colours to blend come from.
#[derive(Clone, Copy)]
pub(crate) enum Colors<'a> {
    /// A paint, with the way from its shape's coordinates to pixels.
    Paint(&'a Paint, Affine),
    /// A layer, which is clear beyond its buffer, with its opacity.
    Layer(&'a PixelBuffer, u8),
}

/// The scratch space for shading.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shading {
    source: PixelBuffer,
    blended: PixelBuffer,
    /// The rectangles that hold the spans of one strip.
    patches: Vec<PixelBox>,
}

impl Shading {
    /// Blends `colors` into `target` under `coverage`.
    pub(crate) fn blend(
        &mut self,
        level: Level,
        colors: Colors<'_>,
        mode: BlendMode,
        coverage: &Coverage,
        target: &mut PixelView<'_>,
    ) {
        for spans in coverage.spans().chunk_by(|a, b| a.y / STRIP == b.y / STRIP) {
            let area = self.find_patches(spans);
            self.fill_source(colors, area);
            let what = match mode {
                BlendMode::SourceOver => Mix::Over(&self.source),
                BlendMode::Source => Mix::Replace(&self.source),
                _ => {
                    self.fill_blended(mode, target);
                    Mix::Replace(&self.blended)
                }
            };
            mix(level, what, coverage, spans, target);
        }
    }

    /// Returns the box around all patches.
    fn find_patches(&mut self, spans: &[StoredSpan]) -> PixelBox {
        let area = |span: &StoredSpan| {
            PixelBox::new(span.x.into()..span.end().into(), span.y.into()..u32::from(span.y) + 1)
        };
        self.patches.clear();
        self.patches.extend(spans.iter().map(area));
        self.patches.sort_unstable_by_key(|patch| patch.left);
        self.patches.dedup_by(|next, patch| {
            let is_near = next.left <= patch.right + NEAR;
            if is_near {
                *patch = patch.union(*next);
            }
            is_near
        });
        self.patches.iter().copied().fold(PixelBox::default(), PixelBox::union)
    }

    fn fill_source(&mut self, colors: Colors<'_>, area: PixelBox) {
        self.source.move_to(area);
        match colors {
            Colors::Paint(paint, to_pixels) => {
                let to_buffer =
                    to_pixels.then_translate((-f64::from(area.left), -f64::from(area.top)).into());
                shade(&mut self.source, &self.patches, paint.shader(to_buffer), BlendMode::Source);
                if paint.can_overshoot() {
                    self.limit_source_to_its_alpha();
                }
            }
            Colors::Layer(layer, opacity) => {
                self.source.pixels_mut().fill(0);
                self.source.copy_from(layer, area);
                if opacity != 255 {
                    self.source
                        .pixels_mut()
                        .iter_mut()
                        .for_each(|value| *value = multiply(*value, opacity));
                }
            }
        }
    }

    /// A channel above its alpha would overflow when it is mixed, and turn a bright pixel dark.
    fn limit_source_to_its_alpha(&mut self) {
        let mut view = self.source.view();
        for patch in &self.patches {
            for y in patch.rows() {
                for pixel in &mut view.row_from(patch.left, y)[..patch.width()] {
                    *pixel = pixel.map(|channel| channel.min(pixel[3]));
                }
            }
        }
    }

    fn fill_blended(&mut self, mode: BlendMode, target: &mut PixelView<'_>) {
        self.blended.move_to(self.source.area());
        let ours = blend::replacement(mode);
        for patch in &self.patches {
            for y in patch.rows() {
                let mut view = self.blended.view();
                let row = &mut view.row_from(patch.left, y)[..patch.width()];
                row.copy_from_slice(&target.row_from(patch.left, y)[..patch.width()]);
                if let Some(blend) = ours {
                    for (pixel, &source) in
                        row.iter_mut().zip(self.source.pixels_from(patch.left, y))
                    {
                        *pixel = blend(mode, source, *pixel);
                    }
                }
            }
        }
        if ours.is_none()
            && let Some(source) = self.source.as_pixmap()
        {
            let shader = tiny_skia::Pattern::new(
                source,
                SpreadMode::Pad,
                FilterQuality::Nearest,
                1.0,
                Transform::identity(),
            );
            shade(&mut self.blended, &self.patches, shader, mode);
        }
    }
}

fn shade(
    buffer: &mut PixelBuffer,
    patches: &[PixelBox],
    shader: Shader<'_>,
    blend_mode: BlendMode,
) {
    let area = buffer.area();
    // The 16-bit pipeline is a level or two off, and can leave an opaque pixel translucent.
    let paint = tiny_skia::Paint {
        shader,
        blend_mode,
        anti_alias: false,
        force_hq_pipeline: true,
        ..Default::default()
    };
    let Some(mut pixmap) =
        PixmapMut::from_bytes(buffer.pixels_mut(), area.width() as u32, area.height() as u32)
    else {
        return;
    };
    for patch in patches {
        let (x, y) = ((patch.left - area.left) as f32, (patch.top - area.top) as f32);
        if let Some(rect) =
            tiny_skia::Rect::from_xywh(x, y, patch.width() as f32, patch.height() as f32)
        {
            pixmap.fill_rect(rect, &paint, Transform::identity(), None);
        }
    }
}
