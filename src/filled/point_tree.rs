//! Points, sorted so that those in some region are quick to find.

use kurbo::{Point, Rect};

/// This many points are not worth dividing.
const LEAF: usize = 8;

/// A k-d tree. Each node is a range of the points, and its halves are its children.
pub(super) struct PointTree {
    /// Each with its index as it was given.
    points: Vec<(Point, usize)>,
    /// The box of each node. The root is 1, and the children of `n` are `2n` and `2n + 1`.
    boxes: Vec<Rect>,
}

impl PointTree {
    pub(super) fn new(points: &[Point]) -> Self {
        let mut points: Vec<_> = points.iter().copied().zip(0..).collect();
        let mut boxes = vec![Rect::ZERO; 2 * points.len().div_ceil(LEAF).next_power_of_two()];
        divide(&mut points, 1, &mut boxes);
        Self { points, boxes }
    }

    /// Visits at least the points in a region, given a test of whether it may meet a box.
    pub(super) fn search(
        &self,
        may_meet: impl Fn(Rect) -> bool,
        mut visit: impl FnMut(Point, usize),
    ) {
        self.descend(&self.points, 1, &may_meet, &mut visit);
    }

    fn descend(
        &self,
        points: &[(Point, usize)],
        node: usize,
        may_meet: &impl Fn(Rect) -> bool,
        visit: &mut impl FnMut(Point, usize),
    ) {
        if !may_meet(self.boxes[node]) {
            return;
        }
        if points.len() <= LEAF {
            let inside =
                points.iter().filter(|(point, _)| may_meet(Rect::from_points(*point, *point)));
            return inside.for_each(|&(point, index)| visit(point, index));
        }
        let (first, second) = points.split_at(points.len() / 2);
        self.descend(first, 2 * node, may_meet, visit);
        self.descend(second, 2 * node + 1, may_meet, visit);
    }
}

fn divide(points: &mut [(Point, usize)], node: usize, boxes: &mut [Rect]) {
    let Some(&(first, _)) = points.first() else { return };
    let bounds =
        points.iter().fold(Rect::from_points(first, first), |all, own| all.union_pt(own.0));
    boxes[node] = bounds;
    if points.len() > LEAF {
        let along =
            |own: &(Point, usize)| if bounds.width() > bounds.height() { own.0.x } else { own.0.y };
        let middle = points.len() / 2;
        points.select_nth_unstable_by(middle, |a, b| along(a).total_cmp(&along(b)));
        let (first, second) = points.split_at_mut(middle);
        divide(first, 2 * node, boxes);
        divide(second, 2 * node + 1, boxes);
    }
}
