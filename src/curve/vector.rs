//! Lengths and angles that round the same way on every platform.

use kurbo::Vec2;

/// The length of `v`, without overflow or underflow on the way.
pub(super) fn length(v: Vec2) -> f64 {
    libm::hypot(v.x, v.y)
}

/// `v` at length 1. It must not be zero.
pub(super) fn unit(v: Vec2) -> Vec2 {
    let length = length(v);
    Vec2::new(v.x / length, v.y / length)
}

/// The unit vector at an angle from the x axis towards the y axis, exact at right angles.
pub(super) fn direction(degrees: f64) -> Vec2 {
    let degrees = degrees % 360.0;
    let quarters = (degrees / 90.0).round();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    match (quarters as i32).rem_euclid(4) {
        0 => Vec2::new(cos, sin),
        1 => Vec2::new(-sin, cos),
        2 => Vec2::new(-cos, -sin),
        _ => Vec2::new(sin, -cos),
    }
}
