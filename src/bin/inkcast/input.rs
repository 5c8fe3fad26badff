//! Reading what the user gives: an argument, a file or standard input, and its encoding.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use inkcast::{TextEncoding, decode_text};

use crate::failure::{About, Failure, Result};

/// The most that is read from one file, so that an endless stream is refused.
const MAX_BYTES: u64 = 128 << 20;

/// Path data, as an argument or in a file.
#[derive(clap::Args)]
#[group(id = "input", required = true, multiple = false)]
pub(crate) struct PathInput {
    /// SVG path data, such as "M0 0Q50 100 100 0Z", or - for standard input
    pub(crate) data: Option<String>,

    /// Read the path data from a file, or - for standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) file: Option<PathBuf>,
}

impl PathInput {
    pub(crate) fn reads_stdin(&self) -> bool {
        self.data.as_deref() == Some("-") || self.file.as_deref() == Some(Path::new("-"))
    }

    /// Reads and parses the input. An error names the file, and the line in it.
    pub(crate) fn parse<T: FromStr<Err = inkcast::Error>>(&self) -> Result<T> {
        let file = match (&self.file, self.data.as_deref()) {
            (Some(file), _) => file,
            (None, Some("-") | None) => Path::new("-"),
            (None, Some(data)) => return parse_argument(data),
        };
        let text = read_text(file)?;
        text.parse().or_else(|error: inkcast::Error| {
            let mut place = name(file);
            if let Some(before) = error.offset().and_then(|offset| text.get(..offset)) {
                place += &format!(", line {}", line_after(before));
            }
            Err(error).about(place)
        })
    }
}

/// The number of the line on which `text` ends.
fn line_after(text: &str) -> usize {
    1 + text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

fn parse_argument<T: FromStr<Err = inkcast::Error>>(data: &str) -> Result<T> {
    match data.parse() {
        Err(_) if Path::new(data).is_file() => {
            Err(Failure::new(format!("{data} is a file, not path data; read it with --file")))
        }
        parsed => parsed.about("path data"),
    }
}

/// What messages call `file`.
pub(crate) fn name(file: &Path) -> String {
    if file == Path::new("-") { "standard input".into() } else { file.display().to_string() }
}

/// Whether standard input is a pipe or a file, and not a terminal or an empty device.
pub(crate) fn is_piped() -> bool {
    #[cfg(unix)]
    {
        use std::os::{fd::AsFd, unix::fs::FileTypeExt};
        let metadata =
            io::stdin().as_fd().try_clone_to_owned().and_then(|own| File::from(own).metadata());
        metadata.is_ok_and(|metadata| !metadata.file_type().is_char_device())
    }
    #[cfg(not(unix))]
    !io::IsTerminal::is_terminal(&io::stdin())
}

/// The bytes of `file`, where `-` is standard input.
pub(crate) fn read_bytes(file: &Path) -> Result<Vec<u8>> {
    let source: Box<dyn Read> = if file == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(file).about(name(file))?)
    };
    let mut bytes = Vec::new();
    let read = source.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    if read.about(name(file))? as u64 > MAX_BYTES {
        let problem = format!("larger than the limit of {} MiB", MAX_BYTES >> 20);
        return Err(Failure::new(problem)).about(name(file));
    }
    Ok(bytes)
}

/// The text of a file in UTF-8 or UTF-16, where `-` is standard input.
pub(crate) fn read_text(file: &Path) -> Result<String> {
    decode_file(file, None, "save the file as UTF-8")
}

/// As [`read_text`], for a command that has `--encoding`.
pub(crate) fn read_text_as(file: &Path, encoding: Option<TextEncoding>) -> Result<String> {
    let advice = "save the file as UTF-8, or name its encoding, as in --encoding windows-1252";
    decode_file(file, encoding, advice)
}

/// The text of a file of which only the numbers matter. So if it is not Unicode and no encoding is
/// given, the letters in its titles and notes are taken as those of Windows.
pub(crate) fn read_numbers(file: &Path, encoding: Option<TextEncoding>) -> Result<String> {
    let bytes = read_bytes(file)?;
    let as_windows = |fault| match encoding {
        None => {
            "windows-1252".parse().and_then(|own| decode_text(&bytes, Some(own))).or(Err(fault))
        }
        Some(_) => Err(fault),
    };
    decode_text(&bytes, encoding)
        .or_else(as_windows)
        .map_err(|cause| Failure::new(format!("{cause}; save the file as UTF-8")))
        .about(name(file))
}

fn decode_file(file: &Path, encoding: Option<TextEncoding>, advice: &str) -> Result<String> {
    let text = decode_text(&read_bytes(file)?, encoding);
    let explain = |cause| Failure::new(format!("{cause}; {advice}"));
    text.map_err(explain).about(name(file))
}
