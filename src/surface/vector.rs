//! Arithmetic in space.

pub(crate) type Vec3 = [f64; 3];

pub(crate) fn sub(a: Vec3, b: Vec3) -> Vec3 {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(crate) fn dot(a: Vec3, b: Vec3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: Vec3, b: Vec3) -> Vec3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(crate) fn length(a: Vec3) -> f64 {
    dot(a, a).sqrt()
}

/// The direction of `a`, if it has one.
pub(crate) fn unit(a: Vec3) -> Option<Vec3> {
    // Scaled first, so that its square neither overflows nor vanishes.
    let largest = a.iter().fold(0.0, |most, value| value.abs().max(most));
    let scaled = a.map(|value| value / largest);
    let length = length(scaled);
    length.is_finite().then(|| scaled.map(|value| value / length))
}
