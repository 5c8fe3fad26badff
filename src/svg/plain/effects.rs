//! What any element may have as a whole: a transform, a clip, a mask, filters, opacity and blending.

use std::fmt::Write;

use kurbo::{Affine, Rect, Vec2};

use super::output::{Cost, Id};
use super::{Scope, Writer};
use crate::svg::css::Property::{self, *};
use crate::svg::css::{FilterStep, Style, Value, clip_shape, transform_of};
use crate::svg::document::Node;
use crate::svg::outline::Outline;
use crate::svg::source::xml;
use crate::svg::stand_in::StandIn;
use crate::{FillRule, Result};

/// The `transform-box` of an element that is being measured, and so has no transform.
const MEASURED: &str = "measured";

const TRANSFORMS: [Property; 6] =
    [Transform, Translate, Rotate, Scale, TransformOrigin, TransformBox];

impl<'a> Writer<'_, 'a> {
    /// Writes the attributes for them, and returns the scope of the element's contents.
    #[inline(never)]
    pub(super) fn effects(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<Scope> {
        self.transform("transform", (node, style), scope)?;
        self.layer_effects(node, style, scope)
    }

    /// Writes the transform of an element as the attribute `name`, in which it may have one itself.
    pub(super) fn transform(
        &mut self,
        name: &str,
        (node, style): (Node<'a>, &Style),
        scope: Scope,
    ) -> Result<()> {
        let text = node.attribute(name).filter(|text| {
            *style.get(Transform) == Value::Initial && !matches!(text.trim(), "" | "none")
        });
        let attribute = text.and_then(xml::transform);
        if let Some(text) = text.filter(|_| attribute.is_none()) {
            self.document.warn_of_attribute(node, name, text);
        }
        let (is_root, is_set) =
            (node == self.document.root && self.open.len() == 1, |own: &Property| {
                *style.get(*own) != Value::Initial
            });
        if attribute.is_none() && !TRANSFORMS[..4].iter().any(is_set)
            || style.word(TransformBox) == MEASURED
        {
            return Ok(());
        }
        if node.has_tag_name("symbol") {
            self.document.warn("the transform of a <symbol> is not applied; put it on the <use>");
            return Ok(());
        }
        if !is_root && !TRANSFORMS.iter().any(is_set) {
            self.out.quote(name, text.unwrap_or_default());
            return Ok(());
        }
        let reference = match style.word(TransformBox) {
            _ if is_root || name != "transform" || node.has_tag_name("clipPath") => {
                scope.viewport.to_rect()
            }
            "fill-box" | "content-box" => self.measure(node, style, scope)?[0],
            "stroke-box" | "border-box" => self.measure(node, style, scope)?[1],
            _ => scope.viewport.to_rect(),
        };
        let units = self.document.units(style, scope.viewport);
        let transform = transform_of(
            style,
            attribute.unwrap_or_default(),
            &units,
            (reference, if is_root { 0.5 } else { 0.0 }),
        );
        let [a, b, c, d, e, f] =
            if transform.is_finite() { transform } else { Affine::scale(0.0) }.as_coeffs();
        self.out.attribute(name, format_args!("matrix({a:e} {b:e} {c:e} {d:e} {e:e} {f:e})"));
        Ok(())
    }

    /// All but the transform.
    pub(super) fn layer_effects(
        &mut self,
        node: Node<'a>,
        style: &Style,
        scope: Scope,
    ) -> Result<Scope> {
        if !style.has_own() {
            return Ok(scope);
        }
        self.clip(node, style, scope)?;
        if !scope.is_in_clip {
            self.link(Mask, ("mask", &["mask"]), style, scope)?;
            self.filters(style, scope)?;
            self.simple_values(style, &[Opacity]);
            let (mode, isolation) = (style.word(MixBlendMode), style.word(Isolation));
            self.blend_count += usize::from(!matches!(mode, "" | "normal"));
            // usvg reads these two only as CSS.
            if !(mode.is_empty() && isolation.is_empty()) {
                let [mode, isolation] = [(mode, "normal"), (isolation, "auto")]
                    .map(|(own, usual)| if own.is_empty() { usual } else { own });
                self.out.attribute(
                    "style",
                    format_args!("mix-blend-mode:{mode};isolation:{isolation}"),
                );
            }
        }
        let is_fitted_clip = matches!(style.get(ClipPath), Value::Link(link) if {
            self.document.by_id(link.0.trim_start_matches('#')).is_some_and(|clip| clip.has_attribute("clipPathUnits") || clip.has_attribute("clip-path"))
        });
        let needs_bounds = is_fitted_clip
            || [Mask, Filter].iter().any(|&effect| *style.get(effect) != Value::Initial);
        Ok(Scope { needs_bounds: scope.needs_bounds || needs_bounds, ..scope })
    }

    /// Writes a property that refers to a definition.
    pub(super) fn link(
        &mut self,
        property: Property,
        kind: (&str, &[&str]),
        style: &Style,
        scope: Scope,
    ) -> Result<()> {
        if let Value::Link(link) = style.get(property)
            && let Some(id) = self.definition(kind, &link.0, scope)?.and_then(|own| own.id)
        {
            self.out.attribute(property.name(), format_args!("url(#{id})"));
        }
        Ok(())
    }

    fn clip(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        let Value::Text(shape) = style.get(ClipPath) else {
            return self.link(ClipPath, ("clip path", &["clipPath"]), style, scope);
        };
        if let Some(id) = self.shape_to_clip_to(shape, (node, style), scope)? {
            self.out.attribute(ClipPath.name(), format_args!("url(#{id})"));
        }
        Ok(())
    }

    fn shape_to_clip_to(
        &mut self,
        text: &str,
        (node, style): (Node<'a>, &Style),
        scope: Scope,
    ) -> Result<Option<Id>> {
        let is_root = node == self.document.root;
        let boxes = if is_root || text.contains("view-box") {
            [scope.viewport.to_rect(); 2]
        } else {
            self.measure(node, style, scope)?
        };
        // The clip of a `use` moves with its x and y.
        let offset = |name| {
            node.has_tag_name("use")
                .then(|| self.length(node, name, style, scope.viewport))
                .flatten()
                .unwrap_or(0.0)
        };
        let offset = Vec2::new(offset("x"), offset("y"));
        let mut box_named = |name: &str| {
            if name == "view-box" {
                scope.viewport.to_rect()
            } else {
                boxes[usize::from(name == "stroke-box")] - offset
            }
        };
        let Some(shape) =
            clip_shape(text, &self.document.units(style, scope.viewport), &mut box_named)
        else {
            return Ok(None);
        };
        let outline = Outline::new(shape.path);
        let clip = self.define(|writer| {
            writer.out.body += "<clipPath>";
            let bounds = outline.bounds;
            let start =
                writer.start_stand_in(StandIn::Outline { outline, is_crisp: false }, bounds);
            writer.out.attribute(
                "clip-rule",
                if shape.rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" },
            );
            writer.charge(Cost {
                references: 1,
                outline_bytes: text.len() as u64,
                ..Cost::default()
            })?;
            writer.end(start, "/></clipPath>")
        })?;
        Ok(clip.id)
    }

    fn filters(&mut self, style: &Style, scope: Scope) -> Result<()> {
        let Value::Filters(steps) = style.get(Filter) else { return Ok(()) };
        let mut list = String::new();
        for step in steps.iter() {
            let _ = match step {
                FilterStep::Function(function) => {
                    self.charge(Cost { elements: 1, references: 1, ..Cost::default() })?;
                    write!(list, "{function} ")
                }
                FilterStep::Link(address) => match self
                    .definition(("filter", &["filter"]), address, scope)?
                    .and_then(|own| own.id)
                {
                    Some(id) => write!(list, "url(#{id}) "),
                    None => Ok(()),
                },
            };
        }
        if !list.is_empty() {
            self.out.attribute("filter", list.trim_end());
        }
        Ok(())
    }

    /// The boxes around an open element's fills and strokes, before its own transform.
    fn measure(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<[Rect; 2]> {
        let scope = Scope { is_copy: true, is_in_clip: false, needs_bounds: false, ..scope };
        if let Some((_, boxes)) = self
            .boxes
            .get(&node.id())
            .filter(|((own_style, own_scope), _)| *own_scope == scope && own_style == style)
        {
            return Ok(*boxes);
        }
        let mut bare = style.clone();
        [ClipPath, Mask, Filter].into_iter().for_each(|effect| bare.set(effect, Value::Initial));
        bare.set(TransformBox, Value::Word(MEASURED));
        // Starting usvg costs as much as some elements do.
        self.charge(Cost { elements: 4, ..Cost::default() })?;
        let text = self.apart(scope.viewport, |writer| {
            writer.inside(node, |writer| writer.drawn(node, &bare, scope))
        })?;
        let boxes = self.boxes_of(&text)?;
        self.boxes.insert(node.id(), ((style.clone(), scope), boxes));
        Ok(boxes)
    }
}
