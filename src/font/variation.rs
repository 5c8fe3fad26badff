//! Choosing an instance of a variable font.

use super::Font;
use crate::{Error, ErrorKind, Result};

/// A value on one axis, in the axis's own units.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) axis: [u8; 4],
    pub(super) value: f32,
}

/// Many variable fonts default to Thin, which nobody who gives no weight wants.
pub(super) const REGULAR_WEIGHT: Setting = Setting { axis: *b"wght", value: 400.0 };

impl Font {
    /// The font with one variation axis set, and the others as they were. A tag shorter than four
    /// letters is padded with spaces, and the value is clamped to the axis's range.
    ///
    /// # Errors
    ///
    /// If the value is not finite, or the font has no such axis. The message lists its axes.
    pub fn with_variation(&self, axis: &str, value: f32) -> Result<Self> {
        self.with_settings([self.setting(axis, value)?])
    }

    /// The font with a list of axes set, written like `wght=700,wdth=80`.
    ///
    /// # Errors
    ///
    /// If the list is malformed, or as for [`Font::with_variation`].
    pub fn with_variations(&self, list: &str) -> Result<Self> {
        let items = list.split(',').map(str::trim).filter(|item| !item.is_empty());
        let settings = items.map(|item| {
            let (axis, value) = parse_item(item).ok_or_else(|| {
                let problem = format!("variation {item:?}: expected AXIS=NUMBER, like wght=700");
                Error::new(ErrorKind::Syntax, problem)
            })?;
            self.setting(axis, value)
        });
        self.with_settings(settings.collect::<Result<Vec<_>>>()?)
    }

    fn with_settings(&self, changes: impl IntoIterator<Item = Setting>) -> Result<Self> {
        let mut settings = self.0.settings.clone();
        for change in changes {
            settings.retain(|setting| setting.axis != change.axis);
            settings.push(change);
        }
        let bytes = self.0.parsed.borrow_owner().clone();
        Self::instantiate(bytes, self.0.face_index, settings, self.0.label.clone())
    }

    fn setting(&self, name: &str, value: f32) -> Result<Setting> {
        if !value.is_finite() {
            return Err(Error::invalid(format!("axis {name} must be finite, not {value}")));
        }
        let padded = format!("{name:4}");
        let axes = self.face().variation_axes();
        if let Some(axis) = axes.into_iter().find(|a| a.tag.to_bytes() == padded.as_bytes()) {
            return Ok(Setting { axis: axis.tag.to_bytes(), value });
        }
        let known: Vec<_> = (axes.into_iter())
            .map(|axis| format!("{} ({} to {})", axis.tag, axis.min_value, axis.max_value))
            .collect();
        let problem = if known.is_empty() {
            format!("there is no axis {name:?}: this is not a variable font")
        } else {
            format!("there is no axis {name:?}; the axes are {}", known.join(", "))
        };
        Err(Error::invalid(problem).about(&self.0.label))
    }
}

/// Reads `wght=700`, or the same as CSS writes it, `"wght" 700`.
fn parse_item(item: &str) -> Option<(&str, f32)> {
    let (axis, value) = item.split_once('=').or_else(|| item.rsplit_once(' '))?;
    Some((axis.trim().trim_matches(['"', '\'']), value.trim().parse().ok()?))
}
