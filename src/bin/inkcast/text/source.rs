//! The ways to give `inkcast text` its string.

use std::path::{Path, PathBuf};

use inkcast::TextEncoding;

use crate::failure::Result;
use crate::input;

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(super) struct Source {
    /// The text, taken literally; put -- before text that starts with a hyphen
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
}

impl Source {
    pub(super) fn reads_stdin(&self) -> bool {
        self.text_file.as_deref() == Some(Path::new("-"))
    }

    pub(super) fn read(&self) -> Result<String> {
        if let Some(file) = &self.text_file {
            return input::read_text_as(file, self.encoding);
        }
        let given = [&self.text, &self.text_option, &self.unicodes];
        Ok(given.into_iter().find_map(Option::clone).unwrap_or_default())
    }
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
