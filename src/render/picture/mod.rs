//! A scene placed in a frame, and the forms that it can take.
//!
//! A `frame` places a scene, by its `gravity` and on any `backdrop`, and may give it an `effect`. That
//! makes a [`Picture`], which `bands` turns into finished pixels, `svg_output` into a document, and
//! `field` into distances.

mod backdrop;
mod bands;
mod effect;
mod field;
mod frame;
mod gravity;
mod svg_output;

use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;

use kurbo::{Affine, Size};

use crate::image::{Kind, file, pixel_count};
use crate::render::plan::{Plan, Spares, Viewport};
use crate::{Error, Image, Result, Scene};
use bands::BandRenderer;
pub use frame::Frame;
pub use gravity::Gravity;

/// A [`Scene`] placed in a [`Frame`]. It has a size, and is drawn when it is asked for pixels.
pub struct Picture<'a> {
    scene: &'a Scene,
    frame: Frame,
    width: u32,
    height: u32,
    to_pixels: Affine,
    plan: OnceLock<Plan<'a>>,
    progress: Option<Box<dyn Fn(f64) + Send + Sync + 'a>>,
}

impl std::fmt::Debug for Picture<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({}x{})", self.width, self.height)
    }
}

impl<'a> Picture<'a> {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The way from the scene's coordinates to pixels.
    pub fn transform(&self) -> Affine {
        self.to_pixels
    }

    fn size(&self) -> Size {
        Size::new(self.width.into(), self.height.into())
    }

    fn viewport(&self) -> Viewport {
        let Self { width, height, to_pixels, .. } = *self;
        Viewport {
            width,
            height,
            to_pixels,
            chord_tolerance: self.frame.tolerance,
            tone: self.frame.tone,
            is_seamless: self.frame.is_seamless,
            threads: self.frame.threads,
        }
    }

    fn plan(&self) -> Result<&Plan<'a>> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan);
        }
        let plan = Plan::new(self.scene, None, &self.viewport(), 0, &mut Spares::default())?;
        Ok(self.plan.get_or_init(|| plan))
    }

    /// The work that its filters will take.
    #[cfg(feature = "svg")]
    pub(crate) fn filter_work(&self) -> Result<f64> {
        Ok(self.plan()?.filtered.iter().map(|filtered| filtered.work).sum())
    }

    fn renderer(&self) -> Result<BandRenderer<'_>> {
        Ok(BandRenderer::new((self.scene, self.plan()?), self.viewport(), &self.frame))
    }

    /// Calls `report` with the share that is done, from 0 to 1, now and then while a PNG is written.
    #[must_use]
    pub fn on_progress(mut self, report: impl Fn(f64) + Send + Sync + 'a) -> Self {
        self.progress = Some(Box::new(report));
        self
    }

    /// Whether no shape of the scene covers any pixel.
    ///
    /// # Errors
    /// As for [`Picture::to_image`].
    pub fn is_blank(&self) -> Result<bool> {
        Ok(self.renderer()?.is_blank())
    }

    /// Draws the picture. If all of the scene is one colour, that colour's RGB stays exact at every
    /// alpha on a clear background.
    ///
    /// # Errors
    /// If a coordinate is not finite, a paint or stroke is not valid, or something is past a limit.
    pub fn to_image(&self) -> Result<Image> {
        pixel_count(self.width, self.height)?;
        self.renderer()?.to_image()
    }

    /// The picture as an SVG document of filled paths: text and strokes become their outlines.
    ///
    /// # Errors
    /// As for [`Picture::to_image`], or if the scene uses what SVG has no simple form for: an
    /// image, a sweep gradient or a Porter-Duff blend mode.
    pub fn to_svg(&self) -> Result<String> {
        svg_output::document(self)
    }

    /// Draws the picture and writes it as a PNG, a strip at a time: it is never whole in memory.
    ///
    /// # Errors
    /// As for [`Picture::to_image`], or if the writer fails.
    pub fn write_png(&self, mut writer: impl Write) -> Result<()> {
        let renderer = self.renderer()?;
        let mut progress = |share| self.progress.iter().for_each(|report| report(share));
        renderer.encoding().write(&mut writer, &renderer, &mut progress)
    }

    /// Saves the picture as SVG if the name ends in `.svg`, and as PNG if it ends in `.png` or has
    /// no extension. With the Cargo feature `photo`, `.jpg` or `.jpeg` gives a JPEG, and `.webp` a
    /// lossless WebP. The file appears whole or not at all.
    ///
    /// # Errors
    /// As for [`Picture::write_png`] or [`Picture::to_svg`], or if the extension is another one. An
    /// existing file is then as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let about_file = |error: Error| error.about(path.display());
        if path.extension().is_some_and(|own| own.eq_ignore_ascii_case("svg")) {
            let document = self.to_svg()?;
            return file::write_whole(path, |file| Ok(file.write_all(document.as_bytes())?))
                .map_err(about_file);
        }
        let kind = Kind::of(path, " or .svg").map_err(about_file)?;
        // What cannot be drawn is no fault of the file.
        self.plan()?;
        let write = |file: &mut dyn Write| {
            if kind == Kind::Png {
                self.write_png(file)
            } else {
                self.to_image()?.write_as(kind, file)
            }
        };
        file::write_whole(path, write).map_err(about_file)
    }
}
