//! One parsed document: its style sheets, its ids, and the style of any element in it.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::Path;

use kurbo::Size;
use usvg::roxmltree::{self, NodeId};

use super::SvgOptions;
use super::css::{Cascade, Origin, Sheet, SheetReader, Style, Units};
use super::files::{Files, unescape};
use super::limits::{Allowance, Limit, MAX_DEPTH, too_deep};
use super::source::xml;
use super::warnings::{Warnings, quote};
use crate::{Color, Result};

pub(super) type Node<'a> = roxmltree::Node<'a, 'a>;

/// What a document shares with those that are embedded in it.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub(super) options: &'a SvgOptions,
    pub(super) allowance: &'a Allowance,
    pub(super) warnings: &'a Warnings,
    pub(super) files: &'a Files<'a>,
}

pub(super) struct Document<'a> {
    pub(super) reading: Reading<'a>,
    pub(super) root: Node<'a>,
    /// What its addresses are relative to, if it may link to files.
    pub(super) folder: Option<&'a Path>,
    pub(super) cascade: Cascade<'a>,
    /// Those of the root.
    units: Units,
    /// What the root inherits.
    initial: Style,
    ids: OnceCell<HashMap<&'a str, Node<'a>>>,
    styles_in_place: HashMap<NodeId, Style>,
}

/// Reads the caller's style sheets, if `is_outermost`, and then the document's own.
pub(super) fn read_sheets(
    root: Node<'_>,
    reading: Reading<'_>,
    (units, folder): (Units, Option<&Path>),
    is_outermost: bool,
) -> Result<Sheet> {
    let mut reader = SheetReader::new(units, reading.files, reading.allowance, reading.warnings);
    for text in reading.options.style_sheets.iter().filter(|_| is_outermost) {
        reader.read(text, Origin::Caller, folder);
    }
    let is_css = |kind: Option<&str>| {
        kind.is_none_or(|kind| kind.is_empty() || kind.trim().eq_ignore_ascii_case("text/css"))
    };
    for node in root.document().descendants() {
        if let Some(text) =
            node.pi().filter(|own| own.target == "xml-stylesheet").and_then(|own| own.value)
        {
            let [address, media, alternate] =
                ["href", "media", "alternate"].map(|name| xml::pseudo_attribute(text, name));
            // One that names a part of the document is read there.
            if let Some(address) = address.filter(|own| {
                !own.starts_with('#') && alternate != Some("yes") && reader.is_for_us(media)
            }) {
                reader.import(address, folder);
            }
        }
        match node.tag_name().name() {
            "style" | "link"
                if !is_css(node.attribute("type"))
                    || !reader.is_for_us(node.attribute("media")) => {}
            "style" => {
                let text: String =
                    node.children().filter(Node::is_text).filter_map(|part| part.text()).collect();
                reader.read(&text, Origin::Document, folder);
            }
            "link" if node.attribute("rel") == Some("stylesheet") => {
                reader.import(xml::href(node).unwrap_or_default(), folder)
            }
            "include" if node.tag_name().namespace() == Some("http://www.w3.org/2001/XInclude") => {
                reading.warnings.add(format!(
                    "the external document {} is not read",
                    quote(xml::href(node).unwrap_or_default())
                ));
            }
            _ => {}
        }
    }
    for (_, address) in xml::external_entities(
        root.document().input_text().get(..root.range().start).unwrap_or_default(),
    ) {
        reading.warnings.add(format!("the external entity {} is not read", quote(address)));
    }
    reader.finish()
}

impl<'a> Document<'a> {
    /// `color` is its `currentColor`, unless it sets one.
    pub(super) fn new(
        root: Node<'a>,
        sheet: &'a Sheet,
        reading: Reading<'a>,
        (units, folder): (Units, Option<&'a Path>),
        color: Color,
    ) -> Result<Self> {
        let cascade = Cascade::new(sheet, root, reading.allowance, reading.warnings);
        let (ids, styles_in_place) = Default::default();
        let mut document = Self {
            reading,
            root,
            folder,
            cascade,
            units,
            initial: Style::initial(color),
            ids,
            styles_in_place,
        };
        document.units.root_font_size = document.style_in_place(root, units.viewport)?.font_size();
        Ok(document)
    }

    pub(super) fn warn(&self, warning: impl Into<String>) {
        self.reading.warnings.add(warning);
    }

    pub(super) fn warn_of_attribute(&self, node: Node<'_>, name: &str, value: &str) {
        let (value, tag) = (quote(value), node.tag_name().name());
        self.warn(format!(
            "the value {value} of {name} on <{tag}> is not valid or not supported, so it is skipped"
        ));
    }

    pub(super) fn units(&self, style: &Style, viewport: Size) -> Units {
        Units { font_size: style.font_size(), viewport, ..self.units }
    }

    /// The style of an element that inherits from `parent`, which may be that of a `use`.
    pub(super) fn style(
        &mut self,
        node: Node<'a>,
        parent: &Style,
        viewport: Size,
    ) -> Result<Style> {
        self.cascade.style(node, parent, Units { viewport, ..self.units })
    }

    /// The style of an element that inherits from where it is written.
    pub(super) fn style_in_place(&mut self, node: Node<'a>, viewport: Size) -> Result<Style> {
        let is_unknown =
            |node: &Node<'_>| node.is_element() && !self.styles_in_place.contains_key(&node.id());
        let unknown: Vec<_> = node.ancestors().take_while(is_unknown).take(MAX_DEPTH + 1).collect();
        if unknown.len() > MAX_DEPTH {
            return Err(too_deep());
        }
        for node in unknown.into_iter().rev() {
            let parent = node.parent().and_then(|parent| self.styles_in_place.get(&parent.id()));
            let parent = parent.unwrap_or(&self.initial).clone();
            let style = self.style(node, &parent, viewport)?;
            self.styles_in_place.insert(node.id(), style);
        }
        Ok(self.styles_in_place.get(&node.id()).unwrap_or(&self.initial).clone())
    }

    pub(super) fn by_id(&self, id: &str) -> Option<Node<'a>> {
        let find_all = || {
            self.root
                .descendants()
                .rev()
                .filter_map(|node| Some((node.attribute("id")?, node)))
                .collect()
        };
        self.ids.get_or_init(find_all).get(id).copied()
    }

    /// The element at an address, or else a warning that calls it a `kind`.
    pub(super) fn target(&self, kind: &str, address: &str) -> Option<Node<'a>> {
        let Some(id) = address.trim().strip_prefix('#') else {
            self.warn(format!("the external {kind} {} is not read", quote(address)));
            return None;
        };
        let found = self.by_id(id).or_else(|| self.by_id(&unescape(id)));
        if found.is_none() {
            self.warn(format!("the {kind} {} is not in the document", quote(address)));
        }
        found
    }

    /// Whether an element's conditions hold. Browsers no longer test `requiredFeatures`.
    pub(super) fn passes_tests(&self, node: Node<'_>) -> bool {
        let languages = &self.reading.options.languages;
        let is_ours = |tag: &str| match languages.as_slice() {
            [] => xml::is_in_language(tag, "en"),
            ours => ours
                .iter()
                .any(|own| xml::is_in_language(tag, own) || xml::is_in_language(own, tag)),
        };
        node.attributes().all(|attribute| match attribute.name() {
            "requiredExtensions" => attribute.value().trim() == xml::HTML_NAMESPACE,
            "systemLanguage" => attribute.value().split(',').any(|tag| is_ours(tag.trim())),
            _ => true,
        })
    }

    /// Pays for looking at a node, which a copy may do many times.
    pub(super) fn visit(&self, node: Node<'_>) -> Result<()> {
        self.reading.allowance.spend(Limit::StyleSteps, 1 + node.attributes().len() as u64)
    }
}
