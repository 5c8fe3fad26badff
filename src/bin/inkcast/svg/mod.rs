//! `inkcast svg`: draw SVG files.

mod batch;
mod reading;

use std::path::{Path, PathBuf, is_separator};
use std::process::ExitCode;

use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Color, Effect, Frame, Picture};

use crate::draw::{DrawOptions, has_extension, note};
use crate::failure::{About, Failure, Result};
use crate::input;
use reading::ReadingOptions;
pub(crate) use reading::with_height_spelt_out;

#[derive(clap::Args)]
#[command(
    mut_arg("output", |arg| arg.help(
        "The .png, .jpg or .webp to write, or -; for several files, their folder [default: standard output, or a preview on a terminal]"
    )),
    mut_arg("canvas", |arg| arg.help("A fixed size in pixels; it does not scale the drawing [default: the viewport]")),
    mut_arg("margin", |arg| arg.default_value("0").help("Space around the viewport, in pixels")),
    mut_arg("color", |arg| arg.help("The document's currentColor: a CSS colour, or hex with or without #")),
    mut_arg("background", |arg| arg.short('b').visible_alias("background-color").help("The colour behind the drawing [default: none]")),
    mut_arg("system_fonts", |arg| arg.help("Use installed fonts for the document's families and for missing characters, as a browser does")),
    mut_arg("strict", |arg| arg.help("Refuse a file that cannot be drawn in full, instead of warning; it keeps to the given fonts")),
    mut_arg("sdf", |arg| arg.hide(true).value_parser(|_: &str| Err::<f64, _>("only text, path and curve make distance fields"))),
    mut_arg("instance", set_by_document),
    mut_arg("variations", set_by_document)
)]
pub(crate) struct Args {
    /// .svg or .svgz files, or - for standard input; or one file and then the picture to write [default: a pipe]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    reading: ReadingOptions,

    /// Print no warnings
    #[arg(long)]
    quiet: bool,

    #[command(flatten)]
    draw: DrawOptions,
}

fn set_by_document(arg: clap::Arg) -> clap::Arg {
    arg.hide(true).value_parser(|_: &str| Err::<String, _>("an SVG document sets its fonts' axes"))
}

fn is_picture(path: &Path) -> bool {
    has_extension(path, &["png", "jpg", "jpeg", "webp"])
}

impl Args {
    pub(crate) fn run(mut self) -> Result<ExitCode> {
        match &self.files[..] {
            [] if input::is_piped() => self.files.push("-".into()),
            [] => return Err(Failure::new("no FILE is given: name an SVG file, or pipe one in")),
            [_, picture] if self.draw.output.is_none() && is_picture(picture) => {
                self.draw.output = self.files.pop()
            }
            _ => {}
        }
        self.draw.is_quiet = self.quiet;
        let folder = self.folder()?;
        let mut converter = Converter {
            options: self.options()?,
            frame: self.draw.frame_on(Some(Color::TRANSPARENT))?,
            shadows: self.draw.shadows(),
            is_quiet: self.quiet,
        };
        if let Some(folder) = folder {
            if self.files.len() > 1 {
                // The threads take a file each.
                converter.frame = converter.frame.threads(1);
            }
            return batch::run(&converter, &self.files, folder, self.draw.threads);
        }
        converter.convert(&self.files[0], &note, |picture| self.draw.deliver(picture))?;
        Ok(ExitCode::SUCCESS)
    }

    /// The folder that pictures go into, unless the one picture has a place of its own.
    fn folder(&self) -> Result<Option<&Path>> {
        let refuse = |problem: &str| Err(Failure::new(problem));
        let reads_stdin = self.files.iter().any(|file| file == Path::new("-"));
        if reads_stdin && self.reading.fonts.reads_stdin() {
            return refuse("--font and the document cannot both read standard input");
        }
        if self.draw.reads_stdin() && (reads_stdin || self.reading.fonts.reads_stdin()) {
            return refuse("--on cannot share standard input with the document or a font");
        }
        let output = self.draw.output.as_deref().filter(|_| !self.draw.names_stdout());
        let is_folder =
            |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(is_separator);
        let is_one = self.files.len() == 1;
        let folder = match output {
            Some(path) if is_folder(path) => path,
            Some(path)
                if has_extension(path, &["svg", "svgz"])
                    || is_one && !is_picture(path) && path.extension().is_some() =>
            {
                return refuse(
                    "`inkcast svg` writes only PNG, JPEG and WebP; use .png, .jpg or .webp",
                )
                .about(path.display());
            }
            _ if is_one => return Ok(None),
            Some(path) if !is_picture(path) => path,
            _ => return refuse("several files need a folder to go into, as in -o pictures/"),
        };
        if reads_stdin {
            return refuse("standard input has no name to take in a folder; give it -o FILE.png");
        }
        Ok(Some(folder))
    }

    fn options(&self) -> Result<SvgOptions> {
        let mut options = self.reading.to_library(self.draw.pixels_per_inch())?;
        options = self.draw.dpi.into_iter().fold(options, SvgOptions::dpi);
        if self.draw.color != Color::BLACK {
            options = options.color(self.draw.color);
        }
        Ok(options)
    }
}

/// What all the files of a run share.
struct Converter {
    options: SvgOptions,
    frame: Frame,
    shadows: Effect,
    is_quiet: bool,
}

impl Converter {
    fn convert(
        &self,
        file: &Path,
        say: &dyn Fn(&str),
        deliver: impl FnOnce(Picture<'_>) -> Result<()>,
    ) -> Result<()> {
        let name = input::name(file);
        let svg = if file == Path::new("-") {
            Svg::from_bytes(input::read_bytes(file)?, &self.options).about(&name)?
        } else {
            Svg::open(file, &self.options)?
        };
        let say = |kind: &str, message: &str| {
            (!self.is_quiet).then(|| say(&format!("{kind}{name}: {message}")))
        };
        svg.borrowing_note().and_then(|message| say("", message));
        for warning in svg.warnings() {
            say("warning: ", warning);
        }
        let (frame, scene) = svg.in_frame(&self.frame, &self.shadows).about(&name)?;
        let picture = frame.place(&scene).about(&name)?;
        if picture.is_blank().about(&name)? {
            say("warning: ", "the picture is blank: nothing is drawn inside it");
        }
        deliver(picture)
    }
}
