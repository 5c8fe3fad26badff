//! Exact, fast and reproducible rendering of fonts and Bézier paths.

#![forbid(unsafe_code)]

pub mod curve;
mod error;
mod font;
pub mod raster;

pub use error::{Error, ErrorKind, Result};
pub use font::{Font, GlyphId, Metrics};
pub use kurbo;
