//! Positions, carets and selections.

use inkcast::Text;
use inkcast::text::{Direction, Layout, Position};

use super::{fixed, font};

/// The caret's line, and how far along it lies.
fn caret(layout: &Layout, position: impl Into<Position>) -> (usize, f64) {
    let caret = layout.caret(position);
    (caret.line, caret.top.x)
}

fn spans(layout: &Layout, range: std::ops::Range<usize>) -> Vec<(f64, f64)> {
    layout.selection(range).iter().map(|area| (area.x0, area.x1)).collect()
}

#[test]
fn tabs_trailing_spaces_and_a_final_empty_line_have_carets() {
    let layout = fixed("a\tb  \n").layout().unwrap();
    let carets = [0, 1, 2, 3, 4, 5, 6, 99].map(|offset| caret(&layout, offset));
    let first_line = [0.0, 6.0, 48.0, 54.0, 60.0, 66.0].map(|x| (0, x));
    assert_eq!(carets[..], [&first_line[..], &[(1, 0.0); 2]].concat());
    assert_eq!(layout.position_at((26.0, 0.0)).offset, 1);
    assert_eq!(layout.position_at((28.0, 0.0)).offset, 2);
    assert_eq!(layout.position_at((500.0, -500.0)).offset, 5);
    assert_eq!(layout.position_at((500.0, 500.0)).offset, 6);
}

#[test]
fn a_wrap_has_a_caret_on_each_line() {
    let layout = fixed("aa bb").width(18.0).layout().unwrap();
    assert_eq!([caret(&layout, Position::trailing(3)), caret(&layout, 3)], [(0, 18.0), (1, 0.0)]);
    assert_eq!(spans(&layout, 1..4), [(6.0, 18.0), (0.0, 6.0)]);
}

#[test]
fn a_ligature_is_shared_among_its_letters() {
    let text = Text::new("fi").font(&font("Quicksand-Regular.ttf")).size(1000.0);
    assert_eq!(caret(&text.layout().unwrap(), 1), (0, 567.0 / 2.0));
}

#[test]
fn a_selection_splits_where_the_direction_changes() {
    // The override reverses "cde", so the line reads "abedcf".
    let layout = fixed("ab\u{202E}cde\u{202C}f").layout().unwrap();
    assert_eq!(spans(&layout, 1..6), [(6.0, 12.0), (24.0, 30.0)]);
    assert_eq!([5, 6, 7].map(|offset| caret(&layout, offset).1), [30.0, 24.0, 18.0]);
}

#[test]
fn a_click_on_a_caret_finds_that_caret() {
    let pieces = ["fi", "a", " ", "\t", "שלום", "لا", "12", "e\u{301}", "\n", "\r\n", "\u{2028}"];
    let fonts = ["NotoSansHebrew-Regular.ttf", "NotoNaskhArabic-Regular.ttf"].map(font);
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let string: String = (0..rng.usize(..12)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let direction =
            rng.choice([Direction::Auto, Direction::RightToLeft, Direction::TopToBottom]);
        let text =
            Text::new(&string).font(&font("Quicksand-Regular.ttf")).direction(direction.unwrap());
        let layout = fonts.iter().fold(text, Text::fallback).width(150.0).layout().unwrap();
        for offset in 0..=string.len() {
            let caret = layout.caret(offset);
            let found = layout.position_at(caret.top.midpoint(caret.bottom));
            assert!(string.is_char_boundary(found.offset));
            assert!(layout.caret(found).top.distance(caret.top) < 1e-6, "{offset} in {string:?}");
        }
    }
}
