//! What all subcommands share.

use crate::run::inkcast;

#[test]
fn version_is_printed() {
    let expected = concat!("inkcast ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(inkcast(&["--version"]).text(), expected);
}

#[test]
fn bad_usage_exits_with_2() {
    inkcast(&["paint"]).assert_refused("paint");
}
