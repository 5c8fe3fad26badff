//! What `check` is given, as outlines.

use std::collections::HashSet;
use std::path::Path;

use inkcast::Font;
use inkcast::curve::{Continuity, PathData, continuity, spline_continuity};
use inkcast::font::GlyphId;
use inkcast::inspect::Specimen;
use inkcast::svg::SvgShape;
use inkcast::ufo::{Glyph, Source};

use super::{Args, Findings, Label, Outline};
use crate::draw::{has_extension, warn};
use crate::failure::{About, Failure, Result};

impl Args {
    /// The file, if it is a font's source.
    pub(super) fn source_file(&self) -> Option<&Path> {
        let is_source = |file: &&Path| {
            has_extension(file, &["glif", "ufo"]) || file.join("metainfo.plist").exists()
        };
        self.input.file.as_deref().filter(is_source)
    }

    pub(super) fn svg_file(&self) -> Option<&Path> {
        self.input.file.as_deref().filter(|file| has_extension(file, &["svg", "svgz"]))
    }

    fn chooses_glyphs(&self) -> bool {
        self.text.is_some() || !self.glyph.is_empty()
    }

    /// Refuses the options that choose glyphs, for an input that has none.
    pub(super) fn check_has_no_glyphs(&self) -> Result<()> {
        match self.chooses_glyphs() {
            true => Err(Failure::new(
                "--glyph and --text choose among the glyphs of a font, a .ufo or a .glif, and this input has none",
            )),
            false => Ok(()),
        }
    }

    /// Each distinct character of `--text`.
    fn characters(&self) -> Vec<char> {
        let mut seen = HashSet::new();
        self.text
            .iter()
            .flat_map(|text| text.chars())
            .filter(|&c| !c.is_whitespace() && seen.insert(c))
            .collect()
    }

    /// The indices of the glyphs of a source that the options choose.
    pub(super) fn chosen(&self, source: &Source) -> Result<Vec<usize>> {
        let glyphs = source.glyphs();
        if !self.chooses_glyphs() {
            return Ok((0..glyphs.len()).collect());
        }
        let named = self.glyph.iter().map(|name| {
            let damage = source
                .damaged()
                .iter()
                .find(|(own, _)| own == name)
                .map(|(_, cause)| Failure::new(cause.clone()));
            glyphs
                .iter()
                .position(|glyph| glyph.name() == name)
                .ok_or_else(|| damage.unwrap_or_else(|| no_glyph_named(name)))
        });
        let typed = self.characters().into_iter().map(|c| {
            glyphs
                .iter()
                .position(|glyph| glyph.characters().contains(&c))
                .ok_or_else(|| no_glyph_for(c))
        });
        named.chain(typed).collect()
    }

    fn outline(&self, label: Label, path: PathData, report: Continuity) -> Outline {
        Outline {
            label,
            specimen: self.output.is_some().then(|| Specimen::new(path, report.clone())),
            report,
        }
    }
}

fn no_glyph_named(name: &str) -> Failure {
    Failure::new(format!("no glyph is named {name:?}; --text chooses glyphs by their characters"))
}

fn no_glyph_for(character: char) -> Failure {
    Failure::new(format!("no glyph for {character:?} (U+{:04X})", u32::from(character)))
}

pub(super) fn label_of(glyph: &Glyph) -> Label {
    Label {
        glyph: None,
        name: Some(glyph.name().into()),
        character: glyph.characters().first().copied(),
    }
}

pub(super) fn examine(args: &Args) -> Result<Findings> {
    let are_glyphs =
        args.fonts.names_a_font() || args.curve.is_none() && args.source_file().is_some();
    let is_whole_font = !args.chooses_glyphs()
        && (args.fonts.names_a_font()
            || are_glyphs && args.source_file().is_some_and(Path::is_dir));
    let mut findings = Findings {
        outlines: Vec::new(),
        tolerances: args.tolerances(f64::from(are_glyphs)),
        required: args.require,
        brief: args.near_misses || is_whole_font,
        damaged: Vec::new(),
        are_glyphs,
        is_whole_font,
    };
    if let Some(kind) = args.curve {
        args.check_has_no_glyphs()?;
        let spline = args
            .curve_options
            .read(kind, args.input.data.as_deref(), args.input.file.as_deref())?
            .spline;
        let report = spline_continuity(&spline, findings.tolerances)?;
        let specimen = args.output.is_some().then(|| Specimen::of_spline(&spline, report.clone()));
        findings.outlines.push(Outline { label: Label::default(), report, specimen });
    } else if let Some((option, _)) = args.curve_options.given().next() {
        return Err(Failure::new(format!("{option} needs --curve")));
    } else if args.fonts.names_a_font() {
        check_font(args, &mut findings)?;
    } else if let Some(file) = args.source_file() {
        check_source(args, file, &mut findings)?;
    } else if let Some(file) = args.svg_file() {
        check_svg(args, file, &mut findings)?;
    } else {
        args.check_has_no_glyphs()?;
        let path: PathData = args.input.parse()?;
        let report = continuity(&path, findings.tolerances)?;
        findings.outlines.push(args.outline(Label::default(), path, report));
    }
    findings.damaged.iter().for_each(|(_, cause)| warn(cause));
    // An empty file must not pass for a smooth one.
    if findings.outlines.iter().all(|outline| outline.report.contours.is_empty()) {
        let hint = if args.source_file().is_some() {
            "; a component is checked in the glyph that it names"
        } else {
            ""
        };
        return Err(Failure::new(format!(
            "nothing to check: the input has no segment with a length{hint}"
        )));
    }
    Ok(findings)
}

fn check_source(args: &Args, file: &Path, findings: &mut Findings) -> Result<()> {
    let source = Source::open(file)?;
    for glyph in
        args.chosen(&source).about(file.display())?.into_iter().map(|index| &source.glyphs()[index])
    {
        let report = glyph.continuity(findings.tolerances).about(glyph.name())?;
        findings.outlines.push(args.outline(label_of(glyph), glyph.outline(), report));
    }
    let damaged = source.damaged().iter().filter(|_| !args.chooses_glyphs());
    findings.damaged = damaged
        .map(|(name, cause)| {
            (Label { name: Some(name.clone()), ..Label::default() }, cause.clone())
        })
        .collect();
    Ok(())
}

fn check_svg(args: &Args, file: &Path, findings: &mut Findings) -> Result<()> {
    args.text.as_ref().map_or(Ok(()), |_| args.check_has_no_glyphs())?;
    let mut shapes = SvgShape::read_all(file)?;
    if let Some(name) =
        args.glyph.iter().find(|name| shapes.iter().all(|shape| shape.name != **name))
    {
        return Err(Failure::new(format!("no shape has the id {name:?}"))).about(file.display());
    }
    // One program wrote the file, with one precision.
    let rounding =
        shapes.iter().map(|shape| shape.rounding).filter(|&step| step > 0.0).reduce(f64::min);
    findings.tolerances = args.tolerances(rounding.unwrap_or(0.0));
    shapes.retain(|shape| args.glyph.is_empty() || args.glyph.contains(&shape.name));
    for SvgShape { name, path, .. } in shapes {
        let report = continuity(&path, findings.tolerances).about(&name)?;
        findings.outlines.push(args.outline(
            Label { name: Some(name), ..Label::default() },
            path,
            report,
        ));
    }
    Ok(())
}

fn check_font(args: &Args, findings: &mut Findings) -> Result<()> {
    let Ok([font]) = <[Font; 1]>::try_from(args.fonts.load()?) else {
        return Err(Failure::new("check takes one font at a time"));
    };
    let mut glyphs = all_glyphs(&font);
    if args.chooses_glyphs() {
        let named = args.glyph.iter().map(|name| {
            let index =
                font.glyph_named(name).map(|glyph| glyph.0 as usize).or_else(|| name.parse().ok());
            index.and_then(|index| glyphs.get(index).copied()).ok_or_else(|| no_glyph_named(name))
        });
        let typed = args
            .characters()
            .into_iter()
            .map(|c| font.glyph_id(c).map(|glyph| (glyph, Some(c))).ok_or_else(|| no_glyph_for(c)));
        glyphs = named.chain(typed).collect::<Result<_>>().about(font.source())?;
    }
    for (glyph, character) in glyphs {
        let label =
            Label { glyph: Some(glyph), name: font.glyph_name(glyph).map(Into::into), character };
        match font.outline(glyph).map(PathData::from) {
            Ok(path) => {
                let report = continuity(&path, findings.tolerances)?;
                findings.outlines.push(args.outline(label, path, report));
            }
            Err(cause) => findings.damaged.push((label, cause.to_string())),
        }
    }
    Ok(())
}

/// Every glyph, with the first character that leads to it.
fn all_glyphs(font: &Font) -> Vec<(GlyphId, Option<char>)> {
    let mut glyphs: Vec<_> = (0..font.glyph_count()).map(|id| (GlyphId(id), None)).collect();
    for character in font.coverage().into_iter().flatten() {
        if let Some(entry) = font.glyph_id(character).and_then(|id| glyphs.get_mut(id.0 as usize)) {
            entry.1.get_or_insert(character);
        }
    }
    glyphs
}
