//! Many prepared paths as one shape, such as the glyphs of a text.

use std::sync::Arc;

use kurbo::{Affine, Rect};

use crate::Result;
use crate::curve::bounds::ink_bounds;
use crate::raster::PreparedPath;

/// A prepared path in its place among others.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) path: Arc<PreparedPath>,
    pub(crate) transform: Affine,
}

impl Part {
    /// The tight bounds under `transform`, or `None` if the path has no segments.
    pub(crate) fn bounds(&self, transform: Affine) -> Result<Option<Rect>> {
        let transform = transform * self.transform;
        match transform.as_coeffs() {
            [_, 0.0, 0.0, ..] if !self.path.path.is_empty() => {
                Ok(Some(transform.transform_rect_bbox(self.path.bounds())))
            }
            _ => ink_bounds(self.path.path.iter(), transform),
        }
    }
}

/// Sorts parts into groups that cannot touch one another, so that each is resolved on its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grouper {
    members: Vec<Member>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) index: usize,
    pub(crate) bounds: Rect,
    ends_group: bool,
}

impl Grouper {
    /// The groups of those `parts` that reach into `visible` under `transform`.
    pub(super) fn groups(
        &mut self,
        parts: &[Part],
        transform: Affine,
        visible: Rect,
    ) -> impl Iterator<Item = &[Member]> {
        self.members.clear();
        for (index, part) in parts.iter().enumerate() {
            let bounds = (transform * part.transform).transform_rect_bbox(part.path.bounds());
            // A part that is not finite goes on, to be refused with its cause.
            if bounds.overlaps(visible) || !bounds.is_finite() {
                self.members.push(Member { index, bounds, ends_group: false });
            }
        }
        self.cut()
    }

    /// The same for anything that has a box.
    pub(crate) fn groups_of(
        &mut self,
        boxes: impl Iterator<Item = Rect>,
    ) -> impl Iterator<Item = &[Member]> {
        self.members.clear();
        self.members.extend(boxes.enumerate().map(|(index, bounds)| Member {
            index,
            bounds,
            ends_group: false,
        }));
        self.cut()
    }

    fn cut(&mut self) -> impl Iterator<Item = &[Member]> {
        // Lines, then letters, then marks above and below them, then those side by side.
        cut(&mut self.members, &[vertical, horizontal, vertical, horizontal]);
        self.members.split_inclusive(|member| member.ends_group)
    }
}

type Extent = fn(&Member) -> (f64, f64);

fn vertical(member: &Member) -> (f64, f64) {
    (member.bounds.y0, member.bounds.y1)
}

fn horizontal(member: &Member) -> (f64, f64) {
    (member.bounds.x0, member.bounds.x1)
}

/// Cuts `members` at every gap along the first axis, and each piece along the further ones.
fn cut(mut members: &mut [Member], axes: &[Extent]) {
    // Boxes that touch but for rounding stay together.
    const GAP: f64 = 1e-6;
    let ([_, _, ..], [extent, further @ ..]) = (&*members, axes) else {
        return members.last_mut().map_or((), |last| last.ends_group = true);
    };
    members
        .sort_unstable_by(|a, b| extent(a).0.total_cmp(&extent(b).0).then(a.index.cmp(&b.index)));
    while let [first, ..] = members {
        let mut reach = extent(first).1;
        let gap = members.iter().skip(1).position(|member| {
            let (start, end) = extent(member);
            let is_apart = start > reach + GAP;
            reach = reach.max(end);
            is_apart
        });
        let (group, rest) = members.split_at_mut(gap.map_or(members.len(), |index| index + 1));
        cut(group, further);
        members = rest;
    }
}
