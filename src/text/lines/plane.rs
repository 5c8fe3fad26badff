//! The way from the coordinates of lines to those of the layout.
//!
//! In a line, x runs along the text, and y across it towards the next line.

use kurbo::{Affine, BezPath, Point, Rect, Shape, Vec2};

use crate::curve::{ArcLength, Station};

/// A bent box has a corner about this many pixels apart, and no more than so many along one side.
const CORNER_SPACING: f64 = 0.5;
const MAX_CORNERS: f64 = 8192.0;

#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub(super) is_vertical: bool,
    pub(super) bend: Option<Bend>,
}

/// The baseline as a path.
#[derive(Clone, Debug)]
pub(super) struct Bend {
    pub(super) path: ArcLength,
    pub(super) offset: f64,
    /// How quickly a spiral leaves the path, and where it starts to.
    pub(super) slope: f64,
    pub(super) start: f64,
}

/// The rigid motion that takes (0, 0) to `origin`, and (1, 0) a step of `x_axis` from there.
pub(crate) fn frame(origin: Point, x_axis: Vec2) -> Affine {
    Affine::new([x_axis.x, x_axis.y, -x_axis.y, x_axis.x, origin.x, origin.y])
}

impl Plane {
    /// The motion of whatever lies at `x` along a line.
    pub(crate) fn motion(&self, x: f64) -> Affine {
        match &self.bend {
            Some(Bend { path, offset, slope, start }) => {
                let Station { point, tangent, .. } = path.at(x + offset);
                frame(point, tangent) * Affine::translate((-x, slope * (x - start)))
            }
            // Columns are lines turned a quarter to the right.
            None if self.is_vertical => frame(Point::ZERO, Vec2::new(0.0, 1.0)),
            None => Affine::IDENTITY,
        }
    }

    pub(crate) fn is_bent(&self) -> bool {
        self.bend.is_some()
    }

    /// A box on a line, as a closed contour in the layout.
    pub(crate) fn outline(&self, area: Rect) -> BezPath {
        if !self.is_bent() {
            return self.motion(0.0) * area.to_path(0.0);
        }
        let count = (area.width() / CORNER_SPACING).ceil().clamp(1.0, MAX_CORNERS);
        let corner = |index: u32, y: f64| {
            let x = area.x0 + area.width() * f64::from(index) / count;
            self.motion(x) * Point::new(x, y)
        };
        let mut path = BezPath::new();
        path.move_to(corner(0, area.y0));
        (1..=count as u32).for_each(|index| path.line_to(corner(index, area.y0)));
        (0..=count as u32).rev().for_each(|index| path.line_to(corner(index, area.y1)));
        path.close_path();
        path
    }
}
