//! The area that a path covers, by brute force. It shares no code or method with the rasterizer.
//!
//! Curves are sampled densely, and the spans inside are found exactly on many scanlines a pixel.

use inkcast::kurbo::{BezPath, ParamCurve, PathEl, Point, Shape};
use inkcast::raster::FillRule;

/// Scanlines a pixel. A horizontal edge is misplaced by half of one at most: 0.06 levels.
const SCANLINES: usize = 2048;

/// The promise of one level, plus what this reference may be off by.
pub(crate) const EXACT: f64 = 1.0 + 128.0 / SCANLINES as f64;

/// Coverage from 0 to 255 for each pixel, row by row.
pub(crate) fn coverage(path: &BezPath, rule: FillRule, width: u32, height: u32) -> Vec<f64> {
    let (width, height) = (width as usize, height as usize);
    let mut rows = vec![Vec::new(); height];
    for (from, to) in chords(path) {
        let row = |y: f64| y.clamp(0.0, height as f64);
        let (top, bottom) = (row(from.y.min(to.y)).floor(), row(from.y.max(to.y)).ceil());
        rows[top as usize..bottom as usize].iter_mut().for_each(|row| row.push((from, to)));
    }
    let mut crossings = vec![Vec::new(); SCANLINES];
    let mut pixels = Vec::with_capacity(width * height);
    for (row, chords) in rows.iter().enumerate() {
        for &(from, to) in chords {
            let line_of = |y: f64| {
                ((y - row as f64) * SCANLINES as f64 - 0.5).ceil().clamp(0.0, SCANLINES as f64)
                    as usize
            };
            let (first, last) = (line_of(from.y.min(to.y)), line_of(from.y.max(to.y)));
            // Measured from the nearer end, in case the other is very far away.
            let near = if from.y.abs() < to.y.abs() { from } else { to };
            for (line, found) in crossings.iter_mut().enumerate().take(last).skip(first) {
                let y = row as f64 + (line as f64 + 0.5) / SCANLINES as f64;
                let x = near.x + (y - near.y) * ((to.x - from.x) / (to.y - from.y));
                found.push((x.clamp(0.0, width as f64), if from.y < to.y { 1 } else { -1 }));
            }
        }
        pixels.extend(row_coverage(&mut crossings, rule, width));
    }
    pixels
}

/// Sums the spans of one row's scanlines, and empties them.
fn row_coverage(scanlines: &mut [Vec<(f64, i32)>], rule: FillRule, width: usize) -> Vec<f64> {
    let inside = |winding: i32| {
        if rule == FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 }
    };
    let mut changes = vec![0.0; width + 2];
    for crossings in scanlines {
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for (x, direction) in crossings.drain(..) {
            let change =
                f64::from(i32::from(inside(winding + direction)) - i32::from(inside(winding)));
            winding += direction;
            changes[x as usize] += change * (1.0 - x.fract());
            changes[x as usize + 1] += change * x.fract();
        }
    }
    let mut sum = 0.0;
    let level = |change: &f64| {
        sum += change;
        sum * 255.0 / SCANLINES as f64
    };
    changes[..width].iter().map(level).collect()
}

/// The path as short lines within 0.00003 pixels of it, with every contour closed.
pub(crate) fn chords(path: &BezPath) -> Vec<(Point, Point)> {
    let mut closed = BezPath::new();
    for &element in path.elements() {
        if matches!(element, PathEl::MoveTo(_)) && !closed.elements().is_empty() {
            closed.close_path();
        }
        closed.push(element);
    }
    if !closed.elements().is_empty() {
        closed.close_path();
    }
    let mut chords = Vec::new();
    for segment in closed.segments() {
        let count = match segment.as_line() {
            Some(_) => 1,
            None => {
                let cubic = segment.to_cubic();
                let bend = |a: Point, b: Point, c: Point| ((a - b) + (c - b)).hypot();
                let most =
                    bend(cubic.p0, cubic.p1, cubic.p2).max(bend(cubic.p1, cubic.p2, cubic.p3));
                (0.75 * most / 3e-5).sqrt() as usize + 1
            }
        };
        let at = |i: usize| {
            if i == count { segment.end() } else { segment.eval(i as f64 / count as f64) }
        };
        chords.extend((0..count).map(|i| (at(i), at(i + 1))));
    }
    chords
}

/// The largest difference between coverage bytes and the true values.
pub(crate) fn worst_error(bytes: &[u8], truth: &[f64]) -> f64 {
    assert_eq!(bytes.len(), truth.len());
    bytes
        .iter()
        .zip(truth)
        .map(|(&byte, truth)| (f64::from(byte) - truth).abs())
        .fold(0.0, f64::max)
}
