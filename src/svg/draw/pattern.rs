//! Patterns: drawn again for each tile where few show, and repeated as an image where many do.

use kurbo::{Affine, Rect, Size, Vec2};

use super::convert::{self, affine, is_invertible};
use super::filter::has_filter;
use super::shape::Mark;
use super::{Painter, Place};
use crate::{BlendMode, Color, Frame, Paint, Pattern, Result};

/// Up to this many tiles in a shape are drawn one by one.
const FEW_TILES: f64 = 16.0;
/// The most pixels along the side of a tile's image.
const MAX_TILE_SIDE: f64 = 2048.0;
/// Up to this many tiles are drawn one by one if an image would lose their detail.
const FEW_LARGE_TILES: f64 = 1024.0;

/// The address of a pattern in the tree, and the size of its image.
pub(super) type TileKey = (*const usvg::Pattern, u32, u32);

impl Painter<'_> {
    /// Paints a mark with a pattern.
    #[inline(never)]
    pub(super) fn pattern(
        &mut self,
        mark: Mark,
        pattern: &usvg::Pattern,
        place: Place,
    ) -> Result<()> {
        let rect = pattern.rect();
        let tile = Size::new(rect.width().into(), rect.height().into());
        let corner = convert::point(rect.x(), rect.y()).to_vec2();
        let to_shape = affine(pattern.transform()) * Affine::translate(corner);
        let inside = place.in_definition(to_shape)?;
        let shown = place.to_pixels.transform_rect_bbox(mark.bounds).intersect(self.visible);
        if !is_invertible(to_shape) || !is_invertible(inside.to_pixels) || shown.is_zero_area() {
            return Ok(());
        }
        let to_cells = (inside.to_pixels * scale_by(tile)).inverse();
        // Whole pixels, since a tile that only shares one with the shape still colours it.
        let cells = to_cells.transform_rect_bbox(shown.expand()).expand();
        let [a, b, c, d, ..] = inside.to_pixels.as_coeffs();
        let pixels = Size::new(tile.width * libm::hypot(a, b), tile.height * libm::hypot(c, d));
        let few = match pixels.max_side() {
            side if side > MAX_TILE_SIDE => FEW_LARGE_TILES,
            // A clip along a background's own edge would thin it there. An image has no such seam.
            _ if overflows(pattern.root(), tile) => 1.0,
            _ => FEW_TILES,
        };
        self.scene.set_transform(place.to_pixels);
        if (1.0..=few).contains(&cells.area()) {
            let depth = self.scene.depth();
            mark.push_clip(&mut self.scene);
            self.scene.push_layer(place.opacity, BlendMode::SourceOver);
            self.each_tile(pattern.root(), tile, cells, inside)?;
            self.scene.pop_to(depth);
        } else {
            let (image, to_tile) = self.tile_image(pattern, tile, pixels, inside)?;
            let paint = Paint::from(image).transform(to_shape * to_tile);
            mark.draw(&mut self.scene, paint.opacity(place.opacity));
        }
        Ok(())
    }

    fn each_tile(&mut self, root: &usvg::Group, tile: Size, cells: Rect, at: Place) -> Result<()> {
        let needs_clip = overflows(root, tile);
        for row in 0..cells.height() as u32 {
            for column in 0..cells.width() as u32 {
                let cell = cells.origin() + Vec2::new(column.into(), row.into());
                let shift = Vec2::new(cell.x * tile.width, cell.y * tile.height);
                let place = Place { to_pixels: at.to_pixels.pre_translate(shift), ..at };
                // Added, so that the shares of a pixel on the border of two tiles make a whole.
                self.scene.push_layer(1.0, BlendMode::Plus);
                if needs_clip {
                    self.viewport(root, tile.to_rect(), place)?;
                } else {
                    self.group(root, place)?;
                }
                self.scene.pop();
            }
        }
        Ok(())
    }

    /// One tile at about the size that it has in the picture, and the way from its pixels to it.
    fn tile_image(
        &mut self,
        pattern: &usvg::Pattern,
        tile: Size,
        pixels: Size,
        inside: Place,
    ) -> Result<(Pattern, Affine)> {
        // Never finer than the picture: sampling would then skip detail, and thin lines would beat.
        let [width, height] = [pixels.width, pixels.height]
            .map(|side| (side + 1e-3).floor().clamp(1.0, MAX_TILE_SIDE));
        let to_tile = scale_by(Size::new(tile.width / width, tile.height / height));
        let key = (std::ptr::from_ref(pattern), width as u32, height as u32);
        if let Some(image) = self.tiles.get(&key) {
            return Ok((image.clone(), to_tile));
        }
        self.budget.spend_pixels(width * height)?;
        let outer_scene = std::mem::take(&mut self.scene);
        let outer_visible =
            std::mem::replace(&mut self.visible, Rect::new(0.0, 0.0, width, height));
        self.group(pattern.root(), Place { to_pixels: to_tile.inverse(), ..inside })?;
        self.visible = outer_visible;
        let scene = std::mem::replace(&mut self.scene, outer_scene);
        let frame = Frame::new().size(key.1, key.2).background(Color::TRANSPARENT);
        let image = if self.budget.only_counts() {
            Pattern::from_rgba(1, 1, vec![0; 4])
        } else {
            let picture = frame.place(&scene)?;
            self.budget.spend_on_tile(picture.filter_work()?)?;
            Pattern::from_image(&picture.to_image()?)?
        };
        self.tiles.insert(key, image.clone());
        Ok((image, to_tile))
    }
}

/// Whether a pattern's contents may reach past its tile by more than the rounding of `f32`.
fn overflows(root: &usvg::Group, tile: Size) -> bool {
    let room = tile.to_rect().inflate(1e-6 * tile.width, 1e-6 * tile.height);
    has_filter(root)
        || root.stroke_bounding_box().is_some_and(|ink| {
            !room.contains_rect(affine(root.transform()).transform_rect_bbox(convert::rect(ink)))
        })
}

fn scale_by(size: Size) -> Affine {
    Affine::scale_non_uniform(size.width, size.height)
}
