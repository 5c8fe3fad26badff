//! The shapes that each doubtful pixel of a band holds, in order.

use fearless_simd::Level;
use tiny_skia::BlendMode;

use super::cutter::{Cutter, Share, haze};
use super::doubt::Doubt;
use super::stack::{Layer, Mark, Rgba, over};
use crate::image::PixelBuffer;
use crate::paint::shade::{Colors, Shading};
use crate::raster::{BAND, Coverage, CoverageView, Edges, PixelBox};
use crate::render::compositor::Inside;
use crate::render::plan::{Plan, PlannedOp};
use crate::scene::Op;

/// The end of a pixel's list.
const NONE: u32 = u32::MAX;

/// A call of the band, with its coverage there.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) planned: &'a PlannedOp<'a>,
    pub(super) coverage: CoverageView<'a>,
}

enum Group<'a> {
    /// Its shares are found when a shape first needs them.
    Clip(Call<'a>, Option<Vec<Share>>),
    /// It has the layer that was current before it.
    Layer(u32),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    area: PixelBox,
    /// For each pixel of the area that is in doubt, its mark that is most in front.
    fronts: Vec<u32>,
    /// Each with the one behind it.
    marks: Vec<(Mark, u32)>,
    pub(super) layers: Vec<Layer>,
    pub(super) cutter: Cutter,
    edges: Edges,
    shares: Vec<Share>,
    shading: Shading,
    /// The colours of a paint that is not plain, and full coverage of those.
    shaded: (PixelBuffer, Coverage),
}

impl Marks {
    /// Takes calls that leave nothing open, from the back.
    pub(super) fn gather<'a>(
        &mut self,
        level: Level,
        calls: impl Iterator<Item = Call<'a>>,
        area: PixelBox,
        doubt: &Doubt,
    ) {
        self.area = area;
        self.fronts.resize(self.fronts.len().max(area.width() * BAND as usize), NONE);
        self.marks.clear();
        self.cutter.cuts.clear();
        self.layers.clear();
        self.layers.push(Layer { parent: 0, opacity: 1.0 });
        let (mut open, mut layer) = (Vec::new(), 0);
        for call in calls {
            match call.planned.op {
                Op::Draw(..) => self.add_shape(level, call, (&mut open, layer), doubt),
                Op::Clip(..) => open.push(Group::Clip(call, None)),
                Op::Layer(style) => {
                    open.push(Group::Layer(layer));
                    if style.opacity < 1.0 {
                        self.layers.push(Layer { parent: layer, opacity: style.opacity as f32 });
                        layer = self.layers.len() as u32 - 1;
                    }
                }
                _ => {
                    if let Some(Group::Layer(outer)) = open.pop() {
                        layer = outer;
                    }
                }
            }
        }
    }

    fn find_shares(
        &mut self,
        Call { plan, planned, coverage }: Call<'_>,
        doubt: &Doubt,
        shares: &mut Vec<Share>,
    ) {
        let area = planned.bounds.intersect(self.area);
        let rows = doubt.rows_within(area);
        if rows != 0 {
            match plan.chords(planned, area.top, &mut self.edges) {
                Some(chords) => self.cutter.cut(chords, (area, rows), doubt, shares),
                None => haze(coverage, area, doubt, shares),
            }
        }
    }

    fn add_shape(
        &mut self,
        level: Level,
        call: Call<'_>,
        (open, layer): (&mut [Group<'_>], u32),
        doubt: &Doubt,
    ) {
        let mut shares = std::mem::take(&mut self.shares);
        shares.clear();
        self.find_shares(call, doubt, &mut shares);
        let (mut clips, bounds) = (Vec::new(), call.planned.bounds.intersect(self.area));
        for group in open.iter_mut().filter(|_| !shares.is_empty()) {
            if let Group::Clip(clip, known) = group
                && !matches!(clip.plan.inside(clip.planned), Inside::Boundary(own) if own.interior().contains(bounds))
            {
                clips.push(&*known.get_or_insert_with(|| {
                    let mut shares = Vec::new();
                    self.find_shares(*clip, doubt, &mut shares);
                    shares
                }));
            }
        }
        let plain = call.planned.color.map(|color| {
            let [r, g, b, a] = color.to_array().map(|channel| f32::from(channel) / 255.0);
            [r * a, g * a, b * a, a]
        });
        if plain.is_none() && !shares.is_empty() {
            self.shade(level, call.planned, &shares);
        }
        for share in &shares {
            let shaded = || {
                self.shaded.0.pixels_from(share.x, share.y)[0]
                    .map(|channel| f32::from(channel) / 255.0)
            };
            self.add_share(share, (plain.unwrap_or_else(shaded), layer), &clips);
        }
        self.shares = shares;
    }

    /// Finds a paint's colours in the box around some pixels.
    fn shade(&mut self, level: Level, planned: &PlannedOp<'_>, shares: &[Share]) {
        let Op::Draw(.., paint) = planned.op else { return };
        let pixels = shares.iter().map(|&Share { x, y, .. }| PixelBox::new(x..x + 1, y..y + 1));
        let (area, (buffer, whole)) =
            (pixels.fold(PixelBox::default(), PixelBox::union).in_whole_tiles(), &mut self.shaded);
        buffer.move_to(area);
        buffer.pixels_mut().fill(0);
        whole.set_box(area, 255);
        let colors = Colors::Paint(paint, planned.to_pixels);
        self.shading.blend(
            level,
            colors,
            BlendMode::SourceOver,
            (whole.view(), planned.bounds),
            &mut buffer.view(),
        );
    }

    fn add_share(&mut self, share: &Share, (mut color, layer): (Rgba, u32), clips: &[&Vec<Share>]) {
        let (index, first) = (self.index(share.x, share.y), self.marks.len());
        let mut behind = self.fronts[index];
        let mut thin =
            |density: u8| color = color.map(|channel| channel * (f32::from(density) / 255.0));
        thin(share.density);
        for clip in clips {
            let Ok(found) = clip.binary_search_by_key(&(share.y, share.x), |own| (own.y, own.x))
            else {
                return self.marks.truncate(first);
            };
            thin(clip[found].density);
            if !clip[found].cuts.is_empty() {
                self.marks
                    .push((Mark { cuts: clip[found].cuts.clone(), color: None, layer }, behind));
                behind = self.marks.len() as u32 - 1;
            }
        }
        if color[3] == 0.0 {
            return self.marks.truncate(first);
        }
        if share.cuts.is_empty() && self.marks.len() == first {
            if color[3] == 1.0 && layer == 0 {
                behind = NONE;
            } else if let Some((Mark { cuts, color: Some(below), layer: own }, further)) =
                self.marks.get(behind as usize)
                && cuts.start == cuts.end
                && *own == layer
                && self.marks.get(*further as usize).is_none_or(|(mark, _)| mark.color.is_some())
            {
                // Whole marks in a row become one, so that a pixel holds no more of them than edges.
                self.marks[behind as usize].0.color = Some(over(color, *below));
                return;
            }
        }
        self.fronts[index] = self.marks.len() as u32;
        self.marks.push((Mark { cuts: share.cuts.clone(), color: Some(color), layer }, behind));
    }

    fn index(&self, x: u32, y: u32) -> usize {
        (y % BAND) as usize * self.area.width() + (x - self.area.left) as usize
    }

    /// Moves the marks of a pixel into `marks`, from the back. Each doubtful pixel must be taken.
    pub(super) fn take(&mut self, x: u32, y: u32, marks: &mut Vec<Mark>) {
        let index = self.index(x, y);
        let front = self.marks.get(std::mem::replace(&mut self.fronts[index], NONE) as usize);
        marks.clear();
        marks.extend(
            std::iter::successors(front, |(_, behind)| self.marks.get(*behind as usize))
                .map(|own| own.0.clone()),
        );
        marks.reverse();
    }
}
