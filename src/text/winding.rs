//! Making glyphs wind the same way.
//!
//! All glyphs are filled as one path by the non-zero rule. That is their union only if their ink
//! has winding numbers of one sign, and fonts do not promise it: a mirrored component runs
//! backwards, and so do some whole glyphs.

use kurbo::{BezPath, PathEl, Rect, Shape};

/// Grouping takes quadratic time, so a glyph with more contours is turned as a whole.
const MAX_GROUPED_CONTOURS: usize = 1024;

/// Contours whose windings may add to or cancel each other.
struct Group {
    bounds: Rect,
    contours: BezPath,
}

/// The same ink, wound positively.
///
/// Contours with disjoint boxes cannot affect each other's winding numbers, so each group of
/// touching boxes can be reversed on its own. Its signed area tells which way it runs.
pub(super) fn wind_positively(glyph: &BezPath) -> BezPath {
    let contours = || glyph.elements().split_inclusive(|&element| element == PathEl::ClosePath);
    if contours().count() > MAX_GROUPED_CONTOURS {
        return with_positive_area(glyph.clone());
    }
    let mut groups: Vec<Group> = Vec::new();
    for contour in contours() {
        let mut group =
            Group { bounds: contour.bounding_box(), contours: BezPath::from_vec(contour.to_vec()) };
        while let Some(index) = groups.iter().position(|other| other.bounds.overlaps(group.bounds))
        {
            let mut earlier = groups.remove(index);
            earlier.bounds = earlier.bounds.union(group.bounds);
            earlier.contours.extend(group.contours);
            group = earlier;
        }
        groups.push(group);
    }
    groups.into_iter().flat_map(|group| with_positive_area(group.contours)).collect()
}

fn with_positive_area(path: BezPath) -> BezPath {
    if path.area() < 0.0 { path.reverse_subpaths() } else { path }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mirrored_part_is_turned_and_holes_stay_holes() {
        let ring = "M0 0H9V9H0Z M3 3V6H6V3Z";
        let mirrored_ring = "M29 0H20V9H29Z M26 3V6H23V3Z";
        let glyph = BezPath::from_svg(&format!("{ring} {mirrored_ring}")).unwrap();
        let windings =
            |path: &BezPath| [1.0, 4.0, 21.0, 24.0].map(|x| path.winding((x, 4.5).into()));
        assert_eq!(windings(&glyph), [1, 0, -1, 0]);
        assert_eq!(windings(&wind_positively(&glyph)), [1, 0, 1, 0]);
        assert_eq!(windings(&wind_positively(&glyph.reverse_subpaths())), [1, 0, 1, 0]);
    }
}
