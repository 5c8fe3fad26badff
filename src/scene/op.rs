//! One drawing call, as a value.

use std::sync::Arc;

use kurbo::Affine;
use tiny_skia::BlendMode;

use super::Effect;
use super::region::KeptRegion;
use crate::paint::{Paint, check_opacity};
use crate::{Color, Error, Result};

/// One drawing call. A canvas carries it out, and a scene keeps it.
///
/// `R` is the form that the call's region is held in. The `Affine` leads from the region's
/// coordinates to those of the canvas or scene.
#[derive(Clone)]
pub(crate) enum Op<R = KeptRegion> {
    Draw(R, Affine, Paint),
    Clip(R, Affine),
    Layer(LayerStyle),
    /// A layer that is blurred or casts shadows.
    Effect(Arc<Effect>, Affine),
    Pop,
    /// A `pop` with nothing open.
    StrayPop,
}

impl<R> Op<R> {
    pub(crate) fn region(&self) -> Option<(&R, Affine)> {
        match self {
            Self::Draw(region, transform, _) | Self::Clip(region, transform) => {
                Some((region, *transform))
            }
            Self::Layer(_) | Self::Effect(..) | Self::Pop | Self::StrayPop => None,
        }
    }

    /// The same call, with its region in another form.
    pub(crate) fn map<T>(self, convert: impl FnOnce(R) -> T) -> Op<T> {
        match self {
            Self::Draw(region, transform, paint) => Op::Draw(convert(region), transform, paint),
            Self::Clip(region, transform) => Op::Clip(convert(region), transform),
            Self::Layer(style) => Op::Layer(style),
            Self::Effect(effect, transform) => Op::Effect(effect, transform),
            Self::Pop => Op::Pop,
            Self::StrayPop => Op::StrayPop,
        }
    }

    /// Whether a `pop` must follow it.
    pub(crate) fn opens_group(&self) -> bool {
        matches!(self, Self::Clip(..) | Self::Layer(_) | Self::Effect(..))
    }

    /// The colour of a call that draws in one.
    pub(crate) fn plain_color(&self) -> Option<Color> {
        match self {
            Self::Draw(.., paint) => paint.as_plain_color(),
            _ => None,
        }
    }

    /// Checks all but the region, given the number of open clips and layers.
    pub(crate) fn validate(&self, depth: usize) -> Result<()> {
        match self {
            Self::Draw(.., paint) => paint.validate(),
            Self::Clip(..) => check_depth(depth),
            Self::Layer(style) => check_depth(depth).and(check_opacity(style.opacity)),
            Self::Effect(effect, transform) => check_depth(depth).and(effect.validate(*transform)),
            Self::Pop if depth > 0 => Ok(()),
            Self::Pop | Self::StrayPop => Err(nothing_to_pop()),
        }
    }
}

pub(super) fn nothing_to_pop() -> Error {
    Error::invalid("`pop` was called with no clip or layer open")
}

/// The most clips and layers that may be open at once.
const MAX_DEPTH: usize = 256;

/// Refuses to open one more clip or layer on top of `depth` of them, past the limit.
fn check_depth(depth: usize) -> Result<()> {
    if depth >= MAX_DEPTH {
        return Err(Error::limit(format!(
            "clips and layers are nested past the limit of {MAX_DEPTH}"
        )));
    }
    Ok(())
}

/// How a finished layer joins what is below it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LayerStyle {
    pub(crate) opacity: f64,
    pub(crate) blend: BlendMode,
    /// Whether the layer's brightness becomes its alpha first, as in SVG's masks.
    pub(crate) luminance_to_alpha: bool,
}

impl LayerStyle {
    pub(crate) const PLAIN: Self = Self::new(1.0, BlendMode::SourceOver);

    pub(crate) const fn new(opacity: f64, blend: BlendMode) -> Self {
        Self { opacity, blend, luminance_to_alpha: false }
    }

    /// Whether even the clear parts of the layer change what is below.
    pub(crate) fn is_unbounded(self) -> bool {
        use BlendMode::*;
        matches!(
            self.blend,
            Clear | Source | SourceIn | DestinationIn | SourceOut | DestinationAtop | Modulate
        )
    }
}
