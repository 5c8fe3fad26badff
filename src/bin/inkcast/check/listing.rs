//! The findings of `check` for people to read.

use std::io::{self, Write};

use inkcast::curve::{Flaw, Join, NearMiss};

use super::{Findings, Outline};

pub(super) fn write(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    let lists_all = findings.required.is_none() && !findings.brief;
    let mut listed = Vec::new();
    for outline in &findings.outlines {
        let joins = outline.report.joins.iter();
        let wanted = joins.filter(|join| lists_all || findings.falls_short(join));
        listed.extend(wanted.map(|join| (outline, join)));
    }
    if findings.brief {
        listed.sort_by(|a, b| b.1.gap.total_cmp(&a.1.gap).then(b.1.angle.total_cmp(&a.1.angle)));
    }
    for (outline, join) in listed {
        let (x, y) = join.at.into();
        writeln!(out, "{}at {x},{y}: {}", prefix(outline), describe(join))?;
    }
    for outline in findings.outlines.iter().filter(|_| !findings.brief) {
        for contour in outline.report.contours.iter().filter(|c| !c.closed) {
            let ((x0, y0), (x1, y1)) = (contour.start.into(), contour.end.into());
            writeln!(out, "{}open contour from {x0},{y0} to {x1},{y1}", prefix(outline))?;
        }
    }
    let misses = findings.near_misses();
    // Glyphs that share a component share its flaws, which are worth one line.
    let is_repeat = |a: &(&Outline, &NearMiss), b: &(&Outline, &NearMiss)| {
        findings.brief
            && a.0.glyph.is_some()
            && (a.1.size, a.1.severity) == (b.1.size, b.1.severity)
    };
    for group in misses.chunk_by(is_repeat) {
        let (outline, miss) = group[0];
        let (x, y) = miss.at.into();
        write!(out, "{}near miss at {x},{y}: {}", prefix(outline), describe_miss(miss))?;
        match group.len() - 1 {
            0 => writeln!(out)?,
            more => writeln!(out, " (and {more} more like it)")?,
        }
    }
    write!(out, "{}", counted(findings.joins().count(), "join", "s"))?;
    if findings.brief || !misses.is_empty() {
        write!(out, ", {}", counted(misses.len(), "near miss", "es"))?;
    }
    match (findings.required, findings.failures()) {
        (None, _) => writeln!(out),
        (Some(class), 0) => writeln!(out, ", none below {class}"),
        (Some(class), failures) => writeln!(out, ", {failures} below {class}"),
    }
}

pub(super) fn counted(count: usize, noun: &str, plural_ending: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { plural_ending })
}

fn describe_miss(miss: &NearMiss) -> String {
    match miss.flaw {
        Flaw::Gap => format!("gap of {} to {},{}", rounded(miss.size), miss.to.x, miss.to.y),
        _ if miss.allowance > 0.0 => {
            format!("kink of {:.2}°, of which rounding explains {:.2}°", miss.size, miss.allowance)
        }
        _ => format!("kink of {:.2}°", miss.size),
    }
}

fn prefix(outline: &Outline) -> String {
    match (outline.glyph, outline.character) {
        (None, _) => String::new(),
        (Some(glyph), None) => format!("glyph {}: ", glyph.0),
        (Some(glyph), Some(character)) => format!("glyph {} {character:?}: ", glyph.0),
    }
}

fn describe(join: &Join) -> String {
    match join.geometric.zip(join.parametric) {
        Some((geometric, parametric)) => format!(
            "{geometric} {parametric}, angle {:.3}°, curvature jump {}",
            join.angle,
            rounded(join.curvature_jump()),
        ),
        None => format!("gap of {}", rounded(join.gap)),
    }
}

/// A measurement to four significant digits.
fn rounded(value: f64) -> String {
    let scientific = format!("{value:.3e}");
    match scientific.parse::<f64>() {
        Ok(value) if value.is_infinite() => "infinite".into(),
        Ok(value) if value == 0.0 || (1e-4..1e9).contains(&value) => value.to_string(),
        _ => scientific,
    }
}
