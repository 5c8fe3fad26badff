//! The files that a failed check leaves.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, thread};

use crate::Result;
use crate::image::file::write_whole;

/// How much of a golden's name is kept, so that the longer names here are still valid.
const MAX_STEM_CHARS: usize = 48;

/// The page that shows a folder's failures. It is out of date once any of them changes.
pub(super) const REPORT: &str = "report.html";

/// What one file of a failure holds.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Actual,
    /// A copy of the golden, so that the folder can be reviewed on another machine.
    Expected,
    Diff,
    Record,
}

impl Role {
    const ALL: [Self; 4] = [Self::Record, Self::Actual, Self::Expected, Self::Diff];

    pub(super) fn suffix(self) -> &'static str {
        match self {
            Self::Actual => ".actual.png",
            Self::Expected => ".expected.png",
            Self::Diff => ".diff.png",
            Self::Record => ".failure.txt",
        }
    }
}

/// The files of one check. No other check has the same, and the next run of it does.
#[derive(Clone, Debug)]
pub(crate) struct ReviewFiles {
    pub(crate) folder: PathBuf,
    /// What their names start with.
    pub(super) id: String,
}

impl ReviewFiles {
    /// Picks the names, and removes what earlier runs left for this golden.
    pub(crate) fn claim(folder: &Path, golden: &Path) -> Self {
        static CLAIMS: Mutex<BTreeMap<PathBuf, u64>> = Mutex::new(BTreeMap::new());

        let stem = golden.file_stem().unwrap_or_default().to_string_lossy();
        let stem: String = stem.chars().take(MAX_STEM_CHARS).collect();
        // The same in every copy of the project, so that failures from CI go stale as ours do.
        let within = golden.strip_prefix(package_root()).unwrap_or(golden);
        let package = env::var("CARGO_PKG_NAME").unwrap_or_default();
        let of_golden =
            format!("{stem}-{:08x}-", hash(format!("{package} {}", within.display()).as_bytes()));
        let of_test = format!("{of_golden}{:08x}-", hash(test_name().as_bytes()));
        let mut claims = CLAIMS.lock().unwrap_or_else(PoisonError::into_inner);
        let serial = claims.entry(folder.join(&of_test)).or_default();
        *serial += 1;
        if *serial == 1 {
            remove_stale(folder, &stem, &of_golden, &of_test);
        }
        Self { folder: folder.to_owned(), id: format!("{of_test}{serial}") }
    }

    pub(crate) fn path(&self, role: Role) -> PathBuf {
        self.folder.join(format!("{}{}", self.id, role.suffix()))
    }

    /// Writes one of the files, and makes the folders on the way to it.
    pub(crate) fn save(&self, role: Role, bytes: &[u8]) -> Result<()> {
        let path = self.path(role);
        let write = || {
            fs::create_dir_all(&self.folder)?;
            write_whole(&path, |file| Ok(file.write_all(bytes)?))
        };
        remove_report(&self.folder);
        write().map_err(|error| error.about(path.display()))
    }

    pub(super) fn remove(&self) {
        // Not every failure has all of them.
        Role::ALL.into_iter().for_each(|role| _ = fs::remove_file(self.path(role)));
        remove_report(&self.folder);
    }
}

/// Only our own page is removed, since a user may have chosen the folder.
fn remove_report(folder: &Path) {
    let report = folder.join(REPORT);
    if fs::read(&report).is_ok_and(|page| crate::golden::report::is_page_of_failures(&page)) {
        let _ = fs::remove_file(report);
    }
}

/// Removes this test's files for a golden. Those of other tests go too if they are older than this
/// program, since such a test may have been renamed or deleted.
fn remove_stale(folder: &Path, stem: &str, of_golden: &str, of_test: &str) {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    let built = env::current_exe().ok().and_then(|program| modified(&program));
    for file in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = file.file_name();
        let name = name.to_string_lossy();
        let Some(id) = Role::ALL.iter().find_map(|role| name.strip_suffix(role.suffix())) else {
            continue;
        };
        let is_of_golden = id.starts_with(of_golden) || is_short_id(id, stem);
        if id.starts_with(of_test) || (is_of_golden && modified(&file.path()) < built) {
            let _ = fs::remove_file(file.path());
            remove_report(folder);
        }
    }
}

/// Whether `id` is `stem-HASH-SERIAL`, as inkcast 0.1.0 names its files.
fn is_short_id(id: &str, stem: &str) -> bool {
    let parts = id.strip_prefix(stem).and_then(|rest| rest.strip_prefix('-')?.split_once('-'));
    parts.is_some_and(|(hash, serial)| hash.len() == 8 && serial.parse::<u64>().is_ok())
}

/// The program and the thread, which is named after its test. Cargo ends a program's name with a
/// hash of its features and profile, which is left out so that every build has the same name.
fn test_name() -> String {
    let program = env::current_exe().unwrap_or_default();
    let program = program.file_stem().map(OsStr::to_string_lossy).unwrap_or_default();
    let program = program
        .rsplit_once('-')
        .filter(|(_, hash)| hash.len() == 16)
        .map_or(&*program, |(name, _)| name);
    format!("{program} {}", thread::current().name().unwrap_or_default())
}

/// FNV-1a. The standard hasher may change with the compiler, which would orphan files.
fn hash(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// A path as one word of a shell command that is safe to paste.
pub(crate) fn shell_word(path: &Path) -> String {
    let name = path.to_string_lossy();
    let dot = if name.starts_with('-') { "./" } else { "" };
    if name.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        return format!("{dot}{name}");
    }
    format!("'{dot}{}'", name.replace('\'', r"'\''"))
}

/// The root of the package under test, or the current folder when Cargo did not start us.
pub(crate) fn package_root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// `golden-failures` in Cargo's target folder. Cargo does not tell a test where that is, and in a
/// workspace it is not in the package, but the test's own program lies within it.
pub(crate) fn default_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    let profile = program.ancestors().find(|folder| folder.join(".cargo-lock").is_file());
    let target = (profile.and_then(Path::parent).map(PathBuf::from))
        .or_else(|| env::var_os("CARGO_TARGET_DIR").map(PathBuf::from))
        .unwrap_or_else(|| package_root().join("target"));
    target.join("golden-failures")
}
