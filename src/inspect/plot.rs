//! A curve on axes, with its control polygon and the construction of a point.

use kurbo::{Affine, BezPath, Circle, Line, Point, Rect, Shape, Size, Vec2};

use super::axis::ticks;
use super::{CONTROL, INK, MAX_DETAILS, marks::ALERT};
use crate::curve::Spline;
use crate::{Color, Error, LineCap, LineJoin, Result, Scene, Stroke, Text};

const GRID: Color = Color::rgb(228, 231, 236);
/// The colours of the levels of a construction, in turn.
const LEVELS: [Color; 4] = [
    Color::rgb(0, 140, 100),
    Color::rgb(217, 126, 0),
    Color::rgb(140, 70, 190),
    Color::rgb(0, 150, 200),
];
/// The pixels between the frame and what it holds.
const PADDING: f64 = 28.0;
/// Up to this many control points are numbered.
const MAX_NUMBERED: usize = 16;
/// A curve that is this many times longer one way than the other gets a scale for each axis.
const MAX_ASPECT: f64 = 20.0;

/// Draws a curve as a line with y up, fitted to axes. The colours are meant for a white background.
///
/// ```
/// use inkcast::{Frame, curve::Bezier, inspect::Plot, kurbo::Point};
///
/// let points = [(0.0, 0.0), (1.0, 2.0), (3.0, 2.0), (4.0, 0.0)].map(Point::from);
/// let curve = Bezier::new(&points)?;
/// let plot = Plot::new(curve.clone().into()).control_polygon(points).construction(curve.construction(0.5));
/// assert!(Frame::new().render(&plot.to_scene()?)?.width() > 640);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    curve: Spline,
    polygon: Vec<Point>,
    is_polygon_closed: bool,
    constructions: Vec<Vec<Vec<Point>>>,
    size: Option<Size>,
    color: Color,
}

impl Plot {
    /// A plot of only the curve.
    pub fn new(curve: Spline) -> Self {
        Self {
            curve,
            polygon: Vec::new(),
            is_polygon_closed: false,
            constructions: Vec::new(),
            size: None,
            color: Color::rgb(30, 90, 200),
        }
    }

    /// Shows these points, joined in order, and round again if the curve is closed.
    pub fn control_polygon(self, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            polygon: points.into_iter().collect(),
            is_polygon_closed: self.curve.is_closed(),
            ..self
        }
    }

    /// Adds the levels of a [construction](crate::curve::Bezier::construction), the last of which is
    /// the point on the curve.
    pub fn construction(mut self, levels: Vec<Vec<Point>>) -> Self {
        self.constructions.push(levels);
        self
    }

    /// Makes the whole plot this many pixels wide and high, from (0, 0). By default its frame is at
    /// most 640 by 480, in the shape of the curve.
    pub fn size(self, width: f64, height: f64) -> Self {
        Self { size: Some(Size::new(width, height)), ..self }
    }

    /// Sets the colour of the curve.
    pub fn color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    /// The picture, in pixels.
    ///
    /// # Errors
    /// If the size is under 160 or over 16,384 pixels a side, or there are over 50,000 points to show.
    pub fn to_scene(&self) -> Result<Scene> {
        let points = || self.polygon.iter().chain(self.constructions.iter().flatten().flatten());
        if points().count() + self.curve.pieces().len() > 2 * MAX_DETAILS
            || points().count() > MAX_DETAILS
        {
            return Err(Error::limit(format!("a plot shows at most {MAX_DETAILS} points")));
        }
        let (frame, view) = self.fit(
            points().fold(self.curve.bounding_box(), |bounds, &point| bounds.union_pt(point)),
        )?;
        let mut scene = Scene::new();
        draw_axes(&mut scene, frame, view)?;
        let mut polygon: Vec<_> = self.polygon.iter().map(|&point| view * point).collect();
        polygon.extend(polygon.first().copied().filter(|_| self.is_polygon_closed));
        draw_polyline(&mut scene, &polygon, CONTROL);
        for (index, &point) in polygon
            .iter()
            .take(self.polygon.len())
            .enumerate()
            .filter(|_| self.polygon.len() <= MAX_NUMBERED)
        {
            scene.draw_text(&label(format!("P{index}"), INK), point + Vec2::new(7.0, -7.0))?;
        }
        // After the labels, whose halos would cut it.
        let [across, _, _, down, ..] = view.as_coeffs();
        let pen = Stroke::new(2.5).join(LineJoin::Round).cap(LineCap::Round);
        scene.stroke(view * self.curve.to_path(0.01 / across.max(-down)), &pen, self.color);
        self.constructions
            .iter()
            .try_for_each(|levels| draw_construction(&mut scene, levels, view, frame))?;
        Ok(scene)
    }

    /// The frame in pixels, and the way from the curve's coordinates into it.
    fn fit(&self, bounds: Rect) -> Result<(Rect, Affine)> {
        let whole = self.size.unwrap_or(Size::new(720.0, 528.0));
        if ![whole.width, whole.height].iter().all(|side| (160.0..=16384.0).contains(side)) {
            return Err(Error::invalid(format!(
                "a plot must be 160 to 16384 pixels a side, not {} by {}",
                whole.width, whole.height
            )));
        }
        let mut frame = Rect::new(64.0, 16.0, whole.width - 16.0, whole.height - 32.0);
        // A point, or what rounding leaves of one, still needs some extent.
        let least = 1e-9 * bounds.center().x.abs().max(bounds.center().y.abs());
        let longest = Some(bounds.size().max_side())
            .filter(|&side| side > least && side > 1e-200)
            .unwrap_or((1e9 * least).max(1.0));
        let room = frame.inset(-PADDING).size();
        let scales = [(room.width, bounds.width()), (room.height, bounds.height())]
            .map(|(room, side)| room / if side > 1e-9 * longest { side } else { longest });
        let even = scales[0].min(scales[1]);
        let [across, down] =
            if scales[0].max(scales[1]) > MAX_ASPECT * even { scales } else { [even; 2] };
        if self.size.is_none() {
            let side = |length: f64| (length + 2.0 * PADDING).max(160.0).round();
            frame = frame.with_size((side(across * bounds.width()), side(down * bounds.height())));
        }
        let view =
            Affine::translate(-bounds.center().to_vec2()).then_scale_non_uniform(across, -down);
        Ok((frame, view.then_translate(frame.center().to_vec2())))
    }
}

fn label(words: String, color: Color) -> Text {
    Text::new(words)
        .size(13.0)
        .color(color)
        .stroke(&Stroke::new(3.0).join(LineJoin::Round), Color::WHITE)
}

fn draw_axes(scene: &mut Scene, frame: Rect, view: Affine) -> Result<()> {
    let ([across, _, _, down, shift_x, shift_y], pen) = (view.as_coeffs(), Stroke::new(1.0));
    let color = |value: f64| if value == 0.0 { CONTROL } else { GRID };
    for (value, words) in ticks([frame.x0, frame.x1].map(|x| (x - shift_x) / across), across) {
        let x = (view * Point::new(value, 0.0)).x;
        scene.stroke(Line::new((x, frame.y0), (x, frame.y1)), &pen, color(value));
        scene.draw_label(&label(words, INK), (x, frame.y1 + 6.0), (0.5, 0.0))?;
    }
    for (value, words) in ticks([frame.y1, frame.y0].map(|y| (y - shift_y) / down), -down) {
        let y = (view * Point::new(0.0, value)).y;
        scene.stroke(Line::new((frame.x0, y), (frame.x1, y)), &pen, color(value));
        scene.draw_label(&label(words, INK), (frame.x0 - 8.0, y), (1.0, 0.5))?;
    }
    scene.stroke(frame.inflate(0.5, 0.5), &pen, CONTROL);
    Ok(())
}

fn draw_polyline(scene: &mut Scene, points: &[Point], color: Color) {
    let mut line = BezPath::new();
    for (index, &point) in points.iter().enumerate() {
        if index == 0 { line.move_to(point) } else { line.line_to(point) }
    }
    scene.stroke(line, &Stroke::new(1.3).join(LineJoin::Round), color);
    points.iter().for_each(|&point| scene.fill(Circle::new(point, 3.2), color));
}

fn draw_construction(
    scene: &mut Scene,
    levels: &[Vec<Point>],
    view: Affine,
    frame: Rect,
) -> Result<()> {
    let colors = [CONTROL].into_iter().chain(LEVELS.into_iter().cycle());
    for (level, color) in levels.iter().zip(colors) {
        draw_polyline(scene, &level.iter().map(|&point| view * point).collect::<Vec<_>>(), color);
    }
    let Some(&point) = levels.last().and_then(|level| level.first()) else { return Ok(()) };
    let short = |value: f64| {
        format!("{value:.3e}").parse::<f64>().map_or(String::new(), |own| {
            if (1e-4..1e9).contains(&own.abs()) || own == 0.0 {
                format!("{}", own + 0.0)
            } else {
                format!("{own:e}")
            }
        })
    };
    let at = view * point;
    scene.fill(Circle::new(at, 5.0), ALERT);
    // The words lean towards the middle, so that they stay in the frame.
    let anchor = ((at.x - frame.x0) / frame.width(), 0.0);
    scene.draw_label(
        &label(format!("({}, {})", short(point.x), short(point.y)), ALERT),
        at + Vec2::new(0.0, 9.0),
        anchor,
    )
}
