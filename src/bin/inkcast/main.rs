//! The `inkcast` command: arguments to library calls, one file a subcommand.

#![forbid(unsafe_code)]

mod check;
mod completions;
mod curve;
mod diff;
mod draw;
mod examples;
mod failure;
mod fallback;
mod flatten;
mod font;
mod fonts;
mod geometry;
mod input;
mod path;
mod review;
mod surface;
mod svg;
mod text;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, ValueHint};

use failure::Result;

/// Renders fonts and Bézier paths to anti-aliased images, exactly.
#[derive(Parser)]
#[command(version, after_help = examples::OVERVIEW)]
enum Command {
    /// Draw text
    #[command(after_help = examples::TEXT)]
    Text(Box<text::Args>),
    /// Fill or stroke SVG path data
    #[command(after_help = examples::PATH)]
    Path(path::Args),
    /// Draw or evaluate a Bézier, conic, spline, NURBS or subdivision curve
    #[command(after_help = examples::CURVE)]
    Curve(Box<curve::Args>),
    /// Draw SVG files
    #[command(after_help = examples::SVG)]
    Svg(Box<svg::Args>),
    /// Make a 3D mesh of text, a path, patches or polygons, as OBJ, STL or a shaded PNG
    #[command(subcommand, after_help = examples::SURFACE)]
    Surface(Box<surface::Command>),

    /// Replace a path's curves by chords, within a guaranteed tolerance
    #[command(after_help = examples::FLATTEN)]
    Flatten(flatten::Args),
    /// Unite, intersect or subtract filled shapes, and print the result as path data
    #[command(after_help = examples::COMBINE)]
    Combine(geometry::CombineArgs),
    /// Grow or shrink a filled shape, and print the result as path data
    #[command(after_help = examples::OFFSET)]
    Offset(geometry::OffsetArgs),
    /// Classify the joins of a path or a font: gap, G0 to G2 and C0 to C2
    #[command(after_help = examples::CHECK)]
    Check(check::Args),

    /// Describe a font: names, metrics, axes, instances, features and coverage
    #[command(after_help = examples::FONT)]
    Font(font::Args),

    /// Compare two PNGs, or two folders of them
    #[command(after_help = examples::DIFF)]
    Diff(diff::Args),
    /// Show the golden tests that failed, as an HTML page
    #[command(after_help = examples::REVIEW)]
    Review(review::ReviewArgs),
    /// Store the pictures of failed golden tests as their goldens
    #[command(after_help = examples::ACCEPT)]
    Accept(review::AcceptArgs),
    /// Run the tests, and list the goldens that none of them uses
    #[command(after_help = examples::UNUSED)]
    Unused(review::UnusedArgs),

    /// Print a script that completes inkcast's commands and options in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> Result<ExitCode> {
        match self {
            Self::Text(args) => args.run(),
            Self::Path(args) => args.run(),
            Self::Curve(args) => args.run(),
            Self::Svg(args) => args.run(),
            Self::Surface(command) => command.run(),
            Self::Flatten(args) => flatten::run(&args),
            Self::Combine(args) => args.run(),
            Self::Offset(args) => args.run(),
            Self::Check(args) => check::run(&args),
            Self::Font(args) => args.run(),
            Self::Diff(args) => args.run(),
            Self::Review(args) => args.run(),
            Self::Accept(args) => args.run(),
            Self::Unused(args) => args.run(),
            Self::Completions(args) => args.run(Self::grammar()),
        }
    }

    fn grammar() -> clap::Command {
        Self::command().mut_subcommands(|subcommand| {
            let nested = |nested: clap::Command| nested.mut_args(allow_negative_values);
            subcommand.mut_args(allow_negative_values).mut_subcommands(nested)
        })
    }

    fn from_arguments() -> Self {
        if let Some(args) = parse_alone("text") {
            return Self::Text(args);
        }
        if let Some(args) = parse_alone("svg") {
            return Self::Svg(args);
        }
        let matches = Self::grammar().get_matches_from(arguments());
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}

fn arguments() -> Vec<OsString> {
    svg::with_height_spelt_out(std::env::args_os().collect())
}

/// The arguments, if they are right for the subcommand `name`. Building the grammar of all the
/// others would slow down every short run. Help and errors come from the whole.
fn parse_alone<A: clap::Args>(name: &'static str) -> Option<A> {
    if std::env::args_os().nth(1)? != name {
        return None;
    }
    let grammar = A::augment_args(clap::Command::new(name)).mut_args(allow_negative_values);
    A::from_arg_matches(&grammar.try_get_matches_from(&arguments()[1..]).ok()?).ok()
}

/// Lets an option's value start with a hyphen, as in `--origin -3,4`. Options that take a file
/// are left alone, so that a forgotten name does not turn the next option into a file.
fn allow_negative_values(arg: Arg) -> Arg {
    let takes_value = !arg.is_positional() && arg.get_action().takes_values();
    if takes_value && arg.get_value_hint() != ValueHint::AnyPath {
        arg.allow_hyphen_values(true)
    } else {
        arg
    }
}

fn main() -> ExitCode {
    match Command::from_arguments().run() {
        Ok(status) => status,
        Err(failure) if failure.is_closed_pipe() => ExitCode::SUCCESS,
        Err(failure) => {
            // With standard error closed too, the status is all that can be reported.
            let _ = writeln!(io::stderr(), "inkcast: {failure}");
            ExitCode::from(2)
        }
    }
}
