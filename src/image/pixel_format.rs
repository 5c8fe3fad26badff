//! The layouts that a caller's pixels may have, and their conversion to ours.

use super::{Color, premultiply, unpremultiply};

/// How a pixel is stored in a [`Target`](crate::Target).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Red, green, blue and alpha, with the colour multiplied by alpha, as in tiny-skia.
    PremultipliedRgba,
    /// The same with blue first, as in Cairo, Direct2D and Wayland.
    PremultipliedBgra,
    /// Red, green, blue and alpha, with the colour as it is, as in PNG and the `image` crate.
    StraightRgba,
    /// An opaque `u32` of `0x00RRGGBB`, in the processor's order of bytes, as in softbuffer and minifb.
    Xrgb,
    /// One byte of alpha. The colour of the paint is dropped.
    Alpha,
    /// Opaque red, green and blue in three bytes, as in a decoded photo.
    Rgb,
    /// The same with blue first, as in OpenCV.
    Bgr,
    /// One opaque byte of grey. A colour counts by its luma, with the weights of JPEG.
    Grey,
}

impl PixelFormat {
    /// The bytes in a pixel.
    #[inline]
    pub(crate) fn size(self) -> usize {
        match self {
            Self::Alpha | Self::Grey => 1,
            Self::Rgb | Self::Bgr => 3,
            _ => 4,
        }
    }

    /// Converts stored pixels to premultiplied RGBA.
    #[inline(always)]
    pub(crate) fn load(self, stored: &[u8], pixels: &mut [[u8; 4]]) {
        let pairs = pixels.iter_mut().zip(stored.as_chunks::<4>().0);
        match self {
            Self::PremultipliedRgba => pairs.for_each(|(pixel, &own)| *pixel = own),
            Self::PremultipliedBgra => {
                pairs.for_each(|(pixel, &own)| *pixel = swap_red_and_blue(own))
            }
            Self::StraightRgba => pairs.for_each(|(pixel, &own)| *pixel = premultiply(own)),
            Self::Xrgb => pairs.for_each(|(pixel, &own)| {
                *pixel = (u32::from_ne_bytes(own) << 8 | 255).to_be_bytes()
            }),
            Self::Alpha => convert(stored, pixels, |alpha| [0, 0, 0, alpha]),
            Self::Rgb => convert(stored.as_chunks().0, pixels, |[r, g, b]| [r, g, b, 255]),
            Self::Bgr => convert(stored.as_chunks().0, pixels, |[b, g, r]| [r, g, b, 255]),
            Self::Grey => convert(stored, pixels, |grey| [grey, grey, grey, 255]),
        }
    }

    /// Stores premultiplied RGBA. A straight pixel that has not changed keeps its exact colour.
    #[inline(always)]
    pub(crate) fn store(self, pixels: &[[u8; 4]], stored: &mut [u8]) {
        let pairs = stored.as_chunks_mut::<4>().0.iter_mut().zip(pixels);
        match self {
            Self::PremultipliedRgba => pairs.for_each(|(own, &pixel)| *own = pixel),
            Self::PremultipliedBgra => {
                pairs.for_each(|(own, &pixel)| *own = swap_red_and_blue(pixel))
            }
            Self::StraightRgba => {
                for (own, &pixel) in pairs {
                    if pixel[3] == 255 {
                        *own = pixel;
                    } else if premultiply(*own) != pixel {
                        *own = pixel;
                        unpremultiply(own);
                    }
                }
            }
            Self::Xrgb => pairs
                .for_each(|(own, &pixel)| *own = (u32::from_be_bytes(pixel) >> 8).to_ne_bytes()),
            Self::Alpha => convert(pixels, stored, |pixel| pixel[3]),
            Self::Rgb => convert(pixels, stored.as_chunks_mut().0, |[r, g, b, _]| [r, g, b]),
            Self::Bgr => convert(pixels, stored.as_chunks_mut().0, |[r, g, b, _]| [b, g, r]),
            Self::Grey => convert(pixels, stored, luma),
        }
    }

    /// A colour as it is stored, in the first [`Self::size`] bytes.
    #[inline]
    pub(crate) fn encode(self, color: Color) -> [u8; 4] {
        let mut stored = [0; 4];
        match self {
            Self::StraightRgba => stored = color.to_array(),
            _ => self.store(&[premultiply(color.to_array())], &mut stored),
        }
        stored
    }
}

#[inline(always)]
fn convert<A: Copy, B>(from: &[A], to: &mut [B], each: impl Fn(A) -> B) {
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = each(from));
}

/// 0.299 of red, 0.587 of green and 0.114 of blue. The weights add up to 2¹⁶, so a grey stays as it is.
#[inline(always)]
fn luma(pixel: [u8; 4]) -> u8 {
    let [r, g, b, _] = pixel.map(u32::from);
    ((19_595 * r + 38_470 * g + 7_471 * b + (1 << 15)) >> 16) as u8
}

#[inline(always)]
pub(crate) fn swap_red_and_blue(pixel: [u8; 4]) -> [u8; 4] {
    u32::from_le_bytes(pixel).swap_bytes().rotate_right(8).to_le_bytes()
}
