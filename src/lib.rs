//! Exact, fast and reproducible rendering of fonts and Bézier paths.
//!
//! Every pixel of a fill is within 1 level (of 255) of the area that the shape covers, and is the
//! same on every processor. Coordinates are pixels with y down. Geometry is [`kurbo`]'s, and
//! whatever can fail returns an [`Error`].
//!
//! # Three levels of use
//!
//! A [`Text`] becomes a PNG in one statement, in the built-in [`Font`] unless it is given another:
//!
//! ```no_run
//! inkcast::Text::new("Hello, world").size(48.0).render()?.save("hello.png")?;
//! # Ok::<(), inkcast::Error>(())
//! ```
//!
//! A [`Canvas`] draws shapes, strokes and text, on its own pixels or on yours. A [`Scene`] records
//! the same calls, for a [`Frame`] to fit a picture around and write as PNG or SVG.
//!
//! ```
//! use inkcast::{Canvas, Color, Stroke, Text, kurbo::Circle};
//!
//! let disc = Circle::new((50.0, 50.0), 40.0);
//! let mut canvas = Canvas::new(100, 100)?;
//! canvas.fill(disc, Color::WHITE)?;
//! canvas.stroke(disc, &Stroke::new(3.0), Color::BLACK)?;
//! canvas.draw_label(&Text::new("42"), disc.center, (0.5, 0.5))?;
//! let png = canvas.to_image()?.encode_png()?;
//! # Ok::<(), inkcast::Error>(())
//! ```
//!
//! A [`raster::Rasterizer`] turns an outline into coverage, and allocates nothing once warm:
//!
//! ```
//! use inkcast::kurbo::{Affine, Rect};
//! use inkcast::raster::{FillRule, Mask, Rasterizer};
//!
//! let mut mask = Mask::new(3, 1)?;
//! let bar = Rect::new(0.8, 0.0, 2.0, 1.0);
//! Rasterizer::new().fill(bar, Affine::IDENTITY, FillRule::NonZero, &mut mask)?;
//! assert_eq!(mask.data(), [51, 255, 0]);
//! # Ok::<(), inkcast::Error>(())
//! ```
//!
//! # Features
//!
//! All of the above needs no feature, so a library user starts from `default-features = false`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `svg` | The module `svg`, which draws SVG documents. It turns on `encoding`. |
//! | `golden` | The module `golden`, which compares images and tests them against stored PNGs. |
//! | `surface` | The module `surface`: warps, patches and solids. |
//! | `system-fonts` | `font::SystemFonts`, which finds installed fonts by name and for missing characters. |
//! | `photo` | JPEG, WebP and GIF in `Image::open_photo`, and JPEG and WebP in [`Image::save`]. |
//! | `dictionaries` | Wrapping Thai, Lao, Khmer and Burmese between words. |
//! | `hinting` | Light and full [`font::Hinting`]. |
//! | `woff` | WOFF and WOFF2 files in [`Font::open`] and [`Font::from_bytes`]. |
//! | `encoding` | `decode_text`, for text in UTF-16 and legacy encodings. |
//! | `cli` (default) | The `inkcast` command, and all of the features above. |
//! | `ufo` | The module `ufo`, which checks and mends the sources of a font. |
//! | `image` | The `image` crate's `RgbaImage` as a [`Target`], a [`Pattern`] and the subject of a golden test. |
//! | `plotters` | `PlottersBackend`, which draws the charts of the plotters crate on a canvas. |

#![forbid(unsafe_code)]

pub mod curve;
#[cfg(feature = "encoding")]
mod encoding;
mod error;
mod filled;
#[cfg(feature = "svg")]
mod filter;
pub mod font;
#[cfg(feature = "golden")]
pub mod golden;
mod image;
pub mod inspect;
mod interop;
mod length;
mod paint;
pub mod raster;
mod render;
mod scene;
mod simd;
#[cfg(feature = "surface")]
pub mod surface;
#[cfg(feature = "svg")]
pub mod svg;
pub mod text;
mod threads;
#[cfg(feature = "ufo")]
pub mod ufo;

pub use self::image::{Color, Compression, Image, PixelFormat};
pub use curve::stroke::{LineCap, LineJoin, Stroke};
#[cfg(feature = "encoding")]
pub use encoding::{TextEncoding, decode_text};
pub use error::{Error, ErrorKind, Result};
pub use filled::FilledPath;
pub use font::Font;
#[cfg(feature = "plotters")]
pub use interop::plotters::PlottersBackend;
pub use kurbo;
pub use length::Length;
pub use paint::{Gradient, Paint, Pattern};
pub use raster::FillRule;
pub use render::{Canvas, Frame, Gravity, Picture, PreparedScene, Target};
pub use scene::{Effect, IntoShape, Scene};
pub use text::Text;
pub use tiny_skia;
pub use tiny_skia::{BlendMode, FilterQuality, SpreadMode};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "golden"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/canvas.md")]
struct CanvasManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/text.md")]
struct TextManual;

#[cfg(all(doctest, feature = "svg"))]
#[doc = include_str!("../docs/svg.md")]
struct SvgManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/strokes.md")]
struct StrokesManual;

#[cfg(all(doctest, feature = "golden"))]
#[doc = include_str!("../docs/golden.md")]
struct GoldenManual;

#[cfg(all(doctest, feature = "golden"))]
#[doc = include_str!("../docs/upgrading.md")]
struct UpgradingManual;
