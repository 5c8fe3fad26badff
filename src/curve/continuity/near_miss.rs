//! Gaps and kinks too small to be meant.

use std::collections::HashSet;

use kurbo::Point;

use super::Tolerances;
use super::contour::{SegmentedContour, Tip};
use super::segment::End;
use crate::curve::vector::length;

/// How many of the next loose ends along x are tried as an end's partner, to bound the work.
const MAX_NEIGHBORS: usize = 256;

/// A line is long if it has this share of the size of its contour.
const LONG_LINE: f64 = 0.03;

/// A place that was probably meant to meet or to be smooth. [`repair`](super::repair) mends it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearMiss {
    /// What is wrong.
    pub flaw: Flaw,
    /// The join, or one side of the gap.
    pub at: Point,
    /// The other side of the gap. At a kink it is the join again.
    pub to: Point,
    /// The width of the gap, or the angle of the kink in degrees.
    pub size: f64,
    /// How much of `size` rounding to the [grid](Tolerances::grid) can explain.
    pub allowance: f64,
    /// The rank: the unexplained size over the largest that counts, plus 1 for a gap. A point that
    /// is [not smooth](Flaw::NotSmooth) ranks above all others.
    pub severity: f64,
    /// Whether it is a kink between two long lines. In a letter that is mostly meant: it makes a
    /// stroke thinner towards its end.
    pub is_taper: bool,
    pub(super) tips: [Tip; 2],
    /// The position tolerance under which `tips` are numbered.
    pub(super) position: f64,
}

/// The kind of a [`NearMiss`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flaw {
    /// Two ends almost meet.
    Gap,
    /// Two tangents almost agree.
    Kink,
    /// A font's source marks a point as smooth, and the tangents there do not agree.
    NotSmooth,
}

/// The near misses of `contours`, worst first. The points in `smooth` are marked so.
pub(super) fn find(
    contours: &[SegmentedContour],
    smooth: &[Point],
    tolerances: &Tolerances,
) -> Vec<NearMiss> {
    let smooth = smooth.iter().copied().map(bits).collect();
    let mut search = Search { contours, smooth, tolerances, found: Vec::new() };
    let mut loose = Vec::new();
    for (index, contour) in contours.iter().enumerate() {
        let last = contour.segments.len() - 1;
        for segment in 0..last {
            search.kink([Tip::end(index, segment), Tip::start(index, segment + 1)]);
        }
        let seam = [Tip::end(index, last), Tip::start(index, 0)];
        if contour.closed {
            search.kink(seam);
        } else {
            loose.extend(seam);
        }
        // A font's format has no way to tell a closing line from one that was drawn.
        if contour.bridged && last > 0 && tolerances.grid == 0.0 {
            search.bridge([Tip::end(index, last - 1), seam[1]]);
        }
    }
    search.pair_up(loose);
    search.found.sort_by(|a, b| b.severity.total_cmp(&a.severity));
    search.found
}

fn bits(point: Point) -> [u64; 2] {
    [point.x, point.y].map(f64::to_bits)
}

struct Search<'a> {
    smooth: HashSet<[u64; 2]>,
    contours: &'a [SegmentedContour],
    tolerances: &'a Tolerances,
    found: Vec<NearMiss>,
}

impl Search<'_> {
    fn ends(&self, tips: [Tip; 2]) -> [End; 2] {
        tips.map(|tip| tip.leaving(self.contours))
    }

    fn add(&mut self, flaw: Flaw, tips: [Tip; 2], size: f64, allowance: f64, severity: f64) {
        let [at, to] = self.ends(tips).map(|end| end.at);
        let position = self.tolerances.position;
        let is_long_line = |tip: &Tip| {
            let (contour, end) = (&self.contours[tip.contour], tip.leaving(self.contours));
            let segment = &contour.segments[tip.segment];
            segment.points.len() == 2
                && segment.arc.is_none()
                && end.size >= LONG_LINE * contour.size
        };
        let is_taper = flaw == Flaw::Kink && tips.iter().all(is_long_line);
        self.found.push(NearMiss {
            flaw,
            at,
            to,
            size,
            allowance,
            severity,
            is_taper,
            tips,
            position,
        });
    }

    fn kink(&mut self, tips: [Tip; 2]) {
        let [a, b] = self.ends(tips);
        let (sin, cos) = (a.tangent.cross(b.tangent), -a.tangent.dot(b.tangent));
        let angle = libm::atan2(sin.abs(), cos).to_degrees();
        let Tolerances { grid, near_angle, .. } = *self.tolerances;
        let allowance = rounding_angle(&a, grid) + rounding_angle(&b, grid);
        if angle <= allowance + self.tolerances.angle {
            return;
        }
        if self.smooth.contains(&bits(a.at)) {
            self.add(Flaw::NotSmooth, tips, angle, allowance, 2.0 + (angle - allowance) / 180.0);
        } else if angle <= near_angle {
            self.add(Flaw::Kink, tips, angle, allowance, (angle - allowance) / near_angle);
        }
    }

    /// The distance between two tips, and the most at which they almost meet.
    fn span(&self, tips: [Tip; 2]) -> (f64, f64) {
        let [a, b] = self.ends(tips);
        let size = self.contours[tips[0].contour].size.max(self.contours[tips[1].contour].size);
        (length(a.at - b.at), self.tolerances.near_gap * size)
    }

    fn gap(&mut self, tips: [Tip; 2]) {
        let (width, reach) = self.span(tips);
        if width <= reach {
            self.add(Flaw::Gap, tips, width, 0.0, 1.0 + width / reach);
        }
    }

    /// A very short closing line hides a gap, unless it is the blunt end of a thin shape.
    fn bridge(&mut self, tips: [Tip; 2]) {
        let [a, b] = self.ends(tips);
        if a.tangent.dot(b.tangent) < 0.9 {
            self.gap(tips);
        }
    }

    /// Gives each loose end at most one partner, nearest pairs first.
    fn pair_up(&mut self, mut loose: Vec<Tip>) {
        let x = |tip: &Tip| tip.leaving(self.contours).at.x;
        loose.sort_by(|a, b| x(a).total_cmp(&x(b)));
        let largest = self.contours.iter().map(|contour| contour.size).fold(0.0, f64::max);
        let window = largest * self.tolerances.near_gap.max(self.tolerances.position);
        let resolution = |tip: Tip| self.contours[tip.contour].resolution;
        let mut pairs = Vec::new();
        for (i, &a) in loose.iter().enumerate() {
            let next = loose.iter().enumerate().skip(i + 1).take(MAX_NEIGHBORS);
            let near = next.take_while(|(_, b)| x(b) - x(&a) <= window).filter_map(|(j, &b)| {
                let (width, reach) = self.span([a, b]);
                let meets = width <= resolution(a).max(resolution(b));
                (meets || width <= reach).then_some((width, meets, i, j))
            });
            pairs.extend(near.min_by(|p, q| p.0.total_cmp(&q.0)));
        }
        pairs.sort_by(|p, q| p.0.total_cmp(&q.0));
        let mut taken = vec![false; loose.len()];
        for (_, meets, i, j) in pairs {
            let mut tips = [loose[i], loose[j]];
            tips.sort_by_key(|tip| !tip.is_end);
            if meets {
                self.kink(tips);
            } else if taken[i] || taken[j] {
                continue;
            } else {
                self.gap(tips);
            }
            (taken[i], taken[j]) = (true, true);
        }
    }
}

/// The most, in degrees, that a tangent turns when both ends of its handle are rounded to `grid`.
pub(super) fn rounding_angle(end: &End, grid: f64) -> f64 {
    // Each coordinate of the handle is off by up to a step. This is that square's reach across it.
    let aside = grid * (end.tangent.x.abs() + end.tangent.y.abs());
    libm::asin((aside / end.handle).min(1.0)).to_degrees()
}
