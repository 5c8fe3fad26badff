//! From premultiplied 8-bit RGBA to a patch, and back.

use fearless_simd::Level;

use super::patch::{Colors, Plane, room, within};
use super::{Area, Patch};
use crate::image::PixelView;
use crate::raster::dispatch_256;

/// Reads `area` of some pixels that fill `held`. With a `tint`, only their alpha is read.
pub(crate) fn unpack(
    level: Level,
    (pixels, held): (&[u8], Area),
    area: Area,
    tint: Option<[f32; 3]>,
) -> Patch {
    let (pixels, width) = (pixels.as_chunks::<4>().0, area.side(0));
    let row = |y: i64| &pixels[held.index(area.start[0], y)..][..width];
    let first = u32::from_le_bytes(row(area.start[1])[0]);
    let mut varying = 0;
    dispatch_256!(level, _simd => for y in area.along(1) {
        varying = row(y).iter().fold(varying, |bits, &pixel| bits | (u32::from_le_bytes(pixel) ^ first));
    });
    let plane = |shift: u32| {
        let value = move |pixel: u32| (pixel >> shift & 255) as i32 as f32 / 255.0;
        if varying >> shift & 255 == 0 {
            return Plane::Flat(value(first));
        }
        let mut values = vec![0.0; room(area.len())];
        dispatch_256!(level, _simd => for (y, slots) in area.along(1).zip(values.chunks_mut(width)) {
            for (slot, &pixel) in slots.iter_mut().zip(row(y)) {
                *slot = value(u32::from_le_bytes(pixel));
            }
        });
        Plane::new(values, area.len())
    };
    match tint {
        Some(tint) => Patch::tinted(area, tint, plane(24)),
        None => Patch::new(area, [0, 8, 16, 24].map(plane)),
    }
}

/// Overwrites the pixels of `target` that `patch` has.
pub(crate) fn pack(level: Level, patch: &Patch, target: &mut PixelView<'_>) {
    let (area, width) = (patch.area.to_pixels(), patch.area.side(0));
    if let (Colors::Tint([r, g, b]), &Plane::Flat(a)) = (&patch.colors, &patch.alpha) {
        let pixel = to_bytes([r * a, g * a, b * a, a]);
        return area.rows().for_each(|y| target.row_from(area.left, y)[..width].fill(pixel));
    }
    let channels = [0, 1, 2, 3].map(|channel| patch.channel(channel));
    let [r, g, b, a] = channels.map(|(plane, _)| plane.values(patch.area.len()));
    let [red, green, blue, _] = channels.map(|(_, factor)| factor);
    dispatch_256!(level, _simd => for (y, start) in area.rows().zip((0..).step_by(width)) {
        let pixels = &mut target.row_from(area.left, y)[..width];
        let (r, g) = (&r[start..][..width], &g[start..][..width]);
        let (b, a) = (&b[start..][..width], &a[start..][..width]);
        for x in 0..width {
            pixels[x] = to_bytes([r[x] * red, g[x] * green, b[x] * blue, a[x]]);
        }
    });
}

#[inline(always)]
fn to_bytes([r, g, b, a]: [f32; 4]) -> [u8; 4] {
    // Half of full strength lies between two levels, and must not waver with the last bit of a sum.
    const NUDGE: f32 = 1.0 / 256.0;
    // The sum's last bit is worth 1, so the addition does the rounding.
    let level = |value: f32| (value * 255.0 + NUDGE + (3 << 22) as f32).to_bits() & 255;
    let a = within(a, 1.0);
    (level(within(r, a)) | level(within(g, a)) << 8 | level(within(b, a)) << 16 | level(a) << 24)
        .to_le_bytes()
}
