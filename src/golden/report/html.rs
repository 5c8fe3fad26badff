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

pub(super) fn write_page(out: &mut dyn Write, report: &Report) -> Result<()> {
    let (summary, tolerance) = (report.summary(), report.tolerance);
    writeln!(
        out,
        r#"<!doctype html>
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
    if status != Status::Identical {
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
        let data = BASE64_STANDARD.encode(picture.encode_png()?);
        writeln!(
            out,
            r#"<figure class="{role}"><figcaption>{role}, {width}×{height}</figcaption>
<div class="pane"><div class="stage"><img alt="{role}" style="--own-w:{width}"
src="data:image/png;base64,{data}"></div></div></figure>"#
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
