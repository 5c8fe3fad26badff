//! Our own shader for smooth linear and radial gradients.
//!
//! Colours are computed, not looked up, so a small shape pays for no table. Nearly every tile lies
//! between the same two stops as the one before it.
//!
//! A gradient with a hard edge stays with tiny-skia. Other arithmetic could put a pixel that lies
//! right on such an edge on its other side, which would be far more than rounding.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u32x16};
use kurbo::{Affine, Vec2};
use tiny_skia::SpreadMode;

use super::gradient::{Form, Gradient};
use super::grid::Grid;
use super::mix::Supply;
use super::stretch::Stretch;
use crate::raster::{PixelBox, TILE};

/// Two colours that are nearer than this in offset make a hard edge.
const NARROWEST: f64 = 1e-3;

/// Tiles are shaded this many at a time, in several short loops. One long loop would keep the
/// processor waiting for each result in turn.
const AT_ONCE: usize = 16;

#[derive(Clone, Copy)]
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
    /// The prepared tiles by their columns: first their offsets, as bits, and then their pixels.
    tiles: [[u32; 16]; AT_ONCE],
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
        Some(Self {
            grid,
            geometry,
            spread: gradient.spread,
            stretches,
            current: 0,
            tiles: [[0; 16]; AT_ONCE],
        })
    }

    /// Fills the tiles at these columns with what `offset` makes of their points.
    #[inline(always)]
    fn find_offsets<S: Simd>(
        &mut self,
        simd: S,
        (columns, y): (Range<u32>, u32),
        offset: impl Fn(f32x16<S>, f32x16<S>) -> f32x16<S>,
    ) {
        for column in columns {
            let [x, y] = self.grid.tile(simd, column * TILE, y);
            offset(x, y).to_bits().store_array(&mut self.tiles[column as usize % AT_ONCE]);
        }
    }

    #[inline(always)]
    fn spread<S: Simd>(&self, offsets: f32x16<S>) -> f32x16<S> {
        match self.spread {
            SpreadMode::Pad => offsets,
            SpreadMode::Repeat => offsets - offsets.floor(),
            SpreadMode::Reflect => (offsets - (offsets * 0.5 + 0.5).floor() * 2.0).abs().min(1.0),
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn colors<S: Simd>(&mut self, offsets: f32x16<S>) -> u32x16<S> {
        let stretch = &self.stretches[self.current];
        if !(offsets.simd_lt(stretch.offsets[0]) | offsets.simd_ge(stretch.offsets[1])).any_true() {
            return stretch.at(offsets);
        }
        let (least, greatest) = (offsets.reduce_min(), offsets.reduce_max());
        self.current = self.stretches.partition_point(|stretch| stretch.offsets[1] <= least);
        let mut pixels = self.stretches[self.current].at(offsets);
        for stretch in &self.stretches[self.current + 1..] {
            if stretch.offsets[0] > greatest {
                break;
            }
            pixels = offsets.simd_ge(stretch.offsets[0]).select(stretch.at(offsets), pixels);
        }
        pixels
    }
}

/// Replaces `stretches` with those for all offsets, unless there is a hard edge.
fn find_stretches(gradient: &Gradient, opacity: f32, stretches: &mut Vec<Stretch>) -> Option<()> {
    let (first, last) = (*gradient.stops.first()?, gradient.stops.last()?.1);
    if gradient.spread == SpreadMode::Repeat && first.1 != last {
        return None;
    }
    let (mut start, mut from) = (first.0.clamp(0.0, 1.0), first.1);
    stretches.clear();
    stretches.push(Stretch::new([f32::NEG_INFINITY, start as f32], [from; 2], opacity));
    for &(offset, to) in gradient.stops.iter() {
        let end = offset.clamp(start, 1.0);
        if from != to && end - start < NARROWEST {
            return None;
        }
        if (start as f32) < end as f32 {
            stretches.push(Stretch::new([start as f32, end as f32], [from, to], opacity));
        }
        (start, from) = (end, to);
    }
    stretches.push(Stretch::new([start as f32, f32::INFINITY], [last; 2], opacity));
    Some(())
}

impl Supply for Ramp<'_> {
    const AT_ONCE: usize = AT_ONCE;

    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn prepare<S: Simd>(&mut self, simd: S, (x, y): (u32, u32), count: usize) {
        let columns = x / TILE..x / TILE + count as u32;
        let place = (columns.clone(), y);
        match self.geometry {
            Geometry::Linear => self.find_offsets(
                simd,
                place,
                #[inline(always)]
                |x, _| x,
            ),
            Geometry::Circles => self.find_offsets(
                simd,
                place,
                #[inline(always)]
                |x, y| (x * x + y * y).sqrt(),
            ),
            Geometry::Radial { b, a, squared_radius } => self.find_offsets(
                simd,
                place,
                #[inline(always)]
                |x, y| {
                    let b = x * b[0] + y * b[1] + b[2];
                    ((b * b + (x * x + y * y - squared_radius) * a).max(0.0).sqrt() - b) * a.recip()
                },
            ),
        }
        for slot in columns.map(|column| column as usize % AT_ONCE) {
            let offsets = u32x16::load_array_ref(simd, &self.tiles[slot]).bitcast();
            self.colors(self.spread(offsets)).store_array(&mut self.tiles[slot]);
        }
    }

    #[inline(always)]
    fn tile<S: Simd>(&mut self, simd: S, x: u32, _: u32) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.tiles[(x / TILE) as usize % AT_ONCE])
    }
}
