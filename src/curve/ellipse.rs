//! Elliptical arcs, from SVG's end-point form to cubics.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{PathEl, Point, Rect, Vec2};

use super::vector::{direction, length, unit};

/// What an `A` command gives besides its end point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ArcParameters {
    pub(super) radii: Vec2,
    /// Of the ellipse's x axis, in degrees.
    pub(super) rotation: f64,
    pub(super) large: bool,
    /// Whether the arc turns from the x axis towards the y axis.
    pub(super) sweep: bool,
}

/// The curve `from + radial (cos φ - 1) + tangent sin φ`, for φ from 0 to `angle`.
///
/// The centre is never formed: under a huge radius it would cancel all the digits of a short arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct EllipticalArc {
    pub(super) from: Point,
    pub(super) to: Point,
    pub(super) parameters: ArcParameters,
    radial: Vec2,
    tangent: Vec2,
    angle: f64,
    major_radius: f64,
}

impl EllipticalArc {
    /// The arc between two distinct points, or `None` where it is a straight line. Radii lose
    /// their signs, and grow in proportion if they cannot span the points, as SVG prescribes.
    pub(super) fn new(from: Point, to: Point, parameters: ArcParameters) -> Option<Self> {
        let (rx, ry) = (parameters.radii.x.abs(), parameters.radii.y.abs());
        if rx == 0.0 || ry == 0.0 {
            return None;
        }
        let given = rx.max(ry);
        let aspect = Vec2::new(rx / given, ry / given);
        let axis = direction(parameters.rotation);

        // Undo the rotation and the aspect ratio, so that the ellipse is a circle.
        let half = (to - from) * 0.5;
        let half = Vec2::new(axis.dot(half) / aspect.x, axis.cross(half) / aspect.y);
        let needed = length(half);
        // Near a half turn, a rounding error of ε in the chord would move the centre by √ε.
        let is_half_turn = needed >= given * (1.0 - 4.0 * f64::EPSILON);
        let major_radius = if is_half_turn { needed } else { given };

        // Of half the arc's angle, which is also the angle between the tangent and the chord.
        let sin = needed / major_radius;
        if needed == 0.0 || (sin < f64::MIN_POSITIVE && !parameters.large) {
            return None;
        }
        let cos = ((1.0 - sin) * (1.0 + sin)).sqrt() * if parameters.large { -1.0 } else { 1.0 };
        let turn = if parameters.sweep { 1.0 } else { -1.0 };
        let tangent = unit(half) * cos - unit(half).turn_90() * (turn * sin);
        let restore =
            |v: Vec2| (axis * (v.x * aspect.x) + axis.turn_90() * (v.y * aspect.y)) * major_radius;
        Some(Self {
            from,
            to,
            parameters,
            radial: restore(tangent.turn_90() * -turn),
            tangent: restore(tangent),
            angle: 2.0 * libm::atan2(sin, cos),
            major_radius,
        })
    }

    /// Whether the arc and the control points of its cubics fit in `f64`.
    pub(super) fn is_finite(&self) -> bool {
        (length(self.from.to_vec2()) + self.max_length()).is_finite()
            && self.radial.is_finite()
            && self.tangent.is_finite()
    }

    /// An upper bound on the arc's length.
    fn max_length(&self) -> f64 {
        self.major_radius * self.angle
    }

    fn point(&self, angle: f64) -> Point {
        let (sin, cos) = libm::sincos(0.5 * angle);
        self.from + (self.tangent * cos - self.radial * sin) * (2.0 * sin)
    }

    /// The arc itself, as rational quadratics of at most a quarter turn.
    #[cfg(feature = "surface")]
    pub(super) fn conics(&self) -> impl Iterator<Item = crate::Result<super::Bezier>> + '_ {
        let count = (self.angle / FRAC_PI_2).ceil().max(1.0);
        let half = 0.5 * self.angle / count;
        let joint = move |t: f64| if t < 1.0 { self.point(t * self.angle) } else { self.to };
        (0..count as u32).map(move |i| {
            let (start, end) = (f64::from(i) / count, f64::from(i + 1) / count);
            let corner = joint(start) + self.derivatives(start).0 * (libm::tan(half) / self.angle);
            let weights = [1.0, libm::cos(half), 1.0];
            super::Bezier::rational(&[joint(start), corner, joint(end)], &weights)
        })
    }

    /// The first and second derivatives at `t`, which runs from 0 to 1 in step with φ.
    pub(super) fn derivatives(&self, t: f64) -> (Vec2, Vec2) {
        let (sin, cos) = libm::sincos(t * self.angle);
        (
            (self.tangent * cos - self.radial * sin) * self.angle,
            (self.radial * cos + self.tangent * sin) * -self.angle * self.angle,
        )
    }

    pub(super) fn bounding_box(&self) -> Rect {
        let (radial, tangent) = (self.radial, self.tangent);
        [(tangent.x, radial.x), (tangent.y, radial.y)]
            .into_iter()
            .map(|(tangent, radial)| libm::atan(tangent / radial))
            .flat_map(|extreme| [extreme, extreme + PI, extreme + 2.0 * PI])
            .filter(|&angle| 0.0 < angle && angle < self.angle)
            .fold(Rect::from_points(self.from, self.to), |bounds, angle| {
                bounds.union_pt(self.point(angle))
            })
    }

    /// The signed area between the arc and its chord.
    pub(super) fn area_beyond_chord(&self) -> f64 {
        let excess = self.angle - libm::sin(self.angle);
        0.5 * (self.radial * excess).cross(self.tangent)
    }

    /// Cubics within `tolerance` of the arc, or as near as `f64` allows: 500 of them at most.
    ///
    /// Over an angle of 4q, the cubic with handles of 4/3 tan q strays from a unit circle by at
    /// most 2/27 sin⁶q / cos²q, which is under 0.075 q⁶ up to a quarter turn. The map from that
    /// circle to the ellipse stretches nothing by more than the major radius.
    pub(super) fn cubics(&self, tolerance: f64) -> impl Iterator<Item = PathEl> + '_ {
        let relative = (tolerance / self.major_radius).max(f64::EPSILON * self.angle);
        let widest = (4.0 * libm::pow(relative / 0.075, 1.0 / 6.0)).min(FRAC_PI_2);
        let count = (self.angle / widest).ceil().max(1.0);
        let reach = 4.0 / 3.0 * libm::tan(0.25 * self.angle / count) / self.angle;
        let handle = move |t| self.derivatives(t).0 * reach;
        let mut leaving = self.from + handle(0.0);
        (1..=count as u32).map(move |i| {
            let t = f64::from(i) / count;
            let end = if t < 1.0 { self.point(t * self.angle) } else { self.to };
            let handle = handle(t);
            let cubic = PathEl::CurveTo(leaving, end - handle, end);
            leaving = end + handle;
            cubic
        })
    }
}
