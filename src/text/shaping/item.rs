//! Paragraphs, and the items that they are shaped in.

use std::ops::Range;

use harfrust::Script;
use unicode_bidi::Level;

/// Text between two line ends, of which only some also end a paragraph's direction.
/// All ranges are bytes of the whole string.
pub(crate) struct Paragraph {
    pub(crate) range: Range<usize>,
    pub(crate) runs_backwards: bool,
    pub(crate) items: Vec<Item>,
}

/// One tab, or text that is alike in all that shaping depends on.
#[derive(Clone)]
pub(crate) struct Item {
    pub(crate) range: Range<usize>,
    pub(crate) traits: Traits,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Traits {
    pub(crate) level: Level,
    pub(crate) script: Option<Script>,
    pub(crate) font: usize,
    /// The size, as a multiple of the text's.
    pub(crate) scale: f64,
    /// How far it is raised, as a multiple of the text's size.
    pub(crate) rise: f64,
    pub(crate) is_tab: bool,
    /// Whether it lies on its side in a column.
    pub(crate) is_turned: bool,
}

impl Paragraph {
    /// The items in `range`, cut to it.
    pub(crate) fn items_in(&self, range: Range<usize>) -> impl Iterator<Item = Item> {
        let first = self.items.partition_point(|item| item.range.end <= range.start);
        let cut = self.items[first..].iter().map(move |item| Item {
            range: item.range.start.max(range.start)..item.range.end.min(range.end),
            traits: item.traits,
        });
        cut.take_while(|item| !item.range.is_empty())
    }

    /// Takes in the next `len` bytes.
    pub(super) fn push(&mut self, len: usize, traits: Traits) {
        let start = self.range.end;
        self.range.end += len;
        match self.items.last_mut() {
            Some(last) if last.traits == traits && !traits.is_tab => last.range.end += len,
            _ => self.items.push(Item { range: start..start + len, traits }),
        }
    }
}
