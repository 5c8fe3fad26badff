//! What a document may cost.

use crate::{Error, Result};

/// How deep elements may nest, counting each reference that is followed.
pub(super) const MAX_DEPTH: u32 = 256;
/// How deep SVG images may be embedded in each other.
pub(super) const MAX_EMBEDDING: u32 = 4;

/// A quantity that is summed over a document and the SVG images inside it.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    FileBytes,
    Elements,
    Attributes,
    EntityBytes,
    StyleDeclarations,
    SelectorSteps,
    CopiedElements,
    CopiedBytes,
    /// The elements walked in all documents, so that many images cannot each take a full walk.
    Visits,
    CopiedStyleTests,
}

impl Limit {
    const COUNT: usize = Self::CopiedStyleTests as usize + 1;

    pub(super) const fn most(self) -> u64 {
        match self {
            Self::FileBytes => 64 << 20,
            Self::Elements => 250_000,
            Self::Attributes => 1_000_000,
            Self::EntityBytes => 16 << 20,
            Self::StyleDeclarations | Self::CopiedElements => 1_000_000,
            Self::Visits => 2 * Self::CopiedElements.most(),
            Self::SelectorSteps => 10_000_000,
            Self::CopiedBytes => 128 << 20,
            Self::CopiedStyleTests => 200_000_000,
        }
    }

    pub(super) fn exceeded(self) -> Error {
        let (most, mib) = (self.most(), self.most() >> 20);
        let copies = "with a copy for each use, marker, pattern, mask, clip path and image";
        let amount = match self {
            Self::FileBytes => format!("{mib} MiB, uncompressed"),
            Self::Elements => format!("{most} elements"),
            Self::Attributes => format!("{most} attributes"),
            Self::EntityBytes => format!("{mib} MiB of entity expansion"),
            Self::StyleDeclarations => format!("{most} style sheet declarations"),
            Self::SelectorSteps => format!("{most} steps to match CSS selectors"),
            Self::CopiedElements => format!("{most} elements and letters, {copies}"),
            Self::Visits => return Self::CopiedElements.exceeded(),
            Self::CopiedBytes => format!("{mib} MiB of attributes, {copies}"),
            Self::CopiedStyleTests => format!("{most} tests of a CSS rule on an element"),
        };
        past(&amount)
    }
}

pub(super) fn past(amount: &str) -> Error {
    Error::limit(format!("the document is past the limit of {amount}"))
}

/// How much of each limit is used.
#[derive(Default)]
pub(super) struct Allowance([u64; Limit::COUNT]);

impl Allowance {
    pub(super) fn spent(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    pub(super) fn left(&self, limit: Limit) -> u64 {
        limit.most().saturating_sub(self.spent(limit))
    }

    pub(super) fn spend(&mut self, limit: Limit, amount: u64) -> Result<()> {
        if amount > self.left(limit) {
            return Err(limit.exceeded());
        }
        self.0[limit as usize] += amount;
        Ok(())
    }
}
