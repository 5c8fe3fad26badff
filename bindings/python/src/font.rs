//! Fonts.

use std::sync::LazyLock;

use inkcast::font::SystemFonts;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};

use crate::gil::WithoutGil;
use crate::options::{Options, fonts::varied};
use crate::pickle::partial;
use crate::report::{Raise, invalid, warn};
use crate::value::{Source, Value};

/// One face of a TrueType, OpenType, WOFF or WOFF2 font.
///
/// The source is a path, bytes or an open file. With none, it is the built-in font, Inter. The
/// keyword arguments are `face_index`, `instance` and `variations`. A font keeps the glyphs that it
/// has drawn, so make it once and use it often.
#[pyclass(frozen, module = "inkcast")]
pub(crate) struct Font {
    font: inkcast::Font,
    /// The call that makes it again, unless it came from a layout.
    recipe: Option<Py<PyAny>>,
}

impl From<inkcast::Font> for Font {
    fn from(font: inkcast::Font) -> Self {
        Self { font, recipe: None }
    }
}

#[pymethods]
impl Font {
    #[new]
    #[pyo3(signature = (source=None, **options))]
    fn new<'py>(
        py: Python<'py>,
        source: Option<&Bound<'py, PyAny>>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Self> {
        let source = source.map(lasting).transpose()?;
        let recipe = partial(&py.get_type::<Self>(), source.as_ref(), options)?;
        let mut options = Options::new("Font", options)?;
        let font = match (source, options.get("face_index", Value::whole)?) {
            (Some(source), index) => font_of(&Value::new("source", &source), index)?,
            (None, None | Some(0)) => inkcast::Font::builtin(),
            (None, Some(_)) => return Err(invalid("face_index: the built-in font has one face")),
        };
        Self::with_axes(font, options, recipe)
    }

    /// Open an installed font by a name such as "DejaVu Sans", "DejaVu Sans Bold" or "monospace".
    #[staticmethod]
    #[pyo3(signature = (family, **options))]
    fn installed<'py>(
        family: &Bound<'py, PyAny>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Self> {
        let font = open_family(system_fonts(), &Value::new("family", family))?;
        let open = family.py().get_type::<Self>().getattr("installed")?;
        let recipe = partial(&open, Some(family), options)?;
        Self::with_axes(font, Options::new("Font.installed", options)?, recipe)
    }

    /// List the families that are installed.
    #[staticmethod]
    fn families(py: Python<'_>) -> Vec<&'static str> {
        py.without_gil(|| system_fonts().families())
    }

    /// The name of its family, such as "Inter".
    #[getter]
    fn family(&self) -> Option<String> {
        self.font.describe().family
    }

    /// The name of its face, such as "Bold Italic". In a variable font, that of the default instance.
    #[getter]
    fn style(&self) -> Option<String> {
        self.font.describe().style
    }

    /// How far a line reaches above its baseline, in ems.
    #[getter]
    fn ascent(&self) -> f64 {
        self.font.metrics().ascender / self.font.units_per_em()
    }

    /// How far a line reaches below its baseline, in ems.
    #[getter]
    fn descent(&self) -> f64 {
        -self.font.metrics().descender / self.font.units_per_em()
    }

    /// The distance from one baseline to the next, in ems.
    #[getter]
    fn line_height(&self) -> f64 {
        self.font.metrics().line_height() / self.font.units_per_em()
    }

    /// The axes of a variable font.
    #[getter]
    fn axes<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let record = crate::layout::record(py, "Axis")?;
        let axes = self.font.axes().into_iter();
        axes.map(|axis| record.call1((axis.tag, axis.min, axis.default, axis.max, axis.value)))
            .collect()
    }

    /// The names of the instances of a variable font.
    #[getter]
    fn instances(&self) -> Vec<String> {
        self.font.named_instances().into_iter().map(|instance| instance.name).collect()
    }

    fn __contains__(&self, characters: &str) -> bool {
        characters.chars().all(|character| self.font.glyph_id(character).is_some())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Py<PyAny>, Bound<'py, PyTuple>)> {
        let problem = || PyTypeError::new_err("a font from a layout cannot be pickled");
        Ok((self.recipe.as_ref().ok_or_else(problem)?.clone_ref(py), PyTuple::empty(py)))
    }

    fn __repr__(&self) -> String {
        let name = self.font.describe().full_name;
        format!("<inkcast.Font {}>", name.as_deref().unwrap_or(self.font.source()))
    }
}

impl Font {
    fn with_axes(
        font: inkcast::Font,
        mut options: Options<'_>,
        recipe: Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let font = varied(&mut options, vec![font])?.remove(0);
        options.finish().map(|()| Self { font, recipe: Some(recipe.unbind()) })
    }
}

/// The source of a font in a form that serves again: an absolute path, or the bytes of an open file.
fn lasting<'py>(source: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    if source.is_instance_of::<Font>() || source.is_instance_of::<PyBytes>() {
        return Ok(source.clone());
    }
    match Value::new("source", source).source()? {
        // The path of a file that is not there stays as it was given, for the message.
        Source::File(file) => if file.exists() { std::path::absolute(file)? } else { file }
            .into_bound_py_any(source.py()),
        Source::Bytes(bytes) => bytes.into_bound_py_any(source.py()),
    }
}

/// The machine's fonts. They are listed when they are first used, and then kept.
pub(crate) fn system_fonts() -> &'static SystemFonts {
    static INSTALLED: LazyLock<SystemFonts> = LazyLock::new(SystemFonts::scan);
    &INSTALLED
}

/// A `Font` as it is, or else one face of a file.
pub(crate) fn font_of(value: &Value<'_>, face_index: Option<u32>) -> PyResult<inkcast::Font> {
    if let Ok(font) = value.object.cast::<Font>() {
        return match face_index {
            Some(_) => {
                Err(invalid("face_index applies to a file, and a Font has its face already"))
            }
            None => Ok(font.get().font.clone()),
        };
    }
    let (index, py) = (face_index.unwrap_or(0), value.py());
    match value.source()? {
        Source::Bytes(bytes) => {
            py.without_gil(|| inkcast::Font::from_bytes(bytes, index)).or_raise()
        }
        Source::File(file) => {
            let font = py.without_gil(|| inkcast::Font::open_face(&file, index));
            let is_name = file.extension().is_none() && file.components().count() == 1;
            match is_name && !file.exists() {
                true => font.about("an installed font is named by family= or Font.installed"),
                false => font.or_raise(),
            }
        }
    }
}

pub(crate) fn open_family(installed: &SystemFonts, value: &Value<'_>) -> PyResult<inkcast::Font> {
    let name = value.string()?;
    let font = value.py().without_gil(|| installed.open(&name)).or_raise()?;
    let stand_in = installed.substitute_for(&name);
    let note = |family| format!("{name} is not installed, so {family} stands in for it");
    warn(value.py(), stand_in.map(note)).map(|()| font)
}
