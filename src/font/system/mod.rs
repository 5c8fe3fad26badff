//! Finding installed fonts: by name, and for characters that the given fonts lack.
//!
//! `config` reads where the fonts are, and the `rules` by which one family stands in for another.
//! `listing` reads a few facts of each face into a `catalog`. `lookup` then finds a name in that,
//! with the help of `style_words`, and `lender` finds a font for some characters.

mod catalog;
mod config;
mod lender;
mod listing;
mod lookup;
mod rules;
mod style_words;

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::Font;
use crate::Result;
use catalog::Catalog;
use config::Config;
pub(crate) use lender::{Lender, Need};

/// A catalogue of installed fonts. Nothing else in inkcast looks at the machine's fonts.
///
/// The fonts are listed when they are first needed, and clones share the list.
///
/// ```no_run
/// use inkcast::{Text, font::SystemFonts};
///
/// let installed = SystemFonts::scan();
/// let font = installed.open("DejaVu Sans Bold")?;
/// Text::new("Hi 😀 你好").font(&font).system_fonts(&installed).render()?.save("hi.png")?;
/// # Ok::<(), inkcast::Error>(())
/// ```
#[derive(Clone)]
pub struct SystemFonts {
    folders: Vec<PathBuf>,
    has_system: bool,
    only_for_missing: bool,
    catalog: Arc<OnceLock<Arc<Catalog>>>,
}

// The list is made whole or not at all, and then only its caches change.
impl std::panic::UnwindSafe for SystemFonts {}
impl std::panic::RefUnwindSafe for SystemFonts {}

impl SystemFonts {
    /// The fonts of the system and the user. Listing them reads every font file's names, so keep
    /// the result.
    pub fn scan() -> Self {
        Self {
            folders: Vec::new(),
            has_system: true,
            only_for_missing: false,
            catalog: Arc::default(),
        }
    }

    /// Only the fonts in a folder and below it. What cannot be read is passed over.
    pub fn scan_folder(folder: impl AsRef<Path>) -> Self {
        Self { has_system: false, ..Self::scan() }.with_folder(folder)
    }

    /// Adds the fonts in a folder and below it. They are preferred to those of the system.
    #[must_use]
    pub fn with_folder(mut self, folder: impl AsRef<Path>) -> Self {
        self.folders.push(folder.as_ref().to_owned());
        Self { catalog: Arc::default(), ..self }
    }

    /// Keeps a text from these fonts unless it has a character that its own fonts lack. Otherwise it
    /// also turns to them for an emoji that its own fonts have only without colour.
    #[must_use]
    pub fn only_for_missing(self) -> Self {
        Self { only_for_missing: true, ..self }
    }

    /// The names of the families, sorted.
    pub fn families(&self) -> Vec<&str> {
        let names = self.catalog().faces.iter().map(|face| face.family.as_str());
        names.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Opens the regular face of a family, or the nearest to regular that it has. `name` may also
    /// be a family followed by a style or named instance, a PostScript name, or a generic name such
    /// as `serif`. Case, spaces and hyphens do not count.
    ///
    /// A well-known family that is not installed, such as Arial, gives the one that stands in for
    /// it. Where the system has fontconfig, its rules decide that.
    ///
    /// # Errors
    ///
    /// If no font has the name, with near names in the message; or if its file cannot be read.
    pub fn open(&self, name: &str) -> Result<Font> {
        lookup::open(self.catalog(), name).map(|(font, _)| font)
    }

    /// The family that [`SystemFonts::open`] takes in place of `name`, if that is not installed. It
    /// is `None` for a generic name.
    pub fn substitute_for(&self, name: &str) -> Option<&str> {
        lookup::open(self.catalog(), name).ok()?.1
    }

    /// The face of a family that CSS chooses. As in browsers, only a family of the same widths may
    /// stand in for one that is not installed.
    #[cfg(feature = "svg")]
    pub(crate) fn nearest_face(&self, name: &str, wish: super::FaceWish) -> Option<Font> {
        lookup::nearest_face(self.catalog(), name, wish)
    }

    /// Whether they are the machine's, and not only those of some folders.
    #[cfg(feature = "svg")]
    pub(crate) fn has_system(&self) -> bool {
        self.has_system
    }

    /// Whether a text should turn to these fonts only to have its emoji in colour.
    pub(crate) fn lends_color(&self) -> bool {
        !self.only_for_missing
    }

    fn catalog(&self) -> &Arc<Catalog> {
        self.catalog.get_or_init(|| {
            let config = if self.has_system { Config::of_system() } else { Config::default() };
            Arc::new(Catalog::new(&self.folders, config))
        })
    }
}

impl fmt::Debug for SystemFonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faces = self.catalog.get().map(|catalog| catalog.faces.len());
        f.debug_struct("SystemFonts").field("faces", &faces).finish_non_exhaustive()
    }
}
