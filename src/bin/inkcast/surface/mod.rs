//! `inkcast surface`: meshes from outlines, patches and polygons.

mod outline;
mod output;
mod trim;

use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::curve::{Spacing, Spline, parse_points};
use inkcast::kurbo::Line;
use inkcast::surface::{Mesh, PolygonMesh, Scheme, Sweep, parse_patches};

use crate::failure::{About, Result};
use crate::path::Rule;
use crate::{examples, input};
use outline::OutlineOptions;
use output::Output;
use trim::TrimOptions;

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
    /// Smooth the polygons of an OBJ file by subdivision
    #[command(after_help = examples::SUBDIVIDE)]
    Subdivide(Subdivide),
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
    trim: TrimOptions,

    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[command(mut_arg("tolerance", |arg| arg.hide(true).value_parser(|_: &str| Err::<f64, _>("--levels sets how fine a subdivided mesh is"))))]
pub(crate) struct Subdivide {
    /// An OBJ file with any polygons, or - for standard input
    file: PathBuf,

    /// How many times to subdivide; each makes four times as many faces
    #[arg(long, value_name = "N", default_value_t = 2)]
    levels: u32,

    /// The rule of each step
    #[arg(long, default_value = "catmull-clark")]
    scheme: SchemeName,

    /// The axis that points up in a picture; an OBJ file keeps the coordinates
    #[arg(long, default_value = "y", value_parser = ["y", "z"])]
    up: String,

    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SchemeName {
    CatmullClark,
    DooSabin,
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
            Self::Patches(Patches { file, up, trim, output }) => {
                let patches =
                    parse_patches(&input::read_numbers(&file, None)?).about(input::name(&file))?;
                let tolerance = output.tolerance.unwrap_or(0.005);
                let mesh = match trim.read(&patches)? {
                    Some((path, rule)) => {
                        Mesh::from_trimmed_patches(&patches, path, rule, tolerance)?
                    }
                    None => Mesh::from_patches(&patches, tolerance)?,
                };
                output.deliver(mesh, up == "z")
            }
            Self::Subdivide(Subdivide { file, levels, scheme, up, output }) => {
                let mesh = PolygonMesh::from_obj(&input::read_numbers(&file, None)?)
                    .about(input::name(&file))?;
                let scheme = match scheme {
                    SchemeName::CatmullClark => Scheme::CatmullClark,
                    SchemeName::DooSabin => Scheme::DooSabin,
                };
                output
                    .deliver_polygons(&mesh.subdivide(scheme, levels).about("--levels")?, up == "z")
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
