//! The findings of `check` for people to read.

use std::io::{self, Write};

use inkcast::curve::{Flaw, Join, NearMiss};

use super::{Findings, Label, Outline};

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
        writeln!(out, "{}at {x},{y}: {}", prefix(&outline.label), describe(join))?;
    }
    for outline in findings.outlines.iter().filter(|_| !findings.brief) {
        for contour in outline.report.contours.iter().filter(|c| !c.closed) {
            let ((x0, y0), (x1, y1)) = (contour.start.into(), contour.end.into());
            writeln!(out, "{}open contour from {x0},{y0} to {x1},{y1}", prefix(&outline.label))?;
        }
    }
    let misses = findings.near_misses();
    // Glyphs that share a component share its flaws, which are worth one line.
    let is_repeat = |a: &(&Outline, &NearMiss), b: &(&Outline, &NearMiss)| {
        findings.brief
            && findings.are_glyphs
            && (a.1.size, a.1.severity) == (b.1.size, b.1.severity)
    };
    for group in misses.chunk_by(is_repeat) {
        let (outline, miss) = group[0];
        let (x, y) = miss.at.into();
        match findings.is_taper(miss) {
            true => write!(
                out,
                "{}taper at {x},{y}: two long lines meet at {:.2}°",
                prefix(&outline.label),
                miss.size
            )?,
            false => write!(
                out,
                "{}near miss at {x},{y}: {}",
                prefix(&outline.label),
                describe_miss(miss)
            )?,
        }
        match group.len() - 1 {
            0 => writeln!(out)?,
            more => writeln!(out, " (and {more} more like it)")?,
        }
    }
    write!(out, "{}", counted(findings.joins().count(), "join", "s"))?;
    let tapers = misses.iter().filter(|(_, miss)| findings.is_taper(miss)).count();
    if findings.brief || !misses.is_empty() {
        write!(out, ", {}", counted(misses.len() - tapers, "near miss", "es"))?;
    }
    if tapers > 0 {
        write!(out, ", {}", counted(tapers, "taper", "s"))?;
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

pub(super) fn describe_miss(miss: &NearMiss) -> String {
    match miss.flaw {
        Flaw::Gap => format!("gap of {} to {},{}", rounded(miss.size), miss.to.x, miss.to.y),
        Flaw::NotSmooth => format!("marked smooth, but turns by {:.2}°", miss.size),
        _ if miss.allowance > 0.0 => {
            format!("kink of {:.2}°, of which rounding explains {:.2}°", miss.size, miss.allowance)
        }
        _ => format!("kink of {:.2}°", miss.size),
    }
}

/// Its name or else its number, with nothing that could steer a terminal.
pub(super) fn title(label: &Label) -> Option<String> {
    let name = label.name.as_ref().map(|name| name.replace(char::is_control, " "));
    name.or_else(|| Some(format!("glyph {}", label.glyph?.0)))
}

pub(super) fn prefix(label: &Label) -> String {
    match (title(label), label.character) {
        (None, _) => String::new(),
        (Some(title), Some(character)) if !title.chars().eq([character]) => {
            format!("{title} {character:?}: ")
        }
        (Some(title), _) => format!("{title}: "),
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
pub(super) fn rounded(value: f64) -> String {
    let scientific = format!("{value:.3e}");
    match scientific.parse::<f64>() {
        Ok(value) if value.is_infinite() => "infinite".into(),
        Ok(value) if value == 0.0 || (1e-4..1e9).contains(&value) => value.to_string(),
        _ => scientific,
    }
}
