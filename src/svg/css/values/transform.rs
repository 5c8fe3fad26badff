//! CSS's transforms, which depend on the box that they refer to.

use cssparser::Parser;
use kurbo::{Affine, Point, Rect, Size, Vec2};

use super::number::{Kind, factor, length, number, with_unit};
use super::{Parsed, Property, Style, Units, function, invalid, whole, word};

/// Whether the value of one of the five properties is valid.
pub(super) fn check(property: Property, input: &mut Parser<'_>, units: &Units) -> Parsed<()> {
    match property {
        Property::TransformOrigin => origin(input, units, Size::ZERO).map(drop),
        _ => matrix(property, input, units, Size::ZERO).map(drop),
    }
}

/// All of an element's transform. `attribute` counts if no style sheet overrides it, and
/// `default_origin` is in shares of the box.
pub(in crate::svg) fn transform_of(
    style: &Style,
    attribute: Affine,
    units: &Units,
    (reference, default_origin): (Rect, f64),
) -> Affine {
    let size = reference.size();
    let parts = [Property::Translate, Property::Rotate, Property::Scale, Property::Transform];
    let own = parts.map(|part| whole(style.text(part), |input| matrix(part, input, units, size)));
    let product =
        own.into_iter().flatten().fold(Affine::IDENTITY, |all, part| all * part) * attribute;
    let origin = whole(style.text(Property::TransformOrigin), |input| origin(input, units, size));
    let origin =
        reference.origin() + origin.map_or(size.to_vec2() * default_origin, Point::to_vec2);
    Affine::translate(origin.to_vec2()) * product * Affine::translate(-origin.to_vec2())
}

fn matrix(property: Property, input: &mut Parser<'_>, units: &Units, size: Size) -> Parsed<Affine> {
    let mut arguments = Arguments { input, units, size, has_commas: false, is_first: true };
    match property {
        Property::Translate => arguments.translation(),
        Property::Scale => arguments.scale(),
        Property::Rotate => match word(arguments.input, "x y z") {
            Ok("x") => arguments.transform("rotatex"),
            Ok("y") => arguments.transform("rotatey"),
            _ => arguments.transform("rotate"),
        },
        _ => {
            let mut all = None;
            while all.is_none() || !input.is_exhausted() {
                let name = function(input)?;
                let next = input.parse_nested_block(|input| {
                    Arguments { input, units, size, has_commas: true, is_first: true }
                        .transform(&name)
                })?;
                all = Some(all.unwrap_or(Affine::IDENTITY) * next);
            }
            all.map_or_else(invalid, Ok)
        }
    }
}

struct Arguments<'a, 'i> {
    input: &'a mut Parser<'i>,
    units: &'a Units,
    size: Size,
    has_commas: bool,
    is_first: bool,
}

impl<'i> Arguments<'_, 'i> {
    /// A turn in depth is seen from straight ahead. Perspective is not drawn, and so not read.
    fn transform(&mut self, name: &str) -> Parsed<Affine> {
        Ok(match name {
            "matrix" => Affine::new(self.numbers()?),
            "matrix3d" => match self.numbers()? {
                [a, b, _, 0.0, c, d, _, 0.0, _, _, _, _, e, f, _, 1.0] => {
                    Affine::new([a, b, c, d, e, f])
                }
                _ => return invalid(),
            },
            "translate" | "translate3d" => self.translation()?,
            "translatex" => Affine::translate((self.length(self.size.width)?, 0.0)),
            "translatey" => Affine::translate((0.0, self.length(self.size.height)?)),
            "translatez" => self.length(0.0).map(|_| Affine::IDENTITY)?,
            "scale" | "scale3d" => self.scale()?,
            "scalex" => Affine::scale_non_uniform(self.factor()?, 1.0),
            "scaley" => Affine::scale_non_uniform(1.0, self.factor()?),
            "scalez" => self.factor().map(|_| Affine::IDENTITY)?,
            "rotate" | "rotatez" => turn([0.0, 0.0, 1.0], self.radians()?),
            "rotatex" => turn([1.0, 0.0, 0.0], self.radians()?),
            "rotatey" => turn([0.0, 1.0, 0.0], self.radians()?),
            "rotate3d" => turn(self.numbers()?, self.radians()?),
            "skewx" => Affine::skew(libm::tan(self.radians()?), 0.0),
            "skewy" => Affine::skew(0.0, libm::tan(self.radians()?)),
            "skew" => {
                let (x, y) = (self.radians()?, self.optional(Self::radians)?);
                Affine::skew(libm::tan(x), libm::tan(y.unwrap_or(0.0)))
            }
            _ => return invalid(),
        })
    }

    fn translation(&mut self) -> Parsed<Affine> {
        let x = self.length(self.size.width)?;
        let y = self.optional(|rest| rest.length(rest.size.height))?;
        self.optional(|rest| rest.length(0.0))?;
        Ok(Affine::translate(Vec2::new(x, y.unwrap_or(0.0))))
    }

    fn scale(&mut self) -> Parsed<Affine> {
        let (x, y) = (self.factor()?, self.optional(Self::factor)?);
        self.optional(Self::factor)?;
        Ok(Affine::scale_non_uniform(x, y.unwrap_or(x)))
    }

    fn next(&mut self, read: impl FnOnce(&mut Parser<'i>, &Units) -> Parsed<f64>) -> Parsed<f64> {
        if !std::mem::take(&mut self.is_first) && self.has_commas {
            self.input.expect_comma()?;
        }
        read(self.input, self.units)
    }

    fn optional(&mut self, read: impl FnOnce(&mut Self) -> Parsed<f64>) -> Parsed<Option<f64>> {
        if self.input.is_exhausted() { Ok(None) } else { read(self).map(Some) }
    }

    fn numbers<const N: usize>(&mut self) -> Parsed<[f64; N]> {
        let mut numbers = [0.0; N];
        for slot in &mut numbers {
            *slot = self.next(number)?;
        }
        Ok(numbers)
    }

    fn factor(&mut self) -> Parsed<f64> {
        self.next(factor)
    }

    fn length(&mut self, whole: f64) -> Parsed<f64> {
        self.next(|input, units| with_unit(input, units, Kind::Length, whole))
    }

    fn radians(&mut self) -> Parsed<f64> {
        self.next(|input, units| with_unit(input, units, Kind::Angle, 0.0)).map(f64::to_radians)
    }
}

/// What a turn about an axis does to x and y, by Rodrigues' formula.
fn turn(axis: [f64; 3], angle: f64) -> Affine {
    let length = libm::sqrt(axis.iter().map(|part| part * part).sum());
    if length == 0.0 {
        return Affine::IDENTITY;
    }
    let ([x, y, z], (sin, cos)) = (axis.map(|part| part / length), libm::sincos(angle));
    let rest = 1.0 - cos;
    let shared = x * y * rest;
    Affine::new([
        cos + x * x * rest,
        shared + z * sin,
        shared - z * sin,
        cos + y * y * rest,
        0.0,
        0.0,
    ])
}

fn origin(input: &mut Parser<'_>, units: &Units, size: Size) -> Parsed<Point> {
    let point = position(input, units, size)?;
    let _depth = input.try_parse(|input| length(input, units, 0.0));
    Ok(point)
}

/// One or two words or lengths, as a place in a box.
pub(super) fn position(input: &mut Parser<'_>, units: &Units, size: Size) -> Parsed<Point> {
    let mut part = |whole| match word(input, "left right top bottom center") {
        Ok(word) => Ok(Err(word)),
        Err(_) => input.try_parse(|input| length(input, units, whole)).map(Ok),
    };
    let (first, second) = (part(size.width)?, part(size.height).unwrap_or(Err("center")));
    let is_swapped = matches!(
        (first, second),
        (Err("top" | "bottom"), Err(_)) | (Err(_), Err("left" | "right"))
    );
    let (x, y) = if is_swapped { (second, first) } else { (first, second) };
    let place = |part, [start, end]: [&str; 2], whole: f64| match part {
        Ok(length) => Ok(length),
        Err("center") => Ok(whole / 2.0),
        Err(word) if word == start => Ok(0.0),
        Err(word) if word == end => Ok(whole),
        Err(_) => invalid(),
    };
    Ok(Point::new(
        place(x, ["left", "right"], size.width)?,
        place(y, ["top", "bottom"], size.height)?,
    ))
}
