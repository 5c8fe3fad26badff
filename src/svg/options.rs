//! What the caller chooses about a document.

use std::path::PathBuf;

use kurbo::Size;

#[cfg(feature = "system-fonts")]
use crate::font::SystemFonts;
use crate::{Color, Error, Font, Frame, Result, Scene, Text};

/// A side that passes a whole pixel by less than this share of itself is rounding noise in `f32`.
const SLACK: f64 = 1e-6;

/// One of the families that CSS names by their kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenericFamily {
    /// `serif`
    Serif,
    /// `sans-serif`
    SansSerif,
    /// `monospace`
    Monospace,
    /// `cursive`
    Cursive,
    /// `fantasy`
    Fantasy,
}

impl GenericFamily {
    pub(super) fn name(self) -> &'static str {
        ["serif", "sans-serif", "monospace", "cursive", "fantasy"][self as usize]
    }
}

/// The size, fonts and colour with which an [`Svg`](super::Svg) is drawn, and what it may read.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SvgOptions {
    width: Option<u32>,
    height: Option<u32>,
    pub(super) scale: Option<f64>,
    pub(super) fonts: Vec<Font>,
    #[cfg(feature = "system-fonts")]
    lenders: Option<SystemFonts>,
    #[cfg(feature = "system-fonts")]
    named: Option<SystemFonts>,
    pub(super) generic_families: Vec<(GenericFamily, String)>,
    pub(super) languages: Vec<String>,
    pub(super) style_sheets: Vec<String>,
    pub(super) allowed_folder: Option<PathBuf>,
    pub(super) element: Option<String>,
    pub(super) crops_to_ink: bool,
    pub(super) color: Option<Color>,
    pub(super) strict: bool,
    pub(super) dpi: Option<f64>,
}

impl SvgOptions {
    /// The document's own size, the built-in font, and black.
    pub fn new() -> Self {
        Self::default()
    }

    /// Scales the document to this width. With a height too, it is the largest that fits in both.
    pub fn width(mut self, pixels: u32) -> Self {
        self.width = Some(pixels);
        self
    }

    /// Scales the document to this height. With a width too, it is the largest that fits in both.
    pub fn height(mut self, pixels: u32) -> Self {
        self.height = Some(pixels);
        self
    }

    /// Multiplies the size, after any width or height.
    pub fn scale(mut self, factor: f64) -> Self {
        self.scale = Some(factor);
        self
    }

    /// Sets the pixels in an inch, for the document's lengths in `in`, `cm`, `mm`, `pt` and `pc`. It
    /// is 96 by default.
    pub fn dpi(mut self, dpi: f64) -> Self {
        self.dpi = Some(dpi);
        self
    }

    /// Adds a font for `<text>`. Text takes the family that it names, or else the first one added.
    /// The others, and then the built-in font, supply missing characters.
    ///
    /// The document sets the axes of a variable font.
    pub fn font(mut self, font: &Font) -> Self {
        self.fonts.push(font.clone());
        self
    }

    /// Names the family that a generic one stands for. It is looked up like any other.
    pub fn generic_family(mut self, generic: GenericFamily, family: impl Into<String>) -> Self {
        self.generic_families.push((generic, family.into()));
        self
    }

    /// Adds a language of the reader, as a BCP 47 tag, for `systemLanguage`. With none it is `en`. The
    /// first is also that of text that states none.
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.languages.push(tag.into());
        self
    }

    /// Adds a style sheet before the document's own. It overrides attributes such as `fill`, and with
    /// `!important` it overrides everything.
    pub fn style_sheet(mut self, css: impl Into<String>) -> Self {
        self.style_sheets.push(css.into());
        self
    }

    /// Lets the document link to images, style sheets and fonts in this folder and below it. Their
    /// addresses are relative to the document's file or, if it has none, to this folder. No `..`,
    /// absolute path or symbolic link leads outside, and nothing is ever fetched from a network.
    pub fn allow_files(mut self, folder: impl Into<PathBuf>) -> Self {
        self.allowed_folder = Some(folder.into());
        self
    }

    /// Draws only the element with this id, in a picture that is cut to its ink. A `<symbol>` with a
    /// `viewBox` is drawn on that.
    pub fn element(mut self, id: impl Into<String>) -> Self {
        self.element = Some(id.into());
        self
    }

    /// Takes the box around all that is drawn as the document's size, in place of its viewport.
    pub fn crop_to_ink(mut self, crop: bool) -> Self {
        self.crops_to_ink = crop;
        self
    }

    /// Sets `currentColor`, wherever the document does not.
    pub fn color(mut self, color: Color) -> Self {
        self.color = Some(color);
        self
    }

    /// Makes every warning an error, but that of a font family that another stands in for.
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    pub(super) fn pixels_per_inch(&self) -> f64 {
        self.dpi.unwrap_or(96.0)
    }

    /// The factor that brings a size to the width and the height that were asked for.
    pub(super) fn fit(&self, natural: Size) -> f64 {
        let fits = [(self.width, natural.width), (self.height, natural.height)]
            .into_iter()
            .filter_map(|(asked, side)| Some(f64::from(asked?) / side));
        fits.reduce(f64::min).unwrap_or(1.0)
    }

    /// The scale of a document, and the whole pixels that then hold it.
    pub(super) fn output(&self, natural: Size) -> Result<(f64, (u32, u32))> {
        let factor = self.scale.unwrap_or(1.0);
        if !(factor > 0.0 && factor.is_finite()) {
            return Err(Error::invalid(format!(
                "the scale must be positive and finite, not {factor}"
            )));
        }
        if self.width == Some(0) || self.height == Some(0) {
            return Err(Error::invalid("the width and the height must be at least 1 pixel"));
        }
        let scale = factor * self.fit(natural);
        let [width, height] = [natural.width, natural.height]
            .map(|side| (side * scale * (1.0 - SLACK)).ceil().max(1.0) as u32);
        // Refuses a picture past the limits before any work goes into it.
        Frame::new().size(width, height).place(&Scene::new())?;
        Ok((scale, (width, height)))
    }
}

#[cfg(feature = "system-fonts")]
impl SvgOptions {
    /// Looks the document's families up among installed fonts too, as a browser does, and takes one
    /// for each character that they lack. The picture then depends on the machine.
    ///
    /// Fonts that are [only for what is missing](SystemFonts::only_for_missing) do only the second.
    pub fn system_fonts(mut self, fonts: &SystemFonts) -> Self {
        self.lenders = Some(fonts.clone());
        self
    }

    /// Looks the document's families up among these fonts, in place of [`SvgOptions::system_fonts`].
    pub fn named_fonts(mut self, fonts: &SystemFonts) -> Self {
        self.named = Some(fonts.clone());
        self
    }

    /// The fonts among which families are looked up.
    pub(super) fn family_fonts(&self) -> Option<&SystemFonts> {
        self.named.as_ref().or(self.lenders.as_ref().filter(|fonts| fonts.lends_color()))
    }

    pub(super) fn uses_installed_families(&self) -> bool {
        self.family_fonts().is_some_and(SystemFonts::has_system)
    }

    pub(super) fn may_borrow_fonts(&self) -> bool {
        self.lenders.as_ref().is_some_and(SystemFonts::has_system)
    }

    pub(super) fn lend_fonts(&self, text: Text) -> Text {
        self.lenders.iter().fold(text, Text::system_fonts)
    }
}

#[cfg(not(feature = "system-fonts"))]
impl SvgOptions {
    pub(super) fn uses_installed_families(&self) -> bool {
        false
    }

    pub(super) fn may_borrow_fonts(&self) -> bool {
        false
    }

    pub(super) fn lend_fonts(&self, text: Text) -> Text {
        text
    }
}
