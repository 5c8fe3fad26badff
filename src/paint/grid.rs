//! What our own shaders share: the pixels of a tile in a paint's coordinates, and packing colours.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use kurbo::{Affine, Point};

use crate::raster::PixelBox;

/// Beyond this, `f32` is too coarse for a paint's coordinates, and tiny-skia takes over.
const MAX_COORDINATE: f64 = 1e6;

/// The way from the centres of pixels to a paint's own coordinates.
pub(super) struct Grid {
    to_paint: Affine,
    /// For each axis, from the first pixel of a tile to each of its pixels.
    offsets: [[f32; 16]; 2],
}

impl Grid {
    /// `None` if any pixel of `area` lies too far out.
    pub(super) fn new(to_pixels: Affine, area: PixelBox) -> Option<Self> {
        let to_paint = to_pixels.inverse() * Affine::translate((0.5, 0.5));
        let area = area.in_whole_tiles();
        let is_near = |x: u32, y: u32| {
            let Point { x, y } = to_paint * Point::new(x.into(), y.into());
            x.abs() < MAX_COORDINATE && y.abs() < MAX_COORDINATE
        };
        let [a, b, c, d, ..] = to_paint.as_coeffs().map(|value| value as f32);
        let along = |across: f32, down: f32| {
            std::array::from_fn(|pixel| (pixel % 4) as f32 * across + (pixel / 4) as f32 * down)
        };
        let fits = [area.left, area.right]
            .iter()
            .all(|&x| is_near(x, area.top) && is_near(x, area.bottom));
        fits.then(|| Self { to_paint, offsets: [along(a, c), along(b, d)] })
    }

    /// The pixels of the tile that starts at `x` and `y`.
    #[inline(always)]
    pub(super) fn tile<S: Simd>(&self, simd: S, x: u32, y: u32) -> [f32x16<S>; 2] {
        let first = self.to_paint * Point::new(x.into(), y.into());
        [
            f32x16::load_array_ref(simd, &self.offsets[0]) + first.x as f32,
            f32x16::load_array_ref(simd, &self.offsets[1]) + first.y as f32,
        ]
    }
}

/// Red, green, blue and alpha, each from 0 to 255 and never below, rounded into pixels.
#[inline(always)]
pub(super) fn pack<S: Simd>([r, g, b, a]: [f32x16<S>; 4]) -> u32x16<S> {
    // The sum's last bit is worth 1, so the addition rounds. Its high bits are shifted out.
    const ROUNDER: f32 = (1 << 23) as f32;
    let low = (r + ROUNDER).to_bits() ^ ROUNDER.to_bits() | (g + ROUNDER).to_bits() << 8;
    let pixels = low | (b + ROUNDER).to_bits() << 16 | (a + ROUNDER).to_bits() << 24;
    if cfg!(target_endian = "big") { pixels.swap_bytes() } else { pixels }
}
