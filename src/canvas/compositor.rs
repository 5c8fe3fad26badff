//! Boundaries and paint to pixels, through any clips and layers that are open.

use std::ops::Range;

use fearless_simd::Level;
use kurbo::Affine;
use tiny_skia::BlendMode;

use super::Paint;
use super::mix::{Mix, mix};
use super::shade::{Colors, Shading};
use super::surface::{Surface, Tile};
use super::tone::Tone;
use crate::raster::{BAND, Boundary, Coverage, Grouping, PixelBox, Scanner, SimdLevel};
use crate::{Error, Result};

/// The most clips and layers that may be open at once.
const MAX_DEPTH: usize = 256;

/// Refuses to open one more clip or layer on top of `depth` of them, past the limit.
pub(super) fn check_depth(depth: usize) -> Result<()> {
    if depth >= MAX_DEPTH {
        return Err(Error::limit(format!(
            "clips and layers are nested past the limit of {MAX_DEPTH}"
        )));
    }
    Ok(())
}

/// How a finished layer joins what is below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LayerStyle {
    pub(crate) opacity: f64,
    pub(crate) blend: BlendMode,
    /// Whether the layer's brightness becomes its alpha first, as in SVG's masks.
    pub(crate) luminance_to_alpha: bool,
}

impl LayerStyle {
    pub(crate) fn new(opacity: f64, blend: BlendMode) -> Self {
        Self { opacity, blend, luminance_to_alpha: false }
    }

    /// Whether even the clear parts of the layer change what is below.
    pub(super) fn is_unbounded(self) -> bool {
        use BlendMode::*;
        matches!(
            self.blend,
            Clear | Source | SourceIn | DestinationIn | SourceOut | DestinationAtop | Modulate
        )
    }
}

/// A paint, ready to be put on pixels.
#[derive(Clone, Copy)]
pub(super) enum Ink<'a> {
    /// One premultiplied colour, laid over what is there.
    Color([u8; 4]),
    /// Any other paint, with the way from its shape's coordinates to pixels.
    Shaded(&'a Paint, Affine),
}

impl<'a> Ink<'a> {
    pub(super) fn of(paint: &'a Paint, to_pixels: Affine) -> Self {
        paint.as_premultiplied_color().map_or(Self::Shaded(paint, to_pixels), Self::Color)
    }
}

/// An open clip or layer. Closed ones stay in the stack, for their buffers.
#[derive(Clone, Debug, Default)]
struct Group {
    /// Nothing outside this shows.
    area: PixelBox,
    /// `None` for a clip.
    layer: Option<LayerStyle>,
    /// A clip's coverage, times that of the clips around it within the same layer.
    clip: Coverage,
    /// A layer's pixels, which grow with what is drawn.
    tile: Tile,
    drawn: PixelBox,
}

/// Paints on a surface that each call is given: a whole canvas, or one band of a picture.
#[derive(Clone, Debug)]
pub(super) struct Compositor {
    level: Level,
    scanner: Scanner,
    /// What becomes of each level of a shape's coverage.
    tone: Option<Box<[u8; 256]>>,
    groups: Vec<Group>,
    depth: usize,
    /// What is about to be painted.
    coverage: Coverage,
    spare_coverages: [Coverage; 2],
    spare_tile: Tile,
    shading: Shading,
}

impl Compositor {
    pub(super) fn new(level: SimdLevel) -> Self {
        Self {
            level: level.detect(),
            scanner: Scanner::new(level),
            tone: None,
            groups: Vec::new(),
            depth: 0,
            coverage: Coverage::default(),
            spare_coverages: Default::default(),
            spare_tile: Tile::default(),
            shading: Shading::default(),
        }
    }

    pub(super) fn with_tone(self, tone: Tone) -> Self {
        Self { tone: tone.table(), ..self }
    }

    /// The number of open clips and layers.
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn has_layer(&self) -> bool {
        self.groups[..self.depth].iter().any(|group| group.layer.is_some())
    }

    /// The coverage of `boundary` in `rows`, with no clip.
    pub(super) fn scan(&mut self, boundary: &Boundary, rows: Range<u32>) -> &Coverage {
        self.scan_as(boundary, rows, Grouping::Rows)
    }

    #[inline]
    fn scan_as(&mut self, boundary: &Boundary, rows: Range<u32>, grouping: Grouping) -> &Coverage {
        self.scanner.scan(boundary, rows, grouping, &mut self.coverage);
        if let Some(table) = &self.tone {
            self.coverage.map(table);
        }
        &self.coverage
    }

    fn area(&self, root: &Surface<'_>) -> PixelBox {
        self.groups[..self.depth].last().map_or(root.area, |group| group.area)
    }

    /// Paints the inside of `boundary`.
    pub(super) fn fill(&mut self, boundary: &Boundary, ink: Ink<'_>, root: &mut Surface<'_>) {
        let visible = boundary.bounds().intersect(self.area(root));
        if visible.is_empty() {
            return;
        }
        self.make_room(
            PixelBox::new(boundary.columns_of_spans(), visible.rows()).intersect(self.area(root)),
        );
        let is_plain = self.depth == 0 && matches!(ink, Ink::Color(_));
        let grouping = if is_plain { Grouping::Stacks } else { Grouping::Rows };
        for rows in boundary.portions(visible.rows()) {
            self.scan_as(boundary, rows.clone(), grouping);
            self.apply_clip(PixelBox::new(boundary.columns_of_spans(), rows));
            let target = &mut current_target(&mut self.groups[..self.depth], root);
            match ink {
                Ink::Color(color) => mix(
                    self.level,
                    Mix::Color(color),
                    &self.coverage,
                    self.coverage.spans(),
                    target,
                ),
                Ink::Shaded(paint, to_pixels) => self.shading.blend(
                    self.level,
                    Colors::Paint(paint, to_pixels),
                    paint.blend,
                    &self.coverage,
                    target,
                ),
            }
        }
    }

    pub(super) fn push_clip(&mut self, boundary: &Boundary, root: &Surface<'_>) {
        let area = PixelBox::new(boundary.columns_of_spans(), boundary.bounds().rows())
            .intersect(self.area(root));
        self.scan(boundary, area.rows());
        self.apply_clip(PixelBox::new(boundary.columns_of_spans(), area.rows()));
        self.push(area, None);
        std::mem::swap(&mut self.groups[self.depth - 1].clip, &mut self.coverage);
    }

    pub(super) fn push_layer(&mut self, style: LayerStyle, root: &Surface<'_>) {
        self.push(self.area(root), Some(style));
    }

    fn push(&mut self, area: PixelBox, layer: Option<LayerStyle>) {
        if self.depth == self.groups.len() {
            self.groups.push(Group::default());
        }
        let group = &mut self.groups[self.depth];
        (group.area, group.layer, group.drawn) = (area, layer, PixelBox::default());
        group.tile.move_to(PixelBox::default());
        self.depth += 1;
    }

    /// Closes the innermost clip or layer, which must exist.
    pub(super) fn pop(&mut self, root: &mut Surface<'_>) {
        self.depth -= 1;
        let group = &mut self.groups[self.depth];
        let Some(style) = group.layer else { return };
        let (mut tile, mut affected) = (std::mem::take(&mut group.tile), group.drawn);
        if style.is_unbounded() {
            let area = group.area;
            // Below a layer's own drawing there is nothing for these modes to erase.
            let below =
                current_layer(&mut self.groups[..self.depth]).map_or(area, |layer| layer.drawn);
            affected = affected.union(below).intersect(area);
        }
        if style.luminance_to_alpha {
            luminance_to_alpha(tile.pixels_mut());
        }
        if !affected.is_empty() {
            self.composite(&tile, style, affected, root);
        }
        self.groups[self.depth].tile = tile;
    }

    fn composite(
        &mut self,
        tile: &Tile,
        style: LayerStyle,
        affected: PixelBox,
        root: &mut Surface<'_>,
    ) {
        self.make_room(affected);
        let opacity = (style.opacity * 255.0 + 0.5) as u8;
        let is_plain = style.blend == BlendMode::SourceOver;
        for top in affected.rows().step_by(BAND as usize) {
            let band = PixelBox { top, bottom: affected.bottom.min(top + BAND), ..affected };
            self.coverage.set_box(band, if is_plain { opacity } else { 255 });
            self.apply_clip(band);
            let target = &mut current_target(&mut self.groups[..self.depth], root);
            if is_plain {
                mix(self.level, Mix::Over(tile), &self.coverage, self.coverage.spans(), target);
            } else {
                self.shading.blend(
                    self.level,
                    Colors::Layer(tile, opacity),
                    style.blend,
                    &self.coverage,
                    target,
                );
            }
        }
    }

    /// Lets the innermost layer, if there is one, hold `area`.
    fn make_room(&mut self, area: PixelBox) {
        if let Some(layer) = current_layer(&mut self.groups[..self.depth]) {
            layer.tile.grow(area, layer.area, &mut self.spare_tile);
            layer.drawn = layer.drawn.union(area);
        }
    }

    /// Clips the coverage, which lies within `bounds`.
    ///
    /// The clips around a layer apply once, when it is closed. Until then only their box does.
    fn apply_clip(&mut self, bounds: PixelBox) {
        let [product, whole] = &mut self.spare_coverages;
        let clip = match self.groups[..self.depth].last() {
            Some(group) if group.layer.is_none() => &group.clip,
            Some(group) if !group.area.contains(bounds) => {
                whole.set_box(group.area.intersect(bounds), 255);
                whole
            }
            _ => return,
        };
        product.set_product(&self.coverage, clip);
        std::mem::swap(product, &mut self.coverage);
    }
}

fn current_layer(groups: &mut [Group]) -> Option<&mut Group> {
    groups.iter_mut().rfind(|group| group.layer.is_some())
}

fn current_target<'a>(groups: &'a mut [Group], root: &'a mut Surface<'_>) -> Surface<'a> {
    match current_layer(groups) {
        Some(layer) => layer.tile.surface(),
        None => Surface { data: root.data, ..*root },
    }
}

fn luminance_to_alpha(pixels: &mut [u8]) {
    // The weights of CSS Masking, in 65,536ths.
    const WEIGHTS: [u32; 3] = [13_926, 46_885, 4_725];
    for pixel in pixels.as_chunks_mut::<4>().0 {
        let sum: u32 =
            pixel.iter().zip(WEIGHTS).map(|(&value, weight)| u32::from(value) * weight).sum();
        *pixel = [0, 0, 0, ((sum + (1 << 15)) >> 16) as u8];
    }
}
