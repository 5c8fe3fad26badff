//! The bytes of a file to its text: gzip, then the encoding.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::GzDecoder;

use crate::svg::limits::{Allowance, Limit, past};
use crate::{Error, ErrorKind, Result, TextEncoding, decode_text};

const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B];

/// A small gzip file may unpack to this much, and a larger one to so many times its size.
const SMALL_UNPACKED: u64 = 64 << 20;
const MAX_RATIO: u64 = 64;

/// The text of an `.svg` or `.svgz` file.
pub(super) fn read<'a>(bytes: &'a [u8], allowance: &Allowance) -> Result<Cow<'a, str>> {
    let bytes = unpack(bytes, allowance)?;
    if bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"%PDF") {
        let format = String::from_utf8_lossy(&bytes[1..4]);
        return Err(Error::new(ErrorKind::Syntax, format!("this is a {format} file, not SVG")));
    }
    let encoding = declared_encoding(&bytes)?;
    // Nearly every file is UTF-8, and a large one should not be copied.
    let is_utf8 =
        encoding.is_none_or(|own| "utf-8".parse().is_ok_and(|utf8: TextEncoding| own == utf8));
    let bytes = match bytes {
        bytes if !is_utf8 || !bytes.trim_ascii_start().starts_with(b"<") || bytes.contains(&0) => {
            bytes
        }
        Cow::Borrowed(bytes) => match str::from_utf8(bytes) {
            Ok(text) => return Ok(text.into()),
            Err(_) => bytes.into(),
        },
        Cow::Owned(bytes) => match String::from_utf8(bytes) {
            Ok(text) => return Ok(text.into()),
            Err(fault) => fault.into_bytes().into(),
        },
    };
    decode_text(&bytes, encoding).map(Cow::from).map_err(|cause| {
        let advice = "save the file as UTF-8, or declare its encoding, as in \
                      <?xml version=\"1.0\" encoding=\"windows-1252\"?>";
        Error::new(ErrorKind::Syntax, format!("{cause}; {advice}"))
    })
}

fn unpack<'a>(mut bytes: &'a [u8], allowance: &Allowance) -> Result<Cow<'a, [u8]>> {
    if !bytes.starts_with(GZIP_MAGIC) {
        allowance.spend(Limit::FileBytes, bytes.len() as u64)?;
        return Ok(bytes.into());
    }
    let (mut unpacked, most) = (Vec::new(), (MAX_RATIO * bytes.len() as u64).max(SMALL_UNPACKED));
    // A gzip file may have several members, and padding after the last.
    while bytes.starts_with(GZIP_MAGIC) {
        let mut member = GzDecoder::new(&mut bytes)
            .take(allowance.left(Limit::FileBytes).min(most - unpacked.len() as u64) + 1);
        let count = member.read_to_end(&mut unpacked).map_err(|cause| {
            let problem = format!("the gzip data is damaged or cut short ({cause})");
            Error::new(ErrorKind::Syntax, problem)
        })?;
        // Even an empty member costs a decoder.
        allowance.spend(Limit::FileBytes, count.max(4096) as u64)?;
        if unpacked.len() as u64 > most {
            return Err(past(&format!(
                "{} MiB or {MAX_RATIO} times its packed size, uncompressed",
                SMALL_UNPACKED >> 20
            )));
        }
    }
    Ok(unpacked.into())
}

/// The encoding that an XML declaration in 8-bit text names.
fn declared_encoding(bytes: &[u8]) -> Result<Option<TextEncoding>> {
    let start = bytes.trim_ascii_start();
    let start = String::from_utf8_lossy(&start[..start.len().min(1024)]);
    let label = || {
        let (declaration, _) = start.strip_prefix("<?xml")?.split_once("?>")?;
        declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    };
    // What could be read as ASCII is not UTF-16, though .NET's string writer declares that.
    let is_wide = |label: &str| {
        let label = label.to_ascii_lowercase();
        ["utf-16", "utf16", "ucs-2", "unicode"].iter().any(|wide| label.starts_with(wide))
    };
    let Some(label) = label().filter(|label| !is_wide(label)) else { return Ok(None) };
    let about = |error: Error| error.about(format_args!("encoding={label:?}"));
    label.parse().map(Some).map_err(about)
}
