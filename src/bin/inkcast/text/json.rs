//! A layout as JSON.

use std::io::{self, Write};

use inkcast::Picture;
use inkcast::kurbo::Rect;
use inkcast::text::Layout;
use serde::Serialize;

#[derive(Serialize)]
struct Report {
    size: f64,
    picture: Option<Placement>,
    ink: Option<Bounds>,
    bounds: Bounds,
    missing: Vec<String>,
    borrowed: Vec<Borrowed>,
    warnings: Vec<String>,
    truncated: bool,
    lines: Vec<Line>,
    glyphs: Vec<Glyph>,
}

#[derive(Serialize)]
struct Borrowed {
    font: usize,
    file: String,
    characters: Vec<String>,
}

#[derive(Serialize)]
struct Placement {
    width: u32,
    height: u32,
    origin: [f64; 2],
}

#[derive(Serialize)]
struct Bounds {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

#[derive(Serialize)]
struct Line {
    start: usize,
    end: usize,
    baseline: [f64; 2],
    bounds: Bounds,
}

#[derive(Serialize)]
struct Glyph {
    id: u32,
    font: usize,
    cluster: usize,
    line: usize,
    x: f64,
    y: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    x_axis: Option<[f64; 2]>,
    advance: f64,
}

impl From<Rect> for Bounds {
    fn from(rect: Rect) -> Self {
        Self { x: rect.x0, y: rect.y0, width: rect.width(), height: rect.height() }
    }
}

pub(super) fn write(
    mut out: impl Write,
    layout: &Layout,
    picture: Option<&Picture>,
) -> io::Result<()> {
    let lines = layout.lines().iter().map(|line| Line {
        start: line.range.start,
        end: line.range.end,
        baseline: [line.origin.x, line.origin.y],
        bounds: line.bounds.into(),
    });
    let glyphs = layout.glyphs().iter().map(|glyph| Glyph {
        id: glyph.id.0,
        font: glyph.font,
        cluster: glyph.cluster,
        line: glyph.line,
        x: glyph.position.x,
        y: glyph.position.y,
        x_axis: Some([glyph.x_axis.x, glyph.x_axis.y]).filter(|&axis| axis != [1.0, 0.0]),
        advance: glyph.advance,
    });
    let picture = picture.map(|picture| {
        let origin = picture.transform().translation();
        Placement { width: picture.width(), height: picture.height(), origin: [origin.x, origin.y] }
    });
    let borrowed = layout.borrowed().iter().map(|loan| Borrowed {
        font: loan.font,
        file: layout.fonts()[loan.font].source().into(),
        characters: code_points(&loan.characters),
    });
    let report = Report {
        size: layout.size(),
        picture,
        ink: layout.ink_bounds().map(Bounds::from),
        bounds: layout.line_bounds().into(),
        missing: code_points(layout.missing()),
        borrowed: borrowed.collect(),
        warnings: layout.font_warnings().to_vec(),
        truncated: layout.is_truncated(),
        lines: lines.collect(),
        glyphs: glyphs.collect(),
    };
    serde_json::to_writer(&mut out, &report)?;
    writeln!(out)?;
    out.flush()
}

fn code_points(characters: &[char]) -> Vec<String> {
    characters.iter().map(|&character| format!("U+{:04X}", u32::from(character))).collect()
}
