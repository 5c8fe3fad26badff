//! The findings of `check` for programs to read.

use std::io::{self, Write};

use inkcast::curve::{Contour, Flaw, Join, NearMiss};
use serde::Serialize;

use super::{Findings, Label, Outline};

#[derive(Serialize)]
struct Document {
    require: Option<String>,
    failures: usize,
    tolerances: serde_json::Value,
    joins: Vec<JoinRecord>,
    contours: Vec<ContourRecord>,
    near_misses: Vec<MissRecord>,
    damaged: Vec<serde_json::Value>,
}

#[derive(Serialize)]
struct MissRecord {
    #[serde(flatten)]
    source: Source,
    kind: &'static str,
    at: (f64, f64),
    to: (f64, f64),
    size: f64,
    allowance: f64,
    severity: f64,
    taper: bool,
}

impl MissRecord {
    fn new((outline, miss): (&Outline, &NearMiss), findings: &Findings) -> Self {
        Self {
            source: Source::of(outline),
            kind: match miss.flaw {
                Flaw::Gap => "gap",
                Flaw::NotSmooth => "not_smooth",
                _ => "kink",
            },
            at: miss.at.into(),
            to: miss.to.into(),
            size: miss.size,
            allowance: miss.allowance,
            severity: miss.severity,
            taper: findings.is_taper(miss),
        }
    }
}

/// Infinite curvatures come out as `null`.
#[derive(Serialize)]
struct JoinRecord {
    #[serde(flatten)]
    source: Source,
    contour: usize,
    at: (f64, f64),
    geometric: Option<String>,
    parametric: Option<String>,
    gap: f64,
    angle: f64,
    allowance: f64,
    curvature: [f64; 2],
    curvature_jump: f64,
    fails: bool,
}

#[derive(Serialize)]
struct ContourRecord {
    #[serde(flatten)]
    source: Source,
    start: (f64, f64),
    end: (f64, f64),
    closed: bool,
}

#[derive(Clone, Serialize)]
struct Source {
    #[serde(skip_serializing_if = "Option::is_none")]
    glyph: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    character: Option<char>,
}

impl Source {
    fn of(outline: &Outline) -> Self {
        let Label { glyph, name, character } = outline.label.clone();
        Self { glyph: glyph.map(|glyph| glyph.0), name, character }
    }
}

pub(super) fn write(out: &mut impl Write, findings: &Findings) -> io::Result<()> {
    let mut document = Document {
        require: findings.required.map(|class| class.to_string()),
        failures: findings.failures(),
        tolerances: serde_json::json!({
            "position": findings.tolerances.position,
            "angle": findings.tolerances.angle,
            "curvature": findings.tolerances.curvature,
            "derivative": findings.tolerances.derivative,
            "near_gap": findings.tolerances.near_gap,
            "near_angle": findings.tolerances.near_angle,
            "grid": findings.tolerances.grid,
        }),
        joins: Vec::new(),
        contours: Vec::new(),
        near_misses: findings.near_misses().into_iter().map(|miss| MissRecord::new(miss, findings)).collect(),
        damaged: findings
            .damaged
            .iter()
            .map(|(label, cause)| serde_json::json!({ "glyph": label.glyph.map(|glyph| glyph.0), "name": label.name, "cause": cause }))
            .collect(),
    };
    for outline in &findings.outlines {
        document.add(outline, findings);
    }
    serde_json::to_writer(&mut *out, &document)?;
    writeln!(out)
}

impl Document {
    fn add(&mut self, outline: &Outline, findings: &Findings) {
        let source = Source::of(outline);
        let first_contour = self.contours.len();
        let join = |join: &Join| JoinRecord {
            source: source.clone(),
            contour: first_contour + join.contour,
            at: join.at.into(),
            geometric: join.geometric.map(|class| class.to_string()),
            parametric: join.parametric.map(|class| class.to_string()),
            gap: join.gap,
            angle: join.angle,
            allowance: join.allowance,
            curvature: join.curvature,
            curvature_jump: join.curvature_jump(),
            fails: findings.falls_short(join),
        };
        let contour = |contour: &Contour| ContourRecord {
            source: source.clone(),
            start: contour.start.into(),
            end: contour.end.into(),
            closed: contour.closed,
        };
        self.joins.extend(outline.report.joins.iter().map(join));
        self.contours.extend(outline.report.contours.iter().map(contour));
    }
}
