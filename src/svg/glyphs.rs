//! The documents of a font's `SVG ` table.
//!
//! One document may hold thousands of glyphs. Each is drawn from a small document of its own, with
//! only the elements that it refers to, and under the same limits as any other.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::ops::Range;

use kurbo::Affine;

use super::{Svg, SvgOptions, source};
use crate::{Color, Result, Scene};

/// How far a glyph may reach from its origin and still have its patterns, in ems.
const REACH: f64 = 4.0;

/// The pixels in an em that patterns are made for.
const SIZES: [f64; 2] = [16.0, 512.0];

pub(crate) struct GlyphSheet {
    text: String,
    /// Where the root starts, and the attributes of it that a glyph inherits.
    root: (usize, String),
    /// The text of each element with an id. For the root it is that of its content.
    elements: HashMap<String, Range<usize>>,
    styles: Vec<Range<usize>>,
}

impl GlyphSheet {
    pub(crate) fn new(bytes: &[u8]) -> Result<Self> {
        let text = source::decode(bytes, &super::limits::Allowance::default())?.into_owned();
        let document = source::parse(&text)?;
        let (root, mut attributes) = (document.root_element(), String::new());
        for namespace in root.namespaces() {
            let prefix = namespace.name().map(|name| format!(":{name}")).unwrap_or_default();
            let _ = write!(
                attributes,
                r#" xmlns{prefix}="{}""#,
                namespace.uri().replace('&', "&amp;").replace('"', "&quot;")
            );
        }
        for attribute in root
            .attributes()
            .filter(|own| !["id", "x", "y", "width", "height", "overflow"].contains(&own.name()))
        {
            attributes.extend([" ", &text[attribute.range()]]);
        }
        let content = root
            .first_child()
            .zip(root.last_child())
            .map_or(0..0, |(first, last)| first.range().start..last.range().end);
        let mut elements = HashMap::new();
        for (node, id) in root.descendants().filter_map(|node| Some((node, node.attribute("id")?)))
        {
            elements.entry(id.into()).or_insert(if node == root {
                content.clone()
            } else {
                node.range()
            });
        }
        let styles = root
            .descendants()
            .filter(|node| node.has_tag_name("style"))
            .map(|node| node.range())
            .collect();
        let root = (root.range().start, attributes);
        Ok(Self { text, root, elements, styles })
    }

    pub(crate) fn has(&self, id: u32) -> bool {
        self.elements.contains_key(&format!("glyph{id}"))
    }

    /// A glyph in font units with y up, given the size of the em in those and in pixels.
    pub(crate) fn glyph(
        &self,
        id: u32,
        [em, pixels]: [f64; 2],
        foreground: Color,
        palette: impl Fn(u16) -> Option<Color>,
    ) -> Result<Option<Scene>> {
        let Some(own) = self.elements.get(&format!("glyph{id}")) else { return Ok(None) };
        let ((start, attributes), shift) = (&self.root, REACH * em);
        let text = format!(
            r#"{}<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}"><svg x="{shift}" y="{shift}" width="{em}" height="{em}" overflow="visible"{attributes}><defs>{}</defs>{}</svg></svg>"#,
            &self.text[..*start],
            self.needed_by(own),
            self.slice(own),
            side = 2.0 * shift,
        );
        let text = with_palette(&text, palette).replace("context-fill", "currentColor");
        let scale = pixels.clamp(SIZES[0], SIZES[1]) / em;
        // The text is UTF-8 now, whatever it declares.
        let svg = Svg::from_bytes(
            format!("\u{FEFF}{text}"),
            &SvgOptions::new().scale(scale).color(foreground),
        )?;
        let mut scene = Scene::new();
        scene.submit_scene(
            &svg.scene,
            Affine::FLIP_Y * Affine::scale(scale.recip()).then_translate((-shift, -shift).into()),
        );
        Ok(Some(scene))
    }

    fn slice(&self, range: &Range<usize>) -> &str {
        self.text.get(range.clone()).unwrap_or_default()
    }

    /// The style sheets, and the other elements that one refers to, directly or not.
    fn needed_by(&self, own: &Range<usize>) -> String {
        let mut ranges: Vec<_> = self.styles.iter().chain([own]).collect();
        let (mut seen, mut done, mut length) = (HashSet::from([own]), 0, 0);
        while let Some(range) = ranges.get(done) {
            (done, length) = (done + 1, length + range.len());
            // Elements within each other could be searched over and over.
            if length > 2 * self.text.len() {
                break;
            }
            let ids = self
                .slice(range)
                .split('#')
                .skip(1)
                .filter_map(|rest| rest.split(['"', '\'', ')', ' ']).next());
            let found: Vec<_> = ids
                .filter_map(|id| self.elements.get(id))
                .filter(|&range| seen.insert(range))
                .collect();
            ranges.extend(found);
        }
        ranges.retain(|range| !own.contains(&range.start));
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, outer| outer.contains(&next.start));
        ranges.into_iter().map(|range| self.slice(range)).collect()
    }
}

/// Replaces each `var(--colorN, fallback)`.
fn with_palette(text: &str, palette: impl Fn(u16) -> Option<Color>) -> String {
    let mut parts = text.split("var(--color");
    let mut replaced = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let mut depth = 1;
        let closes = |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth == 0
        };
        let (inside, rest) = part.split_once(closes).unwrap_or(("", part));
        let (entry, fallback) = inside.split_once(',').unwrap_or((inside, "currentColor"));
        let _ = match entry.trim().parse().ok().and_then(&palette) {
            Some(Color { r, g, b, a }) => write!(replaced, "#{r:02x}{g:02x}{b:02x}{a:02x}{rest}"),
            None => write!(replaced, "{}{rest}", fallback.trim()),
        };
    }
    replaced
}
