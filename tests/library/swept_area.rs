//! A stroke as a union of convex polygons, all wound one way. It shares no code with the stroker.
//!
//! The pen is put down at many places along each segment, and what lies between one place and the
//! next is a quadrilateral, or two triangles where the pen's positions cross.

use std::f64::consts::{FRAC_PI_2, PI};

use inkcast::kurbo::{
    BezPath, CubicBez, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Point, Vec2,
};
use inkcast::{LineCap, LineJoin};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub(crate) width: f64,
    pub(crate) cap: LineCap,
    pub(crate) join: LineJoin,
    pub(crate) limit: f64,
}

/// A point of the path and its heading, in radians.
type Place = (Point, f64);

/// The most that the pen turns from one place to the next.
const STEP: f64 = 0.012;

impl Pen {
    /// The pieces for a path of one contour.
    pub(crate) fn pieces(&self, path: &BezPath) -> BezPath {
        let mut out = BezPath::new();
        let mut runs: Vec<Vec<Place>> = path.segments().filter_map(places).collect();
        let is_closed = !runs.is_empty() && path.elements().last() == Some(&PathEl::ClosePath);
        if runs.is_empty() {
            runs.push(vec![(path.elements()[0].end_point().unwrap(), 0.0)]);
        }
        for (index, run) in runs.iter().enumerate() {
            run.windows(2).for_each(|pair| self.between(pair[0], pair[1], &mut out));
            let (end, next) = (run[run.len() - 1], runs[(index + 1) % runs.len()][0]);
            if is_closed || index + 1 < runs.len() {
                add(self.corner(end, next.1), &mut out);
            } else {
                add(self.end(end), &mut out);
                add(self.end((next.0, next.1 + PI)), &mut out);
            }
        }
        out
    }

    fn arm(&self, angle: f64) -> Vec2 {
        Vec2::from_angle(angle) * (0.5 * self.width)
    }

    fn arc(&self, center: Point, start: f64, turn: f64) -> Vec<Point> {
        let count = (turn.abs() / STEP) as u32 + 1;
        let at = |i| center + self.arm(start + turn * f64::from(i) / f64::from(count));
        (0..=count).map(at).collect()
    }

    fn between(&self, (a, from): Place, (b, to): Place, out: &mut BezPath) {
        if turn(from, to).abs() > 1.0 {
            return add(self.arc(a, 0.0, 2.0 * PI), out);
        }
        let (m, n) = (self.arm(from + FRAC_PI_2), self.arm(to + FRAC_PI_2));
        let (s, t) = ((b - a).cross(n) / m.cross(n), (b - a).cross(m) / m.cross(n));
        if s.abs() < 1.0 && t.abs() < 1.0 {
            add(vec![a + m * s, a + m, b + n], out);
            add(vec![a + m * s, a - m, b - n], out);
        } else {
            add(vec![a + m, b + n, b - n, a - m], out);
        }
    }

    fn corner(&self, (point, from): Place, to: f64) -> Vec<Point> {
        let turn = turn(from, to);
        let start = from - FRAC_PI_2.copysign(turn);
        let (a, b) = (point + self.arm(start), point + self.arm(start + turn));
        let (outward, ratio) = (self.arm(start + 0.5 * turn), (0.5 * turn).cos().recip());
        let mut rim = match self.join {
            LineJoin::Round => self.arc(point, start, turn),
            LineJoin::Miter | LineJoin::MiterClip if ratio <= self.limit => {
                vec![a, point + outward * ratio, b]
            }
            LineJoin::MiterClip => {
                let clip = |p: Point, along: Vec2| {
                    let missing = (point + outward * self.limit - p).dot(outward);
                    p + along * (missing / along.dot(outward))
                };
                vec![a, clip(a, self.arm(from)), clip(b, self.arm(to)), b]
            }
            _ => vec![a, b],
        };
        rim.push(point);
        rim
    }

    fn end(&self, (point, heading): Place) -> Vec<Point> {
        let (side, ahead) = (self.arm(heading + FRAC_PI_2), self.arm(heading));
        match self.cap {
            LineCap::Round => self.arc(point, heading - FRAC_PI_2, PI),
            LineCap::Square => [side, side + ahead, ahead - side, -side].map(|v| point + v).into(),
            _ => Vec::new(),
        }
    }
}

fn turn(from: f64, to: f64) -> f64 {
    (to - from + PI).rem_euclid(2.0 * PI) - PI
}

/// Places along a segment, or `None` if it is a point.
fn places(segment: PathSeg) -> Option<Vec<Place>> {
    if let PathSeg::Line(line) = segment {
        let heading = (line.p1 - line.p0).atan2();
        return (line.p0 != line.p1).then(|| vec![(line.p0, heading), (line.p1, heading)]);
    }
    let cubic = segment.to_cubic();
    // Just short of the ends, where a coincident handle leaves no derivative.
    let mut places = vec![place(&cubic, 1e-9)];
    let at = |i: u32| (f64::from(i) / 127.0).clamp(1e-9, 1.0 - 1e-9);
    (0..127).for_each(|i| refine(&cubic, at(i), at(i + 1), &mut places));
    Some(places)
}

fn place(cubic: &CubicBez, t: f64) -> Place {
    (cubic.eval(t), cubic.deriv().eval(t).to_vec2().atan2())
}

fn refine(cubic: &CubicBez, from: f64, to: f64, places: &mut Vec<Place>) {
    let (start, end) = (place(cubic, from), place(cubic, to));
    if turn(start.1, end.1).abs() > STEP && to - from > 1e-9 {
        let middle = from + 0.47 * (to - from);
        refine(cubic, from, middle, places);
        refine(cubic, middle, to, places);
    } else {
        places.push(end);
    }
}

fn add(mut polygon: Vec<Point>, out: &mut BezPath) {
    let Some(&origin) = polygon.first() else { return };
    if polygon.windows(2).map(|p| (p[0] - origin).cross(p[1] - origin)).sum::<f64>() < 0.0 {
        polygon.reverse();
    }
    out.move_to(polygon[0]);
    polygon[1..].iter().for_each(|&point| out.line_to(point));
    out.close_path();
}
