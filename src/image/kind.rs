//! The kinds of file that pixels are saved as, by the ends of their names.

use std::path::Path;

use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Png,
    #[cfg(feature = "photo")]
    Jpeg,
    #[cfg(feature = "photo")]
    WebP,
}

impl Kind {
    /// A name with no extension is a PNG. `others` ends the list of what an error suggests.
    pub(crate) fn of(path: &Path, others: &str) -> Result<Self> {
        let extension = path.extension().map(|own| own.to_string_lossy().to_lowercase());
        match extension.as_deref() {
            None | Some("png") => Ok(Self::Png),
            #[cfg(feature = "photo")]
            Some("jpg" | "jpeg") => Ok(Self::Jpeg),
            #[cfg(feature = "photo")]
            Some("webp") => Ok(Self::WebP),
            #[cfg(not(feature = "photo"))]
            Some(known @ ("jpg" | "jpeg" | "webp")) => Err(Error::invalid(format!(
                "cannot write .{known} files without inkcast's Cargo feature `photo`; use .png{others}"
            ))),
            Some(other) => {
                let photos = if cfg!(feature = "photo") { ", .jpg, .webp" } else { "" };
                Err(Error::invalid(format!(
                    "cannot write .{other} files; use .png{photos}{others}"
                )))
            }
        }
    }
}
