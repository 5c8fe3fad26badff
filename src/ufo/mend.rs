//! Moving the points of a glyph. None is added, removed or changes its kind, so the glyph still
//! interpolates with its other masters.

use std::collections::HashMap;

use kurbo::{BezPath, PathEl, Point, Shape};
use norad::PointType;

use super::Glyph;
use crate::Result;
use crate::curve::{
    Flaw, MAX_PASSES, Move, NearMiss, PathData, Repairs, Smoothness, Tolerances, continuity, repair,
};

/// The index of a contour, and of a point in it.
type Place = (usize, usize);

impl Glyph {
    /// Mends each near miss but a [taper](NearMiss::is_taper), as [`repair`] does. A handle that is
    /// level or upright stays so. Points that move are rounded to the [grid](Tolerances::grid).
    ///
    /// # Errors
    /// As for [`Glyph::continuity`].
    pub fn repair(&mut self, tolerances: Tolerances) -> Result<Repairs> {
        let (before, mut left) = (self.contours.clone(), Vec::new());
        for pass in 0..=MAX_PASSES {
            left = self.continuity(tolerances)?.near_misses;
            left.retain(|miss| !miss.is_taper);
            if left.is_empty() || pass == MAX_PASSES {
                break;
            }
            let mut places: HashMap<_, Vec<Place>> = HashMap::new();
            for (contour, points) in self.contours.iter().enumerate() {
                for (index, point) in
                    points.iter().enumerate().filter(|(_, point)| !point.is_handle())
                {
                    places.entry(bits(point.at)).or_default().push((contour, index));
                }
            }
            for miss in &left {
                let places = |at| places.get(&bits(at)).into_iter().flatten().copied().take(4);
                places(miss.at)
                    .chain(places(miss.to).filter(|_| miss.to != miss.at))
                    .for_each(|place| self.mend(place, miss, tolerances));
            }
        }
        let pairs = before.iter().flatten().zip(self.contours.iter().flatten());
        let moves = pairs.filter(|(old, new)| old.at != new.at).map(|(old, new)| Move {
            from: old.at,
            to: new.at,
            is_handle: new.is_handle(),
        });
        Ok(Repairs { moves: moves.collect(), left })
    }

    fn mend(&mut self, (contour, index): Place, miss: &NearMiss, tolerances: Tolerances) {
        let points = &mut self.contours[contour];
        let snap = |at: Point| {
            if tolerances.grid > 0.0 {
                ((at.to_vec2() / tolerances.grid).round() * tolerances.grid).to_point()
            } else {
                at
            }
        };
        let (count, at) = (points.len(), points[index].at);
        let is_end = points[0].kind == PointType::Move && (index == 0 || index + 1 == count);
        if miss.flaw == Flaw::Gap || is_end {
            if miss.flaw == Flaw::Gap {
                points[index].at = snap(miss.at.midpoint(miss.to));
            }
            return;
        }
        // The tangents point to the nearest points that lie elsewhere.
        let neighbour = |step: usize| {
            (1..count.min(4))
                .map(|steps| (index + steps * step) % count)
                .find(|&own| points[own].at != at)
        };
        let (Some(before), Some(after)) = (neighbour(count - 1), neighbour(1)) else { return };
        let places = [before, index, after];
        let old = places.map(|place| points[place].at);
        let is_square =
            [before, after].map(|own| points[own].at.x == at.x || points[own].at.y == at.y);
        let mut gives_way = [before, after].map(|own| points[own].is_handle());
        if gives_way == [true; 2] && is_square[0] != is_square[1] {
            gives_way = is_square.map(|is_square| !is_square);
        }
        // Another contour may have a corner in the same place.
        let Some(new) = smoothed(old, gives_way, (miss.size + 1.0).min(45.0)) else { return };
        for ((place, old), new) in places.into_iter().zip(old).zip(new) {
            points[place].at = if old == new { old } else { snap(new) };
        }
    }
}

fn bits(point: Point) -> [u64; 2] {
    [point.x, point.y].map(f64::to_bits)
}

/// A join and the points beside it, once a kink of up to `angle` is repaired. A side that does not
/// give way is taken as a line.
fn smoothed(
    [before, join, after]: [Point; 3],
    gives_way: [bool; 2],
    angle: f64,
) -> Option<[Point; 3]> {
    let (start, end) = (join.lerp(before, 2.0), join.lerp(after, 2.0));
    let path = PathData::from(BezPath::from_vec(vec![
        PathEl::MoveTo(if gives_way[0] { start } else { before }),
        if gives_way[0] { PathEl::CurveTo(start, before, join) } else { PathEl::LineTo(join) },
        if gives_way[1] { PathEl::CurveTo(after, end, end) } else { PathEl::LineTo(after) },
    ]));
    let report = continuity(&path, Tolerances::default().near_angle(angle).near_gap(0.0)).ok()?;
    let mended = repair(&path, report.near_misses.first()?, Smoothness::G1).ok()?;
    let [_, first, second] = mended.to_path(1.0).elements()[..] else { return None };
    let before = if let PathEl::CurveTo(_, handle, _) = first { handle } else { before };
    let after = if let PathEl::CurveTo(handle, ..) = second { handle } else { after };
    Some([before, first.end_point()?, after])
}
