//! The findings of `check` as a picture.

use std::collections::HashSet;
use std::io;
use std::path::Path;

use inkcast::curve::NearMiss;
use inkcast::inspect::Inspector;
use inkcast::{Color, Frame};

use super::{Args, Findings, Outline};
use crate::failure::{About, Result};

/// How many glyphs stand for a whole font.
const WORST_GLYPHS: usize = 9;

pub(super) fn write(file: &Path, args: &Args, findings: &Findings) -> Result<()> {
    let mut outlines: Vec<_> =
        findings.outlines.iter().filter(|outline| !outline.report.contours.is_empty()).collect();
    if findings.is_whole_font {
        outlines = worst_of(outlines, findings);
    }
    let size = args.size.unwrap_or(if outlines.len() > 1 { 480.0 } else { 720.0 });
    let mut inspector = Inspector::new().size(size).y_up(findings.are_glyphs);
    for outline in outlines {
        if let Some(specimen) = &outline.specimen {
            inspector = inspector.specimen(specimen.clone().caption(caption(outline)));
        }
    }
    let scene = inspector.to_scene()?;
    let picture = Frame::new().background(Color::WHITE).margin(24).place(&scene)?;
    if file == Path::new("-") {
        picture.write_png(io::stdout().lock()).about("standard output")
    } else {
        Ok(picture.save(file)?)
    }
}

/// The glyphs with the worst faults. Of those that share a fault, as through a component, one will do.
fn worst_of<'a>(all: Vec<&'a Outline>, findings: &'a Findings) -> Vec<&'a Outline> {
    let (mut chosen, mut shown) = (Vec::new(), HashSet::new());
    let fault =
        |miss: &NearMiss| [miss.size, miss.allowance].map(|degrees| (1e4 * degrees).round() as u64);
    for (outline, miss) in findings.near_misses() {
        if chosen.len() < WORST_GLYPHS && !shown.contains(&fault(miss)) {
            shown.extend(outline.report.near_misses.iter().map(fault));
            chosen.push(outline);
        }
    }
    if chosen.is_empty() { all.into_iter().take(WORST_GLYPHS).collect() } else { chosen }
}

/// Characters go by number, since the caption's font may not have them.
fn caption(outline: &Outline) -> String {
    let title = super::listing::title(&outline.label).unwrap_or_default();
    outline
        .label
        .character
        .map_or(title.clone(), |character| format!("{title}, U+{:04X}", u32::from(character)))
}
