//! HTML labels, against `<text>` at the places that CSS's rules give.

use inkcast::Text;

use super::{area, assert_alike, draw, read};

fn label(style: &str, html: &str) -> String {
    format!(
        "<foreignObject width='40' height='40' font-size='10'><div xmlns='http://www.w3.org/1999/xhtml' style='line-height:12px;{style}'>{html}</div></foreignObject>"
    )
}

/// In Inter at 10 px, a line of 12 px has its baseline at 10.
fn text(attributes: &str, line: u32, words: &str) -> String {
    format!("<text y='{}' font-size='10' {attributes}>{words}</text>", 10 + 12 * line)
}

#[test]
fn lines_wrap_and_align() {
    assert!(Text::new("one three").size(10.0).layout().unwrap().line_bounds().width() > 40.0);
    let centred = "x='20' text-anchor='middle'";
    let lines = text(centred, 0, "one") + &text(centred, 1, "three") + &text(centred, 2, "a b");
    assert_alike(&label("text-align:center", " one  three<br/>a <span>b</span> "), &lines);
    let bold = text(
        "x='40' text-anchor='end'",
        1,
        "<tspan font-weight='bold' fill='red'>b</tspan><tspan font-style='italic'>i</tspan>",
    );
    assert_alike(
        &label(
            "direction:ltr",
            "<p style='margin:12px 0' align='right'><b style='color:red'>b</b><i>i</i></p>",
        ),
        &bold,
    );
}

#[test]
fn a_flex_box_centres_a_label_that_overflows_it() {
    let flex = "display:flex;align-items:unsafe center;justify-content:unsafe center;width:2px;height:2px;padding-top:17px;margin-left:19px";
    let inner = "<div style='font-size:0;line-height:0;text-align:center'><div style='display:inline-block;font-size:10px;line-height:12px;white-space:nowrap'>a b</div></div>";
    assert_alike(&label(flex, inner), &text("x='20' text-anchor='middle'", 1, "a b"));
}

#[test]
fn backgrounds_cover_their_boxes() {
    assert_eq!(
        area(&draw(&label("background:red;padding:2px 3px;width:50%", "<br/>"))),
        26.0 * 16.0
    );
}

#[test]
fn other_html_is_reported_and_gives_way_to_a_fallback() {
    let table = label("", "<table/>");
    for (body, inked) in
        [(format!("<switch>{table}<rect width='3' height='3'/></switch>"), 9.0), (table, 0.0)]
    {
        let svg = read(&body).unwrap();
        assert!(
            matches!(svg.warnings(), [only] if only.contains("<table>")),
            "{:?}",
            svg.warnings()
        );
        assert_eq!(area(&svg.render().unwrap()), inked);
    }
}
