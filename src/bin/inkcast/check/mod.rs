//! `inkcast check`: the continuity of a path's or a font's joins.

mod json;
mod listing;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use inkcast::curve::{Continuity, Join, PathData, Smoothness, Tolerances, continuity};
use inkcast::{Font, GlyphId};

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

    /// Check only the font's glyphs for these characters
    #[arg(long, conflicts_with_all = ["data", "file"])]
    text: Option<String>,

    /// List only the joins below C0, G1, C1, G2 or C2, and exit with 1 if there are any
    #[arg(long, value_name = "CLASS")]
    require: Option<Smoothness>,

    /// Print every join and contour as one JSON object
    #[arg(long)]
    json: bool,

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
}

/// The path or one glyph, with what was found in it.
struct Outline {
    glyph: Option<GlyphId>,
    character: Option<char>,
    report: Continuity,
}

/// Everything that a run has to tell.
struct Findings {
    outlines: Vec<Outline>,
    tolerances: Tolerances,
    required: Option<Smoothness>,
}

impl Findings {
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

pub(crate) fn run(args: &Args) -> Result<ExitCode> {
    let tolerances = Tolerances::default()
        .with_position(args.tolerances.position_tolerance)
        .with_angle(args.tolerances.angle_tolerance)
        .with_curvature(args.tolerances.curvature_tolerance)
        .with_derivative(args.tolerances.derivative_tolerance);
    let outlines = if args.fonts.names_a_font() {
        check_font(args, tolerances)?
    } else {
        let report = continuity(&args.input.parse::<PathData>()?, tolerances)?;
        vec![Outline { glyph: None, character: None, report }]
    };
    // An empty file must not pass for a smooth one.
    if outlines.iter().all(|outline| outline.report.contours.is_empty()) {
        return Err(Failure::new("nothing to check: the input has no segment with a length"));
    }
    let findings = Findings { outlines, tolerances, required: args.require };
    let mut out = BufWriter::new(io::stdout().lock());
    let write = if args.json { json::write } else { listing::write };
    match write(&mut out, &findings).and_then(|()| out.flush()).about("standard output") {
        // The verdict stands even if nobody reads the whole list.
        Err(failure) if !failure.is_closed_pipe() => Err(failure),
        _ => Ok(ExitCode::from(u8::from(findings.failures() > 0))),
    }
}

fn check_font(args: &Args, tolerances: Tolerances) -> Result<Vec<Outline>> {
    let Ok([font]) = <[Font; 1]>::try_from(args.fonts.load()?) else {
        return Err(Failure::new("check takes one font at a time"));
    };
    let glyphs = match &args.text {
        Some(text) => glyphs_for(&font, text).about(font.source())?,
        None => (0..font.glyph_count()).map(|id| (GlyphId(id), None)).collect(),
    };
    let check = |(glyph, character)| {
        let path = font.outline(glyph)?.into();
        Ok(Outline { glyph: Some(glyph), character, report: continuity(&path, tolerances)? })
    };
    glyphs.into_iter().map(check).collect()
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
