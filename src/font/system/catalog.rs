//! The list of all faces, and the choice among those of one family.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ttf_parser::os2::Style;
use walkdir::WalkDir;

use super::config::Config;
use super::listing::{Listing, list};
use super::rules::Rules;
use crate::font::style::Relatives;
use crate::font::{FaceStyle, Font};
use crate::{Result, threads};

pub(super) const REGULAR: FaceStyle = FaceStyle { weight: 400.0, italic: false };
pub(super) const NORMAL_WIDTH: u16 = 5;

/// About this many files are worth a thread.
const FILES_PER_THREAD: usize = 64;

pub(super) struct Catalog {
    pub(super) faces: Vec<Listing>,
    /// The faces under each folded name of a family, old or new.
    pub(super) by_family: HashMap<String, Vec<usize>>,
    pub(super) rules: Rules,
}

impl Catalog {
    /// Lists the fonts in `folders`, and then those that `config` knows of.
    pub(super) fn new(folders: &[PathBuf], config: Config) -> Self {
        let (mut seen, mut files) = (HashSet::new(), Vec::new());
        for (rank, folder) in folders.iter().chain(&config.folders).enumerate() {
            let entries = WalkDir::new(folder).follow_links(true).into_iter().flatten();
            let paths =
                entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path());
            let fonts = paths.filter(|path| is_font(path) && seen.insert(path.clone()));
            files.extend(fonts.map(|path| (path, rank.min(folders.len()), Vec::new())));
        }
        // No choice may depend on the order in which a folder is read.
        files.sort_by(|a, b| (a.1, a.0.as_os_str()).cmp(&(b.1, b.0.as_os_str())));
        let mut workers = vec![(); threads::count(0, files.len() / FILES_PER_THREAD)];
        threads::share(&mut workers, files.iter_mut(), |(), (path, rank, faces)| {
            *faces = list(path, *rank).unwrap_or_default();
        });
        let faces: Vec<_> = files.into_iter().flat_map(|(.., faces)| faces).collect();
        let mut by_family = HashMap::<_, Vec<_>>::new();
        for (index, face) in faces.iter().enumerate() {
            for name in face.families.iter().chain(&face.older_families) {
                let members = by_family.entry(name.clone()).or_default();
                members.extend((members.last() != Some(&index)).then_some(index));
            }
        }
        Self { faces, by_family, rules: config.rules }
    }

    pub(super) fn members(&self, family: &str) -> impl Iterator<Item = usize> {
        self.by_family.get(family).into_iter().flatten().copied()
    }

    /// The one of `faces` that is nearest to a style and a width.
    pub(super) fn nearest(
        &self,
        faces: impl Iterator<Item = usize>,
        style: FaceStyle,
        width: u16,
    ) -> Option<usize> {
        faces.min_by_key(|&index| {
            let face = &self.faces[index];
            (distance(face, style, width), face.rank, face.postscript_name.len(), index)
        })
    }

    /// Opens a face that was found under the name `family`.
    pub(super) fn open(self: &Arc<Self>, index: usize, family: &str) -> Result<Font> {
        let face = &self.faces[index];
        let read = || Font::open_face(&face.path, face.index).map(|font| font.0);
        // A file that failed is read again for its error.
        let instance = face.opened.get_or_init(|| read().ok()).clone().map_or_else(read, Ok)?;
        let member = Member { catalog: self.clone(), index, family: family.into() };
        Ok(Font(instance, Some(Arc::new(member))))
    }
}

fn is_font(path: &Path) -> bool {
    const ENDINGS: [&str; 6] = ["ttf", "otf", "ttc", "otc", "woff", "woff2"];
    path.extension()
        .is_some_and(|own| ENDINGS.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

/// How far a face is from a style and a width. The slant counts most, and the weight least.
pub(super) fn distance(face: &Listing, style: FaceStyle, width: u16) -> impl Ord + use<> {
    let is_upright = face.slant == Style::Normal;
    let has_wrong_slant = if style.italic { is_upright && !face.can_slant } else { !is_upright };
    let (lighter, heavier) =
        (style.weight - face.weights.end(), face.weights.start() - style.weight);
    // Between two faces that are as far off, a bold style takes the heavier.
    let tie = if style.weight > 500.0 { 1.0 } else { 0.0 };
    let weight =
        (2.0 * lighter + tie * f32::from(lighter > 0.0)).max(2.0 * heavier).max(0.0) as u32;
    (
        has_wrong_slant,
        face.width.abs_diff(width),
        weight,
        style.italic && face.slant != Style::Italic,
    )
}

/// A face, as the way to the others of its family.
struct Member {
    catalog: Arc<Catalog>,
    index: usize,
    /// The name that it was found under, which may be narrower than its family.
    family: String,
}

impl Relatives for Member {
    fn nearer(&self, style: FaceStyle) -> Result<Option<Font>> {
        let (catalog, own) = (&self.catalog, &self.catalog.faces[self.index]);
        let relatives = catalog.members(&self.family).chain(catalog.members(&own.families[0]));
        let nearest = relatives.min_by_key(|&index| {
            let face = &catalog.faces[index];
            let is_stranger = face.older_families.first() != own.older_families.first();
            (
                distance(face, style, own.width),
                index != self.index,
                !face.is_in(&self.family),
                is_stranger,
                face.rank,
            )
        });
        nearest
            .filter(|&index| index != self.index)
            .map(|index| catalog.open(index, &self.family))
            .transpose()
    }
}
