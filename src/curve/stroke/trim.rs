//! Where two gently curved edges cross on the inside of a corner.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point};

use crate::curve::subdivide::Split;

/// The most of each edge that may be cut off. Less than half, so that its two ends never meet.
const MOST: f64 = 0.45;

/// `before` up to where it crosses `after`, and `after` from there on.
///
/// They overshoot that point by about `overshoot` each. Newton's method starts from there, and
/// gives up unless it soon brings them within `slack`.
pub(super) fn trim(
    before: CubicBez,
    after: CubicBez,
    overshoot: f64,
    slack: f64,
) -> Option<(CubicBez, CubicBez)> {
    let (before_velocity, after_velocity) = (before.deriv(), after.deriv());
    let share = |velocity: Point| overshoot / velocity.to_vec2().hypot2().sqrt();
    let (mut s, mut t) = (1.0 - share(before_velocity.p2), share(after_velocity.p0));
    for _ in 0..4 {
        if !((1.0 - MOST..=1.0).contains(&s) && (0.0..=MOST).contains(&t)) {
            return None;
        }
        let gap = after.eval(t) - before.eval(s);
        if gap.hypot2() <= slack * slack {
            let (kept, mut rest) = (before.split(s).0, after.split(t).1);
            rest.p0 = kept.p3;
            return Some((kept, rest));
        }
        let (u, v) = (before_velocity.eval(s).to_vec2(), after_velocity.eval(t).to_vec2());
        let scale = u.cross(v).recip();
        (s, t) = (s + gap.cross(v) * scale, t + gap.cross(u) * scale);
    }
    None
}
