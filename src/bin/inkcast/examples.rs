//! The examples that end each command's `--help`.

pub(crate) const OVERVIEW: &str = r#"Examples:
  inkcast text "Hello, world" -o hello.png
  inkcast path "M0 0Q50 100 100 0Z" -o bowl.png
  inkcast help text

Exit status: 0 for success, 1 for a check that failed, 2 for bad usage or input."#;

pub(crate) const TEXT: &str = r#"Examples:
  inkcast text "Hello, world" -o hello.png
  inkcast text Bold --size 96 --bold --color teal --background none -o bold.png
  inkcast text "H<sub>2</sub>O is <i>wet</i>" --markup --size 12pt --dpi 300 -o water.png
  inkcast text AB --canvas 128x128 --gravity center --fit 80x80 --ink --background gold -o avatar.png
  inkcast text --text-file poem.txt --font Serif.ttf --width 480 --align justify -o poem.png
  inkcast text "How wide is this?" --json"#;

pub(crate) const PATH: &str = r#"Examples:
  inkcast path "M0 0Q50 100 100 0Z" --color teal -o bowl.png
  inkcast path "M0 0Q50 100 100 0" --stroke-width 4 --cap round --dash 0,8 -o dots.png
  inkcast path --file outline.txt --transform "scale(4)" --fill-rule evenodd -o large.png"#;

pub(crate) const CURVE: &str = r#"Examples:
  inkcast curve catmull-rom "0,100 25,10 80,85 135,0" --stroke-width 2 -o curve.png
  inkcast curve bezier "0,0 1,2 3,2 4,0" --plot --at 0.4 -o plot.png
  inkcast curve bspline --file hull.csv --degree 2 --at 0,0.5,1
  inkcast curve bezier "0,0 50,100 100,0" --length"#;

pub(crate) const SVG: &str = "Examples:
  inkcast svg logo.svg --width 512 -o logo.png
  inkcast svg diagram.svg diagram.png --system-fonts -b white -z 2
  inkcast svg icons/*.svg --height 48 --color teal -o png/";

pub(crate) const SURFACE: &str = r#"Examples:
  inkcast surface extrude --text Hello --depth 6 -o lettering.png
  inkcast surface revolve "M0 -1A1 1 0 0 1 0 1" -o sphere.obj"#;

pub(crate) const EXTRUDE: &str = r#"Examples:
  inkcast surface extrude --text Hello --depth 6 --view 30,15 -o lettering.png
  inkcast surface extrude "M0 0H10V10H0Z M3 3V7H7V3Z" --depth 2 -o frame.obj"#;

pub(crate) const SUBDIVIDE: &str = "Examples:
  inkcast surface subdivide cube.obj --levels 3 -o smooth.png
  inkcast surface subdivide cube.obj --scheme doo-sabin -o smooth.stl";

pub(crate) const REVOLVE: &str = r#"Examples:
  inkcast surface revolve "M0 -1A1 1 0 0 1 0 1" -o sphere.obj
  inkcast surface revolve "M0 0H1V1H0Z" --axis "3,0 3,1" -o ring.png"#;

pub(crate) const SWEEP: &str = r#"Examples:
  inkcast surface sweep "M-1 -1H1V1H-1Z" --spine "0,0,0 6,4,0 12,0,4" --scale 1,0.3 -o horn.png
  inkcast surface sweep "M-1 0L1 0L0 1Z" --spine "8,0,0 0,8,0 -8,0,0 0,-8,0" --closed -o loop.obj"#;

pub(crate) const PATCHES: &str = "Examples:
  inkcast surface patches teapot.bpt --view 30,25 -o teapot.png
  inkcast surface patches hill.bpt --trim-text Hello -o lettering.stl
  inkcast surface patches teapot.bpt --tolerance 0.001 -o teapot.obj";

pub(crate) const FLATTEN: &str = r#"Examples:
  inkcast flatten "M0 0Q50 100 100 0" --tolerance 0.5
  inkcast flatten --file outline.txt"#;

pub(crate) const COMBINE: &str = r#"Examples:
  inkcast combine subtract "M0 0H40V40H0Z" "M20 20H60V60H20Z"
  inkcast combine union --file glyph.txt"#;

pub(crate) const OFFSET: &str = r#"Examples:
  inkcast offset "M0 0H40V40H0Z" --by 5 --join round
  inkcast offset --file outline.txt --by -2"#;

pub(crate) const CHECK: &str = r#"Examples:
  inkcast check "M0 0H10A5 5 0 0 1 15 5V20" --require G1
  inkcast check --font Serif.ttf --near-misses
  inkcast check --font Serif.ttf --text ag -o joins.png
  inkcast check --file Serif.ufo --repair Mended.ufo
  inkcast check --curve bspline "0,0 1,3 3,4 5,1 7,0" --json"#;

pub(crate) const FONT: &str = "Examples:
  inkcast font Serif.ttf
  inkcast font Serif.ttf --face-index 0 --json";

pub(crate) const DIFF: &str = "Examples:
  inkcast diff expected.png actual.png -o diff.png
  inkcast diff goldens/ rendered/ --tolerance 2 --report report.html
  inkcast diff old.png new.png --ignore 0,0,120x20 --max-pixels 0.5%";

pub(crate) const REVIEW: &str = "Examples:
  inkcast review
  inkcast review downloads/golden-failures --report report.html";

pub(crate) const ACCEPT: &str = "Examples:
  inkcast accept label charts/bar.png
  inkcast accept --all";

pub(crate) const UNUSED: &str = "Examples:
  inkcast unused tests/goldens
  inkcast unused tests/goldens -- cargo test --workspace --all-features";

pub(crate) const COMPLETIONS: &str = "Examples:
  inkcast completions bash > ~/.local/share/bash-completion/completions/inkcast
  inkcast completions fish > ~/.config/fish/completions/inkcast.fish
  inkcast completions zsh > ~/.zfunc/_inkcast

The folder must exist, and zsh's must be in its fpath.";

#[cfg(test)]
mod tests {
    use clap::error::ErrorKind;

    use crate::Command;

    /// Splits at spaces outside double quotes, up to any redirection.
    fn words(line: &str) -> Vec<&str> {
        let parts = line.split('"').zip([false, true].into_iter().cycle());
        let words =
            parts.flat_map(
                |(part, is_quoted)| {
                    if is_quoted { vec![part] } else { part.split_whitespace().collect() }
                },
            );
        words.take_while(|&word| word != ">").collect()
    }

    fn assert_examples_parse(command: &clap::Command) {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  inkcast ")).collect();
        assert!(!examples.is_empty(), "{} has no example", command.get_name());
        for example in examples {
            if let Err(error) = Command::grammar().try_get_matches_from(words(example)) {
                assert_eq!(error.kind(), ErrorKind::DisplayHelp, "{example}: {error}");
            }
        }
        command.get_subcommands().for_each(assert_examples_parse);
    }

    #[test]
    fn every_command_has_examples_that_parse() {
        assert_examples_parse(&Command::grammar());
    }
}
