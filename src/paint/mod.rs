//! What a shape is painted with, and the code that lays it on pixels.
//!
//! Coverage arrives from `raster`, and `tone` may adjust it. A plain colour then goes straight to
//! `mix`. Any other paint passes through `shade`, which finds its colour at each pixel: with
//! `ramp` and `stretch` for most gradients, `bilinear` for most images, and tiny-skia and `blend` for the rest.
//! A caller's pixels may need to be `converted` for either, unless `packed` mixes them as they are.
//! `blur` works on a finished layer.

mod bilinear;
pub(crate) mod blend;
pub(crate) mod blur;
pub(crate) mod converted;
pub(crate) mod gradient;
mod grid;
pub(crate) mod mix;
mod packed;
mod pattern;
mod ramp;
pub(crate) mod shade;
mod stretch;
pub(crate) mod tone;

use kurbo::Affine;
use tiny_skia::{BlendMode, FilterQuality, Shader};

use crate::image::Color;
use crate::{Error, Result};
pub use gradient::Gradient;
pub use pattern::Pattern;

/// A colour, gradient or pattern, with an opacity and a blend mode.
///
/// Drawing methods take anything that converts to one, so a bare [`Color`] will do.
///
/// ```
/// use inkcast::{BlendMode, Color, Paint};
///
/// let highlighter = Paint::from(Color::rgb(255, 230, 0)).opacity(0.6).blend(BlendMode::Multiply);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Paint {
    pub(crate) source: Source,
    pub(crate) opacity: f64,
    pub(crate) blend: BlendMode,
    pub(crate) transform: Affine,
}

#[derive(Clone, Debug)]
pub(crate) enum Source {
    Solid(Color),
    Gradient(Gradient),
    Pattern(Pattern),
}

impl Paint {
    /// Scales the paint's alpha by a factor from 0 to 1.
    pub fn opacity(mut self, opacity: f64) -> Self {
        self.opacity = opacity;
        self
    }

    /// Sets how the paint combines with what is already there, within the shape.
    pub fn blend(mut self, mode: BlendMode) -> Self {
        self.blend = mode;
        self
    }

    /// Maps a gradient's or pattern's coordinates to those of the shape that it paints.
    pub fn transform(mut self, transform: Affine) -> Self {
        self.transform = transform;
        self
    }

    fn of(source: Source) -> Self {
        Self { source, opacity: 1.0, blend: BlendMode::SourceOver, transform: Affine::IDENTITY }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        check_opacity(self.opacity)?;
        match &self.source {
            Source::Solid(_) => return Ok(()),
            Source::Gradient(gradient) => gradient.validate()?,
            Source::Pattern(_) => {}
        }
        if !self.transform.inverse().is_finite() {
            return Err(Error::invalid("a paint's transform must be finite and have an inverse"));
        }
        Ok(())
    }

    /// The colour, with the opacity applied, if the paint is one colour laid over what is there.
    pub(crate) fn as_plain_color(&self) -> Option<Color> {
        match self.source {
            Source::Solid(color) if self.blend == BlendMode::SourceOver => {
                Some(Color { a: (f64::from(color.a) * self.opacity + 0.5) as u8, ..color })
            }
            _ => None,
        }
    }

    /// Whether the shader may give a channel above its alpha, as the bicubic filter does at edges.
    pub(crate) fn can_overshoot(&self) -> bool {
        matches!(&self.source, Source::Pattern(pattern) if pattern.filter == FilterQuality::Bicubic)
    }

    /// The shader that paints pixels, given the way from the shape's coordinates to theirs.
    pub(crate) fn shader(&self, to_pixels: Affine) -> Shader<'_> {
        let to_pixels = to_pixels * self.transform;
        let mut shader = match &self.source {
            Source::Solid(color) => Shader::SolidColor(to_skia_color(*color)),
            Source::Gradient(gradient) => gradient.shader(to_pixels),
            Source::Pattern(pattern) => pattern.shader(to_pixels),
        };
        shader.apply_opacity(self.opacity as f32);
        shader
    }
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self::of(Source::Solid(color))
    }
}

impl From<Gradient> for Paint {
    fn from(gradient: Gradient) -> Self {
        Self::of(Source::Gradient(gradient))
    }
}

impl From<Pattern> for Paint {
    fn from(pattern: Pattern) -> Self {
        Self::of(Source::Pattern(pattern))
    }
}

impl<T: Clone + Into<Paint>> From<&T> for Paint {
    fn from(paint: &T) -> Self {
        paint.clone().into()
    }
}

pub(crate) fn check_opacity(opacity: f64) -> Result<()> {
    if !(0.0..=1.0).contains(&opacity) {
        return Err(Error::invalid(format!("an opacity must be from 0 to 1, not {opacity}")));
    }
    Ok(())
}

pub(crate) fn to_skia_color(Color { r, g, b, a }: Color) -> tiny_skia::Color {
    tiny_skia::Color::from_rgba8(r, g, b, a)
}

/// The transform for a shader, or `None` if it shrinks the shader to nothing in `f32`.
pub(crate) fn to_skia_transform(transform: Affine) -> Option<tiny_skia::Transform> {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|value| value as f32);
    Some(tiny_skia::Transform::from_row(a, b, c, d, e, f))
        .filter(|narrow| narrow.invert().is_some_and(|inverse| inverse.is_finite()))
}
