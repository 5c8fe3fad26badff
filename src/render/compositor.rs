//! Boundaries and paint to pixels, through any clips and layers that are open.

use std::ops::Range;

use fearless_simd::Level;
use kurbo::Affine;
use tiny_skia::BlendMode;

use crate::image::{Color, PixelBuffer, PixelFormat, PixelView, premultiply};
use crate::paint::mix::{Mix, mix};
use crate::paint::shade::{Colors, Shading};
use crate::paint::tone::Tone;
use crate::paint::{Paint, converted};
use crate::raster::{
    BAND, Boundary, Coverage, CoverageView, PixelBox, Scanner, SimdLevel, portions,
};
use crate::scene::{LayerStyle, Op};

/// A paint, ready to be put on pixels.
#[derive(Clone, Copy)]
pub(super) enum PlacedPaint<'a> {
    /// One colour, laid over what is there.
    Color(Color),
    /// Any other paint, with the way from its shape's coordinates to pixels.
    Shaded(&'a Paint, Affine),
}

impl<'a> PlacedPaint<'a> {
    fn of(paint: &'a Paint, to_pixels: Affine) -> Self {
        paint.as_plain_color().map_or(Self::Shaded(paint, to_pixels), Self::Color)
    }
}

/// The inside of a shape, in either form that it can be painted from.
#[derive(Clone, Copy)]
pub(super) enum Inside<'a> {
    Boundary(&'a Boundary),
    /// Its coverage, and the pixels that its boundary touches or surrounds.
    Scanned(CoverageView<'a>, PixelBox),
}

impl<'a> Inside<'a> {
    pub(super) fn bounds(self) -> PixelBox {
        match self {
            Self::Boundary(boundary) => boundary.bounds(),
            Self::Scanned(_, bounds) => bounds,
        }
    }

    /// The coverage in `rows`, which may be found in `scratch`.
    pub(super) fn scan(
        self,
        rows: Range<u32>,
        scanner: &mut Scanner,
        scratch: &'a mut Coverage,
    ) -> CoverageView<'a> {
        match self {
            Self::Boundary(boundary) => {
                scratch.clear();
                scanner.scan(boundary, rows, scratch);
                scratch.view()
            }
            Self::Scanned(coverage, _) => coverage.in_rows(rows),
        }
    }

    /// `rows`, in the portions that are best scanned at once.
    pub(super) fn portions(self, rows: Range<u32>) -> impl Iterator<Item = Range<u32>> {
        portions(rows, !matches!(self, Self::Boundary(boundary) if !boundary.is_small()))
    }
}

/// An open clip or layer. Closed ones stay in the stack, for their buffers.
#[derive(Clone, Debug, Default)]
struct Group {
    /// Nothing outside this shows. It is whole tiles.
    area: PixelBox,
    /// A box within which nothing is clipped.
    interior: PixelBox,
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
    pub(super) scanner: Scanner,
    /// What is about to be painted.
    pub(super) coverage: Coverage,
    painter: Painter,
}

/// The part of a [`Compositor`] that works on coverage.
#[derive(Clone, Debug)]
struct Painter {
    level: Level,
    groups: Vec<Group>,
    depth: usize,
    spare_coverages: [Coverage; 2],
    spare_buffer: PixelBuffer,
    /// For pixels in another format.
    copy: PixelBuffer,
    shading: Shading,
}

impl Compositor {
    pub(super) fn new(level: SimdLevel) -> Self {
        let painter = Painter {
            level: level.detect(),
            groups: Vec::new(),
            depth: 0,
            spare_coverages: Default::default(),
            spare_buffer: PixelBuffer::default(),
            copy: PixelBuffer::default(),
            shading: Shading::default(),
        };
        Self { scanner: Scanner::new(level), coverage: Coverage::default(), painter }
    }

    pub(super) fn with_tone(mut self, tone: Tone) -> Self {
        self.scanner.tone = tone.table();
        self
    }

    /// The number of open clips and layers.
    pub(super) fn depth(&self) -> usize {
        self.painter.depth
    }

    pub(super) fn has_layer(&self) -> bool {
        self.painter.groups[..self.depth()].iter().any(|group| group.layer.is_some())
    }

    /// Carries out a valid call, given the inside of its region and its way to pixels.
    pub(super) fn run<R>(
        &mut self,
        op: &Op<R>,
        inside: Inside<'_>,
        to_pixels: Affine,
        root: &mut PixelView<'_>,
    ) {
        let painter = &mut self.painter;
        match op {
            Op::Draw(.., paint) => self.fill(inside, PlacedPaint::of(paint, to_pixels), root),
            Op::Clip(..) => self.push_clip(inside, root),
            Op::Layer(style) => painter.push(painter.area(root), Some(*style)),
            Op::Pop => painter.pop(&mut self.coverage, root),
            // A plan has turned each effect into layers and pixels to lay.
            Op::Effect(..) | Op::StrayPop => {}
        }
    }

    /// Lays finished pixels, which are whole tiles, over what is there.
    pub(super) fn lay(&mut self, pixels: &PixelBuffer, root: &mut PixelView<'_>) {
        let shown = pixels.area().intersect(self.painter.area(root));
        if !shown.is_empty() {
            self.painter.composite(pixels, LayerStyle::PLAIN, shown, &mut self.coverage, root);
        }
    }

    /// The pixels that can show, in whole tiles.
    pub(super) fn area(&self, root: &PixelView<'_>) -> PixelBox {
        self.painter.area(root)
    }

    /// The pixels that are being painted on, which hold at least the part of `area` that can show.
    pub(super) fn target<'a>(
        &'a mut self,
        area: PixelBox,
        root: &'a mut PixelView<'_>,
    ) -> PixelView<'a> {
        self.painter.make_room(area);
        current_target(&mut self.painter.groups[..self.painter.depth], root)
    }

    /// Forgets the open clips and layers.
    pub(super) fn close_all(&mut self) {
        self.painter.depth = 0;
    }

    pub(super) fn level(&self) -> Level {
        self.painter.level
    }

    /// Another with the same settings, and nothing open.
    pub(super) fn sibling(&self) -> Self {
        let mut sibling = Self::new(SimdLevel::default());
        sibling.scanner.tone.clone_from(&self.scanner.tone);
        sibling
    }

    /// Paints the inside of a shape.
    pub(super) fn fill(
        &mut self,
        inside: Inside<'_>,
        paint: PlacedPaint<'_>,
        root: &mut PixelView<'_>,
    ) {
        let bounds = inside.bounds();
        let visible = bounds.intersect(self.painter.area(root));
        if visible.is_empty() {
            return;
        }
        self.painter.make_room(visible);
        for rows in inside.portions(visible.rows()) {
            let coverage = inside.scan(rows.clone(), &mut self.scanner, &mut self.coverage);
            self.painter.paint(coverage, (bounds, rows), paint, root);
        }
    }

    pub(super) fn push_clip(&mut self, inside: Inside<'_>, root: &PixelView<'_>) {
        let painter = &mut self.painter;
        let area = inside.bounds().in_whole_tiles().intersect(painter.area(root));
        let rows = if area.is_empty() { 0..0 } else { area.rows() };
        let mut interior = match inside {
            Inside::Boundary(boundary) => boundary.interior(),
            Inside::Scanned(..) => PixelBox::default(),
        };
        let is_whole = matches!(inside, Inside::Boundary(_))
            && area.columns() == inside.bounds().in_whole_tiles().columns();
        let shape = inside.scan(rows, &mut self.scanner, &mut self.coverage);
        let [product, whole] = &mut painter.spare_coverages;
        match painter.groups[..painter.depth].last() {
            Some(outer) if outer.layer.is_none() => {
                product.set_product(shape, outer.clip.view());
                interior = interior.intersect(outer.interior);
            }
            _ if is_whole => std::mem::swap(product, &mut self.coverage),
            _ => {
                whole.set_box(area, 255);
                product.set_product(shape, whole.view());
            }
        }
        painter.push(area, None);
        let group = &mut painter.groups[painter.depth - 1];
        std::mem::swap(&mut group.clip, &mut painter.spare_coverages[0]);
        group.interior = interior.intersect(area);
    }
}

impl Painter {
    fn area(&self, root: &PixelView<'_>) -> PixelBox {
        self.groups[..self.depth].last().map_or(root.area.in_whole_tiles(), |group| group.area)
    }

    /// Paints under the coverage of some rows of a shape with these bounds.
    #[inline]
    fn paint(
        &mut self,
        coverage: CoverageView<'_>,
        (bounds, rows): (PixelBox, Range<u32>),
        paint: PlacedPaint<'_>,
        root: &mut PixelView<'_>,
    ) {
        let groups = &mut self.groups[..self.depth];
        let shown = PixelBox::new(bounds.columns(), rows);
        let coverage = clipped(coverage, shown, groups.last(), &mut self.spare_coverages);
        let target = &mut current_target(groups, root);
        match paint {
            PlacedPaint::Color(color) if target.format == PixelFormat::PremultipliedRgba => {
                mix(self.level, Mix::Color(premultiply(color.to_array())), coverage, target)
            }
            PlacedPaint::Color(color) => {
                converted::mix_color(self.level, color, coverage, (target, &mut self.copy))
            }
            PlacedPaint::Shaded(paint, to_pixels) => {
                let colors = Colors::Paint(paint, to_pixels);
                premultiplied(self.level, coverage, (target, &mut self.copy), |target| {
                    self.shading.blend(self.level, colors, paint.blend, (coverage, bounds), target);
                });
            }
        }
    }

    fn push(&mut self, area: PixelBox, layer: Option<LayerStyle>) {
        if self.depth == self.groups.len() {
            self.groups.push(Group::default());
        }
        let group = &mut self.groups[self.depth];
        (group.area, group.interior, group.layer, group.drawn) =
            (area, area, layer, PixelBox::default());
        group.buffer.move_to(PixelBox::default());
        self.depth += 1;
    }

    /// Closes the innermost clip or layer, which must exist.
    fn pop(&mut self, scratch: &mut Coverage, root: &mut PixelView<'_>) {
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
            self.composite(&buffer, style, affected, scratch, root);
        }
        self.groups[self.depth].buffer = buffer;
    }

    fn composite(
        &mut self,
        buffer: &PixelBuffer,
        style: LayerStyle,
        affected: PixelBox,
        scratch: &mut Coverage,
        root: &mut PixelView<'_>,
    ) {
        self.make_room(affected);
        let opacity = (style.opacity * 255.0 + 0.5) as u8;
        let is_plain = style.blend == BlendMode::SourceOver;
        for top in affected.rows().step_by(BAND as usize) {
            let band = PixelBox { top, bottom: affected.bottom.min(top + BAND), ..affected };
            scratch.set_box(band, if is_plain { opacity } else { 255 });
            let groups = &mut self.groups[..self.depth];
            let coverage = clipped(scratch.view(), band, groups.last(), &mut self.spare_coverages);
            let target = &mut current_target(groups, root);
            premultiplied(self.level, coverage, (target, &mut self.copy), |target| {
                if is_plain {
                    mix(self.level, Mix::Over(buffer), coverage, target);
                } else {
                    let colors = Colors::Layer(buffer, opacity);
                    self.shading.blend(self.level, colors, style.blend, (coverage, band), target);
                }
            });
        }
    }

    /// Lets the innermost layer, if there is one, hold `area`.
    fn make_room(&mut self, area: PixelBox) {
        if let Some(layer) = current_layer(&mut self.groups[..self.depth]) {
            let area = area.in_whole_tiles();
            layer.buffer.grow(area, layer.area, &mut self.spare_buffer);
            layer.drawn = layer.drawn.union(area);
        }
    }
}

/// `coverage`, which is zero outside `bounds`, as the innermost group clips it.
///
/// The clips around a layer apply once, when it is closed. Until then only their box does.
#[inline]
fn clipped<'a>(
    coverage: CoverageView<'a>,
    bounds: PixelBox,
    group: Option<&Group>,
    [product, whole]: &'a mut [Coverage; 2],
) -> CoverageView<'a> {
    let clip = match group {
        Some(group) if !group.interior.contains(bounds) && group.layer.is_none() => &group.clip,
        Some(group) if !group.interior.contains(bounds) => {
            whole.set_box(group.area.intersect(bounds), 255);
            whole
        }
        _ => return coverage,
    };
    product.set_product(coverage, clip.view());
    product.view()
}

/// Has `paint` work on the pixels under `coverage`, as premultiplied RGBA.
#[inline]
fn premultiplied(
    level: Level,
    coverage: CoverageView<'_>,
    (target, copy): (&mut PixelView<'_>, &mut PixelBuffer),
    paint: impl FnOnce(&mut PixelView<'_>),
) {
    match target.format {
        PixelFormat::PremultipliedRgba => paint(target),
        _ => converted::paint_on_copy(level, coverage, (target, copy), paint),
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
