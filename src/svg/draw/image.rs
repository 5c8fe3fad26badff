//! Embedded images.

use kurbo::Rect;
use usvg::{ImageKind, ImageRendering};

use super::{Painter, Place};
use crate::{FilterQuality, Paint, Result, SpreadMode};

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn image(&mut self, image: &usvg::Image, place: Place) -> Result<()> {
        self.budget.spend(place.nesting, 0)?;
        let rect = Rect::new(0.0, 0.0, image.size().width().into(), image.size().height().into());
        let file = match image.kind() {
            _ if !image.is_visible() => return Ok(()),
            ImageKind::PNG(file) => file,
            ImageKind::SVG(tree) => return self.viewport(tree.root(), rect, place),
            ImageKind::JPEG(_) | ImageKind::GIF(_) | ImageKind::WEBP(_) => return Ok(()),
        };
        let Some(pixels) = self.job.stand_ins.image(file).cloned() else { return Ok(()) };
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
}
