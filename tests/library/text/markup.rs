//! Markup, beside the spans that it stands for.

use inkcast::text::Span;
use inkcast::{Color, ErrorKind, Text};

use super::ids;

#[test]
fn tags_are_spans() {
    let (x, red) = (|| Span::new("x"), Color::rgb(255, 0, 0));
    for (markup, span) in [
        ("<b><i>x</i></b>", x().bold(true).italic(true)),
        ("<u><s>x</s></u>", x().underline(true).strikethrough(true)),
        ("<sub>x</sub>", x().subscript()),
        ("<sup><!-- <b> -->x</sup>", x().superscript()),
        ("<span color='red' size=\"36pt\">x</span>", x().color(red).size(48.0)),
        ("<span size='150%' background='#f00'>&#x78;</span>", x().size(48.0).background(red)),
        ("<span size='18432' weight='light'>x</span>", x().size(24.0).weight(300.0)),
        ("<span font='Bold Italic 9'>x</span>", x().bold(true).italic(true).size(12.0)),
    ] {
        let marked = Text::markup(&format!("a{markup}b")).unwrap().render().unwrap().to_rgba();
        assert!(
            marked == Text::new("a").span(span).span("b").render().unwrap().to_rgba(),
            "{markup}"
        );
        assert!(marked != Text::new("axb").render().unwrap().to_rgba(), "{markup}");
    }
}

#[test]
fn plain_text_has_no_tags() {
    assert_eq!(ids(Text::new("<b>&")), ids(Text::markup("&lt;b>&amp;").unwrap()));
}

#[test]
fn faults_give_their_place() {
    for (markup, offset, words) in [
        ("a\né<b>c", 4, "line 2, column 2: <b> is never closed"),
        ("<b>a</i>", 4, "expected </b>"),
        ("a</b>", 1, "closes nothing"),
        ("1 < 2", 2, "&lt;"),
        ("R&D", 1, "&amp;"),
        ("<em>a</em>", 0, "no tag <em>"),
        ("<span colour='red'>a</span>", 6, "no attribute colour"),
        ("<span color=red>a</span>", 12, "needs quotes"),
        ("<span size='20'>a</span>", 6, "12pt"),
        (&"<b>".repeat(300), 768, "limit of 256"),
    ] {
        let error = Text::markup(markup).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::Syntax, Some(offset)), "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}
