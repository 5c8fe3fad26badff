//! Writing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Result;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Lets `write` fill a new file beside `path`, and renames that over `path` if all went well.
///
/// A device, a pipe or an open descriptor is written as it comes. A file that cannot be replaced,
/// such as a bind mount or one in a read-only folder, is overwritten once its content is complete.
pub(crate) fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    replace(path, Worth::Reproducible, write)
}

/// As [`write_whole`], for a file that must also survive a crash of the machine.
#[cfg(feature = "golden")]
pub(crate) fn write_durably(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, Worth::Irreplaceable, |file| Ok(file.write_all(bytes)?))
}

/// Whether a file is worth waiting for the disk, which takes longer than drawing most pictures.
#[derive(Clone, Copy, PartialEq)]
enum Worth {
    Reproducible,
    Irreplaceable,
}

fn replace(
    path: &Path,
    worth: Worth,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let existing = match fs::metadata(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let is_special = existing.as_ref().is_some_and(|file| !file.is_file());
    let Some(target) = follow_links(path)?.filter(|_| !is_special) else {
        // Appending leaves alone what the shell's `>>`, or an earlier command, put there.
        return write_buffered(&OpenOptions::new().append(true).open(path)?, write);
    };
    // Opening it also refuses a file that its owner has made read-only, which renaming would not.
    let old =
        existing.as_ref().map(|_| OpenOptions::new().write(true).open(&target)).transpose()?;
    let (temporary, file) = match (create_beside(&target), &old) {
        (Err(cause), Some(old)) if forbids_replacing(&cause) => {
            let mut content = Vec::new();
            write(&mut content)?;
            return Ok(overwrite(old, Cursor::new(content))?);
        }
        (created, _) => created?,
    };
    if let Some(existing) = existing {
        // Some file systems have no permissions to keep, which is no reason to fail.
        let _ = file.set_permissions(existing.permissions());
    }
    let mut is_renamed = false;
    let written = write_buffered(&file, write).and_then(|()| {
        if worth == Worth::Irreplaceable {
            sync(&file)?;
        }
        // Windows does not replace a file that is open.
        drop(old);
        match fs::rename(&temporary, &target) {
            Err(cause) if forbids_replacing(&cause) => {
                overwrite(&OpenOptions::new().write(true).open(&target)?, &file)?
            }
            renamed => is_renamed = renamed.map(|()| true)?,
        }
        Ok(())
    });
    if !is_renamed {
        // The first error is the one worth reporting.
        let _ = fs::remove_file(&temporary);
    } else if worth == Worth::Irreplaceable {
        // Not every system can sync a folder. Without it, a crash may bring the old file back.
        let _ = target.parent().map(|folder| File::open(folder)?.sync_all());
    }
    written
}

fn forbids_replacing(cause: &io::Error) -> bool {
    use io::ErrorKind::*;
    matches!(cause.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy | CrossesDevices)
}

/// Copies `content` over a file. What reaches past the old end goes first, so that a full disk
/// shows while the old content is still whole.
fn overwrite(mut file: &File, mut content: impl Read + Seek) -> io::Result<()> {
    let (old_len, len) = (file.seek(SeekFrom::End(0))?, content.seek(SeekFrom::End(0))?);
    let shared = old_len.min(len);
    content.seek(SeekFrom::Start(shared))?;
    if let Err(cause) = io::copy(&mut content, &mut file) {
        let _ = file.set_len(old_len);
        return Err(cause);
    }
    content.rewind()?;
    file.rewind()?;
    io::copy(&mut content.take(shared), &mut file)?;
    file.set_len(len)?;
    sync(file)
}

/// Waits until a file is on the disk, where its file system can tell.
fn sync(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    file.sync_all().or_else(|cause| match cause.kind() {
        InvalidInput | Unsupported => Ok(()),
        _ => Err(cause),
    })
}

fn write_buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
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

/// A number for the names of temporary files. WebAssembly has no such number, and panics if asked.
pub(crate) fn process_id() -> u32 {
    if cfg!(target_family = "wasm") { 0 } else { std::process::id() }
}

/// A new file in the same folder, since a rename cannot cross file systems.
pub(crate) fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".inkcast-{}-{serial}.tmp", process_id()));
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

    #[test]
    fn overwriting_leaves_exactly_the_new_content() {
        in_empty_folder("overwrite", |folder| {
            let path = folder.join("out");
            for new in ["", "new", "as long", "longer than the old"] {
                put(&path, "the old");
                let file = OpenOptions::new().write(true).open(&path).unwrap();
                overwrite(&file, Cursor::new(new)).unwrap();
                assert_eq!(fs::read_to_string(&path).unwrap(), new);
            }
        });
    }

    #[cfg(unix)]
    #[test]
    fn a_file_in_a_read_only_folder_is_written_and_survives_a_failure() {
        use std::os::unix::fs::PermissionsExt;
        in_empty_folder("read-only", |folder| {
            let path = folder.join("out");
            put(&path, "old");
            fs::set_permissions(folder, fs::Permissions::from_mode(0o555)).unwrap();
            let failed = write_whole(&path, |file| {
                file.write_all(b"half")?;
                Err(Error::invalid("stop"))
            });
            assert!(failed.is_err() && fs::read(&path).unwrap() == b"old");
            put(&path, "newer");
            assert_eq!(fs::read(&path).unwrap(), b"newer");
            fs::set_permissions(folder, fs::Permissions::from_mode(0o755)).unwrap();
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
