//! The options that choose fonts.

use inkcast::Font;
use inkcast::font::{SystemFonts, apply_instance, apply_variations};
use pyo3::prelude::*;
use pyo3::types::PyMapping;

use super::Options;
use crate::font::{self, open_family, system_fonts};
use crate::report::{Raise, invalid};
use crate::value::Value;

pub(crate) struct FontOptions {
    /// In order of fallback. It is empty if no font was named.
    pub(crate) given: Vec<Font>,
    /// The machine's fonts and those of `font_dir`. Nothing is read until they are used.
    pub(crate) installed: SystemFonts,
    /// Those of `font_dir` alone.
    pub(crate) in_folders: Option<SystemFonts>,
    /// Whether `system_fonts` is on.
    pub(crate) asks_for_system: bool,
    /// Whether installed fonts may fill gaps. As in the command, naming a family or a folder allows it.
    pub(crate) borrows: bool,
    pub(crate) is_strict: bool,
}

impl FontOptions {
    pub(crate) fn take(options: &mut Options<'_>) -> PyResult<Self> {
        options.conflicts("system_fonts", &["no_system_fonts"])?;
        let (mut installed, mut in_folders) = (system_fonts().clone(), None::<SystemFonts>);
        for folder in options.all("font_dir", Value::path)? {
            let listing = folder.read_dir().map_err(inkcast::Error::from);
            listing.about(format_args!("font_dir: {}", folder.display()))?;
            installed = installed.with_folder(&folder);
            in_folders = Some(match in_folders {
                Some(earlier) => earlier.with_folder(folder),
                None => SystemFonts::scan_folder(folder),
            });
        }
        let mut indices = options.all("face_index", Value::whole)?.into_iter();
        let mut given = options.all("font", |source| font::font_of(source, indices.next()))?;
        if indices.next().is_some() {
            return Err(invalid("face_index has more items than font"));
        }
        let names_a_file = !given.is_empty();
        given.extend(options.all("family", |name| open_family(&installed, name))?);

        let asked = options.get("system_fonts", Value::flag)?;
        let is_strict = options.flag("strict")?;
        let keeps_to_given = options.flag("no_system_fonts")? || is_strict || names_a_file;
        let looks_for_fonts = !given.is_empty() || in_folders.is_some();
        let borrows = asked.unwrap_or(looks_for_fonts && !keeps_to_given);
        let asks_for_system = asked == Some(true);
        Ok(Self { given, installed, in_folders, asks_for_system, borrows, is_strict })
    }

    /// The fonts that may fill gaps.
    pub(crate) fn lenders(&self) -> Option<&SystemFonts> {
        if self.borrows { Some(&self.installed) } else { self.in_folders.as_ref() }
    }
}

/// The fonts at the options `instance` and `variations`.
pub(crate) fn varied(options: &mut Options<'_>, mut fonts: Vec<Font>) -> PyResult<Vec<Font>> {
    if let Some(name) = options.get("instance", Value::string)? {
        fonts = apply_instance(&fonts, &name).or_raise()?;
    }
    match options.get("variations", settings)? {
        Some(list) => apply_variations(&fonts, &list).or_raise(),
        None => Ok(fonts),
    }
}

/// Axes or features, from a dictionary or from strings, as the command's list: `wght=700,wdth=80`.
pub(crate) fn settings(value: &Value<'_>) -> PyResult<String> {
    let items: PyResult<Vec<_>> = match value.object.cast::<PyMapping>() {
        Ok(mapping) => (mapping.items()?.iter())
            .map(|item| {
                let [tag, number] = Value::new(value.name, &item).exactly("a tag and a number")?;
                Ok(format!("{}={}", tag.string()?, number.number()?))
            })
            .collect(),
        Err(_) => value.one_or_many()?.iter().map(Value::string).collect(),
    };
    Ok(items?.join(","))
}
