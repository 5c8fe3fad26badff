//! The axes and named instances of a variable font, and choosing a place on them.

use std::slice;

use ttf_parser::{Face, NormalizedCoordinate};

use super::{Font, names};
use crate::{Error, ErrorKind, Result};

/// A value on one axis, in the axis's own units.
#[derive(Clone, Copy)]
pub(super) struct AxisValue {
    pub(super) axis: [u8; 4],
    pub(super) value: f32,
}

/// Many variable fonts default to Thin, which nobody who gives no weight wants.
pub(super) const REGULAR_WEIGHT: AxisValue = AxisValue { axis: *b"wght", value: 400.0 };

/// One way in which a variable font varies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// Such as `wght`, without the spaces that pad a short tag.
    pub tag: String,
    /// Such as `Weight`.
    pub name: Option<String>,
    /// The lowest value.
    pub min: f32,
    /// The value that the file calls its default.
    pub default: f32,
    /// The highest value.
    pub max: f32,
    /// The value at which this [`Font`] draws.
    pub value: f32,
    /// Whether the designer wants the axis kept out of menus.
    pub hidden: bool,
}

/// A place on the axes to which the designer gave a name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedInstance {
    /// Such as `Semi Bold`.
    pub name: String,
    /// Such as `Inter-SemiBold`.
    pub postscript_name: Option<String>,
    /// A value for each of [`Font::axes`], in their order.
    pub values: Vec<f32>,
}

impl Font {
    /// The variation axes. A static font has none.
    pub fn axes(&self) -> Vec<Axis> {
        let describe = |axis: harfrust::font::variation::Axis| {
            let (min, default, max) = (axis.min_value(), axis.default_value(), axis.max_value());
            let setting = self.0.settings.iter().find(|s| s.axis == axis.tag().to_be_bytes());
            Axis {
                tag: names::tag(axis.tag()),
                name: self.name(axis.name()),
                min,
                default,
                max,
                // `clamp` would panic on a damaged range.
                value: setting.map_or(default, |setting| setting.value.max(min).min(max)),
                hidden: axis.is_hidden(),
            }
        };
        self.shaping().axes().iter().map(describe).collect()
    }

    /// The named instances, in the font's order.
    pub fn named_instances(&self) -> Vec<NamedInstance> {
        let instances = self.shaping().named_instances();
        (instances.iter())
            .map(|instance| NamedInstance {
                name: (self.name(instance.subfamily_name()))
                    .unwrap_or_else(|| format!("Instance {}", instance.index())),
                postscript_name: instance.postscript_name().and_then(|id| self.name(id)),
                values: instance.user_coords().collect(),
            })
            .collect()
    }

    /// The font with one variation axis set, and the others as they were. A tag shorter than four
    /// letters is padded with spaces, and the value is clamped to the axis's range.
    ///
    /// # Errors
    ///
    /// If the value is not finite, or the font has no such axis. The message lists its axes.
    pub fn with_variation(&self, axis: &str, value: f32) -> Result<Self> {
        self.with_settings([setting(slice::from_ref(self), axis, value)?])
    }

    /// The font with a list of axes set, written like `wght=700,wdth=80`.
    ///
    /// # Errors
    ///
    /// If the list is malformed, or as for [`Font::with_variation`].
    pub fn with_variations(&self, list: &str) -> Result<Self> {
        self.with_settings(parse_list(slice::from_ref(self), list)?)
    }

    /// The font at one of its [named instances](Font::named_instances), by either of its names.
    /// Case, spaces and hyphens do not count.
    ///
    /// ```
    /// let font = inkcast::Font::builtin().with_instance("semibold")?;
    /// assert_eq!(font.axes()[0].value, 600.0);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the font has no such instance. The message lists those that it has.
    pub fn with_instance(&self, name: &str) -> Result<Self> {
        let instance = self.find_instance(name);
        self.at(&instance.ok_or_else(|| unknown_instance(slice::from_ref(self), name))?)
    }

    fn find_instance(&self, name: &str) -> Option<NamedInstance> {
        let wanted = names::fold(name);
        self.named_instances().into_iter().find(|instance| {
            let mut known = instance.postscript_name.iter().chain([&instance.name]);
            known.any(|name| names::fold(name) == wanted)
        })
    }

    fn at(&self, instance: &NamedInstance) -> Result<Self> {
        let axes = self.shaping().axes();
        let values = axes.iter().zip(&instance.values);
        self.with_settings(
            values.map(|(axis, &value)| AxisValue { axis: axis.tag().to_be_bytes(), value }),
        )
    }

    pub(super) fn has_axis(&self, tag: [u8; 4]) -> bool {
        self.shaping().axes().get_by_tag(harfrust::Tag::new(&tag)).is_some()
    }

    /// Passes over the axes that the font lacks.
    pub(super) fn with_settings(
        &self,
        changes: impl IntoIterator<Item = AxisValue>,
    ) -> Result<Self> {
        let mut changes = changes.into_iter().filter(|c| self.has_axis(c.axis)).peekable();
        if changes.peek().is_none() {
            return Ok(self.clone());
        }
        let mut settings = self.0.settings.clone();
        for change in changes {
            settings.retain(|setting| setting.axis != change.axis);
            settings.push(change);
        }
        self.derive(settings, self.0.synthesis)
    }
}

/// [`Font::with_variations`] for a font and its fallbacks: each takes the axes that it has.
///
/// # Errors
///
/// If the list is malformed, or names an axis that none of the fonts has.
pub fn apply_variations(fonts: &[Font], list: &str) -> Result<Vec<Font>> {
    let settings = parse_list(fonts, list)?;
    fonts.iter().map(|font| font.with_settings(settings.iter().copied())).collect()
}

/// [`Font::with_instance`] for a font and its fallbacks: those without it stay as they are.
///
/// # Errors
///
/// If none of the fonts has the instance.
pub fn apply_instance(fonts: &[Font], name: &str) -> Result<Vec<Font>> {
    let found: Vec<_> = fonts.iter().map(|font| font.find_instance(name)).collect();
    if found.iter().all(Option::is_none) {
        return Err(unknown_instance(fonts, name));
    }
    (fonts.iter().zip(found))
        .map(|(font, found)| found.map_or_else(|| Ok(font.clone()), |found| font.at(&found)))
        .collect()
}

/// Moves `face` to the shaper's `coords`, for its metrics and phantom points.
pub(super) fn position(face: &mut Face, coords: &[NormalizedCoordinate]) {
    // ttf-parser is not given `avar`, so it gets the values that lead to the same place without
    // one. It rounds towards zero, hence the half step.
    for (axis, coord) in face.variation_axes().into_iter().zip(coords) {
        let fraction = (f32::from(coord.get()) + 0.5 * f32::from(coord.get().signum())) / 16384.0;
        let end = if fraction < 0.0 { axis.min_value } else { axis.max_value };
        face.set_variation(axis.tag, axis.def_value + fraction.abs() * (end - axis.def_value));
    }
}

fn parse_list(fonts: &[Font], list: &str) -> Result<Vec<AxisValue>> {
    let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
    let parse = |item| {
        let (axis, value) = parse_item(item).ok_or_else(|| {
            let problem = format!("variation {item:?}: expected AXIS=NUMBER, like wght=700");
            Error::new(ErrorKind::Syntax, problem)
        })?;
        setting(fonts, axis, value)
    };
    items.map(parse).collect()
}

/// Reads `wght=700`, or the same as CSS writes it, `"wght" 700`.
fn parse_item(item: &str) -> Option<(&str, f32)> {
    let (axis, value) = item.split_once('=').or_else(|| item.rsplit_once(' '))?;
    Some((axis.trim().trim_matches(['"', '\'']), value.trim().parse().ok()?))
}

fn setting(fonts: &[Font], name: &str, value: f32) -> Result<AxisValue> {
    if !value.is_finite() {
        return Err(Error::invalid(format!("axis {name} must be finite, not {value}")));
    }
    match format!("{name:4}").as_bytes().try_into() {
        Ok(axis) if fonts.iter().any(|font| font.has_axis(axis)) => Ok(AxisValue { axis, value }),
        _ => Err(unknown(fonts, ("axis", "axes"), name, |font| {
            font.axes().iter().map(|a| format!("{} ({} to {})", a.tag, a.min, a.max)).collect()
        })),
    }
}

fn unknown_instance(fonts: &[Font], name: &str) -> Error {
    unknown(fonts, ("instance", "named instances"), name, |font| {
        font.named_instances().into_iter().map(|instance| instance.name).collect()
    })
}

/// Says that no font has `name`, and what each has instead.
fn unknown(
    fonts: &[Font],
    (thing, things): (&str, &str),
    name: &str,
    choices: impl Fn(&Font) -> Vec<String>,
) -> Error {
    let mut message = format!("there is no {thing} {name:?}");
    for font in fonts {
        let label = &font.0.label;
        message += &match choices(font).as_slice() {
            [] if font.shaping().axes().is_empty() => format!("; {label} is not a variable font"),
            [] => format!("; {label} has no {things}"),
            known => format!("; the {things} of {label} are {}", known.join(", ")),
        };
    }
    Error::invalid(message)
}
