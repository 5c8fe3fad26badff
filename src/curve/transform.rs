//! SVG transform lists.

use kurbo::Affine;

use super::scanner::Scanner;
use super::vector::direction;
use crate::{Error, Result};

/// Each function's name, and the arguments that it takes.
const FUNCTIONS: [(&str, &str); 6] = [
    ("matrix", "6 numbers"),
    ("translate", "1 or 2 numbers"),
    ("scale", "1 or 2 numbers"),
    ("rotate", "1 or 3 numbers"),
    ("skewX", "1 number"),
    ("skewY", "1 number"),
];

/// Reads an SVG transform list. As in SVG, angles are in degrees, the last function applies
/// first, and an empty list is the identity.
///
/// ```
/// use inkcast::{curve::parse_transform, kurbo::Point};
///
/// let transform = parse_transform("translate(10) rotate(90)")?;
/// assert_eq!(transform * Point::new(1.0, 0.0), Point::new(10.0, 1.0));
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// A syntax error, with its offset, if the text breaks the grammar or the result is not finite.
pub fn parse_transform(text: &str) -> Result<Affine> {
    let mut scanner = Scanner::new(text);
    let mut transform = Affine::IDENTITY;
    let mut comma = false;
    scanner.skip_space();
    while comma || scanner.peek().is_some() {
        let start = scanner.offset();
        transform *= function(&mut scanner)?;
        if !transform.is_finite() {
            return Err(Error::syntax_at(start, "the transform is not finite"));
        }
        comma = scanner.skip_separator();
    }
    Ok(transform)
}

fn function(scanner: &mut Scanner<'_>) -> Result<Affine> {
    let start = scanner.offset();
    let Some((name, arity)) = FUNCTIONS.iter().find(|(name, _)| scanner.take_word(name)) else {
        return Err(scanner.expected("matrix, translate, scale, rotate, skewX or skewY"));
    };
    let rotation = |degrees| {
        let (cos, sin) = direction(degrees).into();
        Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
    };
    let slope = |degrees| direction(degrees).y / direction(degrees).x;
    Ok(match (*name, &arguments(scanner, name)?[..]) {
        ("matrix", &[a, b, c, d, e, f]) => Affine::new([a, b, c, d, e, f]),
        ("translate", &[x]) => Affine::translate((x, 0.0)),
        ("translate", &[x, y]) => Affine::translate((x, y)),
        ("scale", &[factor]) => Affine::scale(factor),
        ("scale", &[x, y]) => Affine::scale_non_uniform(x, y),
        ("rotate", &[angle]) => rotation(angle),
        ("rotate", &[angle, x, y]) => {
            Affine::translate((x, y)) * rotation(angle) * Affine::translate((-x, -y))
        }
        ("skewX", &[angle]) => Affine::skew(slope(angle), 0.0),
        ("skewY", &[angle]) => Affine::skew(0.0, slope(angle)),
        (_, found) => {
            let problem = format!("expected {arity} in {name}, found {}", found.len());
            return Err(Error::syntax_at(start, problem));
        }
    })
}

fn arguments(scanner: &mut Scanner<'_>, name: &str) -> Result<Vec<f64>> {
    scanner.skip_space();
    scanner.take(b"(").ok_or_else(|| scanner.expected("`(`"))?;
    scanner.skip_space();
    let role = format!("an argument of {name}");
    let mut numbers = vec![scanner.number(&role)?];
    while scanner.skip_separator() || scanner.at_number() {
        numbers.push(scanner.number(&role)?);
    }
    let close = scanner.take(b")");
    close.ok_or_else(|| scanner.expected("a number without a unit, or `)`"))?;
    Ok(numbers)
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    #[test]
    fn each_function_moves_a_point_as_svg_says() {
        for (text, expected) in [
            (" ", (2.0, 3.0)),
            ("matrix(1 2 3 4 5 6)", (16.0, 22.0)),
            ("translate(1-1)", (3.0, 2.0)),
            ("scale(2) , translate ( 1 )", (6.0, 6.0)),
            ("scale(2,-1)rotate(-270)", (-6.0, -2.0)),
            ("rotate(180 1 1)", (0.0, -1.0)),
            ("rotate(30)", (3f64.sqrt() - 1.5, 1.0 + 1.5 * 3f64.sqrt())),
            ("skewX(45)", (5.0, 3.0)),
            ("skewY(-45)", (2.0, 1.0)),
        ] {
            let moved = parse_transform(text).unwrap() * Point::new(2.0, 3.0);
            assert!(moved.distance(expected.into()) < 1e-14, "{text}: {moved}");
        }
    }

    #[test]
    fn errors_give_the_place_and_the_cause() {
        for (text, offset, cause) in [
            ("spin(3)", 0, "expected matrix"),
            ("scale(2) rotate(1 2)", 9, "1 or 3 numbers"),
            ("rotate(45deg)", 9, "without a unit"),
            ("scale(2", 7, "the end"),
            ("scale(2),", 9, "the end"),
            ("scale(NaN)", 6, "a number"),
            ("skewX(90)", 0, "not finite"),
            ("scale(1e200)scale(1e200)", 12, "not finite"),
        ] {
            let error = parse_transform(text).unwrap_err();
            assert_eq!(error.offset(), Some(offset), "{error}");
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}
