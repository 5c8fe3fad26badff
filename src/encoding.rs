//! Bytes of a text file to a string.

use std::str::FromStr;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, ErrorKind, Result};

/// An encoding of text. It is parsed from one of its labels in the WHATWG Encoding Standard, or
/// from a spelling that Python or iconv has for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextEncoding(&'static Encoding);

impl FromStr for TextEncoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self> {
        parse_label(label).map(Self).map_err(Error::invalid)
    }
}

/// The text of a file, decoded by its byte-order mark, or else as `given`, or else as UTF-8 or
/// recognisable UTF-16.
///
/// ```
/// assert_eq!(inkcast::decode_text(b"H\0i\0", None)?, "Hi");
/// assert_eq!(inkcast::decode_text(b"caf\xE9", Some("latin1".parse()?))?, "café");
/// # Ok::<(), inkcast::Error>(())
/// ```
///
/// # Errors
/// If the bytes are not text in that encoding. Nothing is replaced or guessed.
pub fn decode_text(bytes: &[u8], given: Option<TextEncoding>) -> Result<String> {
    decode(bytes, given.map(|encoding| encoding.0))
        .map_err(|cause| Error::new(ErrorKind::Syntax, format!("wrong text encoding: {cause}")))
}

fn parse_label(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = label.trim().to_ascii_lowercase().replace('_', "-");
    let label = match label.as_str() {
        "utf-8-sig" | "cp65001" => "utf-8",
        "utf-16-le" | "utf16le" | "utf16" => "utf-16le",
        "utf-16-be" | "utf16be" => "utf-16be",
        "mac-roman" | "macroman" => "macintosh",
        "cp874" => "windows-874",
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    find(label)
        .or_else(|| find(&label.replace('-', "")))
        .ok_or("unknown encoding; expected a label like utf-8, utf-16le, latin1, windows-1251, shift_jis or gbk")
}

/// The error is the cause.
fn decode(bytes: &[u8], given: Option<&'static Encoding>) -> Result<String, String> {
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = bytes {
        return Err("it is UTF-32".into());
    }
    let text = match (Encoding::for_bom(bytes), given) {
        (Some((marked, mark_len)), _) => decode_as(&bytes[mark_len..], marked),
        (None, Some(given)) => decode_as(bytes, given),
        (None, None) => decode_as(bytes, recognise_utf16(bytes).unwrap_or(UTF_8)),
    }?;
    if text.contains('\0') {
        return Err("it has zero bytes, as binary files and unmarked UTF-16 or UTF-32 do".into());
    }
    Ok(text)
}

/// The byte order of unmarked UTF-16, if the bytes make it plain.
fn recognise_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    // The start is evidence enough, however large the file.
    let units = bytes[..bytes.len().min(1 << 16)].as_chunks::<2>().0;
    // The high byte of most alphabets is one that no 8-bit text has: a zero, or another control.
    let is_control = |byte: u8| byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1B);
    let is_blank = |byte: u8| matches!(byte, b' ' | b'\n' | b'\r');
    let sides = [(1, UTF_16LE), (0, UTF_16BE)];
    let by_alphabet = sides.into_iter().find(|&(high, _)| {
        let count = |side: usize| units.iter().filter(|unit| is_control(unit[side])).count();
        // Devanagari's high byte is a tab, so letters or digits between tabs must not pass for it.
        let is_one_block = units.len() > 2 && units.iter().all(|unit| unit[high] == units[0][high]);
        let is_table = units.iter().all(|unit| unit[1 - high].is_ascii_alphanumeric());
        let is_indic = is_one_block && !is_table && matches!(units[0][high], 0x09 | 0x0B | 0x0C);
        (2 * count(high) > units.len() && count(high) > count(1 - high)) || is_indic
    });
    // Other scripts give themselves away by their spaces and line ends.
    let by_blanks = || {
        let blanks = |high: usize| units.iter().any(|u| u[high] == 0 && is_blank(u[1 - high]));
        // One stray zero in UTF-8 proves nothing, but Indic scripts in UTF-16 are valid UTF-8 too.
        let is_utf8 = str::from_utf8(bytes).is_ok_and(|text| text.matches('\0').count() < 2);
        let all_low = |high: usize| units.iter().all(|unit| unit[high] < b' ');
        let is_plain =
            |high: usize| blanks(high) && !blanks(1 - high) && (!is_utf8 || all_low(high));
        sides.into_iter().find(|&(high, _)| is_plain(high))
    };
    by_blanks().or(by_alphabet).map(|(_, encoding)| encoding)
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(0));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (DecoderResult::InputEmpty, _) => Ok(text),
        (DecoderResult::OutputFull, _) => Err("it is too long to decode".into()),
        (DecoderResult::Malformed(len, after), read) => {
            let byte = bytes[read.saturating_sub(usize::from(len + after))];
            let (line, name) = (line_after(&text), encoding.name());
            Err(format!("byte {byte:#04X} on line {line} is not {name}"))
        }
    }
}

/// The number of the line on which `text` ends.
fn line_after(text: &str) -> usize {
    1 + text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unicode_is_read_with_or_without_a_mark() {
        let texts = [
            "M0 0 é 😀\r\n",
            "A",
            "Привет",
            "مرحبا بك",
            "नमस्ते",
            "हिन्दी भाषा",
            "日本語の一文\n",
            "a\tb\tc\t",
        ];
        for text in texts {
            for mark in ["", "\u{FEFF}"] {
                let marked = format!("{mark}{text}");
                assert_eq!(decode(marked.as_bytes(), None).unwrap(), text);
                for order in [u16::to_le_bytes, u16::to_be_bytes] {
                    let bytes: Vec<u8> = marked.encode_utf16().flat_map(order).collect();
                    assert_eq!(decode(&bytes, None).unwrap(), text);
                }
            }
        }
        assert_eq!(decode(b"", None).unwrap(), "");
    }

    #[test]
    fn other_bytes_are_refused_with_their_place() {
        for (bytes, cause) in [
            (&b"a\r\ncaf\xE9"[..], "0xE9 on line 2"),
            (b"\xFF\xFE\0\0M\0\0\0", "UTF-32"),
            (b"M\0\0\0 \0\0\0", "zero bytes"),
            (b"some\0 text", "zero bytes"),
            (b"\xFF\xFEM\0 ", "UTF-16LE"),
            (b"\xFF\xFEM\0\0\xD8", "UTF-16LE"),
        ] {
            let message = decode(bytes, None).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }

    #[test]
    fn labels_have_their_usual_spellings_and_yield_to_a_mark() {
        for (label, bytes, text) in [
            ("Latin-1", &b"caf\xE9"[..], "café"),
            ("cp1251", b"\xC4\xE0", "Да"),
            ("Shift_JIS", b"\x93\xFA", "日"),
            ("utf_16_be", b"\x65\xE5", "日"),
            ("latin1", b"\xEF\xBB\xBF\xC3\xA9", "é"),
        ] {
            assert_eq!(decode(bytes, Some(parse_label(label).unwrap())).unwrap(), text);
        }
        assert!(parse_label("klingon").is_err());
    }
}
