//! Failing, reviewing and accepting.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use inkcast::golden::{Golden, Outcome, Pixels, Tolerance, Update, assert_matches};
use inkcast::{Color, Error, ErrorKind, Image};

use super::compare::pixels;
use super::formats::stored;
use super::suite::rerun;

pub(super) fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("golden").join(name);
    let _ = fs::remove_dir_all(&folder);
    folder
}

pub(super) fn golden_in(folder: &Path, update: Update) -> Golden {
    Golden::new(folder.join("a.png")).update(update).failure_dir(folder.join("failures"))
}

pub(super) fn grey(level: u8) -> Pixels {
    pixels(2, &[[0, 0, 0, 255], [level, level, level, 255]])
}

pub(super) fn level_in(file: impl AsRef<Path>) -> u8 {
    Image::open(file).unwrap().pixel(1, 0).unwrap().r
}

/// The file that a failure names after `role`.
pub(super) fn named(message: &str, role: &str) -> PathBuf {
    message.lines().find_map(|line| line.trim().strip_prefix(role)).expect(message).into()
}

#[test]
fn a_failure_explains_itself_and_leaves_pictures() {
    let folder = empty_folder("failure");
    let golden = golden_in(&folder, Update::None);
    let missing = golden.check(grey(9)).unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::Mismatch);
    assert_eq!(level_in(named(&missing.to_string(), "actual: ")), 9);
    assert!(!folder.join("a.png").exists());

    assert_eq!(golden_in(&folder, Update::Failing).check(grey(9)).unwrap(), Outcome::Written);
    assert_eq!(golden.check(grey(9)).unwrap(), Outcome::Matched);
    let message = golden.check(grey(12)).unwrap_err().to_string();
    for part in [
        "1 of 2 pixels differs, by up to 3 levels",
        "where: 1x1 at (1, 0)",
        "expected #090909ff, actual #0c0c0cff",
        "tolerance of 3 levels, or of 0 levels with 1 pixel beyond",
    ] {
        assert!(message.contains(part), "{message}");
    }
    let diff = Image::open(named(&message, "diff: ")).unwrap();
    assert_eq!(diff.pixel(1, 0), Some(Color::rgb(230, 0, 0)));

    let resized = golden.check(pixels(1, &[[0; 4]; 3])).unwrap_err().to_string();
    assert_eq!(Pixels::open(named(&resized, "diff: ")).unwrap().size(), (2, 3));
    let unsaved = golden.failure_dir(folder.join("a.png")).check(grey(12)).unwrap_err().to_string();
    assert!(unsaved.contains("3 levels") && unsaved.contains("not saved"), "{unsaved}");
}

#[test]
fn only_rewriting_all_touches_a_golden_that_passes() {
    let folder = empty_folder("policies");
    for (update, level, kept) in
        [(Update::Failing, 9, 9), (Update::Failing, 10, 9), (Update::All, 10, 10)]
    {
        golden_in(&folder, update).tolerance(Tolerance::EXACT.levels(1)).assert(grey(level));
        assert_eq!(level_in(folder.join("a.png")), kept);
    }
}

#[test]
fn a_damaged_golden_fails_until_it_is_replaced() {
    let folder = empty_folder("damaged");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("a.png"), b"\x89PNG").unwrap();
    let error = golden_in(&folder, Update::None).check(grey(1)).unwrap_err();
    assert!(error.to_string().contains("a.png: the PNG is truncated"), "{error}");
    let fine = stored(png::ColorType::Grayscale, 16, &[1, 2, 3, 4, 5, 6, 7, 8], &[]);
    golden_in(&folder, Update::Failing).assert(fine.clone());
    assert_eq!(golden_in(&folder, Update::None).check(fine).unwrap(), Outcome::Matched);
}

#[test]
fn parallel_failures_of_one_golden_keep_their_own_pictures() {
    let golden = &golden_in(&empty_folder("parallel"), Update::None);
    let errors: Vec<Error> = thread::scope(|scope| {
        let threads: Vec<_> = (0..8).map(|i| scope.spawn(move || golden.check(grey(i)))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap().unwrap_err()).collect()
    });
    let kept = errors.iter().map(|error| level_in(named(&error.to_string(), "actual: ")));
    assert_eq!(kept.collect::<HashSet<_>>(), (0..8).collect());
}

/// It runs itself as a user's test, which checks each of some levels against one file.
#[test]
fn the_environment_accepts_only_when_asked() {
    if let (Ok(file), Ok(levels)) =
        (env::var("INKCAST_TEST_GOLDEN"), env::var("INKCAST_TEST_LEVELS"))
    {
        return levels
            .split(',')
            .for_each(|level| assert_matches(&file, grey(level.parse().unwrap())));
    }
    let file = empty_folder("environment").join("a.png");
    let run = |update, levels| {
        let variables = [
            ("INKCAST_TEST_GOLDEN", file.to_str().unwrap()),
            ("INKCAST_TEST_LEVELS", levels),
            ("INKCAST_UPDATE", update),
        ];
        rerun(module_path!(), "the_environment_accepts_only_when_asked", &variables)
    };
    let (passed, output) = run("", "5");
    assert!(!passed && output.contains("INKCAST_UPDATE=failing"), "{output}");
    let actual = named(&output, "actual: ");
    assert!(actual.exists() && actual.parent().unwrap().ends_with("golden-failures"));
    assert!(!run("0", "5").0 && !file.exists());

    assert!(run("failing", "5").0 && run("", "5").0);
    assert!(!actual.exists(), "a test that passes removes its old pictures");
    assert!(!run("none", "6").0 && level_in(&file) == 5);

    let (passed, output) = run("all", "7,8");
    assert!(!passed && output.contains("another check in this run"), "{output}");
    assert_eq!(level_in(&file), 7);
}
