//! Where a line may end.

/// The offsets in a paragraph at which a new line may start, in no particular order.
pub(super) fn breaks(paragraph: &str) -> Vec<usize> {
    let by_rule = unicode_linebreak::linebreaks(paragraph).map(|(offset, _)| offset);
    by_rule.chain(between_words(paragraph)).collect()
}

/// Thai, Lao, Khmer and Burmese put no spaces between words, so only a dictionary can find them.
#[cfg(feature = "dictionaries")]
fn between_words(paragraph: &str) -> Vec<usize> {
    use unicode_linebreak::{BreakClass, break_property};
    let needs_dictionary =
        |character: char| break_property(character.into()) == BreakClass::ComplexContext;
    let (mut offsets, mut start) = (Vec::new(), 0);
    while let Some(skipped) = paragraph[start..].find(needs_dictionary) {
        start += skipped;
        let rest = &paragraph[start..];
        let run =
            &rest[..rest.find(|character| !needs_dictionary(character)).unwrap_or(rest.len())];
        let ends =
            icu_segmenter::LineSegmenter::new_dictionary(Default::default()).segment_str(run);
        offsets.extend(ends.filter(|&end| 0 < end && end < run.len()).map(|end| start + end));
        start += run.len();
    }
    offsets
}

#[cfg(not(feature = "dictionaries"))]
fn between_words(_: &str) -> Vec<usize> {
    Vec::new()
}
