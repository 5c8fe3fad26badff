//! Writing a report as HTML. The markup shows everything; the script only adds the controls.

use std::fmt;
use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Entry, Report, Status};
use crate::golden::{Region, picture};
use crate::{Image, Result};

/// Keeps the page from loading anything.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const KEYS: &str = "Keys: 1 2 3 view · x flip · j k next, previous · + − 0 zoom · d difference · \
    / filter. Drag to pan, and double-click to zoom in.";

/// How the page of a test run's failures starts, so that a stale one can be told from a user's file.
const START_OF_FAILURES: &str = "<!doctype html><!-- inkcast golden failures -->";

pub(crate) fn is_page_of_failures(page: &[u8]) -> bool {
    page.starts_with(START_OF_FAILURES.as_bytes())
}

pub(super) fn write_page(out: &mut dyn Write, report: &Report) -> Result<()> {
    let summary = report.summary();
    let (start, tolerance) = if report.is_of_failures {
        (START_OF_FAILURES, "that of each test".into())
    } else {
        ("<!doctype html>", report.criteria.tolerance.to_string())
    };
    writeln!(
        out,
        r#"{start}
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{summary}</title>
<style>{style}</style>
<body data-view="side" data-showing="expected">
<header><h1>{summary}</h1><p>Tolerance: {tolerance}. In a diff:"#,
        style = include_str!("page.css"),
    )?;
    for (color, meaning) in [
        (picture::BEYOND_TOLERANCE, "beyond the tolerance's levels"),
        (picture::WITHIN_TOLERANCE, "within them"),
        (picture::ONLY_EXPECTED, "only in expected"),
        (picture::ONLY_ACTUAL, "only in actual"),
        (picture::IGNORED, "ignored"),
    ] {
        let color = u32::from_be_bytes(color.to_array());
        writeln!(out, r#"<i style="background:#{color:08x}"></i>{meaning}"#)?;
    }
    writeln!(out, "</p></header>\n{}<main>", include_str!("controls.html"))?;
    for entry in &report.entries {
        write_entry(out, entry)?;
    }
    writeln!(out, "</main>\n<footer hidden>{KEYS}</footer>")?;
    let (reader, controls) = (include_str!("pixels.js"), include_str!("page.js"));
    Ok(writeln!(out, "<script type=\"module\">\n{reader}\n{controls}</script>\n</html>")?)
}

fn write_entry(out: &mut dyn Write, entry: &Entry) -> Result<()> {
    let (status, finding) = (entry.status(), entry.to_string());
    let (headline, details) = finding.split_once('\n').unwrap_or((&finding, ""));
    write!(
        out,
        r#"<details class="entry {status}"{open}><summary><span class="badge">{status}</span>
<bdi class="name">{name}</bdi> <span class="finding">{headline}</span></summary>"#,
        open = if entry.passed() { "" } else { " open" },
        name = Escaped(&entry.name().to_string_lossy()),
        headline = Escaped(headline),
    )?;
    if !details.is_empty() {
        writeln!(out, r#"<p class="details">{}</p>"#, Escaped(&details.replace('\n', " · ")))?;
    }
    if let Some(command) = &entry.accept_command {
        let tolerance = entry.criteria.tolerance;
        writeln!(
            out,
            r#"<p class="details">Tolerance: {tolerance} · To accept it: <code>{}</code></p>"#,
            Escaped(command)
        )?;
    }
    // What an ignored region hides is worth seeing even where the rest is the same.
    if status != Status::Identical || entry.comparison().is_some_and(|found| found.ignored > 0) {
        write_panes(out, entry)?;
    }
    Ok(writeln!(out, "</details>")?)
}

fn write_panes(out: &mut dyn Write, entry: &Entry) -> Result<()> {
    let pictures = entry.pictures()?;
    let [width, height] = [Image::width, Image::height]
        .map(|extent| pictures.iter().flatten().map(extent).max().unwrap_or(0));
    let pair = if entry.comparison().is_some() { " pair" } else { "" };
    write!(out, r#"<div class="panes{pair}" style="--w:{width};--h:{height}""#)?;
    if let Some(Region { x, y, width, height }) = entry.comparison().and_then(|found| found.bounds)
    {
        write!(out, r#" data-bounds="{x} {y} {width} {height}""#)?;
    }
    writeln!(out, ">")?;
    for (role, picture) in ["expected", "actual", "diff"].into_iter().zip(&pictures) {
        let Some(picture) = picture else { continue };
        let (width, height) = (picture.width(), picture.height());
        let outline = |region: &Region| {
            let (x, y) = (region.x.min(width), region.y.min(height));
            let (across, down) = (region.width.min(width - x), region.height.min(height - y));
            let place = format!("--left:{x};--top:{y};--across:{across};--down:{down}");
            (across > 0 && down > 0).then(|| format!(r#"<b class="ignored" style="{place}"></b>"#))
        };
        let ignored: String = entry.criteria.ignored.iter().filter_map(outline).collect();
        let data = BASE64_STANDARD.encode(picture.encode_png()?);
        writeln!(
            out,
            r#"<figure class="{role}"><figcaption>{role}, {width}×{height}</figcaption>
<div class="pane"><div class="stage"><img alt="{role}" style="--own-w:{width}"
src="data:image/png;base64,{data}">{ignored}</div></div></figure>"#
        )?;
    }
    Ok(writeln!(out, "</div>")?)
}

/// Text that stays text in HTML.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ if character.is_control() => character.escape_default().fmt(f),
            _ => character.fmt(f),
        })
    }
}
