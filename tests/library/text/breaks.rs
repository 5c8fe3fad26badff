//! Where lines end, and what is drawn there.

use inkcast::{ErrorKind, Font, Text};

#[cfg(feature = "dictionaries")]
use super::lines;
use super::{fixed, font, ids};

#[cfg(feature = "dictionaries")]
#[test]
fn scripts_without_spaces_wrap_between_words() {
    for words in [
        ["ภาษา", "ไทย", "ง่าย"],
        ["ພາສາ", "ລາວ", "ງ່າຍ"],
        ["ខ្ញុំ", "ស្រលាញ់", "អ្នក"],
        ["မြန်မာ", "နိုင်ငံ", "ဘာသာ"],
    ] {
        let length = |word: &&str| fixed(word).layout().unwrap().line_bounds().width();
        let (string, widest) = (words.concat(), words.iter().map(length).fold(0.0, f64::max));
        let layout = fixed(&string).width(widest + 1.0).layout().unwrap();
        assert_eq!(lines(&layout, &string), words);
    }
}

#[test]
fn a_soft_hyphen_breaks_a_ligature() {
    let text = |string| Text::new(string).font(&font("Quicksand-Regular.ttf"));
    assert_eq!(ids(text("fi")).len(), 1);
    let mut wrapped = ids(text("Auf\u{AD}info").width(80.0));
    // The soft hyphen itself stays, as a space with no width.
    wrapped.retain(|glyph| !ids(text(" ")).contains(glyph));
    assert_eq!(wrapped, ids(text("Auf-\ninfo")));
}

#[test]
fn a_line_separator_keeps_the_direction_of_its_paragraph() {
    let last_two =
        |string| ids(Text::new(string).fallback(&font("NotoSansHebrew-Regular.ttf")))[1..].to_vec();
    assert_eq!(last_two("ש\u{2028}a!"), ids(Text::new("!a")));
    assert_eq!(last_two("ש\u{2029}a!"), ids(Text::new("a!")));
}

#[test]
fn the_last_line_ends_in_an_ellipsis() {
    // Proggy Tiny has no ellipsis, so it takes three full stops.
    for (string, most, shown) in [
        ("aaa bbb ccc ddd eee", 2, "aaa bbb\nccc d..."),
        ("aaaa bbbbb", 1, "aaaa..."),
        ("aa\nbb", 1, "aa..."),
        ("aa\n\nbb", 2, "aa\n..."),
        ("aaa bbb ccc\n", 2, "aaa bbb\nccc"),
    ] {
        let text = fixed(string).width(48.0).max_lines(most);
        assert_eq!(text.layout().unwrap().is_truncated(), shown.ends_with('.'));
        assert_eq!(ids(text), ids(fixed(shown)), "{string:?}");
    }
    assert_eq!(fixed("a").max_lines(0).layout().unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn an_ellipsis_stands_where_its_paragraph_ends() {
    let text = Text::new("שלום\nשלום").fallback(&font("NotoSansHebrew-Regular.ttf")).max_lines(1);
    assert_eq!(ids(text).first().copied(), Font::builtin().glyph_id('…'));
}
