//! How the characters of one element look.

use std::rc::Rc;

use super::fonts::FontBook;
use crate::font::Baselines;
use crate::svg::css::{Property, Style, Value};
use crate::svg::document::{Document, Node};
use crate::svg::source::xml;
use crate::text::{Orientation, RunStyle};
use crate::{Color, Result};

/// The size of capitals that stand in for small ones, as in browsers.
const SMALL_CAPS: f64 = 0.7;

/// Which of the lines under, over and through text are asked for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::svg) struct Stripes(pub(super) [bool; 3]);

impl Stripes {
    /// These, and those that a style declares.
    pub(in crate::svg) fn with(self, style: &Style) -> Self {
        let names = ["underline", "overline", "line-through"];
        Self(std::array::from_fn(|line| {
            self.0[line] || style.has_word(Property::TextDecorationLine, names[line])
        }))
    }
}

#[derive(Clone)]
pub(super) struct Span {
    pub(super) style: Style,
    /// The style whose fill and stroke paint the glyphs.
    pub(super) paint: Style,
    pub(super) run: Rc<RunStyle>,
    /// Those of the first font, in user units.
    pub(super) baselines: Baselines,
    /// How far its baseline is raised, with that of the spans around it.
    pub(super) rise: f64,
    /// How far the characters that are written straight in a `<text>` are raised by its own style.
    pub(super) shift_of_text: f64,
    /// The paint of the lines under, over and through it, where it has them.
    pub(super) stripes: [Option<Style>; 3],
    pub(super) background: Option<Color>,
    pub(super) opacity: f64,
    /// The same at a smaller size, for lower-case letters if its font has no small capitals.
    pub(super) small_caps: Option<Rc<RunStyle>>,
}

/// The style that fills with a colour, and has no stroke.
pub(super) fn filled_with(color: Color) -> Style {
    let mut style = Style::initial(color);
    style.set(Property::Fill, Value::Color(color));
    style
}

impl Span {
    /// `parts_letters` is for letters that are each placed on their own, and so form no ligatures.
    pub(super) fn new<'a>(
        (node, style): (Node<'a>, Style),
        parent: Option<&Self>,
        parts_letters: bool,
        (document, fonts): (&Document<'a>, &mut FontBook<'a>),
    ) -> Result<Self> {
        let is_html = xml::is_html(node);
        let paint = if is_html { filled_with(style.current_color()) } else { style.clone() };
        let mut stripes = parent.map(|parent| parent.stripes.clone()).unwrap_or_default();
        for (stripe, _) in stripes
            .iter_mut()
            .zip(Stripes::default().with(&style).0)
            .filter(|(_, is_declared)| *is_declared)
        {
            *stripe = Some(
                style
                    .color(Property::TextDecorationColor)
                    .filter(|_| is_html)
                    .map_or_else(|| paint.clone(), filled_with),
            );
        }
        let fallback_language = || document.reading.options.languages.first().map(String::as_str);
        let mut run = RunStyle {
            fonts: fonts.chain(&style)?,
            size: style.font_size(),
            features: features(&style, parts_letters),
            language: xml::language(node).or_else(fallback_language).map(Into::into),
            orientation: match style.word(Property::TextOrientation) {
                "upright" => Orientation::Upright,
                "sideways" | "sideways-right" => Orientation::Sideways,
                _ => Orientation::Mixed,
            },
        };
        let caps = style.text(Property::FontVariantCaps);
        let lacks_caps = caps.starts_with("smcp") && !run.fonts[0].has_feature(*b"smcp");
        let small_caps =
            lacks_caps.then(|| Rc::new(RunStyle { size: SMALL_CAPS * run.size, ..run.clone() }));
        let baselines = run.fonts[0].baselines(run.size);
        run.size *= if lacks_caps && caps.contains("c2sc") { SMALL_CAPS } else { 1.0 };
        let own_rise = match style.get(if is_html {
            Property::VerticalAlign
        } else {
            Property::BaselineShift
        }) {
            Value::Word("sub") if is_html => {
                -parent.map_or(0.0, |parent| parent.run.size / 5.0 + 1.0)
            }
            Value::Word("super") if is_html => {
                parent.map_or(0.0, |parent| parent.run.size / 3.0 + 1.0)
            }
            Value::Word("sub") => -baselines.subscript,
            Value::Word("super") => baselines.superscript,
            Value::Number(rise) => *rise,
            _ => 0.0,
        };
        // Graphviz writes its subscripts so, and counts on the half line that Chromium moves them by.
        let shift_of_text = match style.word(Property::BaselineShift) {
            _ if parent.is_some() => 0.0,
            "sub" | "super" => own_rise.signum() * (baselines.ascent + baselines.descent) / 2.0,
            _ => own_rise,
        };
        // The outermost element has no baseline to shift from, and its opacity is that of a group.
        let rise = parent.map_or(0.0, |parent| parent.rise + own_rise);
        let opacity = parent
            .map_or(1.0, |parent| parent.opacity * style.number(Property::Opacity).unwrap_or(1.0));
        let run = parent
            .map(|parent| &parent.run)
            .filter(|known| ***known == run)
            .cloned()
            .unwrap_or_else(|| Rc::new(run));
        Ok(Self {
            style,
            paint,
            run,
            baselines,
            rise,
            shift_of_text,
            stripes,
            background: None,
            opacity,
            small_caps,
        })
    }

    /// What is added after a cluster that starts with `character`.
    pub(super) fn spacing(&self, character: char, is_joined: bool, diagonal: f64) -> [f64; 2] {
        let is_space = matches!(
            character,
            ' ' | '\u{A0}' | '\u{1361}' | '\u{10100}' | '\u{10101}' | '\u{1039F}' | '\u{1091F}'
        );
        let letter = self.style.number(Property::LetterSpacing).filter(|_| !is_joined || is_space);
        let word = self.style.length(Property::WordSpacing, diagonal).filter(|_| is_space);
        [letter.unwrap_or(0.0), word.unwrap_or(0.0)]
    }
}

/// In HarfBuzz's syntax. The later ones win.
fn features(style: &Style, parts_letters: bool) -> String {
    use Property::*;
    let is_spaced =
        parts_letters || style.number(LetterSpacing).is_some_and(|spacing| spacing != 0.0);
    let implied = [(is_spaced, "-liga,-clig"), (style.word(FontKerning) == "none", "-kern,-vkrn")];
    let asked = [
        FontVariantCaps,
        FontVariantLigatures,
        FontVariantNumeric,
        FontVariantEastAsian,
        FontVariantPosition,
        FontFeatureSettings,
    ];
    let implied = implied.into_iter().filter(|(applies, _)| *applies).map(|(_, list)| list);
    let all: Vec<_> = implied
        .chain(asked.map(|property| style.text(property)))
        .filter(|list| !list.is_empty())
        .collect();
    all.join(",")
}
