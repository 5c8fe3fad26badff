//! Golden-image tests.

use inkcast::golden::{Golden, Outcome, Region, Tolerance};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::image::image_of;
use crate::options::Options;
use crate::report::Raise;
use crate::value::Value;

/// Assert that a picture is the one in the PNG file `golden`.
///
/// A picture that differs, or has no golden, raises `MismatchError`, which is an `AssertionError`.
/// With `INKCAST_UPDATE=failing` in the environment, it is stored as the golden instead. The keyword
/// arguments are those of `inkcast.options.GoldenOptions`.
#[pyfunction]
#[pyo3(signature = (golden, actual, **options))]
pub(crate) fn assert_matches(
    golden: &Bound<'_, PyAny>,
    actual: &Bound<'_, PyAny>,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<()> {
    let mut options = Options::new("assert_matches", options)?;
    // Goldens are told apart by their paths, and tests change the current folder.
    let absolute = |value: &Value<'_>| Ok(std::path::absolute(value.path()?)?);
    let file = absolute(&Value::new("golden", golden))?;
    let mut test = Golden::new(&file).tolerance(tolerance(&mut options)?);
    test = options.get("failure_dir", absolute)?.into_iter().fold(test, Golden::failure_dir);
    test = options.get("ignore", regions)?.into_iter().flatten().fold(test, Golden::ignore);
    let is_ours = options.flag("drawn_by_inkcast")?;
    options.finish()?;
    let mut pixels = inkcast::golden::Pixels::from(&*image_of(&Value::new("actual", actual))?);
    if is_ours {
        pixels = pixels.drawn_by_inkcast();
    }
    // The GIL is kept, since this reads the environment, which Python changes under it.
    if test.check(pixels).or_raise()? == Outcome::Written {
        let stderr = golden.py().import("sys")?.getattr("stderr")?;
        stderr.call_method1("write", (format!("wrote the golden {}\n", file.display()),))?;
    }
    Ok(())
}

fn tolerance(options: &mut Options<'_>) -> PyResult<Tolerance> {
    let levels = options
        .get("tolerance", Value::whole)?
        .into_iter()
        .fold(Tolerance::EXACT, Tolerance::levels);
    let Some(most) = options.take("max_pixels") else { return Ok(levels) };
    match most.percent()? {
        Some(percent @ 0.0..=100.0) => Ok(levels.max_percent(percent)),
        Some(_) => Err(most.wrong_value("a share from 0% to 100%")),
        None => Ok(levels.max_pixels(most.whole()?)),
    }
}

/// One region or a list of them.
fn regions(value: &Value<'_>) -> PyResult<Vec<Region>> {
    let region = |value: &Value<'_>| {
        if value.as_str()?.is_some() {
            return value.parsed();
        }
        let [x, y, width, height] = value.exactly("(x, y, width, height)")?.map(|own| own.whole());
        Ok(Region::new(x?, y?, width?, height?))
    };
    let items = value.one_or_many()?;
    match items.first().is_some_and(|first| first.number().is_ok()) {
        true => Ok(vec![region(value)?]),
        false => items.iter().map(region).collect(),
    }
}
