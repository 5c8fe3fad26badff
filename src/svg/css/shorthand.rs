//! Properties that set several others.

use std::borrow::Cow;

use cssparser::Parser;

use super::Property::{self, *};
use super::values::{self, Context, VARIANTS, whole, word};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shorthand {
    Font,
    FontVariant,
    Marker,
    Background,
    TextDecoration,
    WhiteSpace,
    Margin,
    Padding,
}

impl Shorthand {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "font" => Self::Font,
            "font-variant" => Self::FontVariant,
            "marker" => Self::Marker,
            "background" => Self::Background,
            "text-decoration" => Self::TextDecoration,
            "white-space" => Self::WhiteSpace,
            "margin" => Self::Margin,
            "padding" => Self::Padding,
            _ => return None,
        })
    }

    pub(super) fn name(self) -> &'static str {
        [
            "font",
            "font-variant",
            "marker",
            "background",
            "text-decoration",
            "white-space",
            "margin",
            "padding",
        ][self as usize]
    }

    pub(super) fn is_attribute(self) -> bool {
        matches!(self, Self::FontVariant | Self::TextDecoration | Self::WhiteSpace)
    }

    pub(super) fn longhands(self) -> &'static [Property] {
        const FONT: &[Property] = &[
            FontVariantCaps,
            FontVariantLigatures,
            FontVariantNumeric,
            FontVariantEastAsian,
            FontVariantPosition,
            FontStyle,
            FontWeight,
            FontStretch,
            FontSize,
            LineHeight,
            FontFamily,
            FontKerning,
            FontFeatureSettings,
            FontVariationSettings,
            FontOpticalSizing,
        ];
        match self {
            Self::Font => FONT,
            Self::FontVariant => &FONT[..VARIANTS.len()],
            Self::Marker => &[MarkerStart, MarkerMid, MarkerEnd],
            Self::Background => &[BackgroundColor],
            Self::TextDecoration => &[TextDecorationLine, TextDecorationColor, TextDecorationStyle],
            Self::WhiteSpace => &[WhiteSpaceCollapse, TextWrapMode],
            Self::Margin => &[MarginTop, MarginRight, MarginBottom, MarginLeft],
            Self::Padding => &[PaddingTop, PaddingRight, PaddingBottom, PaddingLeft],
        }
    }

    /// The part of a value that is for one longhand, unless the value is not valid.
    pub(super) fn part<'a>(
        self,
        longhand: Property,
        text: &'a str,
        context: &Context<'_>,
    ) -> Option<Cow<'a, str>> {
        let place = self.longhands().iter().position(|&own| own == longhand)?;
        let is_color = |part: &str| whole(part, |input| values::color(input, context)).is_some();
        let picked = |owner: &dyn Fn(&str) -> Option<Property>| {
            let parts = parts(text)?;
            let owners = parts.iter().map(|part| owner(part)).collect::<Option<Vec<_>>>()?;
            let own: Vec<_> = parts
                .iter()
                .zip(owners)
                .filter(|(_, owner)| *owner == longhand)
                .map(|(part, _)| *part)
                .collect();
            Some(if own.is_empty() { "initial".into() } else { own.join(" ").into() })
        };
        match self {
            Self::Marker => Some(text.into()),
            Self::Margin | Self::Padding => Some(four_sides(&parts(text)?)?[place].into()),
            Self::Font => font(longhand, text, context).map(Cow::from),
            Self::FontVariant if text.eq_ignore_ascii_case("normal") => Some(text.into()),
            Self::FontVariant => picked(&|part| {
                let has = |words: &[(&str, &str)]| {
                    words.iter().any(|(word, _)| word.eq_ignore_ascii_case(part))
                };
                VARIANTS.iter().find(|(_, words)| has(words)).map(|(owner, _)| *owner)
            }),
            // An image is `unsupported`, and what places it does no harm.
            Self::Background => Some(
                parts(text)?.into_iter().find(|part| is_color(part)).unwrap_or("initial").into(),
            ),
            Self::TextDecoration => picked(&|part| match part.to_ascii_lowercase().as_str() {
                "none" | "underline" | "overline" | "line-through" | "blink" => {
                    Some(TextDecorationLine)
                }
                "solid" | "double" | "dotted" | "dashed" | "wavy" => Some(TextDecorationStyle),
                _ => is_color(part).then_some(TextDecorationColor),
            }),
            Self::WhiteSpace => {
                let both = match text.to_ascii_lowercase().as_str() {
                    "normal" => ["collapse", "wrap"],
                    "nowrap" => ["collapse", "nowrap"],
                    "pre" => ["preserve", "nowrap"],
                    "pre-wrap" | "break-spaces" => ["preserve", "wrap"],
                    "pre-line" => ["preserve-breaks", "wrap"],
                    _ => return None,
                };
                Some(both[place].into())
            }
        }
    }
}

/// One to four values as those of the top, right, bottom and left.
pub(super) fn four_sides<T: Copy>(values: &[T]) -> Option<[T; 4]> {
    match *values {
        [all] => Some([all; 4]),
        [down, across] => Some([down, across, down, across]),
        [top, across, bottom] => Some([top, across, bottom, across]),
        [top, right, bottom, left] => Some([top, right, bottom, left]),
        _ => None,
    }
}

/// The text of the next token, or of the whole of the next function.
fn next_part<'i>(input: &mut Parser<'i>) -> Option<&'i str> {
    input.skip_whitespace();
    let start = input.position();
    input.next().ok()?;
    input.skip_whitespace();
    Some(input.slice_from(start).trim_end())
}

fn parts(text: &str) -> Option<Vec<&str>> {
    let mut input = Parser::new(text);
    Some(std::iter::from_fn(|| next_part(&mut input)).collect())
        .filter(|parts: &Vec<_>| !parts.is_empty())
}

fn font<'a>(longhand: Property, text: &'a str, context: &Context<'_>) -> Option<&'a str> {
    let (mut input, mut found, units) = (Parser::new(text), Vec::new(), &context.units);
    loop {
        let part = next_part(&mut input)?;
        let is = |words| whole(part, |input| word(input, words)).is_some();
        let start = input.state();
        // A bare number is the weight only if a size follows.
        let is_before_size = next_part(&mut input).is_some_and(|next| {
            whole(next, |input| values::font_size(input, units)).is_some()
                || whole(next, |input| word(input, "normal italic oblique small-caps")).is_some()
                || whole(next, values::font_stretch).is_some()
        });
        input.reset(&start);
        let owner = match () {
            () if is("normal") => continue,
            () if is("italic oblique") => FontStyle,
            () if is("small-caps") => FontVariantCaps,
            () if is_before_size
                && whole(part, |input| values::font_weight(input, units, None)).is_some() =>
            {
                FontWeight
            }
            () if !part.ends_with('%') && whole(part, values::font_stretch).is_some() => {
                FontStretch
            }
            () => whole(part, |input| values::font_size(input, units)).map(|_| FontSize)?,
        };
        found.push((owner, part));
        if owner == FontSize {
            break;
        }
    }
    if input.try_parse(|input| input.expect_delim('/')).is_ok() {
        found.push((LineHeight, next_part(&mut input)?));
    }
    let start = input.position();
    values::families(&mut input).ok()?;
    found.push((FontFamily, input.slice_from(start)));
    Some(found.iter().find(|(owner, _)| *owner == longhand).map_or("initial", |(_, part)| part))
}
