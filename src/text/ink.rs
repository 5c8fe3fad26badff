//! Positioned glyphs to outlines and colour pictures.

use std::collections::{HashMap, hash_map::Entry};
use std::sync::Arc;

use kurbo::{Affine, BezPath, PathEl};

use super::PositionedGlyph;
use super::lines::{Decoration, Plane};
use crate::font::{HintedGlyph, Hinting};
use crate::raster::{FillRule, Part, PreparedPath, merge};
use crate::{Color, Font, Paint, Result, Scene, Stroke};

/// What a run of glyphs draws.
#[derive(Clone, Debug)]
pub(super) struct Ink {
    /// All plain glyphs of each colour, in order of the colours' first use.
    fills: Vec<(Color, Arc<[Part]>)>,
    /// The glyphs that bring their own colours.
    pictures: Scene,
    backgrounds: Scene,
    /// The indices of the glyphs that draw nothing.
    pub(super) blanks: Vec<usize>,
    pub(super) warnings: Vec<String>,
}

/// A glyph, in font units unless it is made for its size.
enum Art {
    Blank,
    Outline(Arc<PreparedPath>),
    Hinted(HintedGlyph),
    Picture(Scene),
}

impl Ink {
    /// `place` gives each glyph's way from pixels around its own origin to the scene.
    pub(super) fn new(
        glyphs: &[PositionedGlyph],
        fonts: &[Font],
        (palette, hinting): (u16, Hinting),
        place: impl Fn(&PositionedGlyph) -> Affine,
    ) -> Result<Self> {
        let mut known = HashMap::new();
        let mut fill_of_color = HashMap::new();
        let mut fills: Vec<(Color, Vec<Part>)> = Vec::new();
        let (mut pictures, mut blanks, mut warnings) =
            (Scene::new(), Vec::new(), Vec::<String>::new());
        let mut indices = 0..;
        let look =
            |glyph: &PositionedGlyph| (glyph.font, glyph.size.to_bits(), glyph.color.to_array());
        for run in glyphs.chunk_by(|a, b| look(a) == look(b)) {
            let PositionedGlyph { font, size, color, .. } = run[0];
            let scale = size / fonts[font].units_per_em();
            let to_pixels = Affine::scale_non_uniform(scale, -scale);
            let arts: &mut HashMap<_, _> = known.entry(look(&run[0])).or_default();
            let fill = *fill_of_color.entry(color.to_array()).or_insert_with(|| {
                fills.push((color, Vec::with_capacity(run.len())));
                fills.len() - 1
            });
            for (glyph, index) in run.iter().zip(&mut indices) {
                let art = match arts.entry(glyph.id) {
                    Entry::Occupied(slot) => slot.into_mut(),
                    Entry::Vacant(slot) => {
                        slot.insert(Art::new(glyph, &fonts[font], (palette, hinting))?)
                    }
                };
                let transform = place(glyph) * to_pixels;
                match art {
                    Art::Blank => blanks.push(index),
                    Art::Hinted(hinted) => {
                        fills[fill]
                            .1
                            .push(Part { path: hinted.path.clone(), transform: place(glyph) });
                        let is_new =
                            |warning: &&str| !warnings.iter().any(|known| known == warning);
                        warnings.extend(hinted.warning().filter(is_new).map(String::from));
                    }
                    Art::Outline(path) => {
                        fills[fill].1.push(Part { path: path.clone(), transform })
                    }
                    Art::Picture(picture) => {
                        pictures.set_transform(transform);
                        pictures.draw_scene(picture);
                    }
                }
            }
        }
        let fills = fills.into_iter().map(|(color, parts)| (color, parts.into())).collect();
        Ok(Self { fills, pictures, backgrounds: Scene::new(), blanks, warnings })
    }

    /// Adds backgrounds and stripes. A stripe is one shape with the glyphs of its colour.
    pub(super) fn decorated(mut self, decorations: &[Decoration], plane: &Plane) -> Result<Self> {
        let mut by_color: Vec<(Decoration, BezPath)> = Vec::new();
        let mut indices = HashMap::new();
        for decoration in decorations {
            let index = *indices
                .entry((decoration.color.to_array(), decoration.is_background))
                .or_insert_with(|| {
                    by_color.push((*decoration, BezPath::new()));
                    by_color.len() - 1
                });
            by_color[index].1.extend(plane.outline(decoration.area));
        }
        for (Decoration { color, is_background, .. }, path) in by_color {
            if is_background {
                self.backgrounds.fill(path, color);
                continue;
            }
            // Each stripe is a part of its own, so that it is resolved only with the glyphs near it.
            let stripes = path
                .elements()
                .split_inclusive(|&element| element == PathEl::ClosePath)
                .map(|contour| {
                    let path =
                        PreparedPath::new(BezPath::from_vec(contour.to_vec()), FillRule::NonZero)?;
                    Ok(Part { path: Arc::new(path), transform: Affine::IDENTITY })
                });
            let mut parts = stripes.collect::<Result<Vec<_>>>()?;
            match self.fills.iter_mut().find(|(own, _)| *own == color) {
                Some((_, glyphs)) => {
                    parts.extend_from_slice(glyphs);
                    *glyphs = parts.into();
                }
                None => self.fills.push((color, parts.into())),
            }
        }
        Ok(self)
    }

    /// The outline of the union of the plain glyphs and the stripes.
    pub(super) fn to_path(&self) -> Result<BezPath> {
        let parts = self.fills.iter().flat_map(|(_, parts)| parts.iter().cloned());
        merge(&parts.collect::<Vec<_>>())
    }

    /// A scene with `paint` in place of the colours of the plain glyphs.
    pub(super) fn painted_with(self, paint: &Paint) -> Scene {
        let mut scene = Scene::new();
        self.fills.into_iter().for_each(|(_, parts)| scene.fill_union(parts, paint));
        scene.draw_scene(&self.pictures);
        scene
    }

    /// The plain glyphs, if all had one colour, and any others.
    #[cfg(feature = "svg")]
    pub(super) fn into_one_color(mut self) -> (Arc<[Part]>, Option<Scene>) {
        let parts = self.fills.pop().map(|(_, parts)| parts).unwrap_or_default();
        (parts, Some(self.pictures).filter(|pictures| !pictures.ops.is_empty()))
    }

    pub(super) fn to_scene(&self, stroke: Option<&(Stroke, Color)>) -> Result<Scene> {
        let mut scene = self.backgrounds.clone();
        if let Some((stroke, color)) = stroke {
            scene.stroke(self.to_path()?, stroke, *color);
        }
        for (color, parts) in &self.fills {
            scene.fill_union(parts.clone(), *color);
        }
        scene.draw_scene(&self.pictures);
        Ok(scene)
    }
}

impl Art {
    fn new(
        glyph: &PositionedGlyph,
        font: &Font,
        (palette, hinting): (u16, Hinting),
    ) -> Result<Self> {
        let palette = if palette < font.palette_count() { palette } else { 0 };
        if let Some(picture) = font.color_glyph(glyph.id, palette, glyph.color, glyph.size)? {
            return Ok(if picture.ops.is_empty() { Self::Blank } else { Self::Picture(picture) });
        }
        if hinting != Hinting::None || font.is_bitmap_font() {
            let hinted = font.hinted_glyph(glyph.id, glyph.size, hinting)?;
            return Ok(if hinted.path.bounds().is_zero_area() {
                Self::Blank
            } else {
                Self::Hinted(hinted)
            });
        }
        let path = font.prepared_glyph(glyph.id)?;
        Ok(if path.bounds().is_zero_area() { Self::Blank } else { Self::Outline(path) })
    }
}
