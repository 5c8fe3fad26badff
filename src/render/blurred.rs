//! A plan that is blurred on its way to the picture, a band at a time.
//!
//! Each band of the content is drawn and reduced once, by the first thread that needs it, and is
//! dropped when the last band of the picture that it reaches has been painted.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{Affine, Rect, Vec2};

use super::effects::BlurredCalls;
use super::painting::PlanPainter;
use super::plan::{Plan, Spares, Viewport};
use super::prepared::Zoom;
use crate::image::{PixelBuffer, PixelView, premultiply};
use crate::paint::blur::{Axis, Reducer, Rows, add_up, expand_row, finish_row};
use crate::raster::{BAND, Mask, PixelBox, portions};
use crate::scene::Blur;
use crate::{Error, Result};

/// The content of a wider blur is drawn smaller, which bounds the work beyond the picture's edges.
const MAX_DEVIATION: f64 = 64.0;

pub(super) struct Blurred<'a> {
    /// On a canvas of its own, which reaches past the picture's edges.
    pub(super) content: Plan<'a>,
    /// The pixels of that canvas that are drawn on.
    drawn: PixelBox,
    /// The pixels of the picture that it changes, in whole tiles.
    pub(super) bounds: PixelBox,
    axes: [Axis; 2],
    /// From a pixel of the picture to its place among the samples.
    to_samples: Affine,
    /// The same for each column of the bounds, as a sample of an expanded row and the weight of the next.
    columns: Vec<(u32, f32)>,
    /// A shadow's premultiplied colour.
    color: Option<[u8; 4]>,
    /// For each band of `drawn`.
    reduced: Vec<Mutex<Reduced>>,
}

#[derive(Default)]
struct Reduced {
    rows: Option<Arc<Rows>>,
    /// How many bands of the picture need it, and how many of those have had it.
    users: u32,
    uses: u32,
}

/// What one thread needs to draw them.
#[derive(Clone, Debug)]
pub(super) struct BlurPainter {
    content: PlanPainter,
    band: Vec<u8>,
    reducer: Reducer,
    /// One row that is blurred along both axes, with clear samples at its ends.
    blurred: Vec<f32>,
    expanded: Rows,
    pixels: PixelBuffer,
}

impl<'a> Blurred<'a> {
    pub(super) fn new(
        calls: BlurredCalls<'a>,
        zoom: Option<&Zoom>,
        outer: &Viewport,
        spares: &mut Spares,
    ) -> Result<Self> {
        let Blur { offset, deviation, color } = calls.blur;
        let shrink = [deviation.x, deviation.y].map(|own| (own / MAX_DEVIATION).ceil().max(1.0));
        let axes = [deviation.x / shrink[0], deviation.y / shrink[1]].map(Axis::new);
        let margins = axes.each_ref().map(|axis| axis.radius() as u32 * axis.step);
        let side = |axis: usize, own: u32| {
            (f64::from(own) / shrink[axis]).ceil() as u32 + 2 * margins[axis]
        };
        let (width, height) = (side(0, outer.width), side(1, outer.height));
        if width.max(height) > Mask::MAX_SIDE {
            return Err(Error::limit(format!(
                "a picture and the reach of its blur are past the limit of {} pixels a side",
                Mask::MAX_SIDE
            )));
        }
        let to_content = Affine::new([
            shrink[0].recip(),
            0.0,
            0.0,
            shrink[1].recip(),
            margins[0].into(),
            margins[1].into(),
        ]);
        let viewport = Viewport {
            width,
            height,
            to_pixels: to_content * outer.to_pixels.then_translate(offset),
            ..*outer
        };
        let content =
            Plan::of(calls.calls.into_iter(), zoom, (&viewport, 0, calls.nesting), spares)?;
        let drawn = content.bounds().in_whole_tiles();
        let in_picture = |x: u32, y: u32| {
            (
                (f64::from(x) - f64::from(margins[0])) * shrink[0],
                (f64::from(y) - f64::from(margins[1])) * shrink[1],
            )
        };
        let ink = Rect::from_points(
            in_picture(drawn.left, drawn.top),
            in_picture(drawn.right, drawn.bottom),
        );
        let Rect { x0, y0, x1, y1 } =
            Blur { offset: Vec2::ZERO, ..calls.blur }.bounds(ink).expand();
        let reach = PixelBox::new(x0 as u32..x1 as u32, y0 as u32..y1 as u32);
        let picture =
            PixelBox::new(0..outer.width, 0..if drawn.is_empty() { 0 } else { outer.height });
        let to_indices =
            (to_content * Affine::translate((0.5, 0.5))).then_translate(Vec2::splat(-0.5));
        let [across, down] = axes.each_ref().map(|axis| f64::from(axis.step).recip());
        let mut blurred = Self {
            content,
            drawn,
            bounds: reach.intersect(picture).in_whole_tiles(),
            axes,
            to_samples: to_indices.then_scale_non_uniform(across, down),
            columns: Vec::new(),
            color: color.map(|color| premultiply(color.to_array())),
            reduced: portions(drawn.rows(), false).map(|_| Mutex::default()).collect(),
        };
        blurred.columns = blurred.bounds.columns().map(|x| blurred.column(x)).collect();
        for rows in portions(blurred.bounds.rows(), false) {
            for band in blurred.bands_for(rows) {
                blurred.reduced(band).users += 1;
            }
        }
        Ok(blurred)
    }

    fn sample_columns(&self) -> Range<i32> {
        Reducer::columns(&self.axes[0], self.drawn.columns())
    }

    /// The index in [`BlurPainter::blurred`] of the sample left of a pixel, and the weight of the next.
    fn column(&self, x: u32) -> (u32, f32) {
        let ([scale, .., shift, _], samples) = (self.to_samples.as_coeffs(), self.sample_columns());
        let place = (scale * f64::from(x) + shift - f64::from(samples.start - 1))
            .clamp(0.0, samples.len() as f64 + 1.0);
        (place as u32, place.fract() as f32)
    }

    /// The row of samples above a pixel, and the weight of the next.
    fn row(&self, y: u32) -> (i32, f32) {
        let [.., scale, _, shift] = self.to_samples.as_coeffs();
        let place = scale * f64::from(y) + shift;
        (place.floor() as i32, (place - place.floor()) as f32)
    }

    fn sample_rows(&self, rows: Range<u32>) -> Range<i32> {
        self.row(rows.start).0..self.row(rows.end - 1).0 + 2
    }

    /// The bands of the content that some rows of the picture depend on.
    fn bands_for(&self, rows: Range<u32>) -> Range<u32> {
        let (samples, down) = (self.sample_rows(rows), &self.axes[1]);
        let pixel = |sample: i32| sample.max(0) as u32 * down.step;
        let top = pixel(samples.start - down.radius() - 1).max(self.drawn.top);
        let bottom = pixel(samples.end + down.radius()).min(self.drawn.bottom);
        if top < bottom { top / BAND..bottom.div_ceil(BAND) } else { 0..0 }
    }

    fn reduced(&self, band: u32) -> std::sync::MutexGuard<'_, Reduced> {
        self.reduced[(band - self.drawn.top / BAND) as usize]
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl BlurPainter {
    pub(super) fn new(content: PlanPainter) -> Self {
        let (reducer, expanded, pixels) = Default::default();
        Self { content, band: Vec::new(), reducer, blurred: Vec::new(), expanded, pixels }
    }

    /// The finished pixels of the rows that `blurred` has in one band of the picture.
    pub(super) fn draw(&mut self, blurred: &Blurred<'_>, rows: Range<u32>) -> &PixelBuffer {
        match blurred.color {
            Some(_) => self.draw_channels::<1>(blurred, rows),
            None => self.draw_channels::<4>(blurred, rows),
        }
        &self.pixels
    }

    fn draw_channels<const CHANNELS: usize>(&mut self, blurred: &Blurred<'_>, rows: Range<u32>) {
        // The last band comes first, since it is the one that no other thread is at.
        let bands = blurred.bands_for(rows.clone()).rev();
        let bands: Vec<_> = bands.map(|band| self.reduce::<CHANNELS>(blurred, band)).collect();
        let (level, len) =
            (self.content.compositor.level(), CHANNELS * blurred.sample_columns().len());
        self.expanded.reshape(blurred.sample_rows(rows.clone()), CHANNELS * blurred.columns.len());
        self.blurred.clear();
        self.blurred.resize(Rows::stride_for(len) + 3 * CHANNELS, 0.0);
        let mut terms = Vec::new();
        for index in self.expanded.indices.clone() {
            terms.clear();
            for band in &bands {
                let term =
                    |other: i32| Some((blurred.axes[1].weight(other - index)?, band.row(other)));
                terms.extend(band.indices.clone().filter_map(term));
            }
            add_up(level, &terms, &mut self.blurred[CHANNELS..]);
            expand_row::<CHANNELS>(&self.blurred, &blurred.columns, self.expanded.row_mut(index));
        }
        self.pixels.move_to(PixelBox::new(blurred.bounds.columns(), rows.clone()));
        for (y, pixels) in rows.zip(self.pixels.pixels_mut().chunks_mut(4 * blurred.columns.len()))
        {
            let (above, share) = blurred.row(y);
            finish_row(
                level,
                [above, above + 1].map(|index| self.expanded.row(index)),
                share,
                blurred.color,
                pixels,
            );
        }
    }

    /// One band of the content as samples, from whichever thread gets to it first.
    fn reduce<const CHANNELS: usize>(&mut self, blurred: &Blurred<'_>, band: u32) -> Arc<Rows> {
        let mut slot = blurred.reduced(band);
        let rows = slot.rows.take().unwrap_or_else(|| {
            let area = PixelBox { top: band * BAND, bottom: (band + 1) * BAND, ..blurred.drawn }
                .intersect(blurred.drawn);
            self.band.clear();
            self.band.resize(4 * area.width() * area.height(), 0);
            self.content.paint_band(&blurred.content, &mut PixelView::new(&mut self.band, area));
            let pixels = (&self.band[..], area.columns(), area.rows());
            Arc::new(self.reducer.reduce::<CHANNELS>(
                self.content.compositor.level(),
                &blurred.axes,
                pixels,
            ))
        });
        slot.uses = (slot.uses + 1) % slot.users;
        slot.rows = (slot.uses > 0).then(|| rows.clone());
        rows
    }
}
