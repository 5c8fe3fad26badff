//! `inkcast check`: the continuity of the joins of a path, a font, or a font's source.

mod json;
mod listing;
mod picture;
mod repair;
mod subject;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::curve::{Continuity, Join, NearMiss, Smoothness, Tolerances};
use inkcast::font::GlyphId;
use inkcast::inspect::Specimen;

use crate::curve::input::{CurveOptions, Kind};
use crate::failure::{About, Failure, Result};
use crate::fonts::FontOptions;
use crate::input::PathInput;

#[derive(clap::Args)]
#[command(
    mut_arg("file", |arg| arg.help("Read path data from a file or - for standard input, or check an .svg, a .glif or a .ufo")),
    mut_arg("font", |arg| arg.group("input").help("Check the glyphs of a font instead, in font units with y up")),
    mut_arg("family", |arg| arg.group("input").help("Check the glyphs of an installed font")),
    mut_group("FontOptions", |group| group.conflicts_with_all(["data", "file"]))
)]
pub(crate) struct Args {
    #[command(flatten)]
    input: PathInput,

    #[command(flatten)]
    fonts: FontOptions,

    /// Read the input as the points of a curve, as `inkcast curve` does
    #[arg(long, value_name = "KIND", conflicts_with_all = ["font", "family"])]
    curve: Option<Kind>,

    /// Check only the font's glyphs for these characters
    #[arg(long, conflicts_with = "data")]
    text: Option<String>,

    /// Check only the glyph with this name or number, or the shape with this id; repeat it for several
    #[arg(long, value_name = "NAME", conflicts_with_all = ["data", "curve"])]
    glyph: Vec<String>,

    /// Mend the near misses of path data, a .glif or a .ufo, write the result here, and list what moved
    #[arg(long, value_name = "OUT", conflicts_with_all = ["font", "family", "curve", "output", "require", "near_misses"])]
    repair: Option<PathBuf>,

    /// Do not exit with 1 for a glyph's tapers, which are kinks between two long lines
    #[arg(long, requires = "near_misses")]
    allow_tapers: bool,

    /// List only the joins below C0, G1, C1, G2 or C2, and exit with 1 if there are any
    #[arg(long, value_name = "CLASS")]
    require: Option<Smoothness>,

    /// List only the near misses, worst first, and exit with 1 if there are any
    #[arg(long)]
    near_misses: bool,

    /// Draw the outline, its control polygon, curvature comb and joins: .png, .svg, or - for a PNG in place of the list
    #[arg(short, long, visible_alias = "output-file", value_name = "FILE")]
    output: Option<PathBuf>,

    /// The longer side of an outline in the picture [default: 720, or 480 for several glyphs]
    #[arg(long, value_name = "PX", requires = "output")]
    size: Option<f64>,

    /// Print every join and contour as one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    curve_options: CurveOptions,

    #[command(flatten)]
    tolerances: ToleranceArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tolerances")]
struct ToleranceArgs {
    /// Points this close are one, as a fraction of their contour's size
    #[arg(long, value_name = "FRACTION", default_value_t = Tolerances::default().position)]
    position_tolerance: f64,

    /// The largest angle at a G1 join
    #[arg(long, value_name = "DEGREES", default_value_t = Tolerances::default().angle)]
    angle_tolerance: f64,

    /// The largest relative jump in curvature at a G2 join
    #[arg(long, value_name = "FRACTION", default_value_t = Tolerances::default().curvature)]
    curvature_tolerance: f64,

    /// The largest relative jump in a derivative at a C1 or C2 join
    #[arg(long, value_name = "FRACTION", default_value_t = Tolerances::default().derivative)]
    derivative_tolerance: f64,

    /// Loose ends this close almost meet, as a fraction of their contour's size
    #[arg(long, value_name = "FRACTION", default_value_t = Tolerances::default().near_gap)]
    near_gap: f64,

    /// The largest angle that is a kink rather than a corner
    #[arg(long, value_name = "DEGREES", default_value_t = Tolerances::default().near_angle)]
    near_angle: f64,

    /// Pass over kinks that rounding to this step explains [default: 1 in a font or its source, the last decimal in an SVG file, otherwise 0]
    #[arg(long, value_name = "UNITS")]
    grid: Option<f64>,
}

/// What tells one outline from the others.
#[derive(Clone, Default)]
struct Label {
    glyph: Option<GlyphId>,
    name: Option<String>,
    character: Option<char>,
}

/// The path, one glyph or one shape, with what was found in it.
struct Outline {
    label: Label,
    report: Continuity,
    /// What to draw, if a picture was asked for.
    specimen: Option<Specimen>,
}

/// Everything that a run has to tell.
struct Findings {
    outlines: Vec<Outline>,
    tolerances: Tolerances,
    required: Option<Smoothness>,
    /// Whether joins are too many or unwanted, unless they fall short.
    brief: bool,
    /// The glyphs that could not be read, each with the cause.
    damaged: Vec<(Label, String)>,
    /// Whether the outlines are letters, which have y up and may taper.
    are_glyphs: bool,
    /// Whether they are all of a font's, and not some that were asked for.
    is_whole_font: bool,
}

impl Findings {
    /// Those of all outlines, worst first, and tapers last.
    fn near_misses(&self) -> Vec<(&Outline, &NearMiss)> {
        let mut all = Vec::new();
        for outline in &self.outlines {
            all.extend(outline.report.near_misses.iter().map(|miss| (outline, miss)));
        }
        all.sort_by(|a, b| {
            self.is_taper(a.1).cmp(&self.is_taper(b.1)).then(b.1.severity.total_cmp(&a.1.severity))
        });
        all
    }

    fn is_taper(&self, miss: &NearMiss) -> bool {
        self.are_glyphs && miss.is_taper
    }

    fn joins(&self) -> impl Iterator<Item = &Join> {
        self.outlines.iter().flat_map(|outline| &outline.report.joins)
    }

    fn falls_short(&self, join: &Join) -> bool {
        self.required.is_some_and(|class| !join.meets(class))
    }

    fn failures(&self) -> usize {
        self.joins().filter(|join| self.falls_short(join)).count()
    }
}

impl Args {
    /// `grid` is the step that the input is rounded to, unless an option says otherwise.
    fn tolerances(&self, grid: f64) -> Tolerances {
        let given = &self.tolerances;
        Tolerances::default()
            .position(given.position_tolerance)
            .angle(given.angle_tolerance)
            .curvature(given.curvature_tolerance)
            .derivative(given.derivative_tolerance)
            .near_gap(given.near_gap)
            .near_angle(given.near_angle)
            .grid(given.grid.unwrap_or(grid))
    }
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let draws_to_stdout = args.output.as_ref().is_some_and(|file| file.as_os_str() == "-");
    if draws_to_stdout && args.json {
        return Err(Failure::new("--json and -o - cannot share standard output"));
    }
    if let Some(target) = &args.repair {
        return repair::run(args, target);
    }
    let findings = subject::examine(args)?;
    if let Some(file) = &args.output {
        picture::write(file, args, &findings)?;
    }
    if !draws_to_stdout {
        let mut out = BufWriter::new(io::stdout().lock());
        let write = if args.json { json::write } else { listing::write };
        match write(&mut out, &findings).and_then(|()| out.flush()).about("standard output") {
            // The verdict stands even if nobody reads the whole list.
            Err(failure) if !failure.is_closed_pipe() => return Err(failure),
            _ => {}
        }
    }
    if !findings.damaged.is_empty() {
        let count = listing::counted(findings.damaged.len(), "damaged glyph", "s");
        return Err(Failure::new(format!("{count} could not be checked")));
    }
    let missed = args.near_misses
        && findings
            .near_misses()
            .iter()
            .any(|(_, miss)| !(args.allow_tapers && findings.is_taper(miss)));
    Ok(ExitCode::from(u8::from(missed || findings.failures() > 0)))
}
