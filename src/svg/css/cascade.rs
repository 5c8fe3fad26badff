//! Which declaration of each property wins on an element.

use std::borrow::Cow;

use selectors::context::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode,
    SelectorCaches,
};
use usvg::roxmltree::{NS_XML_URI, Node};

use super::declaration::{self, Declaration, Name};
use super::property::Scope;
use super::selector::Element;
use super::sheet::{Origin, Rule, Sheet};
use super::shorthand::Shorthand;
use super::values::{self, Context, Units};
use super::variables::has_variable;
use super::{Property, Style, Value, html, unsupported};
use crate::Result;
use crate::svg::limits::{Allowance, Limit};
use crate::svg::source::xml;
use crate::svg::warnings::{Warnings, quote};

/// Computes the styles of one document's elements.
pub(in crate::svg) struct Cascade<'a> {
    sheet: &'a Sheet,
    allowance: &'a Allowance,
    warnings: &'a Warnings,
    identities: Vec<u8>,
    caches: SelectorCaches,
    /// The warnings that matter only if the document turns out to draw some text.
    pub(in crate::svg) text_warnings: Warnings,
}

impl<'a> Cascade<'a> {
    /// `root` is the root element of the document.
    pub(in crate::svg) fn new(
        sheet: &'a Sheet,
        root: Node<'_, '_>,
        allowance: &'a Allowance,
        warnings: &'a Warnings,
    ) -> Self {
        let count = if sheet.rules.is_empty() { 0 } else { root.document().descendants().len() };
        let (caches, text_warnings) = Default::default();
        Self { sheet, allowance, warnings, identities: vec![0; count], caches, text_warnings }
    }

    /// The style of an element. The font size of `units` is not used.
    pub(in crate::svg) fn style(
        &mut self,
        node: Node<'_, '_>,
        parent: &Style,
        units: Units,
    ) -> Result<Style> {
        let (hints, inline) = own_declarations(node);
        let rules = self.matching_rules(node)?;
        let mut style = parent.for_child();
        if hints.is_empty() && inline.is_empty() && rules.is_empty() {
            return Ok(style);
        }
        let declared = |origin: Option<Origin>| {
            let rules =
                rules.iter().filter(move |rule| origin.is_none_or(|origin| rule.origin == origin));
            rules.flat_map(|rule| rule.declarations.iter())
        };
        // From the weakest to the strongest.
        let mut all: Vec<&Declaration<'_>> = hints.iter().collect();
        all.extend(declared(None).chain(&inline).filter(|own| !own.is_important));
        let important =
            declared(Some(Origin::Document)).chain(&inline).chain(declared(Some(Origin::Caller)));
        all.extend(important.filter(|own| own.is_important));
        let own_text = node.attribute("style").map_or(0, str::len);
        self.allowance.spend(Limit::StyleSteps, (all.len() + own_text / 4) as u64)?;

        let variables = all.iter().filter_map(|own| match &own.name {
            Name::Variable(name) => Some((name.as_str(), &*own.text)),
            _ => None,
        });
        let variables: Vec<_> = variables.collect();
        if !variables.is_empty() {
            style.variables = style.variables.with(&variables, self.allowance)?;
        }
        let mut decider = Decider { node, parent, style, units, decided: 0, faults: Vec::new() };
        decider.units.font_size = parent.font_size();
        let longhands = all.iter().rev().filter_map(|own| match own.name {
            Name::Longhand(property, shorthand) => Some((property, shorthand, &*own.text)),
            _ => None,
        });
        for first in Property::DECIDED_FIRST {
            for declaration in longhands.clone().filter(|(property, ..)| *property == first) {
                decider.consider(declaration, self.allowance)?;
            }
            decider.units.font_size = decider.style.font_size();
        }
        for declaration in
            longhands.filter(|(property, ..)| !Property::DECIDED_FIRST.contains(property))
        {
            decider.consider(declaration, self.allowance)?;
        }
        if decider.style.is_displayed() {
            decider.faults.iter().for_each(|(scope, fault)| self.warn(node, *scope, fault));
            self.warn_of_unsupported(node, &all);
        }
        Ok(decider.style)
    }

    /// From the weakest to the strongest.
    fn matching_rules(&mut self, node: Node<'_, '_>) -> Result<Vec<&'a Rule>> {
        let sheet = self.sheet;
        if sheet.rules.is_empty() {
            return Ok(Vec::new());
        }
        let classes = node.attribute("class").unwrap_or_default().split_ascii_whitespace();
        let lists = classes
            .map(|class| sheet.by_class.get(class))
            .chain([node.attribute("id").and_then(|id| sheet.by_id.get(id))])
            .chain([sheet.by_tag.get(node.tag_name().name()), Some(&sheet.general)]);
        let mut context = MatchingContext::new(
            MatchingMode::Normal,
            None,
            &mut self.caches,
            QuirksMode::NoQuirks,
            NeedsSelectorFlags::No,
            MatchingForInvalidation::No,
        );
        let (element, mut found) =
            (Element { node, allowance: self.allowance, identities: &self.identities }, Vec::new());
        for list in lists {
            self.allowance.spend(Limit::StyleSteps, 1 + list.map_or(0, Vec::len) as u64)?;
            found.extend(list.into_iter().flatten().filter(|&&index| {
                selectors::matching::matches_selector(
                    &sheet.rules[index].selector,
                    0,
                    None,
                    element,
                    &mut context,
                )
            }));
        }
        self.allowance.spend(Limit::StyleSteps, 0)?;
        found.sort_unstable_by_key(|&index: &usize| {
            (sheet.rules[index].layer, sheet.rules[index].selector.specificity(), index)
        });
        Ok(found.into_iter().map(|index| &sheet.rules[index]).collect())
    }

    fn warn_of_unsupported(&self, node: Node<'_, '_>, all: &[&Declaration<'_>]) {
        let mut seen = Vec::new();
        for declaration in all.iter().rev() {
            if let Name::Unsupported(own @ (name, scope, _)) = declaration.name
                && !seen.contains(name)
            {
                seen.push(name);
                if !unsupported::is_harmless(own, &declaration.text) {
                    self.warn(node, *scope, &format!("the CSS property {name} is not drawn"));
                }
            }
        }
    }

    fn warn(&self, node: Node<'_, '_>, scope: Scope, warning: &str) {
        // The root is a box too, but the picture is cut to its content.
        let is_box = || {
            xml::is_html(node) || node.parent_element().is_none() && warning.contains("background")
        };
        match scope {
            Scope::Anything => self.warnings.add(warning),
            Scope::Text => self.text_warnings.add(warning),
            Scope::Boxes if is_box() => self.warnings.add(warning),
            Scope::Boxes => {}
        }
    }
}

/// What an element's attributes say, which any rule overrides, and what its `style` says.
fn own_declarations<'a>(node: Node<'a, '_>) -> (Vec<Declaration<'a>>, Vec<Declaration<'a>>) {
    let (mut hints, mut inline, is_html) = (Vec::new(), Vec::new(), xml::is_html(node));
    if is_html {
        html::declare_defaults(node, &mut hints);
    }
    for attribute in node.attributes() {
        let (name, value) = (attribute.name(), attribute.value());
        match (attribute.namespace(), name) {
            (None, "style") => declaration::read_list(value, &mut inline),
            (Some(NS_XML_URI), "space") => {
                let collapse = if value == "preserve" { "preserve-spaces" } else { "collapse" };
                hints.insert(0, Declaration::of(Property::WhiteSpaceCollapse, collapse));
            }
            // The attribute `transform` has a grammar of its own.
            (Some(_), _) | (_, "transform" | "d" | "id" | "class" | "x" | "y") => {}
            _ if is_html || value.is_empty() => {}
            _ => match Property::named(name) {
                Some(property) => {
                    hints.extend(property.is_attribute().then(|| Declaration::of(property, value)))
                }
                None if Shorthand::named(name).is_some_and(Shorthand::is_attribute)
                    || unsupported::is_attribute(name) =>
                {
                    declaration::declare(name, value, false, &mut hints);
                }
                None => {}
            },
        }
    }
    (hints, inline)
}

/// Gives each property the strongest of its declarations that is valid.
struct Decider<'a> {
    node: Node<'a, 'a>,
    parent: &'a Style,
    style: Style,
    units: Units,
    /// A bit for each property that has its value.
    decided: u128,
    faults: Vec<(Scope, String)>,
}

impl Decider<'_> {
    fn consider(
        &mut self,
        (property, shorthand, written): (Property, Option<Shorthand>, &str),
        allowance: &Allowance,
    ) -> Result<()> {
        if self.decided >> property as u32 & 1 == 1 {
            return Ok(());
        }
        let is_late = has_variable(written);
        let text = if is_late {
            self.style.variables.substitute(written).map(Cow::from)
        } else {
            Some(written.into())
        };
        allowance.spend(
            Limit::StyleSteps,
            2 + text.as_ref().map_or(0, |text| text.len()).max(written.len()) as u64 / 4,
        )?;
        let value = text.and_then(|text| self.value(property, shorthand, &text));
        if value.is_none() && self.faults.len() < Warnings::MAX {
            let name = shorthand.map_or(property.name(), Shorthand::name);
            let fault = format!(
                "the value {} of {name} is not valid or not supported, so it is skipped",
                quote(written)
            );
            self.faults.push((property.scope(), fault));
        }
        // What is wrong only once its variables are filled in has already won, and unsets the property.
        if let Some(value) =
            value.or_else(|| self.value(property, None, "unset").filter(|_| is_late))
        {
            self.decided |= 1 << property as u32;
            let overrides_attribute = property == Property::Transform
                && value == Value::Initial
                && self.node.has_attribute("transform");
            self.style.set(property, if overrides_attribute { Value::Word("none") } else { value });
        }
        Ok(())
    }

    fn value(&self, property: Property, shorthand: Option<Shorthand>, text: &str) -> Option<Value> {
        let is = |word: &str| text.eq_ignore_ascii_case(word);
        let resets = is("unset") || is("revert") || is("revert-layer");
        if is("inherit") || resets && property.is_inherited() {
            return Some(self.parent.get(property).clone());
        }
        if is("initial") || resets {
            return Some(Value::Initial);
        }
        let context = Context { units: self.units, parent: self.parent, own: &self.style };
        match shorthand {
            Some(shorthand) => {
                self.value(property, None, &shorthand.part(property, text, &context)?)
            }
            None => match values::compute(property, text, &context)? {
                Value::Word("currentColor") if property == Property::Color => {
                    Some(self.parent.get(property).clone())
                }
                value => Some(value),
            },
        }
    }
}
