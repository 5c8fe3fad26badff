//! Coverage and paint to pixels, and reading and writing PNG.

mod blend;
mod color;
mod compositor;
pub(crate) mod decode;
mod develop;
mod direct;
mod encode;
mod figure;
pub(crate) mod file;
mod format;
mod frame;
mod gradient;
mod image;
mod into_shape;
mod mix;
mod outlines;
mod paint;
mod pattern;
mod picture;
mod plan;
mod scene;
mod shade;
mod surface;
mod threads;
mod tone;

pub use color::Color;
#[cfg(feature = "svg")]
pub(crate) use compositor::LayerStyle;
pub use direct::Canvas;
pub use encode::Compression;
pub use frame::Frame;
pub use gradient::Gradient;
pub use image::Image;
pub(crate) use image::pixel_count;
pub use into_shape::IntoShape;
pub use paint::Paint;
pub use pattern::Pattern;
pub use picture::Picture;
pub use scene::Scene;
