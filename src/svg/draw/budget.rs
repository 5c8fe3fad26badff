//! Limits on the work that a small document can ask for by using its parts many times.

use crate::{Error, Result};

/// How deep groups may nest, counting through clip paths, masks, patterns and images.
const MAX_DEPTH: usize = 1024;
/// The most steps within clip paths, masks and patterns. An element is one step.
const MAX_STEPS: usize = 1_000_000;
const SEGMENTS_PER_STEP: usize = 32;
/// What a step counts for in a definition that another one uses. Only there can work grow
/// exponentially, and each step may be a layer as large as the picture.
const NESTED_WEIGHT: usize = 32;
/// The most pixels in all images and pattern tiles.
const MAX_PIXELS: f64 = (1 << 27) as f64;

/// The most memory for filter primitives, counting each use.
const MAX_FILTER_BYTES: usize = 64 << 20;

/// How far inside the document something is.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    groups: usize,
    definitions: usize,
}

impl Nesting {
    pub(super) fn in_group(self) -> Result<Self> {
        if self.groups >= MAX_DEPTH {
            return Err(Error::limit(format!(
                "groups, clip paths, masks and patterns are nested past the limit of {MAX_DEPTH}"
            )));
        }
        Ok(Self { groups: self.groups + 1, ..self })
    }

    /// One level further, within a clip path, mask or pattern.
    pub(super) fn in_definition(self) -> Result<Self> {
        // These take several times the stack of a group.
        Self { groups: self.groups + 7, definitions: self.definitions + 1 }.in_group()
    }
}

#[derive(Default)]
pub(super) struct Budget {
    steps: usize,
    pixels: f64,
    filter_bytes: usize,
}

impl Budget {
    /// Pays for an element with a number of path segments.
    pub(super) fn spend(&mut self, nesting: Nesting, segments: usize) -> Result<()> {
        self.steps += segments / SEGMENTS_PER_STEP * nesting.definitions.min(1)
            + [0, 1, NESTED_WEIGHT][nesting.definitions.min(2)];
        if self.steps > MAX_STEPS {
            return Err(Error::limit(format!(
                "clip paths, masks and patterns repeat their contents past the limit of \
                 {MAX_STEPS} steps"
            )));
        }
        Ok(())
    }

    /// Pays for a primitive of a filter.
    pub(super) fn spend_on_filter(&mut self, bytes: usize) -> Result<()> {
        self.filter_bytes += bytes;
        if self.filter_bytes > MAX_FILTER_BYTES {
            return Err(Error::limit(format!(
                "filter primitives are past the limit of {} MiB, with a copy for each use",
                MAX_FILTER_BYTES >> 20
            )));
        }
        Ok(())
    }

    pub(super) fn spend_pixels(&mut self, pixels: f64) -> Result<()> {
        self.pixels += pixels;
        if self.pixels > MAX_PIXELS {
            return Err(Error::limit(format!(
                "images and pattern tiles are past the limit of {MAX_PIXELS} pixels in all"
            )));
        }
        Ok(())
    }
}
