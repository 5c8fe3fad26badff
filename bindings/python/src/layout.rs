//! Measured text.

use inkcast::Frame;
use inkcast::curve::PathData;
use inkcast::kurbo::Rect;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::font::Font;
use crate::gil::WithoutGil;
use crate::options::Options;
use crate::options::text::TextOptions;
use crate::report::{Raise, released};
use crate::value::Value;

/// Shape and measure text without drawing it.
///
/// The keyword arguments are those of `inkcast.options.TextOptions`.
#[pyfunction]
#[pyo3(signature = (text, **options))]
pub(crate) fn layout_text(
    text: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Layout> {
    let mut options = Options::new("layout_text", options)?.with_dpi()?;
    let style = TextOptions::take(&mut options, &Value::new("text", text), Frame::new())?;
    options.finish()?;
    released(text.py(), |warnings| style.layout(warnings).map(Layout))
}

/// Shaped text, from `layout_text`. It is in pixels with y down, and its first baseline is at y = 0.
#[pyclass(frozen, module = "inkcast")]
pub(crate) struct Layout(pub(crate) inkcast::text::Layout);

#[pymethods]
impl Layout {
    /// The string that all indices count in, without any markup.
    #[getter]
    fn text(&self) -> &str {
        self.0.text()
    }

    /// The pixels in an em: the size that was given, or the one that `fit` found.
    #[getter]
    fn size(&self) -> f64 {
        self.0.size()
    }

    /// The width of `bounds`.
    #[getter]
    fn width(&self) -> f64 {
        self.0.line_bounds().width()
    }

    /// The height of `bounds`.
    #[getter]
    fn height(&self) -> f64 {
        self.0.line_bounds().height()
    }

    /// The box around all lines.
    #[getter]
    fn bounds<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        bounds(py, self.0.line_bounds())
    }

    /// The tight box around all that is drawn, or None if nothing is.
    #[getter]
    fn ink<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.ink_bounds().map(|ink| bounds(py, ink)).transpose()
    }

    /// The lines, of which there is at least one. Each use makes a new list.
    #[getter]
    fn lines<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (record, index) = (record(py, "Line")?, self.index_of_byte());
        let lines = self.0.lines().iter().map(|line| {
            let (start, end) = (index(line.range.start), index(line.range.end));
            record.call1((start, end, (line.origin.x, line.origin.y), bounds(py, line.bounds)?))
        });
        lines.collect()
    }

    /// The glyphs, line by line and from the left or the top. Each use makes a new list.
    #[getter]
    fn glyphs<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (record, index) = (record(py, "Glyph")?, self.index_of_byte());
        let glyphs = self.0.glyphs().iter().map(|glyph| {
            let (cluster, at) = (index(glyph.cluster), glyph.position);
            record.call1((glyph.id.0, glyph.font, cluster, glyph.line, at.x, at.y, glyph.advance))
        });
        glyphs.collect()
    }

    /// The text's font, its fallbacks, and then any others that it uses.
    #[getter]
    fn fonts(&self) -> Vec<Font> {
        self.0.fonts().iter().cloned().map(Font::from).collect()
    }

    /// The characters that no font has, once each.
    #[getter]
    fn missing(&self) -> String {
        self.0.missing().iter().collect()
    }

    /// Whether `max_lines` left any of the text out.
    #[getter]
    fn truncated(&self) -> bool {
        self.0.is_truncated()
    }

    /// Return the outline of the letters as SVG path data. Colour glyphs are left out.
    fn to_path(&self, py: Python<'_>) -> PyResult<String> {
        py.without_gil(|| self.0.to_path().map(|path| PathData::from(path).to_string())).or_raise()
    }

    fn __repr__(&self) -> String {
        format!("<inkcast.Layout {:.1}x{:.1}>", self.width(), self.height())
    }
}

impl Layout {
    /// Python counts in characters where Rust counts in bytes.
    fn index_of_byte(&self) -> impl Fn(usize) -> usize {
        let starts: Vec<_> = self.0.text().char_indices().map(|(start, _)| start).collect();
        move |byte| starts.partition_point(|&start| start < byte)
    }
}

/// One of the named tuples of `inkcast.records`.
pub(crate) fn record<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("inkcast.records")?.getattr(name)
}

fn bounds(py: Python<'_>, rect: Rect) -> PyResult<Bound<'_, PyAny>> {
    record(py, "Box")?.call1((rect.x0, rect.y0, rect.width(), rect.height()))
}
