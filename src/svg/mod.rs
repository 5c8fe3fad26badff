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

// `source` parses the XML, and `document` gives its elements their styles with `css`. `plain` then
// writes a document with no CSS, text or links, within the `limits`. It has `text` lay out the text,
// and `files` read what is linked. `tree` has usvg resolve that document, and `draw` walks the result
// into a scene. Text and each long `outline` pass usvg by, behind a `stand_in`.

mod css;
mod document;
mod draw;
mod files;
mod glyphs;
mod limits;
mod options;
mod outline;
mod plain;
mod shapes;
mod source;
mod stand_in;
mod text;
mod tree;
mod warnings;

use std::borrow::Cow;
use std::path::Path;

use kurbo::{Affine, Point, Rect, Size};

use crate::{Canvas, Color, Effect, Error, FillRule, Frame, Image, Result, Scene};
use document::Reading;
use files::Files;
pub(crate) use glyphs::GlyphSheet;
pub use options::{GenericFamily, SvgOptions};
pub use shapes::SvgShape;
use warnings::Warnings;

/// How far from a document's viewport its ink is looked for, as a multiple of its size.
const INK_REACH: f64 = 1000.0;

/// An SVG document, made ready to draw at one size.
#[derive(Clone, Debug)]
pub struct Svg {
    scene: Scene,
    size: (u32, u32),
    natural_size: Size,
    warnings: Vec<String>,
    borrowing_note: Option<String>,
}

impl Svg {
    /// Reads a file.
    ///
    /// # Errors
    /// As for [`Svg::from_bytes`], or if the file cannot be read. The message names it.
    pub fn open(path: impl AsRef<Path>, options: &SvgOptions) -> Result<Self> {
        let path = path.as_ref();
        source::read_file(path)
            .and_then(|bytes| Self::read(&bytes, Some(path), options))
            .map_err(|error| error.about(path.display()))
    }

    /// Reads a document from a string, or from the bytes of a file.
    ///
    /// # Errors
    /// If it is not SVG, has no size or is past a limit, or the size asked for is not valid. With
    /// [`SvgOptions::strict`], also if there would be a warning.
    pub fn from_bytes(bytes: impl AsRef<[u8]>, options: &SvgOptions) -> Result<Self> {
        Self::read(bytes.as_ref(), None, options)
    }

    fn read(bytes: &[u8], file: Option<&Path>, options: &SvgOptions) -> Result<Self> {
        options.dpi.map_or(Ok(()), crate::image::check_dpi)?;
        let (allowance, warnings, mut stand_ins): (_, Warnings, _) = Default::default();
        let files = Files::new(options.allowed_folder.as_deref(), &allowance, &warnings)?;
        let reading =
            Reading { options, allowance: &allowance, warnings: &warnings, files: &files };
        let plain =
            plain::write(bytes, (files.folder_of(file).as_deref(), 0, 0), reading, &mut stand_ins)?;
        let dpi = options.pixels_per_inch();
        let tree = tree::resolve(&plain.text, &stand_ins, dpi)?;
        let mut area = Rect::new(0.0, 0.0, tree.size().width().into(), tree.size().height().into());
        let visible = area.inflate(INK_REACH * area.width(), INK_REACH * area.height());
        let job = draw::Job {
            stand_ins: &stand_ins,
            warnings: &warnings,
            dpi,
            zoom: 1.0,
            to_pixels: Affine::IDENTITY,
            visible,
            background: None,
        };
        if options.crops_to_ink || plain.is_excerpt {
            let ink = draw::to_scene(&tree, job)?
                .ink_bounds(Affine::IDENTITY)?
                .map(|ink| ink.intersect(visible));
            area = ink.filter(|ink| !ink.is_zero_area()).ok_or_else(|| {
                Error::invalid("nothing is drawn, so there is no ink to cut the picture to")
            })?;
        }
        let (scale, size) = options.output(area.size())?;
        let scene = draw::to_scene(
            &tree,
            draw::Job {
                zoom: options.scale.unwrap_or(1.0),
                to_pixels: Affine::translate(-area.origin().to_vec2()).then_scale(scale),
                visible: Rect::new(0.0, 0.0, size.0.into(), size.1.into()),
                background: plain.background,
                ..job
            },
        )?;
        let loans =
            plain.fonts.borrowed.iter().map(|(name, characters)| (name.clone(), &characters[..]));
        let borrowing_note = crate::text::borrowing_note(loans);
        Ok(Self {
            scene,
            size,
            natural_size: area.size(),
            warnings: warnings.finish(options.strict)?,
            borrowing_note,
        })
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

    /// A line that names the installed fonts that were taken for missing characters, if any were.
    pub fn borrowing_note(&self) -> Option<&str> {
        self.borrowing_note.as_deref()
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

    /// The frame and the scene that show the document as `frame` asks: with its margins, transform,
    /// size and so on. It is the document's viewport that is fitted, and not its ink. The effect is
    /// applied as by [`Frame::apply_effect`].
    ///
    /// ```
    /// use inkcast::svg::{Svg, SvgOptions};
    /// use inkcast::{Effect, Frame};
    ///
    /// let document = r#"<svg width="30" height="20"><circle r="5"/></svg>"#;
    /// let svg = Svg::from_bytes(document, &SvgOptions::new())?;
    /// let (frame, scene) = svg.in_frame(&Frame::new().margin(4), &Effect::new())?;
    /// assert_eq!(frame.render(&scene)?.width(), 38);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Frame::place`].
    pub fn in_frame(&self, frame: &Frame, effect: &Effect) -> Result<(Frame, Cow<'_, Scene>)> {
        let mut viewport = Scene::new();
        viewport.fill(self.viewport(), Color::BLACK);
        let viewport = frame.apply_effect(&viewport, effect);
        let fitted = frame.place(&viewport)?;
        let (size, transform) = ((fitted.width(), fitted.height()), fitted.transform());
        let fixed = frame.clone().size(size.0, size.1).transform(transform).origin(Point::ZERO);
        if size == self.size && transform == Affine::IDENTITY && *effect == Effect::new() {
            // The picture's edges do the clipping.
            return Ok((fixed, Cow::Borrowed(&self.scene)));
        }
        let mut clipped = Scene::new();
        clipped.draw_svg(self, Point::ZERO);
        let changed = match frame.apply_effect(&clipped, effect) {
            Cow::Owned(changed) => changed,
            Cow::Borrowed(_) => clipped,
        };
        Ok((fixed, Cow::Owned(changed)))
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
    fn viewport(&self) -> Rect {
        Rect::new(0.0, 0.0, self.size.0.into(), self.size.1.into())
    }

    /// The drawing cut to its size, and the way from that to a target that has this transform.
    fn placed(&self, transform: Affine, origin: Point) -> (Scene, Affine) {
        let mut clipped = Scene::new();
        clipped.push_clip(self.viewport(), FillRule::NonZero);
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
