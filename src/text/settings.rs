//! A text's settings, checked, and with every span's style filled in.

use super::chains::ChainBuilder;
use super::span::SpanStyle;
use super::{Align, Text, style::LineHeight};
use crate::font::{Hinting, check_size};
use crate::{Color, Error, Font, Result};

const DEFAULT_SIZE: f64 = 32.0;

pub(crate) struct Settings<'a> {
    pub(crate) text: &'a Text,
    /// The text's font, its fallbacks, and then the fonts that only spans or gaps have.
    pub(crate) fonts: Vec<Font>,
    /// Lists of fonts to try in turn, by their indices. The first is the text's own.
    pub(crate) chains: Vec<Vec<usize>>,
    /// A font for the ellipsis, if the text may need one that its own fonts lack.
    pub(crate) spare: Option<usize>,
    /// The size before any fitting.
    pub(crate) size: f64,
    pub(crate) align: Align,
    /// In order of their starts, the first of which is 0.
    styles: Vec<Style>,
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    start: usize,
    pub(crate) chain: usize,
    /// The size, and how far the letters are raised, as multiples of the text's size.
    pub(crate) scale: f64,
    pub(crate) rise: f64,
    pub(crate) color: Color,
    pub(crate) background: Option<Color>,
    /// The number of lines under it, and their colour.
    pub(crate) underline: Option<(u8, Color)>,
    pub(crate) strikethrough: Option<Color>,
}

impl<'a> Settings<'a> {
    pub(crate) fn new(text: &'a Text) -> Result<Self> {
        validate(text)?;
        let size = text.size_in_pixels().unwrap_or(DEFAULT_SIZE);
        let mut builder = ChainBuilder::new(text)?;
        let style = |&(start, ref span): &'a (usize, SpanStyle)| {
            let color = span.color.unwrap_or(text.color);
            let color = Color { a: span.alpha.unwrap_or(color.a), ..color };
            let underlines = span.underlines.unwrap_or(text.underline.into());
            let is_struck = span.strikethrough.unwrap_or(text.strikethrough);
            let own_size = span.size.map(|own| own.in_pixels(size, text.frame.pixels_per_inch()));
            own_size.map_or(Ok(()), |own| check_size("size of a span", own))?;
            Ok(Style {
                start,
                chain: builder.chain_for(span)?,
                scale: own_size.map_or(1.0, |own| own / size),
                rise: span.rise.in_pixels(size, text.frame.pixels_per_inch()) / size,
                color,
                background: span.background,
                underline: (underlines > 0)
                    .then(|| (underlines, span.underline_color.unwrap_or(color))),
                strikethrough: is_struck.then(|| span.strikethrough_color.unwrap_or(color)),
            })
        };
        let styles = text.spans.iter().map(style).collect::<Result<_>>()?;
        let (fonts, chains) = builder.finish();
        let align = text.align.unwrap_or_else(|| aligned_by_gravity(text));
        let mut settings = Self { text, fonts, chains, spare: None, size, align, styles };
        let has_dots = |&font: &usize| {
            ['…', '.'].iter().any(|&dot| settings.fonts[font].glyph_id(dot).is_some())
        };
        if text.max_lines.is_some() && !settings.chains[0].iter().any(has_dots) {
            settings.spare = Some(settings.index_of(&Font::builtin()));
        }
        Ok(settings)
    }

    /// Call it once all fonts are there.
    pub(crate) fn check_palette(&self) -> Result<()> {
        let palettes = self.fonts.iter().map(|font| usize::from(font.palette_count())).max();
        let (palette, palettes) = (usize::from(self.text.palette), palettes.unwrap_or(0));
        if palette > 0 && palette >= palettes {
            return Err(Error::invalid(format!(
                "there is no palette {palette}: the font has {palettes}, numbered from 0"
            )));
        }
        Ok(())
    }

    /// The index of a font, which is added if it is new.
    pub(crate) fn index_of(&mut self, font: &Font) -> usize {
        super::chains::index_of(&mut self.fonts, font)
    }

    /// The style of the byte at `offset`.
    pub(crate) fn style_at(&self, offset: usize) -> &Style {
        &self.styles[self.styles.partition_point(|style| style.start <= offset) - 1]
    }

    /// Whether glyphs lie on whole pixels, along their line and across it.
    pub(crate) fn grid(&self) -> [bool; 2] {
        let (hinting, is_vertical) = (self.text.hinting, self.text.direction.is_vertical());
        let (is_full, is_hinted) = (hinting == Hinting::Full, hinting != Hinting::None);
        match self.fonts[0].is_bitmap_font() {
            _ if self.text.along.is_some() => [false; 2],
            true => [is_full || is_vertical, true],
            false if is_vertical => [is_hinted; 2],
            false => [is_full, is_hinted],
        }
    }

    pub(crate) fn has_spans(&self) -> bool {
        self.styles.len() > 1
    }

    /// Whether any part has a line under or through it, or a background.
    pub(crate) fn is_decorated(&self) -> bool {
        let has_any = |style: &Style| {
            style.background.is_some() || style.underline.is_some() || style.strikethrough.is_some()
        };
        self.styles.iter().any(has_any)
    }
}

/// Lines lean the way that their frame pulls them, so that a centred caption is centred throughout.
fn aligned_by_gravity(text: &Text) -> Align {
    let gravity = text.frame.gravity.filter(|_| text.along.is_none());
    let along_line = |(across, down)| if text.direction.is_vertical() { down } else { across };
    match gravity.map(|gravity| along_line(gravity.shares())) {
        None => Align::Start,
        Some(0.0) => Align::Left,
        Some(1.0) => Align::Right,
        Some(_) => Align::Center,
    }
}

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
    text.frame.check_dpi()?;
    text.size_in_pixels().map_or(Ok(()), |size| check_size("font size", size))?;
    for (name, value) in [
        ("width", text.width),
        ("width to fit", text.fit.map(|size| size.width)),
        ("height to fit", text.fit.map(|size| size.height)),
        ("line height", line_height),
        ("tab size", Some(text.tab_size)),
    ] {
        value.map_or(Ok(()), |value| check_positive(name, value))?;
    }
    if text.max_lines == Some(0) {
        return Err(Error::invalid("the most lines must be at least 1"));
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

fn check_positive(name: &str, value: f64) -> Result<()> {
    if value > 0.0 && value.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(format!("the {name} must be positive and finite, not {value}")))
}
