//! A picture as a distance field.

use kurbo::{Affine, BezPath};

use super::Picture;
use crate::image::pixel_count;
use crate::paint::Source;
use crate::raster::Mask;
use crate::scene::{AsRegion, Op, PathBuilder};
use crate::{Color, Error, FillRule, FilledPath, Image, Result};

impl Picture<'_> {
    /// The signed distance to the edge of all that is drawn, as a grey image. The edge is at 127.5,
    /// and `spread` pixels inside is 255. Colours do not count, but a clear shape is left out.
    ///
    /// # Errors
    /// If the scene has more than fills and strokes, such as a clip, a layer or an image. Otherwise
    /// as for [`FilledPath::distance_field`] and [`Picture::to_image`].
    pub fn to_distance_field(&self, spread: f64) -> Result<Image> {
        pixel_count(self.width, self.height)?;
        let (mut builder, mut all) = (PathBuilder::default(), BezPath::new());
        for op in &self.scene.ops {
            let (region, placement) = match op {
                Op::Draw(..) if op.plain_color().is_some_and(|color| color.a == 0) => continue,
                Op::Draw(region, placement, paint)
                    if !matches!(paint.source, Source::Pattern(_)) =>
                {
                    (region, placement)
                }
                _ => {
                    return Err(Error::invalid(
                        "a distance field is made of fills and strokes alone, with no clip, layer, image or colour glyph that has those",
                    ));
                }
            };
            let (outline, rule) =
                builder.path(region.as_region(), self.to_pixels * *placement, None)?;
            all.extend(FilledPath::new(outline, rule)?.path());
        }
        let mut mask = Mask::new(self.width, self.height)?;
        FilledPath::new(all, FillRule::NonZero)?.distance_field(
            Affine::IDENTITY,
            spread,
            &mut mask,
        )?;
        let mut image =
            self.frame.with_file_settings(Image::from_mask(mask, Color::WHITE, Color::BLACK));
        // Distances are no colours.
        image.metadata.profile = None;
        Ok(image)
    }
}
