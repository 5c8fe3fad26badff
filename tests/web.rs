//! What the manual says of `wasm32-unknown-unknown`, where there are no files, threads or test
//! harness. `.ci/wasm` runs it there. It passes if it does not panic.

use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Font, Frame, Image, Text};

fn assert_same(image: &Image, png: &[u8]) {
    assert!(image.to_rgba() == Image::decode_png(png).unwrap().to_rgba());
}

fn main() {
    let text = Text::new("Sphinx of black quartz,\njudge my vow: AVATAR\n0123456789 é ñ ß @&%");
    let frame = Frame::new().size(152, 64).origin((4.3, 20.0));
    let small = text.size(12.0).frame(frame).render().unwrap();
    assert_same(&small, include_bytes!("goldens/text_small.png"));

    for (document, golden) in [
        (include_str!("library/svg/paints.svg"), &include_bytes!("goldens/svg_paints.png")[..]),
        (include_str!("library/svg/groups.svg"), include_bytes!("goldens/svg_groups.png")),
        (
            include_str!("library/svg/filters/gallery.svg"),
            include_bytes!("goldens/svg_filters.png"),
        ),
    ] {
        let svg = Svg::from_bytes(document, &SvgOptions::new()).unwrap();
        assert_same(&svg.render().unwrap(), golden);
    }

    // Large enough to ask for threads, whose work the one thread must then do.
    let font = Font::from_bytes(include_bytes!("../fonts/LeagueSpartan-Regular.otf"), 0).unwrap();
    let large = Text::new("Wide\nand tall").font(&font).size(700.0).layout().unwrap().to_scene();
    let mut png = Vec::new();
    Frame::new().threads(4).place(&large).unwrap().write_png(&mut png).unwrap();
    assert_same(&Frame::new().threads(4).render(&large).unwrap(), &png);

    let webp = Image::decode_photo(&small.encode_webp().unwrap()).unwrap();
    assert_same(&webp, include_bytes!("goldens/text_small.png"));

    if cfg!(target_os = "unknown") {
        assert_eq!(small.save("small.png").unwrap_err().kind(), inkcast::ErrorKind::Io);
        assert_eq!(Font::open("a.ttf").unwrap_err().kind(), inkcast::ErrorKind::Io);
    }
}
