//! The basic shapes of `clip-path`.

use std::f64::consts::SQRT_2;

use cssparser::Parser;
use kurbo::{Affine, BezPath, Point, Rect, Size, Vec2};

use super::number::length;
use super::transform::position;
use super::{Parsed, Units, function, invalid, whole, word};
use crate::FillRule;
use crate::svg::outline::Outline;

const BOXES: &str = "fill-box content-box padding-box stroke-box border-box margin-box view-box";

/// How far along its tangents the handles of an eighth of a unit circle reach: 4/3 tan(π/16).
const HANDLE: f64 = 0.265_216_489_839_544;

/// A shape to clip to, in user units.
pub(in crate::svg) struct ClipShape {
    pub(in crate::svg) path: BezPath,
    pub(in crate::svg) rule: FillRule,
}

pub(super) fn check(input: &mut Parser<'_>, units: &Units) -> Parsed<()> {
    read(input, units, &mut |_| Rect::ZERO).map(drop)
}

/// The shape of a valid value. `box_named` gives the element's `fill-box`, `stroke-box` or `view-box`.
pub(in crate::svg) fn clip_shape(
    text: &str,
    units: &Units,
    box_named: &mut dyn FnMut(&str) -> Rect,
) -> Option<ClipShape> {
    whole(text, |input| read(input, units, box_named))
}

fn read(
    input: &mut Parser<'_>,
    units: &Units,
    box_named: &mut dyn FnMut(&str) -> Rect,
) -> Parsed<ClipShape> {
    let before = word(input, BOXES).ok();
    let start = input.state();
    let has_shape = input.try_parse(function).is_ok();
    let reference = match before.or_else(|| word(input, BOXES).ok()) {
        None if !has_shape => return invalid(),
        Some("fill-box" | "content-box" | "padding-box") => box_named("fill-box"),
        Some("view-box") => box_named("view-box"),
        _ => box_named("stroke-box"),
    };
    let (size, end) = (reference.size(), input.state());
    let mut shape =
        ClipShape { path: rounded(size.to_rect(), [Vec2::ZERO; 4]), rule: FillRule::NonZero };
    if has_shape {
        input.reset(&start);
        let name = function(input)?;
        shape = input.parse_nested_block(|input| basic_shape(&name, input, units, size))?;
        input.reset(&end);
    }
    shape.path.apply_affine(Affine::translate(reference.origin().to_vec2()));
    Ok(shape)
}

fn basic_shape(name: &str, input: &mut Parser<'_>, units: &Units, size: Size) -> Parsed<ClipShape> {
    let rule = word(input, "nonzero evenodd").ok();
    if rule.is_some() {
        input.expect_comma()?;
    }
    let path = match name {
        "circle" | "ellipse" => ellipse(input, units, size, name == "circle")?,
        "inset" | "rect" | "xywh" => {
            let rect = rectangle(name, input, units, size)?;
            rounded(rect, corners(input, units, size)?)
        }
        "polygon" => {
            let corners = input.parse_comma_separated(|input| {
                Ok(Point::new(
                    length(input, units, size.width)?,
                    length(input, units, size.height)?,
                ))
            })?;
            let mut path = BezPath::new();
            path.move_to(corners[0]);
            corners[1..].iter().for_each(|&corner| path.line_to(corner));
            path
        }
        "path" => BezPath::clone(&Outline::of_path(input.expect_string()?).path),
        _ => return invalid(),
    };
    Ok(ClipShape {
        path,
        rule: if rule == Some("evenodd") { FillRule::EvenOdd } else { FillRule::NonZero },
    })
}

fn ellipse(input: &mut Parser<'_>, units: &Units, size: Size, is_circle: bool) -> Parsed<BezPath> {
    let mut radius = |whole| match word(input, "closest-side farthest-side") {
        Ok(side) => Err(side),
        Err(_) => input.try_parse(|input| length(input, units, whole)).map_err(|_| "closest-side"),
    };
    let radii = match is_circle {
        true => [radius(libm::hypot(size.width, size.height) / SQRT_2); 2],
        false => [radius(size.width), radius(size.height)],
    };
    let centre = if word(input, "at").is_ok() {
        position(input, units, size)?
    } else {
        size.to_rect().center()
    };
    let sides = [centre.x, size.width - centre.x, centre.y, size.height - centre.y].map(f64::abs);
    let resolve = |axis: usize| {
        let sides = if is_circle { &sides[..] } else { &sides[2 * axis..][..2] }.iter().copied();
        match radii[axis] {
            Ok(radius) if radius < 0.0 => invalid(),
            Ok(radius) => Ok(radius),
            Err("farthest-side") => Ok(sides.fold(0.0, f64::max)),
            Err(_) => Ok(sides.fold(f64::INFINITY, f64::min)),
        }
    };
    let radii = Vec2::new(resolve(0)?, resolve(1)?);
    Ok(rounded(Rect::from_points(centre - radii, centre + radii), [radii; 4]))
}

fn rectangle(name: &str, input: &mut Parser<'_>, units: &Units, size: Size) -> Parsed<Rect> {
    let (width, height) = (size.width, size.height);
    let [x0, y0, x1, y1] = match name {
        "inset" => {
            let [top, right, bottom, left] = sides(input, units)?;
            [left(width), top(height), width - right(width), height - bottom(height)]
        }
        "rect" => {
            let mut edge = |whole, auto| {
                word(input, "auto").map(|_| auto).or_else(|_| length(input, units, whole))
            };
            let [top, right, bottom, left] =
                [edge(height, 0.0)?, edge(width, width)?, edge(height, height)?, edge(width, 0.0)?];
            [left, top, right, bottom]
        }
        _ => {
            let mut next = |whole| length(input, units, whole);
            let [x, y] = [next(width)?, next(height)?];
            [x, y, x + next(width)?, y + next(height)?]
        }
    };
    Ok(Rect::new(x0, y0, x1.max(x0), y1.max(y0)))
}

/// One to four lengths in the order of `margin`, each as a function of what its percentage is of.
fn sides<'i>(input: &mut Parser<'i>, units: &Units) -> Parsed<[impl Fn(f64) -> f64 + use<'i>; 4]> {
    let mut texts = Vec::new();
    loop {
        let start = input.position();
        if input.try_parse(|input| length(input, units, 0.0)).is_err() {
            break;
        }
        texts.push(input.slice_from(start));
    }
    let units = *units;
    let of = |text: &'i str| {
        move |all: f64| whole(text, |input| length(input, &units, all)).unwrap_or(0.0)
    };
    crate::svg::css::shorthand::four_sides(&texts)
        .map(|texts| texts.map(of))
        .map_or_else(invalid, Ok)
}

/// The radii after `round`, clockwise from the top left.
fn corners(input: &mut Parser<'_>, units: &Units, size: Size) -> Parsed<[Vec2; 4]> {
    if word(input, "round").is_err() {
        return Ok([Vec2::ZERO; 4]);
    }
    let across = sides(input, units)?;
    let has_two = input.try_parse(|input| input.expect_delim('/')).is_ok();
    let down = has_two.then(|| sides(input, units)).transpose()?;
    let down = down.as_ref().unwrap_or(&across);
    Ok(std::array::from_fn(|at| {
        Vec2::new(across[at](size.width).max(0.0), down[at](size.height).max(0.0))
    }))
}

/// A rectangle with elliptical corners, which shrink together if they would overlap.
fn rounded(rect: Rect, radii: [Vec2; 4]) -> BezPath {
    let [a, b, c, d] = radii;
    let shrink = (rect.width() / (a.x + b.x).max(c.x + d.x))
        .min(rect.height() / (a.y + d.y).max(b.y + c.y))
        .min(1.0);
    let corners = [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)];
    let (mut path, mut from) = (BezPath::new(), Vec2::new(-1.0, 0.0));
    for (corner, radii) in corners.into_iter().zip(radii) {
        let (to, radii) = (from.turn_90(), radii * shrink);
        // Places are given on a unit circle that touches both sides of the corner.
        let place = |on: Vec2| {
            let offset = on - from - to;
            Point::from(corner) + Vec2::new(offset.x * radii.x, offset.y * radii.y)
        };
        if path.elements().is_empty() {
            path.move_to(place(from))
        } else {
            path.line_to(place(from))
        }
        let middle = (from + to) / SQRT_2;
        for (start, end) in
            [(from, middle), (middle, to)].into_iter().filter(|_| radii != Vec2::ZERO)
        {
            path.curve_to(
                place(start + HANDLE * start.turn_90()),
                place(end - HANDLE * end.turn_90()),
                place(end),
            );
        }
        from = to;
    }
    path.close_path();
    path
}
