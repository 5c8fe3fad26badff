//! The clusters of a `<text>` in their places.
//!
//! A *chunk* starts at each character with an `x` or a `y`, and is shaped and anchored on its own.
//! It is laid out in the coordinates of its line, where x runs along the text.

use std::ops::Range;
use std::rc::Rc;

use kurbo::{Affine, Point, Vec2};

use super::characters::ShapedCharacters;
use super::element::Content;
use super::fonts::FontBook;
use super::marks::{Placed, Typeset};
use super::span::Span;
use crate::Result;
use crate::svg::css::{Property, Style};
use crate::svg::document::Reading;
use crate::text::visual_order_of;

/// From the coordinates of a column's line to those of the document.
const QUARTER_TURN: Affine = Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0]);

/// A cluster on its line.
#[derive(Clone, Copy)]
struct Slot {
    cluster: usize,
    /// The index of its first character.
    character: usize,
    /// With any spacing after it.
    advance: f64,
    /// How much it is widened for `textLength`.
    scale: f64,
    /// The sum of `dx` and `dy` up to it, in reading order.
    shift: Vec2,
}

pub(super) fn lay_out(
    content: &Content,
    style: &Style,
    diagonal: f64,
    reading: Reading<'_>,
    fonts: &mut FontBook<'_>,
) -> Result<Typeset> {
    let is_vertical =
        matches!(style.word(Property::WritingMode), "tb" | "tb-rl" | "vertical-rl" | "vertical-lr");
    let starts_chunk = |index: usize| {
        let [before, own] = [index.saturating_sub(1), index].map(|index| &content.positions[index]);
        let changes_track =
            before.track.as_ref().map(Rc::as_ptr) != own.track.as_ref().map(Rc::as_ptr);
        // A mark or a joiner stays with its letter, whatever position it is given.
        let pair = [before_value(content, index), content.characters.all[index].value];
        changes_track
            || own.values[..2].iter().any(Option::is_some) && !crate::text::is_one_cluster(pair)
    };
    let shaped = content.characters.shape((style, is_vertical), starts_chunk, reading, fonts)?;
    let mut setter = Setter {
        content,
        shaped: &shaped,
        is_vertical,
        diagonal,
        pen: Point::ZERO,
        along_track: 0.0,
        placed: Vec::new(),
    };
    let (mut start, mut first_cluster) = (0, 0);
    for end in (1..content.positions.len())
        .filter(|&index| starts_chunk(index))
        .chain([content.positions.len()])
        .filter(|&end| end > 0)
    {
        let last_cluster = shaped.firsts.partition_point(|&first| first < end);
        setter.chunk(start..end, first_cluster..last_cluster);
        (start, first_cluster) = (end, last_cluster);
    }
    let mut typeset = Typeset::default();
    typeset.add(&content.characters, &shaped, &setter.placed, reading)?;
    Ok(typeset)
}

fn before_value(content: &Content, index: usize) -> char {
    content.characters.all[index.saturating_sub(1)].value
}

struct Setter<'a> {
    content: &'a Content,
    shaped: &'a ShapedCharacters,
    is_vertical: bool,
    diagonal: f64,
    /// Where the last chunk ended: in the document, and along its path if it had one.
    pen: Point,
    along_track: f64,
    placed: Vec<Placed>,
}

impl Setter<'_> {
    fn chunk(&mut self, characters: Range<usize>, clusters: Range<usize>) {
        let (position, style) = (
            &self.content.positions[characters.start],
            &self.content.characters.span_of(characters.start).style,
        );
        let mut slots = self.slots(characters.clone(), clusters.clone());
        let end_shift = slots.last().map_or(Vec2::ZERO, |last| last.shift);
        let first_shift = slots.first().map_or(0.0, |first| first.shift.x);
        slots = visual_order_of(&self.shaped.clusters()[clusters])
            .into_iter()
            .map(|index| slots[index])
            .collect();
        if let Some(last) = slots.last_mut() {
            last.advance -= self.spacing(last.cluster)[0];
        }
        self.stretch(&mut slots, &characters);

        let (mut length, mut extent) = (0.0, [f64::INFINITY, f64::NEG_INFINITY]);
        let starts: Vec<f64> = slots
            .iter()
            .map(|slot| {
                let (start, end) = (length + slot.shift.x, length + slot.shift.x + slot.advance);
                (length, extent) = (
                    length + slot.advance,
                    [extent[0].min(start).min(end), extent[1].max(start).max(end)],
                );
                start
            })
            .collect();
        let is_rtl = style.word(Property::Direction) == "rtl";
        let anchor = match (style.word(Property::TextAnchor), is_rtl) {
            ("middle", _) => extent[0].midpoint(extent[1]),
            ("end", false) | ("" | "start", true) => extent[1],
            _ => first_shift,
        };
        let [x, y, ..] = position.values;
        let origin = Point::new(x.unwrap_or(self.pen.x), y.unwrap_or(self.pen.y));
        let to_document = Affine::translate(origin.to_vec2())
            * if self.is_vertical { QUARTER_TURN } else { Affine::IDENTITY };
        let end = Point::new(if is_rtl { -length } else { length }, 0.0) + end_shift;
        self.pen = to_document * end;
        let continues = characters.start > 0
            && self.content.positions[characters.start - 1].track.as_ref().map(Rc::as_ptr)
                == position.track.as_ref().map(Rc::as_ptr);
        let along = if self.is_vertical { y } else { x }.unwrap_or(if continues {
            self.along_track
        } else {
            0.0
        });
        self.along_track = along + end.x;

        for (slot, start) in slots.iter().zip(starts) {
            let start = start + first_shift - anchor;
            let frame = match &position.track {
                None => Some(to_document * Affine::translate((start, slot.shift.y))),
                Some(track) => {
                    let half = (slot.advance - self.spacing(slot.cluster)[0]).max(0.0) / 2.0;
                    let frame = track
                        .frame_at(track.start_offset + along + start + half)
                        .map(|frame| frame * Affine::translate((-half, slot.shift.y)));
                    self.pen =
                        frame.map_or(self.pen, |frame| frame * Point::new(slot.advance, 0.0));
                    frame
                }
            };
            self.placed.extend(frame.map(|frame| self.placed_in(frame, slot)));
        }
    }

    fn spacing(&self, cluster: usize) -> [f64; 2] {
        let (characters, first, own) = (
            &self.content.characters,
            self.shaped.firsts[cluster],
            &self.shaped.clusters()[cluster],
        );
        match own.advance {
            0.0 => [0.0; 2],
            _ => characters.span_of(first).spacing(
                characters.all[first].value,
                own.is_joined,
                self.diagonal,
            ),
        }
    }

    /// In reading order.
    fn slots(&self, characters: Range<usize>, clusters: Range<usize>) -> Vec<Slot> {
        let (mut shift, mut done) = (Vec2::ZERO, characters.start);
        let slot = |cluster: usize| {
            let character = self.shaped.firsts[cluster];
            for position in self.content.positions.get(done..=character).unwrap_or_default() {
                let [dx, dy] = [2, 3].map(|slot| position.values[slot].unwrap_or(0.0));
                shift += if self.is_vertical { Vec2::new(dy, -dx) } else { Vec2::new(dx, dy) };
            }
            done = character + 1;
            let advance =
                self.shaped.clusters()[cluster].advance + self.spacing(cluster).iter().sum::<f64>();
            Slot { cluster, character, advance, scale: 1.0, shift }
        };
        clusters.map(slot).collect()
    }

    /// Fits the parts of a chunk that have a `textLength`.
    fn stretch(&self, slots: &mut [Slot], chunk: &Range<usize>) {
        // They are in the order of their ends, and only those around a chunk end after it and start before.
        let all = &self.content.stretches;
        let later = &all[all.partition_point(|stretch| stretch.characters.end <= chunk.start)..];
        let mut places: Vec<_> = (0..slots.len()).filter(|_| !later.is_empty()).collect();
        places.sort_by_key(|&place| slots[place].character);
        for stretch in later
            .iter()
            .take(slots.len() + crate::svg::limits::MAX_DEPTH)
            .filter(|own| own.characters.start < chunk.end)
        {
            let [from, to] = [stretch.characters.start, stretch.characters.end]
                .map(|bound| places.partition_point(|&place| slots[place].character < bound));
            let inside: Vec<_> = places[from..to]
                .iter()
                .copied()
                .filter(|&place| slots[place].advance != 0.0)
                .collect();
            let natural: f64 = inside.iter().map(|&place| slots[place].advance).sum();
            let last = inside.iter().copied().max();
            for &place in &inside {
                let slot = &mut slots[place];
                if stretch.scales_glyphs && natural > 0.0 {
                    (slot.advance, slot.scale) = (
                        slot.advance * stretch.length / natural,
                        slot.scale * stretch.length / natural,
                    );
                } else if Some(place) != last {
                    slot.advance += (stretch.length - natural) / (inside.len() - 1) as f64;
                }
            }
        }
    }

    fn placed_in(&self, frame: Affine, slot: &Slot) -> Placed {
        let span = self.content.characters.span_of(slot.character);
        let angle = self.content.positions[slot.character].values[4].unwrap_or(0.0).to_radians();
        let (sin, cos) = libm::sincos(angle);
        let drop = baseline_drop(span, self.is_vertical) - span.rise - span.shift_of_text;
        let transform = frame
            * Affine::new([cos, sin, -sin, cos, 0.0, drop]).pre_scale_non_uniform(slot.scale, 1.0);
        Placed {
            cluster: slot.cluster,
            transform,
            advance: if slot.scale == 0.0 { 0.0 } else { slot.advance / slot.scale },
        }
    }
}

/// How far below the line the alphabetic baseline of a span lies.
fn baseline_drop(span: &Span, is_vertical: bool) -> f64 {
    let own = &span.baselines;
    let baseline = match span.style.word(Property::AlignmentBaseline) {
        "" | "auto" | "baseline" => span.style.word(Property::DominantBaseline),
        alignment => alignment,
    };
    match baseline {
        "before-edge" | "text-before-edge" | "text-top" => own.ascent,
        "after-edge" | "text-after-edge" | "text-bottom" | "ideographic" => -own.descent,
        "middle" => own.x_height / 2.0,
        "hanging" => 0.8 * own.ascent,
        "mathematical" => 0.5 * own.ascent,
        "central" => own.central(),
        "" | "auto" if is_vertical => own.central(),
        _ => 0.0,
    }
}
