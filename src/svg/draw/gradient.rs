//! Gradients as paint. One whose transform leaves no area paints nothing.

use usvg::{BaseGradient, ColorInterpolation, SpreadMethod, Stop};

use super::convert::{self, point};
use crate::{Color, Gradient, Paint, SpreadMode};

/// The pieces into which the way between two stops is cut, to mix them in linear light.
const LINEAR_LIGHT_PIECES: u32 = 32;

pub(super) fn linear(linear: &usvg::LinearGradient) -> Option<Paint> {
    let (from, to) = (point(linear.x1(), linear.y1()), point(linear.x2(), linear.y2()));
    paint(Gradient::linear(from, to), linear)
}

pub(super) fn radial(radial: &usvg::RadialGradient) -> Option<Paint> {
    let (focus, centre) = (point(radial.fx(), radial.fy()), point(radial.cx(), radial.cy()));
    let [focal_radius, radius] = [radial.fr(), radial.r()].map(|radius| radius.get().into());
    paint(Gradient::two_point(focus, focal_radius, centre, radius), radial)
}

fn paint(mut gradient: Gradient, base: &BaseGradient) -> Option<Paint> {
    let transform =
        Some(convert::affine(base.transform())).filter(|&t| convert::is_invertible(t))?;
    let is_linear_light = base.color_interpolation() == ColorInterpolation::LinearRGB;
    let mut previous = None;
    for (offset, color) in base.stops().iter().map(stop) {
        if let Some((start, from)) = previous.filter(|_| is_linear_light) {
            for piece in 1..LINEAR_LIGHT_PIECES {
                // Closer at the ends, since sRGB bends most where a channel is dark.
                let even = f64::from(piece) / f64::from(LINEAR_LIGHT_PIECES);
                let t = even * even * (3.0 - 2.0 * even);
                gradient = gradient.stop(start + (offset - start) * t, mix(from, color, t));
            }
        }
        gradient = gradient.stop(offset, color);
        previous = Some((offset, color));
    }
    let spread = match base.spread_method() {
        SpreadMethod::Pad => SpreadMode::Pad,
        SpreadMethod::Reflect => SpreadMode::Reflect,
        SpreadMethod::Repeat => SpreadMode::Repeat,
    };
    Some(Paint::from(gradient.spread(spread)).transform(transform))
}

fn stop(stop: &Stop) -> (f64, Color) {
    let color = Color { a: stop.opacity().to_u8(), ..convert::color(stop.color()) };
    (stop.offset().get().into(), color)
}

/// The colour a share `t` of the way from one to another, in linear light.
fn mix(from: Color, to: Color, t: f64) -> Color {
    let light = |level: u8| match f64::from(level) / 255.0 {
        value if value <= 0.04045 => value / 12.92,
        value => libm::pow((value + 0.055) / 1.055, 2.4),
    };
    let channel = |from, to| {
        let value = match light(from) * (1.0 - t) + light(to) * t {
            light if light <= 0.003_130_8 => light * 12.92,
            light => 1.055 * libm::pow(light, 1.0 / 2.4) - 0.055,
        };
        (value * 255.0 + 0.5) as u8
    };
    let alpha = (f64::from(from.a) * (1.0 - t) + f64::from(to.a) * t + 0.5) as u8;
    Color::rgba(channel(from.r, to.r), channel(from.g, to.g), channel(from.b, to.b), alpha)
}
