//! Carrying out calls on a canvas's pixels, with buffers that last from call to call.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Size};

use crate::image::PixelView;
use crate::paint::tone::Tone;
use crate::raster::{BAND, Boundary, SimdLevel, shape_tolerance};
use crate::render::boundaries::BoundaryFinder;
use crate::render::compositor::{Compositor, Inside};
use crate::render::painting::PlanPainter;
use crate::render::plan::{Plan, Spares, Viewport};
use crate::render::prepared::Zoom;
use crate::scene::{AsRegion, KeptRegion, Op, Region};
use crate::{Result, Scene, threads};

/// All of a canvas but its pixels and its transform.
pub(super) struct Tools {
    pub(super) threads: usize,
    pub(super) is_seamless: bool,
    finder: BoundaryFinder,
    boundary: Boundary,
    spares: Spares,
    painter: PlanPainter,
    /// Those of the other threads.
    helpers: Vec<PlanPainter>,
    /// The calls within an open effect. They wait for its end, since it draws them more than once.
    waiting: Scene,
}

fn new_painter() -> PlanPainter {
    PlanPainter::new(Compositor::new(SimdLevel::default()))
}

impl Tools {
    pub(super) fn new() -> Self {
        let (finder, boundary, spares, helpers, waiting) = Default::default();
        Self {
            threads: 1,
            is_seamless: false,
            finder,
            boundary,
            spares,
            painter: new_painter(),
            helpers,
            waiting,
        }
    }

    /// The number of open clips and layers.
    pub(super) fn depth(&self) -> usize {
        self.painter.compositor.depth() + self.waiting.depth()
    }

    pub(super) fn has_layer(&self) -> bool {
        self.painter.compositor.has_layer() || self.waiting.depth() > 0
    }

    pub(super) fn close_all(&mut self) {
        self.painter.compositor.close_all();
        self.waiting.clear();
    }

    pub(super) fn run(&mut self, op: Op<impl AsRegion>, pixels: &mut PixelView<'_>) -> Result<()> {
        op.validate(self.depth())?;
        let mut to_pixels = Affine::IDENTITY;
        if let Some((region, transform)) = op.region() {
            let size = Size::new(pixels.area.right.into(), pixels.area.bottom.into());
            self.finder.find(region.as_region(), transform, size, &mut self.boundary)?;
            to_pixels = transform;
        }
        if self.waiting.depth() > 0 || matches!(op, Op::Effect(..)) {
            let kept =
                op.region().map(|(region, _)| keep(region.as_region(), to_pixels)).transpose()?;
            return self.defer(op.map(|_| kept.expect("a call with a region has kept it")), pixels);
        }
        self.painter.compositor.run(&op, Inside::Boundary(&self.boundary), to_pixels, pixels);
        Ok(())
    }

    fn defer(&mut self, op: Op, pixels: &mut PixelView<'_>) -> Result<()> {
        self.waiting.submit(op);
        if self.waiting.depth() > 0 {
            return Ok(());
        }
        let scene = std::mem::take(&mut self.waiting);
        self.run_scene((&scene, None), Affine::IDENTITY, pixels)
    }

    /// Draws a scene. Every boundary is found before any is painted, so a fault changes no pixel.
    pub(super) fn run_scene(
        &mut self,
        (scene, zoom): (&Scene, Option<&Zoom>),
        to_pixels: Affine,
        pixels: &mut PixelView<'_>,
    ) -> Result<()> {
        let to_pixels = scene.snapped(to_pixels);
        let (width, height, threads) = (pixels.area.right, pixels.area.bottom, self.threads);
        let viewport = Viewport {
            width,
            height,
            to_pixels,
            chord_tolerance: None,
            tone: Tone::LINEAR,
            is_seamless: self.is_seamless,
            threads,
        };
        let plan = Plan::new(scene, zoom, &viewport, self.depth(), &mut self.spares)?;
        if self.waiting.depth() > 0 {
            self.waiting.submit_scene(scene, to_pixels);
        } else if self.depth() > 0 || pixels.area.is_empty() {
            // The open clips and layers belong to this compositor, and span the canvas.
            self.painter.paint_all(&plan, pixels);
        } else {
            self.paint_in_bands(&plan, &viewport, pixels);
        }
        plan.recycle(&mut self.spares);
        Ok(())
    }

    /// Finishes each band before the next, so that its pixels are fetched from memory only once.
    fn paint_in_bands(&mut self, plan: &Plan<'_>, viewport: &Viewport, pixels: &mut PixelView<'_>) {
        self.helpers.resize_with(viewport.painters() - 1, new_painter);
        let mut painters: Vec<_> =
            std::iter::once(&mut self.painter).chain(&mut self.helpers).collect();
        let PixelView { stride, format, .. } = *pixels;
        let bands = pixels
            .data
            .chunks_mut(stride.saturating_mul(BAND as usize))
            .zip(0..viewport.height.div_ceil(BAND) as usize);
        threads::share(&mut painters, bands, |painter, (data, band)| {
            painter.paint_band(
                plan,
                &mut PixelView { data, stride, area: viewport.band(band), format },
            );
        });
    }
}

/// A copy of a borrowed region, which is exact under `to_pixels`.
fn keep(region: Region<'_>, to_pixels: Affine) -> Result<KeptRegion> {
    Ok(match region {
        Region::Shape(shape, style) => {
            let elements = shape.elements(shape_tolerance(to_pixels), &mut Vec::new())?.to_vec();
            (BezPath::from_vec(elements), style).into()
        }
        Region::Union(parts) => KeptRegion::Union(Arc::from(parts)),
        #[cfg(feature = "svg")]
        Region::Crisp(inner) => inner.clone().crisp_if(true),
    })
}
