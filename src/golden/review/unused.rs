//! Goldens that no test uses.

use std::collections::BTreeSet;
use std::env;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::golden::folder::find_pngs;
use crate::image::file::create_beside;
use crate::{Error, Result};

/// Names the file in which each check notes its golden.
const VARIABLE: &str = "INKCAST_GOLDEN_LOG";

/// Runs `tests`, and returns the PNG files in `folder`, at any depth, that no [`Golden`] checked.
///
/// Give a command that runs every test, since the goldens of the others will be listed too.
///
/// ```no_run
/// let mut tests = std::process::Command::new("cargo");
/// for golden in inkcast::golden::unused_goldens("tests/goldens", tests.arg("test"))? {
///     println!("{}", golden.display());
/// }
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
///
/// If the folder cannot be read, or the command cannot be started or checks no golden. Also if it
/// fails, since a test that stops early does not reach all of its goldens.
///
/// [`Golden`]: crate::golden::Golden
pub fn unused_goldens(folder: impl AsRef<Path>, tests: &mut Command) -> Result<Vec<PathBuf>> {
    let mut goldens = find_pngs(folder.as_ref())?;
    let (path, mut log) = create_beside(&env::temp_dir().join("log"))?;
    let (status, mut used) = (tests.env(VARIABLE, &path).status(), Vec::new());
    let read = log.read_to_end(&mut used);
    let _ = fs::remove_file(path);
    let program = tests.get_program().display();
    let status = status.map_err(|cause| Error::from(cause).about(&program))?;
    read?;
    if !status.success() || used.is_empty() {
        let problem = if status.success() {
            "checked no golden".into()
        } else {
            format!("failed ({status})")
        };
        return Err(Error::invalid(format!(
            "{program} {problem}, so it is not known which goldens are in use"
        )));
    }
    let used: BTreeSet<_> = used.split(|&byte| byte == 0).collect();
    goldens.retain(|golden| !used.contains(&*identity(golden)));
    goldens.sort();
    Ok(goldens)
}

/// Notes that a check used `golden`, if [`unused_goldens`] is listening.
pub(crate) fn log_use(golden: &Path) -> Result<()> {
    let Some(log) = env::var_os(VARIABLE) else { return Ok(()) };
    // One write for each golden, so that those of parallel tests do not mix.
    let line = [identity(golden), vec![0]].concat();
    let written = File::options().append(true).open(log).and_then(|mut log| log.write_all(&line));
    written.map_err(|cause| Error::from(cause).about(VARIABLE))
}

/// The same bytes for every way of naming a file.
fn identity(file: &Path) -> Vec<u8> {
    file.canonicalize().unwrap_or_else(|_| file.to_owned()).into_os_string().into_encoded_bytes()
}
