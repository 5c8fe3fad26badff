//! Text, which usvg has already shaped and turned into outlines.

use kurbo::Affine;
use usvg::Node;

use super::clip::parts;
use super::convert;
use super::{Painter, Place};
use crate::{Color, FillRule, Result};

impl Painter<'_> {
    #[inline(never)]
    pub(super) fn text(&mut self, text: &usvg::Text, place: Place) -> Result<()> {
        self.check_glyphs(text);
        let is_same_ink = |a: &Node, b: &Node| ink(a).is_some() && ink(a) == ink(b);
        for run in text.flattened().children().chunk_by(is_same_ink) {
            match (run, ink(&run[0])) {
                ([_, _, ..], Some(color)) => self.unite(run, color, place)?,
                ([Node::Path(span)], _) => self.shape(span, place)?,
                ([Node::Group(color_glyph)], _) => self.group(color_glyph, place)?,
                _ => unreachable!("usvg flattens text to paths and groups, and only paths join"),
            }
        }
        Ok(())
    }

    /// Fills spans of one colour as one shape, so that no seam shows where their glyphs touch.
    fn unite(&mut self, spans: &[Node], color: Color, place: Place) -> Result<()> {
        let mut outlines = Vec::with_capacity(spans.len());
        for span in spans {
            if let Node::Path(span) = span {
                self.budget.spend(place.nesting, span.data().len())?;
                outlines.push((convert::path(span.data()), FillRule::NonZero, Affine::IDENTITY));
            }
        }
        self.scene.set_transform(place.to_pixels);
        self.scene.fill_union(parts(outlines)?, color);
        Ok(())
    }

    /// Warns of the characters that are drawn as the font's box.
    pub(super) fn check_glyphs(&self, text: &usvg::Text) {
        let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
        for glyph in glyphs.filter(|glyph| glyph.id.0 == 0) {
            glyph.text.chars().for_each(|character| self.warnings.missing_character(character));
        }
    }
}

/// The colour of a span that has an opaque fill and nothing else.
fn ink(node: &Node) -> Option<Color> {
    let Node::Path(span) = node else { return None };
    let fill = span.fill().filter(|fill| fill.opacity() == usvg::Opacity::ONE)?;
    match fill.paint() {
        usvg::Paint::Color(color) if span.is_visible() && span.stroke().is_none() => {
            Some(convert::color(*color))
        }
        _ => None,
    }
}
