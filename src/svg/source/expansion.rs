//! What a document costs once its references are followed, found without making the copies.
//!
//! Each visit spends at least one element of the allowance, so the walk is short however the
//! references multiply.

use std::collections::HashMap;

use svgtypes::{PointsParser, SimplifyingPathParser};

use super::graph::{EFFECTS, Element, INHERITED, Link};
use super::limits::{Allowance, Limit, MAX_DEPTH, past};
use super::xml;
use crate::Result;

const COPIED: [Limit; 3] = [Limit::CopiedElements, Limit::CopiedBytes, Limit::CopiedStyleTests];

/// What a gradient's stop counts as, in bytes.
const STOP_BYTES: u64 = 16;

/// The cost of one copy of a document.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    amounts: [u64; COPIED.len()],
    depth: u32,
}

impl Cost {
    /// Adds text that is parsed again for each copy.
    pub(super) fn with_bytes(mut self, bytes: u64) -> Self {
        self.amounts[1] += bytes;
        self
    }
}

/// Measures the elements, given the cost of those that are SVG images.
pub(super) fn measure(
    elements: &[Element],
    images: &HashMap<usize, Cost>,
    shared: &mut Allowance,
) -> Result<Cost> {
    let mut walk = Walk {
        elements,
        images,
        allowance: Allowance::default(),
        is_open: vec![false; elements.len()],
        vertices: HashMap::new(),
        in_place: HashMap::new(),
        deepest: 0,
    };
    walk.visit(
        0,
        State { inherited: Inherited::default(), context: [None; 2], copies: 1, depth: 0 },
    )?;
    shared.spend(Limit::Visits, walk.allowance.spent(Limit::CopiedElements))?;
    Ok(Cost { amounts: COPIED.map(|limit| walk.allowance.spent(limit)), depth: walk.deepest })
}

/// The element that each of [`INHERITED`] refers to.
type Inherited = [Option<usize>; INHERITED.len()];

#[derive(Clone, Copy)]
struct State {
    inherited: Inherited,
    /// The fill and stroke of the `use` or the marked shape that led here.
    context: [Option<usize>; 2],
    copies: u64,
    depth: u32,
}

impl State {
    fn take_properties(&mut self, element: &Element) {
        for (property, value) in self.inherited.iter_mut().enumerate() {
            match element.link(property) {
                Link::Unset | Link::Inherit => {}
                Link::Context(paint) => *value = self.context[*paint],
                Link::To(targets) => *value = targets.first().copied(),
            }
        }
    }

    fn as_context(self) -> Self {
        Self { context: [self.inherited[0], self.inherited[1]], ..self }
    }
}

struct Walk<'a> {
    elements: &'a [Element<'a, 'a>],
    images: &'a HashMap<usize, Cost>,
    allowance: Allowance,
    /// The elements that references have led to, on the way to the current one.
    is_open: Vec<bool>,
    vertices: HashMap<usize, u64>,
    in_place: HashMap<usize, Inherited>,
    deepest: u32,
}

impl Walk<'_> {
    fn visit(&mut self, index: usize, mut state: State) -> Result<()> {
        let element = &self.elements[index];
        let name = element.name();
        let is_text = matches!(name, "text" | "tspan" | "textPath" | "a");
        let is_gradient = name.ends_with("Gradient");
        let letters = match (name, element.href) {
            // The target's source is at least as long as its text.
            ("tref", Some(target)) => self.elements[target].node.range().len() as u64,
            _ => element.letters * u64::from(is_text),
        };
        let stops = element.children.len() as u64 * u64::from(is_gradient);
        let amounts = [1 + letters, element.bytes + stops * STOP_BYTES, element.style_tests];
        self.spend(Cost { amounts, depth: 1 }, state)?;
        state.depth += 1;
        state.take_properties(element);
        if let Some(&image) = self.images.get(&index) {
            self.spend(image, state)?;
        }
        for property in INHERITED.len()..INHERITED.len() + EFFECTS.len() {
            let owner = std::iter::successors(Some(element), |e| Some(&self.elements[e.parent?]))
                .take(MAX_DEPTH as usize)
                .find(|owner| !matches!(owner.link(property), Link::Inherit));
            if let Some(Link::To(targets)) = owner.map(|owner| owner.link(property)) {
                targets.iter().try_for_each(|&target| self.follow_resource(target, state))?;
            }
        }
        match (name, element.href) {
            ("use", Some(target)) => self.follow(target, state.as_context())?,
            ("tref", _) | (_, None) => {}
            (_, Some(target)) => self.follow_resource(target, state)?,
        }
        let is_shape = matches!(
            name,
            "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon"
        );
        if is_shape || letters > 0 {
            self.paint(index, state, is_shape)?;
        }
        // A stop has nothing to draw, but usvg still expands whatever is put inside a gradient.
        let is_plain_stop = |child: &Element| child.name() == "stop" && child.children.is_empty();
        let is_copy = is_gradient && self.is_open[index];
        for &child in element.children.iter().filter(|_| name != "use") {
            if !(is_copy && is_plain_stop(&self.elements[child])) {
                self.visit(child, state)?;
            }
        }
        Ok(())
    }

    fn paint(&mut self, index: usize, state: State, has_markers: bool) -> Result<()> {
        let [fill, stroke, start, middle, end] = state.inherited;
        for server in [fill, stroke].into_iter().flatten() {
            self.follow_resource(server, state)?;
        }
        if has_markers {
            for marker in [start, end].into_iter().flatten() {
                self.follow_resource(marker, state.as_context())?;
            }
            if let Some(marker) = middle {
                let element = &self.elements[index];
                let vertices = *self.vertices.entry(index).or_insert_with(|| vertices(element));
                let copies = state.copies.saturating_mul(vertices.saturating_sub(2).max(1));
                self.follow_resource(marker, State { copies, ..state.as_context() })?;
            }
        }
        Ok(())
    }

    /// Follows a reference to what inherits from its own ancestors, as a pattern does.
    fn follow_resource(&mut self, target: usize, mut state: State) -> Result<()> {
        let elements = self.elements;
        state.inherited = *self.in_place.entry(target).or_insert_with(|| {
            let ancestors = std::iter::successors(elements[target].parent, |&i| elements[i].parent);
            let ancestors: Vec<_> = ancestors.take(MAX_DEPTH as usize).collect();
            let mut own = State { inherited: Inherited::default(), ..state };
            ancestors.iter().rev().for_each(|&ancestor| own.take_properties(&elements[ancestor]));
            own.inherited
        });
        self.follow(target, state)
    }

    fn follow(&mut self, target: usize, state: State) -> Result<()> {
        if self.is_open[target] {
            // usvg drops a reference that closes a cycle.
            return self.allowance.spend(Limit::CopiedElements, 1);
        }
        self.is_open[target] = true;
        self.visit(target, state)?;
        self.is_open[target] = false;
        Ok(())
    }

    fn spend(&mut self, cost: Cost, state: State) -> Result<()> {
        self.deepest = self.deepest.max(state.depth + cost.depth);
        if self.deepest > MAX_DEPTH {
            return Err(past(&format!("{MAX_DEPTH} levels of nesting, references included")));
        }
        let mut amounts = COPIED.into_iter().zip(cost.amounts);
        amounts
            .try_for_each(|(limit, n)| self.allowance.spend(limit, n.saturating_mul(state.copies)))
    }
}

fn vertices(element: &Element) -> u64 {
    let attribute = |wanted| xml::attributes(element.node).find(|&(name, _)| name == wanted);
    let text = |name| attribute(name).map_or("", |(_, value)| value);
    match element.name() {
        "path" => SimplifyingPathParser::from(text("d")).map_while(Result::ok).count() as u64,
        "polyline" | "polygon" => PointsParser::from(text("points")).count() as u64 + 1,
        "line" => 2,
        // As many as a rounded rectangle has.
        _ => 10,
    }
}
