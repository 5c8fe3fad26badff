//! Reading what the user gives: an argument, a file or standard input, and its encoding.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::failure::{About, Failure, Result};

/// The most that is read from one file, so that an endless stream is refused.
const MAX_BYTES: u64 = 256 << 20;

/// Path data, as an argument or in a file.
#[derive(clap::Args)]
#[group(id = "input", required = true, multiple = false)]
pub(crate) struct PathInput {
    /// SVG path data, such as "M0 0Q50 100 100 0Z", or - for standard input
    data: Option<String>,

    /// Read the path data from a file, or - for standard input
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
}

impl PathInput {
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

fn parse_argument<T: FromStr<Err = inkcast::Error>>(data: &str) -> Result<T> {
    match data.parse() {
        Err(_) if Path::new(data).is_file() => {
            Err(Failure::new(format!("{data} is a file, not path data; read it with --file")))
        }
        parsed => parsed.about("path data"),
    }
}

/// The number of the line on which `text` ends.
fn line_after(text: &str) -> usize {
    1 + text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// What messages call `file`.
pub(crate) fn name(file: &Path) -> String {
    if file == Path::new("-") { "standard input".into() } else { file.display().to_string() }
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

/// The text of `file`, where `-` is standard input, without any byte-order mark.
pub(crate) fn read_text(file: &Path) -> Result<String> {
    decode(&read_bytes(file)?).about(name(file))
}

/// Decodes UTF-8, or UTF-16 that has a byte-order mark or is plain from its zero bytes.
fn decode(bytes: &[u8]) -> Result<String> {
    // Latin letters, digits and spaces have a zero high byte in UTF-16.
    let mostly_zero = |side: usize| {
        let zeros = bytes.chunks_exact(2).filter(|unit| unit[side] == 0);
        zeros.count() > bytes.len() / 4
    };
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(unreadable("it is UTF-32")),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_utf8(rest),
        _ if mostly_zero(1) => decode_utf16(bytes, u16::from_le_bytes),
        _ if mostly_zero(0) => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_utf8(bytes),
    }?;
    if text.contains('\0') {
        return Err(unreadable(
            "it has zero bytes, as binary files and unmarked UTF-16 or UTF-32 do",
        ));
    }
    Ok(text)
}

fn decode_utf8(bytes: &[u8]) -> Result<String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let line = line_after(&String::from_utf8_lossy(valid));
        unreadable(&format!("byte {:#04X} on line {line} is not UTF-8", rest[0]))
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, []) = bytes.as_chunks() else {
        return Err(unreadable("it looks like UTF-16 but ends in half a character"));
    };
    char::decode_utf16(units.iter().copied().map(unit))
        .collect::<std::result::Result<_, _>>()
        .map_err(|_| unreadable("it looks like UTF-16 but has an unpaired surrogate"))
}

fn unreadable(cause: &str) -> Failure {
    Failure::new(format!("unsupported text encoding: {cause}; save the file as UTF-8"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_is_read_with_or_without_a_mark() {
        let text = "M0 0 é 😀\r\n";
        for mark in ["", "\u{FEFF}"] {
            let marked = format!("{mark}{text}");
            assert_eq!(decode(marked.as_bytes()).unwrap(), text);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = marked.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes).unwrap(), text);
            }
        }
        assert_eq!(decode(b"").unwrap(), "");
    }

    #[test]
    fn other_encodings_are_named_as_the_cause() {
        for (bytes, cause) in [
            (&b"a\r\ncaf\xE9"[..], "0xE9 on line 2"),
            (b"\xFF\xFE\0\0M\0\0\0", "UTF-32"),
            (b"M\0\0\0 \0\0\0", "zero bytes"),
            (b"\xFF\xFEM\0 ", "half a character"),
            (b"\xFF\xFEM\0\0\xD8", "surrogate"),
        ] {
            let message = decode(bytes).unwrap_err().to_string();
            assert!(message.contains("encoding"), "{message}");
            assert!(message.contains(cause), "{message}");
        }
    }
}
