//! What Servo's selector crate needs to know of our names and elements.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::fmt;

use cssparser::{ParseError, Parser, ToCss};
use precomputed_hash::PrecomputedHash;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::matching::{ElementSelectorFlags, MatchingContext};
use selectors::parser::{NonTSPseudoClass, PseudoElement, SelectorParseErrorKind};
use selectors::{OpaqueElement, SelectorImpl};
use usvg::roxmltree::Node;

use crate::svg::limits::{Allowance, Limit};
use crate::svg::source::xml;

#[derive(Clone, Debug)]
pub(in crate::svg) struct Svg;

impl SelectorImpl for Svg {
    type ExtraMatchingData<'a> = ();
    type AttrValue = Name;
    type Identifier = Name;
    type LocalName = Name;
    type NamespaceUrl = Name;
    type NamespacePrefix = Name;
    type BorrowedNamespaceUrl = str;
    type BorrowedLocalName = str;
    type NonTSPseudoClass = Pseudo;
    type PseudoElement = Pseudo;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::svg) struct Name(pub(super) String);

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl ToCss for Name {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

/// Only a Bloom filter of ancestors would use the hash, and there is none.
impl PrecomputedHash for Name {
    fn precomputed_hash(&self) -> u32 {
        self.0.len() as u32
    }
}

/// A pseudo-class or pseudo-element that the tree does not decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::svg) enum Pseudo {
    Link,
    Language(String),
    /// Such as `:hover`. It must be read all the same, or its whole rule would be dropped.
    Never,
}

impl ToCss for Pseudo {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        match self {
            Self::Link => out.write_str(":link"),
            Self::Language(tag) => write!(out, ":lang({tag})"),
            Self::Never => out.write_str(":not(*)"),
        }
    }
}

impl PseudoElement for Pseudo {}

impl NonTSPseudoClass for Pseudo {
    fn is_active_or_hover(&self) -> bool {
        false
    }

    fn is_user_action_state(&self) -> bool {
        false
    }
}

/// Reads selectors, with the prefixes of `@namespace`. The default namespace has an empty one.
#[derive(Default)]
pub(super) struct Namespaces(pub(super) HashMap<String, Name>);

type Read<T> = Result<T, ParseError<SelectorParseErrorKind>>;

impl<'i> selectors::Parser<'i> for Namespaces {
    type Impl = Svg;
    type Error = SelectorParseErrorKind;

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_parent_selector(&self) -> bool {
        true
    }

    fn parse_non_ts_pseudo_class(&self, name: &str) -> Read<Pseudo> {
        let is_link = ["link", "any-link"].iter().any(|link| link.eq_ignore_ascii_case(name));
        Ok(if is_link { Pseudo::Link } else { Pseudo::Never })
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: &str,
        input: &mut Parser<'i>,
        _: bool,
    ) -> Read<Pseudo> {
        if name.eq_ignore_ascii_case("lang") {
            return Ok(Pseudo::Language(input.expect_ident_or_string()?.to_string()));
        }
        while input.next().is_ok() {}
        Ok(Pseudo::Never)
    }

    fn parse_pseudo_element(&self, _: &str) -> Read<Pseudo> {
        Ok(Pseudo::Never)
    }

    fn default_namespace(&self) -> Option<Name> {
        self.0.get("").cloned()
    }

    fn namespace_for_prefix(&self, prefix: &Name) -> Option<Name> {
        self.0.get(&prefix.0).cloned()
    }
}

/// An element that pays for each step away from it. Once the allowance is spent, it leads nowhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) allowance: &'a Allowance,
    /// A byte for each node of the document, whose address stands for it.
    pub(super) identities: &'a [u8],
}

impl<'a> Element<'a> {
    fn pay(&self, steps: usize) -> bool {
        self.allowance.can_spend(Limit::StyleSteps, steps as u64)
    }

    fn first_of(&self, nodes: impl Iterator<Item = Node<'a, 'a>>) -> Option<Self> {
        let node = nodes.take_while(|_| self.pay(1)).find(Node::is_element)?;
        Some(Self { node, ..*self })
    }

    fn attribute(&self, name: &str) -> Option<&'a str> {
        self.node
            .attribute(name)
            .filter(|value| self.pay(1 + value.len() / 16 + self.node.attributes().len() / 8))
    }
}

impl selectors::Element for Element<'_> {
    type Impl = Svg;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(&self.identities[self.node.id().get_usize()])
    }

    fn parent_element(&self) -> Option<Self> {
        self.first_of(self.node.parent().into_iter())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.first_of(self.node.prev_siblings().skip(1))
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.first_of(self.node.next_siblings().skip(1))
    }

    fn first_element_child(&self) -> Option<Self> {
        self.first_of(self.node.children())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.pay(1) && self.node.tag_name().name() == name
    }

    fn has_namespace(&self, namespace: &str) -> bool {
        self.node.tag_name().namespace().unwrap_or(xml::SVG_NAMESPACE) == namespace
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.node.tag_name() == other.node.tag_name()
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Name>,
        name: &Name,
        test: &AttrSelectorOperation<&Name>,
    ) -> bool {
        self.pay(self.node.attributes().len())
            && self.node.attributes().filter(|own| own.name() == name.0).any(|own| {
                let is_in_namespace = match namespace {
                    NamespaceConstraint::Any => true,
                    NamespaceConstraint::Specific(wanted) => {
                        own.namespace().unwrap_or_default() == wanted.0
                    }
                };
                is_in_namespace && self.pay(own.value().len() / 16) && test.eval_str(own.value())
            })
    }

    fn match_non_ts_pseudo_class(&self, class: &Pseudo, _: &mut MatchingContext<'_, Svg>) -> bool {
        match class {
            Pseudo::Link => self.is_link(),
            Pseudo::Language(wanted) => {
                self.pay(64)
                    && xml::language(self.node).is_some_and(|own| xml::is_in_language(own, wanted))
            }
            Pseudo::Never => false,
        }
    }

    fn is_link(&self) -> bool {
        self.has_local_name("a") && xml::href(self.node).is_some()
    }

    fn has_id(&self, id: &Name, _: CaseSensitivity) -> bool {
        self.attribute("id") == Some(&id.0)
    }

    fn has_class(&self, class: &Name, _: CaseSensitivity) -> bool {
        self.attribute("class")
            .is_some_and(|all| all.split_ascii_whitespace().any(|own| own == class.0))
    }

    fn is_empty(&self) -> bool {
        !self
            .node
            .children()
            .take_while(|_| self.pay(1))
            .any(|child| child.is_element() || child.is_text())
    }

    fn is_root(&self) -> bool {
        self.node.parent_element().is_none()
    }

    // The rest is for HTML documents, shadow trees and pages that change.

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn is_html_element_in_html_document(&self) -> bool {
        false
    }

    fn match_pseudo_element(&self, _: &Pseudo, _: &mut MatchingContext<'_, Svg>) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_custom_state(&self, _: &Name) -> bool {
        false
    }

    fn imported_part(&self, _: &Name) -> Option<Name> {
        None
    }

    fn is_part(&self, _: &Name) -> bool {
        false
    }

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}
