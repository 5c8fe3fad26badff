//! Signed distance fields.

use kurbo::{Affine, Line, PathEl, Point, Rect};

use super::FilledPath;
use crate::curve::flatten;
use crate::raster::{Mask, PixelBox};
use crate::{Error, Result};

/// How many levels the chords that stand for the curves may be off.
const CHORD_ERROR: f64 = 0.25;

/// The range of the spread, in pixels.
const SPREADS: std::ops::RangeInclusive<f64> = 0.01..=1e6;

/// A box of pixels no larger than this is measured pixel by pixel.
const LEAF: usize = 4;

impl FilledPath {
    /// Overwrites `mask` with the signed distance from the centre of each pixel to the boundary under
    /// `transform`. The boundary is at 127.5. `spread` pixels inside is 255, and as far outside is 0.
    ///
    /// ```
    /// use inkcast::kurbo::{Affine, Rect};
    /// use inkcast::{FillRule, FilledPath, raster::Mask};
    ///
    /// let wall = FilledPath::new(Rect::new(2.0, -9.0, 20.0, 9.0), FillRule::NonZero)?;
    /// let mut mask = Mask::new(5, 1)?;
    /// wall.distance_field(Affine::IDENTITY, 2.5, &mut mask)?;
    /// assert_eq!(mask.data(), [51, 102, 153, 204, 255]);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the spread is not from 0.01 to 1,000,000, the transform is not finite, or the boundary is
    /// too large to follow at that precision. The mask is then unchanged.
    pub fn distance_field(&self, transform: Affine, spread: f64, mask: &mut Mask) -> Result<()> {
        if !SPREADS.contains(&spread) {
            return Err(Error::invalid(format!(
                "the spread must be from 0.01 to 1000000 pixels, not {spread}"
            )));
        }
        if !transform.is_finite() {
            return Err(Error::invalid("the transform is not finite"));
        }
        let elements: Vec<PathEl> = self.path.iter().map(|element| transform * element).collect();
        let chords = flatten(&elements[..], CHORD_ERROR * spread / 127.5)?;
        let mut lines: Vec<_> =
            chords.segments().filter_map(|chord| kurbo::Shape::as_line(&chord)).collect();
        let area = PixelBox::new(0..mask.width(), 0..mask.height());
        if !area.is_empty() {
            let mut field = Field { levels: mask.data_to_draw(), width: area.width(), spread };
            field.mark_inside(&lines);
            field.measure(area, &mut lines, 0);
        }
        Ok(())
    }
}

struct Field<'a> {
    levels: &'a mut [u8],
    width: usize,
    spread: f64,
}

impl Field<'_> {
    /// Sets the pixels whose centres are inside to 255, and the others to 0.
    fn mark_inside(&mut self, lines: &[Line]) {
        let (width, height) = (self.width, self.levels.len() / self.width);
        let first_past = |place: f64, count: usize| ((place - 0.5).ceil() as usize).min(count);
        self.levels.fill(0);
        for Line { p0, p1 } in lines {
            for y in first_past(p0.y.min(p1.y), height)..first_past(p0.y.max(p1.y), height) {
                let x = first_past(
                    p0.x + (p1.x - p0.x) * ((y as f64 + 0.5 - p0.y) / (p1.y - p0.y)),
                    width,
                );
                if x < width {
                    self.levels[y * width + x] ^= 255;
                }
            }
        }
        for row in self.levels.chunks_mut(width) {
            (1..width).for_each(|x| row[x] ^= row[x - 1]);
        }
    }

    /// Finishes a box of pixels. The lines from `first` on hold the nearest to each of them.
    fn measure(&mut self, area: PixelBox, lines: &mut Vec<Line>, first: usize) {
        let centres =
            Rect::new(area.left.into(), area.top.into(), area.right.into(), area.bottom.into())
                .inset(-0.5);
        let (middle, radius, end) =
            (centres.center(), centres.size().to_vec2().hypot2().sqrt() / 2.0, lines.len());
        let reach =
            (nearest(&lines[first..], middle) + 2.0 * radius).min(self.spread + radius) + 1e-9;
        for index in first..end {
            if distance_squared(lines[index], middle) <= reach * reach {
                lines.push(lines[index]);
            }
        }
        if lines.len() == end {
            return;
        }
        if area.width().max(area.height()) <= LEAF {
            for (x, y) in area.rows().flat_map(|y| area.columns().map(move |x| (x, y))) {
                let level = &mut self.levels[y as usize * self.width + x as usize];
                let distance =
                    nearest(&lines[end..], Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5));
                *level = (128.0
                    + 127.5 / self.spread * if *level == 0 { -distance } else { distance })
                    as u8;
            }
        } else {
            let (x, y) = (area.left.midpoint(area.right), area.top.midpoint(area.bottom));
            let halves = match area.width() > area.height() {
                true => [PixelBox { right: x, ..area }, PixelBox { left: x, ..area }],
                false => [PixelBox { bottom: y, ..area }, PixelBox { top: y, ..area }],
            };
            halves.into_iter().for_each(|half| self.measure(half, lines, end));
        }
        lines.truncate(end);
    }
}

fn nearest(lines: &[Line], point: Point) -> f64 {
    lines.iter().map(|&line| distance_squared(line, point)).fold(f64::INFINITY, f64::min).sqrt()
}

fn distance_squared(Line { p0, p1 }: Line, point: Point) -> f64 {
    let (way, offset) = (p1 - p0, point - p0);
    let share = (offset.dot(way) / way.hypot2().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (offset - way * share).hypot2()
}
