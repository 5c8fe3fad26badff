//! A scene with all its boundaries found, ready to be drawn a band at a time in any order.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kurbo::{Affine, Size};
use tiny_skia::BlendMode;

use super::blurred::Blurred;
use super::boundaries::{BoundaryFinder, Form};
use super::compositor::Inside;
use super::effects::{Apart, Call, Nesting, expand};
#[cfg(feature = "svg")]
use super::filtered::{Budget, Filtered};
use super::prepared::Zoom;
use super::twins::twins;
use crate::paint::tone::Tone;
use crate::raster::{BAND, Boundary, Chord, Coverage, Edges, PixelBox, Scanner};
use crate::scene::{AsRegion, Op};
use crate::{Color, Error, Result, Scene, threads};

/// About this much work is worth a thread of its own.
const WORK_PER_THREAD: usize = 2048;
const PIXELS_PER_THREAD: usize = 1 << 16;

/// The most pieces of outline in a scene. It bounds the memory.
const MAX_PIECES: usize = 1 << 25;

/// A scene with more blocks of chords than this keeps its curves, which take less memory.
const MAX_CHORD_BLOCKS: usize = 1 << 20;

/// Where and how a scene is to be drawn.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) to_pixels: Affine,
    pub(super) chord_tolerance: Option<f64>,
    pub(super) tone: Tone,
    pub(super) is_seamless: bool,
    /// Zero for one on each core.
    pub(super) threads: usize,
}

impl Viewport {
    pub(super) fn size(&self) -> Size {
        Size::new(self.width.into(), self.height.into())
    }

    /// The number of threads that draw bands.
    pub(super) fn painters(&self) -> usize {
        threads::count(self.threads, self.width as usize * self.height as usize / PIXELS_PER_THREAD)
    }

    /// The pixels of one band.
    pub(super) fn band(&self, band: usize) -> PixelBox {
        let top = band as u32 * BAND;
        PixelBox::new(0..self.width, top..self.height.min(top + BAND))
    }
}

pub(super) struct Plan<'a> {
    pub(super) ops: Vec<PlannedOp<'a>>,
    /// For each band, the calls that matter there.
    pub(super) bands: Vec<Vec<u32>>,
    /// What each thread found.
    stores: Vec<Store>,
    pub(super) blurred: Vec<Blurred<'a>>,
    #[cfg(feature = "svg")]
    pub(super) filtered: Vec<Filtered<'a>>,
    pub(super) is_seamless: bool,
}

pub(super) struct PlannedOp<'a> {
    pub(super) op: &'a Op,
    pub(super) to_pixels: Affine,
    pub(super) bounds: PixelBox,
    /// Its index in its scene.
    index: u32,
    store: u32,
    kept: Kept,
    /// Set for a fill in one colour, so that drawing it need not fetch the call from memory.
    pub(super) color: Option<Color>,
    /// Whether it paints straight onto the picture, with no layer or clip in the way.
    pub(super) is_direct: bool,
    /// In a seamless plan, whether it only lays paint over what is there. A group and its `pop` are
    /// plain if all within them is.
    pub(super) is_plain: bool,
}

/// Where the inside of a call's region is in its [`Store`].
#[derive(Clone)]
enum Kept {
    /// A small shape is scanned at once, while its boundary is still in cache.
    Runs(Range<usize>),
    /// The same in a seamless plan: an index among the [`Store::outlined`].
    Outlined(usize),
    Boundary(usize),
    /// A clip that is yet to be given the boundary of an earlier one.
    Twin,
    /// An effect has no region, but one of [`Plan::blurred`].
    Blurred(usize),
    /// Or it has one of [`Plan::filtered`].
    #[cfg(feature = "svg")]
    Filtered(usize),
}

#[derive(Default)]
struct Store {
    coverage: Coverage,
    /// Those past `used` are kept for their buffers.
    boundaries: Vec<Boundary>,
    used: usize,
    outlined: Vec<Outlined>,
    edges: Edges,
}

/// Where the parts of a small shape are in its [`Store`].
struct Outlined {
    runs: Range<usize>,
    /// Its chords and its curves, unless it is a tangle.
    edges: Option<[Range<usize>; 2]>,
}

impl Store {
    fn outline(&mut self, boundary: &Boundary, runs: Range<usize>) -> Kept {
        let edges = (!boundary.is_tangled()).then(|| {
            let (chords, curves) = (self.edges.chords.len(), self.edges.curves.len());
            boundary.add_edges(0, &mut self.edges);
            [chords..self.edges.chords.len(), curves..self.edges.curves.len()]
        });
        self.outlined.push(Outlined { runs, edges });
        Kept::Outlined(self.outlined.len() - 1)
    }
}

/// Finds boundaries on one thread.
#[derive(Default)]
struct Worker {
    finder: BoundaryFinder,
    scanner: Scanner,
    boundary: Boundary,
    store: Store,
}

/// The buffers of the last plan, which the next is likely to resemble.
#[derive(Default)]
pub(super) struct Spares {
    workers: Vec<Worker>,
    bands: Vec<Vec<u32>>,
    /// What the filters of the plan at hand have cost.
    #[cfg(feature = "svg")]
    pub(super) filters: Budget,
}

/// How much the threads have kept so far.
#[derive(Default)]
struct Totals {
    pieces: AtomicUsize,
    chord_blocks: AtomicUsize,
}

impl Totals {
    fn has_too_many_chords(&self) -> bool {
        self.chord_blocks.load(Relaxed) > MAX_CHORD_BLOCKS
    }

    fn has_too_many_pieces(&self) -> bool {
        self.pieces.load(Relaxed) > MAX_PIECES
    }
}

impl Worker {
    /// Finds and keeps the inside of a call's region. Returns its pieces, and its blocks of chords.
    fn plan(
        &mut self,
        planned: &mut PlannedOp<'_>,
        viewport: &Viewport,
        zoom: Option<&Zoom>,
    ) -> Result<[usize; 2]> {
        let Some((region, placement)) = planned.op.region() else { return Ok([0, 0]) };
        if matches!(planned.kept, Kept::Twin) {
            return Ok([0, 0]);
        }
        let Self { finder, scanner, boundary, store } = self;
        planned.to_pixels = viewport.to_pixels * placement;
        let is_placed =
            zoom.is_some_and(|zoom| zoom.place(planned.index as usize, viewport, boundary));
        let has_chords = !is_placed
            && finder.find(region.as_region(), planned.to_pixels, viewport.size(), boundary)?;
        (planned.bounds, planned.color) = (boundary.bounds(), planned.op.plain_color());
        // Seams need the edges of what is scanned now, and those of a line of text are many.
        let is_small = boundary.is_small() && (boundary.is_narrow() || !viewport.is_seamless);
        if is_small && boundary.slabs.is_empty() && matches!(planned.op, Op::Draw(..)) {
            let (first, size) = (store.coverage.runs.len(), store.coverage.size());
            scanner.scan(boundary, planned.bounds.rows(), &mut store.coverage);
            let runs = first..store.coverage.runs.len();
            if viewport.is_seamless {
                planned.kept = store.outline(boundary, runs);
                return Ok([boundary.len(), 0]);
            }
            planned.kept = Kept::Runs(runs);
            return Ok([((store.coverage.size() - size) / 256).min(boundary.len()), 0]);
        }
        let count = boundary.len().max(1);
        store.boundaries.resize_with(store.boundaries.len().max(store.used + 1), Boundary::default);
        std::mem::swap(boundary, &mut store.boundaries[store.used]);
        planned.kept = Kept::Boundary(store.used);
        store.used += 1;
        Ok([count, if has_chords { count } else { 0 }])
    }
}

impl<'a> Plan<'a> {
    /// The plan for drawing `scene` within `depth` open clips and layers. `zoom` may hold its
    /// boundaries already.
    pub(super) fn new(
        scene: &'a Scene,
        zoom: Option<&Zoom>,
        viewport: &Viewport,
        depth: usize,
        spares: &mut Spares,
    ) -> Result<Self> {
        #[cfg(feature = "svg")]
        spares.filters.start(viewport);
        Self::of(scene.closed_ops().zip(0..), zoom, (viewport, depth, Nesting::NONE), spares)
    }

    /// The same for some of a scene's calls, which leave nothing open.
    pub(super) fn of(
        mut calls: impl Iterator<Item = Call<'a>>,
        zoom: Option<&Zoom>,
        (viewport, depth, nesting): (&Viewport, usize, Nesting),
        spares: &mut Spares,
    ) -> Result<Self> {
        let planned = |(op, index)| PlannedOp {
            op,
            index,
            to_pixels: viewport.to_pixels,
            bounds: PixelBox::default(),
            store: 0,
            kept: Kept::Runs(0..0),
            color: None,
            is_direct: false,
            is_plain: false,
        };
        let (mut ops, mut apart) = (Vec::with_capacity(calls.size_hint().0), Apart::default());
        expand(&mut calls, (viewport.to_pixels, nesting), &planned, (&mut ops, &mut apart))?;
        let twins = twins(ops.iter().map(|planned| planned.op));
        twins.iter().for_each(|&(twin, _)| ops[twin].kept = Kept::Twin);
        let regions = ops.iter().filter_map(|planned| planned.op.region());
        let work = || regions.map(|(region, _)| region.as_region().work()).sum::<usize>();
        let shares =
            if viewport.threads == 1 { 1 } else { ops.len().min(work() / WORK_PER_THREAD) };
        let count = threads::count(viewport.threads, shares);
        spares.workers.resize_with(spares.workers.len().max(count), Worker::default);
        let workers = &mut spares.workers[..count];
        if !find_all(&mut ops, zoom, viewport, workers, Form::Quickest)? {
            find_all(&mut ops, zoom, viewport, workers, Form::Compact)?;
        }
        for (twin, first) in twins {
            ops[twin] = PlannedOp { kept: ops[first].kept.clone(), ..ops[first] };
        }
        let stores = workers.iter_mut().map(|worker| std::mem::take(&mut worker.store)).collect();
        let mut plan = Self {
            ops,
            bands: std::mem::take(&mut spares.bands),
            stores,
            blurred: Vec::new(),
            #[cfg(feature = "svg")]
            filtered: Vec::new(),
            is_seamless: viewport.is_seamless,
        };
        for calls in apart.blurred {
            let (planned, blurred) =
                (&mut plan.ops[calls.place], Blurred::new(calls, zoom, viewport, spares)?);
            (planned.bounds, planned.kept) = (blurred.bounds, Kept::Blurred(plan.blurred.len()));
            plan.blurred.push(blurred);
        }
        #[cfg(feature = "svg")]
        for (shown, calls) in super::filtered::unclipped(&plan.ops, viewport, apart.filtered) {
            let (planned, filtered) =
                (&mut plan.ops[calls.place], Filtered::new(calls, shown, viewport, spares)?);
            (planned.bounds, planned.kept) = (filtered.bounds, Kept::Filtered(plan.filtered.len()));
            plan.filtered.push(filtered);
        }
        plan.sort_into_bands(viewport.height, depth)?;
        if plan.is_seamless {
            plan.find_plain_calls();
        }
        Ok(plan)
    }

    /// Hands the buffers on to the next plan.
    pub(super) fn recycle(self, spares: &mut Spares) {
        spares.workers.iter_mut().zip(self.stores).for_each(|(worker, store)| worker.store = store);
        spares.bands = self.bands;
    }

    #[inline]
    pub(super) fn inside(&self, planned: &PlannedOp<'_>) -> Inside<'_> {
        let store = &self.stores[planned.store as usize];
        match &planned.kept {
            Kept::Runs(runs) => {
                Inside::Scanned(store.coverage.view_of(runs.clone()), planned.bounds)
            }
            Kept::Outlined(index) => Inside::Scanned(
                store.coverage.view_of(store.outlined[*index].runs.clone()),
                planned.bounds,
            ),
            Kept::Boundary(index) => Inside::Boundary(&store.boundaries[*index]),
            _ => Inside::Scanned(store.coverage.view_of(0..0), planned.bounds),
        }
    }

    /// In a seamless plan, at least a region's chords in the band that holds row `y`. A tangle has none.
    pub(super) fn chords<'b>(
        &'b self,
        planned: &PlannedOp<'_>,
        y: u32,
        scratch: &'b mut Edges,
    ) -> Option<&'b [Chord]> {
        let store = &self.stores[planned.store as usize];
        scratch.clear();
        let curves = match planned.kept {
            Kept::Outlined(index) => {
                let [chords, curves] = store.outlined[index].edges.clone()?;
                if curves.is_empty() {
                    return Some(&store.edges.chords[chords]);
                }
                scratch.chords.extend(&store.edges.chords[chords]);
                &store.edges.curves[curves]
            }
            Kept::Boundary(index) if !store.boundaries[index].is_tangled() => {
                store.boundaries[index].add_edges(y, scratch);
                &scratch.curves
            }
            _ => return None,
        };
        curves.iter().for_each(|curve| curve.add_chords(y, &mut scratch.chords));
        Some(&scratch.chords)
    }

    fn find_plain_calls(&mut self) {
        let mut open = Vec::new();
        for index in 0..self.ops.len() {
            self.ops[index].is_plain = match self.ops[index].op {
                Op::Draw(.., paint) => paint.blend == BlendMode::SourceOver,
                Op::Clip(..) => true,
                Op::Layer(style) => {
                    style.blend == BlendMode::SourceOver && !style.luminance_to_alpha
                }
                Op::Pop => open.pop().is_some_and(|group: usize| self.ops[group].is_plain),
                Op::Effect(..) | Op::StrayPop => false,
            };
            if let Some(&group) = open.last() {
                self.ops[group].is_plain &= self.ops[index].is_plain;
            }
            open.extend(matches!(self.ops[index].op, Op::Clip(..) | Op::Layer(_)).then_some(index));
        }
    }

    /// What a call draws, if it stands for an effect.
    pub(super) fn blurred(&self, planned: &PlannedOp<'_>) -> Option<&Blurred<'a>> {
        if let Kept::Blurred(index) = planned.kept { self.blurred.get(index) } else { None }
    }

    /// What a call draws, if it stands for a filter.
    #[cfg(feature = "svg")]
    pub(super) fn filtered(&self, planned: &PlannedOp<'_>) -> Option<&Filtered<'a>> {
        if let Kept::Filtered(index) = planned.kept { self.filtered.get(index) } else { None }
    }

    /// The pixels that anything is drawn on.
    pub(super) fn bounds(&self) -> PixelBox {
        let drawn =
            self.ops.iter().filter(|planned| matches!(planned.op, Op::Draw(..) | Op::Effect(..)));
        drawn.fold(PixelBox::default(), |all, planned| all.union(planned.bounds))
    }

    /// Checks each call, and lists it in the bands that it draws in. A group goes where its content does.
    fn sort_into_bands(&mut self, height: u32, depth: usize) -> Result<()> {
        let everywhere = PixelBox::new(0..u32::MAX, 0..height);
        let mut areas = vec![PixelBox::default(); self.ops.len()];
        // Each open group, and the box within which it and those around it change nothing.
        let mut open: Vec<(usize, PixelBox)> = Vec::new();
        for index in 0..self.ops.len() {
            let PlannedOp { op, bounds, .. } = self.ops[index];
            let interior = open.last().map_or(everywhere, |group| group.1);
            op.validate(depth + open.len())?;
            match (op, self.inside(&self.ops[index])) {
                (Op::Draw(..), _) => {
                    areas[index] = bounds;
                    self.ops[index].is_direct = interior.contains(bounds);
                }
                (Op::Effect(..), _) => {
                    areas[index] = PixelBox { bottom: bounds.bottom.min(height), ..bounds }
                }
                (Op::Clip(..), Inside::Boundary(clip)) => {
                    open.push((index, clip.interior().intersect(interior)))
                }
                (Op::Clip(..) | Op::Layer(_), _) => {
                    if matches!(op, Op::Layer(style) if style.is_unbounded()) {
                        areas[index] = everywhere;
                    }
                    open.push((index, PixelBox::default()));
                }
                (Op::Pop | Op::StrayPop, _) => {
                    areas[index] = open.pop().map_or(everywhere, |group| areas[group.0])
                }
            }
            if let Some(&(group, _)) = open.last() {
                areas[group] = areas[group].union(areas[index]);
            }
        }
        self.bands.resize_with(height.div_ceil(BAND) as usize, Vec::new);
        self.bands.iter_mut().for_each(Vec::clear);
        for (area, index) in areas.iter().zip(0..).filter(|(area, _)| !area.is_empty()) {
            let bands = (area.top / BAND) as usize..area.bottom.div_ceil(BAND) as usize;
            self.bands[bands].iter_mut().for_each(|band| band.push(index));
        }
        Ok(())
    }
}

/// Finds the inside of every call. Returns `false` if chords would take too much memory.
fn find_all(
    ops: &mut [PlannedOp<'_>],
    zoom: Option<&Zoom>,
    viewport: &Viewport,
    workers: &mut [Worker],
    form: Form,
) -> Result<bool> {
    for Worker { finder, scanner, store, .. } in &mut *workers {
        (finder.chord_tolerance, finder.form) = (viewport.chord_tolerance, form);
        finder.threads = Some(viewport.threads);
        (scanner.tone, store.used) = (viewport.tone.table(), 0);
        store.coverage.clear();
        store.outlined.clear();
        store.edges.clear();
    }
    // Each thread's index, and the first call that failed on it.
    let mut threads: Vec<_> =
        workers.iter_mut().enumerate().map(|(id, worker)| (id, worker, None)).collect();
    let (totals, batch) = (Totals::default(), ops.len() / (64 * threads.len()) + 1);
    threads::share(
        &mut threads,
        ops.chunks_mut(batch).zip(0..),
        |(id, worker, failure), (ops, part)| {
            for (planned, index) in ops.iter_mut().zip(part * batch..) {
                if failure.is_some() || totals.has_too_many_pieces() || totals.has_too_many_chords()
                {
                    return;
                }
                planned.store = *id as u32;
                match worker.plan(planned, viewport, zoom) {
                    Ok([0, _]) => {}
                    Ok([pieces, chord_blocks]) => {
                        totals.pieces.fetch_add(pieces, Relaxed);
                        totals.chord_blocks.fetch_add(
                            if form == Form::Compact { 0 } else { chord_blocks },
                            Relaxed,
                        );
                    }
                    Err(error) => *failure = Some((index, error)),
                }
            }
        },
    );
    if totals.has_too_many_chords() {
        return Ok(false);
    }
    if totals.has_too_many_pieces() {
        return Err(Error::limit(format!(
            "a picture is past the limit of {MAX_PIECES} pieces of outline"
        )));
    }
    let first =
        threads.into_iter().filter_map(|(.., failure)| failure).min_by_key(|failure| failure.0);
    first.map_or(Ok(true), |(_, error)| Err(error))
}
