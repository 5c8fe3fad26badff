//! A path to closed polygons within the canvas, each with the area of the curves that it stands for.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8, f64x2, i32x4, i32x8, mask32x4, u32x4};
use kurbo::{Affine, CubicBez, PathEl, Point, Size};

use super::chords::{Fineness, Legs};
use crate::Result;
use crate::curve::subdivide::{Leaves, subdivide};
use crate::raster::dispatch_256;
use crate::raster::polyline::{LANES, MAX_LINE, Polyline, Vertex, to_vertex, unsigned, window_mut};
use crate::raster::resolve::clip::{EdgeSink, MAX_EDGES, check_edge_count, clip_path, raise};
use crate::raster::{ONE, ROUNDER, from_fixed};

/// Until a polygon is resolved, a line's weight says only where it came from.
const STRAIGHT: i32 = 1;
pub(super) const CHORD: i32 = 2;

/// The most points. Past it, a shape takes less memory as curves.
const MAX_POINTS: usize = (1 << 26) - 4096;

/// Polygons, each of which ends on a copy of its first point.
#[derive(Clone, Debug, Default)]
pub(super) struct Polygons {
    pub(super) lines: Polyline,
    /// The index of each polygon's first point, and then the number of points.
    pub(super) starts: Vec<u32>,
    /// For each block of lines, the polygon that it starts in.
    owners: Vec<u32>,
    pub(super) has_curves: bool,
}

impl Polygons {
    /// Replaces the polygons with those of a path. Returns `false` if they would be too large.
    pub(super) fn set(
        &mut self,
        level: Level,
        (elements, transform): (&[PathEl], Affine),
        canvas: Size,
        fineness: Fineness,
    ) -> Result<bool> {
        let far = to_vertex(canvas.to_vec2().to_point());
        let mut builder =
            Builder { polygons: self, level, far, fineness, edges: 0, is_full: false };
        builder.clear();
        if dispatch_256!(level, simd => builder.add_if_on_canvas(simd, elements, transform))
            .is_none()
        {
            builder.clear();
            clip_path(elements, transform, canvas, &mut builder)?;
        }
        check_edge_count(builder.edges)?;
        builder.polygons.lines.seal();
        Ok(!builder.is_full)
    }

    /// The indices of a polygon's first point, and of the copy that ends it.
    #[inline(always)]
    pub(super) fn ends(&self, polygon: usize) -> (usize, usize) {
        (self.starts[polygon] as usize, self.starts[polygon + 1] as usize - 1)
    }

    #[inline(always)]
    pub(super) fn polygon_of(&self, line: usize) -> usize {
        // A polygon has at least four points, so at most two more start in a block.
        let polygon = self.owners[line / LANES] as usize;
        let is_past = |polygon: usize| usize::from(self.starts[polygon + 1] as usize <= line);
        let polygon = polygon + is_past(polygon);
        polygon + is_past(polygon)
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }
}

/// Transforms points to fixed point, as x and y in the even lanes of a vector. The odd lanes get the
/// high bits of the sums that round them, which change if a point is far out or not finite.
struct Placer<S: Simd> {
    columns: [f64x2<S>; 3],
    /// The canvas's bottom right corner.
    far: i32x4<S>,
    near: i32x4<S>,
    /// A line is short if its travel plus the bias is within the limit.
    step_bias: i32x4<S>,
    step_limit: u32x4<S>,
}

impl<S: Simd> Placer<S> {
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn new(simd: S, transform: Affine, far: Vertex) -> Self {
        let [a, b, c, d, e, f] = transform.as_coeffs();
        let lanes = |x: i32, y: i32| [x, 0, y, 0];
        let longest = MAX_LINE as i32;
        Self {
            columns: [
                f64x2::load_array(simd, [a, b]),
                f64x2::load_array(simd, [c, d]),
                f64x2::load_array(simd, [e, f]),
            ],
            far: i32x4::load_array(simd, lanes(far[0], far[1])),
            near: i32x4::load_array(simd, lanes(i32::MIN, i32::MIN)),
            step_bias: i32x4::load_array(simd, lanes(longest, longest)),
            step_limit: i32x4::load_array(simd, lanes(2 * longest, 2 * longest)).bitcast(),
        }
    }

    #[inline(always)]
    fn in_lanes(&self, Point { x, y }: Point) -> i32x4<S> {
        let [across, down, shift] = self.columns;
        let sums = (across * x + down * y + shift + ROUNDER).to_bits();
        let lanes: i32x4<S> = (sums ^ (ROUNDER.to_bits() | 1 << 31)).bitcast();
        if cfg!(target_endian = "big") { lanes.rotate_elements_left::<1>() } else { lanes }
    }

    #[inline(always)]
    fn is_off(&self, point: i32x4<S>) -> mask32x4<S> {
        point.simd_gt(self.far) | point.simd_lt(self.near)
    }

    #[inline(always)]
    fn vertex(&self, point: Point) -> Option<Vertex> {
        let lanes = self.in_lanes(point);
        self.is_off(lanes).all_false().then_some([lanes[0], lanes[2]])
    }
}

struct Builder<'a> {
    polygons: &'a mut Polygons,
    level: Level,
    /// The canvas's bottom right corner.
    far: Vertex,
    fineness: Fineness,
    /// The lines and curves that clipping has handed over.
    edges: usize,
    is_full: bool,
}

impl Builder<'_> {
    fn clear(&mut self) {
        (self.polygons.lines.len, self.polygons.has_curves) = (0, false);
        (self.edges, self.is_full) = (0, false);
        self.polygons.owners.clear();
        self.polygons.starts.clear();
        self.polygons.starts.push(0);
    }

    /// The short way, for a sound path with all its points on the canvas.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn add_if_on_canvas<S: Simd>(
        &mut self,
        simd: S,
        elements: &[PathEl],
        transform: Affine,
    ) -> Option<()> {
        let ([PathEl::MoveTo(first), rest @ ..], 0..=MAX_EDGES) = (elements, elements.len()) else {
            return None;
        };
        let place = Placer::new(simd, transform, self.far);
        let (mut start, mut rest) = (place.vertex(*first)?, rest);
        self.polygons.lines.move_to(start);
        while let [element, later @ ..] = rest {
            let lanes = match *element {
                PathEl::LineTo(to) => {
                    let count = self.add_short_lines(simd, rest, &place);
                    if count == 0 {
                        self.line_to(place.vertex(to)?);
                    }
                    rest = &rest[count.max(1)..];
                    continue;
                }
                PathEl::QuadTo(handle, to) => {
                    [place.in_lanes(handle), place.in_lanes(handle), place.in_lanes(to)]
                }
                PathEl::CurveTo(a, b, to) => {
                    [place.in_lanes(a), place.in_lanes(b), place.in_lanes(to)]
                }
                PathEl::MoveTo(_) | PathEl::ClosePath => {
                    if let PathEl::MoveTo(to) = *element {
                        start = place.vertex(to)?;
                    }
                    self.end_contour();
                    self.polygons.lines.move_to(start);
                    rest = later;
                    continue;
                }
            };
            if (place.is_off(lanes[0]) | place.is_off(lanes[1]) | place.is_off(lanes[2])).any_true()
            {
                return None;
            }
            let [a, b, end] = [
                [lanes[0][0], lanes[0][2]],
                [lanes[1][0], lanes[1][2]],
                [lanes[2][0], lanes[2][2]],
            ];
            let (pen, is_quadratic) = (self.pen(), matches!(element, PathEl::QuadTo(..)));
            if !self.add_chords(simd, Legs::between(simd, [pen, a, b, end], is_quadratic), end) {
                let [pen, a, b, end] = [pen, a, b, end].map(to_point);
                self.add_large(if is_quadratic {
                    raise(pen, a, end)
                } else {
                    CubicBez::new(pen, a, b, end)
                });
            }
            rest = later;
        }
        self.end_contour();
        Some(())
    }

    #[inline(always)]
    fn pen(&self) -> Vertex {
        self.polygons.lines.vertex(self.polygons.lines.len - 1)
    }

    /// Adds the lines that `elements` start with, up to the first that is long or leaves the
    /// canvas. Returns their number.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn add_short_lines<S: Simd>(
        &mut self,
        simd: S,
        elements: &[PathEl],
        place: &Placer<S>,
    ) -> usize {
        const AT_ONCE: usize = 64;
        let lines = &mut self.polygons.lines;
        lines.reserve(AT_ONCE);
        let last = lines.len - 1;
        let xs = window_mut::<{ AT_ONCE + 1 }>(&mut lines.xs, last);
        let ys = window_mut::<{ AT_ONCE + 1 }>(&mut lines.ys, last);
        let weights = window_mut::<{ AT_ONCE + 1 }>(&mut lines.weights, last);
        let (mut from, mut added, mut count) =
            (i32x4::from_fn(simd, |lane| [xs[0], 0, ys[0], 0][lane]), 0, 0);
        for element in &elements[..elements.len().min(AT_ONCE)] {
            let PathEl::LineTo(to) = *element else { break };
            let to = place.in_lanes(to);
            let reach = (to - from + place.step_bias).bitcast::<u32x4<S>>();
            if (place.is_off(to) | reach.simd_gt(place.step_limit)).any_true() {
                break;
            }
            let slot = added % AT_ONCE;
            (weights[slot], xs[slot + 1], ys[slot + 1]) = (STRAIGHT, to[0], to[2]);
            (from, added, count) =
                (to, added + usize::from(to.simd_ne(from).any_true()), count + 1);
        }
        weights[added] = 0;
        lines.len += added;
        count
    }

    #[inline(always)]
    fn line_to(&mut self, to: Vertex) {
        let from = self.pen();
        let length = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1]));
        if length > MAX_LINE {
            self.add_long(from, to, length);
        } else if length > 0 {
            self.polygons.lines.line_to(to, STRAIGHT);
        }
    }

    #[cold]
    fn add_long(&mut self, from: Vertex, to: Vertex, length: u32) {
        let count = i64::from(length / (MAX_LINE - ONE) + 1);
        self.is_full |= self.polygons.lines.len > MAX_POINTS;
        for part in (if self.is_full { count } else { 1 })..=count {
            let at = |axis: usize| {
                let (from, to) = (i64::from(from[axis]), i64::from(to[axis]));
                (from + (to - from) * part / count) as i32
            };
            self.polygons.lines.line_to([at(0), at(1)], STRAIGHT);
        }
    }

    #[inline(never)]
    fn add_large(&mut self, curve: CubicBez) {
        subdivide(curve, self);
    }

    /// Adds a curve from the pen to `end`, unless it is too large.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn add_chords<S: Simd>(&mut self, simd: S, legs: Legs<S>, end: Vertex) -> bool {
        self.is_full |= self.polygons.lines.len > MAX_POINTS;
        let count = match legs.chord_count(self.fineness) {
            _ if self.is_full => 1,
            Some(count) => count,
            None => return false,
        };
        if count == 1 {
            self.line_to(end);
            return true;
        }
        let (chords, start) = (legs.chords(count), self.pen());
        let lines = &mut self.polygons.lines;
        lines.reserve(count);
        let mut index = f32x8::from_fn(simd, |lane| lane as f32);
        let (first, last) = (lines.len, lines.len + count - 1);
        let mut at = first;
        while at < last {
            let [x, y] = chords.corners(index);
            on_canvas(x + start[0], self.far[0]).store_array(window_mut(&mut lines.xs, at));
            on_canvas(y + start[1], self.far[1]).store_array(window_mut(&mut lines.ys, at));
            *window_mut(&mut lines.weights, at - 1) = [CHORD; LANES + 1];
            (index, at) = (index + LANES as f32, at + LANES);
        }
        (lines.xs[last], lines.ys[last], lines.weights[last]) = (end[0], end[1], 0);
        (lines.len, self.polygons.has_curves) = (last + 1, true);
        true
    }
}

/// Keeps a coordinate on the canvas.
#[inline(always)]
fn on_canvas<S: Simd>(placed: i32x8<S>, far: i32) -> i32x8<S> {
    // A point a hair before the canvas wraps round to the top of the range, far beyond it.
    placed
        .simd_gt(i32::MAX - ONE as i32 / 2)
        .select(i32x8::splat(placed.simd, i32::MIN), placed.min(far))
}

fn to_point([x, y]: Vertex) -> Point {
    Point::new(from_fixed(unsigned(x)), from_fixed(unsigned(y)))
}

impl Leaves<CubicBez> for Builder<'_> {
    fn cut(&mut self, piece: &CubicBez) -> Option<f64> {
        let end = to_vertex(piece.p3);
        let is_added =
            dispatch_256!(self.level, simd => self.add_chords(simd, Legs::of(simd, piece), end));
        (!is_added).then_some(0.5)
    }

    /// Trying the piece has added it.
    fn accept(&mut self, _: &CubicBez) {}
}

impl EdgeSink for Builder<'_> {
    /// Clipping leaves out horizontal lines, so the way to `from` is one.
    #[inline]
    fn push_line(&mut self, from: Point, to: Point) {
        if self.polygons.starts.last() == Some(&(self.polygons.lines.len as u32)) {
            self.polygons.lines.move_to(to_vertex(from));
        }
        self.edges += usize::from(from.y != to.y);
        self.line_to(to_vertex(from));
        self.line_to(to_vertex(to));
    }

    fn push_curve(&mut self, curve: CubicBez) {
        self.push_line(curve.p0, curve.p0);
        self.edges += 1;
        self.add_large(curve);
    }

    /// Closes the polygon, or drops it if it has too few corners for any area.
    #[inline(always)]
    fn end_contour(&mut self) {
        let start = self.polygons.starts.last().map_or(0, |&start| start as usize);
        if self.polygons.lines.len > start + 2 {
            self.line_to(self.polygons.lines.vertex(start));
        }
        if self.polygons.lines.len > start + 3 {
            let Polygons { lines, starts, owners, .. } = self.polygons;
            owners.resize(lines.len.div_ceil(LANES), starts.len() as u32 - 1);
            starts.push(lines.len as u32);
        } else {
            self.polygons.lines.len = start;
        }
    }

    fn edge_count(&self) -> usize {
        self.edges
    }
}
