//! The ways to give `inkcast text` its string.

use std::path::{Path, PathBuf};

use inkcast::{Text, TextEncoding};

use crate::draw::warn;
use crate::failure::{About, Failure, Result};
use crate::input;

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("source"))]
pub(super) struct Source {
    /// The text, taken literally; put -- before text that starts with a hyphen [default: read a pipe]
    #[arg(allow_negative_numbers = true, group = "source")]
    text: Option<String>,

    /// The text as an option, the way hb-view takes it
    #[arg(long = "text", value_name = "TEXT", group = "source")]
    text_option: Option<String>,

    /// Read the text from a file, or - for standard input
    #[arg(long, value_name = "FILE", group = "source")]
    text_file: Option<PathBuf>,

    /// The text as hexadecimal code points, such as U+41,U+42
    #[arg(long, value_name = "LIST", value_parser = parse_code_points, group = "source")]
    unicodes: Option<String>,

    /// The encoding of --text-file, such as latin1, windows-1251 or shift_jis [default: UTF-8 or UTF-16]
    #[arg(long, value_name = "LABEL")]
    #[arg(conflicts_with_all = ["text", "text_option", "unicodes"])]
    encoding: Option<TextEncoding>,

    /// Read Pango's tags in the text: <b>, <i>, <u>, <s>, <sub>, <sup> and <span color="red">
    #[arg(long)]
    markup: bool,

    /// Read \n and \r as line ends, \t as a tab and \\ as a backslash
    #[arg(long)]
    escapes: bool,
}

impl Source {
    fn given(&self) -> Option<&String> {
        [&self.text, &self.text_option, &self.unicodes].into_iter().find_map(Option::as_ref)
    }

    pub(super) fn reads_stdin(&self) -> bool {
        self.given().is_none()
            && self.text_file.as_deref().is_none_or(|file| file == Path::new("-"))
    }

    pub(super) fn text(&self) -> Result<Text> {
        let mut string = self.read()?;
        if self.escapes {
            string = unescape(&string)?;
        }
        match (self.markup, &self.text_file) {
            (false, _) => Ok(Text::new(string)),
            (true, Some(file)) => Text::markup(&string).about(input::name(file)),
            (true, None) => Ok(Text::markup(&string)?),
        }
    }

    fn read(&self) -> Result<String> {
        if let Some(file) = &self.text_file {
            return input::read_text_as(file, self.encoding);
        }
        if self.text.as_deref() == Some("-") && input::is_piped() {
            warn("this draws a hyphen; to read the pipe, leave the - out or write --text-file -");
        }
        if let Some(text) = self.given() {
            return Ok(text.clone());
        }
        let piped = input::is_piped().then(|| input::read_text_as(Path::new("-"), self.encoding));
        piped.transpose()?.filter(|text| !text.is_empty()).ok_or_else(|| {
            Failure::new("the text is required: give it as in `inkcast text \"Hello\"`, with --text-file, or through a pipe")
        })
    }
}

fn unescape(text: &str) -> Result<String> {
    let (mut plain, mut characters) = (String::new(), text.chars().zip(1..));
    while let Some((character, place)) = characters.next() {
        plain.push(match (character == '\\').then(|| characters.next().map(|(next, _)| next)) {
            None => character,
            Some(Some('n')) => '\n',
            Some(Some('r')) => '\r',
            Some(Some('t')) => '\t',
            Some(Some('\\')) => '\\',
            Some(other) => {
                let escape = String::from_iter(other);
                let problem = format!(r"--escapes: character {place}: there is no escape \{escape}; write \n, \r, \t, or \\ for a backslash");
                return Err(Failure::new(problem));
            }
        });
    }
    Ok(plain)
}

fn parse_code_points(list: &str) -> std::result::Result<String, String> {
    let items = list.split(|c: char| c == ',' || c == ';' || c.is_whitespace());
    let parse = |item: &str| {
        let digits =
            ["U+", "u+", "0x", "0X", "\\u"].iter().find_map(|prefix| item.strip_prefix(prefix));
        let number = u32::from_str_radix(digits.unwrap_or(item), 16).ok();
        number
            .and_then(char::from_u32)
            .ok_or_else(|| format!("{item} is not a Unicode character like U+20AC"))
    };
    items.filter(|item| !item.is_empty()).map(parse).collect()
}
