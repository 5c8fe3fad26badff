//! Scenes that keep their boundaries, for a tool that pans and zooms.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{Affine, Size, Vec2};

use super::boundaries::{BoundaryFinder, Form};
use super::plan::Viewport;
use crate::raster::{Boundary, KeptBoundary, Mask};
use crate::scene::{AsRegion, KeptRegion, Op, PathBuilder};
use crate::{Scene, threads};

/// The ranges of zoom that are kept. A view that wavers between two must not redo either.
const MAX_ZOOMS: usize = 3;

/// The most points that one range of zoom keeps for any one shape.
const MAX_POINTS: usize = 1 << 20;

/// A [`Scene`] to be drawn many times, under transforms that differ.
///
/// Stroking a scene's shapes and resolving their overlaps is about half of the work of drawing it,
/// and the result survives moving, turning and shrinking. A prepared scene does that work when it is
/// first drawn within a range of zoom, and keeps it. A range spans a factor of √2, and the last
/// three are kept. It holds geometry and no pixels, so it is as exact as the scene itself.
///
/// ```
/// use inkcast::kurbo::{Affine, Circle};
/// use inkcast::{Canvas, Color, PreparedScene, Scene, Stroke};
///
/// let mut scene = Scene::new();
/// scene.stroke(Circle::new((0.0, 0.0), 30.0), &Stroke::new(4.0), Color::BLACK);
/// let prepared = PreparedScene::new(scene);
///
/// let mut canvas = Canvas::new(100, 100)?;
/// for frame in 0..10 {
///     canvas.clear(Color::WHITE);
///     canvas.set_transform(Affine::translate((50.0, 50.0)) * Affine::scale(1.1 + 0.01 * frame as f64));
///     canvas.draw_prepared(&prepared)?;
/// }
/// # Ok::<(), inkcast::Error>(())
/// ```
pub struct PreparedScene {
    scene: Scene,
    /// The one that was used last comes first.
    zooms: Mutex<Vec<Arc<Zoom>>>,
}

/// The boundaries of a scene at the largest scale of one range.
pub(super) struct Zoom {
    scale: f64,
    /// For each call, its boundary and the way from that to the scene. A call has none if it is
    /// text, which is prepared already, or is crisp, a tangle, or huge, or cannot be drawn.
    boundaries: Vec<Option<(KeptBoundary, Affine)>>,
}

impl PreparedScene {
    /// Takes a scene. The work is done, and any fault reported, when it is drawn with
    /// [`Canvas::draw_prepared`](crate::Canvas::draw_prepared).
    pub fn new(scene: Scene) -> Self {
        Self { scene, zooms: Mutex::default() }
    }

    /// The scene that it draws.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The range of zoom that `to_pixels` is in, unless that is degenerate.
    pub(super) fn zoom_for(&self, to_pixels: Affine, threads: usize) -> Option<Arc<Zoom>> {
        let [a, b, c, d, ..] = to_pixels.as_coeffs();
        let stretch = (Vec2::new(a + d, b - c).hypot2().sqrt()
            + Vec2::new(a - d, b + c).hypot2().sqrt())
            / 2.0;
        // The borders lie between the round numbers that views tend to rest on.
        let scale = libm::exp2(libm::ceil(2.0 * libm::log2(stretch) - 0.5) / 2.0 + 0.25);
        if !(scale.is_normal() && to_pixels.is_finite()) {
            return None;
        }
        let mut zooms = self.zooms.lock().unwrap_or_else(PoisonError::into_inner);
        let zoom = match zooms.iter().position(|zoom| zoom.scale == scale) {
            Some(index) => zooms.remove(index),
            None => Arc::new(Zoom::new(&self.scene, scale, threads)),
        };
        zooms.truncate(MAX_ZOOMS - 1);
        zooms.insert(0, zoom.clone());
        Some(zoom)
    }
}

impl Zoom {
    fn new(scene: &Scene, scale: f64, threads: usize) -> Self {
        let mut boundaries = vec![None; scene.ops.len()];
        let count = threads::count(threads, scene.ops.len() / 16);
        let mut workers: Vec<_> = std::iter::repeat_with(Default::default).take(count).collect();
        let calls = scene.ops.chunks(16).zip(boundaries.chunks_mut(16));
        threads::share(&mut workers, calls, |worker, (ops, slots)| {
            ops.iter().zip(slots).for_each(|(op, slot)| *slot = keep(op, scale, worker));
        });
        Self { scale, boundaries }
    }

    /// Replaces `boundary` with that of a call, and returns whether it could.
    pub(super) fn place(&self, index: usize, viewport: &Viewport, boundary: &mut Boundary) -> bool {
        let Some(Some((kept, to_scene))) = self.boundaries.get(index) else { return false };
        kept.place(viewport.to_pixels * *to_scene, viewport.size(), boundary)
    }
}

/// Resolves a call's region on a canvas of its own, which holds all of it.
fn keep(
    op: &Op,
    scale: f64,
    (paths, finder, boundary): &mut (PathBuilder, BoundaryFinder, Boundary),
) -> Option<(KeptBoundary, Affine)> {
    let (region, placement) = op
        .region()
        .filter(|(region, _)| matches!(region, KeptRegion::Fill(..) | KeptRegion::Stroke(..)))?;
    let scaled = placement.then_scale(scale);
    let bounds = paths.bounds(region.as_region(), scaled).ok()??.inflate(2.0, 2.0).expand();
    let side = f64::from(Mask::MAX_SIDE);
    if bounds.size().max_side() > side {
        return None;
    }
    finder.form = Form::Chords;
    let corner = bounds.origin().to_vec2();
    finder
        .find(region.as_region(), scaled.then_translate(-corner), Size::new(side, side), boundary)
        .ok()?;
    Some((
        KeptBoundary::new(boundary, MAX_POINTS)?,
        Affine::translate(corner).then_scale(scale.recip()),
    ))
}

impl From<Scene> for PreparedScene {
    fn from(scene: Scene) -> Self {
        Self::new(scene)
    }
}

impl fmt::Debug for PreparedScene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Prepared{:?}", self.scene)
    }
}
