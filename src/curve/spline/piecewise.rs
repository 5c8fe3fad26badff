//! The form that all others convert to: Bézier pieces, end to end.

use std::ops::RangeInclusive;

use kurbo::Point;

use super::limits::MAX_ORDER;
use super::{Bezier, ControlPoint};

/// A curve of polynomial or rational Bézier pieces, each over its own range of the parameter.
///
/// In 2D it is a [`Shape`](kurbo::Shape), so it can be flattened, filled and stroked. Polynomial
/// pieces up to degree 3 are drawn as they are. Others become cubics that keep the curve's
/// tangents at their ends, and are proven to be within the tolerance that each use asks for (down
/// to about 1e-13 of the coordinates).
///
/// ```
/// use inkcast::curve::{Spacing, Spline, flatten};
/// use inkcast::kurbo::Point;
///
/// let points = [(0.0, 0.0), (30.0, 40.0), (60.0, 0.0)].map(Point::from);
/// let curve = Spline::catmull_rom(&points, Spacing::Centripetal, false)?;
/// assert_eq!(curve.eval(0.5), points[1]);
/// let chords = flatten(&curve, 0.1)?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Spline<P = Point> {
    pieces: Vec<Piece<P>>,
}

/// One Bézier curve of a [`Spline`], and the range of the spline's parameter that it covers.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece<P = Point> {
    start: f64,
    end: f64,
    bezier: Bezier<P>,
}

impl<P: ControlPoint> Piece<P> {
    pub(super) fn new(start: f64, end: f64, bezier: Bezier<P>) -> Self {
        Self { start, end, bezier }
    }

    /// Its range of the spline's parameter, which has a positive length.
    pub fn range(&self) -> RangeInclusive<f64> {
        self.start..=self.end
    }

    /// The curve, with a parameter of its own from 0 to 1.
    pub fn bezier(&self) -> &Bezier<P> {
        &self.bezier
    }

    /// The derivative in the spline's parameter `t`, which is clamped to this piece. At either
    /// end of the range it is one-sided. Order 0 is the point itself.
    pub fn derivative(&self, t: f64, order: usize) -> P {
        let length = self.end - self.start;
        let local = self.bezier.derivative((t - self.start) / length, order);
        if local == P::ORIGIN {
            return local;
        }
        (0..order.min(MAX_ORDER)).fold(local, |value, _| value.times(length.recip()))
    }
}

impl<P: ControlPoint> Spline<P> {
    /// Takes at least one piece, and closes the gaps that rounding left between them.
    pub(super) fn from_pieces(mut pieces: Vec<Piece<P>>, closed: bool) -> Self {
        let start = pieces[0].bezier.points()[0];
        let mut current = start;
        for Piece { bezier, .. } in &mut pieces {
            bezier.snap_start(current);
            current = bezier.points()[bezier.degree()];
        }
        if closed && let Some(last) = pieces.last_mut() {
            last.bezier.snap_end(start);
        }
        Self { pieces }
    }

    /// The pieces in order: at least one, and each starts exactly where the one before it ends.
    pub fn pieces(&self) -> &[Piece<P>] {
        &self.pieces
    }

    /// The range of the parameter: 0 to 1, unless the curve was given knots.
    pub fn domain(&self) -> RangeInclusive<f64> {
        self.pieces[0].start..=self.last().end
    }

    /// Whether it ends exactly where it starts, as every closed or periodic form does.
    pub fn is_closed(&self) -> bool {
        self.pieces[0].bezier.points().first() == self.last().bezier.points().last()
    }

    /// The point at `t`, which is clamped to the domain.
    pub fn eval(&self, t: f64) -> P {
        self.derivative(t, 0)
    }

    /// The derivative of the given order at `t`, which is clamped to the domain. Where two pieces
    /// meet, it is that of the later one.
    pub fn derivative(&self, t: f64, order: usize) -> P {
        let index = self.pieces.partition_point(|piece| piece.end <= t);
        self.pieces.get(index).unwrap_or(self.last()).derivative(t, order)
    }

    fn last(&self) -> &Piece<P> {
        &self.pieces[self.pieces.len() - 1]
    }
}

impl<P: ControlPoint> From<Bezier<P>> for Spline<P> {
    fn from(bezier: Bezier<P>) -> Self {
        Self { pieces: vec![Piece::new(0.0, 1.0, bezier)] }
    }
}
