//! Writing PNG.

use std::io::{self, Write};

use super::Color;
use crate::raster::Mask;
use crate::{Error, ErrorKind, Result};

/// The size of the compressed chunks.
const CHUNK_LEN: usize = 1 << 16;

/// The channels that a pixel is stored in.
#[derive(Clone, Copy)]
pub(super) enum Channels {
    Grey,
    GreyAlpha,
    Rgb,
    Rgba,
}

impl Channels {
    /// The fewest channels that hold all of `colors` exactly.
    fn fitting(mut colors: impl Iterator<Item = Color> + Clone) -> Self {
        let grey = colors.clone().all(Color::is_grey);
        let opaque = colors.all(|color| color.a == 255);
        match (grey, opaque) {
            (true, true) => Self::Grey,
            (true, false) => Self::GreyAlpha,
            (false, true) => Self::Rgb,
            (false, false) => Self::Rgba,
        }
    }

    fn color_type(self) -> png::ColorType {
        match self {
            Self::Grey => png::ColorType::Grayscale,
            Self::GreyAlpha => png::ColorType::GrayscaleAlpha,
            Self::Rgb => png::ColorType::Rgb,
            Self::Rgba => png::ColorType::Rgba,
        }
    }

    /// Stores the palette's colour for each level of coverage.
    pub(super) fn expand(self, levels: &[u8], palette: &[Color; 256], out: &mut [u8]) {
        self.pack(levels.iter().map(|&level| palette[usize::from(level)]), out);
    }

    fn pack(self, colors: impl Iterator<Item = Color>, out: &mut [u8]) {
        match self {
            Self::Grey => store(colors.map(|c| [c.r]), out),
            Self::GreyAlpha => store(colors.map(|c| [c.r, c.a]), out),
            Self::Rgb => store(colors.map(|c| [c.r, c.g, c.b]), out),
            Self::Rgba => store(colors.map(Color::to_array), out),
        }
    }
}

fn store<const N: usize>(pixels: impl Iterator<Item = [u8; N]>, out: &mut [u8]) {
    for (slot, pixel) in out.as_chunks_mut().0.iter_mut().zip(pixels) {
        *slot = pixel;
    }
}

/// Encodes a row at a time, so the picture never exists in full colour.
pub(super) fn write_mask(out: &mut dyn Write, mask: &Mask, palette: &[Color; 256]) -> Result<()> {
    let channels = Channels::fitting(palette.iter().copied());
    let width = mask.width() as usize;
    write_rows(out, (mask.width(), mask.height()), channels, &|y, row| {
        channels.expand(&mask.data()[y * width..][..width], palette, row);
    })
}

/// Encodes straight RGBA in the fewest channels that hold it.
pub(super) fn write_rgba(out: &mut dyn Write, size: (u32, u32), rgba: &[u8]) -> Result<()> {
    let channels = Channels::fitting(colors(rgba));
    let stride = 4 * size.0 as usize;
    write_rows(out, size, channels, &|y, row| {
        channels.pack(colors(&rgba[y * stride..][..stride]), row);
    })
}

/// The pixels of straight RGBA bytes.
pub(super) fn colors(rgba: &[u8]) -> impl Iterator<Item = Color> + Clone {
    rgba.as_chunks().0.iter().map(|&[r, g, b, a]| Color { r, g, b, a })
}

fn write_rows(
    out: &mut dyn Write,
    size: (u32, u32),
    channels: Channels,
    fill_row: &dyn Fn(usize, &mut [u8]),
) -> Result<()> {
    let mut sink = Sink { out, failure: None };
    let encoded = encode_rows(&mut sink, size, channels, fill_row);
    if let Some(cause) = sink.failure {
        return Err(cause.into());
    }
    encoded
        .map_err(|cause| Error::new(ErrorKind::Image, format!("cannot encode a PNG: {cause}")))?;
    Ok(out.flush()?)
}

fn encode_rows(
    sink: &mut Sink,
    (width, height): (u32, u32),
    channels: Channels,
    fill_row: &dyn Fn(usize, &mut [u8]),
) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(&mut *sink, width, height);
    encoder.set_color(channels.color_type());
    encoder.set_compression(png::Compression::Fast);
    // Most of a drawing is the same as the row above, so trying every filter gains little.
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(CHUNK_LEN)?;
    let mut row = vec![0; width as usize * channels.color_type().samples()];
    for y in 0..height as usize {
        fill_row(y, &mut row);
        stream.write_all(&row)?;
    }
    stream.finish()?;
    writer.finish()
}

/// Holds back the writer's first error, and discards what follows. The encoder does some of its
/// writing in destructors and behind `unwrap`, where an error would be lost or become a panic.
struct Sink<'a> {
    out: &'a mut dyn Write,
    failure: Option<io::Error>,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.failure.is_none() {
            self.failure = self.out.write_all(bytes).err();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
