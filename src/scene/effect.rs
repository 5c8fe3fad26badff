//! What is done to a finished layer.

use kurbo::{Affine, Rect, Vec2};

use crate::{Color, Error, Result};

/// This many standard deviations from an edge, a blur has faded to under half a level.
pub(crate) const BLUR_REACH: f64 = 3.0;

/// A blur and shadows, for [`Canvas::push_effect`](crate::Canvas::push_effect).
///
/// A blur is Gaussian, and is given by its standard deviation. CSS's `blur()` and `drop-shadow()`
/// take the same number, and its `box-shadow` and `text-shadow` take twice that.
///
/// ```
/// use inkcast::{Color, Effect, Frame, Scene, Text};
///
/// let mut scene = Scene::new();
/// scene.push_effect(&Effect::new().shadow((2.0, 3.0), 4.0, Color::rgba(0, 0, 0, 160)));
/// scene.draw_text(&Text::new("Afloat").color(Color::WHITE), (0.0, 0.0))?;
/// scene.pop();
/// let image = Frame::new().render(&scene)?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Effect {
    pub(crate) blur: f64,
    /// From the front.
    pub(crate) shadows: Vec<Blur>,
    /// An SVG filter, in place of the others.
    #[cfg(feature = "svg")]
    pub(crate) filter: Option<std::sync::Arc<super::Filter>>,
}

/// One blurred copy of a layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Blur {
    pub(crate) offset: Vec2,
    /// The standard deviation along x and along y.
    pub(crate) deviation: Vec2,
    /// A shadow has this in place of the layer's colours.
    pub(crate) color: Option<Color>,
}

impl Effect {
    /// An effect that changes nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Blurs the layer itself.
    pub fn blur(mut self, deviation: f64) -> Self {
        self.blur = deviation;
        self
    }

    /// Adds a shadow behind the layer and its earlier shadows. It is the layer's alpha in one
    /// colour, moved by `offset` and blurred by `deviation`.
    pub fn shadow(mut self, offset: impl Into<Vec2>, deviation: f64, color: Color) -> Self {
        self.shadows.push(Blur {
            offset: offset.into(),
            deviation: Vec2::splat(deviation),
            color: Some(color),
        });
        self
    }

    /// The blurred copies of the layer, from the back.
    pub(crate) fn blurs(&self) -> impl Iterator<Item = Blur> {
        let own = Blur { offset: Vec2::ZERO, deviation: Vec2::splat(self.blur), color: None };
        self.shadows.iter().rev().copied().chain((!self.is_sharp()).then_some(own))
    }

    /// Whether the layer itself is drawn as it is.
    pub(crate) fn is_sharp(&self) -> bool {
        self.blur == 0.0
    }

    /// Refuses a filter, for a `task` that has only outlines to work with.
    pub(crate) fn check_unfiltered(&self, task: &str) -> Result<()> {
        #[cfg(feature = "svg")]
        if self.filter.is_some() {
            return Err(Error::invalid(format!("an SVG filter cannot be {task}")));
        }
        let _ = task;
        Ok(())
    }

    /// Whether it only moves and mixes its layer's colours, and adds none that `accepts` refuses.
    pub(crate) fn adds_only(&self, accepts: &mut dyn FnMut(Color) -> bool) -> bool {
        #[cfg(feature = "svg")]
        if let Some(filter) = &self.filter {
            return filter.adds_only(accepts);
        }
        self.blurs().filter_map(|blur| blur.color).all(accepts)
    }

    pub(crate) fn validate(&self, to_pixels: Affine) -> Result<()> {
        #[cfg(feature = "svg")]
        if self.filter.is_some() && !to_pixels.is_finite() {
            return Err(Error::invalid("the transform of a filter must be finite"));
        }
        self.blurs().try_for_each(|blur| {
            let (deviation, placed) = (blur.deviation.x, blur.under(to_pixels));
            if !(deviation >= 0.0 && deviation.is_finite()) {
                return Err(Error::invalid(format!(
                    "a blur must be finite and at least 0, not {deviation}"
                )));
            }
            if !(placed.offset.is_finite() && placed.deviation.is_finite()) {
                return Err(Error::invalid(
                    "a shadow's offset, and the transform of an effect, must be finite",
                ));
            }
            Ok(())
        })
    }

    /// The box that it makes of a layer's `ink`.
    pub(crate) fn bounds(&self, ink: Option<Rect>, to_pixels: Affine) -> Option<Rect> {
        #[cfg(feature = "svg")]
        if let Some(filter) = &self.filter {
            return filter.bounds(ink, to_pixels);
        }
        let ink = ink?;
        let each = self.blurs().map(|blur| blur.under(to_pixels).bounds(ink));
        Some(each.fold(ink, |all, next| all.union(next)))
    }
}

impl Blur {
    /// The same in pixels. The blur keeps to their axes, which is exact unless `to_pixels` skews.
    pub(crate) fn under(self, to_pixels: Affine) -> Self {
        let ([a, b, c, d, ..], Vec2 { x, y }) = (to_pixels.as_coeffs(), self.deviation);
        Self {
            offset: Vec2::new(a, b) * self.offset.x + Vec2::new(c, d) * self.offset.y,
            deviation: Vec2::new(libm::hypot(a * x, c * y), libm::hypot(b * x, d * y)),
            ..self
        }
    }

    pub(crate) fn bounds(self, ink: Rect) -> Rect {
        ink.inflate(BLUR_REACH * self.deviation.x, BLUR_REACH * self.deviation.y) + self.offset
    }
}
