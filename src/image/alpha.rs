//! Straight alpha to premultiplied, and back.

use crate::raster::multiply;

/// Multiplies the colour of a pixel by its alpha.
#[inline]
pub(crate) fn premultiply([r, g, b, a]: [u8; 4]) -> [u8; 4] {
    [multiply(r, a), multiply(g, a), multiply(b, a), a]
}

/// Turns premultiplied pixels into ones with straight alpha.
pub(crate) fn unpremultiply(pixels: &mut [u8]) {
    const BLOCK: usize = 16;
    for block in pixels.as_chunks_mut::<4>().0.chunks_mut(BLOCK) {
        // Most blocks are wholly clear or opaque, which is quick to see for all pixels at once.
        let partial = |pixel: &[u8; 4]| (u32::from_le_bytes(*pixel).wrapping_add(1 << 24)) >> 25;
        if block.iter().fold(0, |any, pixel| any | partial(pixel)) == 0 {
            continue;
        }
        for pixel in block.iter_mut().filter(|pixel| partial(pixel) != 0) {
            let alpha = u32::from(pixel[3]);
            for channel in &mut pixel[..3] {
                *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
            }
        }
    }
}
