//! Where one edge passes to the right of another.
//!
//! Order is judged on scanlines: the middles of the 65,536 fixed-point rows in a pixel. A curve
//! stands for the chords that halving it until it is flat would give. So each edge has one
//! definite x on each scanline, whichever edge it is compared with, and sorting by it must end.
//! Nearly all of that halving never happens, since boxes and strips tell most curves apart.

use kurbo::{CubicBez, Point};

use crate::curve::subdivide::Split;
use crate::raster::edge::Edge;
use crate::raster::{ONE, greater, lesser, snap};

/// The height of one fixed-point row.
const ROW: f64 = 1.0 / ONE as f64;

/// Edges this near count as in order either way round, which is what coincident edges need.
pub(super) const TIE: f64 = 1e-6;

/// A curve whose handles are this near its chord is taken for the chord.
const FLAT: f64 = 1e-4;

/// The top of the first fixed-point row, from `y` down, in which `left` is right of `right`.
#[inline(always)]
pub(super) fn first_misorder(left: &Edge, right: &Edge, y: f64) -> Option<f64> {
    if left.max_x() <= right.min_x() + TIE {
        None
    } else if left.is_line & right.is_line {
        misorder_of_chords(left, right, y)
    } else {
        misorder_of_curves(left, right, y)
    }
}

#[inline]
fn misorder_of_chords(left: &Edge, right: &Edge, y: f64) -> Option<f64> {
    let top = snap(greater(y, greater(left.top().y, right.top().y)));
    let bottom = snap(lesser(left.bottom().y, right.bottom().y));
    if top >= bottom {
        return None;
    }
    let slope = |edge: &Edge| (edge.bottom().x - edge.top().x) / (edge.bottom().y - edge.top().y);
    let (left_slope, right_slope) = (slope(left), slope(right));
    let x = |edge: &Edge, slope: f64, y: f64| edge.top().x + slope * (y - edge.top().y);
    let excess = |y: f64| x(left, left_slope, y) - x(right, right_slope, y) - TIE;
    let (first, last) = (excess(top + ROW / 2.0), excess(bottom - ROW / 2.0));
    if first > 0.0 {
        return Some(top);
    }
    (last > 0.0).then(|| {
        let crossing = top + ROW / 2.0 + (bottom - top - ROW) * (first / (first - last));
        // Only the test above may answer `top`, or two edges could swap there for ever.
        greater(snap(crossing), top + ROW)
    })
}

fn misorder_of_curves(left: &Edge, right: &Edge, y: f64) -> Option<f64> {
    let (left_strip, right_strip) = (Strip::around(left), Strip::around(right));
    let (left_flat, right_flat) = (left_strip.is_flat(), right_strip.is_flat());
    if left_flat && right_flat {
        return misorder_of_chords(left, right, y);
    }
    if left_strip.is_left_of(right) || right_strip.is_right_of(left) || coincide(left, right) {
        return None;
    }
    let search = |left: &Edge, right: &Edge| {
        let top = greater(y, greater(left.top().y, right.top().y));
        let share_rows = top < lesser(left.bottom().y, right.bottom().y);
        if share_rows { first_misorder(left, right, y) } else { None }
    };
    // A flat curve is never halved: its chord is what it stands for.
    if right_flat || (!left_flat && left_strip.length_squared > right_strip.length_squared) {
        let (upper, lower) = left.split(0.5);
        search(&upper, right).or_else(|| search(&lower, right))
    } else {
        let (upper, lower) = right.split(0.5);
        search(left, &upper).or_else(|| search(left, &lower))
    }
}

/// Whether two curves are one, as where a contour is drawn twice or two shapes share a border.
#[inline]
fn coincide(a: &Edge, b: &Edge) -> bool {
    let near = |p: Point, q: Point| (p.x - q.x).abs() <= TIE && (p.y - q.y).abs() <= TIE;
    let (a, b) = (&a.curve, &b.curve);
    near(a.p0, b.p0) && near(a.p3, b.p3) && near(a.p1, b.p1) && near(a.p2, b.p2)
}

/// The strip along an edge's chord that holds the edge.
///
/// Offsets are to the right of the chord, in units of one over its length.
struct Strip {
    origin: Point,
    chord: kurbo::Vec2,
    length_squared: f64,
    least_offset: f64,
    greatest_offset: f64,
}

impl Strip {
    #[inline]
    fn around(edge: &Edge) -> Self {
        let CubicBez { p0, p1, p2, p3 } = edge.curve;
        let chord = p3 - p0;
        let (first, second) = ((p1 - p0).cross(chord), (p2 - p0).cross(chord));
        // The two handles' weights never add up to more than 3/4.
        Self {
            origin: p0,
            chord,
            length_squared: chord.hypot2(),
            least_offset: 0.75 * lesser(lesser(first, second), 0.0),
            greatest_offset: 0.75 * greater(greater(first, second), 0.0),
        }
    }

    /// The least and greatest x within the strip at height `y`.
    #[inline]
    fn xs_at(&self, y: f64) -> [f64; 2] {
        let (along, scale) = ((y - self.origin.y) * self.chord.x, self.chord.y.recip());
        [self.least_offset, self.greatest_offset]
            .map(|offset| self.origin.x + (along + offset) * scale)
    }

    #[inline]
    fn is_flat(&self) -> bool {
        let width = self.greatest_offset - self.least_offset;
        width * width <= FLAT * FLAT * self.length_squared
    }

    #[inline]
    fn offsets(&self, edge: &Edge) -> [f64; 4] {
        let CubicBez { p0, p1, p2, p3 } = edge.curve;
        let offset = |point: Point| (point - self.origin).cross(self.chord);
        [offset(p0), offset(p1), offset(p2), offset(p3)]
    }

    #[inline]
    fn is_left_of(&self, edge: &Edge) -> bool {
        let [a, b, c, d] = self.offsets(edge);
        self.greatest_offset <= lesser(lesser(a, b), lesser(c, d)) + TIE * self.chord.y
    }

    #[inline]
    fn is_right_of(&self, edge: &Edge) -> bool {
        let [a, b, c, d] = self.offsets(edge);
        self.least_offset >= greater(greater(a, b), greater(c, d)) - TIE * self.chord.y
    }
}

/// Whether `a` is left of `b` at height `y`, or right of it. `None` if they are too close to call.
#[inline]
pub(super) fn is_clearly_left(a: &Edge, b: &Edge, y: f64) -> Option<bool> {
    const HALVINGS: usize = 5;
    const MARGIN: f64 = 10.0 * FLAT;
    if (a.max_x() + MARGIN < b.min_x()) | (b.max_x() + MARGIN < a.min_x()) {
        return Some(a.top().x < b.top().x);
    }
    let mut parts = [*a, *b];
    for _ in 0..HALVINGS {
        let [[a_low, a_high], [b_low, b_high]] =
            [Strip::around(&parts[0]).xs_at(y), Strip::around(&parts[1]).xs_at(y)];
        if (a_high + MARGIN < b_low) | (b_high + MARGIN < a_low) {
            return Some(a_high < b_low);
        }
        for part in &mut parts {
            let (upper, lower) = part.split(0.5);
            *part = if y < lower.top().y { upper } else { lower };
        }
    }
    None
}

/// Whether `starting`, which begins within the heights of `other`, begins to its right.
///
/// This only saves work: where it guesses wrong, [`first_misorder`] finds out at once.
#[inline]
pub(super) fn starts_right_of(starting: &Edge, other: &Edge) -> bool {
    const HALVINGS: usize = 4;
    let start = starting.top();
    if start == other.top() {
        return (starting.bottom() - start).cross(other.bottom() - start) > 0.0;
    }
    let mut part = *other;
    for _ in 0..HALVINGS {
        if start.x > part.max_x() || start.x < part.min_x() || part.is_line {
            break;
        }
        let (upper, lower) = part.split(0.5);
        part = if start.y < lower.top().y { upper } else { lower };
    }
    (start - part.top()).cross(part.bottom() - part.top()) > 0.0
}
