//! One edge of the stroke, built in the path's direction.

use kurbo::{CubicBez, PathEl, Point};

use super::trim::trim;

/// An open run of lines and cubics.
#[derive(Clone, Debug, Default)]
pub(super) struct Side {
    start: Point,
    end: Point,
    elements: Vec<PathEl>,
}

impl Side {
    pub(super) fn restart(&mut self, start: Point) {
        (self.start, self.end) = (start, start);
        self.elements.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn end(&self) -> Point {
        self.end
    }

    #[inline]
    pub(super) fn line_to(&mut self, end: Point) {
        if end != self.end {
            self.elements.push(PathEl::LineTo(end));
            self.end = end;
        }
    }

    #[inline]
    pub(super) fn curve_to(&mut self, a: Point, b: Point, end: Point) {
        self.elements.push(PathEl::CurveTo(a, b, end));
        self.end = end;
    }

    /// Goes to `end`, unless that is within `slack` already.
    pub(super) fn approach(&mut self, end: Point, slack: f64) {
        if (end - self.end).hypot2() > slack * slack {
            self.line_to(end);
        }
    }

    /// Adds a line even if it has no length, so that [`Side::slide_end`] can rely on it.
    #[inline]
    pub(super) fn push_line(&mut self, end: Point) {
        self.elements.push(PathEl::LineTo(end));
        self.end = end;
    }

    /// Lengthens or shortens the line that was added last.
    #[inline]
    pub(super) fn slide_end(&mut self, end: Point) {
        if let Some(last) = self.elements.last_mut() {
            *last = PathEl::LineTo(end);
        }
        self.end = end;
    }

    /// Cuts a corner's loop off: the element at `before`, the two lines through the pivot that follow
    /// it, and the next, which at the end of a closed contour is the first. Returns `None` if it stays.
    pub(super) fn cut_loop(
        &mut self,
        before: usize,
        (overshoot, needed): (f64, f64),
        slack: f64,
    ) -> Option<()> {
        let after = (before + 3) % self.len();
        let (first, second) = (self.cubic(before)?, self.cubic(after)?);
        let is_long = |curve: &CubicBez| (curve.p3 - curve.p0).hypot2() >= needed * needed;
        if before == after || !is_long(&first) || !is_long(&second) {
            return None;
        }
        let (first, second) = trim(first, second, overshoot, slack)?;
        for (index, curve) in [(before, first), (after, second)] {
            self.elements[index] = match self.elements[index] {
                PathEl::LineTo(_) => PathEl::LineTo(curve.p3),
                _ => PathEl::CurveTo(curve.p1, curve.p2, curve.p3),
            };
        }
        self.elements.drain(before + 1..before + 3);
        if after == 0 {
            self.end = first.p3;
        }
        Some(())
    }

    fn cubic(&self, index: usize) -> Option<CubicBez> {
        let start = index
            .checked_sub(1)
            .map_or(Some(self.start), |index| self.elements[index].end_point())?;
        match self.elements[index] {
            PathEl::LineTo(end) => Some(CubicBez::new(
                start,
                start.lerp(end, 1.0 / 3.0),
                end.lerp(start, 1.0 / 3.0),
                end,
            )),
            PathEl::CurveTo(a, b, end) => Some(CubicBez::new(start, a, b, end)),
            _ => None,
        }
    }

    /// Continues with `other` from its end to its start. This side must be at that end.
    pub(super) fn append_reversed(&mut self, other: &Self) {
        self.elements.extend(other.reversed());
        self.end = other.start;
    }

    /// Writes a closed contour that starts at `start`.
    pub(super) fn write(&self, start: Point, out: &mut Vec<PathEl>) {
        out.push(PathEl::MoveTo(start));
        let is_implied = self.elements.last() == Some(&PathEl::LineTo(start));
        out.extend_from_slice(&self.elements[..self.len() - usize::from(is_implied)]);
        out.push(PathEl::ClosePath);
    }

    /// Writes a closed contour backwards, with the side's start moved to its end.
    pub(super) fn write_loop_reversed(&mut self, out: &mut Vec<PathEl>) {
        self.start = self.end;
        out.push(PathEl::MoveTo(self.end));
        out.extend(self.reversed());
        out.pop_if(|last| matches!(last, PathEl::LineTo(_)));
        out.push(PathEl::ClosePath);
    }

    fn reversed(&self) -> impl Iterator<Item = PathEl> {
        self.elements.iter().enumerate().rev().map(|(index, element)| {
            let before = index.checked_sub(1).and_then(|index| self.elements[index].end_point());
            let before = before.unwrap_or(self.start);
            match *element {
                PathEl::CurveTo(a, b, _) => PathEl::CurveTo(b, a, before),
                _ => PathEl::LineTo(before),
            }
        })
    }
}
