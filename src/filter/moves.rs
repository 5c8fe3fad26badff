//! Kernels that move pixels or cut them off: `feTile`, edge modes, `feDisplacementMap`, and what a
//! turned or skewed filter needs.

use fearless_simd::Level;
use kurbo::{Affine, Point, Rect, Vec2};
use usvg::filtra_types::EdgeMode;

use super::patch::{Plane, reciprocal, within};
use super::{Area, Kernel, Mosaic, Patch};

/// Fills the plane from one tile of its input.
pub(crate) struct Repeat {
    /// The tile's pixels, and its true size, which sets the period.
    pub(crate) tile: Area,
    pub(crate) period: [f64; 2],
    pub(crate) mode: EdgeMode,
}

impl Repeat {
    /// The column or the row of the input that another one shows.
    fn source(&self, axis: usize, pixel: i64) -> i64 {
        let (start, end, period) = (self.tile.start[axis], self.tile.end[axis], self.period[axis]);
        let distance = (pixel - start) as f64 + 0.5;
        let distance = match self.mode {
            EdgeMode::Wrap => distance.rem_euclid(period),
            EdgeMode::Mirror => period - (distance.rem_euclid(2.0 * period) - period).abs(),
            EdgeMode::Duplicate | EdgeMode::None => distance,
        };
        (start + Area::floor(distance)).min(end - 1).max(start)
    }
}

impl Kernel for Repeat {
    fn window(&self, _: usize, area: Area) -> Area {
        (0..2).fold(area, |window, axis| {
            let (pixels, tile) = (area.along(axis), self.tile.along(axis));
            let is_inside =
                pixels.start >= tile.start && (pixels.end - tile.start) as f64 <= self.period[axis];
            let ends = self.source(axis, pixels.start)..self.source(axis, pixels.end - 1) + 1;
            window
                .with(axis, if is_inside || self.mode == EdgeMode::Duplicate { ends } else { tile })
        })
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        if inputs[0].intersect(self.tile).is_empty() { Area::NONE } else { Area::ALL }
    }

    fn cost(&self) -> f64 {
        10.0
    }

    fn window_cost(&self) -> f64 {
        0.0
    }

    fn apply(&self, _: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let [columns, rows] = [0, 1]
            .map(|axis| area.along(axis).map(|pixel| self.source(axis, pixel)).collect::<Vec<_>>());
        if area.along(0).eq(columns.iter().copied()) && area.along(1).eq(rows.iter().copied()) {
            return inputs[0].part(area);
        }
        let [left, top] = area.start;
        Patch::from_fn(area, |x, y| {
            inputs[0].pixel(columns[(x - left) as usize], rows[(y - top) as usize])
        })
    }
}

/// Takes each pixel of its first input from where two straight channels of the second one point.
pub(crate) struct Displace {
    /// For x and y: the channel, and the pixels that all of its range stands for.
    pub(crate) channels: [usize; 2],
    pub(crate) scale: [f64; 2],
}

impl Displace {
    fn within_reach(&self, area: Area) -> Area {
        (0..2).fold(area, |area, axis| {
            let reach = Area::floor(self.scale[axis].abs() / 2.0) + 1;
            area.grown(axis, reach, reach)
        })
    }
}

impl Kernel for Displace {
    fn window(&self, input: usize, area: Area) -> Area {
        if input == 0 { self.within_reach(area) } else { area }
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        self.within_reach(inputs[0])
    }

    fn cost(&self) -> f64 {
        25.0
    }

    fn window_cost(&self) -> f64 {
        0.0
    }

    fn apply(&self, _: Level, inputs: &[Mosaic], area: Area) -> Patch {
        if inputs[0].is_clear() {
            return Patch::clear(area);
        }
        let map = inputs[1].patch();
        Patch::from_fn(area, |x, y| {
            let color = map.pixel(x, y);
            let [dx, dy] = [0, 1].map(|axis| {
                let channel = self.channels[axis];
                let scale = if channel == 3 { 1.0 } else { reciprocal(color[3]) };
                let share = f64::from(within(color[channel] * scale, 1.0) - 0.5);
                Area::floor(self.scale[axis] * share + 0.5)
            });
            inputs[0].pixel(x + dx, y + dy)
        })
    }
}

/// Draws its input under a transform, with bilinear sampling.
pub(crate) struct Warp {
    /// From the pixels of the result to those of the input.
    pub(crate) to_input: Affine,
}

impl Kernel for Warp {
    fn window(&self, _: usize, area: Area) -> Area {
        Area::around(self.to_input.transform_rect_bbox(area.to_rect())).padded(2)
    }

    fn extent(&self, inputs: &[Area]) -> Area {
        if inputs[0].is_empty() {
            return Area::NONE;
        }
        Area::around(self.to_input.inverse().transform_rect_bbox(inputs[0].padded(1).to_rect()))
    }

    fn cost(&self) -> f64 {
        15.0
    }

    fn apply(&self, _: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let input = inputs[0].patch();
        let (from, corner) = (input.area.side(0), input.area.to_rect().origin().to_vec2());
        let to_indices = self.to_input.then_translate(-corner - Vec2::splat(0.5));
        let places = std::cell::LazyCell::new(|| {
            let place = |Point { x, y }| {
                let last = |axis: usize| input.area.side(axis) - 2;
                let (column, row) = ((x as usize).min(last(0)), (y as usize).min(last(1)));
                (row * from + column, (x - column as f64) as f32, (y - row as f64) as f32)
            };
            centres(area).map(|centre| place(to_indices * centre)).collect::<Vec<_>>()
        });
        input.each_varying(area, |values, result| {
            for (slot, &(index, across, down)) in result.iter_mut().zip(&*places) {
                let along = |at: usize| values[at] + (values[at + 1] - values[at]) * across;
                *slot = along(index) + (along(index + from) - along(index)) * down;
            }
        })
    }
}

/// The centres of an area's pixels, row by row.
fn centres(area: Area) -> impl Iterator<Item = Point> {
    let centre = |pixel: i64| pixel as f64 + 0.5;
    area.along(1).flat_map(move |y| area.along(0).map(move |x| Point::new(centre(x), centre(y))))
}

/// Clears what lies outside a rectangle that is not upright.
pub(crate) struct Cut {
    pub(crate) rect: Rect,
    /// From pixels to the rectangle's coordinates.
    pub(crate) to_user: Affine,
    /// Whether its edge is anti-aliased. If not, a pixel that it touches stays whole.
    pub(crate) is_soft: bool,
}

impl Kernel for Cut {
    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch {
        let (input, &Self { rect, to_user, is_soft }) = (inputs[0].patch(), self);
        if input.is_clear() || rect.contains_rect(to_user.transform_rect_bbox(area.to_rect())) {
            return input;
        }
        let [a, b, c, d, ..] = to_user.as_coeffs();
        let (across, down) = (libm::hypot(a, c).recip(), libm::hypot(b, d).recip());
        let share = |own: f64, [start, end]: [f64; 2], scale: f64| {
            let inside = |distance: f64| within((distance * scale + 0.5) as f32, 1.0);
            within(inside(own - start) + inside(end - own) - 1.0, 1.0)
        };
        let coverage = centres(area).map(|centre| {
            let Point { x, y } = to_user * centre;
            let share = share(x, [rect.x0, rect.x1], across) * share(y, [rect.y0, rect.y1], down);
            if is_soft { share } else { f32::from(share > 0.0) }
        });
        input.times(level, &Plane::new(coverage.collect(), area.len()))
    }
}
