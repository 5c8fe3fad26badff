//! Places on a path by their distance along it, measured as dashes are.

use std::sync::Arc;

use kurbo::{Point, Shape, Vec2};

use super::measure::{Stretch, measure};
use super::segment::{Segment, Spoke};
use super::{Contours, MAX_ELEMENTS, Pen, Stroke, check_input, trace, usable_tolerance};
use crate::{Error, Result};

/// The most stretches in a path, and the most points that are spaced along it.
const MAX_COUNT: usize = MAX_ELEMENTS;

/// A place on a path.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// Where it is.
    pub point: Point,
    /// The way that the path heads from there, of length 1.
    pub tangent: Vec2,
    /// How far along the path it is.
    pub distance: f64,
}

/// A measured path, on which places are found by distance. Cloning it is cheap.
///
/// Contours follow each other, and the moves between them have no length.
///
/// ```
/// use inkcast::{curve::ArcLength, kurbo::Rect};
///
/// let path = ArcLength::new(&Rect::new(0.0, 0.0, 30.0, 10.0), 1e-6)?;
/// assert_eq!(path.length(), 80.0);
/// assert_eq!(path.at(35.0).point, (30.0, 5.0).into());
/// assert_eq!(path.evenly_spaced(4)?[2].point, (30.0, 10.0).into());
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ArcLength {
    /// At least one.
    pieces: Arc<[Piece]>,
    length: f64,
    tolerance: f64,
    is_closed: bool,
}

#[derive(Debug)]
struct Piece {
    start: f64,
    segment: Segment,
    stretch: Stretch,
}

impl ArcLength {
    /// Measures `shape`. Where it is not made of Béziers, it is followed to within `tolerance`.
    ///
    /// # Errors
    ///
    /// If the shape has no length, a coordinate is not finite or is above 4e15 times `tolerance`,
    /// `tolerance` is not positive, or the shape takes more than 4,000,000 pieces to measure.
    pub fn new(shape: impl Shape, tolerance: f64) -> Result<Self> {
        let tolerance = usable_tolerance(tolerance)?;
        let elements: Vec<_> = shape.path_elements(tolerance).take(MAX_COUNT + 1).collect();
        check_count(elements.len())?;
        check_input(&elements, 0.0, tolerance)?;
        // A pen without a window hides nothing, and measuring does not depend on its width.
        let pen = Pen {
            stroke: &Stroke::new(0.0),
            radius: 0.0,
            tolerance,
            window: None,
            max_elements: MAX_COUNT,
            folds_matter: false,
            speck: 0.0,
            level: fearless_simd::Level::baseline(),
        };
        let mut survey = Survey { pen, pieces: Vec::new(), length: 0.0 };
        trace(&elements, tolerance, &mut survey)?;
        let Survey { pieces, length, .. } = survey;
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else {
            return Err(Error::invalid("the path has no length"));
        };
        let gap = last.segment.end().point - first.segment.start().point;
        let is_closed = gap.hypot2() <= tolerance * tolerance;
        Ok(Self { pieces: pieces.into(), length, tolerance, is_closed })
    }

    /// The length of all contours together.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Whether the path ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The place at `distance` from the start. Beyond its ends a closed path goes round again, and
    /// an open one goes straight on.
    pub fn at(&self, distance: f64) -> Station {
        let wrapped = if self.is_closed { distance.rem_euclid(self.length) } else { distance };
        let within = wrapped.clamp(0.0, self.length);
        let after = self.pieces.partition_point(|piece| piece.start <= within);
        let Piece { start, segment, stretch } = &self.pieces[after.saturating_sub(1)];
        let Spoke { point, tangent } = if within < self.length {
            segment.at(stretch.parameter(within - start, self.tolerance))
        } else {
            segment.end()
        };
        Station { point: point + tangent * (wrapped - within), tangent, distance }
    }

    /// `count` places at equal distances, from the start to the end. On a closed path the last is
    /// one step short of the end, which would repeat the first.
    ///
    /// # Errors
    ///
    /// If `count` is above 4,000,000.
    pub fn evenly_spaced(&self, count: usize) -> Result<Vec<Station>> {
        check_count(count)?;
        let steps = if self.is_closed { count } else { count.saturating_sub(1).max(1) };
        Ok((0..count).map(|i| self.at(i as f64 / steps as f64 * self.length)).collect())
    }
}

fn check_count(count: usize) -> Result<()> {
    if count <= MAX_COUNT {
        return Ok(());
    }
    Err(Error::limit(format!("a path is measured in at most {MAX_COUNT} pieces or points")))
}

struct Survey<'a> {
    pen: Pen<'a>,
    pieces: Vec<Piece>,
    length: f64,
}

impl Contours for Survey<'_> {
    fn segment(&mut self, &segment: &Segment) -> Result<()> {
        measure(&segment, &self.pen, |&stretch| {
            if stretch.length > 0.0 {
                self.pieces.push(Piece { start: self.length, segment, stretch });
                self.length += stretch.length;
            }
        });
        check_count(self.pieces.len())
    }

    fn finish(&mut self, _end: Point, _is_closed: bool) -> Result<()> {
        Ok(())
    }
}
