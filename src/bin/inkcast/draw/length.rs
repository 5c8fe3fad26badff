//! The forms that a [`Length`] takes in options.

use std::str::FromStr;

use inkcast::Length;

/// A length that is not negative, and comes to whole pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WholeLength(Length);

impl FromStr for WholeLength {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let length: Length = text.parse().map_err(drop)?;
        // Whether it is whole does not depend on the DPI.
        length.whole_pixels(96.0).map(|_| Self(length)).ok_or(())
    }
}

impl WholeLength {
    pub(crate) fn pixels(self, dpi: f64) -> u32 {
        self.0.whole_pixels(dpi).unwrap_or_default()
    }

    pub(crate) fn is_zero(self) -> bool {
        self.0.pixels(96.0) == 0.0
    }
}

/// Two lengths, as in `640x480` or `85mmx55mm`.
pub(crate) fn parse_sides<T: FromStr>(text: &str) -> Option<(T, T)> {
    crate::draw::parse_pair(&text.to_lowercase().replace("px", ""), &['x', '×'])
}
