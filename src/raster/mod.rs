//! Outline to coverage: how much of each pixel a shape truly covers. No colour, no fonts.
//!
//! Every pixel is within one level (of 255) of the true area, under either fill rule, also where
//! contours overlap, cross or coincide. The bytes are the same at every [`SimdLevel`].
//!
//! ```
//! use inkcast::kurbo::{Affine, Rect};
//! use inkcast::raster::{FillRule, Mask, Rasterizer};
//!
//! let mut mask = Mask::new(3, 1)?;
//! let shape = Rect::new(0.0, 0.0, 1.25, 1.0);
//! Rasterizer::new().fill(&shape, Affine::IDENTITY, FillRule::NonZero, &mut mask)?;
//! assert_eq!(mask.data(), [255, 64, 0]);
//! # Ok::<(), inkcast::Error>(())
//! ```

// A shape passes through two stages. `resolve` finds its true boundary, and `scan` turns that into
// coverage. The first hands the second a `polyline`, or each curved `edge`. The other
// files are the public types.
mod edge;
mod kept;
mod mask;
mod pixel_box;
mod polyline;
mod prepared;
mod rasterizer;
mod resolve;
mod scan;
mod shape;

pub use crate::simd::SimdLevel;
pub use mask::{Mask, Span};
pub use prepared::PreparedPath;
pub use rasterizer::Rasterizer;

pub(crate) use crate::simd::dispatch_256;
pub(crate) use edge::{Edge, solve_monotone};
pub(crate) use kept::KeptBoundary;
pub(crate) use mask::check_sides;
pub(crate) use pixel_box::PixelBox;
pub(crate) use polyline::set_bits;
pub(crate) use resolve::{
    Fineness, Grouper, Part, Resolver, boundary_stretches, find_if_rectangle, merge,
};
pub(crate) use scan::{
    BAND, Boundary, Chord, Coverage, CoverageView, Edges, Levels, Run, Scanner, TILE, flat_tile,
    multiply, portions,
};
pub(crate) use shape::{elements_of, shape_tolerance};

/// Which points count as inside a shape, by how many times its contours wind around them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// Any winding number but zero. Fonts use this rule, and it is SVG's default.
    #[default]
    NonZero,
    /// Odd winding numbers.
    EvenOdd,
}

/// Which winding numbers are inside: those that have any of these bits set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inside(i32);

impl Inside {
    pub(crate) const ODD: Self = Self(1);
    /// Where there are no more than two windings.
    pub(crate) const TWO: Self = Self(2);
    pub(crate) const NEGATIVE: Self = Self(i32::MIN);

    #[inline]
    fn contains(self, winding: i32) -> bool {
        winding & self.0 != 0
    }
}

impl From<FillRule> for Inside {
    fn from(rule: FillRule) -> Self {
        match rule {
            FillRule::NonZero => Self(!0),
            FillRule::EvenOdd => Self::ODD,
        }
    }
}

/// Coordinates are rounded to 16.16 fixed point, so that pieces meet exactly and sums are exact.
pub(crate) const FRACTION_BITS: u32 = 16;

/// One pixel in fixed point.
pub(crate) const ONE: u32 = 1 << FRACTION_BITS;

/// The nearest fixed-point value to a coordinate within the canvas.
#[inline]
fn to_fixed(pixels: f64) -> u32 {
    // The sum's last bit is worth one fixed-point unit, so the addition does the rounding.
    (pixels + ROUNDER).to_bits() as u32
}

/// `pixels`, moved to the nearest value that fixed point holds exactly.
#[inline]
pub(crate) fn snap(pixels: f64) -> f64 {
    (pixels + ROUNDER) - ROUNDER
}

const ROUNDER: f64 = (3u64 << (51 - FRACTION_BITS)) as f64;

#[inline]
fn from_fixed(fixed: u32) -> f64 {
    f64::from(fixed) / f64::from(ONE)
}

// `f64::min` and `max` pay for NaN handling, and clipping has already refused NaN.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
