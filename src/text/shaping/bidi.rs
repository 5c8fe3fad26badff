//! Which way each part of a paragraph runs, by UAX 9.

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use crate::text::Direction;

/// The embedding levels of a paragraph. Odd ones run backwards.
pub(crate) struct Levels {
    pub(crate) base: Level,
    /// One for each byte, or none if all are the base.
    bytes: Vec<Level>,
}

impl Levels {
    pub(crate) fn new(paragraph: &str, direction: Direction) -> Self {
        let uniform = |base| Self { base, bytes: Vec::new() };
        let base = match direction {
            Direction::TopToBottom => return uniform(Level::ltr()),
            Direction::BottomToTop => return uniform(Level::rtl()),
            Direction::RightToLeft if paragraph.is_empty() => return uniform(Level::rtl()),
            Direction::RightToLeft => Some(Level::rtl()),
            _ if !paragraph.chars().any(can_reverse) => return uniform(Level::ltr()),
            Direction::LeftToRight => Some(Level::ltr()),
            Direction::Auto => None,
        };
        let info = ParagraphBidiInfo::new(paragraph, base);
        Self { base: info.paragraph_level, bytes: info.reordered_levels(0..paragraph.len()) }
    }

    pub(crate) fn is_uniform(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Whether the cluster at `offset` runs from the left for any reason but being part of a number.
    pub(crate) fn runs_forward(&self, offset: usize, cluster: &str) -> bool {
        use BidiClass::{AN, CS, EN, ES, ET};
        let is_numeric = |character: char| matches!(bidi_class(character), AN | CS | EN | ES | ET);
        let level = self.at(offset);
        !self.is_uniform()
            && level.is_ltr()
            && !(level > self.base && cluster.starts_with(is_numeric))
    }

    pub(crate) fn at(&self, offset: usize) -> Level {
        self.bytes.get(offset).copied().unwrap_or(self.base)
    }
}

fn can_reverse(character: char) -> bool {
    use BidiClass::{AL, AN, R, RLE, RLI, RLO};
    // Hebrew is the first block that has any of these.
    character >= '\u{590}' && matches!(bidi_class(character), R | AL | AN | RLE | RLO | RLI)
}

/// The indices of a line's runs from left to right, given their levels in reading order.
pub(crate) fn visual_order(levels: &[Level]) -> Vec<usize> {
    ParagraphBidiInfo::reorder_visual(levels)
}
