//! Boundaries and paint to pixels, through any clips and layers that are open.

use std::ops::Range;

use fearless_simd::Level;
use kurbo::Affine;
use tiny_skia::BlendMode;

use crate::image::{PixelBuffer, PixelView};
use crate::paint::Paint;
use crate::paint::mix::{Mix, mix};
use crate::paint::shade::{Colors, Shading};
use crate::paint::tone::Tone;
use crate::raster::{BAND, Boundary, Coverage, Grouping, PixelBox, Scanner, SimdLevel};
use crate::scene::{LayerStyle, Op};

/// A paint, ready to be put on pixels.
#[derive(Clone, Copy)]
pub(super) enum PlacedPaint<'a> {
    /// One premultiplied colour, laid over what is there.
    Color([u8; 4]),
    /// Any other paint, with the way from its shape's coordinates to pixels.
    Shaded(&'a Paint, Affine),
}

impl<'a> PlacedPaint<'a> {
    fn of(paint: &'a Paint, to_pixels: Affine) -> Self {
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
    buffer: PixelBuffer,
    drawn: PixelBox,
}

/// Paints on a view that each call is given: a whole canvas, or one band of a picture.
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
    spare_buffer: PixelBuffer,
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
            spare_buffer: PixelBuffer::default(),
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

    fn area(&self, root: &PixelView<'_>) -> PixelBox {
        self.groups[..self.depth].last().map_or(root.area, |group| group.area)
    }

    /// Carries out a valid call, given its region's boundary and way to pixels.
    pub(super) fn run<R>(
        &mut self,
        op: &Op<R>,
        boundary: &Boundary,
        to_pixels: Affine,
        root: &mut PixelView<'_>,
    ) {
        match op {
            Op::Draw(.., paint) => self.fill(boundary, PlacedPaint::of(paint, to_pixels), root),
            Op::Clip(..) => self.push_clip(boundary, root),
            Op::Layer(style) => self.push_layer(*style, root),
            Op::Pop => self.pop(root),
            Op::StrayPop => {}
        }
    }

    /// Paints the inside of `boundary`.
    pub(super) fn fill(
        &mut self,
        boundary: &Boundary,
        paint: PlacedPaint<'_>,
        root: &mut PixelView<'_>,
    ) {
        let visible = boundary.bounds().intersect(self.area(root));
        if visible.is_empty() {
            return;
        }
        self.make_room(
            PixelBox::new(boundary.columns_of_spans(), visible.rows()).intersect(self.area(root)),
        );
        let is_plain = self.depth == 0 && matches!(paint, PlacedPaint::Color(_));
        let grouping = if is_plain { Grouping::Stacks } else { Grouping::Rows };
        for rows in boundary.portions(visible.rows()) {
            self.scan_as(boundary, rows.clone(), grouping);
            self.apply_clip(PixelBox::new(boundary.columns_of_spans(), rows));
            let target = &mut current_target(&mut self.groups[..self.depth], root);
            match paint {
                PlacedPaint::Color(color) => mix(
                    self.level,
                    Mix::Color(color),
                    &self.coverage,
                    self.coverage.spans(),
                    target,
                ),
                PlacedPaint::Shaded(paint, to_pixels) => self.shading.blend(
                    self.level,
                    Colors::Paint(paint, to_pixels),
                    paint.blend,
                    &self.coverage,
                    target,
                ),
            }
        }
    }

    fn push_clip(&mut self, boundary: &Boundary, root: &PixelView<'_>) {
        let area = PixelBox::new(boundary.columns_of_spans(), boundary.bounds().rows())
            .intersect(self.area(root));
        self.scan(boundary, area.rows());
        self.apply_clip(PixelBox::new(boundary.columns_of_spans(), area.rows()));
        self.push(area, None);
        std::mem::swap(&mut self.groups[self.depth - 1].clip, &mut self.coverage);
    }

    fn push_layer(&mut self, style: LayerStyle, root: &PixelView<'_>) {
        self.push(self.area(root), Some(style));
    }

    fn push(&mut self, area: PixelBox, layer: Option<LayerStyle>) {
        if self.depth == self.groups.len() {
            self.groups.push(Group::default());
        }
        let group = &mut self.groups[self.depth];
        (group.area, group.layer, group.drawn) = (area, layer, PixelBox::default());
        group.buffer.move_to(PixelBox::default());
        self.depth += 1;
    }

    /// Closes the innermost clip or layer, which must exist.
    fn pop(&mut self, root: &mut PixelView<'_>) {
        self.depth -= 1;
        let group = &mut self.groups[self.depth];
        let Some(style) = group.layer else { return };
        let (mut buffer, mut affected) = (std::mem::take(&mut group.buffer), group.drawn);
        if style.is_unbounded() {
            let area = group.area;
            // Below a layer's own drawing there is nothing for these modes to erase.
            let below =
                current_layer(&mut self.groups[..self.depth]).map_or(area, |layer| layer.drawn);
            affected = affected.union(below).intersect(area);
        }
        if style.luminance_to_alpha {
            luminance_to_alpha(buffer.pixels_mut());
        }
        if !affected.is_empty() {
            self.composite(&buffer, style, affected, root);
        }
        self.groups[self.depth].buffer = buffer;
    }

    fn composite(
        &mut self,
        buffer: &PixelBuffer,
        style: LayerStyle,
        affected: PixelBox,
        root: &mut PixelView<'_>,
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
                mix(self.level, Mix::Over(buffer), &self.coverage, self.coverage.spans(), target);
            } else {
                self.shading.blend(
                    self.level,
                    Colors::Layer(buffer, opacity),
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
            layer.buffer.grow(area, layer.area, &mut self.spare_buffer);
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

fn current_target<'a>(groups: &'a mut [Group], root: &'a mut PixelView<'_>) -> PixelView<'a> {
    match current_layer(groups) {
        Some(layer) => layer.buffer.view(),
        None => PixelView { data: root.data, ..*root },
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
