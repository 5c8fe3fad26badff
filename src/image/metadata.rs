//! What a file says about its pixels: their size on paper, and their colour space.

use std::sync::Arc;

use crate::{Error, Result};

const METRES_PER_INCH: f64 = 0.0254;

#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    pub(crate) dpi: Option<f64>,
    /// The ICC profile of a photo in RGB. It is passed on, so that the photo keeps its colours.
    pub(crate) profile: Option<Arc<[u8]>>,
}

/// JPEG has 16 bits for it.
pub(crate) fn check_dpi(dpi: f64) -> Result<()> {
    if (1.0..=65_535.0).contains(&dpi) {
        return Ok(());
    }
    Err(Error::invalid(format!("the DPI must be from 1 to 65535, not {dpi}")))
}

impl Metadata {
    pub(super) fn png_info(&self, width: u32, height: u32) -> png::Info<'_> {
        let mut info = png::Info::with_size(width, height);
        info.icc_profile = self.profile.as_deref().map(Into::into);
        info.pixel_dims = self.dpi.map(|dpi| {
            let per_metre = (dpi / METRES_PER_INCH).round() as u32;
            png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
        });
        info
    }
}
