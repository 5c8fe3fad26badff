//! `COLR` gradients as the canvas's, whose stops span 0 to 1, radii are not negative and angles rise.

use kurbo::Point;

use crate::{Color, Gradient, Paint, SpreadMode};

/// Colours along a gradient, with offsets from 0 to 1.
pub(super) struct ColorLine {
    stops: Vec<(f64, Color)>,
    spread: SpreadMode,
    /// The font's offsets that became 0 and 1.
    span: [f64; 2],
}

impl ColorLine {
    /// Takes stops in any order and range. It is `None` if they paint nothing.
    pub(super) fn new(mut stops: Vec<(f64, Color)>, spread: SpreadMode) -> Option<Self> {
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut start, mut end) = (stops.first()?.0, stops.last()?.0);
        if start == end {
            // A step between colours has no length to repeat.
            if spread != SpreadMode::Pad && stops.len() > 1 {
                return None;
            }
            (start, end) = (start - 1.0, end + 1.0);
        }
        stops.iter_mut().for_each(|stop| stop.0 = (stop.0 - start) / (end - start));
        Some(Self { stops, spread, span: [start, end] })
    }

    /// Runs from `start` to `end`, with its lines of equal colour parallel to that from `start`
    /// to `side`.
    pub(super) fn linear(self, start: Point, end: Point, side: Point) -> Option<Paint> {
        let across = (side - start).turn_90();
        let reach = (end - start).dot(across);
        if reach == 0.0 {
            // The specification leaves it undrawn, but browsers show the first colour.
            return Some(self.stops[0].1.into());
        }
        let [from, to] = self.span.map(|t| start + across * (t * reach / across.hypot2()));
        Some(self.paint(Gradient::linear(from, to)))
    }

    /// Runs between two circles. Only those of the circles between and beyond them whose radius
    /// is positive are painted.
    pub(super) fn radial(mut self, start: (Point, f64), end: (Point, f64)) -> Option<Paint> {
        let [from, to] = self.span.map(|t| circle_at(start, end, t));
        let growth = to.1 - from.1;
        if growth == 0.0 && (from.1 <= 0.0 || from.0 == to.0) {
            return None;
        }
        let mut span = [0.0, 1.0];
        if from.1 < 0.0 || to.1 < 0.0 {
            let tip = -from.1 / growth;
            if self.spread == SpreadMode::Pad {
                span = match growth > 0.0 {
                    true => [tip, if tip < 1.0 { 1.0 } else { tip + 1.0 }],
                    false => [if tip > 0.0 { 0.0 } else { tip - 1.0 }, tip],
                };
                self.cut(span);
            } else {
                // Both ways of repeating come round after two lengths.
                let pairs =
                    if growth > 0.0 { (tip / 2.0).ceil() } else { ((tip - 1.0) / 2.0).floor() };
                span = [2.0 * pairs, 2.0 * pairs + 1.0];
            }
        }
        let [from, to] = span.map(|t| circle_at(from, to, t));
        Some(self.paint(Gradient::two_point(from.0, from.1.max(0.0), to.0, to.1.max(0.0))))
    }

    /// Runs around `centre`, in either direction, between angles in radians.
    pub(super) fn sweep(mut self, centre: Point, start: f64, end: f64) -> Option<Paint> {
        let [from, to] = self.span.map(|t| start + t * (end - start));
        if from == to && self.spread != SpreadMode::Pad {
            return None;
        }
        if from > to {
            self.stops.reverse();
            self.stops.iter_mut().for_each(|stop| stop.0 = 1.0 - stop.0);
        }
        Some(self.paint(Gradient::sweep(centre, from.min(to), from.max(to))))
    }

    /// Keeps a part of a padded line, and stretches it to run from 0 to 1.
    fn cut(&mut self, [start, end]: [f64; 2]) {
        let inner = self.stops.iter().filter(|stop| (start..=end).contains(&stop.0));
        let inner = inner.map(|&(offset, color)| ((offset - start) / (end - start), color));
        let (first, last) = ((0.0, self.color_at(start)), (1.0, self.color_at(end.next_up())));
        self.stops = [first].into_iter().chain(inner).chain([last]).collect();
    }

    fn color_at(&self, offset: f64) -> Color {
        let next = self.stops.partition_point(|stop| stop.0 < offset);
        let (before, after) =
            (self.stops[next.saturating_sub(1)], self.stops[next.min(self.stops.len() - 1)]);
        if before.0 == after.0 {
            return before.1;
        }
        let share = (offset - before.0) / (after.0 - before.0);
        let (from, to) = (before.1.to_array().map(f64::from), after.1.to_array().map(f64::from));
        let [r, g, b, a] =
            std::array::from_fn(|i| (from[i] + share * (to[i] - from[i]) + 0.5) as u8);
        Color::rgba(r, g, b, a)
    }

    fn paint(self, form: Gradient) -> Paint {
        let add = |gradient: Gradient, (offset, color)| gradient.stop(offset, color);
        self.stops.into_iter().fold(form.spread(self.spread), add).into()
    }
}

fn circle_at(from: (Point, f64), to: (Point, f64), t: f64) -> (Point, f64) {
    (from.0 + t * (to.0 - from.0), from.1 + t * (to.1 - from.1))
}
