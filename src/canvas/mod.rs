//! Coverage and paint to pixels, and pixels to PNG.

mod color;
mod encode;
mod file;
mod fill;
mod frame;
mod image;

pub use color::Color;
pub use frame::Frame;
pub(crate) use frame::{Extent, ink_bounds};
pub use image::Image;
