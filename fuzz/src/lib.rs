//! What the fuzz targets share.

#[path = "../../tests/library/true_area.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod true_area;

#[path = "../../tests/library/routes.rs"]
mod routes;

use std::fmt::Write;

use inkcast::FillRule;
use inkcast::curve::PathData;
use inkcast::kurbo::{Affine, BezPath};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

/// The side of the canvas that the targets draw on.
pub const SIDE: u32 = 8;

/// A coordinate on or near the canvas. Most lie on a grid or a hair off it, where ties are.
pub fn coordinate(input: &mut Unstructured<'_>) -> Result<f64> {
    let on_grid = f64::from(input.int_in_range(-8..=40)?) / 4.0;
    Ok(match input.int_in_range(0..=3)? {
        0 | 1 => on_grid,
        2 => {
            on_grid + f64::from(input.arbitrary::<i8>()?) * 0.1f64.powi(input.int_in_range(3..=14)?)
        }
        _ => on_grid + f64::from(input.arbitrary::<u8>()?) / 1021.0,
    })
}

/// Path data of up to `most` commands from `commands`, parsed.
pub fn path(input: &mut Unstructured<'_>, commands: &[u8], most: usize) -> Result<PathData> {
    let mut data = format!("M{} {}", coordinate(input)?, coordinate(input)?);
    for _ in 0..most {
        if input.is_empty() {
            break;
        }
        let command = *input.choose(commands)?;
        let numbers = match command {
            b'Z' => 0,
            b'H' | b'V' => 1,
            b'Q' | b'S' => 4,
            b'C' => 6,
            b'A' => 7,
            _ => 2,
        };
        data.push(command.into());
        for index in 0..numbers {
            let is_flag = command == b'A' && matches!(index, 3 | 4);
            let number =
                if is_flag { input.int_in_range(0..=1)?.into() } else { coordinate(input)? };
            write!(data, " {number}").unwrap();
        }
    }
    Ok(data.parse().unwrap())
}

/// Draws `path` by every route, and compares them with its true area.
///
/// That is slow to find, so it is found only for `row` and for rows in which the routes disagree.
pub fn check_routes(path: &BezPath, rule: FillRule, transform: Affine, row: usize) {
    let routes = routes::by_every_route(path, rule, transform, (SIDE, SIDE));
    for y in 0..SIDE as usize {
        let pixels = y * SIDE as usize..(y + 1) * SIDE as usize;
        let differs = |x: usize| routes.iter().any(|route| route.1[x].abs_diff(routes[0].1[x]) > 1);
        if y != row && !pixels.clone().any(differs) {
            continue;
        }
        let placed = transform.then_translate((0.0, -(y as f64)).into()) * path;
        let truth = true_area::coverage(&placed, rule, SIDE, 1);
        for (route, levels) in &routes {
            // Each of several horizontal edges in a pixel puts the reference off by 0.06 levels.
            let error = true_area::worst_error(&levels[pixels.clone()], &truth);
            assert!(
                error <= 1.25,
                "{route} is off by {error} in row {y} under {rule:?} and {transform:?}: {}",
                path.to_svg()
            );
        }
    }
}
