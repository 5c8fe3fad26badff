//! Images as paint.

use std::fmt;
use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Rect, Vec2};
use tiny_skia::{FilterQuality, IntSize, Pixmap, Shader, SpreadMode};

use super::{Paint, to_skia_transform};
use crate::image::{Image, premultiply};
use crate::{Error, Result};

/// An image to paint with. Its pixel (0, 0) is the square from (0, 0) to (1, 1), until
/// [`Paint::transform`](crate::Paint::transform) moves it. Clones share their pixels.
///
/// By default it repeats, and is filtered bilinearly. A filtered image that is drawn at half its
/// size or less is averaged down first, so fine detail does not alias.
#[derive(Clone)]
#[must_use]
pub struct Pattern {
    full_size: Arc<MipLevel>,
    pub(super) spread: SpreadMode,
    pub(crate) filter: FilterQuality,
}

/// The image at one size, and on demand at half of that.
struct MipLevel {
    pixmap: Pixmap,
    half: OnceLock<Box<MipLevel>>,
}

impl Pattern {
    /// A pattern of an image.
    ///
    /// # Errors
    /// If the image has no pixels.
    pub fn from_image(image: &Image) -> Result<Self> {
        if image.width() == 0 || image.height() == 0 {
            return Err(Error::invalid("a pattern's image has no pixels"));
        }
        Ok(image.into())
    }

    /// From straight RGBA. An image with no pixels is clear.
    pub(crate) fn from_rgba(width: u32, height: u32, mut pixels: Vec<u8>) -> Self {
        pixels.as_chunks_mut().0.iter_mut().for_each(|pixel| *pixel = premultiply(*pixel));
        let pixmap =
            IntSize::from_wh(width, height).and_then(|size| Pixmap::from_vec(pixels, size));
        pixmap.or_else(|| Pixmap::new(1, 1)).expect("one pixel is a valid size").into()
    }

    /// The paint that puts the image's corners on those of `area`.
    pub(crate) fn stretched_over(self, area: Rect) -> Paint {
        let image = &self.full_size.pixmap;
        let [x, y] =
            [area.width() / f64::from(image.width()), area.height() / f64::from(image.height())];
        let place = Affine::new([x, 0.0, 0.0, y, area.x0, area.y0]);
        // An area that is flat has no pixel to paint, and one that is not finite is refused as a shape.
        let place = if place.inverse().is_finite() { place } else { Affine::IDENTITY };
        Paint::from(self.spread(SpreadMode::Pad)).transform(place)
    }

    /// Sets what lies beyond the image.
    pub fn spread(mut self, spread: SpreadMode) -> Self {
        self.spread = spread;
        self
    }

    /// Sets how the image is read between its pixels.
    pub fn filter(mut self, filter: FilterQuality) -> Self {
        self.filter = filter;
        self
    }

    /// The image at the size that suits `to_pixels`, and the way from that to pixels.
    pub(super) fn level_for(&self, to_pixels: Affine) -> (&Pixmap, Affine) {
        let [a, b, c, d, ..] = to_pixels.as_coeffs();
        let mut magnification = Vec2::new(a, b).hypot2().max(Vec2::new(c, d).hypot2()).sqrt();
        let mut level = &*self.full_size;
        while self.filter != FilterQuality::Nearest
            && magnification <= 0.5
            && level.pixmap.data().len() > 4
        {
            level = level.half();
            magnification *= 2.0;
        }
        let (full, used) = (&self.full_size.pixmap, &level.pixmap);
        let to_full = Affine::scale_non_uniform(
            f64::from(full.width()) / f64::from(used.width()),
            f64::from(full.height()) / f64::from(used.height()),
        );
        (used, to_pixels * to_full)
    }

    pub(super) fn shader(&self, to_pixels: Affine) -> Shader<'_> {
        let (used, to_pixels) = self.level_for(to_pixels);
        let Some(mut transform) = to_skia_transform(to_pixels) else {
            // The whole image lies within a sliver of a pixel.
            return Shader::SolidColor(self.full_size.mean());
        };
        let is_between_pixels = transform.tx.fract() != 0.0 || transform.ty.fract() != 0.0;
        if self.filter != FilterQuality::Nearest && transform.is_translate() && is_between_pixels {
            // tiny-skia does not filter under a plain translation, so the image would snap to pixels.
            transform.sy = transform.sy.next_up();
        }
        tiny_skia::Pattern::new(used.as_ref(), self.spread, self.filter, 1.0, transform)
    }
}

impl From<&Image> for Pattern {
    fn from(image: &Image) -> Self {
        Self::from_rgba(image.width(), image.height(), image.to_rgba())
    }
}

impl From<&Self> for Pattern {
    fn from(pattern: &Self) -> Self {
        pattern.clone()
    }
}

impl From<Pixmap> for Pattern {
    fn from(pixmap: Pixmap) -> Self {
        Self {
            full_size: Arc::new(MipLevel::new(pixmap)),
            spread: SpreadMode::Repeat,
            filter: FilterQuality::Bilinear,
        }
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pattern({}x{})", self.full_size.pixmap.width(), self.full_size.pixmap.height())
    }
}

impl MipLevel {
    fn new(pixmap: Pixmap) -> Self {
        Self { pixmap, half: OnceLock::new() }
    }

    fn half(&self) -> &Self {
        self.half.get_or_init(|| Box::new(Self::new(halve(&self.pixmap))))
    }

    fn mean(&self) -> tiny_skia::Color {
        let [pixel] = self.pixmap.pixels() else { return self.half().mean() };
        let color = pixel.demultiply();
        tiny_skia::Color::from_rgba8(color.red(), color.green(), color.blue(), color.alpha())
    }
}

/// The image at half its size, rounded up. Each pixel is the mean of the area that it replaces.
fn halve(source: &Pixmap) -> Pixmap {
    let (width, height) = (u64::from(source.width()), u64::from(source.height()));
    let mut half = Pixmap::new(source.width().div_ceil(2), source.height().div_ceil(2))
        .expect("half of a pixmap's size is a valid size");
    let (old, _) = source.data().as_chunks::<4>();
    for (pixel, index) in half.data_mut().as_chunks_mut::<4>().0.iter_mut().zip(0..) {
        let mut sums = [0; 4];
        for (y, rows) in shares(index / width.div_ceil(2), height) {
            for (x, columns) in shares(index % width.div_ceil(2), width) {
                let values = old[(y * width + x) as usize];
                sums.iter_mut()
                    .zip(values)
                    .for_each(|(sum, value)| *sum += u64::from(value) * rows * columns);
            }
        }
        *pixel = sums.map(|sum| ((sum + width * height / 2) / (width * height)) as u8);
    }
    half
}

/// The old pixels under a new one, along an axis of `len` old pixels, with shares that sum to `len`.
fn shares(new: u64, len: u64) -> impl Iterator<Item = (u64, u64)> {
    let (unit, start, end) = (len.div_ceil(2), new * len, (new + 1) * len);
    (start / unit..end.div_ceil(unit))
        .map(move |old| (old, end.min((old + 1) * unit) - start.max(old * unit)))
}
