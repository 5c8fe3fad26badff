//! Lengths in pixels, or in units of paper that `--dpi` turns into pixels.

use std::str::FromStr;

/// Each unit, and how many of it an inch has.
const UNITS: [(&str, f64); 5] =
    [("pt", 72.0), ("pc", 6.0), ("mm", 25.4), ("cm", 2.54), ("in", 1.0)];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    amount: f64,
    /// `None` for pixels.
    per_inch: Option<f64>,
}

impl FromStr for Length {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_lowercase();
        let unit = UNITS
            .iter()
            .find_map(|&(unit, per_inch)| Some((text.strip_suffix(unit)?, Some(per_inch))));
        let (digits, per_inch) = unit.unwrap_or((text.strip_suffix("px").unwrap_or(&text), None));
        let amount = digits.trim_end().parse();
        amount
            .map(|amount| Self { amount, per_inch })
            .map_err(|_| "expected a number of pixels, or a length like 12pt, 5mm or 1in")
    }
}

impl Length {
    pub(crate) fn pixels(self, dpi: f64) -> f64 {
        self.per_inch.map_or(self.amount, |per_inch| self.amount * dpi / per_inch)
    }
}

/// A length that is not negative, and comes to whole pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WholeLength(Length);

impl FromStr for WholeLength {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let length @ Length { amount, per_inch } = text.parse().map_err(drop)?;
        let is_whole = per_inch.is_some() || amount.fract() == 0.0;
        (is_whole && (0.0..=u32::MAX.into()).contains(&amount)).then_some(Self(length)).ok_or(())
    }
}

impl WholeLength {
    pub(crate) fn pixels(self, dpi: f64) -> u32 {
        self.0.pixels(dpi).round() as u32
    }
}

/// Two lengths, as in `640x480` or `85mmx55mm`.
pub(crate) fn parse_sides<T: FromStr>(text: &str) -> Option<(T, T)> {
    crate::draw::parse_pair(&text.to_lowercase().replace("px", ""), &['x', '×'])
}
