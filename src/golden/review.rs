//! Where a failed test leaves its pictures.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, thread};

/// How much of a golden's name is kept, so that the longer names here are still valid.
const MAX_STEM_CHARS: usize = 48;

/// The files of one check. No other check has the same, and the next run of it does.
pub(super) struct ReviewFiles {
    pub(super) actual: PathBuf,
    pub(super) diff: PathBuf,
}

impl ReviewFiles {
    /// Picks the names, and removes what an earlier run left under them.
    pub(super) fn claim(folder: &Path, golden: &Path) -> Self {
        static CLAIMS: Mutex<BTreeMap<u32, u64>> = Mutex::new(BTreeMap::new());

        // The program and the thread, which is named after its test, tell processes apart. The
        // count tells apart the checks within one.
        let mut hasher = DefaultHasher::new();
        (golden, env::current_exe().ok(), thread::current().name()).hash(&mut hasher);
        let key = hasher.finish() as u32;
        let serial = *(CLAIMS.lock().unwrap_or_else(PoisonError::into_inner).entry(key))
            .and_modify(|count| *count += 1)
            .or_insert(1);

        let stem = golden.file_stem().unwrap_or_default().to_string_lossy();
        let stem: String = stem.chars().take(MAX_STEM_CHARS).collect();
        let [actual, diff] = ["actual", "diff"].map(|role| {
            let path = folder.join(format!("{stem}-{key:08x}-{serial}.{role}.png"));
            // Mostly there is nothing to remove.
            let _ = fs::remove_file(&path);
            path
        });
        Self { actual, diff }
    }
}

/// The root of the package under test, or the current folder when Cargo did not start us.
pub(super) fn package_root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// `golden-failures` in Cargo's target folder. Cargo does not tell a test where that is, and in a
/// workspace it is not in the package, but the test's own program lies within it.
pub(super) fn default_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    let profile = program.ancestors().find(|folder| folder.join(".cargo-lock").is_file());
    let target = (profile.and_then(Path::parent).map(PathBuf::from))
        .or_else(|| env::var_os("CARGO_TARGET_DIR").map(PathBuf::from))
        .unwrap_or_else(|| package_root().join("target"));
    target.join("golden-failures")
}
