//! Colours and gradients to fill and stroke with.

use inkcast::{Color, Paint};
use pyo3::prelude::*;

use crate::report::invalid;
use crate::value::Value;

/// Colours that blend into one another.
///
/// `colors` are spread evenly, unless `offsets` gives each a place from 0 to 1.
#[pyclass(frozen, module = "inkcast")]
pub(crate) struct Gradient(inkcast::Gradient);

#[pymethods]
impl Gradient {
    /// Make a gradient that runs from one point to another.
    #[staticmethod]
    #[pyo3(signature = (start, end, colors, offsets=None))]
    fn linear(
        start: &Bound<'_, PyAny>,
        end: &Bound<'_, PyAny>,
        colors: &Bound<'_, PyAny>,
        offsets: Option<Vec<f64>>,
    ) -> PyResult<Self> {
        let (start, end) = (Value::new("start", start).point()?, Value::new("end", end).point()?);
        Self::with_stops(inkcast::Gradient::linear(start, end), colors, offsets)
    }

    /// Make a gradient that runs from a centre to a circle around it.
    #[staticmethod]
    #[pyo3(signature = (center, radius, colors, offsets=None))]
    fn radial(
        center: &Bound<'_, PyAny>,
        radius: f64,
        colors: &Bound<'_, PyAny>,
        offsets: Option<Vec<f64>>,
    ) -> PyResult<Self> {
        let center = Value::new("center", center).point()?;
        Self::with_stops(inkcast::Gradient::radial(center, radius), colors, offsets)
    }
}

impl Gradient {
    fn with_stops(
        gradient: inkcast::Gradient,
        colors: &Bound<'_, PyAny>,
        offsets: Option<Vec<f64>>,
    ) -> PyResult<Self> {
        let list = Value::new("colors", colors);
        let colors = list.one_or_many()?.iter().map(Value::color).collect::<PyResult<Vec<_>>>()?;
        let last = colors.len().saturating_sub(1);
        let offsets =
            offsets.unwrap_or_else(|| (0..=last).map(|n| n as f64 / last as f64).collect());
        if colors.len() < 2 || offsets.len() != colors.len() {
            return Err(list.wrong_value("two or more colours, and one for each offset"));
        }
        if !(offsets.is_sorted() && offsets.iter().all(|offset| (0.0..=1.0).contains(offset))) {
            return Err(invalid(format!(
                "offsets: expected rising numbers from 0 to 1, not {offsets:?}"
            )));
        }
        let stops = offsets.into_iter().zip(colors);
        Ok(Self(stops.fold(gradient, |gradient, (offset, color)| gradient.stop(offset, color))))
    }
}

/// The argument `color`, which is black if it is not given.
pub(super) fn paint_of(color: Option<&Bound<'_, PyAny>>) -> PyResult<Paint> {
    let Some(color) = color else { return Ok(Color::BLACK.into()) };
    match color.cast::<Gradient>() {
        Ok(gradient) => Ok(gradient.get().0.clone().into()),
        Err(_) => Value::new("color", color).color().map(Paint::from),
    }
}
