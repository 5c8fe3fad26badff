//! `inkcast curve`: draw, evaluate or measure a classical curve.

pub(crate) mod input;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::curve::{ArcLength, Spline};
use inkcast::kurbo::Point;

use crate::failure::{About, Failure, Result};
use crate::path::ShapeOptions;
use input::{CurveOptions, Kind, Numbers, parse_numbers};

/// How closely a curve is measured, as a share of its largest coordinate.
const RELATIVE_TOLERANCE: f64 = 1e-11;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true).args(["points", "file"]))]
#[command(group = clap::ArgGroup::new("print").args(["at", "even", "length"]).conflicts_with_all(drawing_options()))]
pub(crate) struct Args {
    /// The form of the curve
    #[arg(ignore_case = true)]
    kind: Kind,

    /// Points as "x,y x,y …", or - for standard input
    #[arg(allow_hyphen_values = true)]
    points: Option<String>,

    /// Read the points from a list, CSV or columns, or - for standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,

    /// Instead of drawing, print "x y" at each parameter: from 0 to 1, or in the range of given knots
    #[arg(long, value_name = "T,T,…", value_parser = parse_numbers)]
    at: Option<Numbers>,

    /// Instead of drawing, print "x y" for this many points at equal distances along the curve
    #[arg(long, value_name = "N")]
    even: Option<usize>,

    /// Instead of drawing, print the arc length
    #[arg(long)]
    length: bool,

    #[command(flatten)]
    style: ShapeOptions,

    #[command(flatten)]
    curve: CurveOptions,
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        if let Some(option) = self.points.as_ref().filter(|points| points.starts_with("--")) {
            return Err(Failure::new(format!("there is no option {option}; see --help")));
        }
        let curve = self.curve.read(self.kind, self.points.as_deref(), self.file.as_deref())?;
        let row = |point: Point| format!("{} {}", point.x + 0.0, point.y + 0.0);
        if let Some(Numbers(parameters)) = &self.at {
            let domain = curve.domain();
            if let Some(t) = parameters.iter().find(|t| !domain.contains(t)) {
                let (start, end) = domain.into_inner();
                let problem = format!("--at {t} is outside the curve's range, {start} to {end}");
                return Err(Failure::new(problem));
            }
            print(parameters.iter().map(|&t| row(curve.eval(t))))
        } else if let Some(count) = self.even {
            let stations = measure(&curve)?.evenly_spaced(count).about("--even")?;
            print(stations.iter().map(|station| row(station.point)))
        } else if self.length {
            let length = if is_a_point(&curve) { 0.0 } else { measure(&curve)?.length() };
            print([length.to_string()])
        } else {
            self.style.draw(curve)
        }
    }
}

/// The options that mean nothing when numbers are printed instead of a picture.
fn drawing_options() -> Vec<clap::Id> {
    let drawing = <ShapeOptions as clap::Args>::augment_args(clap::Command::new(""));
    drawing.get_arguments().map(|option| option.get_id().clone()).collect()
}

fn is_a_point(curve: &Spline) -> bool {
    let mut points = curve.pieces().iter().flat_map(|piece| piece.bezier().points());
    let first = points.next();
    points.all(|point| Some(point) == first)
}

fn measure(curve: &Spline) -> Result<ArcLength> {
    let points = curve.pieces().iter().flat_map(|piece| piece.bezier().points());
    let extent = points.fold(f64::MIN_POSITIVE, |most, p| most.max(p.x.abs()).max(p.y.abs()));
    Ok(ArcLength::new(curve, RELATIVE_TOLERANCE * extent)?)
}

fn print(lines: impl IntoIterator<Item = String>) -> Result<ExitCode> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = lines.into_iter().try_for_each(|line| writeln!(out, "{line}"));
    written.and_then(|()| out.flush()).about("standard output")?;
    Ok(ExitCode::SUCCESS)
}
