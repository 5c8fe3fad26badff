//! Fitting a cubic to the unit normal of a piece, with all of its samples in one vector.
//!
//! The cubic is exact at the ends, and its handles lie along the tangents there. That leaves two
//! lengths, which least squares finds.

use std::ops::{Add, Div, Mul, Sub};

use kurbo::Vec2;

use super::segment::Curve;

/// Where a piece is measured. The error of a fit has at most four humps.
pub(super) const SAMPLES: [f64; 7] = [0.11, 0.23, 0.36, 0.5, 0.64, 0.77, 0.89];

/// How much a squared slide counts in the fit of a gentle piece, beside an error across the edge.
const SLIDE_WEIGHT: f64 = 1e-3;

/// `f32` is precise enough if the fit may be off by this share of the pen's radius, as it may for
/// all but very wide pens. It is twice as quick.
const COARSE: f64 = 2e-4;

/// The inner control points of the cubic, if it stays within `allowed` of the normal.
///
/// `directions` are those of the piece's legs. If the piece is gentle, `edge_curvature` bounds that
/// of its edges, in units of the pen's radius, and the cubic may slide along them.
pub(super) fn fit_normal(
    piece: &Curve,
    directions: [Vec2; 3],
    edge_curvature: Option<f64>,
    allowed: f64,
) -> Option<[Vec2; 2]> {
    if allowed >= COARSE {
        fit::<f32>(piece, directions, edge_curvature, allowed)
    } else {
        fit::<f64>(piece, directions, edge_curvature, allowed)
    }
}

fn fit<T: Real>(
    piece: &Curve,
    [first, _, last]: [Vec2; 3],
    edge_curvature: Option<f64>,
    allowed: f64,
) -> Option<[Vec2; 2]> {
    // The eighth lane is a spare, with weights that make it count for nothing.
    let all = |value: f64| Lanes([T::of(value); 8]);

    // Everything is turned so that the piece starts along x, and scaled to a size of about 1.
    let [a, b, c] = piece.legs;
    let scale = (a + b + c).dot(first + last).recip();
    let turned = |vector: Vec2| Vec2::new(vector.dot(first), first.cross(vector));
    let ([a, b, c], end) =
        ([turned(a) * scale, turned(b) * scale, turned(c) * scale], turned(last));
    let speeds = [
        Lanes::<T>::of(|s, _| s * s, 1.0),
        Lanes::<T>::of(|s, t| 2.0 * s * t, 1.0),
        Lanes::<T>::of(|_, t| t * t, 1.0),
    ];
    let x = speeds[0] * all(a.x) + speeds[1] * all(b.x) + speeds[2] * all(c.x);
    let y = speeds[0] * all(a.y) + speeds[1] * all(b.y) + speeds[2] * all(c.y);
    let inverse = Lanes::<T>::of(|_, _| 1.0, 0.0) / (x * x + y * y).map(T::sqrt);
    let (x, y) = (x * inverse, y * inverse);

    // The two handles' effects and the miss without them: across the edge, then along it.
    let (of_first, of_last) =
        (Lanes::<T>::of(|s, t| 3.0 * s * s * t, 0.0), Lanes::<T>::of(|s, t| 3.0 * s * t * t, 0.0));
    let (of_start, of_end) = (
        Lanes::<T>::of(|s, t| s * s * (s + 3.0 * t), 0.0),
        Lanes::<T>::of(|s, t| t * t * (t + 3.0 * s), 0.0),
    );
    let (end_across, end_along) =
        (x * all(end.y) - y * all(end.x), x * all(end.x) + y * all(end.y));
    let across = [
        all(0.0) - of_first * y,
        of_last * end_across,
        Lanes::<T>::of(|_, _| 1.0, 0.0) - of_start * x - of_end * end_along,
    ];
    let along = [of_first * x, of_last * end_along, of_end * end_across - of_start * y];

    let weight = all(if edge_curvature.is_some() { SLIDE_WEIGHT } else { 1.0 });
    let sum = |i: usize, j: usize| (across[i] * across[j] + along[i] * along[j] * weight).sum();
    let (aa, ab, bb, a_miss, b_miss) = (sum(0, 0), sum(0, 1), sum(1, 1), sum(0, 2), sum(1, 2));
    let scale = (aa * bb - ab * ab).recip();
    let lengths = [(a_miss * bb - b_miss * ab) * scale, (b_miss * aa - a_miss * ab) * scale];

    let miss = |[a, b, plain]: [Lanes<T>; 3]| {
        (a * all(lengths[0]) + b * all(lengths[1]) - plain).map(T::abs)
    };
    let (slide, one) = (miss(along), T::of(1.0));
    let share = edge_curvature.map_or(all(1.0), |curvature| {
        (slide * all(curvature)).map(|share| if share < one { share } else { one })
    });
    let is_close = (miss(across) + slide * share)
        .0
        .iter()
        .fold(true, |all, &error| all & (error <= T::of(allowed)));
    is_close.then(|| [first.turn_90() + first * lengths[0], last.turn_90() + last * lengths[1]])
}

/// `f32` or `f64`.
trait Real:
    Copy
    + PartialOrd
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    fn of(value: f64) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
}

macro_rules! real {
    ($($float:ty),*) => {$(
        impl Real for $float {
            fn of(value: f64) -> Self {
                value as Self
            }

            fn sqrt(self) -> Self {
                self.sqrt()
            }

            fn abs(self) -> Self {
                self.abs()
            }
        }
    )*};
}
real!(f32, f64);

/// One value for each sample. The compiler makes vector code of these.
#[derive(Clone, Copy)]
struct Lanes<T>([T; 8]);

impl<T: Real> Lanes<T> {
    /// A function of `1 - t` and `t` at each sample.
    #[inline(always)]
    fn of(weight: impl Fn(f64, f64) -> f64, eighth: f64) -> Self {
        let at = |sample: usize| T::of(weight(1.0 - SAMPLES[sample], SAMPLES[sample]));
        Self([at(0), at(1), at(2), at(3), at(4), at(5), at(6), T::of(eighth)])
    }

    #[inline(always)]
    fn map(self, each: impl Fn(T) -> T) -> Self {
        Self(std::array::from_fn(|lane| each(self.0[lane])))
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let half: [T; 4] = std::array::from_fn(|lane| self.0[lane] + self.0[lane + 4]);
        ((half[0] + half[2]) + (half[1] + half[3])).into()
    }
}

macro_rules! lanewise {
    ($($operation:ident $method:ident),*) => {$(
        impl<T: Real> $operation for Lanes<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}
lanewise!(Add add, Sub sub, Mul mul, Div div);
