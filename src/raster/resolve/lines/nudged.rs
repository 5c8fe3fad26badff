//! Exact tests on polygons whose points have been nudged out of every tie.
//!
//! Real shapes touch, share corners and run along each other. Rather than treat each such case, we
//! move every point by a pseudo-random sixteenth of a fixed-point unit at most. Then no three
//! points are in line, and `f64` has enough digits to tell. The nudge only decides the tests: what
//! is drawn keeps its place.

use kurbo::Vec2;

use super::polygons::Polygons;
use crate::raster::lesser;
use crate::raster::polyline::{Polyline, Vertex};

/// More than a nudge can change a gap by, in the units of [`Nudged::point`].
const NUDGE: f64 = (1 << 19) as f64;

/// Two things were too close to call even so. Another seed will settle them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tie;

#[derive(Clone, Copy)]
pub(super) struct Nudged<'a> {
    pub(super) polygons: &'a Polygons,
    pub(super) seed: u64,
}

/// Where two lines cross.
pub(super) struct Meeting {
    /// How far along each line, from 0 to 1.
    pub(super) shares: [f64; 2],
    pub(super) vertex: Vertex,
    /// Whether the first line passes to the positive side of the second.
    pub(super) rises: bool,
    /// Whether they cross at less than 30°.
    pub(super) is_shallow: bool,
}

/// `a × b`, which is positive if `b` points to the positive side of `a`.
#[inline(always)]
pub(super) fn cross(a: Vec2, b: Vec2) -> Result<f64, Tie> {
    let (first, second) = (a.x * b.y, a.y * b.x);
    let is_clear = (first - second).abs() > 1e-15 * (first.abs() + second.abs());
    if is_clear { Ok(first - second) } else { Err(Tie) }
}

impl Nudged<'_> {
    /// The index of the point that ends a line. A polygon's last line ends on its first point.
    #[inline(always)]
    pub(super) fn end_of(self, line: usize) -> usize {
        if self.polygons.lines.weights[line + 1] != 0 {
            return line + 1;
        }
        self.polygons.starts[self.polygons.polygon_of(line)] as usize
    }

    /// In units of 2⁻²⁰ of fixed point. These are whole numbers, so their differences are exact.
    #[inline(always)]
    pub(super) fn point(self, index: usize) -> Vec2 {
        self.moved(self.polygons.lines.vertex(index), index)
    }

    #[inline(always)]
    fn moved(self, [x, y]: Vertex, index: usize) -> Vec2 {
        let hash = (index as u64 + self.seed).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) as i64;
        Vec2::new(
            ((i64::from(x) << 20) + (hash >> 47)) as f64,
            ((i64::from(y) << 20) + (hash << 17 >> 47)) as f64,
        )
    }

    /// Where two lines cross, if they do. The second is at least two further on.
    #[inline(always)]
    pub(super) fn meeting(self, first: usize, second: usize) -> Result<Option<Meeting>, Tie> {
        let Polyline { xs, ys, .. } = &self.polygons.lines;
        let ends = |line: usize| {
            let (xs, ys) = (&xs[line..line + 2], &ys[line..line + 2]);
            ([xs[0], ys[0]], [xs[1], ys[1]])
        };
        let ((a, b), (c, d)) = (ends(first), ends(second));
        let (first_end, second_end) = (self.end_of(first), self.end_of(second));
        let is_apart = |axis: usize| {
            (a[axis].max(b[axis]) < c[axis].min(d[axis]))
                | (c[axis].max(d[axis]) < a[axis].min(b[axis]))
        };
        if (second_end == first) || is_apart(0) | is_apart(1) {
            return Ok(None);
        }
        let (from, to) = (a, b);
        let [a, b, c, d] = [
            self.moved(a, first),
            self.moved(b, first_end),
            self.moved(c, second),
            self.moved(d, second_end),
        ];
        let (along, other, gap) = (b - a, d - c, c - a);
        let (turn, at_c, at_a) = (along.cross(other), along.cross(gap), gap.cross(other));
        let (at_d, at_b) = (at_c + turn, at_a - turn);
        // Since the boxes meet, no product in these is larger than this one.
        let largest =
            (along.x.abs() + other.x.abs() + NUDGE) * (along.y.abs() + other.y.abs() + NUDGE);
        if lesser(lesser(at_a.abs(), at_b.abs()), lesser(at_c.abs(), at_d.abs())) <= 2e-15 * largest
        {
            return Err(Tie);
        }
        if ((at_c < 0.0) == (at_d < 0.0)) | ((at_a < 0.0) == (at_b < 0.0)) {
            return Ok(None);
        }
        let shares = [at_a / (at_a - at_b), at_c / (at_c - at_d)];
        let at = |axis: usize| {
            let way = f64::from(to[axis] - from[axis]) * shares[0];
            from[axis] + (way + (3u64 << 51) as f64).to_bits() as i32
        };
        Ok(Some(Meeting {
            shares,
            vertex: [at(0), at(1)],
            rises: at_b > 0.0,
            is_shallow: (at_a - at_b).abs() < 0.58 * along.dot(other).abs(),
        }))
    }
}
