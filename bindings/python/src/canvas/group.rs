//! Clips and layers as `with` blocks.

use inkcast::curve::PathData;
use inkcast::{BlendMode, Effect, FillRule};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::Canvas;
use crate::options::{Options, picture::shadows};
use crate::value::Value;

const BLEND_MODES: [(&str, BlendMode); 16] = [
    ("normal", BlendMode::SourceOver),
    ("multiply", BlendMode::Multiply),
    ("screen", BlendMode::Screen),
    ("overlay", BlendMode::Overlay),
    ("darken", BlendMode::Darken),
    ("lighten", BlendMode::Lighten),
    ("color-dodge", BlendMode::ColorDodge),
    ("color-burn", BlendMode::ColorBurn),
    ("hard-light", BlendMode::HardLight),
    ("soft-light", BlendMode::SoftLight),
    ("difference", BlendMode::Difference),
    ("exclusion", BlendMode::Exclusion),
    ("hue", BlendMode::Hue),
    ("saturation", BlendMode::Saturation),
    ("color", BlendMode::Color),
    ("luminosity", BlendMode::Luminosity),
];

pub(super) enum Kind {
    Clip(PathData, FillRule),
    Layer(f64, BlendMode, Option<Effect>),
}

impl Kind {
    pub(super) fn layer(options: &mut Options<'_>) -> PyResult<Self> {
        let opacity = options.get("opacity", Value::number)?.unwrap_or(1.0);
        let blend = options.get("blend", |mode| mode.choice(&BLEND_MODES))?.unwrap_or_default();
        let effect =
            options.get("blur", Value::number)?.into_iter().fold(Effect::new(), Effect::blur);
        let effect = Some(shadows(options, effect)?).filter(|effect| *effect != Effect::new());
        Ok(Self::Layer(opacity, blend, effect))
    }
}

/// A clip or a layer, which is open within a `with` block.
///
/// What is drawn in it reaches the pixels when the outermost block ends.
#[pyclass(frozen, module = "inkcast")]
pub(crate) struct Group {
    pub(super) canvas: Py<Canvas>,
    pub(super) kind: Kind,
}

#[pymethods]
impl Group {
    fn __enter__(&self, py: Python<'_>) -> PyResult<()> {
        self.canvas.get().with_state(py, |state| match &self.kind {
            Kind::Clip(shape, rule) => state.open(1, |scene| scene.push_clip(shape.clone(), *rule)),
            Kind::Layer(opacity, blend, effect) => state.open(1 + effect.iter().count(), |scene| {
                scene.push_layer(*opacity, *blend);
                effect.iter().for_each(|effect| scene.push_effect(effect));
            }),
        })
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<'_, PyTuple>) -> PyResult<()> {
        self.canvas.get().with_state(_exception.py(), |state| state.close())
    }
}
