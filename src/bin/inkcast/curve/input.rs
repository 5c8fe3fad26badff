//! The kinds of curve and their options, for every command that takes a curve.

use std::path::Path;

use clap::ValueEnum;
use inkcast::TextEncoding;
use inkcast::curve::{
    BSpline, Bezier, Knots, Spacing, Spline, Subdivision, parse_point_table, parse_points,
};
use inkcast::kurbo::Point;

use crate::draw::warn;
use crate::failure::{About, Failure, Result};
use crate::input::{name, read_numbers};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Kind {
    /// One Bézier curve of any degree, rational with --weights
    Bezier,
    /// Three points and their --weights, or --coefficients and the arc's ends
    Conic,
    /// Through the points, with the given --tangents
    Hermite,
    /// Through the points, with tangents from their neighbours
    CatmullRom,
    /// The C2 cubic spline through the points
    Spline,
    /// A B-spline, or a NURBS with --weights; nurbs is another name for it
    #[value(aliases = ["b-spline", "nurbs"])]
    Bspline,
    /// Corner cutting: its limit, or the polygon after --steps
    Chaikin,
}

/// What describes a curve besides its kind and its points.
#[derive(clap::Args)]
#[command(next_help_heading = "Curve options")]
pub(crate) struct CurveOptions {
    /// The encoding of a file of points, such as shift_jis [default: UTF-8 or UTF-16, or else windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<TextEncoding>,

    /// The degree of a bspline [default: 3]
    #[arg(long, value_name = "N")]
    degree: Option<usize>,

    /// The knots of a bspline: clamped, uniform, periodic, or numbers A,B,… [default: clamped]
    #[arg(long, value_name = "KNOTS", value_parser = parse_knots)]
    knots: Option<Knots>,

    /// A positive weight for each point of a bezier, conic or bspline
    #[arg(long, value_name = "A,B,…", value_parser = parse_numbers)]
    weights: Option<Numbers>,

    /// The derivative at each point of a hermite curve, as "x,y x,y …"
    #[arg(long, value_name = "VECTORS")]
    tangents: Option<String>,

    /// Join the last point to the first, smoothly
    #[arg(long)]
    closed: bool,

    /// How the parameter is spaced between points [default: centripetal for catmull-rom, uniform for spline]
    #[arg(long, value_name = "HOW")]
    spacing: Option<SpacingName>,

    /// Subdivide this many times and take the polygon, instead of the limit curve
    #[arg(long, value_name = "N")]
    steps: Option<usize>,

    /// The rule of subdivision [default: chaikin]
    #[arg(long, value_name = "RULE")]
    rule: Option<RuleName>,

    /// The conic Ax² + Bxy + Cy² + Dx + Ey + F = 0; give the arc's two ends, or one point of a whole ellipse
    #[arg(long, value_name = "A,B,C,D,E,F", value_parser = parse_numbers, conflicts_with = "weights")]
    coefficients: Option<Numbers>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SpacingName {
    Uniform,
    Centripetal,
    Chordal,
}

#[derive(Clone, Copy, ValueEnum)]
enum RuleName {
    Chaikin,
    Cubic,
}

/// Finite numbers given as one argument.
#[derive(Clone)]
pub(super) struct Numbers(pub(super) Vec<f64>);

impl Kind {
    fn name(&self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

/// A curve with what it was made from.
pub(crate) struct Curve {
    pub(crate) spline: Spline,
    pub(crate) points: Vec<Point>,
    bspline: Option<BSpline>,
}

impl Curve {
    /// De Boor's for a B-spline, and otherwise de Casteljau's on the piece that holds `t`.
    pub(crate) fn construction(&self, t: f64) -> Vec<Vec<Point>> {
        let pieces = self.spline.pieces();
        let piece = &pieces[pieces[1..].partition_point(|piece| *piece.range().start() <= t)];
        let (start, end) = piece.range().into_inner();
        self.bspline.as_ref().map_or_else(
            || piece.bezier().construction((t - start) / (end - start)),
            |own| own.construction(t),
        )
    }
}

impl CurveOptions {
    /// The curve of the points in `file`, or else in `data`. `-` is standard input.
    pub(crate) fn read(
        &self,
        kind: Kind,
        data: Option<&str>,
        file: Option<&Path>,
    ) -> Result<Curve> {
        if let Some((option, kinds)) = self.given().find(|(_, kinds)| !kinds.contains(&kind)) {
            let (kind, kinds) = (kind.name(), kinds.iter().map(Kind::name).collect::<Vec<_>>());
            let kinds = kinds.join(", ");
            return Err(Failure::new(format!(
                "{option} does not apply to {kind}, only to {kinds}"
            )));
        }
        let points = match (file, data) {
            (None, Some(data)) if data != "-" => match table(data, "points") {
                Err(_) if Path::new(data).is_file() => {
                    Err(Failure::new(format!("{data} is a file, not points; read it with --file")))
                }
                parsed => parsed.about("points"),
            },
            _ => {
                let file = file.unwrap_or(Path::new("-"));
                table(&read_numbers(file, self.encoding)?, &name(file)).about(name(file))
            }
        };
        let points = points?;
        let bspline = match kind {
            Kind::Bspline => Some(self.bspline(&points)?),
            Kind::Chaikin => Some(self.subdivided(&points)?),
            _ => None,
        };
        let spline = bspline
            .as_ref()
            .map_or_else(|| self.build(kind, &points), |own| Ok(own.to_spline()))?;
        Ok(Curve { spline, points, bspline })
    }

    /// The options that were given, each with the kinds to which it applies.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&'static str, &'static [Kind])> {
        use Kind::*;
        let options: [(bool, &str, &[Kind]); 9] = [
            (self.degree.is_some(), "--degree", &[Bspline, Bezier]),
            (self.knots.is_some(), "--knots", &[Bspline]),
            (self.weights.is_some(), "--weights", &[Bezier, Conic, Bspline]),
            (self.tangents.is_some(), "--tangents", &[Hermite]),
            (self.closed, "--closed", &[Hermite, CatmullRom, Spline, Bspline, Chaikin]),
            (self.spacing.is_some(), "--spacing", &[CatmullRom, Spline]),
            (self.steps.is_some(), "--steps", &[Chaikin]),
            (self.rule.is_some(), "--rule", &[Chaikin]),
            (self.coefficients.is_some(), "--coefficients", &[Conic]),
        ];
        options.into_iter().filter_map(|(is_given, name, kinds)| is_given.then_some((name, kinds)))
    }

    fn build(&self, kind: Kind, points: &[Point]) -> Result<Spline> {
        let spacing = |default| match self.spacing {
            Some(SpacingName::Uniform) => Spacing::Uniform,
            Some(SpacingName::Centripetal) => Spacing::Centripetal,
            Some(SpacingName::Chordal) => Spacing::Chordal,
            None => default,
        };
        match kind {
            Kind::Bezier => self.bezier(points),
            Kind::Conic => self.conic(points),
            Kind::Hermite => Ok(Spline::hermite(points, &self.tangents()?, self.closed)?),
            Kind::CatmullRom => {
                Ok(Spline::catmull_rom(points, spacing(Spacing::Centripetal), self.closed)?)
            }
            Kind::Spline => {
                Ok(Spline::interpolate(points, spacing(Spacing::Uniform), self.closed)?)
            }
            Kind::Bspline => Ok(self.bspline(points)?.to_spline()),
            Kind::Chaikin => Ok(self.subdivided(points)?.to_spline()),
        }
    }

    fn tangents(&self) -> Result<Vec<Point>> {
        let missing = || Failure::new("hermite needs --tangents, with an x,y for each point");
        points(self.tangents.as_ref().ok_or_else(missing)?).about("--tangents")
    }

    fn bezier(&self, points: &[Point]) -> Result<Spline> {
        let curve = match &self.weights {
            Some(weights) => Bezier::rational(points, &weights.0)?,
            None => Bezier::new(points)?,
        };
        match self.degree {
            Some(degree) if degree != curve.degree() => Err(Failure::new(format!(
                "a bezier of {} points has degree {}, not {degree}; leave out --degree, or use bspline",
                points.len(),
                curve.degree()
            ))),
            _ => Ok(curve.into()),
        }
    }

    fn conic(&self, points: &[Point]) -> Result<Spline> {
        let count = points.len();
        let Some(Numbers(numbers)) = &self.coefficients else {
            let problem = format!("a conic takes 3 points, not {count}, or else --coefficients");
            return if count == 3 { self.bezier(points) } else { Err(Failure::new(problem)) };
        };
        let coefficients = numbers[..].try_into().map_err(|_| {
            Failure::new(format!("--coefficients takes 6 numbers, not {}", numbers.len()))
        })?;
        match *points {
            [point] => Ok(Spline::conic(coefficients, point, point)?),
            [from, to] => Ok(Spline::conic(coefficients, from, to)?),
            _ => Err(Failure::new(format!(
                "with --coefficients, give the arc's 2 ends or 1 point of an ellipse, not {count}"
            ))),
        }
    }

    fn bspline(&self, points: &[Point]) -> Result<BSpline> {
        let knots = match (&self.knots, self.closed) {
            (None | Some(Knots::Periodic), true) => Knots::Periodic,
            (Some(_), true) => {
                return Err(Failure::new("--closed means periodic knots; leave out it or --knots"));
            }
            (knots, false) => knots.clone().unwrap_or_default(),
        };
        let degree = self.degree.unwrap_or(3);
        let curve = match &self.weights {
            Some(weights) => BSpline::rational(points, &weights.0, degree, knots)?,
            None => BSpline::new(points, degree, knots)?,
        };
        Ok(curve)
    }

    fn subdivided(&self, points: &[Point]) -> Result<BSpline> {
        let rule = match self.rule {
            Some(RuleName::Chaikin) | None => Subdivision::Chaikin,
            Some(RuleName::Cubic) => Subdivision::Cubic,
        };
        let Some(steps) = self.steps else {
            return Ok(rule.limit(points, self.closed)?);
        };
        let corners = rule.refine(points, steps, self.closed)?;
        let knots = if self.closed { Knots::Periodic } else { Knots::Clamped };
        BSpline::new(&corners, 1, knots).about(format!("--steps {steps}"))
    }
}

/// The points of a text, whose doubtful rows are reported under `name`.
fn table(text: &str, name: &str) -> inkcast::Result<Vec<Point>> {
    let table = parse_point_table(text)?;
    table.warnings.iter().for_each(|warning| warn(&format!("{name}: {warning}")));
    Ok(table.points.into_iter().map(|[x, y]| Point::new(x, y)).collect())
}

fn points(text: &str) -> inkcast::Result<Vec<Point>> {
    Ok(parse_points(text)?.into_iter().map(|[x, y]| Point::new(x, y)).collect())
}

pub(super) fn parse_numbers(text: &str) -> std::result::Result<Numbers, String> {
    let number = |word: &str| {
        let value = word.parse().ok().filter(|value: &f64| value.is_finite());
        value
            .ok_or_else(|| format!("{word:?} is not a finite number; expected a list like 0,0.5,1"))
    };
    let words: Vec<_> = match text.contains(',') {
        true => text.split(',').map(str::trim).collect(),
        false => text.trim().split(' ').collect(),
    };
    words.into_iter().map(number).collect::<std::result::Result<_, _>>().map(Numbers)
}

fn parse_knots(text: &str) -> std::result::Result<Knots, String> {
    match text.to_ascii_lowercase().as_str() {
        "clamped" => Ok(Knots::Clamped),
        "uniform" => Ok(Knots::Uniform),
        "periodic" => Ok(Knots::Periodic),
        _ => parse_numbers(text)
            .map(|numbers| Knots::Given(numbers.0))
            .map_err(|problem| format!("{problem}, or clamped, uniform or periodic")),
    }
}
