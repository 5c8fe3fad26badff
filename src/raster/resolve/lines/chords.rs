//! A path to closed polygons within the canvas, each with the area of the curves that it stands for.
//!
//! Plain chords cut a sliver off every bend. So each point between two chords is moved outward by
//! `P'' h² / 12`, where `h` is a chord's step in the parameter. That is two thirds of the sag, and
//! gives each chord the area of its arc. A curve's ends cannot move, and its first and last chord
//! have that area if they are shorter by a factor of √2.
//!
//! A pixel then differs from the truth only where its border cuts a chord in two, by at most 0.064
//! times the chord's sag and length.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x8, i32x8};
use kurbo::{Affine, CubicBez, PathEl, Point, Size, Vec2};

use crate::Result;
use crate::curve::subdivide::{Leaves, subdivide};
use crate::raster::dispatch_256;
use crate::raster::polyline::{LANES, MAX_LINE, Polyline, Vertex, to_vertex};
use crate::raster::resolve::clip::{EdgeSink, MAX_EDGES, check_edge_count, clip_path, raise};
use crate::raster::{ONE, ROUNDER, greater, to_fixed};

/// Until a polygon is resolved, a line's weight says only where it came from.
const STRAIGHT: i32 = 1;
pub(super) const CHORD: i32 = 2;

/// The most points. Past it, a shape takes less memory as curves.
const MAX_POINTS: usize = (1 << 26) - 4096;

/// Faster curves are halved first, so that `f32` is precise along them. In pixels.
const MAX_SPEED: f64 = 400.0;

/// How closely chords follow their curves, in pixels.
#[derive(Clone, Copy)]
pub(crate) struct Fineness {
    /// The most that any chord may sag.
    max_sag: f32,
    /// The most that a chord's sag times its length may be, unless its sag is negligible.
    max_sliver: f32,
}

impl Fineness {
    /// Within 0.13 levels for each edge through a pixel.
    pub(crate) const FILL: Self = Self { max_sag: 0.03, max_sliver: 0.004 };
    /// Within 0.23 levels. Along a thin stroke, the errors of its two edges cancel.
    pub(crate) const STROKE: Self = Self { max_sag: 0.03, max_sliver: 0.007 };
    /// For curves that run along each other, whose chords would weave in and out.
    pub(super) const WEAVING: Self = Self { max_sag: 0.001, max_sliver: 0.001 };
    /// For a tangle under the non-zero rule, where weaving adds a third of the sag at most.
    pub(super) const TANGLE: Self = Self { max_sag: 0.004, max_sliver: 0.004 };
}

/// A sag that stays within 0.15 levels along a chord of any length.
const NEGLIGIBLE_SAG: f32 = 0.0008;

/// A curve that sags less than this is one chord, whose sliver nothing makes up for.
const FLAT_SAG: f32 = 0.0003;

/// Polygons, each of which ends on a copy of its first point.
#[derive(Clone, Debug, Default)]
pub(super) struct Polygons {
    pub(super) lines: Polyline,
    /// The index of each polygon's first point, and then the number of points.
    pub(super) starts: Vec<u32>,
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
        if dispatch_256!(level, simd => builder.add_if_on_canvas(simd, elements, transform, canvas))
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

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }
}

/// Transforms points, and refuses those that are off the canvas or not finite.
struct Placer {
    transform: Affine,
    /// The canvas's size in fixed point.
    limits: [u64; 2],
}

impl Placer {
    #[inline(always)]
    fn new(transform: Affine, canvas: Size) -> Self {
        Self { transform, limits: [to_fixed(canvas.width).into(), to_fixed(canvas.height).into()] }
    }

    #[inline(always)]
    fn point(&self, point: Point) -> Option<Point> {
        self.vertex(point).map(|_| self.transform * point)
    }

    /// Whatever is out of range changes the high bits of the rounding sum, so one test finds it.
    #[inline(always)]
    fn vertex(&self, point: Point) -> Option<Vertex> {
        let Point { x, y } = self.transform * point;
        let fixed = |pixels: f64| (pixels + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        let (x, y) = (fixed(x), fixed(y));
        (x <= self.limits[0] && y <= self.limits[1])
            .then_some([x as i32 ^ i32::MIN, y as i32 ^ i32::MIN])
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
        self.polygons.starts.clear();
        self.polygons.starts.push(0);
    }

    /// The short way, for a sound path with all its points on the canvas.
    #[inline(always)]
    fn add_if_on_canvas<S: Simd>(
        &mut self,
        simd: S,
        elements: &[PathEl],
        transform: Affine,
        canvas: Size,
    ) -> Option<()> {
        let ([PathEl::MoveTo(first), rest @ ..], 0..=MAX_EDGES) = (elements, elements.len()) else {
            return None;
        };
        let place = Placer::new(transform, canvas);
        let (mut start, mut rest) = (place.point(*first)?, rest);
        let mut pen = start;
        self.polygons.lines.move_to(to_vertex(start));
        while let [element, later @ ..] = rest {
            let curve = match *element {
                PathEl::LineTo(mut to) => {
                    let count = self.add_short_lines(rest, &place)?;
                    if let Some(&PathEl::LineTo(last)) = rest[..count].last() {
                        to = last;
                    }
                    (pen, rest) = (transform * to, &rest[count.max(1)..]);
                    if count == 0 {
                        self.line_to(to_vertex(pen));
                    }
                    continue;
                }
                PathEl::QuadTo(handle, to) => raise(pen, place.point(handle)?, place.point(to)?),
                PathEl::CurveTo(a, b, to) => {
                    CubicBez::new(pen, place.point(a)?, place.point(b)?, place.point(to)?)
                }
                PathEl::MoveTo(_) | PathEl::ClosePath => {
                    if let PathEl::MoveTo(to) = *element {
                        start = place.point(to)?;
                    }
                    self.end_contour();
                    self.polygons.lines.move_to(to_vertex(start));
                    (pen, rest) = (start, later);
                    continue;
                }
            };
            (pen, rest) = (curve.p3, later);
            if !self.add_chords(simd, &curve) {
                self.add_large(curve);
            }
        }
        self.end_contour();
        Some(())
    }

    /// Adds the lines that `elements` start with, up to the first long one. Returns their number.
    #[inline(always)]
    fn add_short_lines(&mut self, elements: &[PathEl], place: &Placer) -> Option<usize> {
        const AT_ONCE: usize = 64;
        let lines = &mut self.polygons.lines;
        lines.reserve(AT_ONCE);
        let last = lines.len - 1;
        let xs = &mut lines.xs[last..last + AT_ONCE + 1];
        let ys = &mut lines.ys[last..last + AT_ONCE + 1];
        let weights = &mut lines.weights[last..last + AT_ONCE + 1];
        let (mut from, mut added, mut count) = ([xs[0], ys[0]], 0, 0);
        for element in &elements[..elements.len().min(AT_ONCE)] {
            let PathEl::LineTo(to) = *element else { break };
            let to = place.vertex(to)?;
            let (across, down) =
                (i64::from(to[0]) - i64::from(from[0]), i64::from(to[1]) - i64::from(from[1]));
            if ((across + i64::from(MAX_LINE)) | (down + i64::from(MAX_LINE))) as u64
                >= 2 * u64::from(MAX_LINE)
            {
                break;
            }
            let slot = added % AT_ONCE;
            (weights[slot], xs[slot + 1], ys[slot + 1]) = (STRAIGHT, to[0], to[1]);
            (from, added, count) = (to, added + usize::from(across | down != 0), count + 1);
        }
        weights[added] = 0;
        lines.len += added;
        Some(count)
    }

    #[inline(always)]
    fn line_to(&mut self, to: Vertex) {
        let from = self.polygons.lines.vertex(self.polygons.lines.len - 1);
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

    /// Adds a curve, unless it is too large.
    #[inline(always)]
    fn add_chords<S: Simd>(&mut self, simd: S, &CubicBez { p0, p1, p2, p3 }: &CubicBez) -> bool {
        let (a, b, c) = (p1 - p0, p2 - p1, p3 - p2);
        let (speed, end) = (speed([a, b, c]), to_vertex(p3));
        self.is_full |= self.polygons.lines.len > MAX_POINTS;
        if speed > MAX_SPEED && !self.is_full {
            return false;
        }
        let count = if self.is_full { 1 } else { chord_count([a, b, c], speed, self.fineness) };
        if count == 1 {
            self.line_to(end);
            return true;
        }
        const SHORTFALL: f32 = 1.0 - std::f32::consts::FRAC_1_SQRT_2;
        let step = 1.0 / (count as i32 as f32 - 2.0 * SHORTFALL);
        // The curve less `P'' h² / 12`, from its start, in powers of `t`.
        let (second, third) = (3.0 * (b - a), (c - b) - (b - a));
        let terms = |first: f64, second: f64, third: f64| {
            let [first, second, third] = [first as f32, second as f32, third as f32];
            let (shift, one) = (step * step * (1.0 / 6.0), ONE as f32);
            [
                -second * shift * one,
                (first - third * shift) * (3.0 * one),
                second * one,
                third * one,
            ]
        };
        let (across, down) = (terms(a.x, second.x, third.x), terms(a.y, second.y, third.y));

        let (lines, start) = (&mut self.polygons.lines, to_vertex(p0));
        lines.reserve(count);
        let mut index = f32x8::from_fn(simd, |lane| lane as f32) + (1.0 - SHORTFALL);
        let (first, last) = (lines.len, lines.len + count - 1);
        let mut at = first;
        while at < last {
            let t = index * step;
            coordinates(&across, t, start[0], self.far[0])
                .store_slice(&mut lines.xs[at..at + LANES]);
            coordinates(&down, t, start[1], self.far[1]).store_slice(&mut lines.ys[at..at + LANES]);
            lines.weights[at..at + LANES].fill(CHORD);
            (index, at) = (index + LANES as f32, at + LANES);
        }
        (lines.xs[last], lines.ys[last]) = (end[0], end[1]);
        (lines.weights[first - 1], lines.weights[last], lines.len) = (CHORD, 0, last + 1);
        self.polygons.has_curves = true;
        true
    }
}

/// One coordinate of the points at `t`, kept on the canvas.
#[inline(always)]
fn coordinates<S: Simd>(terms: &[f32; 4], t: f32x8<S>, start: i32, far: i32) -> i32x8<S> {
    let offset = t * (t * (t * terms[3] + terms[2]) + terms[1]) + terms[0];
    // A point a hair before the canvas wraps round to the top of the range, far beyond it.
    let placed = i32x8::truncate_from(offset) + start;
    placed
        .simd_gt(i32::MAX - ONE as i32 / 2)
        .select(i32x8::splat(t.simd, i32::MIN), placed.min(far))
}

/// No axis of a cubic with these legs moves faster than this, in pixels for the whole of it.
#[inline(always)]
fn speed([a, b, c]: [Vec2; 3]) -> f64 {
    let inner = 0.5 * greater(longer_side(a + b), longer_side(b + c));
    3.0 * greater(greater(longer_side(a), longer_side(c)), inner)
}

#[inline(always)]
fn longer_side(vector: Vec2) -> f64 {
    greater(vector.x.abs(), vector.y.abs())
}

/// The number of chords for a cubic with these legs.
///
/// With `n` chords, the sag is at most `|P''| / 8n²`, and sag times length `|P' × P''| / 8n³`. The
/// roots are taken on the bits of an `f32`, which are its logarithm to within a few percent.
#[inline(always)]
fn chord_count(
    [a, b, c]: [Vec2; 3],
    speed: f64,
    Fineness { max_sag, max_sliver }: Fineness,
) -> usize {
    const UNIT: i32 = 1f32.to_bits() as i32;
    let log = |value: f32| value.to_bits() as i32 - UNIT;
    let bend = log((greater((b - a).hypot2(), (c - b).hypot2()) * (0.75 * 0.75)) as f32) / 4;
    let for_sag = |sag: f32| bend - log(sag) / 2;
    if for_sag(FLAT_SAG) <= 0 {
        return 1;
    }
    let turn = greater(greater(a.cross(b).abs(), b.cross(c).abs()), 0.5 * a.cross(c).abs());
    let for_sliver = log((turn * 2.25) as f32) / 3 - log(max_sliver) / 3;
    let needed = for_sag(max_sag).max(for_sliver.min(for_sag(NEGLIGIBLE_SAG)));
    let needed = f32::from_bits((needed + UNIT) as u32);
    // Chords of at most a pixel are the quickest to scan, which is worth some more of them.
    let (needed, short) = (f64::from(needed), 1.003 * speed);
    let count = if short > needed && short < 3.0 * needed { short } else { needed };
    ((to_fixed(count + 1.59) / ONE) as usize).max(2)
}

impl Leaves<CubicBez> for Builder<'_> {
    fn cut(&mut self, piece: &CubicBez) -> Option<f64> {
        let CubicBez { p0, p1, p2, p3 } = *piece;
        (speed([p1 - p0, p2 - p1, p3 - p2]) > MAX_SPEED && !self.is_full).then_some(0.5)
    }

    fn accept(&mut self, piece: &CubicBez) {
        dispatch_256!(self.level, simd => self.add_chords(simd, piece));
    }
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
            self.polygons.starts.push(self.polygons.lines.len as u32);
        } else {
            self.polygons.lines.len = start;
        }
    }

    fn edge_count(&self) -> usize {
        self.edges
    }
}
