//! Unions of paths, beside linesweeper, which also keeps curves.

use std::f64::consts::TAU;

use inkcast::kurbo::{Affine, BezPath, Circle, Shape, Vec2};
use inkcast::{FillRule, FilledPath, Text};
use linesweeper::{BinaryOp, binary_op};

use crate::{Result, timing};

pub fn report(rounds: u32) -> Result<()> {
    println!(
        "\n| Union of | inkcast, ms | Segments | linesweeper, ms | Segments | Speed over linesweeper |\n|---|---|---|---|---|---|"
    );
    let mut rng = fastrand::Rng::with_seed(1);
    let mut star = BezPath::new();
    for index in 0..2000 {
        let corner = (Vec2::from_angle(TAU * f64::from(index) / 2000.0)
            * (90.0 + 10.0 * rng.f64()))
        .to_point();
        if index == 0 { star.move_to(corner) } else { star.line_to(corner) }
    }
    star.close_path();
    let discs = (0..100)
        .flat_map(|_| Circle::new((300.0 * rng.f64(), 300.0 * rng.f64()), 20.0).to_path(0.1))
        .collect();
    let cases = [
        ("Two blobs", BezPath::from_svg("M0 0C40 -40 90 0 60 40C40 70 -40 40 0 0Z")?),
        (
            "Two lines of text",
            Text::new("The quick brown fox jumps over the lazy dog").layout()?.to_path()?,
        ),
        ("Two sets of 100 discs", discs),
        ("Two polygons of 2,000 corners", star),
    ];
    for (name, a) in cases {
        let (b, mut counts) = (Affine::translate((7.3, 4.1)) * &a, [0; 2]);
        let times = timing::fastest(&mut [0, 1], rounds, |&mut index| {
            counts[index] = if index == 0 {
                let [a, b] = [&a, &b].map(|path| FilledPath::new(path, FillRule::NonZero).unwrap());
                a.union(&b).unwrap().path().segments().count()
            } else {
                let union =
                    binary_op(&a, &b, linesweeper::FillRule::NonZero, BinaryOp::Union).unwrap();
                union.contours().map(|contour| contour.path.segments().count()).sum()
            }
        });
        let [ours, theirs] = [1e3 * times[0], 1e3 * times[1]];
        println!(
            "| {name} | {ours:.2} | {} | {theirs:.2} | {} | {:.1} |",
            counts[0],
            counts[1],
            theirs / ours
        );
    }
    Ok(())
}
