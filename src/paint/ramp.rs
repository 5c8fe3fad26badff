//! Our own shader for smooth linear and radial gradients.
//!
//! Colours are computed, not looked up, so a small shape pays for no table. Nearly every tile lies
//! between the same two stops as the one before it.
//!
//! A gradient with a hard edge stays with tiny-skia. Other arithmetic could put a pixel that lies
//! right on such an edge on its other side, which would be far more than rounding.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use kurbo::{Affine, Vec2};
use tiny_skia::SpreadMode;

use super::gradient::{Form, Gradient};
use super::grid::{Grid, pack};
use super::mix::Supply;
use crate::Color;
use crate::raster::PixelBox;

/// Two colours that are nearer than this in offset make a hard edge.
const NARROWEST: f64 = 1e-3;

/// The colours between two stops: red, green and blue up to 255, and alpha up to 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// It reaches from the first offset, up to but without the second.
    offsets: [f32; 2],
    color: [f32; 4],
    slope: [f32; 4],
}

enum Geometry {
    Linear,
    /// The offset is the distance from the origin.
    Circles,
    /// The offset is `sqrt(b² + a (x² + y² - r²)) - b`, over `a`, where `b` is linear in x and y.
    Radial {
        b: [f32; 3],
        a: f32,
        squared_radius: f32,
    },
}

pub(super) struct Ramp<'a> {
    grid: Grid,
    geometry: Geometry,
    spread: SpreadMode,
    stretches: &'a [Stretch],
    /// The stretch that the last tile started in.
    current: usize,
}

impl<'a> Ramp<'a> {
    /// The shader for the pixels of `area`, if the gradient is one that it takes.
    pub(super) fn new(
        gradient: &Gradient,
        opacity: f64,
        (to_pixels, area): (Affine, PixelBox),
        stretches: &'a mut Vec<Stretch>,
    ) -> Option<Self> {
        let (geometry, unit) = match gradient.form {
            Form::Linear { from, to } => {
                let along = to - from;
                (
                    Geometry::Linear,
                    Affine::new([along.x, along.y, -along.y, along.x, from.x, from.y]),
                )
            }
            Form::Radial { from, to } => {
                // In units of the radius's growth. The first circle must be well inside the second.
                let growth = to.1 - from.1;
                let (drift, radius): (Vec2, _) = ((to.0 - from.0) / growth, from.1 / growth);
                if !(growth > 0.0 && drift.hypot2() < 0.9 && radius < 10.0) {
                    return None;
                }
                let b = [drift.x as f32, drift.y as f32, radius as f32];
                let (a, squared_radius) = ((1.0 - drift.hypot2()) as f32, (radius * radius) as f32);
                (
                    if b == [0.0; 3] {
                        Geometry::Circles
                    } else {
                        Geometry::Radial { b, a, squared_radius }
                    },
                    Affine::scale(growth).then_translate(from.0.to_vec2()),
                )
            }
            Form::Angular { .. } => return None,
        };
        let grid = Grid::new(to_pixels * unit, area)?;
        find_stretches(gradient, opacity as f32, stretches)?;
        Some(Self { grid, geometry, spread: gradient.spread, stretches, current: 0 })
    }

    #[inline(always)]
    fn offsets<S: Simd>(&self, simd: S, x: u32, y: u32) -> f32x16<S> {
        let [x, y] = self.grid.tile(simd, x, y);
        let offsets = match self.geometry {
            Geometry::Linear => x,
            Geometry::Circles => (x * x + y * y).sqrt(),
            Geometry::Radial { b, a, squared_radius } => {
                let b = x * b[0] + y * b[1] + b[2];
                ((b * b + (x * x + y * y - squared_radius) * a).max(0.0).sqrt() - b) * a.recip()
            }
        };
        match self.spread {
            SpreadMode::Pad => offsets.max(0.0).min(1.0),
            SpreadMode::Repeat => offsets - offsets.floor(),
            SpreadMode::Reflect => (offsets - (offsets * 0.5 + 0.5).floor() * 2.0).abs().min(1.0),
        }
    }
}

/// Replaces `stretches` with those from offset 0 on, unless there is a hard edge.
fn find_stretches(gradient: &Gradient, opacity: f32, stretches: &mut Vec<Stretch>) -> Option<()> {
    let (first, last) = (gradient.stops.first()?.1, gradient.stops.last()?.1);
    if gradient.spread == SpreadMode::Repeat && first != last {
        return None;
    }
    // A hair above zero, so that rounding never takes a channel below it.
    let channels = |Color { r, g, b, a }| {
        let [r, g, b] = [r, g, b].map(|level| f32::max(level.into(), 1e-3));
        [r, g, b, (f32::from(a) / 255.0 * opacity).max(1e-6)]
    };
    stretches.clear();
    let (mut start, mut from) = (0.0, first);
    for &(offset, to) in gradient.stops.iter() {
        let end = offset.clamp(start, 1.0);
        if from != to && end - start < NARROWEST {
            return None;
        }
        let (color, next, offsets) = (channels(from), channels(to), [start as f32, end as f32]);
        if offsets[0] < offsets[1] {
            let slope = std::array::from_fn(|channel| {
                (next[channel] - color[channel]) / (offsets[1] - offsets[0])
            });
            stretches.push(Stretch { offsets, color, slope });
        }
        (start, from) = (end, to);
    }
    stretches.push(Stretch {
        offsets: [start as f32, f32::INFINITY],
        color: channels(last),
        slope: [0.0; 4],
    });
    Some(())
}

impl Stretch {
    #[inline(always)]
    fn at<S: Simd>(&self, offsets: f32x16<S>) -> [f32x16<S>; 4] {
        let (along, Self { color, slope, .. }) = (offsets - self.offsets[0], self);
        [
            along * slope[0] + color[0],
            along * slope[1] + color[1],
            along * slope[2] + color[2],
            along * slope[3] + color[3],
        ]
    }
}

impl Supply for Ramp<'_> {
    #[inline(always)]
    fn tile<S: Simd>(&mut self, simd: S, x: u32, y: u32) -> u32x16<S> {
        let offsets = self.offsets(simd, x, y);
        let stretch = &self.stretches[self.current];
        let mut color = stretch.at(offsets);
        if (offsets.simd_lt(stretch.offsets[0]) | offsets.simd_ge(stretch.offsets[1])).any_true() {
            let (least, greatest) = (offsets.reduce_min(), offsets.reduce_max());
            self.current = self.stretches.partition_point(|stretch| stretch.offsets[1] <= least);
            color = self.stretches[self.current].at(offsets);
            for stretch in &self.stretches[self.current + 1..] {
                if stretch.offsets[0] > greatest {
                    break;
                }
                let (is_in, later) = (offsets.simd_ge(stretch.offsets[0]), stretch.at(offsets));
                for channel in 0..4 {
                    color[channel] = is_in.select(later[channel], color[channel]);
                }
            }
        }
        // Alpha gets a hair more, so that rounding cannot lift a channel above it.
        let [r, g, b, a] = color;
        pack([r * a, g * a, b * a, a * 255.001])
    }
}
