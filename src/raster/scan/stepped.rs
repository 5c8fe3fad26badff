//! A prepared path, already cut into the steps that one narrow range of sizes needs.
//!
//! At glyph sizes a piece has only two or three steps, so cutting it costs more than integrating
//! it. With that done once, drawing is a few full vectors and no branch for each piece.

use fearless_simd::prelude::*;
use kurbo::{ParamCurve, Point};

use super::area::{StepLanes, areas};
use super::cells::Cells;
use super::piece::{Motion, is_vertical};
use crate::raster::edge::Edge;

/// A vertical line of up to this many steps is quicker as steps than by its own route.
const SHORT_VERTICAL: u32 = 4;

/// Sixteen steps in the path's coordinates, as [`StepLanes`] has them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Group {
    from: [[f32; 16]; 2],
    to: [[f32; 16]; 2],
    bulge: [[f32; 16]; 2],
    levels: [f32; 16],
}

#[derive(Clone, Copy, Debug)]
struct Vertical {
    top: [f32; 2],
    bottom_y: f32,
    weight: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stepped {
    groups: Vec<Group>,
    len: usize,
    verticals: Vec<Vertical>,
}

/// The way from a prepared path's coordinates to fixed point, for each axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub(crate) scale: [f32; 2],
    pub(crate) shift: [i32; 2],
    /// The box that the path lands in, which rounding must not leave. The shift leads into it.
    pub(crate) corner: [u32; 2],
    pub(crate) size: [i32; 2],
}

impl Placement {
    /// The corner opposite `corner`.
    #[inline]
    pub(crate) fn far_corner(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.corner[axis] + self.size[axis] as u32)
    }

    #[inline(always)]
    fn fixed(&self, axis: usize, value: f32) -> u32 {
        let within =
            ((value * self.scale[axis]) as i32 + self.shift[axis]).max(0).min(self.size[axis]);
        self.corner[axis] + within as u32
    }

    #[inline(always)]
    fn fixed_lanes<S: Simd>(&self, axis: usize, values: S::f32s) -> S::i32s {
        let within = S::i32s::truncate_from(values * self.scale[axis]) + self.shift[axis];
        within.max(0).min(self.size[axis]) + self.corner[axis] as i32
    }

    /// 1, or -1 for a mirror image, which has its inside on the other side.
    #[inline(always)]
    fn orientation(&self) -> i32 {
        if (self.scale[0] < 0.0) == (self.scale[1] < 0.0) { 1 } else { -1 }
    }
}

impl Stepped {
    /// Steps that are short enough at any scale up to `scale`.
    pub(crate) fn new(edges: &[(Edge, i32)], scale: f64) -> Self {
        let narrow = |point: Point| [point.x as f32, point.y as f32];
        let mut stepped = Self::default();
        for (edge, weight) in edges {
            let motion = Motion::of(edge);
            let count = motion.steps(scale);
            if is_vertical(edge) && count > SHORT_VERTICAL {
                stepped.verticals.push(Vertical {
                    top: narrow(edge.top()),
                    bottom_y: edge.bottom().y as f32,
                    weight: *weight,
                });
                continue;
            }
            let stride = 1.0 / f64::from(count);
            let point = |step: u32| match f64::from(step) * stride {
                _ if step == count => edge.bottom(),
                t if edge.is_line => edge.top().lerp(edge.bottom(), t),
                t => edge.curve.eval(t),
            };
            for step in 0..count {
                let middle = (f64::from(step) + 0.5) * stride;
                let bulge = -stride * stride * (motion.quadratic + 3.0 * middle * motion.cubic);
                stepped.push([point(step), point(step + 1), bulge.to_point()].map(narrow), *weight);
            }
        }
        stepped
    }

    fn push(&mut self, [from, to, bulge]: [[f32; 2]; 3], weight: i32) {
        let (index, lane) = (self.len / 16, self.len % 16);
        self.groups.resize(index + 1, Group::default());
        let group = &mut self.groups[index];
        for axis in 0..2 {
            (group.from[axis][lane], group.to[axis][lane], group.bulge[axis][lane]) =
                (from[axis], to[axis], bulge[axis]);
        }
        group.levels[lane] = (255 * weight) as f32;
        self.len += 1;
    }

    /// Visits the ends of each step in fixed point, with its bulge.
    pub(super) fn for_each_step(
        &self,
        placement: &Placement,
        mut visit: impl FnMut([[u32; 2]; 2], [f32; 2]),
    ) {
        for (group, lane) in (0..self.len).map(|index| (&self.groups[index / 16], index % 16)) {
            let place = |point: &[[f32; 16]; 2]| {
                [0, 1].map(|axis| placement.fixed(axis, point[axis][lane]))
            };
            visit(
                [place(&group.from), place(&group.to)],
                [0, 1].map(|axis| group.bulge[axis][lane] * placement.scale[axis]),
            );
        }
        for &Vertical { top: [x, top], bottom_y, .. } in &self.verticals {
            visit(
                [top, bottom_y].map(|y| [placement.fixed(0, x), placement.fixed(1, y)]),
                [0.0; 2],
            );
        }
    }

    /// Adds the path's coverage to `cells`.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    pub(super) fn accumulate<S: Simd, const SPARSE: bool>(
        &self,
        simd: S,
        placement: &Placement,
        cells: &mut Cells,
    ) {
        let (width, orientation) = (S::f32s::LEN, placement.orientation());
        let mut stage = cells.stage(self.len);
        for first in (0..self.len).step_by(width) {
            let (group, lane) = (&self.groups[first / 16], first % 16 / width * width);
            let steps = StepLanes::<S> {
                from: [
                    placement.fixed_lanes::<S>(0, load(simd, &group.from[0], lane)),
                    placement.fixed_lanes::<S>(1, load(simd, &group.from[1], lane)),
                ],
                to: [
                    placement.fixed_lanes::<S>(0, load(simd, &group.to[0], lane)),
                    placement.fixed_lanes::<S>(1, load(simd, &group.to[1], lane)),
                ],
                bulge: [
                    load(simd, &group.bulge[0], lane) * placement.scale[0],
                    load(simd, &group.bulge[1], lane) * placement.scale[1],
                ],
                levels: load(simd, &group.levels, lane) * orientation as f32,
            };
            stage.put::<S, SPARSE>(simd, first, &areas(simd, &steps));
        }
        for &Vertical { top: [x, top], bottom_y, weight } in &self.verticals {
            let heights = [placement.fixed(1, top), placement.fixed(1, bottom_y)];
            cells.add_vertical::<SPARSE>(placement.fixed(0, x), heights, weight * orientation);
        }
        cells.add_staged::<SPARSE>(self.len);
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f32; 16], lane: usize) -> S::f32s {
    S::f32s::from_slice(simd, &values[lane..lane + S::f32s::LEN])
}
