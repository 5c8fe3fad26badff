//! Drawing SVG documents.
//!
//! ```
//! use inkcast::Color;
//! use inkcast::svg::{Svg, SvgOptions};
//!
//! let icon = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 12">
//!     <circle cx="12" cy="6" r="5" fill="currentColor"/>
//! </svg>"#;
//! let red = Color::rgb(255, 0, 0);
//! let image = Svg::from_bytes(icon, &SvgOptions::new().width(96).color(red))?.render()?;
//! assert_eq!((image.width(), image.height()), (96, 48));
//! assert_eq!(image.pixel(48, 24), Some(red));
//! # Ok::<(), inkcast::Error>(())
//! ```

// `source` reads and checks the document, `tree` has usvg resolve it, and `draw` walks the result
// into a scene, with a file for each kind of thing that it meets.

mod draw;
mod fonts;
mod glyphs;
mod options;
mod source;
mod tree;
mod warnings;

use std::path::Path;

use kurbo::{Affine, Point, Rect, Size};

use crate::{Canvas, Color, FillRule, Frame, Image, Result, Scene};
pub(crate) use glyphs::GlyphSheet;
pub use options::SvgOptions;
use warnings::Warnings;

/// An SVG document, made ready to draw at one size.
#[derive(Clone, Debug)]
pub struct Svg {
    scene: Scene,
    size: (u32, u32),
    natural_size: Size,
    warnings: Vec<String>,
}

impl Svg {
    /// Reads a file.
    ///
    /// # Errors
    /// As for [`Svg::from_bytes`], or if the file cannot be read. The message names it.
    pub fn open(path: impl AsRef<Path>, options: &SvgOptions) -> Result<Self> {
        let path = path.as_ref();
        source::read_file(path)
            .and_then(|bytes| Self::from_bytes(bytes, options))
            .map_err(|error| error.about(path.display()))
    }

    /// Reads a document from a string, or from the bytes of a file.
    ///
    /// # Errors
    /// If it is not SVG, has no size or is past a limit, or the size asked for is not valid. With
    /// [`SvgOptions::strict`], also if there would be a warning.
    pub fn from_bytes(bytes: impl AsRef<[u8]>, options: &SvgOptions) -> Result<Self> {
        options.dpi.map_or(Ok(()), crate::image::check_dpi)?;
        let warnings = Warnings::default();
        let tree = tree::read(bytes.as_ref(), options, &warnings)?;
        let natural_size = Size::new(tree.size().width().into(), tree.size().height().into());
        let (scale, size) = options.output(natural_size)?;
        let scene = draw::to_scene(&tree, scale, size, &warnings)?;
        Ok(Self { scene, size, natural_size, warnings: warnings.finish(options.strict)? })
    }

    /// The width and height of the picture, in pixels.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// The size that the document gives itself, at 96 pixels an inch or at [`SvgOptions::dpi`].
    pub fn natural_size(&self) -> Size {
        self.natural_size
    }

    /// A sentence for each thing in the document that is not drawn as it asks.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The drawing, in pixels. It may reach past [`Svg::size`], where [`Svg::frame`] and
    /// [`Scene::draw_svg`] cut it off.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// A clear frame of the picture's size, in which to render [`Svg::scene`].
    pub fn frame(&self) -> Frame {
        Frame::new().size(self.size.0, self.size.1).background(Color::TRANSPARENT)
    }

    /// Draws the document on a clear background.
    ///
    /// # Errors
    /// As for [`Frame::render`].
    pub fn render(&self) -> Result<Image> {
        self.frame().render(&self.scene)
    }
}

impl Svg {
    /// The drawing cut to its size, and the way from that to a target that has this transform.
    fn placed(&self, transform: Affine, origin: Point) -> (Scene, Affine) {
        let mut clipped = Scene::new();
        clipped.push_clip(
            Rect::new(0.0, 0.0, self.size.0.into(), self.size.1.into()),
            FillRule::NonZero,
        );
        clipped.draw_scene(&self.scene);
        (clipped, transform * Affine::translate(origin.to_vec2()))
    }
}

/// `$outcome` is what the target's drawing calls return.
macro_rules! svg_call {
    ($target:ty $(, -> $outcome:ty)?) => {
        impl $target {
            /// Draws a document, cut to its size, with its top left corner at `origin`.
            ///
            /// # Errors
            /// As for [`Self::draw_scene`].
            pub fn draw_svg(&mut self, svg: &Svg, origin: impl Into<Point>) $(-> $outcome)? {
                let (scene, transform) = svg.placed(self.transform(), origin.into());
                self.submit_scene(&scene, transform)
            }
        }
    };
}

svg_call!(Canvas<'_>, -> Result<()>);
svg_call!(Scene);
