//! C programs build against the installed library, and run clean under valgrind.

use std::path::Path;
use std::process::Command;

use inkcast::{Color, Image};

const SCRIPT: &str = r#"
set -eux
"$ROOT/install" "$PWD" dev
export PKG_CONFIG_PATH=$PWD/lib/pkgconfig LD_LIBRARY_PATH=$PWD/lib
flags="-std=c99 -Wall -Wextra -Wpedantic -Werror -g $(pkg-config --cflags inkcast)"
cc $flags "$ROOT/examples/badge.c" $(pkg-config --libs inkcast) -o badge
cc $flags "$ROOT/tests/calls.c" lib/libinkcast.a -Wl,--as-needed $(pkg-config --static --libs inkcast) -o calls
readelf --dynamic lib/libinkcast.so | grep -F 'soname: [libinkcast.so]'
echo '#include <inkcast.h>' | c++ -fsyntax-only -Wall -Werror -Iinclude -x c++ -
check="valgrind --quiet --error-exitcode=1 --leak-check=full"
$check ./badge
$check ./calls "$FONT"
"#;

#[test]
fn the_example_and_every_call_run_clean() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let prefix = scratch.join("installed");
    _ = std::fs::remove_dir_all(&prefix);
    std::fs::create_dir_all(&prefix).unwrap();
    let status = Command::new("bash")
        .args(["-c", SCRIPT])
        .current_dir(&prefix)
        .env("ROOT", root)
        .env("FONT", root.join("../../fonts/Inter-roman.var.ttf"))
        .env("CARGO_TARGET_DIR", scratch.parent().unwrap())
        .status();
    assert!(status.unwrap().success());

    let badge = Image::open(prefix.join("badge.png")).unwrap();
    assert_eq!(badge.pixel(32, 16), Some(Color::rgb(0x1E, 0x82, 0x3C)));
    assert_eq!(badge.pixel(29, 40), Some(Color::WHITE));
    assert!((68..badge.width()).any(|x| badge.pixel(x, 32) == Some(Color::BLACK)));
}
