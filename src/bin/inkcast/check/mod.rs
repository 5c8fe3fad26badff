//! `inkcast check`: the continuity of a path's or a font's joins.

mod json;
mod listing;
mod picture;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::Font;
use inkcast::curve::{
    Continuity, Join, NearMiss, PathData, Smoothness, Tolerances, continuity, spline_continuity,
};
use inkcast::font::GlyphId;
use inkcast::inspect::Specimen;

use crate::curve::input::{CurveOptions, Kind};
use crate::draw::warn;
use crate::failure::{About, Failure, Result};
use crate::fonts::FontOptions;
use crate::input::PathInput;

#[derive(clap::Args)]
#[command(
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
    #[arg(long, conflicts_with_all = ["data", "file"])]
    text: Option<String>,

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

    /// Pass over kinks that rounding to this step explains [default: 1 in a font, otherwise 0]
    #[arg(long, value_name = "UNITS")]
    grid: Option<f64>,
}

/// The path or one glyph, with what was found in it.
struct Outline {
    glyph: Option<GlyphId>,
    character: Option<char>,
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
    damaged: Vec<(GlyphId, String)>,
}

impl Findings {
    /// Those of all outlines, worst first.
    fn near_misses(&self) -> Vec<(&Outline, &NearMiss)> {
        let mut all = Vec::new();
        for outline in &self.outlines {
            all.extend(outline.report.near_misses.iter().map(|miss| (outline, miss)));
        }
        all.sort_by(|a, b| b.1.severity.total_cmp(&a.1.severity));
        all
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
    fn tolerances(&self) -> Tolerances {
        let given = &self.tolerances;
        Tolerances::default()
            .position(given.position_tolerance)
            .angle(given.angle_tolerance)
            .curvature(given.curvature_tolerance)
            .derivative(given.derivative_tolerance)
            .near_gap(given.near_gap)
            .near_angle(given.near_angle)
            .grid(given.grid.unwrap_or(if self.fonts.names_a_font() { 1.0 } else { 0.0 }))
    }

    fn takes_whole_font(&self) -> bool {
        self.fonts.names_a_font() && self.text.is_none()
    }

    fn check_curve(&self, kind: Kind) -> Result<Outline> {
        let PathInput { data, file } = &self.input;
        let spline = self.curve_options.read(kind, data.as_deref(), file.as_deref())?;
        let report = spline_continuity(&spline, self.tolerances())?;
        let specimen = self.output.is_some().then(|| Specimen::of_spline(&spline, report.clone()));
        Ok(Outline { glyph: None, character: None, report, specimen })
    }

    fn check_path(&self, path: PathData) -> Result<Outline> {
        let report = continuity(&path, self.tolerances())?;
        let specimen = self.output.is_some().then(|| Specimen::new(path, report.clone()));
        Ok(Outline { glyph: None, character: None, report, specimen })
    }
}

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let draws_to_stdout = args.output.as_ref().is_some_and(|file| file.as_os_str() == "-");
    if draws_to_stdout && args.json {
        return Err(Failure::new("--json and -o - cannot share standard output"));
    }
    let findings = examine(args)?;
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
    let missed = args.near_misses && !findings.near_misses().is_empty();
    Ok(ExitCode::from(u8::from(missed || findings.failures() > 0)))
}

fn examine(args: &Args) -> Result<Findings> {
    let mut findings = Findings {
        outlines: Vec::new(),
        tolerances: args.tolerances(),
        required: args.require,
        brief: args.near_misses || args.takes_whole_font(),
        damaged: Vec::new(),
    };
    if let Some(kind) = args.curve {
        findings.outlines.push(args.check_curve(kind)?);
    } else if let Some((option, _)) = args.curve_options.given().next() {
        return Err(Failure::new(format!("{option} needs --curve")));
    } else if args.fonts.names_a_font() {
        check_font(args, &mut findings)?;
    } else {
        findings.outlines.push(args.check_path(args.input.parse()?)?);
    }
    // An empty file must not pass for a smooth one.
    if findings.outlines.iter().all(|outline| outline.report.contours.is_empty()) {
        return Err(Failure::new("nothing to check: the input has no segment with a length"));
    }
    Ok(findings)
}

fn check_font(args: &Args, findings: &mut Findings) -> Result<()> {
    let Ok([font]) = <[Font; 1]>::try_from(args.fonts.load()?) else {
        return Err(Failure::new("check takes one font at a time"));
    };
    let glyphs = match &args.text {
        Some(text) => glyphs_for(&font, text).about(font.source())?,
        None => all_glyphs(&font),
    };
    for (glyph, character) in glyphs {
        match font.outline(glyph) {
            Ok(path) => {
                let outline = args.check_path(path.into())?;
                findings.outlines.push(Outline { glyph: Some(glyph), character, ..outline });
            }
            Err(cause) => {
                warn(&cause.to_string());
                findings.damaged.push((glyph, cause.to_string()));
            }
        }
    }
    Ok(())
}

/// Every glyph, with the first character that leads to it.
fn all_glyphs(font: &Font) -> Vec<(GlyphId, Option<char>)> {
    let mut glyphs: Vec<_> = (0..font.glyph_count()).map(|id| (GlyphId(id), None)).collect();
    for character in font.coverage().into_iter().flatten() {
        if let Some(entry) = font.glyph_id(character).and_then(|id| glyphs.get_mut(id.0 as usize)) {
            entry.1.get_or_insert(character);
        }
    }
    glyphs
}

/// The glyph of each distinct character of `text`, before any shaping.
fn glyphs_for(font: &Font, text: &str) -> Result<Vec<(GlyphId, Option<char>)>> {
    let mut seen = HashSet::new();
    text.chars()
        .filter(|&c| !c.is_whitespace() && seen.insert(c))
        .map(|c| match font.glyph_id(c) {
            Some(glyph) => Ok((glyph, Some(c))),
            None => Err(Failure::new(format!("no glyph for {c:?} (U+{:04X})", u32::from(c)))),
        })
        .collect()
}
