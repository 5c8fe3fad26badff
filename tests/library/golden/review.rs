//! From a failed run to its report, and to accepting.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use inkcast::golden::{Failures, Golden, Region, Status, Tolerance, Update, unused_goldens};

use super::suite::rerun;
use super::workflow::{empty_folder, grey, level_in};

fn golden(project: &Path, name: &str) -> Golden {
    Golden::new(project.join(name))
        .update(Update::None)
        .failure_dir(project.join("target/failures"))
}

#[test]
fn failures_are_reported_and_accepted_in_a_copy_of_the_project() {
    let project = empty_folder("review");
    for name in ["one/a.png", "two/a.png"] {
        golden(&project, name).update(Update::All).assert(grey(5));
        let tolerance = Tolerance::EXACT.levels(1).max_percent(0.5);
        let check = golden(&project, name).tolerance(tolerance).ignore(Region::new(0, 0, 1, 1));
        check.check(grey(9)).unwrap_err();
    }
    golden(&project, "new/deep/b.png").check(grey(7)).unwrap_err();
    let copy = empty_folder("review-copy");
    fs::rename(project, &copy).unwrap();

    let mut failures = Failures::open(copy.join("target/failures")).unwrap();
    let report = failures.report().unwrap();
    let listed: Vec<_> =
        report.entries().iter().map(|e| (e.name().to_str().unwrap(), e.status())).collect();
    let changed = Status::Changed;
    assert_eq!(
        listed,
        [("one/a.png", changed), ("two/a.png", changed), ("new/deep/b.png", Status::New)]
    );
    let found = report.entries()[0].comparison().unwrap();
    assert_eq!((found.ignored, found.tolerance.levels, found.tolerance.percent()), (1, 1, 0.5));
    report.save_html(failures.report_path()).unwrap();

    for (names, cause) in [(["b", "a"], "more than one"), (["b", "c"], "no failure")] {
        assert!(failures.accept(names).unwrap_err().to_string().contains(cause));
        assert!(!copy.join("new").exists());
    }
    assert_eq!(failures.accept(["b", "one/a.png"]).unwrap().len(), 2);
    let levels = ["one/a.png", "two/a.png", "new/deep/b.png"].map(|name| level_in(copy.join(name)));
    assert_eq!((levels, failures.names()), ([9, 5, 7], vec!["two/a.png".into()]));
    assert!(!failures.report_path().exists());

    fs::copy(copy.join("new/deep/b.png"), copy.join("two/a.png")).unwrap();
    assert!(failures.accept(["a"]).unwrap_err().to_string().contains("has changed"));
}

#[test]
fn a_record_cannot_reach_outside_its_project() {
    let project = empty_folder("outside");
    golden(&project, "a.png").check(grey(3)).unwrap_err();
    let folder = project.join("target/failures");
    let files = fs::read_dir(&folder).unwrap().map(|file| file.unwrap().path());
    let record = files.into_iter().find(|file| file.extension().unwrap() == "txt").unwrap();
    let outside = env::temp_dir().join("inkcast-outside.png");
    let text = fs::read_to_string(&record).unwrap();
    fs::write(record, text.replace("../../a.png", outside.to_str().unwrap())).unwrap();
    let mut failures = Failures::open(folder).unwrap();
    assert_eq!(failures.names(), std::slice::from_ref(&outside));
    assert!(failures.accept([&outside]).unwrap_err().to_string().contains("outside the project"));
}

#[test]
fn of_two_pictures_for_one_golden_the_user_picks() {
    let project = empty_folder("two-pictures");
    for level in [3, 4] {
        golden(&project, "a.png").check(grey(level)).unwrap_err();
    }
    let mut failures = Failures::open(project.join("target/failures")).unwrap();
    assert!(failures.accept(["a.png"]).is_err() && failures.accept(failures.names()).is_err());
    failures.accept(&failures.names()[1..]).unwrap();
    assert_eq!((level_in(project.join("a.png")), failures.names().len()), (4, 0));
}

/// A user's test, which the tests below run in processes of their own.
#[test]
fn a_users_test() {
    let project =
        env::var_os("INKCAST_TEST_PROJECT").map_or_else(|| empty_folder("user"), Into::into);
    let level = env::var("INKCAST_TEST_LEVEL").map_or(1, |level| level.parse().unwrap());
    let update = if level == 1 { Update::Failing } else { Update::None };
    golden(&project, "goldens/../goldens/used.png").update(update).assert(grey(level));
    assert_eq!(level_in(project.join("goldens/used.png")), level);
}

fn users_test(program: &Path, project: &Path, level: &str) -> Command {
    let mut command = Command::new(program);
    command.args(["--exact", "golden::review::a_users_test"]).stdout(Stdio::null());
    command.env("INKCAST_TEST_PROJECT", project).env("INKCAST_TEST_LEVEL", level);
    command
}

#[test]
fn another_build_of_a_test_removes_its_old_pictures() {
    let (project, program) = (empty_folder("builds"), env::current_exe().unwrap());
    fs::create_dir_all(project.join("goldens")).unwrap();
    let other_build = project.join("library-0123456789abcdef");
    fs::hard_link(&program, &other_build).unwrap();
    let count = || fs::read_dir(project.join("target/failures")).unwrap().count();
    assert!(!users_test(&other_build, &project, "2").status().unwrap().success() && count() == 2);
    assert!(users_test(&program, &project, "1").status().unwrap().success() && count() == 0);
}

#[test]
fn goldens_that_no_test_checks_are_listed_after_a_run_that_passes() {
    let (project, program) = (empty_folder("unused"), env::current_exe().unwrap());
    for name in ["goldens/used.png", "goldens/old/used.png"] {
        Golden::new(project.join(name)).update(Update::All).assert(grey(1));
    }
    let unused =
        |level| unused_goldens(project.join("goldens"), &mut users_test(&program, &project, level));
    assert_eq!(unused("1").unwrap(), [project.join("goldens/old/used.png")]);
    assert!(unused("2").unwrap_err().to_string().contains("failed"));
}

#[test]
fn in_ci_a_missing_golden_fails_and_names_the_artifact() {
    let project = empty_folder("ci");
    for ci in ["true", "false"] {
        let variables = [
            ("INKCAST_TEST_PROJECT", project.to_str().unwrap()),
            ("INKCAST_TEST_LEVEL", "2"),
            ("CI", ci),
        ];
        let (passed, output) = rerun(module_path!(), "a_users_test", &variables);
        assert!(!passed && !project.join("goldens").exists());
        assert_eq!(output.contains("target/failures as an artifact"), ci == "true", "{output}");
    }
}
