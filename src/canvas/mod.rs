//! Coverage and paint to pixels, and reading and writing PNG.

mod color;
pub(crate) mod decode;
mod encode;
pub(crate) mod file;
mod fill;
mod frame;
mod image;

pub use color::Color;
pub use frame::Frame;
pub(crate) use frame::{Extent, ink_bounds};
pub use image::Image;
pub(crate) use image::pixel_count;
