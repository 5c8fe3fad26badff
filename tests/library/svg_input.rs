//! SVG files as editors save them, and those that must be refused.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Color, ErrorKind, Result};

const SQUARE: &str = r#"<rect width="4" height="4" fill="red"/>"#;

fn document(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4">{body}</svg>"#)
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Svg> {
    Svg::from_bytes(bytes, &SvgOptions::new())
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn image_of(bytes: &[u8]) -> String {
    let escape = |&b: &u8| match b {
        b'%' | b'#' | b'"' | b'<' | b'&' | ..b' ' | 127.. => format!("%{b:02x}"),
        _ => char::from(b).to_string(),
    };
    let data: String = bytes.iter().map(escape).collect();
    format!(r#"<image width="4" height="4" href="data:image/svg+xml,{data}"/>"#)
}

/// `level(n)` for each n from 1, after a square with the id `e0`.
fn chain(levels: usize, level: impl Fn(usize, usize) -> String) -> String {
    let levels: String = (1..=levels).map(|n| level(n, n - 1)).collect();
    format!(r#"<defs><rect id="e0" width="4" height="4" fill="red"/>{levels}</defs>"#)
}

#[track_caller]
fn assert_red(bytes: impl AsRef<[u8]>) {
    let svg = read(bytes).unwrap();
    assert_eq!(svg.warnings(), [""; 0]);
    assert_eq!(svg.render().unwrap().pixel(2, 2), Some(Color::rgb(255, 0, 0)));
}

#[track_caller]
fn assert_past(bytes: impl AsRef<[u8]>, limit: &str) {
    let error = read(bytes).map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
    assert!(error.to_string().contains(limit), "{error}");
}

#[test]
fn every_encoding_gives_the_same_letters() {
    // The square is drawn only if the letter decodes to the one that the reference spells.
    let text = document(
        r##"<defs><rect id="Ж" width="4" height="4" fill="red"/></defs><use href="#&#x416;"/>"##,
    );
    let declared = |label: &str| format!("<?xml version='1.0' encoding='{label}'?>\r\n{text}");
    for text in [text.clone(), declared("UTF-16"), format!("\n {}", declared("utf-8"))] {
        for text in [format!("\u{FEFF}{text}"), text] {
            assert_red(&text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_red(gzip(&bytes));
                assert_red(bytes);
            }
        }
    }
    for (label, letter) in [("windows-1251", &b"\xC6"[..]), ("Shift_JIS", b"\x84\x47")] {
        let text = declared(label);
        assert_red(text.split('Ж').map(str::as_bytes).collect::<Vec<_>>().join(letter));
    }
    assert_red([gzip(&text.as_bytes()[..9]), gzip(&text.as_bytes()[9..]), vec![0; 9]].concat());
    assert_red(document(&image_of(&gzip(text.as_bytes()))));
}

#[test]
fn entities_expand() {
    let doctype = r#"<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
        <!ENTITY ink "red"> <!ENTITY box "<rect width='4' height='4' fill='&ink;'/>">]>"#;
    assert_red(format!("{doctype}{}", document("&box;")));
}

#[test]
fn errors_give_the_place_and_the_cause() {
    for (bytes, message) in [
        (&b"\n<svg>\n  <g></svg>"[..], "line 3, column 6: malformed XML: expected 'g'"),
        (b"<svg>\n<g>", "line 2, column 4"),
        (b"<svg>\n\xE9</svg>", "0xE9 on line 2"),
        (b"<?xml version='1.0' encoding='klingon'?><svg/>", "klingon"),
        (b"<!DOCTYPE svg [<!ENTITY e SYSTEM 'other.txt'>]><svg>&e;</svg>", "other.txt"),
        (b"<html/>", "<html>"),
        (b" ", "empty"),
        (&gzip(SQUARE.as_bytes())[..20], "gzip"),
    ] {
        let error = read(bytes).map(drop).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn references_that_multiply_are_refused() {
    let ten = |text: String| text.repeat(10);
    let shapes =
        |property: &str, p| ten(format!(r#"<path d="M0 0H4V4" {property}="url(#e{p})"/>"#));
    let uses = chain(9, |n, p| format!("<g id='e{n}'>{}</g>", ten(format!("<use href='#e{p}'/>"))));
    assert_past(document(&format!("{uses}<use href='#e9'/>")), "with a copy");
    // What is never used costs nothing.
    assert_red(document(&format!("{uses}{SQUARE}")));
    for (tag, property) in
        [("pattern", "fill"), ("mask", "mask"), ("clipPath", "clip-path"), ("marker", "marker-end")]
    {
        let body = chain(9, |n, p| format!("<{tag} id='e{n}'>{}</{tag}>", shapes(property, p)));
        assert_past(document(&(body + &shapes(property, 9))), "with a copy");
    }
    // Inherited from a group that a style sheet selects, and repeated by vertices alone.
    let markers = chain(4, |n, p| {
        let style = format!("<style>.c{n} {{ marker: url(#e{p}) }}</style>");
        format!(
            "{style}<marker id='e{n}'><g class='c{n}'><path d='M0 0{}'/></g></marker>",
            "h1".repeat(99)
        )
    });
    assert_past(
        document(&format!("{markers}<path d='M0 0h1' marker-end='url(#e4)'/>")),
        "with a copy",
    );
    // Each mask is used twice, once through `inherit`.
    let masks =
        chain(40, |n, p| format!("<mask id='e{n}'><use href='#r' mask='url(#e{p})'/></mask>"));
    let inheriting =
        "<rect id='r' width='4' height='4' mask='inherit'/><use href='#r' mask='url(#e40)'/>";
    assert_past(document(&(masks + inheriting)), "with a copy");
    let copies = |body: &str, count| {
        document(&format!("<g id='a'>{body}</g>{}", "<use href='#a'/>".repeat(count)))
    };
    assert_past(copies(&image_of(copies(SQUARE, 999).as_bytes()), 999), "with a copy");
    assert_past(copies(&format!("<path d='M0 0{}'/>", "h1".repeat(99_999)), 999), "128 MiB");
    assert_red(copies(SQUARE, 999));
}

#[test]
fn sizes_past_the_limits_are_refused() {
    assert_past(gzip(&[b' '; 1 << 20]).repeat(65), "64 MiB");
    assert_past(document(&"<g/>".repeat(2_000_000)), "2000000 elements");
    let attributes: String = (0..257).map(|n| format!(" a{n}=''")).collect();
    assert_past(document(&format!("<g{attributes}/>")), "256 attributes");
    let laughs: String = (1..9)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    assert_past(format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{laughs}]><svg>&e8;</svg>"), "entity");
    let (long, many) = ("a".repeat(50_000), "&e;".repeat(50_000));
    assert_past(format!("<!DOCTYPE svg [<!ENTITY e '{long}'>]><svg>{many}</svg>"), "entity");
    assert_past("<!DOCTYPE svg [<!ENTITY e '&e;'>]><svg>&e;</svg>", "entity");
    let style = format!("<style>{}</style>", "a ~ * { fill: red }".repeat(100));
    assert_past(document(&format!("{style}{}", "<g/>".repeat(2000))), "CSS");
    let doubling: String =
        (1..60).map(|n| format!("--v{n}:var(--v{0}) var(--v{0});", n - 1)).collect();
    let svg = read(document(&format!(
        "<rect width='4' height='4' style='--v0:a;{doubling}fill:var(--v59,red)'/>"
    )));
    assert_eq!(svg.unwrap().render().unwrap().pixel(2, 2), Some(Color::rgb(255, 0, 0)));
    let embed = |inner: String, _| document(&image_of(inner.as_bytes()));
    assert_red((0..4).fold(document(SQUARE), embed));
    assert_past((0..5).fold(document(SQUARE), embed), "4 levels");
}

#[test]
fn what_is_only_long_is_drawn() {
    let script = format!(
        "<script><![CDATA[if(a<b){{}};[{}]]]></script><!-- <a {} -->",
        "'x',".repeat(999),
        "b=''".repeat(999)
    );
    assert_red(document(&(script + SQUARE)));
    let described = format!(
        "<g id='a'>{}{SQUARE}</g>{}",
        "<desc/>".repeat(50_000),
        "<use href='#a'/>".repeat(2000)
    );
    assert_red(document(&described));
}

#[test]
fn a_long_document_is_drawn_in_order_with_its_definitions() {
    // Each square hides the one before it in its column. The mask needs the box of them all.
    let square = |n: usize| {
        format!(
            "<use href='#s' x='{}' fill='{}'/>",
            n % 4,
            if n < 39_996 { "blue" } else { "url(#red)" }
        )
    };
    let squares: String = (0..40_000).map(square).collect();
    let text = document(&format!(
        "<defs><rect id='s' width='1' height='100%'/></defs><linearGradient id='red'><stop stop-color='red'/></linearGradient>\
         <mask id='m' width='.85'><rect width='4' height='4' fill='white'/></mask><g mask='url(#m)'>{squares}</g>"
    ));
    let image = read(text).unwrap().render().unwrap();
    assert_eq!(
        [0, 2, 3].map(|x| image.pixel(x, 3).unwrap().to_array()),
        [[255, 0, 0, 255], [255, 0, 0, 255], [0; 4]]
    );
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    let test = || {
        for tag in ["g", "svg", "switch"] {
            let nested = |depth| {
                let (open, close) = (format!("<{tag}>"), format!("</{tag}>"));
                document(&format!("{}{SQUARE}{}", open.repeat(depth), close.repeat(depth)))
            };
            assert_red(nested(254));
            assert_past(nested(255), "256 levels");
            assert_past(nested(100_000), "256 levels");
        }
        let uses = |count| {
            let links = chain(count, |n, p| format!("<use id='e{n}' href='#e{p}'/>"));
            document(&format!("{links}<use href='#e{count}'/>"))
        };
        assert_red(uses(253));
        assert_past(uses(10_000), "256 levels");
        let cycle = "<use id='a' href='#b'/><use id='b' href='#c'/><use id='c' href='#a'/>";
        assert!(read(document(cycle)).unwrap().warnings()[0].contains("refers back to itself"));
        for (tag, property) in [("pattern", "fill"), ("mask", "mask"), ("marker", "marker-end")] {
            let shape =
                |p| format!("<path d='M0 0H4V4H0' fill-opacity='1' {property}='url(#e{p})'/>");
            let level =
                |n, p| format!("<{tag} id='e{n}' width='1' height='1'>{}</{tag}>", shape(p));
            let nested = |count| document(&(chain(count, level) + &shape(count)));
            assert_eq!(read(nested(40)).and_then(|svg| svg.render()).unwrap().width(), 4);
            // usvg goes all the way down these. Drawing them may then meet a limit of its own.
            if let Err(error) = read(nested(126)).and_then(|svg| svg.render()) {
                assert!(error.to_string().contains("nested past the limit"), "{error}");
            }
            assert_past(nested(200), "256 levels");
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
