//! Pictures that explain curves: the continuity of an outline, and the plot of a spline.

mod axis;
mod comb;
mod marks;
mod plot;

use kurbo::{Affine, BezPath, Circle, PathEl, Point, Rect, Shape, Vec2};

use crate::curve::{Continuity, Flaw, PathData, Spline};
use crate::{Color, Error, LineJoin, Result, Scene, Stroke, Text};
use marks::Mark;
pub use plot::Plot;

const INK: Color = Color::rgb(28, 32, 40);
const CONTROL: Color = Color::rgb(135, 142, 153);
/// The most joins and segments in one picture. More could not be told apart.
const MAX_DETAILS: usize = 50_000;
/// The most near misses of one outline that get their size written beside them.
const MAX_LABELS: usize = 24;

/// An outline and what was found in it, for an [`Inspector`] to draw.
#[derive(Clone, Debug)]
pub struct Specimen {
    path: PathData,
    report: Continuity,
    polygon: BezPath,
    caption: String,
}

impl Specimen {
    /// A path with its [`continuity`](crate::curve::continuity).
    pub fn new(path: PathData, report: Continuity) -> Self {
        let mut polygon = BezPath::new();
        let mut from = Point::ZERO;
        for element in path.control_elements() {
            let legs: &[[Point; 2]] = match element {
                PathEl::QuadTo(a, to) => &[[from, a], [to, a]],
                PathEl::CurveTo(a, b, to) => &[[from, a], [a, b], [to, b]],
                _ => &[],
            };
            for &[a, b] in legs {
                polygon.move_to(a);
                polygon.line_to(b);
            }
            from = element.end_point().unwrap_or(from);
        }
        Self { path, report, polygon, caption: String::new() }
    }

    /// A spline with its [`spline_continuity`](crate::curve::spline_continuity). The control
    /// polygon is that of its Bézier pieces.
    pub fn of_spline(spline: &Spline, report: Continuity) -> Self {
        // The comb shows second derivatives, so the cubics must be far closer than a pixel.
        let path = spline.to_path(1e-8 * spline.bounding_box().size().max_side());
        let points = spline.pieces().iter().flat_map(|piece| piece.bezier().points());
        Self::new(path.into(), report).control_polygon(points.copied())
    }

    /// Shows these control points in place of the path's, as for the spline that it came from.
    #[must_use]
    pub fn control_polygon(mut self, points: impl IntoIterator<Item = Point>) -> Self {
        self.polygon = BezPath::new();
        for point in points {
            if self.polygon.elements().is_empty() {
                self.polygon.move_to(point);
            }
            self.polygon.line_to(point);
        }
        self
    }

    /// Sets the words under the outline.
    #[must_use]
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    fn bounds(&self) -> Rect {
        let points = self.polygon.iter().filter_map(|element| element.end_point());
        points.fold(self.path.bounding_box(), |bounds, point| bounds.union_pt(point))
    }

    fn draw(&self, scene: &mut Scene, place: Affine, outline: BezPath) -> Result<()> {
        let polygon = place * &self.polygon;
        scene.stroke(polygon.clone(), &Stroke::new(0.8), CONTROL);
        scene.stroke(outline, &Stroke::new(1.8).join(LineJoin::Round), INK);
        for element in polygon {
            if let PathEl::LineTo(point) = element {
                scene.fill(Circle::new(point, 2.4), CONTROL);
            }
        }
        for contour in self.report.contours.iter().filter(|contour| !contour.closed) {
            Mark::End.draw(scene, place * contour.start);
            Mark::End.draw(scene, place * contour.end);
        }
        for join in &self.report.joins {
            Mark::of(join).draw(scene, place * join.at);
        }
        for (rank, miss) in self.report.near_misses.iter().enumerate() {
            let at = place * miss.at.midpoint(miss.to);
            Mark::NearMiss.draw(scene, at);
            if rank < MAX_LABELS {
                let words = match miss.flaw {
                    Flaw::Gap if miss.size < 0.01 => format!("gap {:.1e}", miss.size),
                    Flaw::Gap => format!("gap {:.2}", miss.size),
                    Flaw::Kink => format!("{:.2}°", miss.size),
                    Flaw::NotSmooth => format!("{:.2}°, marked smooth", miss.size),
                };
                let label = Text::new(words).size(13.0).color(marks::ALERT);
                let label = label.stroke(&Stroke::new(4.0).join(LineJoin::Round), Color::WHITE);
                scene.draw_text(&label, at + Vec2::new(12.0, -11.0))?;
            }
        }
        Ok(())
    }
}

/// Draws outlines with their control polygons, curvature combs and joins, above a legend. They
/// share one scale, and so do their combs. The colours are meant for a white background.
///
/// ```
/// use inkcast::curve::{PathData, Tolerances, continuity};
/// use inkcast::inspect::{Inspector, Specimen};
/// use inkcast::Frame;
///
/// let path: PathData = "M0 0H10A5 5 0 0 1 15 5".parse()?;
/// let report = continuity(&path, Tolerances::default())?;
/// let scene = Inspector::new().specimen(Specimen::new(path, report)).to_scene()?;
/// assert!(Frame::new().render(&scene)?.width() > 720);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Inspector {
    specimens: Vec<Specimen>,
    size: f64,
    y_up: bool,
}

impl Default for Inspector {
    fn default() -> Self {
        Self { specimens: Vec::new(), size: 720.0, y_up: false }
    }
}

impl Inspector {
    /// An inspector with no specimen yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a specimen. Several are set in rows.
    #[must_use]
    pub fn specimen(mut self, specimen: Specimen) -> Self {
        self.specimens.push(specimen);
        self
    }

    /// Sets the longer side of the largest specimen, from 16 to 16,384 pixels. 720 by default.
    #[must_use]
    pub fn size(self, pixels: f64) -> Self {
        Self { size: pixels, ..self }
    }

    /// Sets whether y points up, as in a glyph's outline.
    #[must_use]
    pub fn y_up(self, y_up: bool) -> Self {
        Self { y_up, ..self }
    }

    /// The picture, in pixels.
    ///
    /// # Errors
    /// If the size is out of range, nothing has a length, or there are over 50,000 segments.
    pub fn to_scene(&self) -> Result<Scene> {
        let scale = self.scale()?;
        let view = Affine::scale_non_uniform(scale, if self.y_up { -scale } else { scale });
        let outlines: Vec<_> =
            self.specimens.iter().map(|s| view * s.path.to_path(1e-4 / scale)).collect();
        let combs = comb::combs(&outlines, 0.06 * self.size);
        let boxes: Vec<_> = (self.specimens.iter().zip(&combs))
            .map(|(specimen, comb)| comb.widen(view.transform_rect_bbox(specimen.bounds())))
            .collect();
        let columns = if boxes.len() <= 3 { 3 } else { (boxes.len() - 1).isqrt() + 1 };
        let mut scene = Scene::new();
        let mut panels = self.specimens.iter().zip(outlines).zip(combs);
        let (mut top, mut width) = (0.0, 0.0_f64);
        for row in boxes.chunks(columns) {
            // One shift in y for the row keeps its glyphs on one baseline.
            let span = row.iter().fold(row[0], |span, bounds| span.union(*bounds));
            let mut left = 0.0;
            for (bounds, ((specimen, outline), comb)) in row.iter().zip(&mut panels) {
                let shift = Affine::translate((left - bounds.x0, top - span.y0));
                comb.draw(&mut scene, shift);
                specimen.draw(&mut scene, shift * view, shift * outline)?;
                let caption = Text::new(&specimen.caption).size(14.0).color(INK);
                if !specimen.caption.is_empty() {
                    scene.draw_text(&caption, (left, top + span.height() + 26.0))?;
                }
                left += bounds.width().max(150.0) + 48.0;
            }
            width = width.max(left - 48.0);
            top += span.height() + 64.0;
        }
        let has_rounded = self
            .specimens
            .iter()
            .flat_map(|own| &own.report.joins)
            .any(|join| Mark::of(join) == Mark::Rounded);
        marks::legend(&mut scene, top, width.max(800.0), has_rounded)?;
        Ok(scene)
    }

    /// Pixels to a unit of the specimens.
    fn scale(&self) -> Result<f64> {
        if !(16.0..=16384.0).contains(&self.size) {
            let size = self.size;
            return Err(Error::invalid(format!("the size must be 16 to 16384 pixels, not {size}")));
        }
        let details = |s: &Specimen| s.path.control_elements().count().max(s.report.joins.len());
        if self.specimens.iter().map(details).sum::<usize>() > MAX_DETAILS {
            return Err(Error::limit(format!("a picture shows at most {MAX_DETAILS} segments")));
        }
        let extent =
            self.specimens.iter().map(|s| s.bounds().size().max_side()).fold(0.0, f64::max);
        Some(self.size / extent)
            .filter(|scale| scale.is_normal())
            .ok_or_else(|| Error::invalid("nothing to inspect: no outline has a finite length"))
    }
}
