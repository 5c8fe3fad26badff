//! The canvas. Its methods read their arguments, and then work on its `state` without the GIL.

mod array;
mod group;
mod paint;
mod state;

use std::sync::{Mutex, PoisonError};

use inkcast::kurbo::{Point, Rect, Vec2};
use inkcast::{Color, Frame, Gravity, Pattern, Stroke};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::gil::WithoutGil;
use crate::image::{Image, image_of};
use crate::layout::Layout;
use crate::options::svg::Document;
use crate::options::text::TextOptions;
use crate::options::{Options, stroke};
use crate::report::{Raise, invalid, released};
use crate::value::Value;
use array::Array;
pub(crate) use group::Group;
use group::Kind;
pub(crate) use paint::Gradient;
use paint::paint_of;
use state::State;

/// Pixels to draw on, with y down. They start as `background`, which is clear by default.
///
/// A shape is SVG path data or a list of points, and a colour is black unless one is given. A call
/// that fails draws nothing.
#[pyclass(frozen, module = "inkcast")]
pub(crate) struct Canvas {
    state: Mutex<State>,
    size: (u32, u32),
}

impl Canvas {
    /// The lock is taken without the GIL, so that a thread that waits for it holds up no other.
    fn with_state<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut State) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        py.without_gil(|| work(&mut self.state.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[pymethods]
impl Canvas {
    #[new]
    #[pyo3(signature = (width, height, background=None))]
    fn new(
        width: &Bound<'_, PyAny>,
        height: &Bound<'_, PyAny>,
        background: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Self> {
        let size = (Value::new("width", width).whole()?, Value::new("height", height).whole()?);
        let background = background.map(|own| Value::new("background", own).color()).transpose()?;
        let mut canvas = inkcast::Canvas::new(size.0, size.1).or_raise()?;
        width.py().without_gil(|| background.map(|color| canvas.clear(color)));
        Ok(Self { state: Mutex::new(State::new(canvas, None)), size })
    }

    /// Make a canvas that draws on a uint8 array in place, over what it holds.
    ///
    /// By its shape the array is "grey", "rgb", or "rgba" with straight alpha. `format` may also be
    /// "alpha", "bgr", "premultiplied-rgba" or "premultiplied-bgra".
    #[staticmethod]
    #[pyo3(signature = (array, format=None))]
    fn on(array: &Bound<'_, PyAny>, format: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let format = format.map(|name| Value::new("format", name));
        let array = Array::new(&Value::new("array", array), format)?;
        let (canvas, size) = (inkcast::Canvas::new(0, 0).or_raise()?, array.size);
        Ok(Self { state: Mutex::new(State::new(canvas, Some(array))), size })
    }

    /// The width in pixels.
    #[getter]
    fn width(&self) -> u32 {
        self.size.0
    }

    /// The height in pixels.
    #[getter]
    fn height(&self) -> u32 {
        self.size.1
    }

    /// What is applied to all drawing, as the six numbers of SVG's `matrix`.
    ///
    /// Set it to six numbers, to a string like "translate(20, 10) rotate(30)", or to None.
    #[getter]
    fn transform(&self, py: Python<'_>) -> PyResult<(f64, f64, f64, f64, f64, f64)> {
        self.with_state(py, |state| Ok(state.transform.as_coeffs().into()))
    }

    #[setter]
    fn set_transform(&self, py: Python<'_>, transform: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let transform =
            transform.map(|own| Value::new("transform", own).transform()).transpose()?;
        self.with_state(py, |state| {
            state.transform = transform.unwrap_or_default();
            Ok(())
        })
    }

    /// Set every pixel to a colour, or to clear.
    #[pyo3(signature = (color=None))]
    fn clear(&self, py: Python<'_>, color: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let color = color.map_or(Ok(Color::TRANSPARENT), |own| Value::new("color", own).color())?;
        self.with_state(py, |state| {
            state.with_pixels(|canvas| {
                canvas.clear(color);
                Ok(())
            })
        })
    }

    /// Fill a shape with a colour or a gradient. Open contours are closed.
    #[pyo3(signature = (shape, color=None, **options))]
    fn fill(
        &self,
        shape: &Bound<'_, PyAny>,
        color: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let mut options = Options::new("fill", options)?;
        let (rule, paint) = (stroke::fill_rule(&mut options)?, paint_of(color)?);
        options.finish()?;
        let path = Value::new("shape", shape).shape()?;
        self.with_state(shape.py(), |state| state.draw(|scene| scene.fill_by(path, rule, paint)))
    }

    /// Stroke a shape. The keyword arguments are those of `inkcast.options.PenOptions`.
    #[pyo3(signature = (shape, color=None, **options))]
    fn stroke(
        &self,
        shape: &Bound<'_, PyAny>,
        color: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let mut options = Options::new("stroke", options)?;
        let pen = stroke::pen(&mut options)?.unwrap_or_else(|| Stroke::new(1.0));
        options.finish()?;
        let (path, paint) = (Value::new("shape", shape).shape()?, paint_of(color)?);
        self.with_state(shape.py(), |state| state.draw(|scene| scene.stroke(path, &pen, paint)))
    }

    /// Draw a string or a `Layout`, with the left end of its first baseline at `at`.
    ///
    /// With an `anchor`, that place in the box of its lines lands there instead: a name such as
    /// "center" or "northwest", or two shares such as (1, 0.5). The keyword arguments are those of
    /// `inkcast.options.TextOptions`.
    #[pyo3(signature = (text, at, *, anchor=None, **options))]
    fn draw_text(
        &self,
        text: &Bound<'_, PyAny>,
        at: &Bound<'_, PyAny>,
        anchor: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let at = Value::new("at", at).point()?;
        let anchor = anchor.map(|own| shares(&Value::new("anchor", own))).transpose()?;
        let draw = |state: &mut State, layout: &inkcast::text::Layout| {
            let offset = anchor.map_or(Vec2::ZERO, |shares| layout.anchor(shares).to_vec2());
            state.draw(|scene| scene.draw_layout(layout, at - offset))
        };
        if let Ok(layout) = text.cast::<Layout>().map(Bound::get) {
            if options.is_some_and(|options| !options.is_empty()) {
                return Err(invalid(
                    "a Layout has its style already; give the options to layout_text",
                ));
            }
            return self.with_state(text.py(), |state| draw(state, &layout.0));
        }
        let mut options = Options::new("draw_text", options)?.with_dpi()?;
        let style = TextOptions::take(&mut options, &Value::new("text", text), Frame::new())?;
        options.finish()?;
        let layout = released(text.py(), |warnings| style.layout(warnings))?;
        self.with_state(text.py(), |state| draw(state, &layout))
    }

    /// Draw anything that `Image` takes, with its top left corner at `at`, stretched to any `size`.
    #[pyo3(signature = (image, at=None, size=None))]
    fn draw_image(
        &self,
        image: &Bound<'_, PyAny>,
        at: Option<&Bound<'_, PyAny>>,
        size: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        let picture = image_of(&Value::new("image", image))?;
        let size = match size.map(|own| Value::new("size", own).sides()).transpose()? {
            Some([width, height]) => (width.number()?, height.number()?),
            None => (picture.width().into(), picture.height().into()),
        };
        if size.0 < 0.0 || size.1 < 0.0 {
            return Err(invalid("size cannot be negative; to flip an image, set the transform"));
        }
        let area = Rect::from_origin_size(corner(at)?, size);
        self.with_state(image.py(), |state| {
            let pattern = Pattern::from_image(&picture).or_raise()?;
            state.draw(|scene| scene.draw_image(pattern, area))
        })
    }

    /// Draw a document as `render_svg` does, with its top left corner at `at`.
    ///
    /// The keyword arguments are those of `inkcast.options.SvgOptions`.
    #[pyo3(signature = (source, at=None, **options))]
    fn draw_svg(
        &self,
        source: &Bound<'_, PyAny>,
        at: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let mut options = Options::new("draw_svg", options)?.with_dpi()?;
        let (document, at) =
            (Document::take(&mut options, &Value::new("source", source))?, corner(at)?);
        options.finish()?;
        let svg = released(source.py(), |warnings| document.read(warnings))?;
        self.with_state(source.py(), |state| state.draw(|scene| scene.draw_svg(&svg, at)))
    }

    /// Limit the drawing of a `with` block to the inside of a shape.
    #[pyo3(signature = (shape, **options))]
    fn clip(
        this: Py<Self>,
        shape: &Bound<'_, PyAny>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Group> {
        let mut options = Options::new("clip", options)?;
        let kind =
            Kind::Clip(Value::new("shape", shape).shape()?, stroke::fill_rule(&mut options)?);
        options.finish().map(|()| Group { canvas: this, kind })
    }

    /// Send the drawing of a `with` block to a clear layer, which is then laid on as a whole.
    ///
    /// The keyword arguments are those of `inkcast.options.LayerOptions`.
    #[pyo3(signature = (**options))]
    fn layer(this: Py<Self>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Group> {
        let mut options = Options::new("layer", options)?;
        let kind = Kind::layer(&mut options)?;
        options.finish().map(|()| Group { canvas: this, kind })
    }

    /// Return a copy of the pixels.
    pub(crate) fn to_image(&self, py: Python<'_>) -> PyResult<Image> {
        self.with_state(py, |state| state.with_pixels(|canvas| canvas.to_image().map(Image::from)))
    }

    /// Save the pixels, as `Image.save` does.
    #[pyo3(signature = (file, format=None, **options))]
    fn save(
        &self,
        file: &Bound<'_, PyAny>,
        format: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        self.to_image(file.py())?.save(file, format, options)
    }

    /// Give NumPy a copy of the pixels, as RGBA.
    #[pyo3(signature = (dtype=None, copy=None))]
    fn __array__<'py>(
        &self,
        py: Python<'py>,
        dtype: Option<&Bound<'py, PyAny>>,
        copy: Option<bool>,
    ) -> PyResult<Bound<'py, PyAny>> {
        if copy == Some(false) {
            return Err(invalid(
                "a canvas can only be copied; Canvas.on draws on an array in place",
            ));
        }
        let function = if copy == Some(true) { "array" } else { "asarray" };
        py.import("numpy")?.call_method1(function, (self.to_image(py)?, dtype))
    }

    /// Show the canvas in a notebook.
    fn _repr_png_(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.to_image(py)?._repr_png_(py)
    }

    fn __repr__(&self) -> String {
        format!("<inkcast.Canvas {}x{}>", self.size.0, self.size.1)
    }
}

fn corner(at: Option<&Bound<'_, PyAny>>) -> PyResult<Point> {
    at.map_or(Ok(Point::ZERO), |at| Value::new("at", at).point())
}

/// How far across and down a box an anchor lies, from 0 to 1.
fn shares(anchor: &Value<'_>) -> PyResult<(f64, f64)> {
    match anchor.as_str()? {
        Some(_) => anchor.parsed().map(Gravity::shares),
        None => anchor.point().map(Into::into),
    }
}
