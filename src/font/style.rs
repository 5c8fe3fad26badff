//! Bold and italic: another face of the family, a place on the axes, or else changed outlines.

use std::sync::{Arc, Mutex, PoisonError};

use harfrust::font::attribute::Style;
use kurbo::{Affine, BezPath};

use super::variation::AxisValue;
use super::{Font, GlyphId, Instance};
use crate::raster::{FillRule, Part, PreparedPath, merge};
use crate::{Error, Result, Stroke};

/// What each unit of weight adds to a stem, in ems. From regular to bold it is FreeType's 1/24.
const THICKENING: f64 = 1.0 / 24.0 / 300.0;

/// A face of this weight is bold already, and is never thickened.
const BOLD_ENOUGH: f32 = 600.0;

/// The slant of a made italic, in degrees, and its tangent.
const SLANT: (f32, f64) = (12.0, 0.212_556_561_670_022_1);

/// The most restyled forms that a font keeps.
const MAX_RESTYLED: usize = 16;

/// A weight from 1 to 1000, and whether the letters slant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FaceStyle {
    pub(crate) weight: f32,
    pub(crate) italic: bool,
}

/// The other faces of a font's family.
pub(super) trait Relatives: Send + Sync {
    /// The one that is nearest to `style`, unless that is the font itself.
    fn nearer(&self, style: FaceStyle) -> Result<Option<Font>>;
}

/// What is done to the stored outlines, for want of a face that has the style.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Synthesis {
    added_weight: f32,
    slants: bool,
}

/// The forms that were made of one font, so that each keeps its prepared glyphs.
#[derive(Default)]
pub(super) struct Restyled(Mutex<Vec<(FaceStyle, Arc<Instance>)>>);

/// The weight that a word such as `bold` or `Semi Bold` stands for.
pub(crate) fn named_weight(word: &str) -> Option<f32> {
    Some(match super::fold(word).as_str() {
        "thin" | "hairline" => 100.0,
        "extralight" | "ultralight" => 200.0,
        "light" => 300.0,
        "semilight" | "demilight" => 350.0,
        "regular" | "normal" | "book" => 400.0,
        "medium" => 500.0,
        "semibold" | "demibold" => 600.0,
        "bold" => 700.0,
        "extrabold" | "ultrabold" => 800.0,
        "black" | "heavy" => 900.0,
        "extrablack" | "ultraheavy" => 1000.0,
        _ => return None,
    })
}

/// Reads a weight: a number from 1 to 1000, or a word such as `light`, `semibold` or `black`.
///
/// # Errors
///
/// If it is neither.
pub fn parse_weight(text: &str) -> Result<f32> {
    let weight = text.trim().parse().ok().or_else(|| named_weight(text)).ok_or_else(|| {
        let problem =
            format!("{text:?} is not a weight; expected a number, like 600, or a word, like bold");
        Error::new(crate::ErrorKind::Syntax, problem)
    })?;
    check_weight(weight).map(|()| weight)
}

pub(crate) fn check_weight(weight: f32) -> Result<()> {
    if (1.0..=1000.0).contains(&weight) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the weight must be from 1 to 1000, not {weight}; regular is 400 and bold is 700"
    )))
}

impl Font {
    /// The font at a weight from 1 to 1000, where 400 is regular and 700 is bold.
    ///
    /// An installed font gives way to the nearest face of its family, and a variable font sets its
    /// weight axis. If that leaves a face that is not bold and is lighter by 100 or more, its
    /// outlines are thickened. They are never thinned.
    ///
    /// ```
    /// let bold = inkcast::Font::builtin().with_weight(700.0)?;
    /// assert_eq!(bold.axes()[0].value, 700.0);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the weight is out of range, or the other face cannot be read.
    pub fn with_weight(&self, weight: f32) -> Result<Self> {
        check_weight(weight)?;
        self.with_style(FaceStyle { weight, ..self.style() })
    }

    /// The font in italics, or upright.
    ///
    /// As for [`Font::with_weight`], another face or an axis is taken if there is one. Otherwise
    /// upright outlines are slanted by 12°.
    ///
    /// # Errors
    ///
    /// If the other face cannot be read.
    pub fn with_italic(&self, italic: bool) -> Result<Self> {
        self.with_style(FaceStyle { italic, ..self.style() })
    }

    /// The style that it draws in.
    pub(crate) fn style(&self) -> FaceStyle {
        let (stored, Synthesis { added_weight, slants }) = (self.stored_style(), self.0.synthesis);
        FaceStyle { weight: stored.weight + added_weight, italic: stored.italic || slants }
    }

    /// The style that its file and axes give it, before any synthesis.
    pub(crate) fn stored_style(&self) -> FaceStyle {
        let (axes, own) = (self.axes(), self.shaping().default_attributes());
        let axis = |tag: &str| axes.iter().find(|axis| axis.tag == tag).map(|axis| axis.value);
        let italic = match (axis("ital"), axis("slnt")) {
            (None, None) => own.style != Style::Normal,
            (italic, slant) => italic >= Some(0.5) || slant.is_some_and(|slant| slant < 0.0),
        };
        FaceStyle { weight: axis("wght").unwrap_or(own.weight.value()), italic }
    }

    pub(crate) fn with_style(&self, style: FaceStyle) -> Result<Self> {
        if style == self.style() {
            return Ok(self.clone());
        }
        let relative = self.1.as_ref().map(|family| family.nearer(style)).transpose()?.flatten();
        relative.as_ref().unwrap_or(self).restyled(style)
    }

    /// This very face, as near to `style` as its axes and then synthesis bring it.
    pub(super) fn restyled(&self, style: FaceStyle) -> Result<Self> {
        let mut kept = self.0.restyled.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, instance)) = kept.iter().find(|(known, _)| *known == style) {
            return Ok(Self(instance.clone(), self.1.clone()));
        }
        let mut font = self.with_settings(self.axis_values(style))?;
        let reached = font.stored_style();
        let lacking = style.weight - reached.weight;
        let synthesis = Synthesis {
            added_weight: if lacking >= 100.0 && reached.weight < BOLD_ENOUGH {
                lacking
            } else {
                0.0
            },
            slants: style.italic && !reached.italic,
        };
        if synthesis != font.0.synthesis {
            font = font.derive(font.0.settings.clone(), synthesis)?;
        }
        // A font that kept itself would never be freed.
        if !font.is_same(self) {
            kept.truncate(MAX_RESTYLED - 1);
            kept.insert(0, (style, font.0.clone()));
        }
        Ok(font)
    }

    fn axis_values(&self, style: FaceStyle) -> Vec<AxisValue> {
        let mut values = vec![AxisValue { axis: *b"wght", value: style.weight }];
        if style.italic != self.stored_style().italic {
            // An axis of true italics is better than one that only slants.
            let slants = style.italic && !self.has_axis(*b"ital");
            values.push(AxisValue { axis: *b"ital", value: style.italic.into() });
            values.push(AxisValue { axis: *b"slnt", value: if slants { -SLANT.0 } else { 0.0 } });
        }
        values
    }

    /// How much wider the stems are made, in font units.
    fn thickening(&self) -> f64 {
        f64::from(self.0.synthesis.added_weight) * THICKENING * self.units_per_em()
    }

    /// What thickening adds to the advance of a glyph that has one, in font units.
    pub(crate) fn added_advance(&self, glyph: GlyphId) -> f64 {
        let stays = || self.face().is_monospaced() || self.has_color(glyph);
        if self.0.synthesis.added_weight == 0.0 || stays() { 0.0 } else { self.thickening() }
    }

    pub(super) fn synthesize(&self, mut outline: BezPath) -> Result<BezPath> {
        let width = self.thickening();
        if width > 0.0 && !outline.is_empty() {
            // Bars gain half as much as stems, as in a real bold. The baseline stays where it is.
            let stretch = Affine::scale_non_uniform(1.0, 2.0);
            let shift = (if self.face().is_monospaced() { 0.0 } else { width / 2.0 }, width / 4.0);
            let transform = stretch.inverse().then_translate(shift.into());
            outline.apply_affine(stretch);
            let rim = Stroke::new(width)
                .miter_limit(2.5)
                .outline(&outline, self.units_per_em() * 1e-5)?;
            let part = |path| {
                PreparedPath::new(path, FillRule::NonZero)
                    .map(|path| Part { path: Arc::new(path), transform })
            };
            outline = merge(&[part(outline)?, part(rim)?])?;
        }
        if self.0.synthesis.slants {
            outline.apply_affine(Affine::skew(SLANT.1, 0.0));
        }
        Ok(outline)
    }
}
