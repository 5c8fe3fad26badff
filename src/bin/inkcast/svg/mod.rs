//! `inkcast svg`: draw SVG files.

mod batch;

use std::borrow::Cow;
use std::path::{Path, PathBuf, is_separator};
use std::process::ExitCode;

use inkcast::kurbo::{Affine, Point, Rect};
use inkcast::svg::{Svg, SvgOptions};
use inkcast::{Color, Frame, Picture, Scene};

use crate::draw::{DrawOptions, Shadows, has_extension, warn};
use crate::failure::{About, Failure, Result};
use crate::fonts::FontOptions;
use crate::input;

#[derive(clap::Args)]
#[command(
    mut_arg("output", |arg| arg.help(
        "The .png, .jpg or .webp to write, or -; for several files, their folder [default: standard output, or a preview on a terminal]"
    )),
    mut_arg("canvas", |arg| arg.help("A fixed size in pixels; it does not scale the drawing [default: the viewport]")),
    mut_arg("margin", |arg| arg.default_value("0").help("Space around the viewport, in pixels")),
    mut_arg("color", |arg| arg.help("The document's currentColor: a CSS colour, or hex with or without #")),
    mut_arg("background", |arg| arg.help("The colour behind the drawing [default: none]")),
    mut_arg("sdf", |arg| arg.hide(true).value_parser(|_: &str| Err::<f64, _>("only text, path and curve make distance fields"))),
    mut_arg("instance", set_by_document),
    mut_arg("variations", set_by_document)
)]
pub(crate) struct Args {
    /// .svg or .svgz files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Scale to this width, keeping the aspect ratio
    #[arg(long, value_name = "PX", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,

    /// Scale to this height; with --width too, to the largest size that fits in both
    #[arg(long, value_name = "PX", value_parser = clap::value_parser!(u32).range(1..))]
    height: Option<u32>,

    /// Multiply the size, after --width and --height
    #[arg(long, value_name = "K", default_value = "1", value_parser = parse_scale)]
    scale: f64,

    /// Refuse a file that cannot be drawn in full, instead of warning
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    fonts: FontOptions,

    #[command(flatten)]
    draw: DrawOptions,
}

fn set_by_document(arg: clap::Arg) -> clap::Arg {
    arg.hide(true).value_parser(|_: &str| Err::<String, _>("an SVG document sets its fonts' axes"))
}

fn parse_scale(text: &str) -> std::result::Result<f64, &'static str> {
    let scale = text.trim().parse().ok().filter(|scale: &f64| *scale > 0.0 && scale.is_finite());
    scale.ok_or("expected a positive number, like 2 or 0.5")
}

impl Args {
    pub(crate) fn run(self) -> Result<ExitCode> {
        let folder = self.folder()?;
        let mut converter = Converter {
            options: self.options()?,
            frame: self.draw.frame_on(Some(Color::TRANSPARENT))?,
            shadows: self.draw.shadows(),
        };
        if let Some(folder) = folder {
            if self.files.len() > 1 {
                // The threads take a file each.
                converter.frame = converter.frame.threads(1);
            }
            return batch::run(&converter, &self.files, folder, self.draw.threads);
        }
        converter.convert(&self.files[0], &warn, |picture| self.draw.deliver(picture))?;
        Ok(ExitCode::SUCCESS)
    }

    /// The folder that pictures go into, unless the one picture has a place of its own.
    fn folder(&self) -> Result<Option<&Path>> {
        let refuse = |problem: &str| Err(Failure::new(problem));
        let reads_stdin = self.files.iter().any(|file| file == Path::new("-"));
        if reads_stdin && self.fonts.reads_stdin() {
            return refuse("--font and the document cannot both read standard input");
        }
        if self.draw.reads_stdin() && (reads_stdin || self.fonts.reads_stdin()) {
            return refuse("--on cannot share standard input with the document or a font");
        }
        let output = self.draw.output.as_deref().filter(|_| !self.draw.names_stdout());
        let is_folder =
            |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(is_separator);
        let is_picture = |path: &Path| has_extension(path, &["png", "jpg", "jpeg", "webp"]);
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
        let mut options = SvgOptions::new().scale(self.scale).strict(self.strict);
        if let Some(width) = self.width {
            options = options.width(width);
        }
        if let Some(height) = self.height {
            options = options.height(height);
        }
        options = self.draw.dpi.into_iter().fold(options, SvgOptions::dpi);
        if self.draw.color != Color::BLACK {
            options = options.color(self.draw.color);
        }
        if self.fonts.names_a_font() {
            options = self.fonts.load()?.iter().fold(options, SvgOptions::font);
        }
        Ok(options)
    }
}

/// What all the files of a run share.
struct Converter {
    options: SvgOptions,
    frame: Frame,
    shadows: Shadows,
}

impl Converter {
    fn convert(
        &self,
        file: &Path,
        warn: &dyn Fn(&str),
        deliver: impl FnOnce(Picture<'_>) -> Result<()>,
    ) -> Result<()> {
        let name = input::name(file);
        let svg = if file == Path::new("-") {
            Svg::from_bytes(input::read_bytes(file)?, &self.options).about(&name)?
        } else {
            Svg::open(file, &self.options)?
        };
        for warning in svg.warnings() {
            warn(&format!("{name}: {warning}"));
        }
        let (frame, scene) = self.place(&svg).about(&name)?;
        let picture = frame.place(&scene).about(&name)?;
        if picture.is_blank().about(&name)? {
            warn(&format!("{name}: the picture is blank: nothing is drawn inside it"));
        }
        deliver(picture)
    }

    /// A frame that fits the document's viewport, where it would have fitted the ink.
    fn place<'a>(&self, svg: &'a Svg) -> Result<(Frame, Cow<'a, Scene>)> {
        let (width, height) = svg.size();
        let mut viewport = Scene::new();
        viewport.fill(Rect::new(0.0, 0.0, width.into(), height.into()), Color::BLACK);
        let viewport = self.shadows.add_to(Cow::Owned(viewport));
        let fitted = self.frame.place(&viewport)?;
        let (size, transform) = ((fitted.width(), fitted.height()), fitted.transform());
        let frame =
            self.frame.clone().size(size.0, size.1).transform(transform).origin(Point::ZERO);
        if size == svg.size() && transform == Affine::IDENTITY && self.shadows.is_empty() {
            // The picture's edges do the clipping.
            return Ok((frame, Cow::Borrowed(svg.scene())));
        }
        let mut clipped = Scene::new();
        clipped.draw_svg(svg, Point::ZERO);
        Ok((frame, self.shadows.add_to(Cow::Owned(clipped))))
    }
}
