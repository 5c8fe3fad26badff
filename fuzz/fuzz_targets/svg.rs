//! Any bytes as an SVG document, as a style sheet and as a label: each is refused, or it is drawn.

#![no_main]

use inkcast::ErrorKind;
use inkcast::svg::{Svg, SvgOptions};
use inkcast_fuzz::SIDE;

const STYLED: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40">
    <g id="a" class="b"><rect width="9" height="9"/><path d="M1 1H9Q9 9 1 9" stroke="red"/></g><use href="#a"/>
    <text y="20">a <tspan>b</tspan></text>
    <foreignObject width="30" height="30"><div xmlns="http://www.w3.org/1999/xhtml"><p>a <b>b</b></p>c</div></foreignObject>
</svg>"##;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = SvgOptions::new().width(SIDE).height(SIDE);
    let svg = match bytes {
        [b'@', sheet @ ..] => {
            Svg::from_bytes(STYLED, &options.style_sheet(String::from_utf8_lossy(sheet)))
        }
        _ => Svg::from_bytes(bytes, &options),
    };
    match svg {
        Ok(svg) => drop(
            svg.render().inspect(|image| assert_eq!((image.width(), image.height()), svg.size())),
        ),
        // What is written for usvg is always well formed, so only the document itself can be at fault.
        Err(error) => assert!(
            error.kind() != ErrorKind::Syntax || !error.to_string().contains("SVG data"),
            "{error}"
        ),
    }
});
