//! How a picture's pixels are stored in a PNG: in the fewest bits that hold them exactly.

use super::Color;

/// The channels that a pixel is stored in.
#[derive(Clone, Copy)]
pub(crate) struct Channels {
    pub(crate) grey: bool,
    pub(crate) opaque: bool,
}

impl Channels {
    pub(crate) const RGBA: Self = Self { grey: false, opaque: false };

    /// The fewest channels that hold all of `colors` exactly.
    pub(crate) fn fitting(mut colors: impl Iterator<Item = Color> + Clone) -> Self {
        Self {
            grey: colors.clone().all(Color::is_grey),
            opaque: colors.all(|color| color.a == 255),
        }
    }

    fn color_type(self) -> png::ColorType {
        match (self.grey, self.opaque) {
            (true, true) => png::ColorType::Grayscale,
            (true, false) => png::ColorType::GrayscaleAlpha,
            (false, true) => png::ColorType::Rgb,
            (false, false) => png::ColorType::Rgba,
        }
    }
}

/// What the source's pixels are, and what is stored for them.
pub(crate) enum Format {
    /// Levels of coverage, each of which stands for a colour.
    Levels(Box<[[u8; 4]; 256]>, Channels),
    /// Levels that are only 0 or 255, stored as bits, with the colours of the two.
    Bits([Color; 2]),
    /// RGBA with straight alpha.
    Rgba(Channels),
}

impl Format {
    /// The format for `color` painted through coverage onto `background`.
    pub(crate) fn of_mask(color: Color, background: Color, is_bilevel: bool) -> Self {
        if is_bilevel {
            return Self::Bits([0, 255].map(|level| color.over(background, level)));
        }
        let palette: [Color; 256] =
            std::array::from_fn(|level| color.over(background, level as u8));
        Self::Levels(Box::new(palette.map(Color::to_array)), Channels::fitting(palette.into_iter()))
    }

    /// The bytes of a pixel in the source.
    pub(crate) fn source_len(&self) -> usize {
        if matches!(self, Self::Rgba(_)) { 4 } else { 1 }
    }

    /// The bytes that are stored for a row.
    pub(crate) fn row_len(&self, width: usize) -> usize {
        match self {
            Self::Levels(_, channels) | Self::Rgba(channels) => {
                width * channels.color_type().samples()
            }
            Self::Bits(_) => width.div_ceil(8),
        }
    }

    pub(crate) fn describe<W: std::io::Write>(&self, encoder: &mut png::Encoder<'_, W>) {
        match *self {
            Self::Levels(_, channels) | Self::Rgba(channels) => {
                encoder.set_color(channels.color_type())
            }
            Self::Bits([Color::WHITE, Color::BLACK] | [Color::BLACK, Color::WHITE]) => {
                encoder.set_depth(png::BitDepth::One)
            }
            Self::Bits([off, on]) => {
                encoder.set_depth(png::BitDepth::One);
                encoder.set_color(png::ColorType::Indexed);
                encoder.set_palette(vec![off.r, off.g, off.b, on.r, on.g, on.b]);
                if off.a.min(on.a) < 255 {
                    encoder.set_trns(vec![off.a, on.a]);
                }
            }
        }
    }

    /// Stores the source's pixels in `out`.
    pub(crate) fn pack(&self, source: &[u8], out: &mut [u8]) {
        match self {
            Self::Levels(palette, channels) => {
                narrow(source.as_chunks().0, *channels, out, |[level]| palette[usize::from(level)]);
            }
            Self::Rgba(Channels { grey: false, opaque: false }) => out.copy_from_slice(source),
            Self::Rgba(channels) => narrow(source.as_chunks().0, *channels, out, |pixel| pixel),
            Self::Bits(colors) => {
                let is_inverted = *colors == [Color::WHITE, Color::BLACK];
                for (byte, levels) in out.iter_mut().zip(source.chunks(8)) {
                    let bits = levels.iter().map(|&level| u8::from((level != 0) != is_inverted));
                    *byte = bits.fold(0, |byte, bit| byte << 1 | bit) << (8 - levels.len());
                }
            }
        }
    }
}

fn narrow<const IN: usize>(
    source: &[[u8; IN]],
    channels: Channels,
    out: &mut [u8],
    color: impl Fn([u8; IN]) -> [u8; 4],
) {
    match (channels.grey, channels.opaque) {
        (true, true) => convert(source, out, |pixel| [color(pixel)[0]]),
        (true, false) => convert(source, out, |pixel| [color(pixel)[0], color(pixel)[3]]),
        (false, true) => {
            convert(source, out, |pixel| [0, 1, 2].map(|channel| color(pixel)[channel]))
        }
        (false, false) => convert(source, out, color),
    }
}

/// Most of a drawing is stretches of one colour, so a block like the one before is copied.
fn convert<const IN: usize, const OUT: usize>(
    source: &[[u8; IN]],
    out: &mut [u8],
    each: impl Fn([u8; IN]) -> [u8; OUT],
) {
    const BLOCK: usize = 16;
    let (blocks, rest) = source.as_chunks::<BLOCK>();
    let (out_blocks, out_rest) = out.as_chunks_mut::<OUT>().0.as_chunks_mut::<BLOCK>();
    let mut last = ([[0; IN]; BLOCK], [each([0; IN]); BLOCK]);
    for (block, slot) in blocks.iter().zip(out_blocks) {
        if *block == last.0 {
            *slot = last.1;
        } else {
            slot.iter_mut().zip(block).for_each(|(slot, &pixel)| *slot = each(pixel));
            if block[0] == block[BLOCK - 1] {
                last = (*block, *slot);
            }
        }
    }
    out_rest.iter_mut().zip(rest).for_each(|(slot, &pixel)| *slot = each(pixel));
}

/// The pixels of straight RGBA bytes.
pub(crate) fn colors(rgba: &[u8]) -> impl Iterator<Item = Color> + Clone {
    rgba.as_chunks().0.iter().map(|&[r, g, b, a]| Color { r, g, b, a })
}
