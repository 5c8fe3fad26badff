//! The arithmetic of SVG's filters, a tile at a time.
//!
//! A [`Kernel`] makes a `patch` of pixels for an `area` from a `mosaic` of the tiles of each input.
//! Pointwise kernels are in `space`, `color` and `combine`. Those that read a neighbourhood are in
//! `taps`, `morphology`, `convolve` and `lighting`, and those that move pixels are in `moves`.
//! `turbulence` needs no input, and `bytes` leads from and to 8-bit pixels. `power` serves several.
//!
//! All of it is correctly rounded arithmetic in a fixed order, or comes from `libm`, so no processor
//! or vector width changes a value.

mod area;
mod bytes;
mod color;
mod combine;
mod convolve;
mod lighting;
mod morphology;
mod mosaic;
mod moves;
mod patch;
mod power;
mod space;
mod taps;
mod turbulence;

use fearless_simd::Level;

pub(crate) use area::{Area, Tiling};
pub(crate) use bytes::{pack, unpack};
pub(crate) use color::{Flood, Matrix, Transfer};
pub(crate) use combine::Combine;
pub(crate) use convolve::Convolve;
pub(crate) use lighting::{Lighting, Reflection};
pub(crate) use morphology::Morphology;
pub(crate) use mosaic::Mosaic;
pub(crate) use moves::{Cut, Displace, Repeat, Warp};
pub(crate) use patch::Patch;
pub(crate) use space::{Convert, Space};
pub(crate) use taps::{Expand, Taps};
pub(crate) use turbulence::Turbulence;

/// One step of a filter. What it makes of an area depends on nothing but the windows that it names.
pub(crate) trait Kernel: Send + Sync {
    /// The pixels of one of its inputs that `area` of its result depends on. A larger area must not
    /// have a smaller window.
    fn window(&self, _input: usize, area: Area) -> Area {
        area
    }

    /// A box outside which its result is clear, given such a box for each input.
    fn extent(&self, inputs: &[Area]) -> Area {
        inputs.iter().fold(Area::NONE, |all, &input| all.union(input))
    }

    /// The work for one channel of one pixel, in units of about a tenth of a nanosecond.
    fn cost(&self) -> f64 {
        2.0
    }

    /// The same for each pixel of its windows. It is 0 if it only picks some, and does not copy them.
    fn window_cost(&self) -> f64 {
        1.0
    }

    /// Its result in `area`.
    fn apply(&self, level: Level, inputs: &[Mosaic], area: Area) -> Patch;
}

/// Leaves its input as it is.
pub(crate) struct Keep;

impl Kernel for Keep {
    fn apply(&self, _: Level, inputs: &[Mosaic], _: Area) -> Patch {
        inputs[0].patch()
    }
}
