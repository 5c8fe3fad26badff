//! Text and labels, as stand-ins that each have the box of the whole text.

use kurbo::Rect;

use super::output::Cost;
use super::{Scope, Writer};
use crate::Result;
use crate::svg::css::{Property, Style, Value};
use crate::svg::document::Node;
use crate::svg::limits::Limit;
use crate::svg::stand_in::StandIn;
use crate::svg::text::{Typeset, lay_out_label, lay_out_text};

/// What starting the shaper costs, as a number of elements.
const SHAPING: u64 = 16;

impl<'a> Writer<'_, 'a> {
    #[inline(never)]
    pub(super) fn text(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let typeset = self.typeset(scope, |writer| {
            lay_out_text(
                (node, style),
                (scope.viewport, scope.stripes),
                &mut writer.document,
                &mut writer.fonts,
            )
        })?;
        let Some(bounds) = typeset.bounds else { return Ok(()) };
        if scope.is_in_clip {
            let start = self.start_stand_in(
                StandIn::Outline { outline: typeset.outline()?, is_crisp: false },
                bounds,
            );
            self.effects(node, style, scope)?;
            return self.end(start, "/>");
        }
        let start = self.out.start("g");
        self.effects(node, style, scope)?;
        self.end(start, ">")?;
        self.marks(typeset, scope)?;
        self.out.close("g");
        Ok(())
    }

    #[inline(never)]
    pub(super) fn label(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let [x, y, width, height] = ["x", "y", "width", "height"]
            .map(|name| self.length(node, name, style, scope.viewport).unwrap_or(0.0));
        let (area, clips) =
            (Rect::from_origin_size((x, y), (width, height)), self.clips(style, true));
        if !(width > 0.0 && height > 0.0) && clips || width < 0.0 || height < 0.0 {
            return Ok(());
        }
        let typeset = self.typeset(scope, |writer| {
            lay_out_label((node, style), area.size(), &mut writer.document, &mut writer.fonts)
        })?;
        // The box was measured for the font that was asked for, and must not cut a wider one short.
        let clips = clips && !self.fonts.choices.has_substituted;
        let mut typeset = Some(typeset);
        self.in_viewport(
            (node, style, scope),
            (area.with_size((width.max(1e-3), height.max(1e-3))), clips),
            &mut |writer, scope| {
                writer.out.body.push('>');
                typeset.take().map_or(Ok(()), |typeset| writer.marks(typeset, scope))
            },
        )
    }

    /// Lays text out, and makes what that cost a part of the cost of any copy of it.
    fn typeset(
        &mut self,
        scope: Scope,
        lay_out: impl FnOnce(&mut Self) -> Result<Typeset>,
    ) -> Result<Typeset> {
        self.has_text = true;
        let allowance = self.document.reading.allowance;
        allowance.earn(if scope.is_copy { 0 } else { SHAPING / 2 });
        self.charge(Cost { elements: SHAPING, ..Cost::default() })?;
        let before = allowance.spent(Limit::CopiedElements);
        let typeset = lay_out(self)?;
        self.out.cost.elements += allowance.spent(Limit::CopiedElements) - before;
        Ok(typeset)
    }

    fn marks(&mut self, typeset: Typeset, scope: Scope) -> Result<()> {
        let bounds = typeset.bounds.unwrap_or_default();
        for mut mark in typeset.marks {
            let start = self.start_stand_in(mark.content, bounds);
            // Contours that overlap within a glyph never cancel.
            mark.style.set(Property::FillRule, Value::Initial);
            self.paints(&mark.style, mark.paints, scope)?;
            if mark.opacity < 1.0 {
                self.out.attribute("opacity", mark.opacity);
            }
            self.end(start, "/>")?;
        }
        Ok(())
    }
}
