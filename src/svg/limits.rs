//! What reading a document may cost.

use std::cell::Cell;

use crate::{Error, Result};

/// How deep elements may nest, counting each reference that is followed.
pub(super) const MAX_DEPTH: usize = 256;
/// How deep SVG images may be embedded in each other.
pub(super) const MAX_EMBEDDING: usize = 4;

/// A quantity that is summed over a document and all that it embeds or links to.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    FileBytes,
    Elements,
    Attributes,
    EntityBytes,
    StyleBytes,
    StyleDeclarations,
    StyleSteps,
    CopiedElements,
    CopiedBytes,
    ImagePixels,
    FontStyles,
}

impl Limit {
    const COUNT: usize = Self::FontStyles as usize + 1;

    /// What any document may use, what each element that it draws as written adds to that, and the
    /// most that it can come to. So a large document may take long, and a small one may not.
    const fn bounds(self) -> [u64; 3] {
        let fixed = match self {
            Self::StyleSteps => return [30_000_000, 400, 1_000_000_000],
            Self::CopiedElements => return [1_000_000, 4, 8_000_000],
            Self::CopiedBytes => return [128 << 20, 1 << 10, 2 << 30],
            Self::FileBytes => 256 << 20,
            Self::Elements => 2_000_000,
            Self::Attributes => 16_000_000,
            Self::EntityBytes => 16 << 20,
            Self::StyleBytes => 64 << 20,
            Self::StyleDeclarations => 1_000_000,
            Self::ImagePixels => 1 << 27,
            Self::FontStyles => 4096,
        };
        [fixed, 0, fixed]
    }

    pub(super) const fn most(self) -> u64 {
        self.bounds()[2]
    }

    pub(super) fn exceeded(self) -> Error {
        let [base, each, _] = self.bounds();
        let (mib, copies) =
            (base >> 20, "with a copy for each use, marker, pattern, mask, clip path and image");
        past(&match self {
            Self::FileBytes => format!("{mib} MiB, uncompressed and with all that it links to"),
            Self::Elements => format!("{base} elements"),
            Self::Attributes => format!("{base} attributes"),
            Self::EntityBytes => format!("{mib} MiB of entity expansion"),
            Self::StyleBytes => format!("{mib} MiB of style sheets"),
            Self::StyleDeclarations => format!("{base} style sheet declarations"),
            Self::StyleSteps => {
                format!("{base} steps to apply CSS, and {each} more for each shape")
            }
            Self::CopiedElements => {
                format!("{base} elements and letters, and {each} more for each shape, {copies}")
            }
            Self::CopiedBytes => {
                format!("{mib} MiB of attributes, and {each} bytes more for each shape, {copies}")
            }
            Self::ImagePixels => format!("{base} pixels in all images"),
            Self::FontStyles => format!("{base} combinations of a font family and a style"),
        })
    }
}

pub(super) fn past(amount: &str) -> Error {
    Error::limit(format!("the document is past the limit of {amount}"))
}

pub(super) fn too_deep() -> Error {
    past(&format!("{MAX_DEPTH} levels of nesting, counting each reference"))
}

/// How much of each limit is used.
#[derive(Debug, Default)]
pub(super) struct Allowance {
    spent: [Cell<u64>; Limit::COUNT],
    shapes: Cell<u64>,
}

impl Allowance {
    pub(super) fn spent(&self, limit: Limit) -> u64 {
        self.spent[limit as usize].get()
    }

    fn total(&self, limit: Limit) -> u64 {
        let [base, each, most] = limit.bounds();
        (base + each * self.shapes.get()).min(most)
    }

    pub(super) fn left(&self, limit: Limit) -> u64 {
        self.total(limit).saturating_sub(self.spent(limit))
    }

    /// Once this has failed, it fails for any amount.
    pub(super) fn spend(&self, limit: Limit, amount: u64) -> Result<()> {
        let spent = self.spent(limit).saturating_add(amount);
        let is_past = spent > self.total(limit);
        self.spent[limit as usize].set(if is_past { u64::MAX } else { spent });
        if is_past { Err(limit.exceeded()) } else { Ok(()) }
    }

    /// The same for one step, in an inner loop.
    pub(super) fn can_spend(&self, limit: Limit, amount: u64) -> bool {
        self.spent(limit) != u64::MAX && self.spend(limit, amount).is_ok()
    }

    /// Raises the limits for some shapes or marked vertices that the document spells out.
    pub(super) fn earn(&self, shapes: u64) {
        self.shapes.set(self.shapes.get() + shapes);
    }
}
