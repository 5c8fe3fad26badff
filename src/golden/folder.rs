//! Pairing the PNG files of two folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use walkdir::WalkDir;

use crate::{Error, Result};

/// The expected and the actual file of each name, where names are relative to the folders.
pub(super) fn pair(
    expected: &Path,
    actual: &Path,
) -> Result<BTreeMap<PathBuf, [Option<PathBuf>; 2]>> {
    let mut pairs = BTreeMap::<_, [_; 2]>::new();
    for (side, folder) in [expected, actual].into_iter().enumerate() {
        for file in find_pngs(folder)? {
            let name = file.strip_prefix(folder).unwrap_or(&file).to_owned();
            pairs.entry(name).or_default()[side] = Some(file);
        }
    }
    if pairs.is_empty() {
        // A mistyped folder must not pass for a clean run.
        let (expected, actual) = (expected.display(), actual.display());
        return Err(Error::invalid(format!("no PNG files in {expected} or in {actual}")));
    }
    Ok(pairs)
}

pub(super) fn find_pngs(folder: &Path) -> Result<Vec<PathBuf>> {
    // The walk would take a file for a folder that holds only itself.
    fs::read_dir(folder).map_err(|cause| Error::from(cause).about(folder.display()))?;
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() || !is_png(entry.path()) => {}
            Ok(entry) if entry.file_type().is_file() => files.push(entry.into_path()),
            // Opening a pipe would wait for ever.
            Ok(entry) => {
                return Err(Error::invalid("not a regular file").about(entry.path().display()));
            }
            Err(cause) if is_harmless(&cause) => {}
            Err(cause) => return Err(io::Error::from(cause).into()),
        }
    }
    Ok(files)
}

pub(super) fn is_png(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"))
}

/// Neither a link back to a folder above, nor a dangling link with another name, hides an image.
fn is_harmless(error: &walkdir::Error) -> bool {
    let dangles = error.io_error().is_some_and(|cause| cause.kind() == io::ErrorKind::NotFound);
    error.loop_ancestor().is_some() || (dangles && !error.path().is_some_and(is_png))
}
