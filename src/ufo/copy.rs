//! Writing a changed copy of a source, and never over the source itself.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::{Error, Result};

/// Refuses a target that is the source, or lies in it, by whatever links.
pub(super) fn check_apart(source: &Path, target: &Path) -> Result<()> {
    let nearest = Path::new(".").join(target).ancestors().find_map(|own| own.canonicalize().ok());
    if nearest.is_some_and(|own| source.canonicalize().is_ok_and(|source| own.starts_with(source)))
    {
        return Err(Error::invalid("a repair never writes over its input; give it another name"));
    }
    Ok(())
}

/// Copies a folder under a new name, with new text for some of its files.
pub(super) fn copy_with(
    source: &Path,
    target: &Path,
    changes: impl Iterator<Item = (PathBuf, String)>,
) -> Result<()> {
    if target.symlink_metadata().is_ok() {
        return Err(Error::invalid("it exists already; remove it, or give another name"));
    }
    let name =
        target.file_name().ok_or_else(|| Error::invalid("it is not the name of a new folder"))?;
    let draft = target.with_file_name(format!(
        ".{}.{}.tmp",
        name.to_string_lossy(),
        crate::image::file::process_id()
    ));
    fs::create_dir(&draft)?;
    let written = copy_contents(source, &draft).and_then(|()| {
        for (file, text) in changes {
            // The copy is read-only if its source was.
            fs::remove_file(draft.join(&file))?;
            fs::write(draft.join(file), text)?;
        }
        Ok(fs::rename(&draft, target)?)
    });
    written.inspect_err(|_| drop(fs::remove_dir_all(&draft)))
}

/// A link becomes a copy of what it leads to, so that nothing is written through it.
fn copy_contents(source: &Path, target: &Path) -> Result<()> {
    for entry in WalkDir::new(source).min_depth(1).follow_links(true) {
        let entry = entry.map_err(|cause| Error::invalid(cause.to_string()))?;
        let copy = target.join(entry.path().strip_prefix(source).unwrap_or(entry.path()));
        match entry.file_type() {
            // A link to a folder above would lead into the copy itself.
            _ if entry.file_name() == target.file_name().unwrap_or_default() => {
                return Err(Error::invalid("a link in the UFO leads to the folder around it"));
            }
            kind if kind.is_dir() => fs::create_dir(copy)?,
            kind if kind.is_file() => drop(fs::copy(entry.path(), copy)?),
            _ => {}
        }
    }
    Ok(())
}
