//! Segments, joins and caps, put together into closed contours.

use kurbo::{PathEl, Point, Vec2};

use super::join::{Arm, Corner, add_cap};
use super::segment::{Segment, Spoke, magnitude};
use super::side::Side;
use super::sweep::{Fold, sweep};
use super::{Contours, LineCap, Pen, too_many_segments};
use crate::Result;

/// The memory that is kept from one outline to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    /// The edge on the side of the normal, then the other.
    sides: [Side; 2],
    fold: Fold,
}

/// Outlines solid contours.
pub(super) struct Outliner<'a> {
    pub(super) pen: Pen<'a>,
    buffers: &'a mut Buffers,
    out: &'a mut Vec<PathEl>,
    /// The start of the contour at hand, once it has a segment.
    first: Option<Arm>,
    last: Arm,
    /// Within this distance of the start, no point is in the trimmed kite of every corner so far.
    clearance: f64,
}

impl<'a> Outliner<'a> {
    pub(super) fn new(pen: Pen<'a>, buffers: &'a mut Buffers, out: &'a mut Vec<PathEl>) -> Self {
        Self { pen, buffers, out, first: None, last: Arm::default(), clearance: 0.0 }
    }

    /// Ends the contour with caps. If it has no segments, they are drawn around `place`.
    pub(super) fn finish_open(&mut self, place: Spoke) -> Result<()> {
        let stroke = self.pen.stroke;
        let (start, end) = match self.first.take() {
            Some(first) => (first.spoke, self.last.spoke),
            None if stroke.start_cap == LineCap::Butt && stroke.end_cap == LineCap::Butt => {
                return Ok(());
            }
            None => {
                self.start_sides(place);
                (place, place)
            }
        };
        let [outline, back] = &mut self.buffers.sides;
        add_cap(stroke.end_cap, end, &self.pen, outline);
        outline.append_reversed(back);
        add_cap(stroke.start_cap, Spoke { tangent: -start.tangent, ..start }, &self.pen, outline);
        outline.write(start.offset(self.pen.radius), self.out);
        self.check_room(0)
    }

    fn start_sides(&mut self, spoke: Spoke) {
        self.buffers.sides[0].restart(spoke.offset(self.pen.radius));
        self.buffers.sides[1].restart(spoke.offset(-self.pen.radius));
    }

    /// Joins the last segment to `next`, and trims the inside if its kite is within `max_reach`.
    /// Returns the reach of a trimmed kite.
    fn join(&mut self, next: Arm, max_reach: f64) -> Option<f64> {
        let (pen, sides) = (&self.pen, &mut self.buffers.sides);
        let corner = Corner::new(self.last, next, pen)?;
        let reach = corner.trimmed_reach(pen.radius).filter(|&reach| reach < max_reach);
        corner.add_inside(reach.is_some(), pen.radius, &mut sides[corner.inner_side()]);
        corner.add_outside(pen, &mut sides[1 - corner.inner_side()]);
        reach
    }

    fn check_room(&self, pending: usize) -> Result<()> {
        if self.out.len() + pending > self.pen.max_elements {
            return Err(too_many_segments(self.pen.max_elements));
        }
        Ok(())
    }
}

impl Contours for Outliner<'_> {
    fn segment(&mut self, segment: &Segment) -> Result<()> {
        let start = Arm { spoke: segment.start(), straight: segment.straight_length() };
        if let Some(first) = self.first {
            let distance = magnitude(&[(start.spoke.point - first.spoke.point).to_point()]);
            let reach = self.join(start, f64::INFINITY);
            self.clearance = self.clearance.max(reach.map_or(f64::INFINITY, |r| distance - r));
        } else {
            (self.first, self.clearance) = (Some(start), 0.0);
            self.start_sides(start.spoke);
        }
        self.last = Arm { spoke: segment.end(), ..start };
        let Buffers { sides, fold } = &mut *self.buffers;
        match segment {
            Segment::Line { .. } => {
                sides[0].push_line(self.last.spoke.offset(self.pen.radius));
                sides[1].push_line(self.last.spoke.offset(-self.pen.radius));
            }
            Segment::Curve(curve) => sweep(curve, &self.pen, sides, fold),
        }
        let pending = sides[0].len() + sides[1].len();
        self.check_room(pending)
    }

    fn finish(&mut self, end: Point, is_closed: bool) -> Result<()> {
        let Some(first) = self.first.take_if(|_| is_closed) else {
            return self.finish_open(Spoke { point: end, tangent: Vec2::new(1.0, 0.0) });
        };
        self.join(first, self.clearance);
        // The join has left each side on its first segment's edge, which now starts there.
        let [forward, back] = &mut self.buffers.sides;
        forward.write(forward.end(), self.out);
        back.write_loop_reversed(self.out);
        self.check_room(0)
    }
}
