//! A text's use of installed fonts, which is off unless it is asked for.

use super::Text;
#[cfg(feature = "system-fonts")]
use crate::font::SystemFonts;
use crate::{Error, Font, Result};

/// An installed font that a text took, for want of one of its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BorrowedFont {
    /// Its index in [`Layout::fonts`](super::Layout::fonts).
    pub font: usize,
    /// The characters that it was taken for, once each, in order of appearance.
    pub characters: Vec<char>,
}

/// A line that names some fonts with the code points that each was taken for, if there are any.
pub(crate) fn borrowing_note<'a>(
    loans: impl Iterator<Item = (String, &'a [char])>,
) -> Option<String> {
    let all: Vec<_> = loans
        .map(|(name, characters)| format!("{name} for {}", super::shaping::code_points(characters)))
        .collect();
    (!all.is_empty()).then(|| format!("took installed fonts: {}", all.join("; ")))
}

#[cfg(feature = "system-fonts")]
impl Text {
    /// Takes an installed font for each character that the text's own fonts lack, and for an emoji
    /// that they have only without colour. The font suits the [language](Text::language), the
    /// weight and the slant. The picture then depends on the machine, and
    /// [`Layout::borrowed`](super::Layout::borrowed) says how.
    ///
    /// Text that needs no such font never lists the installed ones.
    pub fn system_fonts(mut self, fonts: &SystemFonts) -> Self {
        self.lenders = Some(fonts.clone());
        self
    }

    /// Looks the families that [markup](Text::markup) names up among these fonts, if they are not
    /// the text's own. By default they are looked up in [`Text::system_fonts`].
    pub fn named_fonts(mut self, fonts: &SystemFonts) -> Self {
        self.named = Some(fonts.clone());
        self
    }
}

impl Text {
    pub(super) fn may_borrow_fonts(&self) -> bool {
        #[cfg(feature = "system-fonts")]
        return self.lenders.is_some();
        #[cfg(not(feature = "system-fonts"))]
        false
    }

    pub(super) fn open_family(&self, name: &str) -> Result<Font> {
        #[cfg(feature = "system-fonts")]
        if let Some(installed) = self.named.as_ref().or(self.lenders.as_ref()) {
            return installed.open(name);
        }
        Err(Error::invalid(format!(
            "the markup names the family {name:?}, which is none of the text's fonts; add it as a fallback, or allow installed fonts"
        )))
    }
}
