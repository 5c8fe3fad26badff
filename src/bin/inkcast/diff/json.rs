//! The output of `inkcast diff --json`.

use std::io::{self, Write};

use inkcast::golden::{Criteria, Entry, Region, Report};
use serde_json::{Value, json};

pub(super) fn write(out: &mut impl Write, report: &Report, criteria: &Criteria) -> io::Result<()> {
    let tolerance = criteria.tolerance;
    let whole = json!({
        "passed": report.passed(),
        "tolerance": {
            "levels": tolerance.levels,
            "max_pixels": tolerance.max_pixels,
            "max_percent": tolerance.percent(),
            "allow_rounding": tolerance.allows_rounding,
        },
        "ignore": criteria.ignored.iter().copied().map(region).collect::<Value>(),
        "images": report.entries().iter().map(image).collect::<Value>(),
    });
    writeln!(out, "{whole}")
}

fn region(Region { x, y, width, height }: Region) -> Value {
    json!({"x": x, "y": y, "width": width, "height": height})
}

fn image(entry: &Entry) -> Value {
    let comparison = entry.comparison().map(|found| {
        json!({
            "expected_size": found.expected_size,
            "actual_size": found.actual_size,
            "differing": found.differing,
            "beyond_tolerance": found.beyond_tolerance,
            "max_level": found.max_level,
            "bounds": found.bounds.map(region),
            "ignored": found.ignored,
            "rounding_between": found.rounding_between,
            "worst": found.worst.map(|worst| json!({
                "x": worst.x,
                "y": worst.y,
                "expected": worst.expected.to_array(),
                "actual": worst.actual.to_array(),
            })),
        })
    });
    json!({
        "name": entry.name().to_string_lossy(),
        "status": entry.status().to_string(),
        "passed": entry.passed(),
        "comparison": comparison,
    })
}
