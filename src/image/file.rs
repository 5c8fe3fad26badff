//! Writing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Result;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Lets `write` fill a new file beside `path`, and renames that over `path` if all went well.
/// What cannot be replaced, such as a device, a pipe or an open descriptor, is written in place.
pub(crate) fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let existing = match fs::metadata(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let is_special = existing.as_ref().is_some_and(|file| !file.is_file());
    let Some(target) = follow_links(path)?.filter(|_| !is_special) else {
        // Appending leaves alone what the shell's `>>`, or an earlier command, put there.
        return write_buffered(OpenOptions::new().append(true).open(path)?, write);
    };
    if existing.is_some() {
        // Renaming would replace a file that its owner has made read-only.
        OpenOptions::new().write(true).open(&target)?;
    }
    let (temporary, file) = create_beside(&target)?;
    if let Some(existing) = existing {
        // Some file systems have no permissions to keep, which is no reason to fail.
        let _ = file.set_permissions(existing.permissions());
    }
    let written = write_buffered(file, write).and_then(|()| Ok(fs::rename(&temporary, &target)?));
    if written.is_err() {
        // The first error is the one worth reporting.
        let _ = fs::remove_file(&temporary);
    }
    written
}

fn write_buffered(file: File, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut buffered = BufWriter::new(file);
    write(&mut buffered)?;
    Ok(buffered.flush()?)
}

/// Where a chain of symbolic links ends, whether or not a file is there yet. `None` if it leads
/// through an open descriptor, as `/dev/stdout` does.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MAX_LINKS {
        let folder = path.parent().unwrap_or(&path).canonicalize()?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder.join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// A new file in the same folder, since a rename cannot cross file systems.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".inkcast-{}-{serial}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    fn in_empty_folder(name: &str, test: impl FnOnce(&Path)) {
        let folder = std::env::temp_dir().join(format!("inkcast-{name}-{}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        test(&folder);
        fs::remove_dir_all(folder).unwrap();
    }

    fn put(path: &Path, text: &str) {
        write_whole(path, |file| Ok(file.write_all(text.as_bytes())?)).unwrap();
    }

    #[test]
    fn a_failure_leaves_the_old_file_and_nothing_else() {
        in_empty_folder("failure", |folder| {
            let path = folder.join("out");
            put(&path, "old");
            let failed = write_whole(&path, |file| {
                file.write_all(&[0; 100_000])?;
                Err(Error::invalid("stop"))
            });
            assert!(failed.is_err());
            assert_eq!(fs::read(path).unwrap(), b"old");
            assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
        });
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        in_empty_folder("links", |folder| {
            let (link, real) = (folder.join("link"), folder.join("real"));
            symlink("real", &link).unwrap();
            put(&link, "first");
            fs::set_permissions(&real, fs::Permissions::from_mode(0o600)).unwrap();
            put(&link, "second");
            assert!(link.is_symlink());
            assert_eq!(fs::read(&real).unwrap(), b"second");
            assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o600);
        });
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn an_open_descriptor_is_written_in_place() {
        use std::{io::Read, os::fd::AsRawFd};
        in_empty_folder("descriptor", |folder| {
            put(&folder.join("out"), "head ");
            let mut open = File::open(folder.join("out")).unwrap();
            put(format!("/dev/fd/{}", open.as_raw_fd()).as_ref(), "tail");
            let mut text = String::new();
            open.read_to_string(&mut text).unwrap();
            assert_eq!(text, "head tail");
        });
    }
}
