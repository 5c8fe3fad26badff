//! What makes a picture one of our goldens.

use std::env;
use std::process::Command;

use inkcast::golden::{Pixels, assert_matches};
use inkcast::raster::SimdLevel;

/// Set in a process that [`rerun`] started.
const CHILD: &str = "INKCAST_TEST_CHILD";

/// `golden!(name, picture)` is a test that `picture` is exactly `tests/goldens/name.png` at every
/// SIMD level.
macro_rules! golden {
    ($name:ident, $picture:expr) => {
        #[test]
        fn $name() {
            $crate::golden::suite::at_every_level(module_path!(), stringify!($name), &$picture);
        }
    };
}
pub(crate) use golden;

pub(crate) fn path_of(name: &str) -> String {
    format!("tests/goldens/{name}.png")
}

/// A process reads `INKCAST_SIMD` once, so each level gets its own. That way the level reaches
/// every rasterizer, however deep within the library it is made.
pub(crate) fn at_every_level(module: &str, name: &str, picture: impl Into<Pixels>) {
    assert_matches(path_of(name), picture);
    if env::var_os(CHILD).is_none() {
        for level in SimdLevel::ALL {
            let level = format!("{level:?}");
            let (passed, output) = rerun(module, name, &[("INKCAST_SIMD", &level)]);
            assert!(passed, "at SIMD level {level}:\n{output}");
        }
    }
}

/// Runs one test of this program in a new process: whether it passed, and what it printed.
pub(super) fn rerun(module: &str, name: &str, variables: &[(&str, &str)]) -> (bool, String) {
    let (_crate, module) = module.split_once("::").unwrap();
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", &format!("{module}::{name}")])
        .env_remove("INKCAST_UPDATE")
        .env(CHILD, "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(printed.contains("running 1 test"), "{printed}");
    (output.status.success(), printed)
}
