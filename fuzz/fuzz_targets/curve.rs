//! Every form of curve: it is refused, or it evaluates, flattens, draws and checks with finite results.

#![no_main]

use inkcast::curve::{
    BSpline, Bezier, Knots, Spacing, Spline, Subdivision, flatten, spline_continuity,
};
use inkcast::kurbo::{ParamCurveNearest, Point};
use inkcast::{Canvas, Color, Stroke};
use inkcast_fuzz::{SIDE, coordinate};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = exercise(&mut Unstructured::new(bytes));
});

fn exercise(input: &mut Unstructured<'_>) -> Result<()> {
    let is_wild = input.ratio(1, 4)?;
    let Ok(spline) = spline(input, is_wild)? else { return Ok(()) };
    let (start, end) = spline.domain().into_inner();
    let samples =
        [0.0, 0.13, 0.5, 0.77, 1.0].map(|share| spline.eval(start + share * (end - start)));
    assert!(samples.iter().all(|point| point.is_finite()), "{spline:?}");
    let _ = spline_continuity(&spline, Default::default());
    let mut canvas = Canvas::new(SIDE, SIDE).unwrap();
    let drawn = canvas.fill(&spline, Color::BLACK).and(canvas.stroke(
        &spline,
        &Stroke::new(1.0),
        Color::BLACK,
    ));
    if !is_wild {
        drawn.unwrap();
        let chords = flatten(&spline, 0.01).unwrap();
        for point in samples {
            let distances =
                chords.segments().map(|chord| chord.nearest(point, 1e-9).distance_sq.sqrt());
            let distance = distances.reduce(f64::min).unwrap_or(0.0);
            assert!(distance <= 0.01 + 1e-9, "{point} is {distance} from the chords of {spline:?}");
        }
    }
    Ok(())
}

/// A wild curve may have any numbers at all.
fn spline(input: &mut Unstructured<'_>, is_wild: bool) -> Result<inkcast::Result<Spline>> {
    let (kind, closed) = (input.int_in_range(0..=7)?, input.arbitrary()?);
    let (count, degree) = (input.int_in_range(0..=9)?, input.int_in_range(0..=6)?);
    let spacing = *input.choose(&[Spacing::Uniform, Spacing::Centripetal, Spacing::Chordal])?;
    let rule = *input.choose(&[Subdivision::Chaikin, Subdivision::Cubic])?;
    let mut numbers =
        |count: usize| -> Result<Vec<f64>> {
            (0..count)
                .map(|_| {
                    if is_wild && input.arbitrary()? {
                        input.arbitrary()
                    } else {
                        coordinate(input)
                    }
                })
                .collect()
        };
    let pairs = |values: Vec<f64>| -> Vec<Point> {
        values.chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect()
    };
    let points = pairs(numbers(2 * count)?);
    let weights: Vec<_> = numbers(count)?
        .iter()
        .map(|weight| if is_wild { *weight } else { weight.abs() + 0.01 })
        .collect();
    Ok(match kind {
        0 => Bezier::rational(&points, &weights).map(Spline::from),
        1 => Spline::hermite(&points, &pairs(numbers(2 * count)?), closed),
        2 => Spline::catmull_rom(&points, spacing, closed),
        3 => Spline::interpolate(&points, spacing, closed),
        4 => rule.limit(&points, closed).map(|limit| limit.to_spline()),
        5 if is_wild => {
            let (terms, ends) = (numbers(6)?, pairs(numbers(4)?));
            Spline::conic(terms.try_into().unwrap(), ends[0], ends[1])
        }
        _ => {
            let mut given = numbers(count + degree + 1)?;
            given.sort_by(f64::total_cmp);
            let knots = if kind == 6 {
                Knots::Given(given)
            } else if closed {
                Knots::Periodic
            } else {
                Knots::Clamped
            };
            BSpline::rational(&points, &weights, degree, knots).map(|curve| curve.to_spline())
        }
    })
}
