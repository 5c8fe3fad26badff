//! The HTML in a `<foreignObject>` to boxes of text, if it is a plain label.

use kurbo::Size;

use super::boxes::{Block, Child};
use super::characters::Characters;
use super::fonts::FontBook;
use super::lines::Paragraph;
use super::marks::Typeset;
use super::span::Span;
use crate::Result;
use crate::svg::css::{Property, Style, Value};
use crate::svg::document::{Document, Node};
use crate::svg::limits::{Limit, past};
use crate::svg::source::xml;

/// How deep the elements of a label may nest.
const MAX_DEPTH: usize = 48;

const PLAIN_TAGS: &str = "html head body title meta link style script div section center p pre h1 h2 \
    h3 h4 span font label a br b strong i em cite var u ins s strike del code tt kbd small big sub sup";

fn is_plain(node: Node<'_>) -> bool {
    xml::is_html(node) && PLAIN_TAGS.split_whitespace().any(|tag| tag == node.tag_name().name())
}

/// The first element in a `<foreignObject>` that is no part of a plain label.
pub(in crate::svg) fn foreign_tag<'a>(node: Node<'a>) -> Option<&'a str> {
    node.descendants()
        .skip(1)
        .find(|own| own.is_element() && !is_plain(*own))
        .map(|own| own.tag_name().name())
}

/// The label in a box of this size, whose top left corner is the origin.
pub(in crate::svg) fn lay_out_label<'a>(
    (node, style): (Node<'a>, &Style),
    size: Size,
    document: &mut Document<'a>,
    fonts: &mut FontBook<'a>,
) -> Result<Typeset> {
    let mut span = Span::new((node, style.for_child()), None, false, (document, fonts))?;
    span.paint = super::span::filled_with(style.current_color());
    let block = Reader { document, fonts, size }.block(node, span, 0)?;
    let mut typeset = Typeset::default();
    block.draw_in(size, &mut typeset, document.reading)?;
    Ok(typeset)
}

struct Reader<'r, 'a> {
    document: &'r mut Document<'a>,
    fonts: &'r mut FontBook<'a>,
    size: Size,
}

/// A block whose children are being read.
struct Open {
    span: Span,
    children: Vec<Child>,
    /// The text since the last child.
    characters: Characters,
}

impl<'a> Reader<'_, 'a> {
    fn block(&mut self, node: Node<'a>, span: Span, depth: usize) -> Result<Block> {
        let mut open =
            Open { span: span.clone(), children: Vec::new(), characters: Characters::default() };
        self.contents(node, &span, &mut open, depth)?;
        self.end_paragraph(&mut open)?;
        Ok(Block::new(span, open.children))
    }

    fn contents(
        &mut self,
        node: Node<'a>,
        span: &Span,
        open: &mut Open,
        depth: usize,
    ) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(past(&format!("{MAX_DEPTH} levels of nesting in a <foreignObject>")));
        }
        let reading = self.document.reading;
        let is_blank = |own: &Node<'_>| {
            !own.is_element() && own.text().is_none_or(|text| text.trim().is_empty())
        };
        let has_one_child = node.children().filter(|own| !is_blank(own)).nth(1).is_none();
        for child in node.children() {
            self.document.visit(child)?;
            let index = open.characters.spans.len();
            if child.is_text() || child.has_tag_name("br") {
                reading.allowance.spend(Limit::CopiedElements, 1)?;
                open.characters.spans.push(span.clone());
                match child.text() {
                    Some(text) if child.is_text() => {
                        open.characters.push(text, index, true, reading)?
                    }
                    _ => open.characters.break_line(index),
                }
            } else if is_plain(child) {
                self.element(child, (span, has_one_child), open, depth + 1)?;
            } else if child.is_element() {
                self.document.warn(format!(
                    "<{}> in a <foreignObject> is not drawn; only plain labels are",
                    child.tag_name().name()
                ));
            }
        }
        Ok(())
    }

    fn element(
        &mut self,
        node: Node<'a>,
        (parent, is_only_child): (&Span, bool),
        open: &mut Open,
        depth: usize,
    ) -> Result<()> {
        self.document.reading.allowance.spend(Limit::CopiedElements, 4)?;
        let style = self.document.style(node, &parent.style, self.size)?;
        let display = style.word(Property::Display);
        if display == "none" {
            return Ok(());
        }
        self.warn_of_layout(&style, is_only_child);
        let is_flex_item = parent.style.word(Property::Display).ends_with("flex");
        let is_block = match display {
            "" | "inline" | "contents" => is_flex_item,
            // Beside other text, it is set as a part of that.
            "inline-block" | "inline-flex" | "inline-table" => {
                is_flex_item || is_only_child && open.characters.all.is_empty()
            }
            _ => true,
        };
        let background = style.color(Property::BackgroundColor).filter(|color| color.a > 0);
        let mut span = Span::new((node, style), Some(parent), false, (self.document, self.fonts))?;
        if is_block {
            self.end_paragraph(open)?;
            span.rise = 0.0;
            open.children.push(Child::Block(Box::new(self.block(node, span, depth)?)));
            return Ok(());
        }
        span.background = background.or(parent.background);
        self.contents(node, &span, open, depth)
    }

    fn warn_of_layout(&self, style: &Style, is_only_child: bool) {
        use Property::*;
        let display = style.word(Display);
        if display.ends_with("grid")
            || display == "list-item"
            || display.starts_with("table-") && !is_only_child
        {
            self.document
                .warn(format!("display: {display} in a <foreignObject> is drawn as a plain block"));
        }
        for effect in [Transform, Translate, Rotate, Scale, ClipPath, Mask, Filter] {
            if *style.get(effect) != Value::Initial {
                self.document
                    .warn(format!("{} is not applied inside a <foreignObject>", effect.name()));
            }
        }
    }

    fn end_paragraph(&mut self, open: &mut Open) -> Result<()> {
        let mut characters = std::mem::take(&mut open.characters);
        characters.trim_end();
        if !characters.all.is_empty() {
            self.document.reading.allowance.spend(Limit::CopiedElements, 16)?;
            let shaped = characters.shape(
                (&open.span.style, false),
                |_| false,
                self.document.reading,
                self.fonts,
            )?;
            open.children.push(Child::Paragraph(Box::new(Paragraph::new(
                characters,
                shaped,
                open.span.clone(),
            ))));
        }
        Ok(())
    }
}
