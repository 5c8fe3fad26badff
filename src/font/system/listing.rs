//! What a catalogue knows of one face. Only the file's few small tables are read for it.

use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use read_fonts::tables::name::Name;
use read_fonts::{FontData, FontRead};
use ttf_parser::{cmap, fvar, name_id, os2};

use crate::font::{Instance, MAX_FACES, container, fold};

/// The most that is read of one table. Real ones are far smaller.
const MAX_TABLE_LEN: u32 = 1 << 22;

pub(super) struct Listing {
    pub(super) path: PathBuf,
    pub(super) index: u32,
    /// The place of its folder among those that were added, or else last.
    pub(super) rank: usize,
    /// The family as people write it, in English if there is a choice.
    pub(super) family: String,
    /// The names below are folded. These are of the whole family, in every language.
    pub(super) families: Vec<String>,
    /// Those that older programs know, which have at most four faces each.
    pub(super) older_families: Vec<String>,
    pub(super) style: String,
    pub(super) postscript_name: String,
    pub(super) weights: RangeInclusive<f32>,
    /// From 1 to 9, where 5 is normal.
    pub(super) width: u16,
    pub(super) slant: os2::Style,
    /// Whether an axis can make it italic.
    pub(super) can_slant: bool,
    pub(super) is_variable: bool,
    pub(super) has_color: bool,
    /// Whether it has the rules that joined and reordered scripts need.
    pub(super) can_shape: bool,
    /// The legacy character sets that it claims to cover, as in the `OS/2` table.
    pub(super) code_pages: u32,
    cmap: (Extent, OnceLock<Vec<u8>>),
    /// The opened font, or `None` if it proved unreadable.
    pub(super) opened: OnceLock<Option<Arc<Instance>>>,
}

/// A table's offset and length.
type Extent = (u32, u32);

trait Source: Read + Seek {
    fn read_at(&mut self, (offset, len): Extent) -> Option<Vec<u8>> {
        let mut bytes = vec![0; len.min(MAX_TABLE_LEN) as usize];
        self.seek(SeekFrom::Start(offset.into())).ok()?;
        self.read_exact(&mut bytes).ok().map(|()| bytes)
    }
}

impl<R: Read + Seek> Source for R {}

fn open(path: &Path) -> Option<Box<dyn Source>> {
    let mut file = File::open(path).ok()?;
    if !file.read_at((0, 3))?.starts_with(b"wOF") {
        return Some(Box::new(file));
    }
    let unpacked = container::unpack(container::read(path).ok()?.into()).ok()?;
    Some(Box::new(Cursor::new(unpacked.to_vec())))
}

fn number(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The faces of a file that have a name and something to draw.
pub(super) fn list(path: &Path, rank: usize) -> Option<Vec<Listing>> {
    let mut source = open(path)?;
    let header = source.read_at((0, 12))?;
    let mut starts = vec![0];
    if header.starts_with(b"ttcf") {
        let offsets = source.read_at((12, 4 * number(&header, 8)?.min(MAX_FACES)))?;
        starts = offsets.as_chunks().0.iter().map(|&offset| u32::from_be_bytes(offset)).collect();
    }
    let faces = starts.into_iter().zip(0..);
    Some(
        faces.filter_map(|(start, index)| read(&mut *source, start, (path, index, rank))).collect(),
    )
}

fn read(
    source: &mut dyn Source,
    start: u32,
    (path, index, rank): (&Path, u32, usize),
) -> Option<Listing> {
    let count = number(&source.read_at((start, 8))?, 4)? >> 16;
    let directory = source.read_at((start.checked_add(12)?, 16 * count))?;
    let find = |tag: &[u8; 4]| {
        let record =
            directory.as_chunks::<16>().0.iter().rfind(|record| record.starts_with(tag))?;
        Some((number(record, 8)?, number(record, 12)?))
    };
    let has_any = |tags: &[&[u8; 4]]| tags.iter().any(|tag| find(tag).is_some());
    let has_color = has_any(&[b"COLR", b"CBDT", b"sbix"]);
    if !(has_color || has_any(&[b"glyf", b"CFF ", b"CFF2"])) {
        return None;
    }
    let [names, os2, axes] = [b"name", b"OS/2", b"fvar"].map(|tag| source.read_at(find(tag)?));
    let names = Name::read(FontData::new(names.as_deref()?)).ok()?;
    let either = |first, second| {
        Some(all(&names, first))
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| all(&names, second))
    };
    let folded = |names: &[String]| names.iter().map(|name| fold(name)).collect::<Vec<_>>();
    let first = |names: Vec<String>| names.first().map(|name| fold(name)).unwrap_or_default();
    let families = either(name_id::TYPOGRAPHIC_FAMILY, name_id::FAMILY);
    let style = first(either(name_id::TYPOGRAPHIC_SUBFAMILY, name_id::SUBFAMILY));

    let axes = axes.as_deref().and_then(fvar::Table::parse);
    let axis = |tag: &[u8; 4]| axes?.axes.into_iter().find(|axis| axis.tag.to_bytes() == *tag);
    let table = os2.as_deref().and_then(os2::Table::parse);
    let named_weight = if style.contains("bold") { 700 } else { 400 };
    let weight = f32::from(table.map_or(named_weight, |table| table.weight().to_number()));
    let slant = match table.map_or(os2::Style::Normal, |table| table.style()) {
        _ if style.contains("oblique") => os2::Style::Oblique,
        _ if style.contains("italic") => os2::Style::Italic,
        stored => stored,
    };
    Some(Listing {
        path: path.to_owned(),
        index,
        rank,
        family: families.first()?.clone(),
        families: folded(&families),
        older_families: folded(
            &[all(&names, name_id::FAMILY), all(&names, name_id::WWS_FAMILY)].concat(),
        ),
        style,
        postscript_name: first(all(&names, name_id::POST_SCRIPT_NAME)),
        weights: axis(b"wght").map_or(weight..=weight, |axis| axis.min_value..=axis.max_value),
        width: table
            .filter(|_| axis(b"wdth").is_none())
            .map_or(5, |table| table.width().to_number()),
        slant,
        can_slant: axis(b"ital").or(axis(b"slnt")).is_some(),
        is_variable: axes.is_some(),
        has_color,
        can_shape: has_any(&[b"GSUB", b"morx"]),
        code_pages: os2.as_deref().and_then(|table| number(table, 78)).unwrap_or(0),
        cmap: (find(b"cmap")?, OnceLock::new()),
        opened: OnceLock::new(),
    })
}

/// Each spelling of one name, the English one first.
fn all(table: &Name<'_>, id: u16) -> Vec<String> {
    /// A name is short, and a damaged table must not take long.
    const MOST: usize = 128;
    const US_ENGLISH: u16 = 0x409;
    let records = table.name_record().iter().filter(|record| record.name_id().to_u16() == id);
    let mut records: Vec<_> = records.take(MOST).collect();
    records.sort_by_key(|record| (record.language_id() != US_ENGLISH, record.language_id()));
    let strings = records.iter().filter_map(|record| record.string(table.string_data()).ok());
    let mut names: Vec<String> = strings.map(|name| name.chars().take(MOST).collect()).collect();
    names.retain(|name| !name.is_empty());
    names.dedup();
    names
}

impl Listing {
    /// Whether its character map has all of `characters`.
    pub(super) fn maps(&self, characters: &[char]) -> bool {
        let (extent, bytes) = &self.cmap;
        let bytes = bytes.get_or_init(|| {
            open(&self.path).and_then(|mut file| file.read_at(*extent)).unwrap_or_default()
        });
        let Some(table) = cmap::Table::parse(bytes) else { return false };
        // A map of whole ranges to one glyph belongs to a font of placeholders.
        let is_usable = |map: &cmap::Subtable<'_>| {
            map.is_unicode() && !matches!(map.format, cmap::Format::ManyToOneRangeMappings(_))
        };
        characters.iter().all(|&character| {
            let mut maps = table.subtables.into_iter().filter(is_usable);
            maps.any(|map| map.glyph_index(character.into()).is_some_and(|glyph| glyph.0 != 0))
        })
    }

    pub(super) fn is_in(&self, family: &str) -> bool {
        self.families.iter().chain(&self.older_families).any(|own| own == family)
    }
}
