//! Takes what the font readers draw, and their errors.

use harfrust::font::Error as DrawError;
use harfrust::font::glyph::outline::PathSink;
use kurbo::{BezPath, PathEl, Point};
use ttf_parser::OutlineBuilder;

use crate::Error;
use crate::font::unreadable;

pub(super) fn cannot_draw(cause: DrawError) -> Error {
    match cause {
        DrawError::LimitExceeded => Error::limit("its outline nests too deep or takes too long"),
        _ => unreadable(format!("its outline is damaged ({cause})")),
    }
}

/// Collects contours, and closes any that the font leaves open.
#[derive(Default)]
pub(crate) struct Pen {
    pub(crate) path: BezPath,
}

impl Pen {
    fn extend(&mut self, element: PathEl) {
        // A damaged glyph can draw before it moves.
        if !self.path.elements().is_empty() {
            self.path.push(element);
        }
    }
}

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        OutlineBuilder::move_to(self, x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        OutlineBuilder::line_to(self, x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        OutlineBuilder::quad_to(self, x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        OutlineBuilder::curve_to(self, x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        OutlineBuilder::close(self);
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        OutlineBuilder::close(self);
        self.path.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.extend(PathEl::LineTo(point(x, y)));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.extend(PathEl::QuadTo(point(x1, y1), point(x, y)));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.extend(PathEl::CurveTo(point(x1, y1), point(x2, y2), point(x, y)));
    }

    fn close(&mut self) {
        match self.path.elements() {
            [] | [.., PathEl::ClosePath] => {}
            // A contour of one point is an anchor for hinting or attachment, and has no ink.
            [.., PathEl::MoveTo(_)] => self.path.truncate(self.path.elements().len() - 1),
            [.., PathEl::MoveTo(start), PathEl::LineTo(end)] if start == end => {
                self.path.truncate(self.path.elements().len() - 2);
            }
            _ => self.path.close_path(),
        }
    }
}
