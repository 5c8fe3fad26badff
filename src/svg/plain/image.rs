//! Images, embedded or linked.

use kurbo::{Rect, Size};

use super::output::{Cost, Hex};
use super::{Scope, Writer};
use crate::svg::css::{Property, Style};
use crate::svg::document::Node;
use crate::svg::limits::{Limit, MAX_EMBEDDING, past};
use crate::svg::source::xml;
use crate::svg::stand_in::{self, StandIn};
use crate::svg::tree;
use crate::svg::warnings::quote;
use crate::{Color, ErrorKind, Image, Pattern, Result};

/// An image that has been read.
#[derive(Clone, Copy)]
pub(super) enum Picture {
    /// With the address that usvg knows it by.
    Pixels(usize),
    Drawing(Drawing),
}

#[derive(Clone, Copy)]
pub(super) struct Drawing {
    /// The number of its stand-in.
    number: usize,
    size: Size,
    background: Option<Color>,
    cost: Cost,
}

impl Drawing {
    /// The elements that draw it at its own size. Its blend modes stay within it.
    fn markup(&self) -> String {
        let mut text = String::new();
        if let Some(color) = self.background {
            // A background fills the viewport, which may be larger than the drawing.
            let (width, height) = (self.size.width, self.size.height);
            text = format!(
                r#"<rect x="{}" y="{}" width="{}" height="{}" fill="{}" stroke="none"/>"#,
                -width,
                -height,
                3.0 * width,
                3.0 * height,
                Hex(color)
            );
        }
        text += r#"<path style="isolation:isolate""#;
        stand_in::write_attributes(&mut text, self.number, self.size.to_rect());
        text + "/>"
    }
}

impl<'a> Writer<'_, 'a> {
    #[inline(never)]
    pub(super) fn image(&mut self, node: Node<'a>, style: &Style, scope: Scope) -> Result<()> {
        match self.picture(node)? {
            None => Ok(()),
            Some(Picture::Drawing(drawing)) => self.drawing(&drawing, (node, style, scope)),
            Some(Picture::Pixels(address)) => {
                let start = self.out.start("image");
                self.attributes(node, style, scope.viewport);
                self.effects(node, style, scope)?;
                self.source(address, style);
                self.simple_values(
                    style,
                    if style.is_visible() { &[] } else { &[Property::Visibility] },
                );
                // usvg clips an image that is sliced.
                self.charge(Cost {
                    references: node.has_attribute("preserveAspectRatio").into(),
                    ..Cost::default()
                })?;
                self.end(start, "/>")
            }
        }
    }

    /// An SVG image is cut to the `<image>`, and not to its own viewBox.
    fn drawing(
        &mut self,
        drawing: &Drawing,
        (node, style, scope): (Node<'a>, &Style, Scope),
    ) -> Result<()> {
        let ([x, y, width, height], natural) = (
            ["x", "y", "width", "height"]
                .map(|name| self.length(node, name, style, scope.viewport)),
            drawing.size,
        );
        let size = match (width, height) {
            (Some(width), None) => natural * (width / natural.width),
            (None, Some(height)) => natural * (height / natural.height),
            _ => Size::new(width.unwrap_or(natural.width), height.unwrap_or(natural.height)),
        };
        if !(size.width > 0.0 && size.height > 0.0 && style.is_visible()) {
            return Ok(());
        }
        self.charge(drawing.cost)?;
        let area = Rect::from_origin_size((x.unwrap_or(0.0), y.unwrap_or(0.0)), size);
        self.in_viewport((node, style, scope), (area, true), &mut |writer, scope| {
            writer.some_attributes(node, "preserveAspectRatio", style, scope.viewport);
            writer
                .out
                .attribute("viewBox", format_args!("0 0 {} {}", natural.width, natural.height));
            writer.out.body.extend([">", &drawing.markup()]);
            Ok(())
        })
    }

    /// Writes what an `<feImage>` shows: an element of the document, or an image.
    pub(super) fn filter_image(
        &mut self,
        node: Node<'a>,
        style: &Style,
        scope: Scope,
    ) -> Result<()> {
        if let Some(address) =
            xml::href(node).filter(|address| address.trim_start().starts_with('#'))
        {
            let Some(target) = self.follow("<feImage> target", address) else { return Ok(()) };
            let parent = self
                .document
                .style_in_place(target.parent_element().unwrap_or(target), scope.viewport)?;
            let shown = self.define(|writer| writer.element(target, &parent, scope))?;
            shown.id.into_iter().for_each(|id| self.out.attribute("href", format_args!("#{id}")));
            return Ok(());
        }
        let address = match self.picture(node)? {
            None => return Ok(()),
            Some(Picture::Pixels(address)) => address,
            Some(Picture::Drawing(drawing)) => {
                self.charge(drawing.cost)?;
                let text = format!(
                    r#"<svg width="{}" height="{}">{}</svg>"#,
                    drawing.size.width,
                    drawing.size.height,
                    drawing.markup()
                );
                let tree = tree::resolve(
                    &text,
                    self.stand_ins,
                    self.document.reading.options.pixels_per_inch(),
                )?;
                self.stand_ins.add_source(usvg::ImageKind::SVG(tree))
            }
        };
        self.source(address, style);
        Ok(())
    }

    fn source(&mut self, address: usize, style: &Style) {
        self.out.attribute("href", address);
        if matches!(
            style.word(Property::ImageRendering),
            "optimizeSpeed" | "pixelated" | "crisp-edges" | "-webkit-optimize-contrast"
        ) {
            self.out.attribute("image-rendering", "optimizeSpeed");
        }
    }

    /// The image that an element names, which is read once however often it is used.
    fn picture(&mut self, node: Node<'a>) -> Result<Option<Picture>> {
        let Some(address) = xml::href(node).filter(|address| !address.trim().is_empty()) else {
            self.document
                .warn(format!("an <{}> has no href, so it is not drawn", node.tag_name().name()));
            return Ok(None);
        };
        let reading = self.document.reading;
        // Finding it again means reading all of its address.
        reading.allowance.spend(Limit::StyleSteps, address.len() as u64 / 32)?;
        if let Some(&known) = self.pictures.get(address) {
            return Ok(known);
        }
        let file = reading.files.read("image", address, self.document.folder)?;
        let picture = match file.map(|file| self.decode(&file.bytes)).transpose() {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => {
                return Err(error.about("an image"));
            }
            Err(error) => {
                let name = address
                    .trim_start()
                    .strip_prefix("data:")
                    .map_or(address, |rest| rest.split([';', ',']).next().unwrap_or(rest));
                self.document.warn(format!("the image {} is not drawn: {error}", quote(name)));
                None
            }
            Ok(picture) => picture,
        };
        self.pictures.insert(address, picture);
        Ok(picture)
    }

    /// As in browsers, the first bytes outrank the type that an image claims.
    fn decode(&mut self, bytes: &[u8]) -> Result<Picture> {
        let is_markup = bytes.iter().take(4096).find(|byte| {
            !matches!(byte, 0 | 0xBB | 0xBF | 0xEF | 0xFE | 0xFF | b' ' | b'\t' | b'\r' | b'\n')
        }) == Some(&b'<');
        if is_markup || bytes.starts_with(&[0x1F, 0x8B]) {
            return self.embed(bytes).map(Picture::Drawing);
        }
        // Its header is paid for before its pixels are unpacked.
        let allowance = self.document.reading.allowance;
        let stated = imagesize::blob_size(bytes)
            .map_or(0, |size| (size.width as u64).saturating_mul(size.height as u64));
        allowance.spend(Limit::ImagePixels, stated)?;
        let image = Image::decode_photo(bytes)?;
        allowance.spend(
            Limit::ImagePixels,
            (u64::from(image.width()) * u64::from(image.height())).saturating_sub(stated),
        )?;
        Ok(Picture::Pixels(
            self.stand_ins.add_image(Pattern::from_image(&image)?, [image.width(), image.height()]),
        ))
    }

    fn embed(&mut self, bytes: &[u8]) -> Result<Drawing> {
        if self.embedding >= MAX_EMBEDDING {
            return Err(past(&format!("{MAX_EMBEDDING} levels of SVG images in each other")));
        }
        let reading = self.document.reading;
        let spent = || {
            [Limit::CopiedElements, Limit::CopiedBytes].map(|limit| reading.allowance.spent(limit))
        };
        let before = spent();
        let plain = super::write(
            bytes,
            (None, self.embedding + 1, self.open.len()),
            reading,
            self.stand_ins,
        )?;
        let cost = Cost {
            elements: spent()[0] - before[0],
            bytes: spent()[1] - before[1],
            ..Cost::default()
        };
        self.fonts.choices.add_loans(plain.fonts.borrowed.into_iter());
        let size =
            tree::resolve(&plain.text, self.stand_ins, reading.options.pixels_per_inch())?.size();
        let number = self.stand_ins.add(StandIn::Document { text: plain.text, blends: false });
        Ok(Drawing {
            number,
            size: Size::new(size.width().into(), size.height().into()),
            background: plain.background,
            cost,
        })
    }
}
