//! Python's values as inkcast's. Each is taken as a Python value or as the command would spell it.

mod source;

use std::str::FromStr;

use inkcast::curve::{PathData, parse_transform};
use inkcast::kurbo::{Affine, BezPath, PathEl, Point};
use inkcast::{Color, Length};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{
    PyByteArray, PyBytes, PyDict, PyFrozenSet, PyList, PyMemoryView, PySet, PyString, PyTuple,
};

use crate::font::Font;
use crate::gil::WithoutGil;
use crate::report::{LimitError, Raise, invalid};
pub(crate) use source::{Source, read_file};

/// The most items that are taken from one iterable, so that an endless one is refused.
const MAX_ITEMS: usize = 1 << 22;

/// An argument, with the name that errors call it by.
#[derive(Clone)]
pub(crate) struct Value<'py> {
    pub(crate) name: &'static str,
    pub(crate) object: Bound<'py, PyAny>,
}

impl<'py> Value<'py> {
    pub(crate) fn new(name: &'static str, object: &Bound<'py, PyAny>) -> Self {
        Self { name, object: object.clone() }
    }

    pub(crate) fn py(&self) -> Python<'py> {
        self.object.py()
    }

    fn complaint(&self, expected: &str) -> String {
        let shown = self
            .py()
            .import("reprlib")
            .and_then(|short| short.call_method1("repr", (&self.object,))?.extract::<String>());
        format!("{}: expected {expected}, not {}", self.name, shown.unwrap_or_default())
    }

    pub(crate) fn wrong_type(&self, expected: &str) -> PyErr {
        PyTypeError::new_err(self.complaint(expected))
    }

    pub(crate) fn wrong_value(&self, expected: &str) -> PyErr {
        invalid(self.complaint(expected))
    }

    /// The string, if it is one.
    pub(crate) fn as_str(&self) -> PyResult<Option<&str>> {
        let text = self.object.cast::<PyString>().ok().map(|text| text.to_str());
        text.transpose()
            .map_err(|cause| invalid(format!("{}: {}", self.name, cause.value(self.py()))))
    }

    pub(crate) fn string(&self) -> PyResult<String> {
        Ok(self.as_str()?.ok_or_else(|| self.wrong_type("a string"))?.to_owned())
    }

    pub(crate) fn parsed<T: FromStr<Err = inkcast::Error>>(&self) -> PyResult<T> {
        self.string()?.parse::<T>().about(self.name)
    }

    pub(crate) fn flag(&self) -> PyResult<bool> {
        let from_number = || self.object.extract::<i64>().map(|number| number != 0);
        self.object
            .extract()
            .or_else(|_| from_number())
            .map_err(|_| self.wrong_type("True or False"))
    }

    /// A finite number.
    pub(crate) fn number(&self) -> PyResult<f64> {
        let number: f64 = match self.as_str()? {
            Some(text) => text.trim().parse().map_err(|_| self.wrong_value("a number"))?,
            None => self
                .if_of_type(self.object.extract())?
                .ok_or_else(|| self.wrong_type("a number"))?,
        };
        number.is_finite().then_some(number).ok_or_else(|| self.wrong_value("a finite number"))
    }

    /// `None` for a `TypeError`. Any other exception is the object's own, and is passed on.
    fn if_of_type<T>(&self, converted: PyResult<T>) -> PyResult<Option<T>> {
        match converted {
            Err(cause) if cause.is_instance_of::<PyTypeError>(self.py()) => Ok(None),
            other => other.map(Some),
        }
    }

    /// A whole number that `T` can hold.
    pub(crate) fn whole<T: TryFrom<u64>>(&self) -> PyResult<T> {
        let number = self.number()?;
        if number < 0.0 || number.fract() != 0.0 {
            return Err(self.wrong_value("a whole number, 0 or more"));
        }
        T::try_from(number as u64).map_err(|_| self.wrong_value("a smaller number"))
    }

    /// The share that a string such as `"25%"` stands for, in percent.
    pub(crate) fn percent(&self) -> PyResult<Option<f64>> {
        let digits = self.as_str()?.and_then(|text| text.trim().strip_suffix('%'));
        let share = digits.map(|digits| digits.trim().parse());
        share.transpose().map_err(|_| self.wrong_value("a share like \"25%\""))
    }

    pub(crate) fn length(&self) -> PyResult<Length> {
        match self.as_str()? {
            Some(_) => self.parsed(),
            None => self.number().map(Length::from),
        }
    }

    pub(crate) fn whole_pixels(&self, dpi: f64) -> PyResult<u32> {
        let pixels = self.length()?.whole_pixels(dpi);
        pixels.ok_or_else(|| self.wrong_value("a whole number of pixels, 0 or more"))
    }

    /// One of `choices`, whatever its case, hyphens and underscores.
    pub(crate) fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> PyResult<T> {
        let fold = |name: &str| name.replace(['-', '_'], "").to_lowercase();
        let given = fold(&self.string()?);
        choices.iter().find(|(name, _)| fold(name) == given).map(|choice| choice.1).ok_or_else(
            || {
                let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
                self.wrong_value(&format!("one of {}", names.join(", ")))
            },
        )
    }

    pub(crate) fn is_bytes(&self) -> bool {
        self.object.is_instance_of::<PyBytes>()
            || self.object.is_instance_of::<PyByteArray>()
            || self.object.is_instance_of::<PyMemoryView>()
    }

    /// The items of an ordered iterable. Strings, bytes and open files do not count as such.
    fn items(&self) -> PyResult<Option<Vec<Self>>> {
        let object = &self.object;
        // The usual arguments are told by their types, since a failed lookup costs an exception.
        let is_list = object.is_instance_of::<PyTuple>() || object.is_instance_of::<PyList>();
        let is_single = || -> PyResult<bool> {
            Ok(object.is_instance_of::<PyString>()
                || object.is_instance_of::<Font>()
                || self.is_bytes()
                || object.is_instance_of::<PySet>()
                || object.is_instance_of::<PyFrozenSet>()
                || object.is_instance_of::<PyDict>()
                || object.hasattr("read")?)
        };
        if !is_list && is_single()? {
            return Ok(None);
        }
        let Some(items) = self.if_of_type(object.try_iter())? else { return Ok(None) };
        let items =
            items.take(MAX_ITEMS + 1).map(|item| Ok(Self { name: self.name, object: item? }));
        let items = items.collect::<PyResult<Vec<_>>>()?;
        if items.len() > MAX_ITEMS {
            let problem = format!("{}: past the limit of {MAX_ITEMS} items", self.name);
            return Err(LimitError::new_err(problem));
        }
        Ok(Some(items))
    }

    /// The items of a list, or else the value alone. It stands for an option that may be repeated.
    pub(crate) fn one_or_many(&self) -> PyResult<Vec<Self>> {
        Ok(self.items()?.unwrap_or_else(|| vec![self.clone()]))
    }

    /// As [`Self::one_or_many`], and a string is split at commas and spaces.
    pub(crate) fn list(&self) -> PyResult<Vec<Self>> {
        let Some(text) = self.as_str()? else { return self.one_or_many() };
        Ok(self.parts(text.split([',', ' ']).filter(|part| !part.is_empty())))
    }

    /// Values for the parts of a string.
    pub(crate) fn parts<'a>(&self, parts: impl Iterator<Item = &'a str>) -> Vec<Self> {
        parts.map(|part| Self::new(self.name, &PyString::new(self.py(), part))).collect()
    }

    pub(crate) fn exactly<const N: usize>(&self, expected: &str) -> PyResult<[Self; N]> {
        self.list()?.try_into().map_err(|_| self.wrong_value(expected))
    }

    /// A width and a height: a pair, or a string like `"640x480"`.
    pub(crate) fn sides(&self) -> PyResult<[Self; 2]> {
        let sides = match self.as_str()? {
            Some(text) => self.parts(text.to_lowercase().replace("px", "").split(['x', '×'])),
            None => self.list()?,
        };
        sides.try_into().map_err(|_| self.wrong_value("a width and a height, like (640, 480)"))
    }

    pub(crate) fn point(&self) -> PyResult<Point> {
        let [x, y] = self.exactly("two numbers, like (10, 20.5)")?;
        Ok(Point::new(x.number()?, y.number()?))
    }

    pub(crate) fn points(&self) -> PyResult<Vec<Point>> {
        let points =
            self.items()?.ok_or_else(|| self.wrong_type("a string or a list of points"))?;
        points.iter().map(Self::point).collect()
    }

    /// Path data, or a line through some points.
    pub(crate) fn shape(&self) -> PyResult<PathData> {
        if let Some(data) = self.as_str()? {
            return self.py().without_gil(|| data.parse::<PathData>()).about(self.name);
        }
        let mut points = self.points()?.into_iter();
        let start = points.next().map(PathEl::MoveTo);
        Ok(start.into_iter().chain(points.map(PathEl::LineTo)).collect::<BezPath>().into())
    }

    pub(crate) fn color(&self) -> PyResult<Color> {
        const EXPECTED: &str = "a CSS colour, or three or four integers from 0 to 255";
        if self.as_str()?.is_some() {
            return self.parsed();
        }
        // Floats are refused, since (1.0, 0.0, 0.0) means red elsewhere and would be black here.
        let channels = self.items()?.ok_or_else(|| self.wrong_type(EXPECTED))?;
        let channels = channels.iter().map(|channel| channel.object.extract::<u8>().ok());
        match channels.collect::<Option<Vec<_>>>().as_deref() {
            Some(&[r, g, b]) => Ok(Color::rgb(r, g, b)),
            Some(&[r, g, b, a]) => Ok(Color::rgba(r, g, b, a)),
            _ => Err(self.wrong_value(EXPECTED)),
        }
    }

    pub(crate) fn transform(&self) -> PyResult<Affine> {
        if let Some(list) = self.as_str()? {
            return parse_transform(list).about(self.name);
        }
        let [a, b, c, d, e, f] =
            self.exactly("six numbers, or a string like \"rotate(30)\"")?.map(|own| own.number());
        Ok(Affine::new([a?, b?, c?, d?, e?, f?]))
    }
}
