//! Distances along a segment, in stretches that can show or cannot.

use kurbo::common::GAUSS_LEGENDRE_COEFFS_8;
use kurbo::{Point, Rect, Vec2};

use super::Pen;
use super::segment::{Curve, Segment, norm};
use crate::curve::subdivide::{Leaves, Split, subdivide};

/// The part of the tolerance that one length may be off by. The errors add up along a contour.
const LENGTH_SHARE: f64 = 1e-4;

/// A part of a segment whose length is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// The segment's parameters at its ends.
    span: (f64, f64),
    curve: Option<Curve>,
    pub(super) length: f64,
    pub(super) is_hidden: bool,
}

impl Stretch {
    /// The segment's parameter at `distance` from the start of the stretch.
    pub(super) fn parameter(&self, distance: f64, tolerance: f64) -> f64 {
        let mut t = (distance / self.length).clamp(0.0, 1.0);
        if let Some(curve) = &self.curve {
            // Newton's method, kept within a bracket where the curve nearly stops.
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..60 {
                let excess = length_between(curve, 0.0, t) - distance;
                if excess.abs() <= accuracy(self.length, tolerance) {
                    break;
                }
                *if excess > 0.0 { &mut high } else { &mut low } = t;
                let next = t - excess / (3.0 * norm(curve.velocity(t)));
                t = if low < next && next < high { next } else { 0.5 * (low + high) };
            }
        }
        self.span.0 + t * (self.span.1 - self.span.0)
    }
}

/// Hands the stretches of `segment` to `take`, in order.
pub(super) fn measure(segment: &Segment, pen: &Pen, mut take: impl FnMut(&Stretch)) {
    match *segment {
        Segment::Line { from, to, length, .. } => {
            let (enter, leave) = pen.window.map_or((0.0, 1.0), |rect| clip(from, to - from, rect));
            for (start, end, is_hidden) in
                [(0.0, enter, true), (enter, leave, false), (leave, 1.0, true)]
            {
                if start < end {
                    let length = (end - start) * length;
                    take(&Stretch { span: (start, end), curve: None, length, is_hidden });
                }
            }
        }
        Segment::Curve(curve) => {
            subdivide(Part { curve, span: (0.0, 1.0) }, &mut Ruler { pen, take, length: 0.0 });
        }
    }
}

/// The parameters, in order and from 0 to 1, between which a line is within `rect`.
fn clip(from: Point, step: Vec2, rect: Rect) -> (f64, f64) {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, step, low, high) in
        [(from.x, step.x, rect.x0, rect.x1), (from.y, step.y, rect.y0, rect.y1)]
    {
        if step != 0.0 {
            let (a, b) = ((low - start) / step, (high - start) / step);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        } else if start < low || start > high {
            return (0.0, 0.0);
        }
    }
    if enter < leave { (enter, leave) } else { (0.0, 0.0) }
}

fn length_between(curve: &Curve, start: f64, end: f64) -> f64 {
    let (middle, half) = (0.5 * (start + end), 0.5 * (end - start));
    let term = |&(weight, x): &(f64, f64)| weight * norm(curve.velocity(middle + half * x));
    3.0 * half * GAUSS_LEGENDRE_COEFFS_8.iter().map(term).sum::<f64>()
}

fn accuracy(length: f64, tolerance: f64) -> f64 {
    (LENGTH_SHARE * tolerance).max(16.0 * f64::EPSILON * length)
}

/// A piece of a curve that knows its parameters on the whole.
struct Part {
    curve: Curve,
    span: (f64, f64),
}

impl Split for Part {
    fn split(&self, t: f64) -> (Self, Self) {
        let ((start, end), (before, after)) = (self.span, self.curve.split(t));
        let cut = start + t * (end - start);
        (Self { curve: before, span: (start, cut) }, Self { curve: after, span: (cut, end) })
    }
}

struct Ruler<'a, F> {
    pen: &'a Pen<'a>,
    take: F,
    /// Of the part that was last examined.
    length: f64,
}

impl<F: FnMut(&Stretch)> Leaves<Part> for Ruler<'_, F> {
    fn cut(&mut self, Part { curve, .. }: &Part) -> Option<f64> {
        self.length = length_between(curve, 0.0, 0.5) + length_between(curve, 0.5, 1.0);
        let accuracy = accuracy(self.length, self.pen.tolerance);
        // The speed has a kink at a cusp, which both estimates could miss.
        let is_measured = curve.narrow_directions().is_some()
            && (length_between(curve, 0.0, 1.0) - self.length).abs() <= accuracy;
        let is_mostly_hidden = self.pen.window.is_some_and(|window| {
            self.length > 2.0 * (window.width() + window.height())
                && window.overlaps(curve.bounds())
        });
        (curve.size() > accuracy && (!is_measured || is_mostly_hidden)).then_some(0.5)
    }

    fn accept(&mut self, &Part { curve, span }: &Part) {
        let is_hidden = self.pen.is_hidden(curve.bounds());
        (self.take)(&Stretch { span, curve: Some(curve), length: self.length, is_hidden });
    }
}
