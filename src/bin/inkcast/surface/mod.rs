//! `inkcast surface`: meshes from outlines and patches.

mod outline;
mod output;

use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::curve::{Spacing, Spline, parse_points};
use inkcast::kurbo::Line;
use inkcast::surface::{Mesh, Sweep, parse_patches};

use crate::failure::{About, Result};
use crate::path::Rule;
use crate::{examples, input};
use outline::OutlineOptions;
use output::Output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Make a closed solid of text or a path
    #[command(after_help = examples::EXTRUDE)]
    Extrude(Extrude),
    /// Turn a profile about an axis
    #[command(after_help = examples::REVOLVE)]
    Revolve(Revolve),
    /// Move a section along a curve in space
    #[command(after_help = examples::SWEEP)]
    Sweep(SweepArgs),
    /// Tessellate a file of Bézier patches
    #[command(after_help = examples::PATCHES)]
    Patches(Patches),
}

#[derive(clap::Args)]
pub(crate) struct Extrude {
    #[command(flatten)]
    outline: OutlineOptions,

    /// How thick the solid is, in the outline's units
    #[arg(long, value_name = "N", default_value_t = 8.0)]
    depth: f64,

    /// Which parts of a path that overlaps itself are inside
    #[arg(long, value_name = "RULE", default_value = "nonzero")]
    fill_rule: Rule,

    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
pub(crate) struct Revolve {
    #[command(flatten)]
    outline: OutlineOptions,

    /// x, y, or two points on the axis, such as "5,0 5,1"
    #[arg(long, default_value = "y", value_parser = parse_axis)]
    axis: Line,

    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
pub(crate) struct SweepArgs {
    #[command(flatten)]
    outline: OutlineOptions,

    /// Points "x,y,z x,y,z ..." that a smooth curve goes through
    #[arg(long, value_name = "POINTS")]
    spine: String,

    /// Join the spine's last point to its first
    #[arg(long)]
    closed: bool,

    /// The section's scale at even steps along the spine, such as 1,0.2
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "1,1")]
    scale: Vec<f64>,

    /// Leave the ends open
    #[arg(long)]
    no_caps: bool,

    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
pub(crate) struct Patches {
    /// Patches in the .bpt format or Newell's indexed one, or - for standard input
    file: PathBuf,

    /// The axis that points up in a picture; an OBJ file keeps the coordinates
    #[arg(long, default_value = "z", value_parser = ["y", "z"])]
    up: String,

    #[command(flatten)]
    output: Output,
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode> {
        match self {
            Self::Extrude(Extrude { outline, depth, fill_rule, output }) => {
                let outline = outline.read()?;
                let tolerance = output.tolerance.unwrap_or(outline.default_tolerance);
                let mesh = Mesh::extrude(&outline.path, fill_rule.into(), depth, tolerance)?;
                output.deliver(mesh, false)
            }
            Self::Revolve(Revolve { outline, axis, output }) => {
                let outline = outline.read()?;
                let tolerance = output.tolerance.unwrap_or(outline.default_tolerance);
                output.deliver(Mesh::revolve(&outline.path, axis, tolerance)?, false)
            }
            Self::Sweep(SweepArgs { outline, spine, closed, scale, no_caps, output }) => {
                let outline = outline.read()?;
                let tolerance = output.tolerance.unwrap_or(outline.default_tolerance);
                let points = parse_points::<3>(&spine).about("--spine")?;
                let spine =
                    Spline::interpolate(&points, Spacing::Centripetal, closed).about("--spine")?;
                let sweep = Sweep::new(&outline.path, &spine).scale(&scale).caps(!no_caps);
                output.deliver(sweep.mesh(tolerance)?, false)
            }
            Self::Patches(Patches { file, up, output }) => {
                let patches = parse_patches(&input::read_text(&file)?).about(input::name(&file))?;
                let mesh = Mesh::from_patches(&patches, output.tolerance.unwrap_or(0.005))?;
                output.deliver(mesh, up == "z")
            }
        }?;
        Ok(ExitCode::SUCCESS)
    }
}

fn parse_axis(text: &str) -> std::result::Result<Line, &'static str> {
    match (text, parse_points(text).as_deref()) {
        ("x", _) => Ok(Line::new((0.0, 0.0), (1.0, 0.0))),
        ("y", _) => Ok(Line::new((0.0, 0.0), (0.0, 1.0))),
        (_, Ok(&[[x0, y0], [x1, y1]])) => Ok(Line::new((x0, y0), (x1, y1))),
        _ => Err("expected x, y or two points, like \"5,0 5,1\""),
    }
}
