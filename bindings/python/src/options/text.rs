//! The options that shape and lay out text.

use inkcast::curve::ArcLength;
use inkcast::font::{Hinting, parse_weight};
use inkcast::text::{Align, Direction, Layout, Orientation};
use inkcast::{Font, Frame, Text};
use pyo3::prelude::*;

use super::fonts::{FontOptions, settings, varied};
use super::{Options, picture, stroke};
use crate::report::Raise;
use crate::value::Value;

/// How closely a baseline follows its path, in pixels.
const ALONG_TOLERANCE: f64 = 1e-6;

const DIRECTIONS: [(&str, Direction); 5] = [
    ("auto", Direction::Auto),
    ("ltr", Direction::LeftToRight),
    ("rtl", Direction::RightToLeft),
    ("ttb", Direction::TopToBottom),
    ("btt", Direction::BottomToTop),
];
const ORIENTATIONS: [(&str, Orientation); 3] = [
    ("upright", Orientation::Upright),
    ("mixed", Orientation::Mixed),
    ("sideways", Orientation::Sideways),
];
const HINTINGS: [(&str, Hinting); 4] = [
    ("none", Hinting::None),
    ("light", Hinting::Light),
    ("slight", Hinting::Light),
    ("full", Hinting::Full),
];
const ALIGNMENTS: [(&str, Align); 7] = [
    ("start", Align::Start),
    ("end", Align::End),
    ("left", Align::Left),
    ("center", Align::Center),
    ("centre", Align::Center),
    ("right", Align::Right),
    ("justify", Align::Justify),
];

pub(crate) struct TextOptions {
    text: Text,
    borrows_fonts: bool,
    /// Whether lines are to be moved sideways with no width to move them in.
    pub(crate) aligns_without_width: bool,
}

impl TextOptions {
    /// The frame gives the text its default alignment.
    pub(crate) fn take(
        options: &mut Options<'_>,
        string: &Value<'_>,
        frame: Frame,
    ) -> PyResult<Self> {
        options.conflicts("bold", &["weight"])?;
        options.conflicts("along", &["fit"])?;
        options.requires("along_offset", &["along"])?;
        let has_width = options.has("width") || options.has("along");
        let mut text = match options.flag("markup")? {
            true => Text::markup(&string.string()?).or_raise()?,
            false => Text::new(string.string()?),
        };
        let color = picture::color(options)?;
        text = text.color(color).frame(options.dpi.into_iter().fold(frame, Frame::dpi));
        if let Some((pen, color)) = stroke::outline(options, color)? {
            text = text.stroke(&pen, color);
        }
        let align = options.get("align", |align| align.choice(&ALIGNMENTS))?;
        text = align.into_iter().fold(text, Text::align);

        let fonts = FontOptions::take(options)?;
        text = text.named_fonts(&fonts.installed).strict(fonts.is_strict);
        text = fonts.lenders().into_iter().fold(text, Text::system_fonts);
        let chain = if fonts.given.is_empty() { vec![Font::builtin()] } else { fonts.given };
        if let Some((first, fallbacks)) = varied(options, chain)?.split_first() {
            text = fallbacks.iter().fold(text.font(first), Text::fallback);
        }

        if let Some(size) = options.get("size", Value::length)? {
            text = text.size(size.pixels(options.pixels_per_inch()));
        }
        // A `Text` is large, and moving it through every setter shows in the time of a label.
        for step in [with_lines, with_letters, with_path] {
            if !options.is_empty() {
                text = step(options, text)?;
            }
        }
        let moves_lines = matches!(align, Some(Align::Center | Align::Right | Align::End));
        Ok(Self {
            text,
            borrows_fonts: fonts.borrows,
            aligns_without_width: moves_lines && !has_width,
        })
    }

    /// Lays the text out, and adds what its user should hear of to `warnings`.
    pub(crate) fn layout(&self, warnings: &mut Vec<String>) -> PyResult<Layout> {
        let layout = self.text.layout().or_raise()?;
        let advice = match self.borrows_fonts {
            true => "install a font that has it, or give one as font",
            false => "system_fonts=True would try the installed ones",
        };
        warnings.extend_from_slice(layout.font_warnings());
        warnings.extend(layout.warning().map(|problem| format!("{problem}; {advice}")));
        if layout.overrun() > 0.0 {
            warnings.push(format!("the text runs {} px beyond its path", layout.overrun().ceil()));
        }
        Ok(layout)
    }
}

fn with_letters(options: &mut Options<'_>, mut text: Text) -> PyResult<Text> {
    let weight = |value: &Value<'_>| match value.as_str()? {
        Some(word) => parse_weight(word).about(value.name),
        None => Ok(value.number()? as f32),
    };
    text = options.get("weight", weight)?.into_iter().fold(text, Text::weight);
    // `False` must not turn a font that is bold or italic itself into its regular face.
    if options.flag("bold")? {
        text = text.bold(true);
    }
    if options.flag("italic")? {
        text = text.italic(true);
    }
    text = options.get("underline", Value::flag)?.into_iter().fold(text, Text::underline);
    text = options.get("strikethrough", Value::flag)?.into_iter().fold(text, Text::strikethrough);
    text = options.get("features", settings)?.into_iter().fold(text, Text::features);
    text = options.get("language", Value::string)?.into_iter().fold(text, Text::language);
    text = options.get("script", Value::string)?.into_iter().fold(text, Text::script);
    text = options.get("palette", Value::whole)?.into_iter().fold(text, Text::palette);
    Ok(options
        .get("hinting", |value| value.choice(&HINTINGS))?
        .into_iter()
        .fold(text, Text::hinting))
}

fn with_lines(options: &mut Options<'_>, mut text: Text) -> PyResult<Text> {
    let dpi = options.pixels_per_inch();
    let pixels = |value: &Value<'_>| Ok(value.length()?.pixels(dpi));
    text = options.get("width", pixels)?.into_iter().fold(text, Text::width);
    text = options.get("line_space", pixels)?.into_iter().fold(text, Text::line_space);
    text = options.get("letter_spacing", pixels)?.into_iter().fold(text, Text::letter_spacing);
    text = options.get("tab_size", Value::number)?.into_iter().fold(text, Text::tab_size);
    text = options.get("max_lines", Value::whole)?.into_iter().fold(text, Text::max_lines);
    text = options
        .get("direction", |way| way.choice(&DIRECTIONS))?
        .into_iter()
        .fold(text, Text::direction);
    text = options
        .get("orientation", |way| way.choice(&ORIENTATIONS))?
        .into_iter()
        .fold(text, Text::orientation);
    if let Some([width, height]) = options.get("fit", Value::sides)? {
        text = text.fit(pixels(&width)?, pixels(&height)?);
    }
    let Some(height) = options.take("line_height") else { return Ok(text) };
    let ems = match height.as_str()? {
        Some(own) => own.strip_suffix("em").unwrap_or(own).trim().parse().ok(),
        None => Some(height.number()?),
    };
    Ok(match height.percent()?.map(|percent| percent / 100.0).or(ems) {
        Some(ems) => text.line_height(ems),
        None => text.line_height_px(pixels(&height)?),
    })
}

fn with_path(options: &mut Options<'_>, text: Text) -> PyResult<Text> {
    let offset = options.take("along_offset");
    let Some(path) = options.get("along", Value::shape)? else { return Ok(text) };
    let path = ArcLength::new(&path, ALONG_TOLERANCE).about("along")?;
    let text = text.along(&path);
    let Some(offset) = offset else { return Ok(text) };
    Ok(text.along_offset(match offset.percent()? {
        Some(percent) => percent / 100.0 * path.length(),
        None => offset.length()?.pixels(options.pixels_per_inch()),
    }))
}
