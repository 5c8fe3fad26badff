//! The description of a pen: width, caps, joins and dashes.

use std::f64::consts::SQRT_2;

use crate::{Error, Result};

/// The shape at each end of an open contour or a dash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineCap {
    /// The stroke stops at the end point.
    #[default]
    Butt,
    /// A half disc lies beyond the end point.
    Round,
    /// The stroke goes straight on for half its width.
    Square,
}

/// The shape on the outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineJoin {
    /// The edges go on until they meet. Past the miter limit, the corner is bevelled.
    #[default]
    Miter,
    /// The edges go on until they meet, and the tip is cut off at the miter limit.
    MiterClip,
    /// An arc around the corner.
    Round,
    /// A straight line from one edge to the other.
    Bevel,
}

/// How a path is stroked, by SVG's rules and with its defaults.
///
/// Lengths are in the path's own units. Values are checked when the stroke is used.
///
/// ```
/// use inkcast::{LineCap, Stroke};
///
/// let dotted = Stroke::new(2.0).cap(LineCap::Round).dash([0.0, 6.0], 0.0);
/// assert_eq!(Stroke::from(1.0), Stroke::default());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub(crate) width: f64,
    pub(crate) start_cap: LineCap,
    pub(crate) end_cap: LineCap,
    pub(crate) join: LineJoin,
    pub(crate) miter_limit: f64,
    pub(crate) dashes: Vec<f64>,
    pub(crate) dash_offset: f64,
}

impl Stroke {
    /// A solid stroke with butt caps, miter joins and a miter limit of 4. Width 0 draws nothing.
    pub const fn new(width: f64) -> Self {
        Self {
            width,
            start_cap: LineCap::Butt,
            end_cap: LineCap::Butt,
            join: LineJoin::Miter,
            miter_limit: 4.0,
            dashes: Vec::new(),
            dash_offset: 0.0,
        }
    }

    /// Sets the shape at both ends of open contours and of dashes.
    #[must_use]
    pub fn cap(mut self, cap: LineCap) -> Self {
        (self.start_cap, self.end_cap) = (cap, cap);
        self
    }

    /// Sets the shape of corners.
    #[must_use]
    pub fn join(mut self, join: LineJoin) -> Self {
        self.join = join;
        self
    }

    /// Sets the largest ratio of a miter's length to the stroke's width, as in SVG. It is at least 1.
    #[must_use]
    pub fn miter_limit(mut self, limit: f64) -> Self {
        self.miter_limit = limit;
        self
    }

    /// Sets the lengths of dashes and gaps, in turn, and how far into them each contour starts.
    ///
    /// A list of odd length is taken twice. An empty list, or one of zeros, is a solid stroke.
    #[must_use]
    pub fn dash(mut self, pattern: impl AsRef<[f64]>, offset: f64) -> Self {
        self.dashes = pattern.as_ref().to_vec();
        self.dash_offset = offset;
        self
    }

    /// Refuses values that make no sense.
    pub(crate) fn validate(&self) -> Result<()> {
        let refuse = |what: &str, rule: &str, value: f64| {
            Err(Error::invalid(format!("{what} must be {rule}, not {value:?}")))
        };
        let is_length = |value: f64| value >= 0.0 && value.is_finite();
        if !is_length(self.width) {
            return refuse("the stroke width", "finite and at least 0", self.width);
        }
        if self.miter_limit.is_nan() || self.miter_limit < 1.0 {
            return refuse("the miter limit", "at least 1", self.miter_limit);
        }
        if let Some(&dash) = self.dashes.iter().find(|&&dash| !is_length(dash)) {
            return refuse("a dash length", "finite and at least 0", dash);
        }
        if !self.dash_period().is_finite() {
            return refuse("the sum of the dash lengths", "finite", self.dash_period());
        }
        if !self.dash_offset.is_finite() {
            return refuse("the dash offset", "finite", self.dash_offset);
        }
        Ok(())
    }

    /// The length after which the dashes repeat, or 0 for a solid stroke.
    pub(super) fn dash_period(&self) -> f64 {
        let repeats = if self.dashes.len().is_multiple_of(2) { 1.0 } else { 2.0 };
        repeats * self.dashes.iter().sum::<f64>()
    }

    /// How far ink can lie from the path, leaving out the joins.
    pub(super) fn reach_between_corners(&self) -> f64 {
        let is_square = self.start_cap == LineCap::Square || self.end_cap == LineCap::Square;
        0.5 * self.width * if is_square { SQRT_2 } else { 1.0 }
    }

    /// The miter limit, held to where `f64` still tells a corner from a reversal.
    pub(super) fn effective_miter_limit(&self) -> f64 {
        self.miter_limit.min(1e9)
    }

    /// How far from its path it can leave ink. `None` if it is dashed, or not valid.
    pub(crate) fn solid_reach(&self) -> Option<f64> {
        let is_miter = matches!(self.join, LineJoin::Miter | LineJoin::MiterClip);
        let radii = 1.5 + if is_miter { self.effective_miter_limit() } else { 0.0 };
        (self.validate().is_ok() && self.dash_period() == 0.0).then_some(0.5 * self.width * radii)
    }
}

impl Default for Stroke {
    fn default() -> Self {
        Self::new(1.0)
    }
}

impl From<f64> for Stroke {
    fn from(width: f64) -> Self {
        Self::new(width)
    }
}

impl From<&kurbo::Stroke> for Stroke {
    fn from(stroke: &kurbo::Stroke) -> Self {
        let cap = |cap| match cap {
            kurbo::Cap::Butt => LineCap::Butt,
            kurbo::Cap::Round => LineCap::Round,
            kurbo::Cap::Square => LineCap::Square,
        };
        Self {
            width: stroke.width,
            start_cap: cap(stroke.start_cap),
            end_cap: cap(stroke.end_cap),
            join: match stroke.join {
                kurbo::Join::Miter => LineJoin::Miter,
                kurbo::Join::Round => LineJoin::Round,
                kurbo::Join::Bevel => LineJoin::Bevel,
            },
            miter_limit: stroke.miter_limit,
            dashes: stroke.dash_pattern.to_vec(),
            dash_offset: stroke.dash_offset,
        }
    }
}
