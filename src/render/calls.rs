//! The drawing calls, each written once for both [`Canvas`] and [`Scene`].
//!
//! A call only builds an [`Op`] and hands it to `submit`, or a scene to `submit_scene`. The two
//! targets cannot share a trait, since their methods differ in type: a canvas draws at once, so it
//! borrows shapes and can fail, while a scene keeps its shapes and reports faults later.

use std::sync::Arc;

use kurbo::{Affine, Rect};
use tiny_skia::BlendMode;

use super::Canvas;
use crate::scene::{KeptRegion, LayerStyle, Op, Style};
use crate::{Effect, FillRule, IntoShape, Paint, Pattern, Result, Scene, Stroke};

/// `$outcome` is what a call returns, and `$keep` is what the target asks of a shape.
macro_rules! drawing_calls {
    ($target:ty, $(-> $outcome:ty,)? [$($keep:tt)*]) => {
        impl $target {
            /// The transform that is applied to what is drawn.
            pub fn transform(&self) -> Affine {
                self.transform
            }

            /// Sets the transform of what is drawn from now on, including its pen and its paint.
            pub fn set_transform(&mut self, transform: Affine) {
                self.transform = transform;
            }

            /// Fills a shape by the non-zero rule. Open contours are closed.
            ///
            /// # Errors
            /// If a coordinate is not finite, the paint is not valid, or the shape is past a limit.
            /// A scene reports this, and the errors of its other calls, when it is drawn.
            pub fn fill<L>(
                &mut self,
                shape: impl IntoShape<L, $($keep)*>,
                paint: impl Into<Paint>,
            ) $(-> $outcome)? {
                self.fill_by(shape, FillRule::NonZero, paint)
            }

            /// Fills a shape by the given rule.
            ///
            /// # Errors
            /// As for [`Self::fill`].
            pub fn fill_by<L>(
                &mut self,
                shape: impl IntoShape<L, $($keep)*>,
                rule: FillRule,
                paint: impl Into<Paint>,
            ) $(-> $outcome)? {
                let region = (shape.into_shape(), Style::Fill(rule));
                self.submit(Op::Draw(region, self.transform, paint.into()))
            }

            /// Strokes a shape. Where the stroke overlaps itself, it is painted once.
            ///
            /// # Errors
            /// As for [`Self::fill`], or if the stroke is not valid.
            pub fn stroke<L>(
                &mut self,
                shape: impl IntoShape<L, $($keep)*>,
                stroke: &Stroke,
                paint: impl Into<Paint>,
            ) $(-> $outcome)? {
                let region = (shape.into_shape(), Style::Stroke(stroke));
                self.submit(Op::Draw(region, self.transform, paint.into()))
            }

            /// Stretches an image over a rectangle. To draw one often, make it a [`Pattern`] once
            /// and pass that, which also lets you choose its filter.
            ///
            /// # Errors
            /// As for [`Self::fill`].
            pub fn draw_image(&mut self, image: impl Into<Pattern>, area: Rect) $(-> $outcome)? {
                self.fill(area, image.into().stretched_over(area))
            }

            /// Limits drawing to the inside of a shape, within any clips already open, until
            /// [`Self::pop`].
            ///
            /// # Errors
            /// As for [`Self::fill`], or if 256 clips and layers are open already.
            pub fn push_clip<L>(
                &mut self,
                shape: impl IntoShape<L, $($keep)*>,
                rule: FillRule,
            ) $(-> $outcome)? {
                self.submit(Op::Clip((shape.into_shape(), Style::Fill(rule)), self.transform))
            }

            /// Sends drawing to a clear layer, which [`Self::pop`] blends as a whole into what is
            /// below. The layer takes memory and time only for the bounds of what is drawn on it.
            ///
            /// # Errors
            /// If the opacity is not from 0 to 1, or 256 clips and layers are open already.
            pub fn push_layer(&mut self, opacity: f64, blend: BlendMode) $(-> $outcome)? {
                self.submit(Op::<KeptRegion>::Layer(LayerStyle::new(opacity, blend)))
            }

            /// Sends drawing to a clear layer, which [`Self::pop`] blurs or gives shadows. The
            /// transform that is in force now applies to the effect's lengths.
            ///
            /// # Errors
            /// If a blur is negative, a length is not finite, or 256 clips and layers are open already.
            pub fn push_effect(&mut self, effect: &Effect) $(-> $outcome)? {
                self.submit(Op::<KeptRegion>::Effect(Arc::new(effect.clone()), self.transform))
            }

            /// Closes the clip or layer that was opened last.
            ///
            /// # Errors
            /// If none is open, or it has effects that are past a limit.
            pub fn pop(&mut self) $(-> $outcome)? {
                self.submit(Op::<KeptRegion>::Pop)
            }

            /// Draws a scene under the transform, clips and layers that are in force here.
            ///
            /// # Errors
            /// If something in the scene cannot be drawn. None of it is drawn then.
            pub fn draw_scene(&mut self, scene: &Scene) $(-> $outcome)? {
                self.submit_scene(scene, self.transform)
            }
        }
    };
}

drawing_calls!(Canvas<'_>, -> Result<()>, []);
drawing_calls!(Scene, [Shape: Send + Sync + 'static]);
