//! The options that bend text through a patch.

use inkcast::Scene;
use inkcast::curve::parse_points;
use inkcast::kurbo::{Affine, Point, Rect};
use inkcast::surface::{Patch, Warp};
use inkcast::text::Layout;
use pyo3::prelude::*;

use super::Options;
use crate::report::invalid;
use crate::value::Value;

/// How closely the outlines follow the warp, in pixels of the picture.
const TOLERANCE: f64 = 1e-3;

type Named = fn(Rect, f64) -> inkcast::Result<Warp>;

pub(crate) enum Bend {
    Named(Named, f64),
    Points(Vec<Point>),
}

impl Bend {
    pub(crate) fn take(options: &mut Options<'_>) -> PyResult<Option<Self>> {
        options.requires("bend", &["warp"])?;
        let amount = options.get("bend", Value::number)?;
        let Some(shape) = options.take("warp") else { return Ok(None) };
        let named: [(&str, Named); 3] =
            [("arch", Warp::arch), ("wave", Warp::wave), ("bulge", Warp::bulge)];
        if let Ok(warp) = shape.choice(&named) {
            return Ok(Some(Self::Named(warp, amount.unwrap_or(1.0))));
        }
        let points = match shape.as_str()? {
            Some(list) => parse_points(list)
                .unwrap_or_default()
                .into_iter()
                .map(|[x, y]| Point::new(x, y))
                .collect(),
            None => shape.points()?,
        };
        match (points.len(), amount) {
            (16, None) => Ok(Some(Self::Points(points))),
            (16, Some(_)) => Err(invalid("bend applies only to arch, wave and bulge")),
            _ => Err(shape.wrong_value("\"arch\", \"wave\", \"bulge\" or 16 points")),
        }
    }

    /// The bent text, fine enough to be drawn under `transform`.
    pub(crate) fn apply(&self, layout: &Layout, transform: Affine) -> inkcast::Result<Scene> {
        let Some(ink) = layout.ink_bounds() else { return Ok(layout.to_scene()) };
        let warp = match self {
            Self::Named(warp, amount) => warp(ink, *amount),
            Self::Points(points) => Warp::new(ink, Patch::bezier(points, 4)?),
        };
        let stretch = transform.as_coeffs().into_iter().take(4).map(f64::abs).fold(1.0, f64::max);
        warp?.scene(&layout.to_scene(), TOLERANCE / stretch)
    }
}
