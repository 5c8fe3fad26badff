//! The choices that a [`Text`](super::Text) takes.

/// The way that text runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Horizontal. Each paragraph runs the way of its first letter.
    #[default]
    Auto,
    /// Paragraphs run from the left. Arabic or Hebrew within them still runs from the right.
    LeftToRight,
    /// Paragraphs run from the right. Latin and numbers within them still run from the left.
    RightToLeft,
    /// Upright glyphs run down columns, which follow each other from right to left.
    TopToBottom,
    /// Upright glyphs run up columns, which follow each other from right to left.
    BottomToTop,
}

impl Direction {
    pub(super) fn is_vertical(self) -> bool {
        matches!(self, Self::TopToBottom | Self::BottomToTop)
    }
}

/// Which way up the letters of vertical text are. Mongolian is always turned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Orientation {
    /// All stand upright.
    #[default]
    Upright,
    /// Chinese, Japanese and Korean stand upright, and Latin and most other scripts are turned a
    /// quarter to the right, as Unicode's UAX 50 has it.
    Mixed,
    /// All are turned a quarter to the right.
    Sideways,
}

/// Where a line lies within the width of the text. In columns, left is the top.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// At the side where its paragraph starts: the left for English, the right for Arabic.
    #[default]
    Start,
    /// At the side where its paragraph ends.
    End,
    /// At the left.
    Left,
    /// In the middle.
    Center,
    /// At the right.
    Right,
    /// Spread over the whole width. The last line of a paragraph is at the start.
    Justify,
}

/// The distance between baselines.
#[derive(Clone, Copy, Debug)]
pub(super) enum LineHeight {
    FromFonts,
    Ems(f64),
    Pixels(f64),
}
