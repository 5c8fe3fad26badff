//! Corners and ends.

use kurbo::{Point, Vec2};

use super::arc::Rim;
use super::segment::{Spoke, norm};
use super::side::Side;
use super::{LineCap, LineJoin, Pen};

/// The end of a segment at a corner.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arm {
    pub(super) spoke: Spoke,
    /// The segment's length, if it is a line.
    pub(super) straight: Option<f64>,
    /// Whether its piece at the corner is a line, or bends far less than the pen could follow.
    pub(super) is_slack: bool,
}

/// Two segments that meet at an angle.
pub(super) struct Corner {
    before: Arm,
    after: Arm,
    /// 1 if the path turns towards its normal, or -1.
    turn: f64,
    /// The sine and cosine of half the angle that the path turns by.
    sin: f64,
    cos: f64,
}

impl Corner {
    /// The corner between two arms, unless the pen's ends barely move.
    pub(super) fn new(before: Arm, after: Arm, pen: &Pen) -> Option<Self> {
        let (from, to) = (before.spoke.tangent, after.spoke.tangent);
        let sin = 0.5 * norm(to - from);
        let turn = if from.cross(to) < 0.0 { -1.0 } else { 1.0 };
        let shows = 2.0 * sin * pen.radius > pen.slack() || sin > 0.5;
        shows.then(|| Self { before, after, turn, sin, cos: 0.5 * norm(from + to) })
    }

    /// The index of the side that is on the inside.
    pub(super) fn inner_side(&self) -> usize {
        usize::from(self.turn < 0.0)
    }

    /// How far from the corner the inner edges cross, if they may stop there.
    ///
    /// Stopping takes 1 from the winding number in the kite between the crossing and the corner.
    /// That is harmless if both lines' rectangles hold the kite: a point in k kites is then in more
    /// than k rectangles, unless the kites go all the way round a closed contour.
    pub(super) fn trimmed_reach(&self, radius: f64) -> Option<f64> {
        let shorter = self.before.straight?.min(self.after.straight?);
        // Along either line, the kite extends by the larger of r tan(θ/2) and r sin θ.
        let needed = radius * self.sin * (2.0 * self.cos * self.cos).max(1.0);
        (needed <= shorter * self.cos).then(|| radius / self.cos)
    }

    /// How far the inner edges run past their crossing, and how long each must be to hold the kite
    /// with room to spare for its curvature.
    pub(super) fn overshoot(&self, radius: f64) -> (f64, f64) {
        let overshoot = radius * self.sin / self.cos;
        (overshoot, 2.5 * overshoot * (2.0 * self.cos * self.cos).max(1.0))
    }

    pub(super) fn add_inside(&self, is_trimmed: bool, radius: f64, side: &mut Side) {
        if is_trimmed {
            side.slide_end(self.crossing(self.turn * radius));
        } else {
            side.line_to(self.after.spoke.point);
            side.line_to(self.after.spoke.offset(self.turn * radius));
        }
    }

    pub(super) fn add_outside(&self, pen: &Pen, side: &mut Side) {
        let offset = -self.turn * pen.radius;
        let (limit, join) = (pen.stroke.effective_miter_limit(), pen.stroke.join);
        let (from, to) = (self.before.spoke, self.after.spoke);
        // The tip lies r (1/cos - cos) beyond the bevel, and every join is between the two.
        let is_slight =
            self.cos > 0.5 && pen.radius * self.sin * self.sin <= 0.5 * pen.tolerance * self.cos;
        let is_miter = matches!(join, LineJoin::Miter | LineJoin::MiterClip);
        if is_slight && self.before.straight.is_none() {
            side.line_to(to.offset(offset));
        } else if is_slight || (is_miter && self.cos * limit >= 1.0) {
            self.add_straight(&[self.crossing(offset)], offset, side);
        } else if join == LineJoin::MiterClip {
            let run = pen.radius * (limit - self.cos) / self.sin;
            let (a, b) = (from.offset(offset), to.offset(offset));
            self.add_straight(&[a + from.tangent * run, b - to.tangent * run], offset, side);
        } else if join == LineJoin::Round {
            let rim =
                Rim { center: to.point, radius: offset, turn: self.turn, tolerance: pen.tolerance };
            rim.add(from.tangent.turn_90(), to.tangent.turn_90(), side);
        } else {
            side.line_to(to.offset(offset));
        }
    }

    /// Where the edges at a signed distance from the two arms meet.
    fn crossing(&self, offset: f64) -> Point {
        let spoke = self.before.spoke;
        spoke.offset(offset) - spoke.tangent * (offset * self.turn * self.sin / self.cos)
    }

    /// Adds points of which the first is in line with one arm's edge and the last with the other's.
    fn add_straight(&self, points: &[Point], offset: f64, side: &mut Side) {
        if self.before.straight.is_some() {
            side.slide_end(points[0]);
        }
        points.iter().for_each(|&point| side.line_to(point));
        if self.after.straight.is_none() {
            side.line_to(self.after.spoke.offset(offset));
        }
    }
}

/// The commonest corner, found without a root: two lines whose edges simply meet on both sides.
///
/// Returns the way from the pivot to where they meet on the side of the normal, and a bound on its
/// length. The conditions are those of [`Corner`], in the whole angle.
#[inline]
pub(super) fn plain_miter(
    before: &Arm,
    (to, length): (Vec2, f64),
    pen: &Pen,
) -> Option<(Vec2, f64)> {
    let (from, shorter, radius) = (before.spoke.tangent, before.straight?.min(length), pen.radius);
    let (sin, twice_cos_squared) = (from.cross(to).abs(), 1.0 + from.dot(to));
    let limit = pen.stroke.effective_miter_limit();
    let is_miter = matches!(pen.stroke.join, LineJoin::Miter | LineJoin::MiterClip)
        & (twice_cos_squared * limit * limit >= 2.0);
    let is_slight = (twice_cos_squared > 1.5) & (radius * sin * sin <= 1.3 * pen.tolerance);
    // Sharper corners would lose too many digits here.
    if !((is_miter | is_slight) & (twice_cos_squared > 0.1)) {
        return None;
    }
    let scale = radius / twice_cos_squared;
    (sin * scale.max(radius) <= shorter)
        .then(|| ((from + to).turn_90() * scale, radius + sin * scale))
}

/// Goes round the end that `spoke` points out of, from the side of its normal to the other.
pub(super) fn add_cap(cap: LineCap, spoke: Spoke, pen: &Pen, side: &mut Side) {
    let (normal, radius) = (spoke.tangent.turn_90(), pen.radius);
    match cap {
        LineCap::Butt => side.line_to(spoke.offset(-radius)),
        LineCap::Round => {
            let rim = Rim { center: spoke.point, radius, turn: -1.0, tolerance: pen.tolerance };
            rim.add(normal, -normal, side);
        }
        LineCap::Square => {
            let ahead: Vec2 = spoke.tangent * radius;
            side.line_to(spoke.offset(radius) + ahead);
            side.line_to(spoke.offset(-radius) + ahead);
            side.line_to(spoke.offset(-radius));
        }
    }
}
