//! Gradients, patterns and blend modes. The common ones are shaded and mixed in one pass of our own
//! code. For the others tiny-skia computes the colours, and our coverage mixes them.
//!
//! tiny-skia blends whole rectangles of a scratch buffer, and the result replaces each pixel in
//! proportion to its coverage. Its own masks scale the source instead, which is wrong for modes
//! such as `Source` and `Clear`.

use fearless_simd::Level;
use kurbo::Affine;
use tiny_skia::{BlendMode, FilterQuality, PixmapMut, Shader, SpreadMode, Transform};

use super::bilinear::Bilinear;
use super::mix::{Mix, mix, mix_from};
use super::ramp::Ramp;
use super::stretch::Stretch;
use super::{Paint, Source, blend};
use crate::image::{PixelBuffer, PixelView};
use crate::raster::{Coverage, CoverageView, PixelBox, Run, TILE, multiply};

/// The rows that tiny-skia shades at once.
const ROWS: u32 = 16;

/// Runs nearer than this are shaded as one rectangle, since each costs tiny-skia a setup.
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
    /// The rectangles that hold the runs of those rows.
    patches: Vec<PixelBox>,
    stretches: Vec<Stretch>,
    /// Full coverage of `source`.
    whole: Coverage,
}

impl Shading {
    /// Blends `colors` into `target` under `coverage`, which is zero outside `bounds`.
    pub(crate) fn blend(
        &mut self,
        level: Level,
        colors: Colors<'_>,
        mode: BlendMode,
        (coverage, bounds): (CoverageView<'_>, PixelBox),
        target: &mut PixelView<'_>,
    ) {
        if let (Colors::Paint(paint, to_pixels), BlendMode::SourceOver) = (colors, mode) {
            let place = (to_pixels * paint.transform, bounds);
            if let Source::Gradient(gradient) = &paint.source
                && let Some(ramp) = Ramp::new(gradient, paint.opacity, place, &mut self.stretches)
            {
                return mix_from::<false>(level, ramp, coverage, target);
            }
            if let Source::Pattern(pattern) = &paint.source
                && let Some(image) = Bilinear::new(pattern, paint.opacity, place)
            {
                return mix_from::<false>(level, image, coverage, target);
            }
        }
        let group = |run: &Run| u32::from(run.strip) * TILE / ROWS;
        for runs in coverage.runs.chunk_by(|a, b| group(a) == group(b)) {
            let area = self.find_patches(runs, bounds, target.area);
            if area.is_empty() {
                continue;
            }
            self.fill_source(level, colors, area);
            let what = match mode {
                BlendMode::SourceOver => Mix::Over(&self.source),
                BlendMode::Source => Mix::Replace(&self.source),
                _ => {
                    self.fill_blended(mode, target);
                    Mix::Replace(&self.blended)
                }
            };
            // A run may lie wholly where the shape has no coverage, and so have no patch.
            for runs in runs.split(|run| run.area().intersect(area).is_empty()) {
                mix(level, what, CoverageView { runs, ..coverage }, target);
            }
        }
    }

    /// Returns the box around all patches.
    fn find_patches(&mut self, runs: &[Run], bounds: PixelBox, target: PixelBox) -> PixelBox {
        // tiny-skia's rounding, and so the side of a hard edge that a pixel right on it takes,
        // depends on where its buffer starts. That must stay as it is from release to release.
        let is_large = bounds.width().max(bounds.height()) > 64;
        let patch = |run: &Run| {
            let area = run.area().intersect(bounds);
            let left = if is_large { area.left / 16 * 16 } else { bounds.left };
            (!area.is_empty()).then(|| PixelBox { left, ..area }.intersect(target))
        };
        self.patches.clear();
        self.patches.extend(runs.iter().filter_map(patch).filter(|patch| !patch.is_empty()));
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

    fn fill_source(&mut self, level: Level, colors: Colors<'_>, area: PixelBox) {
        self.source.move_to(area);
        match colors {
            Colors::Paint(paint, to_pixels) => {
                if let Source::Pattern(pattern) = &paint.source
                    && let Some(image) =
                        Bilinear::new(pattern, paint.opacity, (to_pixels * paint.transform, area))
                {
                    self.source.move_to(area.in_whole_tiles());
                    self.whole.set_box(area, 255);
                    return mix_from::<true>(
                        level,
                        image,
                        self.whole.view(),
                        &mut self.source.view(),
                    );
                }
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
