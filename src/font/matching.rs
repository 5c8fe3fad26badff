//! What SVG asks of a font: the choice of a face by the rules of CSS, and the heights of its lines.

use read_fonts::TableProvider;

use super::variation::AxisValue;
use super::{FaceStyle, Font};
use crate::Result;

/// From this weight on, text counts as bold.
const BOLD: f32 = 600.0;
/// What a made bold adds to the weight.
const THICKENING: f32 = 300.0;

/// The style that some text asks for.
#[derive(Clone, Copy)]
pub(crate) struct FaceWish {
    pub(crate) weight: f32,
    /// As a percentage.
    pub(crate) width: f32,
    pub(crate) italic: bool,
    /// Whether outlines may be changed for want of a face.
    pub(crate) may_thicken: bool,
    pub(crate) may_slant: bool,
}

impl FaceWish {
    pub(crate) const REGULAR: Self =
        Self { weight: 400.0, width: 100.0, italic: false, may_thicken: true, may_slant: true };

    pub(crate) fn to_bits(self) -> [u32; 3] {
        let flags = u32::from(self.italic)
            | u32::from(self.may_thicken) << 1
            | u32::from(self.may_slant) << 2;
        [self.weight.to_bits(), self.width.to_bits(), flags]
    }
}

/// The styles that a face has.
#[derive(Clone, Copy)]
pub(crate) struct FaceRange {
    pub(crate) weights: [f32; 2],
    pub(crate) widths: [f32; 2],
    /// Whether it can be upright, and whether it can slant.
    pub(crate) slants: [bool; 2],
}

impl FaceRange {
    pub(crate) const REGULAR: Self =
        Self { weights: [400.0; 2], widths: [100.0; 2], slants: [true, false] };

    /// The nearest face has the least. The width counts most, then the slant, and then the weight.
    /// For each, all faces to one side of the wish come before any to the other.
    pub(crate) fn distance(&self, wish: FaceWish) -> [u32; 5] {
        let gap = |[least, most]: [f32; 2], wanted: f32| wanted.min(most).max(least) - wanted;
        let (wider, heavier) = (gap(self.widths, wish.width), gap(self.weights, wish.weight));
        let wrong_width = if wish.width <= 100.0 { wider > 0.0 } else { wider < 0.0 };
        let weight_side = match wish.weight {
            _ if heavier == 0.0 => 0,
            ..400.0 => u32::from(heavier > 0.0),
            400.0..=500.0 if heavier < 0.0 => 1,
            400.0..=500.0 => 2 * u32::from(wish.weight + heavier > 500.0),
            _ => u32::from(heavier < 0.0),
        };
        let wrong_slant = !self.slants[usize::from(wish.italic)];
        [
            wrong_width.into(),
            (8.0 * wider.abs()) as u32,
            wrong_slant.into(),
            weight_side,
            heavier.abs() as u32,
        ]
    }
}

/// The width that an `OS/2` table numbers from 1 to 9, as a percentage.
pub(super) fn width_of_class(class: u16) -> f32 {
    [50.0, 62.5, 75.0, 87.5, 100.0, 112.5, 125.0, 150.0, 200.0][usize::from(class.clamp(1, 9)) - 1]
}

/// Distances from the baseline of a font at one size.
#[derive(Clone, Copy)]
pub(crate) struct Baselines {
    /// Up, down, and between two lines.
    pub(crate) ascent: f64,
    pub(crate) descent: f64,
    pub(crate) line_gap: f64,
    pub(crate) x_height: f64,
    /// Down and up.
    pub(crate) subscript: f64,
    pub(crate) superscript: f64,
    /// Both up, and then the thickness of either.
    pub(crate) underline: f64,
    pub(crate) strikethrough: f64,
    pub(crate) thickness: f64,
}

impl Baselines {
    /// How far up the middle of a line is.
    pub(crate) fn central(&self) -> f64 {
        (self.ascent - self.descent) / 2.0
    }
}

impl Font {
    pub(crate) fn face_range(&self) -> FaceRange {
        let (axes, own) = (self.axes(), self.stored_style());
        let span = |tag: &str, fixed: f32| {
            axes.iter().find(|axis| axis.tag == tag).map_or([fixed; 2], |axis| [axis.min, axis.max])
        };
        let can_turn = self.has_axis(*b"ital") || self.has_axis(*b"slnt");
        FaceRange {
            weights: span("wght", own.weight),
            widths: span("wdth", width_of_class(self.face().width().to_number())),
            slants: [can_turn || !own.italic, can_turn || own.italic],
        }
    }

    /// This very face, as near to a wish as its axes bring it. Only bold and italic are ever made.
    pub(crate) fn fitted_to(&self, wish: FaceWish) -> Result<Self> {
        let FaceRange { weights: [lightest, heaviest], slants, .. } = self.face_range();
        let thickens = wish.may_thicken && wish.weight >= BOLD && heaviest < BOLD;
        let weight =
            if thickens { heaviest + THICKENING } else { wish.weight.min(heaviest).max(lightest) };
        let style = FaceStyle { weight, italic: wish.italic && (wish.may_slant || slants[1]) };
        let font = if style == self.style() { self.clone() } else { self.restyled(style)? };
        let is_as_wide =
            self.axes().iter().all(|axis| axis.tag != "wdth" || axis.value == wish.width);
        font.with_settings((!is_as_wide).then_some(AxisValue { axis: *b"wdth", value: wish.width }))
    }

    pub(crate) fn has_optical_sizes(&self) -> bool {
        self.has_axis(*b"opsz")
    }

    /// Sets the axes that it has of a list such as `opsz=12,wght=650`.
    pub(crate) fn with_any_axes(&self, list: &str) -> Result<Self> {
        self.with_settings(list.split(',').filter_map(|setting| {
            let (tag, value) = setting.split_once('=')?;
            Some(AxisValue { axis: tag.as_bytes().try_into().ok()?, value: value.parse().ok()? })
        }))
    }

    /// Whether `GSUB` has a feature.
    pub(crate) fn has_feature(&self, tag: [u8; 4]) -> bool {
        let features = self.shaping().tables().gsub().and_then(|table| table.feature_list());
        features.is_ok_and(|list| {
            list.feature_records().iter().any(|record| record.feature_tag().to_be_bytes() == tag)
        })
    }

    pub(crate) fn baselines(&self, size: f64) -> Baselines {
        let (face, metrics, scale) = (self.face(), self.metrics(), size / self.units_per_em());
        let stored = |units: Option<i16>, usual: f64| {
            units.filter(|&units| units > 0).map_or(usual, |units| scale * f64::from(units))
        };
        Baselines {
            ascent: scale * metrics.ascender,
            descent: -scale * metrics.descender,
            line_gap: scale * metrics.line_gap,
            x_height: stored(
                face.x_height(),
                0.45 * scale * (metrics.ascender - metrics.descender),
            ),
            subscript: stored(face.subscript_metrics().map(|own| own.y_offset), size / 5.0),
            superscript: stored(face.superscript_metrics().map(|own| own.y_offset), size / 3.0),
            underline: size * self.underline().top,
            strikethrough: size * self.strikethrough().top,
            thickness: size * self.underline().thickness,
        }
    }
}
