//! Several SVG files into a folder, in parallel.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fs, thread};

use super::{Converter, has_extension};
use crate::draw::progress::Progress;
use crate::failure::{About, Failure, Result};

/// As much as the main thread has, so that a file converts alike alone and among others.
const STACK_BYTES: usize = 8 << 20;

pub(super) fn run(
    converter: &Converter,
    files: &[PathBuf],
    folder: &Path,
    threads: Option<NonZeroUsize>,
) -> Result<ExitCode> {
    fs::create_dir_all(folder)
        .about(format_args!("cannot make the folder {}", folder.display()))?;
    let progress = Progress::new(files.len() as u64, "files");
    let (next, failed) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let finish = |outcome: Result<()>| {
        if let Err(failure) = outcome {
            progress.print(&format!("inkcast: {failure}"));
            failed.fetch_add(1, Relaxed);
        }
        progress.advance(1);
    };
    let jobs = assign_names(files, folder, |failure| finish(Err(failure)));
    let say = |message: &str| progress.print(&format!("inkcast: {message}"));
    let work = || {
        while let Some((file, target)) = jobs.get(next.fetch_add(1, Relaxed)) {
            let convert = || converter.convert(file, &say, |picture| Ok(picture.save(target)?));
            // A bug that one file finds must not cost the others.
            let crashed = |_| Err(Failure::new("internal error")).about(file.display());
            finish(catch_unwind(AssertUnwindSafe(convert)).unwrap_or_else(crashed));
        }
    };
    let threads = threads.or(thread::available_parallelism().ok()).map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 1..threads.min(jobs.len()) {
            // If the system has no more threads to give, the others do the work.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    match failed.load(Relaxed) {
        0 => Ok(ExitCode::SUCCESS),
        count => Err(Failure::new(format!("{count} of {} files failed", files.len()))),
    }
}

/// Pairs each file with its PNG, and refuses those whose PNG another file has taken.
fn assign_names<'a>(
    files: &'a [PathBuf],
    folder: &Path,
    refuse: impl Fn(Failure),
) -> Vec<(&'a Path, PathBuf)> {
    let mut files: Vec<&Path> = files.iter().map(PathBuf::as_path).collect();
    // Where `*` has brought in a stray a.png or a.txt, a.svg still gets the name.
    files.sort_by_key(|file| !has_extension(file, &["svg", "svgz"]));
    let (mut owners, mut jobs) = (HashMap::new(), Vec::new());
    for (index, &file) in files.iter().enumerate() {
        let mut name = file.file_stem().unwrap_or_default().to_owned();
        name.push(".png");
        let target = folder.join(&name);
        if cfg!(any(windows, target_os = "macos")) {
            name = name.to_string_lossy().to_lowercase().into();
        }
        match *owners.entry(name).or_insert(index) {
            owner if owner == index => jobs.push((file, target)),
            // The same file, named twice.
            owner if files[owner] == file => {}
            owner => refuse(Failure::new(format!(
                "{}: not converted, since {} is also the picture of {}; use another folder",
                file.display(),
                target.display(),
                files[owner].display()
            ))),
        }
    }
    jobs
}
