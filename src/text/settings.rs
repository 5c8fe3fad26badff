//! A text's settings, checked, and with every span's style filled in.

use super::{Text, style::LineHeight};
use crate::{Color, Error, Font, Result};

const DEFAULT_SIZE: f64 = 32.0;

pub(crate) struct Settings<'a> {
    pub(super) text: &'a Text,
    /// The text's font, its fallbacks, and then the fonts that only spans have.
    pub(super) fonts: Vec<Font>,
    /// The size before any fitting.
    pub(super) size: f64,
    /// In order of their starts, the first of which is 0.
    styles: Vec<Style>,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    start: usize,
    pub(super) font: usize,
    /// The size, as a multiple of the text's.
    pub(super) scale: f64,
    pub(super) color: Color,
}

impl<'a> Settings<'a> {
    pub(super) fn new(text: &'a Text) -> Result<Self> {
        validate(text)?;
        let size = text.size.unwrap_or(DEFAULT_SIZE);
        let mut fonts = vec![text.font.clone().unwrap_or_else(Font::builtin)];
        fonts.extend_from_slice(&text.fallbacks);
        let mut index_of = |font: &Font| {
            fonts.iter().position(|known| known.is_same(font)).unwrap_or_else(|| {
                fonts.push(font.clone());
                fonts.len() - 1
            })
        };
        let styles = text.spans.iter().map(|(start, style)| Style {
            start: *start,
            font: style.font.as_ref().map_or(0, &mut index_of),
            scale: style.size.map_or(1.0, |own| own / size),
            color: style.color.unwrap_or(text.color),
        });
        let styles = styles.collect();
        let palettes = fonts.iter().map(|font| usize::from(font.palette_count())).max();
        let (palette, palettes) = (usize::from(text.palette), palettes.unwrap_or(0));
        if palette > 0 && palette >= palettes {
            return Err(Error::invalid(format!(
                "there is no palette {palette}: the font has {palettes}, numbered from 0"
            )));
        }
        Ok(Self { text, fonts, size, styles })
    }

    /// The style of the byte at `offset`.
    pub(super) fn style_at(&self, offset: usize) -> Style {
        self.styles[self.styles.partition_point(|style| style.start <= offset) - 1]
    }

    pub(super) fn has_spans(&self) -> bool {
        self.styles.len() > 1
    }

    /// The fonts to try in turn for a style whose own is `first`.
    pub(super) fn font_order(&self, first: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        let others = (0..=self.text.fallbacks.len()).filter(move |&font| font != first);
        std::iter::once(first).chain(others)
    }
}

/// In pixels an em. A letter of this size is many times the largest picture.
const MAX_SIZE: f64 = 1e6;

fn validate(text: &Text) -> Result<()> {
    if text.string.len() > Text::MAX_LEN {
        let (len, limit) = (text.string.len(), Text::MAX_LEN);
        return Err(Error::limit(format!("the text has {len} bytes, past the limit of {limit}")));
    }
    if text.along.is_some() && text.fit.is_some() {
        return Err(Error::invalid("text cannot both follow a path and fit a box"));
    }
    let line_height = match text.line_height {
        LineHeight::FromFonts => None,
        LineHeight::Ems(height) | LineHeight::Pixels(height) => Some(height),
    };
    let positive = [
        ("font size", text.size),
        ("width", text.width),
        ("width to fit", text.fit.map(|size| size.width)),
        ("height to fit", text.fit.map(|size| size.height)),
        ("line height", line_height),
        ("tab size", Some(text.tab_size)),
    ];
    let spans = text.spans.iter().map(|(_, style)| ("size of a span", style.size));
    for (name, value) in positive.into_iter().chain(spans) {
        if let Some(value) = value.filter(|value| !(*value > 0.0 && value.is_finite())) {
            let problem = format!("the {name} must be positive and finite, not {value}");
            return Err(Error::invalid(problem));
        }
    }
    let mut sizes = text.spans.iter().filter_map(|(_, style)| style.size).chain(text.size);
    if let Some(size) = sizes.find(|&size| size > MAX_SIZE) {
        return Err(Error::limit(format!(
            "a font size of {size:e} is past the limit of {MAX_SIZE} pixels"
        )));
    }
    for (name, value) in [
        ("line space", text.line_space),
        ("letter spacing", text.letter_spacing),
        ("offset along the path", text.along_offset),
    ] {
        if !value.is_finite() {
            return Err(Error::invalid(format!("the {name} must be finite, not {value}")));
        }
    }
    Ok(())
}
