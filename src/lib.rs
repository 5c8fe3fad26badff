//! Exact, fast and reproducible rendering of fonts and Bézier paths.

#![forbid(unsafe_code)]

mod canvas;
pub mod curve;
#[cfg(feature = "encoding")]
mod encoding;
mod error;
pub mod font;
#[cfg(feature = "golden")]
pub mod golden;
pub mod inspect;
pub mod raster;
#[cfg(feature = "surface")]
pub mod surface;
#[cfg(feature = "svg")]
pub mod svg;
pub mod text;

pub use canvas::{
    Canvas, Color, Compression, Frame, Gradient, Image, IntoShape, Paint, Pattern, Picture, Scene,
};
pub use curve::stroke::{LineCap, LineJoin, Stroke};
#[cfg(feature = "encoding")]
pub use encoding::{TextEncoding, decode_text};
pub use error::{Error, ErrorKind, Result};
pub use font::Font;
pub use kurbo;
pub use raster::FillRule;
pub use text::Text;
pub use tiny_skia;
pub use tiny_skia::{BlendMode, FilterQuality, SpreadMode};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/canvas.md")]
struct CanvasManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/text.md")]
struct TextManual;

#[cfg(all(doctest, feature = "svg"))]
#[doc = include_str!("../docs/svg.md")]
struct SvgManual;
