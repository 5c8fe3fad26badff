//! A `<text>` element to its characters, each with the position that it is given.

use std::ops::Range;
use std::rc::Rc;

use kurbo::Size;

use super::characters::Characters;
use super::chunks;
use super::fonts::FontBook;
use super::marks::Typeset;
use super::span::{Span, Stripes};
use super::track::Track;
use crate::Result;
use crate::svg::css::{Property, Style, Value, attribute_length, attribute_lengths};
use crate::svg::document::{Document, Node};
use crate::svg::limits::{Limit, MAX_DEPTH, too_deep};
use crate::svg::source::xml;

/// What the attributes of its elements say of one character.
#[derive(Clone, Default)]
pub(super) struct Position {
    /// `x`, `y`, `dx`, `dy` and `rotate`.
    pub(super) values: [Option<f64>; 5],
    pub(super) track: Option<Rc<Track>>,
}

/// The `textLength` of some characters.
pub(super) struct Stretch {
    pub(super) characters: Range<usize>,
    pub(super) length: f64,
    pub(super) scales_glyphs: bool,
}

/// A text before it is laid out.
#[derive(Default)]
pub(super) struct Content {
    pub(super) characters: Characters,
    pub(super) positions: Vec<Position>,
    /// The inner ones come first.
    pub(super) stretches: Vec<Stretch>,
}

/// `stripes` are those that the groups around it declare, which are painted as the text is.
pub(in crate::svg) fn lay_out_text<'a>(
    (node, style): (Node<'a>, &Style),
    (viewport, stripes): (Size, Stripes),
    document: &mut Document<'a>,
    fonts: &mut FontBook<'a>,
) -> Result<Typeset> {
    let mut reader = Reader { document, fonts, viewport, content: Content::default() };
    let mut span = Span::new(
        (node, style.clone()),
        None,
        parts_letters(node),
        (reader.document, reader.fonts),
    )?;
    span.stripes
        .iter_mut()
        .zip(stripes.0)
        .filter(|(_, is_on)| *is_on)
        .for_each(|(stripe, _)| *stripe = Some(style.clone()));
    reader.element(node, span, 0)?;
    let mut content = reader.content;
    content.characters.trim_end();
    content.positions.truncate(content.characters.all.len());
    chunks::lay_out(
        &content,
        style,
        document.units(style, viewport).diagonal(),
        document.reading,
        fonts,
    )
}

fn parts_letters(node: Node<'_>) -> bool {
    ["dx", "dy", "rotate"]
        .iter()
        .any(|name| node.attribute(*name).is_some_and(|list| list.trim().contains([' ', ','])))
}

struct Reader<'r, 'a> {
    document: &'r mut Document<'a>,
    fonts: &'r mut FontBook<'a>,
    viewport: Size,
    content: Content,
}

impl<'a> Reader<'_, 'a> {
    fn element(&mut self, node: Node<'a>, span: Span, depth: usize) -> Result<()> {
        let (start, index, reading) = (
            self.content.positions.len(),
            self.content.characters.spans.len(),
            self.document.reading,
        );
        reading.allowance.spend(Limit::CopiedElements, 4)?;
        self.content.characters.spans.push(span);
        let quoted = (node.tag_name().name() == "tref")
            .then(|| self.document.target("<tref> target", xml::href(node)?));
        let parts: Box<dyn Iterator<Item = Node<'a>>> = match quoted {
            Some(target) => Box::new(target.into_iter().flat_map(|target| target.descendants())),
            None => Box::new(node.children()),
        };
        for part in parts {
            self.document.visit(part)?;
            if part.is_text() {
                self.content.characters.push(
                    part.text().unwrap_or_default(),
                    index,
                    false,
                    reading,
                )?;
                self.content
                    .positions
                    .resize(self.content.characters.all.len(), Position::default());
            } else if quoted.is_none() {
                self.child(part, index, depth + 1)?;
            }
        }
        self.place(node, index, start)
    }

    fn child(&mut self, node: Node<'a>, parent: usize, depth: usize) -> Result<()> {
        match xml::svg_name(node) {
            Some("tspan" | "a" | "tref" | "altGlyph" | "textPath") if depth >= MAX_DEPTH => {
                return Err(too_deep());
            }
            Some("tspan" | "a" | "tref" | "altGlyph") => {}
            Some("textPath")
                if node
                    .ancestors()
                    .skip(1)
                    .find(|own| !own.has_tag_name("a"))
                    .is_some_and(|own| own.has_tag_name("text")) => {}
            other => {
                other
                    .and_then(xml::left_out)
                    .into_iter()
                    .for_each(|warning| self.document.warn(warning));
                return Ok(());
            }
        }
        let parent = &self.content.characters.spans[parent];
        let style = self.document.style(node, &parent.style, self.viewport)?;
        if !style.is_displayed() || !self.document.passes_tests(node) {
            return Ok(());
        }
        for effect in [Property::ClipPath, Property::Mask, Property::Filter, Property::MixBlendMode]
        {
            if !matches!(style.get(effect), Value::Initial | Value::Word("normal")) {
                self.document
                    .warn(format!("{} is not applied to a part of a <text>", effect.name()));
            }
        }
        let track = match node.tag_name().name() {
            "textPath" => match Track::new(node, &style, self.viewport, self.document)? {
                None => return Ok(()),
                track => track.map(Rc::new),
            },
            _ => None,
        };
        let start = self.content.positions.len();
        let span = Span::new(
            (node, style),
            Some(parent),
            parts_letters(node),
            (self.document, self.fonts),
        )?;
        self.element(node, span, depth)?;
        if track.is_some() {
            self.content.positions[start..]
                .iter_mut()
                .for_each(|position| position.track.clone_from(&track));
        }
        Ok(())
    }

    /// Gives an element's characters the positions that the elements inside it have not.
    fn place(&mut self, node: Node<'a>, span: usize, start: usize) -> Result<()> {
        let (document, Size { width, height }) = (&*self.document, self.viewport);
        let units = document.units(&self.content.characters.spans[span].style, self.viewport);
        let positions = &mut self.content.positions[start..];
        let lists =
            [("x", width), ("y", height), ("dx", width), ("dy", height), ("rotate", f64::NAN)];
        for (slot, (name, whole)) in
            lists.into_iter().enumerate().filter(|_| !node.has_tag_name("textPath"))
        {
            let Some(text) = node.attribute(name) else { continue };
            document
                .reading
                .allowance
                .spend(Limit::StyleSteps, (text.len() + positions.len()) as u64)?;
            let has_unit = name == "rotate"
                && text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
            let Some(list) = attribute_lengths(text, &units, whole).filter(|_| !has_unit) else {
                document.warn_of_attribute(node, name, text);
                continue;
            };
            let rest = list.last().filter(|_| name == "rotate").into_iter().cycle();
            for (position, &value) in positions.iter_mut().zip(list.iter().chain(rest)) {
                position.values[slot].get_or_insert(value);
            }
        }
        if let Some(text) = node.attribute("textLength") {
            match attribute_length(text, &units, units.diagonal()).filter(|&length| length >= 0.0) {
                Some(length) => self.content.stretches.push(Stretch {
                    characters: start..start + positions.len(),
                    length,
                    scales_glyphs: node.attribute("lengthAdjust") == Some("spacingAndGlyphs"),
                }),
                None => document.warn_of_attribute(node, "textLength", text),
            }
        }
        Ok(())
    }
}
