//! A drawing backend for the plotters crate.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Affine, BezPath, Circle, PathEl, Point, Rect, Shape, Vec2};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontStyle, FontTransform,
};

use crate::text::Layout;
use crate::{Canvas, Color, Error, Font, Image, LineCap, LineJoin, Stroke, Text};

type Outcome<T = ()> = Result<T, DrawingErrorKind<Error>>;

/// plotters gives the height of a line of text, which its own backends take for this many ems.
const EMS_PER_SIZE: f64 = 1.24;

/// Draws the charts of the plotters crate on a canvas, under the canvas's transform.
///
/// Text is set by inkcast, so plotters needs none of its features for fonts.
///
/// ```
/// use inkcast::{Canvas, PlottersBackend};
/// use plotters::prelude::*;
///
/// let mut canvas = Canvas::new(320, 200)?;
/// {
///     let area = PlottersBackend::new(&mut canvas).into_drawing_area();
///     area.fill(&WHITE)?;
///     area.draw(&Circle::new((160, 100), 40, RED.filled()))?;
/// }
/// let png = canvas.to_image()?.encode_png()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PlottersBackend<'canvas, 'pixels> {
    canvas: &'canvas mut Canvas<'pixels>,
    families: Vec<(String, Font)>,
}

impl<'canvas, 'pixels> PlottersBackend<'canvas, 'pixels> {
    /// A backend as large as the canvas. If that has a scale, plotters' pixels are that much larger,
    /// and it has fewer of them.
    pub fn new(canvas: &'canvas mut Canvas<'pixels>) -> Self {
        Self { canvas, families: Vec::new() }
    }

    /// Sets the font for a family, such as `sans-serif`. Any other family is the built-in font.
    #[must_use]
    pub fn family(mut self, name: &str, font: &Font) -> Self {
        self.families.insert(0, (name.into(), font.clone()));
        self
    }

    fn fill(&mut self, shape: impl Shape, color: BackendColor) -> Outcome {
        self.canvas.fill(shape, to_color(color)).map_err(DrawingErrorKind::DrawingError)
    }

    /// Strokes a shape on the pixel grid so that its upright edges are sharp.
    fn stroke(&mut self, mut path: BezPath, join: LineJoin, style: &impl BackendStyle) -> Outcome {
        let width = style.stroke_width();
        path.apply_affine(Affine::translate(Vec2::splat(f64::from(width % 2) / 2.0)));
        // A line includes the pixels at both of its ends.
        let pen = Stroke::new(width.into()).join(join).cap(if width == 1 {
            LineCap::Square
        } else {
            LineCap::Butt
        });
        self.canvas
            .stroke(path, &pen, to_color(style.color()))
            .map_err(DrawingErrorKind::DrawingError)
    }

    fn layout(&self, string: &str, style: &impl BackendTextStyle) -> Outcome<Layout> {
        let mut text =
            Text::new(string).size(style.size() / EMS_PER_SIZE).color(to_color(style.color()));
        if let Some((_, font)) = self
            .families
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(style.family().as_str()))
        {
            text = text.font(font).fallback(&Font::builtin());
        }
        let text = match style.style() {
            FontStyle::Normal => text,
            FontStyle::Bold => text.bold(true),
            FontStyle::Italic | FontStyle::Oblique => text.italic(true),
        };
        text.layout().map_err(|error| DrawingErrorKind::FontError(Box::new(error)))
    }
}

fn to_color(BackendColor { alpha, rgb: (r, g, b) }: BackendColor) -> Color {
    Color::rgba(r, g, b, (255.0 * alpha + 0.5) as u8)
}

fn to_point((x, y): BackendCoord) -> Point {
    Point::new(x.into(), y.into())
}

fn polyline(points: impl IntoIterator<Item = BackendCoord>) -> BezPath {
    let mut points = points.into_iter().map(to_point);
    points.next().map(PathEl::MoveTo).into_iter().chain(points.map(PathEl::LineTo)).collect()
}

impl DrawingBackend for PlottersBackend<'_, '_> {
    type ErrorType = Error;

    fn get_size(&self) -> (u32, u32) {
        let pixels = Rect::new(0.0, 0.0, self.canvas.width().into(), self.canvas.height().into());
        let own = self.canvas.transform().inverse().transform_rect_bbox(pixels);
        (own.x1.round() as u32, own.y1.round() as u32)
    }

    fn ensure_prepared(&mut self) -> Outcome {
        Ok(())
    }

    fn present(&mut self) -> Outcome {
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, color: BackendColor) -> Outcome {
        self.fill(Rect::from_origin_size(to_point(point), (1.0, 1.0)), color)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Outcome {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Outcome {
        let rect = Rect::from_points(to_point(from), to_point(to));
        if fill {
            self.fill(rect, style.color())
        } else {
            self.stroke(rect.to_path(0.0), LineJoin::Miter, style)
        }
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Outcome {
        self.stroke(polyline(path), LineJoin::Round, style)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        center: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Outcome {
        let circle = Circle::new(to_point(center) + Vec2::splat(0.5), radius.into());
        if fill {
            return self.fill(circle, style.color());
        }
        let pen = Stroke::new(style.stroke_width().into());
        self.canvas
            .stroke(circle, &pen, to_color(style.color()))
            .map_err(DrawingErrorKind::DrawingError)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Outcome {
        self.fill(Affine::translate((0.5, 0.5)) * polyline(corners), style.color())
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        place: BackendCoord,
    ) -> Outcome {
        if style.size() == 0.0 {
            return Ok(());
        }
        let (layout, outer) = (self.layout(text, style)?, self.canvas.transform());
        let lines = layout.line_bounds();
        let x = match style.anchor().h_pos {
            HPos::Left => lines.x0,
            HPos::Center => lines.center().x,
            HPos::Right => lines.x1,
        };
        let y = match style.anchor().v_pos {
            VPos::Top => lines.y0,
            VPos::Center => lines.center().y,
            VPos::Bottom => lines.y1,
        };
        let quarters = match style.transform() {
            FontTransform::None => 0.0,
            FontTransform::Rotate90 => 1.0,
            FontTransform::Rotate180 => 2.0,
            FontTransform::Rotate270 => 3.0,
        };
        let turn = Affine::new(Affine::rotate(quarters * FRAC_PI_2).as_coeffs().map(f64::round));
        // A baseline between two rows of pixels would blur the letters.
        let to_place =
            (turn * Affine::translate((-x, -y.round()))).then_translate(to_point(place).to_vec2());
        self.canvas
            .submit_scene(&layout.to_scene(), outer * to_place)
            .map_err(DrawingErrorKind::DrawingError)
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        text: &str,
        style: &S,
    ) -> Outcome<(u32, u32)> {
        if style.size() == 0.0 {
            return Ok((0, 0));
        }
        let size = self.layout(text, style)?.line_bounds().size().ceil();
        Ok((size.width as u32, size.height as u32))
    }

    fn blit_bitmap(
        &mut self,
        corner: BackendCoord,
        (width, height): (u32, u32),
        rgb: &[u8],
    ) -> Outcome {
        let rgba: Vec<_> = rgb.as_chunks().0.iter().flat_map(|&[r, g, b]| [r, g, b, 255]).collect();
        let area = Rect::from_origin_size(to_point(corner), (f64::from(width), f64::from(height)));
        let drawn = Image::from_rgba(width, height, rgba)
            .and_then(|image| self.canvas.draw_image(&image, area));
        drawn.map_err(DrawingErrorKind::DrawingError)
    }
}
