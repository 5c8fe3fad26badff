//! Circular arcs as cubics, with square roots alone.

use kurbo::{Point, Vec2};

use super::segment::norm;
use super::side::Side;

/// The rim of a pen that turns in place.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    pub(super) center: Point,
    /// Negative for the rim opposite the directions given.
    pub(super) radius: f64,
    /// 1 to turn from the x axis towards the y axis, or -1.
    pub(super) turn: f64,
    pub(super) tolerance: f64,
}

impl Rim {
    /// Adds the arc between two unit vectors, at most a half turn apart.
    ///
    /// Over an angle of 4q, a cubic with handles of 4/3 tan q strays from a unit circle by at most
    /// 2/27 sin⁶q / cos²q, and the chord by 2 sin²q. The half-angle formulas give both.
    pub(super) fn add(&self, from: Vec2, to: Vec2, side: &mut Side) {
        let chord = norm(to - from);
        let cos_half = 0.5 * norm(from + to);
        let tan = 0.5 * chord / (1.0 + cos_half);
        let sin_squared = 0.25 * chord * tan;
        let (radius, end) = (self.radius.abs(), self.center + to * self.radius);
        // Half the tolerance, since the error has one sign and a dot is all rim.
        let allowed = 0.5 * self.tolerance;
        if 2.0 * sin_squared * radius <= allowed {
            side.line_to(end);
        } else if 2.0 / 27.0 * (sin_squared * tan) * (sin_squared * tan) * radius <= allowed {
            let handle = 4.0 / 3.0 * tan * self.radius * self.turn;
            let start = self.center + from * self.radius;
            side.curve_to(start + from.turn_90() * handle, end - to.turn_90() * handle, end);
        } else {
            let middle = if cos_half > 0.5 {
                (from + to) * (0.5 / cos_half)
            } else {
                (from - to).turn_90() * (self.turn / chord)
            };
            self.add(from, middle, side);
            self.add(middle, to, side);
        }
    }
}
