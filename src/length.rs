//! Lengths in pixels, or in units of paper.

use std::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// Each unit, and how many of it an inch has.
const UNITS: [(&str, f64); 5] =
    [("pt", 72.0), ("pc", 6.0), ("mm", 25.4), ("cm", 2.54), ("in", 1.0)];

/// A length as people type it: a number of pixels, or one with the unit `px`, `pt`, `pc`, `mm`,
/// `cm` or `in`.
///
/// ```
/// use inkcast::Length;
///
/// assert_eq!("12pt".parse::<Length>()?.pixels(300.0), 50.0);
/// assert_eq!(Length::from(12.5).pixels(300.0), 12.5);
/// assert_eq!("1mm".parse::<Length>()?.whole_pixels(96.0), Some(4));
/// assert_eq!(Length::from(12.5).whole_pixels(96.0), None);
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    amount: f64,
    /// `None` for pixels.
    per_inch: Option<f64>,
}

impl Length {
    /// The length in pixels, of which an inch has `dpi`.
    pub fn pixels(self, dpi: f64) -> f64 {
        self.per_inch.map_or(self.amount, |per_inch| self.amount * dpi / per_inch)
    }

    /// The nearest whole number of pixels, as for the side of a picture. It is `None` for a length
    /// that is negative, past [`u32::MAX`], or was given as a fraction of pixels.
    pub fn whole_pixels(self, dpi: f64) -> Option<u32> {
        let is_whole = self.per_inch.is_some() || self.amount.fract() == 0.0;
        let is_in_range = (0.0..=u32::MAX.into()).contains(&self.amount);
        (is_whole && is_in_range).then(|| self.pixels(dpi).round() as u32)
    }
}

impl From<f64> for Length {
    fn from(pixels: f64) -> Self {
        Self { amount: pixels, per_inch: None }
    }
}

impl FromStr for Length {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().to_lowercase();
        let unit = UNITS
            .iter()
            .find_map(|&(unit, per_inch)| Some((text.strip_suffix(unit)?, Some(per_inch))));
        let (digits, per_inch) = unit.unwrap_or((text.strip_suffix("px").unwrap_or(&text), None));
        let amount = digits.trim_end().parse().map_err(|_| {
            let problem = "expected a number of pixels, or a length like 12pt, 5mm or 1in";
            Error::new(ErrorKind::Syntax, problem)
        })?;
        Ok(Self { amount, per_inch })
    }
}
