//! `inkcast curve`: draw, evaluate or measure a classical curve.

pub(crate) mod input;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, parser::ValueSource};
use inkcast::curve::{ArcLength, Spline};
use inkcast::inspect::Plot;
use inkcast::kurbo::{Point, Shape};

use crate::draw::note;
use crate::failure::{About, Failure, Result};
use crate::path::ShapeOptions;
use input::{Curve, CurveOptions, Kind, Numbers, parse_numbers};

/// How closely a curve is measured, as a share of its largest coordinate.
const RELATIVE_TOLERANCE: f64 = 1e-11;

/// A curve of fewer pixels than this was surely not meant in pixels.
const SPECK: f64 = 16.0;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true).args(["points", "file"]))]
#[command(group = clap::ArgGroup::new("print").args(["at", "even", "length"]))]
#[command(group = clap::ArgGroup::new("measure").args(["even", "length"]).conflicts_with_all(drawing_options()))]
pub(crate) struct Args {
    // First, since reading the other fields takes them out of the matches.
    #[command(flatten)]
    given: GivenOptions,

    /// The form of the curve
    #[arg(ignore_case = true)]
    kind: Kind,

    /// Points as "x,y x,y …", or - for standard input
    #[arg(allow_hyphen_values = true)]
    points: Option<String>,

    /// Read the points from a list, CSV or columns, or - for standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,

    /// Draw the curve as a line on axes with y up, fitted to the picture, with its control polygon
    #[arg(long, conflicts_with = "measure")]
    plot: bool,

    /// Instead of drawing, print "x y" at each parameter: from 0 to 1, or in the range of given knots; with --plot, show its construction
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
        let read = self.curve.read(self.kind, self.points.as_deref(), self.file.as_deref())?;
        let (curve, row) =
            (read.spline.clone(), |point: Point| format!("{} {}", point.x + 0.0, point.y + 0.0));
        let (parameters, domain) =
            (self.at.as_ref().map_or(&[][..], |list| &list.0), curve.domain());
        if let Some(t) = parameters.iter().find(|t| !domain.contains(t)) {
            let (start, end) = domain.into_inner();
            return Err(Failure::new(format!(
                "--at {t} is outside the curve's range, {start} to {end}"
            )));
        }
        if self.plot {
            self.draw_plot(&read, parameters)
        } else if let Some(option) = self.given.0.first().filter(|_| self.at.is_some()) {
            Err(Failure::new(format!(
                "--at cannot be used with {option}, since it prints numbers; add --plot for a picture"
            )))
        } else if self.at.is_some() {
            print(parameters.iter().map(|&t| row(curve.eval(t))))
        } else if let Some(count) = self.even {
            let stations = measure(&curve)?.evenly_spaced(count).about("--even")?;
            print(stations.iter().map(|station| row(station.point)))
        } else if self.length {
            let length = if is_a_point(&curve) { 0.0 } else { measure(&curve)?.length() };
            print([length.to_string()])
        } else {
            let size = self
                .style
                .draw
                .transform
                .unwrap_or_default()
                .transform_rect_bbox(curve.bounding_box())
                .size()
                .max_side();
            let status = self.style.draw(curve)?;
            if size < SPECK {
                note(&format!(
                    "the curve is only {:.0} px across, since a unit is a pixel; --plot fits it to the picture",
                    size.ceil()
                ));
            }
            Ok(status)
        }
    }

    fn draw_plot(&self, curve: &Curve, parameters: &[f64]) -> Result<ExitCode> {
        let is_shape_option = |name: &&String| {
            ["--fill", "--stroke", "--dash", "--cap", "--join", "--miter", "--line", "--sdf"]
                .iter()
                .any(|own| name.starts_with(own))
        };
        if let Some(option) = self.given.0.iter().find(is_shape_option) {
            return Err(Failure::new(format!(
                "{option} does not apply to --plot; --color sets the colour of its line"
            )));
        }
        let draw = &self.style.draw;
        let mut plot =
            Plot::new(curve.spline.clone()).control_polygon(curve.points.iter().copied());
        plot = parameters.iter().map(|&t| curve.construction(t)).fold(plot, Plot::construction);
        if self.given.0.iter().any(|name| name == "--color") {
            plot = plot.color(draw.color);
        }
        if let Some((width, height)) = draw.canvas_size() {
            plot = plot.size(width.into(), height.into());
        }
        let scene = plot.to_scene()?;
        let frame = draw.frame()?;
        draw.deliver(frame.place(&frame.apply_effect(&scene, &draw.shadows()))?)?;
        Ok(ExitCode::SUCCESS)
    }
}

/// The drawing options that are on the command line, which clap's derive does not keep.
struct GivenOptions(Vec<String>);

impl clap::FromArgMatches for GivenOptions {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let is_given =
            |id: &clap::Id| matches.value_source(id.as_str()) == Some(ValueSource::CommandLine);
        Ok(Self(
            drawing_options()
                .into_iter()
                .filter(is_given)
                .map(|id| format!("--{}", id.as_str().replace('_', "-")))
                .collect(),
        ))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl clap::Args for GivenOptions {
    fn augment_args(command: clap::Command) -> clap::Command {
        command
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        command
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
