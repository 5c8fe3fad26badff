//! Filling and stroking a path.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use kurbo::{BezPath, Rect};

use super::{Painter, Place};
use super::{convert, gradient};
use crate::{FillRule, Paint, Result, Scene, Stroke};

/// The inside or the stroke of a path.
pub(super) struct Mark {
    path: Arc<BezPath>,
    style: Style,
    /// A box that holds it, in the path's coordinates.
    pub(super) bounds: Rect,
}

enum Style {
    Fill(FillRule),
    Stroke(Stroke),
}

impl Mark {
    pub(super) fn draw(self, scene: &mut Scene, paint: Paint) {
        match self.style {
            Style::Fill(rule) => scene.fill_shared(self.path, rule, paint),
            Style::Stroke(pen) => scene.stroke_shared(self.path, pen, paint),
        }
    }

    pub(super) fn push_clip(self, scene: &mut Scene) {
        match self.style {
            Style::Fill(rule) => scene.push_clip(Arc::unwrap_or_clone(self.path), rule),
            Style::Stroke(pen) => scene.push_stroke_clip(self.path, pen),
        }
    }
}

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn shape(&mut self, shape: &usvg::Path, place: Place) -> Result<()> {
        self.budget.spend(place.nesting, shape.data().len())?;
        if !shape.is_visible() {
            return Ok(());
        }
        let path = Arc::new(convert::path(shape.data()));
        let bounds = convert::rect(shape.data().bounds());
        let fill = shape.fill().filter(|_| !bounds.is_zero_area()).map(|fill| {
            let style = Style::Fill(convert::fill_rule(fill));
            (Mark { path: path.clone(), style, bounds }, fill.paint(), fill.opacity())
        });
        let stroke = shape.stroke().map(|stroke| {
            // A clipped miter's corners lie up to half a width beside its tip.
            let widths = (f64::from(stroke.miterlimit().get()) + 1.0).max(SQRT_2) / 2.0;
            let reach = widths * f64::from(stroke.width().get());
            let style = Style::Stroke(convert::stroke(stroke));
            let mark = Mark { path, style, bounds: bounds.inflate(reach, reach) };
            (mark, stroke.paint(), stroke.opacity())
        });
        let marks = match shape.paint_order() {
            usvg::PaintOrder::FillAndStroke => [fill, stroke],
            usvg::PaintOrder::StrokeAndFill => [stroke, fill],
        };
        for (mark, paint, opacity) in marks.into_iter().flatten() {
            let opacity = place.opacity * f64::from(opacity.get());
            self.mark(mark, paint, Place { opacity, ..place })?;
        }
        Ok(())
    }

    fn mark(&mut self, mark: Mark, paint: &usvg::Paint, place: Place) -> Result<()> {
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
