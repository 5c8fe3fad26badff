//! Our own shader for images that are filtered bilinearly.
//!
//! It serves every blend mode, because tiny-skia's can read the wrong neighbour where a pixel's
//! centre falls right on one of the image's, which leaves a speck.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use kurbo::Affine;
use tiny_skia::{FilterQuality, SpreadMode};

use super::Pattern;
use super::grid::{Grid, pack};
use super::mix::Supply;
use crate::raster::PixelBox;

pub(super) struct Bilinear<'a> {
    /// Its coordinates are whole at the centres of the image's pixels.
    grid: Grid,
    pixels: &'a [[u8; 4]],
    size: [f32; 2],
    spread: SpreadMode,
    opacity: f32,
}

impl<'a> Bilinear<'a> {
    /// The shader for the pixels of `area`, if the pattern is one that it takes.
    pub(super) fn new(
        pattern: &'a Pattern,
        opacity: f64,
        (to_pixels, area): (Affine, PixelBox),
    ) -> Option<Self> {
        let (pixmap, to_pixels) = pattern.level_for(to_pixels);
        let fits = pixmap.width().max(pixmap.height()) < 1 << 20 && pixmap.pixels().len() < 1 << 31;
        (pattern.filter == FilterQuality::Bilinear && fits).then_some(Self {
            grid: Grid::new(to_pixels * Affine::translate((0.5, 0.5)), area)?,
            pixels: pixmap.data().as_chunks().0,
            size: [pixmap.width() as f32, pixmap.height() as f32],
            spread: pattern.spread,
            opacity: opacity as f32,
        })
    }

    /// The pixel within the image that stands for the one whose centre is at `centres`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn wrap<S: Simd>(&self, centres: f32x16<S>, axis: usize) -> i32x16<S> {
        let size = self.size[axis];
        let within = match self.spread {
            SpreadMode::Pad => centres,
            SpreadMode::Repeat => centres - (centres * size.recip()).floor() * size,
            SpreadMode::Reflect => {
                (centres - (centres * (0.5 / size) + 0.5).floor() * (2.0 * size)).abs()
            }
        };
        i32x16::truncate_from(within.max(0.0).min(size - 1.0))
    }

    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, indices: i32x16<S>) -> i32x16<S> {
        let mut pixels = [0; 16];
        for (pixel, index) in pixels.iter_mut().zip(indices.to_array()) {
            *pixel = i32::from_le_bytes(self.pixels[index as u32 as usize]);
        }
        i32x16::load_array(simd, pixels)
    }
}

impl Supply for Bilinear<'_> {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn tile<S: Simd>(&mut self, simd: S, x: u32, y: u32) -> u32x16<S> {
        let [x, y] = self.grid.tile(simd, x, y);
        let (left, top) = (x.floor(), y.floor());
        let (across, down) = (x - left, (y - top) * self.opacity);
        let (back, up) = (-across + 1.0, -down + self.opacity);
        let columns = [self.wrap(left + 0.5, 0), self.wrap(left + 1.5, 0)];
        let rows = [
            self.wrap(top + 0.5, 1) * self.size[0] as i32,
            self.wrap(top + 1.5, 1) * self.size[0] as i32,
        ];
        let mut sums = [f32x16::splat(simd, 0.0); 4];
        for (indices, weights) in [
            (rows[0] + columns[0], back * up),
            (rows[0] + columns[1], across * up),
            (rows[1] + columns[0], back * down),
            (rows[1] + columns[1], across * down),
        ] {
            let pixels = self.gather(simd, indices);
            for (sum, shift) in sums.iter_mut().zip([0, 8, 16, 24]) {
                *sum += f32x16::float_from(pixels >> shift & 255) * weights;
            }
        }
        pack(sums)
    }
}
