//! The style that a browser gives the HTML elements of a label.

use usvg::roxmltree::Node;

use super::Property;
use super::declaration::{self, Declaration};

pub(super) fn declare_defaults<'a>(node: Node<'a, '_>, list: &mut Vec<Declaration<'a>>) {
    let tag = node.tag_name().name();
    let defaults = match tag {
        "html" | "div" | "section" => "display:block",
        "body" => "display:block;margin:8px",
        "center" => "display:block;text-align:center",
        "p" => "display:block;margin:1em 0",
        "pre" => "display:block;margin:1em 0;white-space:pre;font-family:monospace",
        "h1" => "display:block;margin:.67em 0;font-size:2em;font-weight:bold",
        "h2" => "display:block;margin:.83em 0;font-size:1.5em;font-weight:bold",
        "h3" => "display:block;margin:1em 0;font-size:1.17em;font-weight:bold",
        "h4" => "display:block;margin:1.33em 0;font-weight:bold",
        "b" | "strong" => "font-weight:bolder",
        "i" | "em" | "cite" | "var" => "font-style:italic",
        "u" | "ins" => "text-decoration:underline",
        "s" | "strike" | "del" => "text-decoration:line-through",
        "code" | "tt" | "kbd" => "font-family:monospace",
        "small" => "font-size:smaller",
        "big" => "font-size:larger",
        "sub" => "font-size:smaller;vertical-align:sub",
        "sup" => "font-size:smaller;vertical-align:super",
        "a" if node.has_attribute("href") => "color:LinkText;text-decoration:underline",
        "head" | "style" | "script" | "title" | "link" | "meta" => "display:none",
        _ => "",
    };
    declaration::read_list(defaults, list);
    for attribute in node.attributes() {
        let value = attribute.value();
        list.push(match (tag, attribute.name()) {
            ("font", "color") => Declaration::of(Property::Color, value),
            ("font", "face") => Declaration::of(Property::FontFamily, value),
            ("font", "size") => {
                const SIZES: [&str; 7] =
                    ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
                let base = if value.starts_with(['+', '-']) { 3 } else { 0 };
                let size = value.parse::<i8>().map_or(3, |size| base + i32::from(size));
                Declaration::of(Property::FontSize, SIZES[size.clamp(1, 7) as usize - 1])
            }
            (_, "align") => Declaration::of(Property::TextAlign, value),
            (_, "dir") if value != "auto" => Declaration::of(Property::Direction, value),
            _ => continue,
        });
    }
}
