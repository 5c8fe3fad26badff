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

#[test]
fn completions_offer_commands_and_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = inkcast(&["completions", shell]);
        assert!(run.text().contains("extrude") && run.text().contains("miter-limit"), "{shell}");
    }
    inkcast(&["completions", "csh"]).assert_refused("bash");
}

#[test]
fn an_option_that_would_do_nothing_is_refused() {
    let curve = ["curve", "bezier", "0,0 3,4"];
    assert_eq!(inkcast(&[&curve[..], &["--at", "1"]].concat()).text(), "3 4\n");
    for print in ["--at=1", "--even=2", "--length"] {
        for (option, value) in [("--transform", "scale(2)"), ("--cap", "round"), ("--fill", "red")]
        {
            inkcast(&[&curve[..], &[print, option, value]].concat()).assert_refused(option);
        }
    }
    for (option, value) in [("--size", "9"), ("--family", "Inter"), ("--view", "0,0")] {
        inkcast(&["surface", "extrude", "M0 0H1V1Z", option, value]).assert_refused(option);
    }
    let grid: Vec<_> = (0..16).map(|i| format!("{},{}", i % 4, i / 4)).collect();
    inkcast(&["text", "a", "--warp", &grid.join(" "), "--bend", "2"]).assert_refused("--bend");
}
