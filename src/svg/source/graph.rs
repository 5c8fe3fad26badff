//! A document reduced to what its cost depends on: the elements, and what each refers to.

use std::collections::{HashMap, HashSet};

use simplecss::Declaration;
use svgtypes::{FilterValue, FilterValueListParser, FuncIRI, IRI, Paint};
use usvg::roxmltree::{Document, Node};

use super::limits::Allowance;
use super::outside::Outside;
use super::style::Styles;
use super::xml;
use crate::Result;

/// The elements that usvg keeps. It skips any other, with all that is inside.
const KNOWN: &str = "a circle clipPath defs ellipse feBlend feColorMatrix feComponentTransfer \
    feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap feDistantLight feDropShadow \
    feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode \
    feMorphology feOffset fePointLight feSpecularLighting feSpotLight feTile feTurbulence filter \
    g image line linearGradient marker mask path pattern polygon polyline radialGradient rect \
    stop svg switch symbol text textPath tref tspan use";

/// The properties that refer to an element and are inherited.
pub(super) const INHERITED: [&str; 5] =
    ["fill", "stroke", "marker-start", "marker-mid", "marker-end"];
/// Those that are not inherited unless they say so.
pub(super) const EFFECTS: [&str; 3] = ["clip-path", "mask", "filter"];

/// The value of a property. Elements are known by their index.
#[derive(Clone, Debug)]
pub(super) enum Link {
    Unset,
    Inherit,
    /// `context-fill` or `context-stroke`, as an index into [`INHERITED`].
    Context(usize),
    To(Box<[usize]>),
}

pub(super) struct Element<'a, 'input> {
    pub(super) node: Node<'a, 'input>,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// The properties that are set, by their index in [`INHERITED`] and then [`EFFECTS`].
    pub(super) links: Vec<(usize, Link)>,
    pub(super) href: Option<usize>,
    pub(super) bytes: u64,
    pub(super) letters: u64,
    pub(super) style_tests: u64,
}

impl Element<'_, '_> {
    pub(super) fn name(&self) -> &str {
        self.node.tag_name().name()
    }

    pub(super) fn link(&self, property: usize) -> &Link {
        let found = self.links.iter().find(|link| link.0 == property);
        found.map_or(&Link::Unset, |link| &link.1)
    }
}

/// The elements in document order, with the root first.
pub(super) fn build<'a, 'input>(
    document: &'a Document<'input>,
    styles: &Styles<'a>,
    allowance: &mut Allowance,
    outside: &Outside,
) -> Result<Vec<Element<'a, 'input>>> {
    let (mut elements, ids) = skeleton(document);
    for element in &mut elements {
        let node = element.node;
        outside.note_element(node);
        let mut values = [None::<Declaration>; INHERITED.len() + EFFECTS.len()];
        let steps = styles.cascade(node, allowance, |declaration| {
            element.bytes += (declaration.name.len() + declaration.value.len()) as u64;
            for (&name, value) in INHERITED.iter().chain(&EFFECTS).zip(&mut values) {
                let is_shorthand = declaration.name == "marker" && name.starts_with("marker");
                if (name == declaration.name || is_shorthand) && !value.is_some_and(|v| v.important)
                {
                    *value = Some(declaration);
                }
            }
        })?;
        element.style_tests = styles.rule_count() + steps;
        for (property, declaration) in values.into_iter().enumerate() {
            let Some(Declaration { name, value, .. }) = declaration else { continue };
            outside.note_urls(name, value);
            element.links.push((property, ids.link(name, value)));
        }
        element.links.shrink_to_fit();
        let id = xml::href(node).and_then(|href| IRI::from_str(href).ok()).map(|iri| iri.0);
        let (first, last) =
            (id.and_then(|id| ids.first.get(id)), id.and_then(|id| ids.last.get(id)));
        element.href = match element.name() {
            "a" | "image" => None,
            "use" | "tref" => first.copied(),
            _ => last.copied(),
        };
    }
    Ok(elements)
}

/// Where an id is repeated, usvg takes the first for `use`, and the last it kept for the rest.
#[derive(Default)]
struct Ids<'a> {
    first: HashMap<&'a str, usize>,
    last: HashMap<&'a str, usize>,
}

impl Ids<'_> {
    fn link(&self, property: &str, value: &str) -> Link {
        let find = |id: &str| self.last.get(id).copied();
        let found: Vec<usize> = match property {
            _ if value == "inherit" => return Link::Inherit,
            "fill" | "stroke" => match Paint::from_str(value) {
                Ok(Paint::ContextFill) => return Link::Context(0),
                Ok(Paint::ContextStroke) => return Link::Context(1),
                Ok(Paint::FuncIRI(id, _)) => find(id).into_iter().collect(),
                _ => Vec::new(),
            },
            "filter" => (FilterValueListParser::from(value).map_while(Result::ok))
                .filter_map(
                    |filter| if let FilterValue::Url(id) = filter { find(id) } else { None },
                )
                .collect(),
            _ => FuncIRI::from_str(value).ok().and_then(|iri| find(iri.0)).into_iter().collect(),
        };
        Link::To(found.into())
    }
}

/// Every element, with no links yet. Only those that usvg keeps are among their parent's children.
fn skeleton<'a, 'input>(document: &'a Document<'input>) -> (Vec<Element<'a, 'input>>, Ids<'a>) {
    let known: HashSet<_> = KNOWN.split(' ').collect();
    let (mut elements, mut ids) = (Vec::<Element>::new(), Ids::default());
    // The ancestors of the current element, and whether each is kept.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (index, node) in document.descendants().filter(Node::is_element).enumerate() {
        while open.last().is_some_and(|&(i, _)| Some(elements[i].node) != node.parent()) {
            open.pop();
        }
        let is_known = xml::svg_name(node).is_some_and(|name| known.contains(name));
        let parent = open.last().map(|&(parent, _)| parent);
        if let Some(parent) = parent.filter(|_| is_known) {
            elements[parent].children.push(index);
        }
        let is_kept = is_known && open.last().is_none_or(|&(_, is_kept)| is_kept);
        if let Some(id) = node.attribute("id") {
            ids.first.entry(id).or_insert(index);
            if is_kept {
                ids.last.insert(id, index);
            }
        }
        open.push((index, is_kept && !matches!(node.tag_name().name(), "use" | "text")));
        let texts = node.children().filter(Node::is_text).filter_map(|text| text.text());
        let letters = texts.map(|text| text.trim().chars().count() as u64).sum();
        let (children, links) = (Vec::new(), Vec::new());
        let (href, bytes, style_tests) = (None, 0, 0);
        elements.push(Element { node, parent, children, links, href, bytes, letters, style_tests });
    }
    (elements, ids)
}
