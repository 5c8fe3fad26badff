//! Strokes: any pen finishes with finite points, and a round one covers what is within its reach.

#![no_main]

use inkcast::curve::flatten;
use inkcast::kurbo::{Affine, BezPath, Circle, Point, Shape};
use inkcast::raster::{Mask, Rasterizer};
use inkcast::{Canvas, Color, FillRule, LineCap, LineJoin, Stroke};
use inkcast_fuzz::{SIDE, check_routes, coordinate, path};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = stroke(&mut Unstructured::new(bytes));
});

fn stroke(input: &mut Unstructured<'_>) -> Result<()> {
    let width = *input.choose(&[0.2, 0.5, 1.0, 2.0, 3.0, 7.0, 20.0])?;
    let cap = *input.choose(&[LineCap::Round, LineCap::Butt, LineCap::Square])?;
    let join =
        *input.choose(&[LineJoin::Round, LineJoin::Miter, LineJoin::MiterClip, LineJoin::Bevel])?;
    let mut pen =
        Stroke::new(width).cap(cap).join(join).miter_limit(*input.choose(&[1.0, 4.0, 1e9])?);
    let row = input.choose_index(SIDE as usize)?;
    let is_dashed = input.ratio(1, 4)?;
    if is_dashed {
        pen = pen
            .dash([coordinate(input)?.abs(), 0.25 + coordinate(input)?.abs()], coordinate(input)?);
    }
    let path = path(input, b"MLHVQCCSZ", 5)?.to_path(1e-6);
    let outline = pen.outline(&path, 0.002).unwrap();
    assert!(outline.is_finite());
    if outline.control_box().size().max_side() < 100.0 {
        check_routes(&outline, FillRule::NonZero, Affine::IDENTITY, row);
    }
    let mask = fill(&outline);
    if !is_dashed && (cap, join) == (LineCap::Round, LineJoin::Round) {
        let truth = fill(&capsules(&path, width / 2.0));
        let error =
            mask.data().iter().zip(truth.data()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(error <= 2, "off by {error} at width {width}: {}", path.to_svg());
        let mut canvas = Canvas::new(SIDE, SIDE).unwrap();
        canvas.stroke(&path, &pen, Color::BLACK).unwrap();
        let alphas = canvas.data().iter().skip(3).step_by(4);
        let error = alphas.zip(truth.data()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        assert!(error <= 2, "a canvas is off by {error} at width {width}: {}", path.to_svg());
    }
    Ok(())
}

fn fill(path: &BezPath) -> Mask {
    let mut mask = Mask::new(SIDE, SIDE).unwrap();
    Rasterizer::new().fill(path, Affine::IDENTITY, FillRule::NonZero, &mut mask).unwrap();
    mask
}

/// A disc on each end of each short chord, and a bar along it, all wound one way.
fn capsules(path: &BezPath, radius: f64) -> BezPath {
    use inkcast::kurbo::PathEl::*;
    let (mut union, mut start, mut pen) = (BezPath::new(), Point::ZERO, Point::ZERO);
    let mut is_fresh = true;
    for element in flatten(path, 0.001).unwrap() {
        let end = match element {
            MoveTo(point) => {
                (start, pen, is_fresh) = (point, point, true);
                continue;
            }
            other => other.end_point().unwrap_or(start),
        };
        for centre in std::mem::take(&mut is_fresh).then_some(pen).into_iter().chain([end]) {
            union.extend(Circle::new(centre, radius).path_elements(2e-4));
        }
        if (end - pen).hypot() > 1e-9 {
            let side = (end - pen).normalize().turn_90() * radius;
            union.extend([
                MoveTo(pen - side),
                LineTo(end - side),
                LineTo(end + side),
                LineTo(pen + side),
                ClosePath,
            ]);
        }
        pen = end;
    }
    union
}
