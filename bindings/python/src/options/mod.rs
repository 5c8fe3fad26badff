//! Keyword arguments with the names of the command's options, as inkcast's builders.

pub(crate) mod fonts;
pub(crate) mod picture;
pub(crate) mod stroke;
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod warp;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::report::invalid;
use crate::value::Value;

/// The command's second names for some options.
const ALIASES: [(&str, &str); 7] = [
    ("background_color", "background"),
    ("font_file", "font"),
    ("font_palette", "palette"),
    ("font_size", "size"),
    ("foreground", "color"),
    ("output_file", "output"),
    ("zoom", "scale"),
];

/// The arguments of one call. Each is taken once, and any that is left is an error.
pub(crate) struct Options<'py> {
    function: &'static str,
    given: Vec<(String, Bound<'py, PyAny>)>,
    /// The names that were asked for, to suggest one for a slip.
    known: Vec<&'static str>,
    /// The option `dpi`, which lengths need.
    pub(crate) dpi: Option<f64>,
}

impl<'py> Options<'py> {
    pub(crate) fn new(
        function: &'static str,
        given: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Self> {
        let mut options =
            Self { function, given: Vec::new(), known: Vec::with_capacity(80), dpi: None };
        for (name, value) in given.into_iter().flatten() {
            let spelt: String = name.extract()?;
            let alias = ALIASES.iter().find(|(alias, _)| *alias == spelt);
            let name = alias.map_or(spelt, |&(_, name)| name.into());
            if options.given.iter().any(|(earlier, _)| *earlier == name) {
                return Err(PyTypeError::new_err(format!("{name} is given under both its names")));
            }
            options.given.push((name, value));
        }
        Ok(options)
    }

    /// The same for a function that takes lengths like `"12pt"`.
    pub(crate) fn with_dpi(mut self) -> PyResult<Self> {
        self.dpi = self.get("dpi", Value::number)?;
        Ok(self)
    }

    pub(crate) fn pixels_per_inch(&self) -> f64 {
        self.dpi.unwrap_or(96.0)
    }

    /// Whether every argument has been taken.
    pub(crate) fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    /// An argument that is `None` counts as not given.
    pub(crate) fn take(&mut self, name: &'static str) -> Option<Value<'py>> {
        if self.is_empty() {
            return None;
        }
        self.known.push(name);
        let index = self.given.iter().position(|(given, _)| given == name)?;
        let object = self.given.remove(index).1;
        (!object.is_none()).then_some(Value { name, object })
    }

    pub(crate) fn get<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&Value<'py>) -> PyResult<T>,
    ) -> PyResult<Option<T>> {
        self.take(name).as_ref().map(read).transpose()
    }

    /// An option that the command lets its user repeat.
    pub(crate) fn all<T>(
        &mut self,
        name: &'static str,
        read: impl FnMut(&Value<'py>) -> PyResult<T>,
    ) -> PyResult<Vec<T>> {
        self.get(name, Value::one_or_many)?.iter().flatten().map(read).collect()
    }

    pub(crate) fn flag(&mut self, name: &'static str) -> PyResult<bool> {
        Ok(self.get(name, Value::flag)?.unwrap_or(false))
    }

    /// Whether an option is given, is not `False`, and has not been taken yet.
    pub(crate) fn has(&self, name: &str) -> bool {
        let is_on = |value: &Bound<'_, PyAny>| !value.is_none() && value.extract().unwrap_or(true);
        self.given.iter().any(|(given, value)| given == name && is_on(value))
    }

    /// Refuses `name` together with any of `others`. Call it before those are taken.
    pub(crate) fn conflicts(&self, name: &str, others: &[&str]) -> PyResult<()> {
        match others.iter().find(|other| self.has(name) && self.has(other)) {
            Some(other) => Err(invalid(format!("{name} cannot be used with {other}"))),
            None => Ok(()),
        }
    }

    /// Refuses `name` without one of `needed`. Call it before those are taken.
    pub(crate) fn requires(&self, name: &str, needed: &[&str]) -> PyResult<()> {
        if self.has(name) && !needed.iter().any(|other| self.has(other)) {
            return Err(invalid(format!("{name} needs {}", needed.join(" or "))));
        }
        Ok(())
    }

    /// Refuses an argument that nothing has taken.
    pub(crate) fn finish(self) -> PyResult<()> {
        let Some((name, value)) = self.given.first() else { return Ok(()) };
        let difflib = value.py().import("difflib")?;
        let similar: Vec<String> =
            difflib.call_method1("get_close_matches", (name, &self.known, 1, 0.7))?.extract()?;
        let hint = match (name.as_str(), similar.first()) {
            ("json", _) => "; layout_text measures a text".into(),
            ("fill", _) if self.known.contains(&"color") => "; did you mean 'color'?".into(),
            (_, Some(similar)) => format!("; did you mean '{similar}'?"),
            _ => String::new(),
        };
        let problem = format!("{}() got an unexpected keyword argument '{name}'", self.function);
        Err(PyTypeError::new_err(problem + &hint))
    }
}
