//! The rules of a document's style sheets.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, Parser, ParserState, QualifiedRuleParser,
    RuleBodyItemParser, RuleBodyParser, StyleSheetParser,
};
use selectors::SelectorList;
use selectors::parser::{Component, ParseRelative, Selector};

use super::declaration::{self, Declaration};
use super::font_face::FontFace;
use super::media::{media_holds, supports_holds};
use super::selector::{Namespaces, Svg};
use super::values::{Parsed, Units, invalid, whole, word};
use crate::svg::files::Files;
use crate::svg::limits::{Allowance, Limit, past};
use crate::svg::warnings::{Warnings, quote};
use crate::{Error, Result};

/// The most parts of one selector, since matching takes stack for each.
const MAX_SELECTOR_PARTS: usize = 128;
/// How deep rules and imported sheets may nest.
const MAX_NESTING: usize = 16;

/// Who a style sheet is from.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::svg) enum Origin {
    Caller,
    #[default]
    Document,
}

/// All the rules that apply to a document.
#[derive(Default)]
pub(in crate::svg) struct Sheet {
    /// In the order that they were written.
    pub(super) rules: Vec<Rule>,
    /// The rules by an id, a class or a tag that their element must have, and those that need none.
    pub(super) by_id: HashMap<String, Vec<usize>>,
    pub(super) by_class: HashMap<String, Vec<usize>>,
    pub(super) by_tag: HashMap<String, Vec<usize>>,
    pub(super) general: Vec<usize>,
    pub(in crate::svg) font_faces: Vec<FontFace>,
    layers: HashMap<String, u32>,
}

pub(super) struct Rule {
    pub(super) selector: Selector<Svg>,
    pub(super) declarations: Rc<[Declaration<'static>]>,
    pub(super) origin: Origin,
    /// The place of its `@layer`. Rules in none come last.
    pub(super) layer: u32,
}

impl Sheet {
    fn add(&mut self, rule: Rule) {
        let (mut id, mut class, mut tag) = (None, None, None);
        for part in rule.selector.iter() {
            match part {
                Component::ID(name) => id = Some(&name.0),
                Component::Class(name) => class = Some(&name.0),
                Component::LocalName(name) => tag = Some(&name.name.0),
                _ => {}
            }
        }
        let list = match (id, class, tag) {
            (Some(id), ..) => self.by_id.entry(id.clone()).or_default(),
            (_, Some(class), _) => self.by_class.entry(class.clone()).or_default(),
            (.., Some(tag)) => self.by_tag.entry(tag.clone()).or_default(),
            _ => &mut self.general,
        };
        list.push(self.rules.len());
        self.rules.push(rule);
    }
}

/// Reads style sheets, one after another, into a [`Sheet`].
pub(in crate::svg) struct SheetReader<'a> {
    sheet: Sheet,
    units: Units,
    files: &'a Files<'a>,
    allowance: &'a Allowance,
    warnings: &'a Warnings,
    namespaces: Namespaces,
    place: Place,
    /// The declarations of the open rule that are not yet in the sheet.
    pending: Vec<Declaration<'static>>,
    /// A limit that was passed. The parser only knows how to skip a rule.
    refusal: Option<Error>,
}

/// What lies around a rule.
#[derive(Clone, Default)]
struct Place {
    origin: Origin,
    /// What the addresses in its sheet are relative to.
    folder: Option<PathBuf>,
    layer: Option<u32>,
    parent: Option<SelectorList<Svg>>,
    depth: usize,
}

impl<'a> SheetReader<'a> {
    pub(in crate::svg) fn new(
        units: Units,
        files: &'a Files<'a>,
        allowance: &'a Allowance,
        warnings: &'a Warnings,
    ) -> Self {
        let (sheet, namespaces, place, pending, refusal) = Default::default();
        Self { sheet, units, files, allowance, warnings, namespaces, place, pending, refusal }
    }

    /// Whether the `media` attribute of a sheet lets it apply.
    pub(in crate::svg) fn is_for_us(&self, media: Option<&str>) -> bool {
        media_holds(media.unwrap_or_default(), &self.units)
    }

    pub(in crate::svg) fn read(&mut self, text: &str, origin: Origin, folder: Option<&Path>) {
        let place =
            Place { origin, folder: folder.map(Into::into), parent: None, ..self.place.clone() };
        let namespaces = std::mem::take(&mut self.namespaces);
        self.within(place, |reader| {
            reader.pay(Limit::StyleBytes, text.len());
            let mut input = Parser::new(text.trim_start_matches('\u{FEFF}'));
            if reader.refusal.is_none() {
                StyleSheetParser::new(&mut input, reader).for_each(drop);
            }
        });
        self.namespaces = namespaces;
    }

    /// Reads the sheet at an address, if that is allowed.
    pub(in crate::svg) fn import(&mut self, address: &str, folder: Option<&Path>) {
        match self.files.read("style sheet", address, folder) {
            Ok(Some(file)) => self.read(
                &String::from_utf8_lossy(&file.bytes),
                self.place.origin,
                file.folder.as_deref(),
            ),
            Ok(None) => {}
            Err(error) => drop(self.refusal.get_or_insert(error)),
        }
    }

    pub(in crate::svg) fn finish(self) -> Result<Sheet> {
        self.refusal.map_or(Ok(self.sheet), Err)
    }

    fn pay(&mut self, limit: Limit, amount: usize) {
        if let Err(error) = self.allowance.spend(limit, amount as u64) {
            self.refusal.get_or_insert(error);
        }
    }

    fn within(&mut self, place: Place, read: impl FnOnce(&mut Self)) {
        if self.place.depth >= MAX_NESTING {
            self.refusal.get_or_insert_with(|| {
                past(&format!("{MAX_NESTING} levels of CSS rules and imports"))
            });
        }
        if self.refusal.is_none() {
            self.flush();
            let depth = self.place.depth + 1;
            let outer = std::mem::replace(&mut self.place, Place { depth, ..place });
            read(self);
            self.flush();
            self.place = outer;
        }
    }

    fn block(&mut self, place: Place, input: &mut Parser<'_>) {
        self.within(place, |reader| RuleBodyParser::new(input, reader).for_each(drop));
    }

    fn flush(&mut self) {
        let Some(list) = self.place.parent.clone().filter(|_| !self.pending.is_empty()) else {
            return;
        };
        let declarations: Rc<[_]> = self.pending.drain(..).collect();
        self.pay(Limit::StyleDeclarations, declarations.len() + list.len());
        for selector in list.slice().iter().filter(|_| self.refusal.is_none()) {
            let (origin, layer) = (self.place.origin, self.place.layer.unwrap_or(u32::MAX));
            self.sheet.add(Rule {
                selector: selector.clone(),
                declarations: declarations.clone(),
                origin,
                layer,
            });
        }
    }

    fn layer(&mut self, name: &str) -> u32 {
        let next = self.sheet.layers.len() as u32;
        let name = if name.is_empty() { next.to_string() } else { name.into() };
        *self.sheet.layers.entry(name).or_insert(next)
    }

    fn import_rule(&mut self, input: &mut Parser<'_>) -> Parsed<()> {
        let address = input.expect_url_or_string()?;
        let _ = word(input, "layer");
        if self.is_for_us(Some(rest(input))) {
            self.import(&address, self.place.folder.clone().as_deref());
        }
        Ok(())
    }
}

fn rest<'i>(input: &mut Parser<'i>) -> &'i str {
    let start = input.position();
    while input.next().is_ok() {}
    input.slice_from(start).trim()
}

impl<'i> QualifiedRuleParser<'i> for SheetReader<'_> {
    type Prelude = SelectorList<Svg>;
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'i>) -> Parsed<Self::Prelude> {
        let (text, parent) = (rest(input), self.place.parent.as_ref());
        let relative = if parent.is_some() { ParseRelative::ForNesting } else { ParseRelative::No };
        let Ok(list) = SelectorList::parse(&self.namespaces, &mut Parser::new(text), relative)
        else {
            self.warnings.add(format!(
                "the CSS selector {} cannot be read, so its rule is skipped",
                quote(text)
            ));
            return invalid();
        };
        let parts = |selector: &str| {
            selector.split(|c: char| " >+~.#[:".contains(c)).filter(|part| !part.is_empty()).count()
        };
        if text.split(',').any(|selector| parts(selector) > MAX_SELECTOR_PARTS) {
            self.refusal.get_or_insert_with(|| {
                past(&format!("{MAX_SELECTOR_PARTS} parts in a CSS selector"))
            });
        }
        let list = parent.map_or(list.clone(), |parent| list.replace_parent_selector(parent));
        Ok(list)
    }

    fn parse_block(
        &mut self,
        list: Self::Prelude,
        _: &ParserState,
        input: &mut Parser<'i>,
    ) -> Parsed<()> {
        self.block(Place { parent: Some(list), ..self.place.clone() }, input);
        Ok(())
    }
}

impl<'i> AtRuleParser<'i> for SheetReader<'_> {
    /// The rule's name in lower case, and the text after it.
    type Prelude = (String, &'i str);
    type AtRule = ();
    type Error = ();

    fn parse_prelude(
        &mut self,
        name: CowRcStr<'i>,
        input: &mut Parser<'i>,
    ) -> Parsed<Self::Prelude> {
        Ok((name.to_ascii_lowercase(), rest(input)))
    }

    fn rule_without_block(
        &mut self,
        (name, text): Self::Prelude,
        _: &ParserState,
    ) -> Result<(), ()> {
        match name.as_str() {
            "import" => whole(text, |input| self.import_rule(input)).ok_or(())?,
            "layer" => text.split(',').for_each(|name| _ = self.layer(name.trim())),
            "namespace" => {
                let (prefix, address) = whole(text, |input| {
                    Ok((
                        input.try_parse(Parser::expect_ident_cloned).unwrap_or_default(),
                        input.expect_url_or_string()?,
                    ))
                })
                .ok_or(())?;
                self.namespaces.0.insert(prefix.to_string(), (*address).into());
            }
            _ => {}
        }
        Ok(())
    }

    fn parse_block(
        &mut self,
        (name, text): Self::Prelude,
        _: &ParserState,
        input: &mut Parser<'i>,
    ) -> Parsed<()> {
        match name.as_str() {
            "media" if media_holds(text, &self.units) => self.block(self.place.clone(), input),
            "supports" if supports_holds(text, &self.units) => {
                self.block(self.place.clone(), input)
            }
            "layer" => {
                let layer = self.place.layer.or_else(|| Some(self.layer(text)));
                self.block(Place { layer, ..self.place.clone() }, input);
            }
            "font-face" => self.sheet.font_faces.extend(FontFace::read(
                input,
                &self.units,
                self.place.folder.clone(),
            )),
            "container" | "scope" | "property" => {
                self.warnings.add(format!("the CSS rule @{name} is not applied"))
            }
            _ => {}
        }
        Ok(())
    }
}

impl<'i> DeclarationParser<'i> for SheetReader<'_> {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'i>,
        input: &mut Parser<'i>,
        _: &ParserState,
    ) -> Parsed<()> {
        let ((text, is_important), mut list) = (declaration::value(&name, input)?, Vec::new());
        declaration::declare(&name, text, is_important, &mut list);
        // A shorthand keeps its text for each longhand.
        self.pay(Limit::StyleBytes, list.len().saturating_sub(1) * (text.len() + 16));
        if self.refusal.is_none() {
            self.pending.extend(list.into_iter().map(Declaration::into_owned));
        }
        Ok(())
    }
}

impl<'i> RuleBodyItemParser<'i, (), ()> for SheetReader<'_> {
    fn parse_declarations(&self) -> bool {
        self.place.parent.is_some()
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
