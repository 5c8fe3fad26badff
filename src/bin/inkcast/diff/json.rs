//! The output of `inkcast diff --json`.

use std::io::{self, Write};

use inkcast::golden::{Entry, Report, Tolerance};
use serde_json::{Value, json};

pub(super) fn write(out: &mut impl Write, report: &Report, tolerance: Tolerance) -> io::Result<()> {
    let whole = json!({
        "passed": report.passed(),
        "tolerance": {"levels": tolerance.levels, "max_pixels": tolerance.max_pixels},
        "images": report.entries().iter().map(image).collect::<Value>(),
    });
    writeln!(out, "{whole}")
}

fn image(entry: &Entry) -> Value {
    let comparison = entry.comparison().map(|found| {
        json!({
            "expected_size": found.expected_size,
            "actual_size": found.actual_size,
            "differing": found.differing,
            "beyond_tolerance": found.beyond_tolerance,
            "max_level": found.max_level,
            "bounds": found.bounds.map(|b| json!({"x": b.x, "y": b.y, "width": b.width, "height": b.height})),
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
