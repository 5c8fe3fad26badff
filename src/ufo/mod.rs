//! The sources of a font, as a UFO folder or one `.glif` file: checking their joins, and mending them.
//!
//! ```no_run
//! use inkcast::{curve::Tolerances, ufo::Source};
//!
//! let mut source = Source::open("MyFont.ufo")?;
//! for glyph in source.glyphs_mut() {
//!     let repairs = glyph.repair(Tolerances::default().grid(1.0))?;
//!     println!("{}: {} points moved", glyph.name(), repairs.moves.len());
//! }
//! source.save_as("MyFont-mended.ufo")?;
//! # Ok::<(), inkcast::Error>(())
//! ```

// `glyph` reads one file, `mend` moves its points, and `copy` writes a folder that holds the result.

mod copy;
mod glyph;
mod mend;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use crate::image::file::write_whole;
use crate::{Error, ErrorKind, Result};
pub use glyph::Glyph;

/// The most bytes in one file, and in all the glyphs of a UFO.
const MAX_FILE_LEN: u64 = 8 << 20;
const MAX_TOTAL_LEN: usize = 512 << 20;
const MAX_GLYPHS: usize = 65_535;

/// The folder of a UFO's default layer.
const LAYER: &str = "glyphs";

/// The glyphs of a UFO's default layer, or the one of a `.glif` file.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    glyphs: Vec<Glyph>,
    /// For a UFO, the name of each glyph's file.
    files: Option<Vec<PathBuf>>,
    damaged: Vec<(String, String)>,
}

impl Source {
    /// Reads a folder as a UFO, and anything else as a `.glif` file.
    ///
    /// # Errors
    /// If it cannot be read, a file has over 8 MiB, or a UFO has over 65,535 glyphs or 512 MiB of them.
    /// A glyph of a UFO that cannot be read is no error, but is listed in [`Source::damaged`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut source =
            Self { path: path.into(), glyphs: Vec::new(), files: None, damaged: Vec::new() };
        let read = if path.is_dir() {
            source.read_layer()
        } else {
            read_text(path).and_then(|text| text.parse()).map(|glyph| source.glyphs.push(glyph))
        };
        read.map(|()| source).map_err(|error| error.about(path.display()))
    }

    fn read_layer(&mut self) -> Result<()> {
        let (folder, mut files, mut total) = (self.path.join(LAYER), Vec::new(), 0);
        let list = read_text(&folder.join("contents.plist")).and_then(|text| {
            glyph::check_xml(&text)?;
            plist::from_bytes(text.as_bytes())
                .map_err(|cause| Error::new(ErrorKind::Syntax, cause.to_string()))
        });
        let contents: BTreeMap<String, PathBuf> =
            list.map_err(|error| error.about("not a UFO: glyphs/contents.plist"))?;
        if contents.len() > MAX_GLYPHS {
            return Err(Error::limit(format!("the UFO is past the limit of {MAX_GLYPHS} glyphs")));
        }
        for (name, file) in contents {
            let text = match file.components().collect::<Vec<_>>()[..] {
                [Component::Normal(_)] => read_text(&folder.join(&file)),
                _ => Err(Error::invalid("it is not in the folder of the glyphs")),
            };
            total += text.as_ref().map_or(0, String::len);
            if total > MAX_TOTAL_LEN {
                return Err(Error::limit(format!(
                    "the glyphs are past the limit of {} MiB",
                    MAX_TOTAL_LEN >> 20
                )));
            }
            match text.and_then(|text| text.parse::<Glyph>()) {
                Ok(glyph) => {
                    self.glyphs.push(glyph.named(name));
                    files.push(file);
                }
                Err(cause) => self.damaged.push((
                    name,
                    cause.about(format_args!("{LAYER}/{}", file.display())).to_string(),
                )),
            }
        }
        self.files = Some(files);
        Ok(())
    }

    /// In the order of their names.
    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }

    /// The same, to repair them.
    pub fn glyphs_mut(&mut self) -> impl Iterator<Item = &mut Glyph> {
        self.glyphs.iter_mut()
    }

    /// The name of each glyph that could not be read, with the cause.
    pub fn damaged(&self) -> &[(String, String)] {
        &self.damaged
    }

    /// Writes a copy that differs only in the points that were moved, whole or not at all.
    ///
    /// # Errors
    /// If `path` is the source itself or lies in it, if a UFO would replace anything, or if it cannot
    /// be written.
    pub fn save_as(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let saved = copy::check_apart(&self.path, path).and_then(|()| match &self.files {
            None => write_whole(path, |file| {
                self.glyphs
                    .iter()
                    .try_for_each(|glyph| Ok(file.write_all(glyph.to_glif().as_bytes())?))
            }),
            Some(files) => {
                let changed =
                    files.iter().zip(&self.glyphs).filter(|(_, glyph)| glyph.is_changed());
                copy::copy_with(
                    &self.path,
                    path,
                    changed.map(|(file, glyph)| (Path::new(LAYER).join(file), glyph.to_glif())),
                )
            }
        });
        saved.map_err(|error| error.about(path.display()))
    }
}

fn read_text(path: &Path) -> Result<String> {
    // Reading a pipe might never end.
    if !path.metadata()?.is_file() {
        return Err(Error::invalid("it is not a file"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_LEN + 1).read_to_end(&mut bytes)?;
    glyph::check_len(bytes.len())?;
    String::from_utf8(bytes).map_err(|_| {
        Error::new(
            ErrorKind::Syntax,
            "it is not in UTF-8, as the files of a UFO must be; save it so",
        )
    })
}
