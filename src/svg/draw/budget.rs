//! Limits on the work that a small document can ask for by using its parts many times.
//!
//! A refusal must not take the time and memory that the limits are there to save. So a document is
//! first recorded on trial. If that grows large, the rest is only counted, and a document that stays
//! within the limits is then recorded again.

use crate::{Error, Result};

/// How deep groups may nest, counting through clip paths, masks, patterns and images.
const MAX_DEPTH: usize = 1024;
/// The most steps within clip paths, masks and patterns. An element is one step.
const MAX_STEPS: usize = 1_000_000;
const SEGMENTS_PER_STEP: usize = 32;
/// What a step counts for in a definition that another one uses. Only there can work grow
/// exponentially, and each step may be a layer as large as the picture.
const NESTED_WEIGHT: usize = 32;
/// The most pixels in all pattern tiles.
const MAX_PIXELS: f64 = (1 << 27) as f64;

/// The most memory for filter primitives, counting each use.
const MAX_FILTER_BYTES: usize = 64 << 20;

/// The most work for the filters in all pattern tiles, in the units of a picture's.
const MAX_TILE_WORK: f64 = 5e9;
/// The share of any limit at which a trial stops recording.
const TRIAL_SHARE: f64 = 1.0 / 16.0;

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

    /// Whether it is within a clip path, mask or pattern, and so may be met again.
    pub(super) fn is_in_definition(self) -> bool {
        self.definitions > 0
    }

    /// One level further, within a clip path, mask or pattern.
    pub(super) fn in_definition(self) -> Result<Self> {
        // These take several times the stack of a group.
        Self { groups: self.groups + 7, definitions: self.definitions + 1 }.in_group()
    }
}

/// What a document has used so far.
#[derive(Default)]
pub(super) struct Budget {
    is_trial: bool,
    /// The work of the filters in pattern tiles.
    tile_work: f64,
    steps: usize,
    pixels: f64,
    filter_bytes: usize,
}

impl Budget {
    pub(super) fn on_trial() -> Self {
        Self { is_trial: true, ..Self::default() }
    }

    /// Whether a trial has stopped recording.
    pub(super) fn only_counts(&self) -> bool {
        let pixels = self.pixels / MAX_PIXELS;
        self.is_trial && pixels.max(self.steps as f64 / MAX_STEPS as f64) > TRIAL_SHARE
    }

    /// Pays for the filters in the tile of a pattern, which is drawn as a picture of its own.
    pub(super) fn spend_on_tile(&mut self, work: f64) -> Result<()> {
        self.tile_work += work;
        if self.tile_work > MAX_TILE_WORK {
            return Err(Error::limit(format!(
                "filters in patterns are past the limit of {MAX_TILE_WORK:.1e} units of work"
            )));
        }
        Ok(())
    }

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
                "pattern tiles are past the limit of {MAX_PIXELS} pixels in all"
            )));
        }
        Ok(())
    }
}
