//! The CSS declarations that reach each element, and bounds on the work of finding them.

use std::cell::Cell;

use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};
use usvg::roxmltree::{Document, Node};

use super::limits::{Allowance, Limit, past};
use super::xml;
use crate::Result;

/// Matching recurses once for each part.
const MAX_SELECTOR_WORDS: usize = 64;

/// The text of each `<style>` element that holds CSS.
pub(super) fn sheets(document: &Document) -> Vec<String> {
    let is_css = |kind: &str| kind.is_empty() || kind.eq_ignore_ascii_case("text/css");
    (document.descendants())
        .filter(|node| node.has_tag_name("style") && node.attribute("type").is_none_or(is_css))
        .map(|node| node.children().filter(Node::is_text).filter_map(|text| text.text()).collect())
        .collect()
}

pub(super) struct Styles<'a> {
    sheet: StyleSheet<'a>,
}

impl<'a> Styles<'a> {
    pub(super) fn parse(sheets: &'a [String], allowance: &mut Allowance) -> Result<Self> {
        let mut sheet = StyleSheet::new();
        for text in sheets {
            // The parser copies a block's declarations for each selector in its list.
            let mut selectors = 1;
            for piece in text.split('{') {
                let (block, next) = piece.split_once('}').unwrap_or((piece, piece));
                let declarations = 1 + block.matches(':').count() as u64;
                allowance.spend(Limit::StyleDeclarations, selectors * declarations)?;
                selectors = 1 + next.matches(',').count() as u64;
            }
            sheet.parse_more(text);
        }
        let mut selectors = sheet.rules.iter().map(|rule| rule.selector.to_string());
        if selectors.any(|selector| selector.split(' ').count() > MAX_SELECTOR_WORDS) {
            return Err(past(&format!("{MAX_SELECTOR_WORDS} parts in a CSS selector")));
        }
        Ok(Self { sheet })
    }

    pub(super) fn rule_count(&self) -> u64 {
        self.sheet.rules.len() as u64
    }

    /// Gives `visit` an element's attributes and declarations, in rising order of precedence
    /// but for `!important`. Returns the steps that were taken to other elements.
    pub(super) fn cascade(
        &self,
        node: Node<'a, '_>,
        allowance: &mut Allowance,
        mut visit: impl FnMut(Declaration<'a>),
    ) -> Result<u64> {
        // `marker` is a shorthand in CSS alone.
        for (name, value) in xml::attributes(node).filter(|&(name, _)| name != "marker") {
            visit(Declaration { name, value, important: false });
        }
        let allowed = allowance.left(Limit::SelectorSteps) + 1;
        let steps_left = Cell::new(allowed);
        let element = Metered { node, steps_left: &steps_left };
        for rule in self.sheet.rules.iter().filter(|rule| rule.selector.matches(&element)) {
            steps_left.set(steps_left.get().saturating_sub(rule.declarations.len() as u64 / 8));
            rule.declarations.iter().copied().for_each(&mut visit);
        }
        DeclarationTokenizer::from(node.attribute("style").unwrap_or_default()).for_each(visit);
        let steps = allowed - steps_left.get();
        allowance.spend(Limit::SelectorSteps, steps)?;
        Ok(steps)
    }
}

/// An element that has no more neighbours once the steps run out: `g g g g a` backtracks.
struct Metered<'a, 'input> {
    node: Node<'a, 'input>,
    steps_left: &'a Cell<u64>,
}

impl<'a, 'input> Metered<'a, 'input> {
    fn step_to(&self, node: Option<Node<'a, 'input>>) -> Option<Self> {
        self.steps_left.set(self.steps_left.get().checked_sub(1)?);
        Some(Self { node: node?, steps_left: self.steps_left })
    }
}

impl simplecss::Element for Metered<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
