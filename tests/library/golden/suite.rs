//! What makes a picture one of our goldens.

use std::env;
use std::process::Command;

use inkcast::golden::{Golden, Pixels, Region, Tolerance, Update, assert_matches, compare};
use inkcast::raster::SimdLevel;

/// Set in a process that [`rerun`] started.
const CHILD: &str = "INKCAST_TEST_CHILD";

const SPECKS: [(u32, u32); 6] = [(333, 25), (368, 29), (349, 31), (338, 36), (365, 37), (343, 47)];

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
    let picture = picture.into().drawn_by_inkcast();
    assert_matches(path_of(name), picture.clone());
    assert_eq!(Pixels::open(path_of(name)).unwrap().revision(), picture.revision(), "renew it");
    assert_as_first_released(name, picture);
    if env::var_os(CHILD).is_none() {
        for level in SimdLevel::ALL {
            let level = format!("{level:?}");
            let (passed, output) = rerun(module, name, &[("INKCAST_SIMD", &level)]);
            assert!(passed, "at SIMD level {level}:\n{output}");
        }
    }
}

/// The golden of the same name that 0.1.0 drew, if it had one.
pub(crate) fn first_released(name: &str) -> Option<Golden> {
    let path = format!("tests/goldens-0.1.0/{name}.png");
    let golden = Golden::new(&path).update(Update::None);
    // 0.1.0 left these specks in a bilinear pattern, which is a fault that has been corrected.
    let specks = if name == "canvas_paints" { &SPECKS[..] } else { &[] };
    let golden =
        specks.iter().fold(golden, |golden, &(x, y)| golden.ignore(Region::new(x, y, 1, 1)));
    // It also set the letters of a textPath up to half a unit from their places.
    let golden =
        if name == "svg_paints" { golden.ignore(Region::new(165, 122, 140, 30)) } else { golden };
    std::path::Path::new(&path).exists().then_some(golden)
}

fn assert_as_first_released(name: &str, picture: Pixels) {
    const UPRIGHT_TEXT: [&str; 3] = ["text_small", "text_cff", "text_mixed_scripts"];
    if UPRIGHT_TEXT.contains(&name) {
        let old = Pixels::open(format!("tests/goldens-0.1.0/{name}.png")).unwrap();
        assert_eq!(compare(&old, &picture, Tolerance::EXACT).differing, 0);
    }
    first_released(name).into_iter().for_each(|golden| golden.assert(picture.clone()));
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
