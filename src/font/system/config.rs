//! Where the system keeps its fonts, and what fontconfig's files say of them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use roxmltree::{Document, Node, ParsingOptions};

use super::rules::Rules;

/// The most bytes in one file of fontconfig, and the most files.
const MAX_FILE_LEN: u64 = 1 << 22;
const MAX_FILES: usize = 1024;

#[derive(Default)]
pub(super) struct Config {
    pub(super) folders: Vec<PathBuf>,
    pub(super) rules: Rules,
    /// The files that were read, since one may include another that includes it.
    seen: HashSet<PathBuf>,
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn in_home(path: &str) -> Option<PathBuf> {
    Some(variable("HOME").or_else(|| variable("USERPROFILE"))?.join(path))
}

/// The folder of fontconfig's own files.
fn config_folder() -> PathBuf {
    let first = env::var_os("FONTCONFIG_PATH").and_then(|list| env::split_paths(&list).next());
    first.unwrap_or_else(|| "/etc/fonts".into())
}

impl Config {
    pub(super) fn of_system() -> Self {
        let mut config = Self::default();
        if cfg!(all(unix, not(target_vendor = "apple"))) {
            let file = variable("FONTCONFIG_FILE").unwrap_or_else(|| "fonts.conf".into());
            config.include(&config_folder().join(file));
        }
        if config.folders.is_empty() {
            config.folders = usual_folders();
        }
        config
    }

    /// Reads a file, or the numbered files of a folder. What cannot be read is passed over.
    pub(super) fn include(&mut self, path: &Path) {
        let (Ok(real), Ok(metadata)) = (path.canonicalize(), path.metadata()) else { return };
        if self.seen.len() >= MAX_FILES || !self.seen.insert(real) {
            return;
        }
        if metadata.is_dir() {
            let is_numbered = |name: &str| {
                name.starts_with(|c: char| c.is_ascii_digit()) && name.ends_with(".conf")
            };
            let entries = fs::read_dir(path).into_iter().flatten().flatten();
            let numbered =
                entries.filter(|entry| is_numbered(&entry.file_name().to_string_lossy()));
            let mut files: Vec<_> = numbered.map(|entry| entry.path()).collect();
            files.sort();
            files.iter().for_each(|file| self.include(file));
        } else if metadata.is_file()
            && metadata.len() <= MAX_FILE_LEN
            && let Ok(text) = fs::read_to_string(path)
            && let Ok(document) = Document::parse_with_options(
                &text,
                ParsingOptions { allow_dtd: true, ..Default::default() },
            )
        {
            document.root_element().children().for_each(|element| self.read(element, path));
        }
    }

    fn read(&mut self, element: Node<'_, '_>, file: &Path) {
        match element.tag_name().name() {
            "dir" => self.folders.extend(place(element, file, ("XDG_DATA_HOME", ".local/share"))),
            "reset-dirs" => self.folders.clear(),
            "include" => {
                if let Some(path) = place(element, file, ("XDG_CONFIG_HOME", ".config")) {
                    self.include(&config_folder().join(path));
                }
            }
            "alias" => self.rules.add_alias(element),
            "match" => self.rules.add_match(element),
            _ => {}
        }
    }
}

/// The path that an element of `file` names. `xdg` is the variable for that prefix, and its default.
fn place(element: Node<'_, '_>, file: &Path, xdg: (&str, &str)) -> Option<PathBuf> {
    let path = element.text()?.trim();
    match (element.attribute("prefix"), path.strip_prefix('~')) {
        (Some("xdg"), _) => Some(variable(xdg.0).or_else(|| in_home(xdg.1))?.join(path)),
        (Some("relative"), _) => Some(file.parent()?.join(path)),
        (_, Some(rest)) => in_home(rest.trim_start_matches('/')),
        (_, None) => Some(path.into()),
    }
}

fn usual_folders() -> Vec<PathBuf> {
    let (system, own): (&[&str], &[&str]) = if cfg!(windows) {
        (&[], &["AppData/Local/Microsoft/Windows/Fonts", "AppData/Roaming/Microsoft/Windows/Fonts"])
    } else if cfg!(target_vendor = "apple") {
        (&["/Library/Fonts", "/System/Library/Fonts", "/Network/Library/Fonts"], &["Library/Fonts"])
    } else {
        (
            &["/usr/share/fonts", "/usr/local/share/fonts", "/system/fonts", "/ui/fonts"],
            &[".fonts", ".local/share/fonts"],
        )
    };
    let mut folders: Vec<_> = system.iter().map(PathBuf::from).collect();
    folders.extend(own.iter().filter_map(|path| in_home(path)));
    if cfg!(windows) {
        folders.push(variable("SYSTEMROOT").unwrap_or_else(|| "C:/Windows".into()).join("Fonts"));
    } else if cfg!(target_vendor = "apple") {
        // The fonts that macOS downloads on demand.
        let assets = fs::read_dir("/System/Library/AssetsV2").into_iter().flatten().flatten();
        let fonts =
            assets.filter(|entry| entry.file_name().to_string_lossy().contains("MobileAsset_Font"));
        folders.extend(fonts.map(|entry| entry.path()));
    }
    folders
}
