//! Segments, joins and caps, put together into closed contours.

use kurbo::{PathEl, Point, Vec2};

use super::curve::{Fold, stroke_curve};
use super::join::{Arm, Corner, add_cap, plain_miter};
use super::segment::{Segment, Spoke, magnitude};
use super::side::Side;
use super::{Contours, LineCap, Pen, too_many_segments};
use crate::Result;

/// The memory that is kept from one outline to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    /// The edge on the side of the normal, then the other.
    sides: [Side; 2],
    fold: Fold,
}

/// A corner whose inside goes through the pivot, and may yet be trimmed once the next piece is there.
struct Loop {
    side: usize,
    /// The index of the element before it.
    before: usize,
    overshoot: (f64, f64),
}

/// Outlines solid contours.
pub(super) struct ContourStroker<'a> {
    pub(super) pen: Pen<'a>,
    buffers: &'a mut Buffers,
    out: &'a mut Vec<PathEl>,
    /// The start of the contour at hand, once it has a segment.
    first: Option<Arm>,
    last: Arm,
    /// Within this distance of the start, no point is in the trimmed kite of every corner so far.
    clearance: f64,
}

impl<'a> ContourStroker<'a> {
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
    /// Returns the reach of a trimmed kite, or else the loop if one with a curve was left.
    fn join(&mut self, next: Arm, max_reach: f64) -> (Option<f64>, Option<Loop>) {
        let (pen, sides) = (&self.pen, &mut self.buffers.sides);
        let Some(corner) = Corner::new(self.last, next, pen) else { return (None, None) };
        let (side, len) = (corner.inner_side(), sides[corner.inner_side()].len());
        let reach = corner.trimmed_reach(pen.radius).filter(|&reach| reach < max_reach);
        corner.add_inside(reach.is_some(), pen.radius, &mut sides[side]);
        corner.add_outside(pen, &mut sides[1 - side]);
        let has_curve = self.last.straight.is_none() || next.straight.is_none();
        let is_loop = has_curve && self.last.is_slack && len > 0 && sides[side].len() == len + 2;
        (
            reach,
            is_loop.then(|| Loop {
                side,
                before: len - 1,
                overshoot: corner.overshoot(pen.radius),
            }),
        )
    }

    /// Trims a loop if its kite is within `max_reach` of the pivot, and returns that reach.
    fn cut_loop(&mut self, Loop { side, before, overshoot }: Loop, max_reach: f64) -> Option<f64> {
        let reach = Some(self.pen.radius + overshoot.1).filter(|&reach| reach < max_reach)?;
        self.buffers.sides[side].cut_loop(before, overshoot, self.pen.slack()).map(|()| reach)
    }

    /// Adds any segment, with the join that leads to it.
    fn add_segment(&mut self, segment: &Segment) {
        let start =
            Arm { spoke: segment.start(), straight: segment.straight_length(), is_slack: true };
        let (mut reach, corner) = if self.first.is_some() {
            self.join(start, f64::INFINITY)
        } else {
            self.start_sides(start.spoke);
            (None, None)
        };
        let end = segment.end();
        let Buffers { sides, fold } = &mut *self.buffers;
        let [starts_slack, ends_slack] = match segment {
            Segment::Line { .. } => {
                sides[0].push_line(end.offset(self.pen.radius));
                sides[1].push_line(end.offset(-self.pen.radius));
                [true; 2]
            }
            Segment::Curve(curve) => stroke_curve(curve, &self.pen, sides, fold),
        };
        self.last = Arm { spoke: end, is_slack: ends_slack, ..start };
        if let Some(corner) =
            corner.filter(|corner| starts_slack && sides[corner.side].len() > corner.before + 3)
        {
            reach = self.cut_loop(corner, f64::INFINITY);
        }
        if let Some(first) = self.first {
            let distance = magnitude(&[(start.spoke.point - first.spoke.point).to_point()]);
            self.clearance = self.clearance.max(reach.map_or(f64::INFINITY, |r| distance - r));
        } else {
            (self.first, self.clearance) = (Some(Arm { is_slack: starts_slack, ..start }), 0.0);
        }
    }

    #[inline]
    fn check_room(&self, pending: usize) -> Result<()> {
        if self.out.len() + pending > self.pen.max_elements {
            return Err(too_many_segments(self.pen.max_elements));
        }
        Ok(())
    }
}

impl Contours for ContourStroker<'_> {
    #[inline]
    fn segment(&mut self, segment: &Segment) -> Result<()> {
        if let (&Segment::Line { to, tangent, length, .. }, Some(first)) = (segment, &self.first)
            && let Some((tip, reach)) = plain_miter(&self.last, (tangent, length), &self.pen)
        {
            let (pivot, end) = (self.last.spoke.point, Spoke { point: to, tangent });
            let [forward, back] = &mut self.buffers.sides;
            forward.slide_end(pivot + tip);
            forward.push_line(end.offset(self.pen.radius));
            back.slide_end(pivot - tip);
            back.push_line(end.offset(-self.pen.radius));
            let distance = magnitude(&[(pivot - first.spoke.point).to_point()]);
            self.clearance = self.clearance.max(distance - reach);
            self.last = Arm { spoke: end, straight: Some(length), is_slack: true };
        } else {
            self.add_segment(segment);
        }
        self.check_room(self.buffers.sides[0].len() + self.buffers.sides[1].len())
    }

    fn finish(&mut self, end: Point, is_closed: bool) -> Result<()> {
        let Some(first) = self.first.take_if(|_| is_closed) else {
            return self.finish_open(Spoke { point: end, tangent: Vec2::new(1.0, 0.0) });
        };
        if let (_, Some(corner)) = self.join(first, self.clearance)
            && first.is_slack
        {
            self.cut_loop(corner, self.clearance);
        }
        // The join has left each side on its first segment's edge, which now starts there.
        let [forward, back] = &mut self.buffers.sides;
        forward.write(forward.end(), self.out);
        back.write_loop_reversed(self.out);
        self.check_room(0)
    }
}
