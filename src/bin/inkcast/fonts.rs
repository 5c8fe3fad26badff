//! The options that choose fonts, for every command that takes text.

use std::path::{Path, PathBuf};

use clap::ArgMatches;
use inkcast::Font;
use inkcast::font::{SystemFonts, apply_instance, apply_variations};

use crate::draw::{has_extension, note};
use crate::failure::{About, Failure, Result};
use crate::input;

#[derive(clap::Args)]
#[group(args = ["font", "family", "face_index", "instance", "variations"])]
pub(crate) struct FontOptions {
    // First, since reading the other fields takes their indices out of the matches.
    #[command(flatten)]
    places: Places,

    /// A TrueType, OpenType, WOFF or WOFF2 file, or - for standard input; repeat it for fallbacks [default: Inter, built in]
    #[arg(long, visible_alias = "font-file", value_name = "FILE")]
    font: Vec<PathBuf>,

    /// An installed font, such as "DejaVu Sans" or "DejaVu Sans Bold"; repeat it, or mix it with --font
    #[arg(long, value_name = "NAME")]
    family: Vec<String>,

    /// A folder of more fonts, which come before the installed ones; repeat it for several
    #[arg(long, value_name = "DIR")]
    font_dir: Vec<PathBuf>,

    /// Which face of a collection, from 0; the first is for the first --font, and so on
    #[arg(long, value_name = "N", requires = "font")]
    face_index: Vec<u32>,

    /// A named instance of a variable font, such as "Semi Bold"
    #[arg(long, value_name = "NAME")]
    instance: Option<String>,

    /// Axes of a variable font, such as wght=700,wdth=80; they override --instance
    #[arg(long, value_name = "LIST")]
    variations: Vec<String>,
}

impl FontOptions {
    /// The fonts in order of fallback. There is at least one: the built-in font, if none is named.
    pub(crate) fn load(&self) -> Result<Vec<Font>> {
        self.load_from(&self.installed()?)
    }

    /// The machine's fonts and those of `--font-dir`. Nothing is read until they are used.
    pub(crate) fn installed(&self) -> Result<SystemFonts> {
        for folder in &self.font_dir {
            folder.read_dir().about(format_args!("--font-dir {}", folder.display()))?;
        }
        Ok(self.font_dir.iter().fold(SystemFonts::scan(), SystemFonts::with_folder))
    }

    /// The fonts of `--font-dir` alone, if it was given.
    pub(crate) fn in_folders(&self) -> Option<SystemFonts> {
        let (first, others) = self.font_dir.split_first()?;
        Some(others.iter().fold(SystemFonts::scan_folder(first), SystemFonts::with_folder))
    }

    /// As [`Self::load`], with the families looked up in `installed`.
    pub(crate) fn load_from(&self, installed: &SystemFonts) -> Result<Vec<Font>> {
        if self.face_index.len() > self.font.len() {
            return Err(Failure::new("--face-index is given more often than --font"));
        }
        if self.font.iter().filter(|file| is_stdin(file)).count() > 1 {
            return Err(Failure::new("only one --font can read standard input"));
        }
        let indices = self.face_index.iter().copied().chain(std::iter::repeat(0));
        let files = self.font.iter().zip(indices).map(|(file, index)| {
            open(file, index).map_err(|failure| hint_at_family(failure, file))
        });
        let mut fonts = files.collect::<Result<Vec<_>>>()?;
        for (name, &place) in self.family.iter().zip(&self.places.families) {
            fonts.insert(place, open_family(installed, name)?);
        }
        if fonts.is_empty() {
            fonts.push(Font::builtin());
        }
        if let Some(name) = &self.instance {
            fonts = apply_instance(&fonts, name)?;
        }
        Ok(apply_variations(&fonts, &self.variations.join(","))?)
    }

    /// Whether any font was asked for.
    pub(crate) fn names_a_font(&self) -> bool {
        !(self.font.is_empty() && self.family.is_empty())
    }

    /// Whether a font was given as a file.
    pub(crate) fn names_a_file(&self) -> bool {
        !self.font.is_empty()
    }

    /// Whether an option has asked for fonts to be looked for.
    pub(crate) fn looks_for_fonts(&self) -> bool {
        !(self.family.is_empty() && self.font_dir.is_empty())
    }

    /// Whether loading takes standard input, which nothing else can then read.
    pub(crate) fn reads_stdin(&self) -> bool {
        self.font.iter().any(|file| is_stdin(file))
    }
}

/// Where each `--family` stands among all the fonts, which clap's derive does not keep.
struct Places {
    families: Vec<usize>,
}

impl clap::FromArgMatches for Places {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let indices = |id| matches.indices_of(id).into_iter().flatten();
        let place = |(families, index)| families + indices("font").filter(|&i| i < index).count();
        Ok(Self { families: indices("family").enumerate().map(place).collect() })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|places| *self = places)
    }
}

impl clap::Args for Places {
    fn augment_args(command: clap::Command) -> clap::Command {
        command
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        command
    }
}

fn is_stdin(file: &Path) -> bool {
    file == Path::new("-")
}

/// Points to `--family` if what was given to `--font` looks like a name, and is no file.
fn hint_at_family(failure: Failure, file: &Path) -> Failure {
    let is_name = file.components().count() == 1
        && !has_extension(file, &["ttf", "otf", "ttc", "otc", "woff", "woff2"]);
    if is_name && !is_stdin(file) && !file.exists() {
        return Failure::new(format!(
            "{failure}; --font takes a file, so for an installed font write --family {file:?}"
        ));
    }
    failure
}

fn open_family(installed: &SystemFonts, name: &str) -> Result<Font> {
    let font = installed.open(name).map_err(|error| match Path::new(name).is_file() {
        true => Failure::new(format!(
            "there is no font family {name:?}; for that file, write --font {name:?}"
        )),
        false => error.into(),
    })?;
    if let Some(family) = installed.substitute_for(name) {
        note(&format!("{name} is not installed, so {family} stands in for it"));
    }
    Ok(font)
}

/// One face of `file`, where `-` is standard input.
pub(crate) fn open(file: &Path, face_index: u32) -> Result<Font> {
    if is_stdin(file) {
        return Font::from_bytes(input::read_bytes(file)?, face_index).about(input::name(file));
    }
    Ok(Font::open_face(file, face_index)?)
}

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};

    use super::FontOptions;

    #[test]
    fn families_keep_their_places_among_files() {
        let line = "inkcast --family A --font b --font-file c --family=D --font e".split(' ');
        let matches = FontOptions::augment_args(clap::Command::new("")).get_matches_from(line);
        assert_eq!(FontOptions::from_arg_matches(&matches).unwrap().places.families, [0, 3]);
    }
}
