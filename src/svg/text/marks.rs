//! Placed clusters to the things that are painted, in order.

use kurbo::{Affine, BezPath, Rect, Shape};

use super::characters::{Characters, ShapedCharacters};
use super::span::{Span, filled_with};
use crate::svg::css::{Property, Style};
use crate::svg::document::Reading;
use crate::svg::limits::Limit;
use crate::svg::outline::Outline;
use crate::svg::stand_in::StandIn;
use crate::text::GlyphPlaces;
use crate::{Color, Result};

/// A cluster, and the way from its origin on the baseline to the document.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub(super) cluster: usize,
    pub(super) transform: Affine,
    pub(super) advance: f64,
}

/// Which paints of its style a mark has.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::svg) enum Paints {
    Fill,
    Stroke,
    Both,
}

pub(in crate::svg) struct Mark {
    pub(in crate::svg) content: StandIn,
    pub(in crate::svg) style: Style,
    pub(in crate::svg) paints: Paints,
    pub(in crate::svg) opacity: f64,
}

/// A text that is laid out.
#[derive(Default)]
pub(in crate::svg) struct Typeset {
    pub(in crate::svg) marks: Vec<Mark>,
    /// The box around the cells of its glyphs, which paints and effects refer to.
    pub(in crate::svg) bounds: Option<Rect>,
    /// Its visible glyphs.
    glyphs: Vec<GlyphPlaces>,
}

impl Typeset {
    /// The outlines of all glyphs, to clip to.
    pub(in crate::svg) fn outline(&self) -> Result<Outline> {
        let mut path = BezPath::new();
        self.glyphs.iter().try_for_each(|glyphs| glyphs.outlines().map(|own| path.extend(own)))?;
        Ok(Outline::new(path))
    }

    pub(super) fn add_box(&mut self, area: Rect, color: Color, opacity: f64) {
        self.bounds = Some(self.bounds.map_or(area, |bounds| bounds.union(area)));
        self.add_path(area.to_path(0.0), filled_with(color), Paints::Fill, opacity);
    }

    fn add_path(&mut self, path: BezPath, style: Style, paints: Paints, opacity: f64) {
        if !path.is_empty() && path.is_finite() {
            let content = StandIn::Outline { outline: Outline::new(path), is_crisp: false };
            self.marks.push(Mark { content, style, paints, opacity });
        }
    }

    pub(super) fn add(
        &mut self,
        characters: &Characters,
        shaped: &ShapedCharacters,
        placed: &[Placed],
        reading: Reading<'_>,
    ) -> Result<()> {
        let span_of = |placed: &Placed| characters.span_of(shaped.firsts[placed.cluster]);
        for own in placed {
            let baselines = &span_of(own).baselines;
            let cell = own.transform.transform_rect_bbox(Rect::new(
                0.0,
                -baselines.ascent,
                own.advance,
                baselines.descent,
            ));
            self.bounds = Some(self.bounds.map_or(cell, |bounds| bounds.union(cell)));
        }
        // Neighbours that are painted alike are filled as one shape, so that no seam shows.
        let mut runs: Vec<_> = placed.chunk_by(|a, b| is_alike(span_of(a), span_of(b))).collect();
        runs.sort_by_key(|run| run[0].cluster.min(run[run.len() - 1].cluster));
        for run in runs {
            let span = span_of(&run[0]);
            if !span.style.is_visible() {
                continue;
            }
            let place =
                |own: &Placed| (own.cluster, own.transform, span_of(own).baselines.central());
            let glyphs = shaped.shaped.place(run.iter().map(place));
            if let Some(color) = span.background {
                self.add_path(
                    stripe(run, [-span.baselines.ascent, span.baselines.descent]),
                    filled_with(color),
                    Paints::Fill,
                    span.opacity,
                );
            }
            self.add_stripes(run, span, 0..2);
            self.add_glyphs(&glyphs, span, reading)?;
            self.add_stripes(run, span, 2..3);
            self.glyphs.push(glyphs);
        }
        Ok(())
    }

    fn add_stripes(&mut self, run: &[Placed], span: &Span, lines: std::ops::Range<usize>) {
        let own = &span.baselines;
        for line in lines {
            let (middle, half) =
                ([-own.underline, -own.ascent, -own.strikethrough][line], own.thickness / 2.0);
            if let Some(style) = &span.stripes[line] {
                self.add_path(
                    stripe(run, [middle - half, middle + half]),
                    style.clone(),
                    Paints::Both,
                    span.opacity,
                );
            }
        }
    }

    fn add_glyphs(
        &mut self,
        glyphs: &GlyphPlaces,
        span: &Span,
        reading: Reading<'_>,
    ) -> Result<()> {
        let (style, opacity) = (&span.paint, span.opacity);
        let (parts, pictures) = glyphs.ink(style.color(Property::Fill).unwrap_or(Color::BLACK))?;
        // Even a small font has glyphs of some tens of segments, and these are paid for as letters.
        reading.allowance.spend(
            Limit::CopiedBytes,
            parts.iter().map(|part| part.path.element_count() as u64).sum(),
        )?;
        let boxes = parts.iter().map(|part| part.transform.transform_rect_bbox(part.path.bounds()));
        let fill =
            boxes.reduce(|a, b| a.union(b)).map(|bounds| StandIn::Glyphs(parts.clone(), bounds));
        let first = self.marks.len();
        self.marks.extend(fill.map(|content| Mark {
            content,
            style: style.clone(),
            paints: Paints::Fill,
            opacity,
        }));
        if style.is_stroked() {
            self.add_path(glyphs.outlines()?, style.clone(), Paints::Stroke, opacity);
        }
        let order: Vec<_> =
            style.text(Property::PaintOrder).split(' ').filter(|word| *word != "markers").collect();
        if order.first() == Some(&"stroke") {
            self.marks[first..].reverse();
        }
        if let Some(pictures) = pictures.filter(|_| style.word(Property::Fill) != "none") {
            let opacity = opacity * style.number(Property::FillOpacity).unwrap_or(1.0);
            self.marks.push(Mark {
                content: StandIn::Picture(pictures),
                style: filled_with(Color::BLACK),
                paints: Paints::Fill,
                opacity,
            });
        }
        Ok(())
    }
}

fn is_alike(a: &Span, b: &Span) -> bool {
    use Property::{Color, Fill, FillOpacity, Visibility};
    let is_plain = |span: &Span| {
        span.background.is_none()
            && span.stripes.iter().all(Option::is_none)
            && !span.paint.is_stroked()
    };
    std::ptr::eq(a, b)
        || is_plain(a)
            && is_plain(b)
            && a.opacity == b.opacity
            && a.style.get(Visibility) == b.style.get(Visibility)
            && [Fill, FillOpacity, Color]
                .iter()
                .all(|&property| a.paint.get(property) == b.paint.get(property))
}

/// A band along some clusters, in one piece wherever each follows straight on from the last.
fn stripe(run: &[Placed], [top, bottom]: [f64; 2]) -> BezPath {
    let follows = |a: &Placed, b: &Placed| {
        let (expected, found) = (
            (a.transform * Affine::translate((a.advance, 0.0))).as_coeffs(),
            b.transform.as_coeffs(),
        );
        expected.iter().zip(found).all(|(a, b)| (a - b).abs() <= 1e-9 * (1.0 + a.abs()))
    };
    let piece = |run: &[Placed]| {
        run[0].transform
            * Rect::new(0.0, top, run.iter().map(|own| own.advance).sum(), bottom)
                .abs()
                .to_path(0.0)
    };
    run.chunk_by(follows).flat_map(piece).collect()
}
