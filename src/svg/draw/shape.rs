//! Filling and stroking a path.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use super::{Painter, Place};
use super::{convert, gradient};
use crate::scene::KeptRegion;
use crate::svg::stand_in::NON_SCALING;
use crate::{FillRule, Paint, Result, Scene};

/// How far the outline of a stroke that does not scale may be off, in pixels.
const NON_SCALING_TOLERANCE: f64 = 1.0 / 1024.0;

/// The inside or the stroke of a path.
pub(super) struct Mark {
    pub(super) region: KeptRegion,
    /// A box that holds it, in the path's coordinates.
    pub(super) bounds: Rect,
}

impl Mark {
    pub(super) fn draw(self, scene: &mut Scene, paint: Paint) {
        scene.draw(self.region, paint);
    }

    pub(super) fn push_clip(self, scene: &mut Scene) {
        scene.push_region_clip(self.region);
    }
}

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn shape(&mut self, shape: &usvg::Path, place: Place) -> Result<()> {
        self.budget.spend(place.nesting, self.shared.segment_count(shape))?;
        if !shape.is_visible() {
            return Ok(());
        }
        let path = match place.nesting.is_in_definition() {
            true => self.shared.path(shape),
            false => self.shared.once(shape),
        };
        let is_crisp = self.shared.is_crisp(shape);
        let bounds = self.shared.bounds(shape);
        let fill = shape.fill().filter(|_| !bounds.is_zero_area()).map(|fill| {
            let region =
                KeptRegion::Fill(path.clone(), convert::fill_rule(fill)).crisp_if(is_crisp);
            (Mark { region, bounds }, fill.paint(), f64::from(fill.opacity().get()))
        });
        let stroke = shape.stroke().map(|stroke| -> Result<_> {
            let own = f64::from(stroke.width().get());
            let scales = stroke.miterlimit().get() < NON_SCALING;
            let to_pixels = if scales { place.to_pixels } else { Affine::scale(self.job.zoom) };
            let width = if is_crisp { crisp_width(own, to_pixels) } else { own };
            let limit =
                f64::from(stroke.miterlimit().get() / if scales { 1.0 } else { NON_SCALING });
            let pen = convert::stroke(stroke, width).miter_limit(limit);
            let mut mark = if scales {
                // A clipped miter's corners lie up to half a width beside its tip.
                let reach = width * (limit + 1.0).max(SQRT_2) / 2.0;
                Mark {
                    region: KeptRegion::Stroke(path, Arc::new(pen)),
                    bounds: bounds.inflate(reach, reach),
                }
            } else {
                // The pen draws in the picture's own units, and its paint stays with the shape.
                let to_pen = to_pixels.inverse() * place.to_pixels;
                let outline = to_pen.inverse()
                    * pen.outline(to_pen * &*path, NON_SCALING_TOLERANCE / self.job.zoom)?;
                Mark {
                    bounds: outline.control_box(),
                    region: KeptRegion::Fill(Arc::new(outline), FillRule::NonZero),
                }
            };
            mark.region = mark.region.crisp_if(is_crisp);
            Ok((mark, stroke.paint(), f64::from(stroke.opacity().get()) * (own / width)))
        });
        let stroke = stroke.transpose()?;
        let marks = match shape.paint_order() {
            usvg::PaintOrder::FillAndStroke => [fill, stroke],
            usvg::PaintOrder::StrokeAndFill => [stroke, fill],
        };
        for (mark, paint, opacity) in marks.into_iter().flatten() {
            let opacity = place.opacity * opacity;
            self.mark(mark, paint, Place { opacity, ..place })?;
        }
        Ok(())
    }

    pub(super) fn mark(&mut self, mark: Mark, paint: &usvg::Paint, place: Place) -> Result<()> {
        let paint = match paint {
            _ if place.opacity == 0.0 => None,
            usvg::Paint::Color(color) => Some(convert::color(*color).into()),
            usvg::Paint::LinearGradient(linear) => gradient::linear(linear),
            usvg::Paint::RadialGradient(radial) => gradient::radial(radial),
            usvg::Paint::Pattern(pattern) => return self.pattern(mark, pattern, place),
        };
        if let Some(paint) = paint {
            self.scene.set_transform(place.to_pixels);
            mark.draw(&mut self.scene, paint.opacity(place.opacity));
        }
        Ok(())
    }
}

/// The width of a stroke without anti-aliasing. One that could slip between the centres of pixels
/// is a pixel wide and fainter instead, as in Chromium.
fn crisp_width(width: f64, to_pixels: Affine) -> f64 {
    let [a, b, c, d, ..] = to_pixels.as_coeffs();
    let (across, down) = (libm::hypot(a, b), libm::hypot(c, d));
    if width * across.max(down) < 1.0 { across.min(down).recip() } else { width }
}
