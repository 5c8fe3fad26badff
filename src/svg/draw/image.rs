//! Embedded images.

use std::sync::Arc;

use kurbo::Rect;
use usvg::{ImageKind, ImageRendering};

use super::{Painter, Place};
use crate::{FilterQuality, Image, Paint, Pattern, Result, SpreadMode};

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn image(&mut self, image: &usvg::Image, place: Place) -> Result<()> {
        self.budget.spend(place.nesting, 0)?;
        let rect = Rect::new(0.0, 0.0, image.size().width().into(), image.size().height().into());
        let file = match image.kind() {
            _ if !image.is_visible() => return Ok(()),
            ImageKind::PNG(file) => file,
            ImageKind::SVG(tree) => return self.viewport(tree.root(), rect, place),
            // A document's own were refused as it was read, but a font's glyphs may hold these.
            ImageKind::JPEG(_) | ImageKind::GIF(_) | ImageKind::WEBP(_) => {
                self.warnings.add("a JPEG, GIF or WebP image in a font is not drawn");
                return Ok(());
            }
        };
        let Some(pixels) = self.decode(file, rect.area())? else { return Ok(()) };
        let filter = match image.rendering_mode() {
            ImageRendering::OptimizeSpeed
            | ImageRendering::CrispEdges
            | ImageRendering::Pixelated => FilterQuality::Nearest,
            _ => FilterQuality::Bilinear,
        };
        let paint = Paint::from(pixels.spread(SpreadMode::Pad).filter(filter));
        self.scene.set_transform(place.to_pixels);
        self.scene.fill(rect, paint.opacity(place.opacity));
        Ok(())
    }

    /// The pixels of a PNG file, which is decoded once however often it is used.
    fn decode(&mut self, file: &Arc<Vec<u8>>, pixel_count: f64) -> Result<Option<Pattern>> {
        if let Some(known) = self.images.get(file) {
            return Ok(known.clone());
        }
        self.budget.spend_pixels(pixel_count)?;
        let pixels = Image::decode_png(file)
            .and_then(|image| Pattern::from_image(&image))
            .inspect_err(|error| self.warnings.add(format!("a PNG image is not drawn: {error}")))
            .ok();
        self.images.insert(file.clone(), pixels.clone());
        Ok(pixels)
    }
}
