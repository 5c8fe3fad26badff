//! The little arithmetic that curves ask of their points.

use std::{array, fmt::Debug};

use kurbo::Point;

/// A point that curves can be made of: a kurbo [`Point`], or `[f64; N]` in any dimension.
///
/// Derivatives and tangents have the same type as the points. The trait is sealed.
pub trait ControlPoint: Coordinates + Debug + PartialEq + Send + Sync + 'static {}

impl ControlPoint for Point {}
impl<const N: usize> ControlPoint for [f64; N] {}

/// Arithmetic, one coordinate at a time.
#[allow(unreachable_pub, reason = "it seals `ControlPoint`")]
pub trait Coordinates: Copy {
    const ORIGIN: Self;

    fn combine(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self;

    fn coordinates(self) -> impl Iterator<Item = f64>;

    fn minus(self, other: Self) -> Self {
        self.combine(other, |a, b| a - b)
    }

    fn times(self, factor: f64) -> Self {
        self.combine(self, |a, _| a * factor)
    }

    fn plus_times(self, other: Self, factor: f64) -> Self {
        self.combine(other, |a, b| a + b * factor)
    }

    /// Exact at both ends and between equal points, so repeated points make no stray tangents.
    fn toward(self, other: Self, t: f64) -> Self {
        self.combine(other, |a, b| lerp(a, b, t))
    }

    fn distance_to(self, other: Self) -> f64 {
        self.minus(other).coordinates().fold(0.0, libm::hypot)
    }
}

impl Coordinates for Point {
    const ORIGIN: Self = Self::ZERO;

    fn combine(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self::new(f(self.x, other.x), f(self.y, other.y))
    }

    fn coordinates(self) -> impl Iterator<Item = f64> {
        [self.x, self.y].into_iter()
    }
}

impl<const N: usize> Coordinates for [f64; N] {
    const ORIGIN: Self = [0.0; N];

    fn combine(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        array::from_fn(|i| f(self[i], other[i]))
    }

    fn coordinates(self) -> impl Iterator<Item = f64> {
        self.into_iter()
    }
}

fn lerp(a: f64, b: f64, t: f64) -> f64 {
    if t < 0.5 { a + (b - a) * t } else { b - (b - a) * (1.0 - t) }
}

/// A homogeneous point, kept as its position and its weight so that positions stay exact.
pub(crate) type Weighted<P> = (P, f64);

/// Linear interpolation in homogeneous space.
pub(super) fn mix<P: ControlPoint>(a: Weighted<P>, b: Weighted<P>, t: f64) -> Weighted<P> {
    let weight = lerp(a.1, b.1, t);
    let share = if a.1 == b.1 { t } else { t * b.1 / weight };
    (a.0.toward(b.0, share), weight)
}

/// Hands the control points before `t` to `emit`, and leaves those after it in `row`.
pub(super) fn de_casteljau<P: ControlPoint>(
    row: &mut [Weighted<P>],
    t: f64,
    mut emit: impl FnMut(Weighted<P>),
) {
    for length in (0..row.len()).rev() {
        emit(row[0]);
        for i in 0..length {
            row[i] = mix(row[i], row[i + 1], t);
        }
    }
}

/// Pairs each point with its weight.
pub(super) fn weighted<P: ControlPoint>(points: &[P], weights: &[f64]) -> Vec<Weighted<P>> {
    points.iter().copied().zip(weights.iter().copied()).collect()
}

/// A row, and then each row of points on the legs of the one before, down to one point. `share` says
/// how far along, given the new row's level from 1 and the index of the leg.
pub(super) fn levels<P: ControlPoint>(
    row: Vec<Weighted<P>>,
    share: impl Fn(usize, usize) -> f64,
) -> Vec<Vec<P>> {
    let (count, mut rows) = (row.len(), vec![row]);
    for level in 1..count {
        let legs = rows[level - 1].windows(2).enumerate();
        rows.push(legs.map(|(leg, ends)| mix(ends[0], ends[1], share(level, leg))).collect());
    }
    rows.into_iter().map(|row| row.into_iter().map(|(point, _)| point).collect()).collect()
}
