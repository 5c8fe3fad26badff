//! The plain values that say how to draw. Choices are integers, since C may pass any number for one.

use inkcast::kurbo::Affine;
use inkcast::{Color, FillRule, LineCap, LineJoin, Stroke};

use crate::pointer::array;
use crate::status::{Failure, Result};

/// The fill rule under which a point is inside if the path winds around it.
pub const INKCAST_NON_ZERO: u32 = 0;
/// The fill rule under which a point is inside if the path winds around it an odd number of times.
pub const INKCAST_EVEN_ODD: u32 = 1;

/// A stroke ends flat at its end point.
pub const INKCAST_CAP_BUTT: u32 = 0;
/// A stroke ends in half a disc.
pub const INKCAST_CAP_ROUND: u32 = 1;
/// A stroke ends in half a square.
pub const INKCAST_CAP_SQUARE: u32 = 2;

/// A corner is sharp, or bevelled past the miter limit.
pub const INKCAST_JOIN_MITER: u32 = 0;
/// A corner is sharp, and cut off at the miter limit.
pub const INKCAST_JOIN_MITER_CLIP: u32 = 1;
/// A corner is round.
pub const INKCAST_JOIN_ROUND: u32 = 2;
/// A corner is cut straight across.
pub const INKCAST_JOIN_BEVEL: u32 = 3;

/// A pen. Every field but `width` may be left at zero.
#[repr(C)]
pub struct InkcastStroke {
    /// The width of the line.
    pub width: f64,
    /// One of `INKCAST_CAP_*`.
    pub cap: u32,
    /// One of `INKCAST_JOIN_*`.
    pub join: u32,
    /// The largest ratio of a miter's length to the width, or 0 for the usual 4.
    pub miter_limit: f64,
    /// The lengths of dashes and gaps in turn.
    pub dashes: *const f64,
    /// How many those are, which is 0 for a solid line.
    pub dash_count: usize,
    /// How far into the dashes each contour starts.
    pub dash_offset: f64,
}

impl InkcastStroke {
    pub(crate) unsafe fn pen(&self) -> Result<Stroke> {
        let cap = match self.cap {
            INKCAST_CAP_BUTT => LineCap::Butt,
            INKCAST_CAP_ROUND => LineCap::Round,
            INKCAST_CAP_SQUARE => LineCap::Square,
            other => return Err(unknown("cap", other)),
        };
        let join = match self.join {
            INKCAST_JOIN_MITER => LineJoin::Miter,
            INKCAST_JOIN_MITER_CLIP => LineJoin::MiterClip,
            INKCAST_JOIN_ROUND => LineJoin::Round,
            INKCAST_JOIN_BEVEL => LineJoin::Bevel,
            other => return Err(unknown("join", other)),
        };
        let mut pen = Stroke::new(self.width).cap(cap).join(join);
        if self.miter_limit != 0.0 {
            pen = pen.miter_limit(self.miter_limit);
        }
        // SAFETY: The pointer rules.
        let dashes = unsafe { array(self.dashes, self.dash_count, "dashes") }?;
        Ok(if dashes.is_empty() { pen } else { pen.dash(dashes, self.dash_offset) })
    }
}

/// Takes (x, y) to (a x + c y + e, b x + d y + f), as SVG's `matrix` does.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct InkcastTransform {
    /// The share of x in the new x.
    pub a: f64,
    /// The share of x in the new y.
    pub b: f64,
    /// The share of y in the new x.
    pub c: f64,
    /// The share of y in the new y.
    pub d: f64,
    /// The shift along x.
    pub e: f64,
    /// The shift along y.
    pub f: f64,
}

impl From<InkcastTransform> for Affine {
    fn from(InkcastTransform { a, b, c, d, e, f }: InkcastTransform) -> Self {
        Self::new([a, b, c, d, e, f])
    }
}

pub(crate) fn unknown(what: &str, number: u32) -> Failure {
    Failure::invalid(format!("{number} is no {what}"))
}

pub(crate) fn fill_rule(rule: u32) -> Result<FillRule> {
    match rule {
        INKCAST_NON_ZERO => Ok(FillRule::NonZero),
        INKCAST_EVEN_ODD => Ok(FillRule::EvenOdd),
        other => Err(unknown("fill rule", other)),
    }
}

pub(crate) fn color(rgba: u32) -> Color {
    let [r, g, b, a] = rgba.to_be_bytes();
    Color::rgba(r, g, b, a)
}
