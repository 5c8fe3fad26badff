//! The options that say how an SVG document is read.

use inkcast::svg::{GenericFamily, Svg, SvgOptions};
use inkcast::{Color, decode_text};
use pyo3::prelude::*;

use super::fonts::FontOptions;
use super::{Options, picture};
use crate::report::Raise;
use crate::value::{Source, Value, read_file};

const GENERIC_FAMILIES: [(&str, GenericFamily); 5] = [
    ("serif_family", GenericFamily::Serif),
    ("sans_serif_family", GenericFamily::SansSerif),
    ("monospace_family", GenericFamily::Monospace),
    ("cursive_family", GenericFamily::Cursive),
    ("fantasy_family", GenericFamily::Fantasy),
];

/// A document that is not read yet.
pub(crate) struct Document {
    source: Source,
    options: SvgOptions,
    pub(crate) is_quiet: bool,
}

impl Document {
    pub(crate) fn take(options: &mut Options<'_>, source: &Value<'_>) -> PyResult<Self> {
        let mut svg = options.dpi.into_iter().fold(SvgOptions::new(), SvgOptions::dpi);
        let dpi = options.pixels_per_inch();
        let pixels = |side: &Value<'_>| side.whole_pixels(dpi);
        svg = options.get("width", pixels)?.into_iter().fold(svg, SvgOptions::width);
        svg = options.get("height", pixels)?.into_iter().fold(svg, SvgOptions::height);
        svg = options.get("scale", Value::number)?.into_iter().fold(svg, SvgOptions::scale);
        svg = options.get("id", Value::string)?.into_iter().fold(svg, SvgOptions::element);
        svg = options.get("ink", Value::flag)?.into_iter().fold(svg, SvgOptions::crop_to_ink);
        svg =
            options.get("allow_files", Value::path)?.into_iter().fold(svg, SvgOptions::allow_files);
        svg =
            options.all("stylesheet", style_sheet)?.into_iter().fold(svg, SvgOptions::style_sheet);
        for tag in options.get("language", Value::list)?.iter().flatten() {
            svg = svg.language(tag.string()?);
        }
        // Black is the default, and setting it would cost a pass over the document's styles.
        let color = Some(picture::color(options)?).filter(|&color| color != Color::BLACK);
        svg = color.into_iter().fold(svg, SvgOptions::color);
        let source = match source.as_str()? {
            Some(text) if text.contains('<') => Source::of_text(text),
            _ => source.source()?,
        };
        Ok(Self { source, options: with_fonts(options, svg)?, is_quiet: options.flag("quiet")? })
    }

    /// Reads the document, and adds what is not drawn as it asks to `warnings`.
    pub(crate) fn read(&self, warnings: &mut Vec<String>) -> PyResult<Svg> {
        let (svg, prefix) = match &self.source {
            Source::File(file) => (Svg::open(file, &self.options), format!("{}: ", file.display())),
            Source::Bytes(bytes) => (Svg::from_bytes(bytes, &self.options), String::new()),
        };
        let svg = svg.or_raise()?;
        if !self.is_quiet {
            warnings.extend(svg.warnings().iter().map(|warning| format!("{prefix}{warning}")));
        }
        Ok(svg)
    }
}

/// CSS itself if it has a rule, and otherwise its file.
fn style_sheet(value: &Value<'_>) -> PyResult<String> {
    if let Some(css) = value.as_str()?.filter(|css| css.contains('{')) {
        return Ok(css.into());
    }
    let (bytes, name) = match value.source()? {
        Source::File(file) => (read_file(&file)?, file.display().to_string()),
        Source::Bytes(bytes) => (bytes, value.name.into()),
    };
    decode_text(&bytes, None).about(name)
}

fn with_fonts(options: &mut Options<'_>, svg: SvgOptions) -> PyResult<SvgOptions> {
    let fonts = FontOptions::take(options)?;
    let mut svg = fonts.given.iter().fold(svg.strict(fonts.is_strict), SvgOptions::font);
    // The document's families are looked for on the machine only if that was asked for.
    if fonts.asks_for_system {
        svg = svg.system_fonts(&fonts.installed);
    } else if let Some(lenders) = fonts.lenders() {
        svg = svg.system_fonts(&lenders.clone().only_for_missing());
        svg = fonts.in_folders.iter().fold(svg, SvgOptions::named_fonts);
    }
    for (name, generic) in GENERIC_FAMILIES {
        let set = |svg: SvgOptions, family: String| svg.generic_family(generic, family);
        svg = options.get(name, Value::string)?.into_iter().fold(svg, set);
    }
    Ok(svg)
}
