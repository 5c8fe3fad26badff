//! Cutting contours into dashes.

use kurbo::{Point, Vec2};

use super::contour::ContourStroker;
use super::measure::{Stretch, measure};
use super::segment::{Segment, Spoke};
use super::{Contours, LineCap, MAX_EXTENT, Stroke, check_size};
use crate::{Error, Result};

/// The most dashes in one outline.
const MAX_DASHES: f64 = 1e6;

/// Caps that overlap all cross each other, so a dash counts once for every so many that it meets.
const OVERLAPS_PER_DASH: f64 = 16.0;

/// A place in the dash pattern.
#[derive(Clone, Copy)]
struct Phase {
    /// Even in a dash and odd in a gap. It counts up to twice the pattern's length.
    index: usize,
    /// What remains of that dash or gap.
    left: f64,
}

impl Phase {
    fn at_start(stroke: &Stroke) -> Self {
        let mut phase = Self { index: 0, left: stroke.dashes[0] };
        let mut offset = stroke.dash_offset.rem_euclid(stroke.dash_period());
        while offset > 0.0 && offset >= phase.left {
            offset -= phase.left;
            phase.advance(&stroke.dashes);
        }
        phase.left -= offset;
        phase
    }

    fn is_on(self) -> bool {
        self.index.is_multiple_of(2)
    }

    fn advance(&mut self, pattern: &[f64]) {
        self.index = (self.index + 1) % (2 * pattern.len());
        self.left = pattern[self.index % pattern.len()];
    }
}

/// Hands the dashes of each contour to an [`ContourStroker`].
pub(super) struct Dasher<'a> {
    solid: ContourStroker<'a>,
    period: f64,
    /// What a unit of length, and one dash, count towards `MAX_DASHES`.
    cost_of_length: f64,
    cost_of_dash: f64,
    spent: f64,
    initial: Phase,
    phase: Phase,
    /// The dash at the contour's start. It waits, since a closed contour's last one may join it.
    first_dash: &'a mut Vec<Segment>,
    is_in_first_dash: bool,
    /// The length of the contour so far.
    travelled: f64,
    /// The parameter on the segment at hand where the dash or gap began.
    began: f64,
    /// The end of the last segment.
    end: Option<Spoke>,
}

impl<'a> Dasher<'a> {
    pub(super) fn new(solid: ContourStroker<'a>, first_dash: &'a mut Vec<Segment>) -> Self {
        let stroke = solid.pen.stroke;
        let (period, initial) = (stroke.dash_period(), Phase::at_start(stroke));
        let density = 0.5 * stroke.dashes.len() as f64 / stroke.dashes.iter().sum::<f64>();
        let is_butt = stroke.start_cap == LineCap::Butt && stroke.end_cap == LineCap::Butt;
        let overlaps = if is_butt { 0.0 } else { stroke.width * density };
        let cost_of_dash = (overlaps / OVERLAPS_PER_DASH).max(1.0);
        first_dash.clear();
        Self {
            solid,
            period,
            cost_of_length: density * cost_of_dash,
            cost_of_dash,
            spent: 0.0,
            initial,
            phase: initial,
            first_dash,
            is_in_first_dash: initial.is_on(),
            travelled: 0.0,
            began: 0.0,
            end: None,
        }
    }

    fn walk(&mut self, segment: &Segment, stretch: &Stretch) -> Result<()> {
        let pen = self.solid.pen;
        self.travelled += stretch.length;
        check_size("a dashed length", self.travelled, MAX_EXTENT * pen.tolerance)?;
        if !stretch.is_hidden && stretch.length > self.period {
            self.check_room((stretch.length - self.period) * self.cost_of_length)?;
        }
        // Rounding must not carry a dash round a corner that it was meant to end at.
        let snap = (1e-9 * self.period).min(1e-3 * pen.tolerance);
        let mut rest = stretch.length;
        while self.phase.left < rest - snap {
            rest -= self.phase.left;
            let mut t = stretch.parameter(stretch.length - rest, pen.tolerance);
            if self.phase.is_on() {
                self.draw(segment, t)?;
                self.end_dash(segment.at(t))?;
                if stretch.is_hidden && rest > self.period {
                    // Whole periods change nothing. The dashes at both ends are kept for their joins.
                    rest %= self.period;
                    t = stretch.parameter(stretch.length - rest, pen.tolerance);
                }
            }
            self.began = t;
            self.phase.advance(&pen.stroke.dashes);
        }
        let left = self.phase.left - rest;
        self.phase.left = if left > snap { left } else { 0.0 };
        Ok(())
    }

    /// Continues the dash up to parameter `end`.
    fn draw(&mut self, segment: &Segment, end: f64) -> Result<()> {
        if self.began >= end {
            return Ok(());
        }
        let part = segment.part(self.began, end);
        if self.is_in_first_dash {
            self.first_dash.push(part);
            return Ok(());
        }
        self.solid.segment(&part)
    }

    fn end_dash(&mut self, place: Spoke) -> Result<()> {
        self.spent += self.cost_of_dash;
        self.check_room(0.0)?;
        if std::mem::take(&mut self.is_in_first_dash) && !self.first_dash.is_empty() {
            return Ok(());
        }
        self.solid.finish_open(place)
    }

    fn check_room(&self, coming: f64) -> Result<()> {
        if self.spent + coming <= MAX_DASHES {
            return Ok(());
        }
        let why = if self.cost_of_dash > 1.0 { ", and less where their caps overlap" } else { "" };
        Err(Error::limit(format!("the stroke has too many dashes; the limit is {MAX_DASHES}{why}")))
    }
}

impl Contours for Dasher<'_> {
    fn segment(&mut self, segment: &Segment) -> Result<()> {
        let (pen, mut result) = (self.solid.pen, Ok(()));
        self.began = 0.0;
        self.end = Some(segment.end());
        measure(segment, &pen, |stretch| {
            if result.is_ok() {
                result = self.walk(segment, stretch);
            }
        });
        result?;
        if self.phase.is_on() { self.draw(segment, 1.0) } else { Ok(()) }
    }

    fn finish(&mut self, end: Point, is_closed: bool) -> Result<()> {
        let place = self.end.take().unwrap_or(Spoke { point: end, tangent: Vec2::new(1.0, 0.0) });
        let is_unbroken = self.is_in_first_dash;
        let has_first = !self.first_dash.is_empty();
        if self.phase.is_on() && !is_unbroken && !(is_closed && has_first) {
            self.solid.finish_open(place)?;
        }
        self.first_dash.drain(..).try_for_each(|segment| self.solid.segment(&segment))?;
        if is_unbroken || has_first {
            self.solid.finish(end, is_closed && is_unbroken)?;
        }
        (self.phase, self.is_in_first_dash) = (self.initial, self.initial.is_on());
        self.travelled = 0.0;
        Ok(())
    }
}
