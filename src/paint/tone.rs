//! Gamma and bilevel drawing: a table applied to coverage.

use crate::{Error, Result};

/// How the area that a shape covers becomes the strength of its paint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tone {
    pub(crate) gamma: f64,
    pub(crate) mono: bool,
}

impl Tone {
    pub(crate) const LINEAR: Self = Self { gamma: 1.0, mono: false };

    pub(crate) fn validate(self) -> Result<()> {
        if self.gamma > 0.0 && self.gamma.is_finite() {
            return Ok(());
        }
        Err(Error::invalid(format!("the gamma must be positive and finite, not {}", self.gamma)))
    }

    /// The strength for each level of coverage, unless they are the same. 0 and 255 stay.
    pub(crate) fn table(self) -> Option<Box<[u8; 256]>> {
        let level = |coverage: usize| {
            let strength = libm::pow(coverage as f64 / 255.0, 1.0 / self.gamma);
            (255.0 * if self.mono { strength.round() } else { strength } + 0.5) as u8
        };
        (self != Self::LINEAR).then(|| Box::new(std::array::from_fn(level)))
    }
}
