//! Linear, radial and sweep gradients.

use std::sync::Arc;

use kurbo::{Affine, Point};
use tiny_skia::{GradientStop, LinearGradient, RadialGradient, Shader, SpreadMode, SweepGradient};

use super::{to_skia_color, to_skia_transform};
use crate::{Color, Error, Result};

/// Stops nearer than this share of their offset become one hard edge. Between them `f32` would
/// give stray colours, and usvg parts the two stops of every hard edge by less.
const NARROWEST_RAMP: f64 = 4e-6;

/// Colours that blend into one another, in sRGB with straight alpha, as in SVG.
///
/// A gradient with no extent is painted in its last colour. If it is padded and lies on one circle
/// or at one angle, the first colour comes before that.
///
/// ```
/// use inkcast::{Color, Gradient};
///
/// let sky = Gradient::linear((0.0, 0.0), (0.0, 100.0))
///     .stop(0.0, Color::rgb(40, 90, 200))
///     .stop(1.0, Color::WHITE);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Gradient {
    pub(crate) form: Form,
    pub(crate) stops: Arc<Vec<(f64, Color)>>,
    pub(crate) spread: SpreadMode,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    Linear { from: Point, to: Point },
    Radial { from: (Point, f64), to: (Point, f64) },
    Angular { center: Point, from: f64, to: f64 },
}

impl Gradient {
    /// Runs from offset 0 at one point to offset 1 at another.
    pub fn linear(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self::of(Form::Linear { from: from.into(), to: to.into() })
    }

    /// Runs from offset 0 at a centre to offset 1 on a circle around it.
    pub fn radial(center: impl Into<Point>, radius: f64) -> Self {
        let center = center.into();
        Self::two_point(center, 0.0, center, radius)
    }

    /// Runs from offset 0 on one circle to offset 1 on another. Outside the cone that the circles
    /// span, it is clear.
    pub fn two_point(
        from: impl Into<Point>,
        from_radius: f64,
        to: impl Into<Point>,
        to_radius: f64,
    ) -> Self {
        Self::of(Form::Radial { from: (from.into(), from_radius), to: (to.into(), to_radius) })
    }

    /// Runs around a centre from offset 0 at one angle to offset 1 at a larger one.
    ///
    /// Angles are radians from the x axis towards the y axis. Each pixel's own angle is from 0 to 2π.
    pub fn sweep(center: impl Into<Point>, from_angle: f64, to_angle: f64) -> Self {
        Self::of(Form::Angular { center: center.into(), from: from_angle, to: to_angle })
    }

    /// Adds a colour at an offset from 0 to 1. One below an earlier offset is raised to that.
    pub fn stop(mut self, offset: f64, color: Color) -> Self {
        Arc::make_mut(&mut self.stops).push((offset, color));
        self
    }

    /// Sets what lies beyond offsets 0 and 1. By default the end colours go on.
    pub fn spread(mut self, spread: SpreadMode) -> Self {
        self.spread = spread;
        self
    }

    fn of(form: Form) -> Self {
        Self { form, stops: Arc::default(), spread: SpreadMode::Pad }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let is_radius = |radius: f64| radius >= 0.0 && radius.is_finite();
        let problem = match self.form {
            _ if self.stops.is_empty() => "needs at least one stop",
            _ if self.stops.iter().any(|stop| !stop.0.is_finite()) => "needs finite offsets",
            Form::Linear { from, to } | Form::Radial { from: (from, _), to: (to, _) }
                if !(to - from).is_finite() =>
            {
                "needs finite points"
            }
            Form::Radial { from, to } if !(is_radius(from.1) && is_radius(to.1)) => {
                "needs finite radii that are not negative"
            }
            Form::Angular { center, .. } if !center.is_finite() => "needs a finite centre",
            Form::Angular { from, to, .. } if !is_radius(to - from) => {
                "needs finite angles, the second no smaller than the first"
            }
            _ => return Ok(()),
        };
        Err(Error::invalid(format!("a gradient {problem}")))
    }

    pub(crate) fn shader(&self, to_pixels: Affine) -> Shader<'static> {
        let last = self.stops.last().map_or(Color::TRANSPARENT, |stop| stop.1);
        self.extended_shader(to_pixels).unwrap_or(Shader::SolidColor(to_skia_color(last)))
    }

    /// tiny-skia gets the geometry at unit size, since its thresholds are absolute and it is `f32`.
    fn extended_shader(&self, to_pixels: Affine) -> Option<Shader<'static>> {
        let mut reached = 0.0;
        let stop = |&(offset, color): &(f64, Color)| {
            if offset.min(1.0) > reached * (1.0 + NARROWEST_RAMP) {
                reached = offset;
            }
            GradientStop::new(reached as f32, to_skia_color(color))
        };
        let (stops, zero) = (self.stops.iter().map(stop).collect(), tiny_skia::Point::zero());
        match self.form {
            Form::Linear { from, to } => {
                let along = to - from;
                let unit = Affine::new([along.x, along.y, -along.y, along.x, from.x, from.y]);
                let transform = to_skia_transform(to_pixels * unit)?;
                LinearGradient::new(zero, (1.0, 0.0).into(), stops, self.spread, transform)
            }
            Form::Radial { from, to } => {
                let apart = from.0 - to.0;
                let size = from.1.max(to.1).max(apart.x.abs()).max(apart.y.abs());
                let transform = to_skia_transform(
                    to_pixels * Affine::scale(size).then_translate(to.0.to_vec2()),
                )?;
                let [x, y, from, to] =
                    [apart.x, apart.y, from.1, to.1].map(|length| (length / size) as f32);
                RadialGradient::new((x, y).into(), from, zero, to, stops, self.spread, transform)
            }
            Form::Angular { center, from, to } => {
                let transform = to_skia_transform(to_pixels * Affine::translate(center.to_vec2()))?;
                if from == to && from > 0.0 && self.spread == SpreadMode::Pad {
                    let (first, last) = (self.stops.first()?.1, self.stops.last()?.1);
                    let step = Self::sweep(center, 0.0, to).stop(1.0, first).stop(1.0, last);
                    return step.extended_shader(to_pixels);
                }
                let (from, to) = sweep_degrees(from, to);
                SweepGradient::new(zero, from, to, stops, self.spread, transform)
            }
        }
    }
}

/// A sweep's angles for tiny-skia, which ignores both if the first is 0 or they are exactly a turn
/// apart. Those move by far less than can be seen.
fn sweep_degrees(from: f64, to: f64) -> (f32, f32) {
    let (from, mut to) = (from.to_degrees() as f32, to.to_degrees() as f32);
    let from = if from.abs() < 1e-10 { -1e-10 } else { from };
    while to / 360.0 - from / 360.0 == 1.0 {
        to += from.abs().max(to.abs()) * f32::EPSILON;
    }
    (from, to)
}
