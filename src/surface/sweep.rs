//! A section carried along a curve in space.

use kurbo::{Affine, Shape, Vec2};

use super::Mesh;
use super::cap::{self, Cap, unite};
use super::mesh::{MeshBuilder, check_triangle_count};
use super::spine::{self, Basis, Span};
use super::vector::{Vec3, dot, length, unit};
use crate::curve::check_tolerance;
use crate::curve::spline::point::Coordinates;
use crate::curve::{Spline, flatten};
use crate::{Error, FillRule, Result};

/// The cosine of the sharpest turn of a section that is shaded as smooth.
const SMOOTH: f64 = 0.85;

/// A solid made by moving a filled section along a spine, at right angles and without twisting.
///
/// The section has y down, as in every picture. Its origin follows the spine, and it starts as near
/// to upright as it can. Corners of the spine are mitred.
/// A closed spine makes a ring, turned evenly so that its ends meet.
///
/// ```
/// use inkcast::{curve::Bezier, kurbo::Rect, surface::Sweep};
///
/// let spine = Bezier::new(&[[0.0, 0.0, 0.0], [0.0, 0.0, 3.0]])?.into();
/// let pyramid = Sweep::new(Rect::new(-1.0, -1.0, 1.0, 1.0), &spine).scale(&[1.0, 0.0]);
/// assert!((pyramid.mesh(0.01)?.volume() - 4.0).abs() < 1e-4);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Sweep<'a, S> {
    section: S,
    spine: &'a Spline<Vec3>,
    scales: Vec<f64>,
    caps: bool,
    rule: FillRule,
}

impl<'a, S: Shape> Sweep<'a, S> {
    /// A sweep at the section's own size, with capped ends.
    pub fn new(section: S, spine: &'a Spline<[f64; 3]>) -> Self {
        Self { section, spine, scales: vec![1.0], caps: true, rule: FillRule::NonZero }
    }

    /// Scales the section by factors spaced evenly along the spine's length, and linearly between.
    pub fn scale(mut self, factors: &[f64]) -> Self {
        self.scales = factors.to_vec();
        self
    }

    /// Which parts of the section are inside. The default is the non-zero rule.
    pub fn fill_rule(mut self, rule: FillRule) -> Self {
        self.rule = rule;
        self
    }

    /// Whether the ends of an open spine are closed off.
    pub fn caps(mut self, caps: bool) -> Self {
        self.caps = caps;
        self
    }

    /// Triangles that follow the surface to about `tolerance`.
    ///
    /// # Errors
    /// - If the section has no area, or the spine has no length or turns back on itself.
    /// - If a scale is negative or not finite, none is positive, or the first and last differ on a
    ///   closed spine.
    /// - If the tolerance is not positive, or needs over 2,000,000 triangles.
    pub fn mesh(&self, tolerance: f64) -> Result<Mesh> {
        check_tolerance(tolerance)?;
        let (largest, closed) = (self.largest_scale()?, self.spine.is_closed());
        let cap = self.section(tolerance / 3.0 / largest)?;
        let edges = edges(&cap);
        let radius = cap.points.iter().map(|p| libm::hypot(p.x, p.y)).fold(0.0, f64::max);
        let spans = spine::spans(self.spine, radius * largest, tolerance / 3.0, 2 * edges.len())?;
        let spans = self.refine(spans, radius / (tolerance / 3.0), 2 * edges.len())?;
        let (frames, _) = spine::frames(&spans, closed)?;
        let count = frames.len();
        // Both sides of a joint take their points from here, so that they are equal.
        let joint = |i: usize, point: [f64; 2]| {
            let i = if closed { i % count } else { i };
            let frame = frames.get(i).map_or(frames[count - 1][1], |pair| pair[0]);
            let before = if i > 0 || closed { frames[(i + count - 1) % count][1] } else { frame };
            let mitre = before.tangent.plus_times(frame.tangent, 1.0);
            let offset = frame.place(point).times(self.scale_at(frame.share));
            let slide = -dot(offset, mitre) / dot(frame.tangent, mitre);
            frame.point.plus_times(offset.plus_times(frame.tangent, slide), 1.0)
        };
        let mut builder = MeshBuilder::default();
        for (i, [from, to]) in frames.iter().enumerate() {
            let growth = self.scale_at(to.share) - self.scale_at(from.share);
            let slope = growth / length(to.point.minus(from.point));
            let corner = |i, frame: &Basis, (point, normal): Corner| {
                let lean = -slope * (point[0] * normal[0] + point[1] * normal[1]);
                let normal = frame.place(normal);
                (joint(i, point), unit(normal.plus_times(frame.tangent, lean)).unwrap_or(normal))
            };
            for &[p, q] in &edges {
                let [a, b] = [p, q].map(|end| corner(i, from, end));
                let [d, c] = [p, q].map(|end| corner(i + 1, to, end));
                for half in [[a, b, c], [a, c, d]] {
                    builder.triangle(half.map(|v| v.0), half.map(|v| v.1))?;
                }
            }
        }
        if self.caps && !closed {
            let (back, front) = (frames[0][0].tangent.times(-1.0), frames[count - 1][1].tangent);
            for triangle in &cap.triangles {
                let [a, b, c] = triangle.map(|i| cap.points[i].into()).map(|(x, y)| [x, y]);
                builder.triangle([a, c, b].map(|point| joint(0, point)), [back; 3])?;
                builder.triangle([a, b, c].map(|point| joint(count, point)), [front; 3])?;
            }
        }
        builder.finish()
    }

    fn section(&self, tolerance: f64) -> Result<Cap> {
        let chords = flatten(&self.section, tolerance)?;
        Cap::new(unite(Affine::FLIP_Y * chords, self.rule)?)
    }

    fn largest_scale(&self) -> Result<f64> {
        let largest = self.scales.iter().copied().fold(0.0, f64::max);
        if largest == 0.0 || !self.scales.iter().all(|scale| (0.0..=1e100).contains(scale)) {
            return Err(Error::invalid("scales must be from 0 to 1e100, and one must be positive"));
        }
        if self.spine.is_closed() && self.scales.first() != self.scales.last() {
            return Err(Error::invalid(
                "on a closed spine the first and last scales must be equal",
            ));
        }
        Ok(largest)
    }

    fn scale_at(&self, share: f64) -> f64 {
        let place = share * (self.scales.len() - 1) as f64;
        let scale = |place: f64| self.scales[(place as usize).min(self.scales.len() - 1)];
        // A tip must come to a point, whatever rounding did to its place.
        if (place - place.round()).abs() < 1e-9 {
            return scale(place.round());
        }
        [scale(place)].toward([scale(place + 1.0)], place.fract())[0]
    }

    /// Cuts spans at each given scale, and where growth or twist bends the walls. `fineness` is the
    /// section's radius in tolerances.
    fn refine(&self, spans: Vec<Span>, fineness: f64, triangles_each: usize) -> Result<Vec<Span>> {
        let (frames, twist) = spine::frames(&spans, self.spine.is_closed())?;
        let stops = (self.scales.len() - 1) as f64;
        let mut refined = Vec::new();
        for (mut rest, [from, to]) in spans.into_iter().zip(frames) {
            let (mut start, end, turn) = (from.share, to.share, spine::turn(&rest));
            let inside =
                (start * stops + 1e-9).ceil() as usize..(end * stops - 1e-9).ceil() as usize;
            for stop in inside.map(|i| i as f64 / stops).chain([end]) {
                let (first, a, b) = (start, self.scale_at(start), self.scale_at(stop));
                let bending = (fineness * (b - a).abs() * turn / 4.0).sqrt();
                let twisting = fineness * a.max(b) * twist.abs() * (stop - first) / 2.0;
                let steps = bending.max(twisting).ceil().max(1.0);
                check_triangle_count((refined.len() as f64 + steps) * triangles_each as f64)?;
                for step in 1..=steps as usize {
                    let [cut] = [first].toward([stop], step as f64 / steps);
                    if cut < end {
                        let (before, after) =
                            spine::split_at_share(&rest, (cut - start) / (end - start));
                        refined.push(before);
                        (rest, start) = (after, cut);
                    }
                }
            }
            refined.push(rest);
        }
        Ok(refined)
    }
}

/// A point of the section, and the outward normal there.
type Corner = ([f64; 2], [f64; 2]);

/// The edges of the section's rim, each with the inside on its left.
fn edges(cap: &Cap) -> Vec<[Corner; 2]> {
    let outward = |&[a, b]: &[usize; 2]| cap::unit((cap.points[a] - cap.points[b]).turn_90());
    let mut sums = vec![Vec2::ZERO; cap.points.len()];
    for edge in &cap.rim {
        edge.iter().for_each(|&end| sums[end] += outward(edge));
    }
    let corner = |end: usize, own: Vec2| {
        let normal = if (sums[end] - own).dot(own) > SMOOTH { cap::unit(sums[end]) } else { own };
        ([cap.points[end].x, cap.points[end].y], [normal.x, normal.y])
    };
    cap.rim.iter().map(|edge| edge.map(|end| corner(end, outward(edge)))).collect()
}
