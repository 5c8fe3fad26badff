//! Finding installed fonts by name.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use fontdb::{Database, FaceInfo, Family, Source, Stretch, Style};

use super::{Font, names::fold};
use crate::{Error, Result};

const MAX_NEAR_NAMES: usize = 5;

/// The Jaro-Winkler similarity from which a name counts as near.
const NEAR: f64 = 0.75;

/// A catalogue of installed fonts. Nothing else in inkcast looks at the machine's fonts.
///
/// ```no_run
/// let font = inkcast::font::SystemFonts::scan().open("DejaVu Sans Bold")?;
/// # Ok::<(), inkcast::Error>(())
/// ```
pub struct SystemFonts(Database);

impl SystemFonts {
    /// Lists the fonts of the system and the user. This reads every font file's names, so keep
    /// the result.
    pub fn scan() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        Self(database)
    }

    /// Lists only the fonts in a folder and below it. What cannot be read is passed over.
    pub fn scan_folder(folder: impl AsRef<Path>) -> Self {
        let mut database = Database::new();
        database.load_fonts_dir(folder);
        Self(database)
    }

    /// The names of the families, sorted.
    pub fn families(&self) -> Vec<&str> {
        let names = self.0.faces().filter_map(|face| face.families.first());
        names.map(|(name, _)| name.as_str()).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Opens the regular face of a family, or the nearest to regular that it has. `name` may also
    /// be a family followed by a style or named instance, a PostScript name, or `serif`,
    /// `sans-serif` or `monospace`. Case, spaces and hyphens do not count.
    ///
    /// # Errors
    ///
    /// If no font has the name, with near names in the message; or if its file cannot be read.
    pub fn open(&self, name: &str) -> Result<Font> {
        let wanted = fold(name);
        let mut faces: Vec<_> = self.0.faces().collect();
        faces.sort_by_key(|face| distance_from_regular(face));
        let in_family = |family: &str| faces.iter().find(|f| families(f).any(|own| own == family));
        let found = in_family(&wanted)
            .or_else(|| self.generic(&wanted).iter().find_map(|family| in_family(&fold(family))));
        if let Some(face) = found {
            return open(face);
        }
        if let Some(font) = faces.iter().find_map(|face| open_with_style(face, &wanted)) {
            return Ok(font);
        }
        match faces.iter().find(|face| fold(&face.post_script_name) == wanted) {
            Some(face) => open(face),
            None => Err(self.not_found(name)),
        }
    }

    /// The system's choice for a generic name, then common fonts in case that is not installed.
    fn generic(&self, wanted: &str) -> Vec<&str> {
        let (family, common): (&Family, _) = match wanted {
            "serif" => (&Family::Serif, ["DejaVu Serif", "Noto Serif", "Liberation Serif"]),
            "sans" | "sansserif" => {
                (&Family::SansSerif, ["DejaVu Sans", "Noto Sans", "Liberation Sans"])
            }
            "mono" | "monospace" => {
                (&Family::Monospace, ["DejaVu Sans Mono", "Noto Sans Mono", "Liberation Mono"])
            }
            _ => return Vec::new(),
        };
        [self.0.family_name(family)].into_iter().chain(common).collect()
    }

    fn not_found(&self, name: &str) -> Error {
        let wanted = fold(name);
        let nearness = |family: &str| {
            let family = fold(family);
            let similarity = strsim::jaro_winkler(&family, &wanted);
            if family.contains(&wanted) { 1.0 + similarity } else { similarity }
        };
        let mut near: Vec<_> = self.families().into_iter().map(|f| (nearness(f), f)).collect();
        near.retain(|&(nearness, _)| nearness >= NEAR);
        near.sort_by(|a, b| b.0.total_cmp(&a.0));
        let near: Vec<_> = near.into_iter().take(MAX_NEAR_NAMES).map(|(_, name)| name).collect();
        let hint = match near.as_slice() {
            [] => format!("none of the {} installed families is near", self.families().len()),
            near => format!("near names are {}", near.join(", ")),
        };
        Error::invalid(format!("there is no font family {name:?}; {hint}"))
    }
}

impl fmt::Debug for SystemFonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SystemFonts").field("faces", &self.0.len()).finish()
    }
}

fn families(face: &FaceInfo) -> impl Iterator<Item = String> {
    face.families.iter().map(|(name, _)| fold(name))
}

/// The path breaks ties, so that the choice does not depend on the order of a folder.
fn distance_from_regular(face: &FaceInfo) -> impl Ord {
    let width = face.stretch.to_number().abs_diff(Stretch::Normal.to_number());
    let weight = face.weight.0.abs_diff(400);
    (
        face.style != Style::Normal,
        width,
        weight,
        face.post_script_name.len(),
        path(face),
        face.index,
    )
}

fn path(face: &FaceInfo) -> &Path {
    match &face.source {
        Source::File(path) | Source::SharedFile(path, _) => path,
        Source::Binary(_) => unreachable!("only files are scanned"),
    }
}

fn open(face: &FaceInfo) -> Result<Font> {
    Font::open_face(path(face), face.index)
}

/// The face, if `wanted` is its family followed by its style or one of its named instances.
fn open_with_style(face: &FaceInfo, wanted: &str) -> Option<Font> {
    let style = families(face).find_map(|family| wanted.strip_prefix(&family))?;
    let font = open(face).ok()?;
    let is_style = |font: &Font| font.describe().style.is_some_and(|own| fold(&own) == style);
    font.with_instance(style).ok().or_else(|| Some(font).filter(is_style))
}
