//! `inkcast font`: describe a font file.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use inkcast::Font;
use inkcast::font::Axis;
use serde_json::{Value, json};

use crate::failure::{About, Result};
use crate::fonts;

/// The most ranges of characters that the listing shows for a face.
const MAX_RANGES: usize = 48;

const LABEL_WIDTH: usize = 14;
const LINE_WIDTH: usize = 100;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A TrueType, OpenType, WOFF or WOFF2 file, or - for standard input
    file: PathBuf,

    /// Describe only this face of a collection, from 0
    #[arg(long, value_name = "N")]
    face_index: Option<u32>,

    /// Print one JSON object, with every range of characters
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let font = fonts::open(&self.file, self.face_index.unwrap_or(0))?;
        let faces = if self.face_index.is_some() { vec![font] } else { font.faces()? };
        let text = if self.json {
            format!("{}\n", json!({ "faces": faces.iter().map(to_json).collect::<Vec<_>>() }))
        } else {
            faces.iter().map(listing).collect::<Vec<_>>().join("\n")
        };
        let mut out = BufWriter::new(io::stdout().lock());
        out.write_all(text.as_bytes()).and_then(|()| out.flush()).about("standard output")?;
        Ok(ExitCode::SUCCESS)
    }
}

fn to_json(font: &Font) -> Value {
    let (about, metrics, axes) = (font.describe(), font.metrics(), font.axes());
    let axis = |axis: &Axis| {
        json!({
            "tag": axis.tag, "name": axis.name, "min": axis.min, "default": axis.default,
            "max": axis.max, "hidden": axis.hidden,
        })
    };
    let instances = font.named_instances().into_iter().map(|instance| {
        let values: Value = axes.iter().map(|axis| &axis.tag).zip(instance.values).collect();
        json!({ "name": instance.name, "postscript_name": instance.postscript_name, "values": values })
    });
    let coverage = font.coverage();
    let ranges = coverage.iter().map(|range| [*range.start(), *range.end()].map(u32::from));
    json!({
        "index": font.face_index(),
        "family": about.family,
        "style": about.style,
        "full_name": about.full_name,
        "postscript_name": about.postscript_name,
        "version": about.version,
        "copyright": about.copyright,
        "license": about.license,
        "weight": about.weight,
        "italic": about.italic,
        "monospaced": about.monospaced,
        "glyphs": font.glyph_count(),
        "outlines": about.outlines,
        "color_formats": about.color_formats,
        "palettes": font.palette_count(),
        "metrics": {
            "units_per_em": font.units_per_em(),
            "ascender": metrics.ascender,
            "descender": metrics.descender,
            "line_gap": metrics.line_gap,
            "x_height": about.x_height,
            "cap_height": about.cap_height,
        },
        "axes": axes.iter().map(axis).collect::<Vec<_>>(),
        "instances": instances.collect::<Vec<_>>(),
        "features": about.features,
        "scripts": about.scripts,
        "tables": about.tables,
        "coverage": {
            "characters": coverage.iter().cloned().flatten().count(),
            "ranges": ranges.collect::<Vec<_>>(),
        },
    })
}

fn listing(font: &Font) -> String {
    let (about, axes) = (font.describe(), font.axes());
    let instances = font.named_instances().into_iter().map(|instance| {
        let values = axes.iter().zip(instance.values).map(|(a, v)| format!("{}={v}", a.tag));
        format!("{}: {}", instance.name, values.collect::<Vec<_>>().join(","))
    });
    let axis_lines = axes.iter().map(|axis| {
        let Axis { tag, min, max, default, .. } = axis;
        let name = axis.name.as_ref().map_or(String::new(), |name| format!(" ({name})"));
        format!("{tag}{name}: {min} to {max}, default {default}")
    });
    let mut colour: Vec<_> = about.color_formats.iter().map(ToString::to_string).collect();
    let palettes = font.palette_count();
    colour.extend((palettes > 0).then(|| format!("palettes: {palettes}")));
    let rows = [
        ("Family", Vec::from_iter(about.family)),
        ("Style", Vec::from_iter(about.style)),
        ("PostScript", Vec::from_iter(about.postscript_name)),
        ("Version", Vec::from_iter(about.version)),
        ("Glyphs", vec![font.glyph_count().to_string()]),
        ("Outlines", vec![about.outlines.unwrap_or("none").into()]),
        ("Colour", colour),
        ("Metrics", metric_lines(font, about.x_height, about.cap_height)),
        ("Axes", axis_lines.collect()),
        ("Instances", instances.collect()),
        ("Scripts", wrap(about.scripts)),
        ("Features", wrap(about.features)),
        ("Tables", wrap(about.tables)),
        ("Coverage", coverage_lines(font)),
    ];
    let mut text = format!("Face {}\n", font.face_index());
    for (mut label, lines) in rows {
        for line in lines {
            // A font's names must not drive the terminal.
            text += &format!("  {label:LABEL_WIDTH$}{}\n", line.replace(char::is_control, " "));
            label = "";
        }
    }
    text
}

fn metric_lines(font: &Font, x_height: Option<f64>, cap_height: Option<f64>) -> Vec<String> {
    let inkcast::font::Metrics { ascender, descender, line_gap, .. } = font.metrics();
    let mut lines = vec![
        format!("{} units an em", font.units_per_em()),
        format!("ascender {ascender}, descender {descender}, line gap {line_gap}"),
    ];
    lines.extend(x_height.map(|height| format!("x-height {height}")));
    lines.extend(cap_height.map(|height| format!("cap height {height}")));
    lines
}

fn coverage_lines(font: &Font) -> Vec<String> {
    let coverage = font.coverage();
    let ranges = coverage.iter().take(MAX_RANGES).map(|range| {
        match [*range.start(), *range.end()].map(u32::from) {
            [start, end] if start == end => format!("U+{start:04X}"),
            [start, end] => format!("U+{start:04X}-{end:04X}"),
        }
    });
    let mut lines = vec![format!("{} characters", coverage.iter().cloned().flatten().count())];
    lines.extend(wrap(ranges));
    if coverage.len() > MAX_RANGES {
        lines.push(format!("and {} more ranges, which --json lists", coverage.len() - MAX_RANGES));
    }
    lines
}

fn wrap(words: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if LABEL_WIDTH + line.len() + word.len() + 3 <= LINE_WIDTH => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word),
        }
    }
    lines
}
