//! The findings of `check` for people to read.

use std::io::{self, Write};

use inkcast::curve::Join;

use super::{Findings, Outline};

pub(super) fn write(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    for outline in &findings.outlines {
        let prefix = prefix(outline);
        for join in &outline.report.joins {
            if findings.required.is_none() || findings.falls_short(join) {
                let (x, y) = join.at.into();
                writeln!(out, "{prefix}at {x},{y}: {}", describe(join))?;
            }
        }
        for contour in outline.report.contours.iter().filter(|c| !c.closed) {
            let ((x0, y0), (x1, y1)) = (contour.start.into(), contour.end.into());
            writeln!(out, "{prefix}open contour from {x0},{y0} to {x1},{y1}")?;
        }
    }
    let count = findings.joins().count();
    let joins = format!("{count} join{}", if count == 1 { "" } else { "s" });
    match (findings.required, findings.failures()) {
        (None, _) => writeln!(out, "{joins}"),
        (Some(class), 0) => writeln!(out, "{joins}, none below {class}"),
        (Some(class), failures) => writeln!(out, "{joins}, {failures} below {class}"),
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
