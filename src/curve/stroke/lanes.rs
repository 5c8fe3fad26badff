//! A piece of a curve measured at eight places at once, in `f32` or `f64`.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8};

/// A vector of eight floats.
pub(super) trait Lanes<S: Simd>: SimdFloat<S> {
    fn each(simd: S, values: [f64; 8]) -> Self;

    fn all(simd: S, value: f64) -> Self;

    fn sum(self) -> f64;

    fn greatest(self) -> f64;
}

macro_rules! lanes {
    ($($vector:ident $float:ty),*) => {$(
        impl<S: Simd> Lanes<S> for $vector<S> {
            #[inline(always)]
            fn each(simd: S, values: [f64; 8]) -> Self {
                Self::from_fn(simd, #[inline(always)] |lane| values[lane] as $float)
            }

            #[inline(always)]
            fn all(simd: S, value: f64) -> Self {
                Self::splat(simd, value as $float)
            }

            #[inline(always)]
            fn sum(self) -> f64 {
                self.reduce_sum().into()
            }

            #[inline(always)]
            fn greatest(self) -> f64 {
                self.reduce_max().into()
            }
        }
    )*};
}
lanes!(f32x8 f32, f64x8 f64);

/// The weights of a quadratic's three control values in its blossom, for each lane's two parameters.
pub(super) const fn blossom(first: [f64; 8], second: [f64; 8]) -> [[f64; 8]; 3] {
    let (mut weights, mut lane) = ([[0.0; 8]; 3], 0);
    while lane < 8 {
        let (t, u) = (first[lane], second[lane]);
        weights[0][lane] = (1.0 - t) * (1.0 - u);
        weights[1][lane] = (1.0 - t) * u + t * (1.0 - u);
        weights[2][lane] = t * u;
        lane += 1;
    }
    weights
}

/// The legs of a control polygon, with x and y each in all lanes.
#[derive(Clone, Copy)]
pub(super) struct Legs<V>(pub(super) [[V; 3]; 2]);

impl<V> Legs<V> {
    /// Their sum under each lane's weights.
    #[inline(always)]
    pub(super) fn blend<S: Simd>(&self, simd: S, [a, b, c]: [[f64; 8]; 3]) -> [V; 2]
    where
        V: Lanes<S>,
    {
        let ([x, y], a, b, c) = (&self.0, V::each(simd, a), V::each(simd, b), V::each(simd, c));
        [x[0] * a + x[1] * b + x[2] * c, y[0] * a + y[1] * b + y[2] * c]
    }
}
