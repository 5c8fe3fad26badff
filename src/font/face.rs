//! The tables that are read through ttf-parser.

use std::ops::Deref;

use ttf_parser::{FaceParsingError, RawFace, RawFaceTables};

use super::sanitize;

/// A ttf-parser face of only the tables that we ask it about, so that damage to the others, such
/// as those of colour glyphs, never reaches it.
pub(super) struct Face<'a> {
    pub(super) parsed: ttf_parser::Face<'a>,
    directory: RawFace<'a>,
}

impl<'a> Face<'a> {
    pub(super) fn parse(bytes: &'a [u8], index: u32) -> Result<Self, FaceParsingError> {
        if !sanitize::collection_is_safe(bytes) {
            return Err(FaceParsingError::MalformedFont);
        }
        let directory = RawFace::parse(bytes, index)?;
        let table = |tag| find(&directory, tag);
        let parsed = ttf_parser::Face::from_raw_tables(RawFaceTables {
            head: table(b"head").unwrap_or_default(),
            hhea: table(b"hhea").unwrap_or_default(),
            maxp: table(b"maxp").unwrap_or_default(),
            cff: table(b"CFF ").filter(|table| sanitize::cff_is_safe(table)),
            fvar: table(b"fvar"),
            glyf: table(b"glyf"),
            gvar: table(b"gvar"),
            hmtx: table(b"hmtx"),
            loca: table(b"loca"),
            mvar: table(b"MVAR").filter(|table| sanitize::mvar_is_safe(table)),
            os2: table(b"OS/2").filter(|table| sanitize::os2_is_safe(table)),
            post: table(b"post"),
            ..RawFaceTables::default()
        })?;
        Ok(Self { parsed, directory })
    }

    /// The bytes of a table: the same that ttf-parser reads, also where a tag is listed twice.
    pub(super) fn table(&self, tag: &[u8; 4]) -> Option<&'a [u8]> {
        find(&self.directory, tag)
    }

    /// Every table of the face, unparsed.
    pub(super) fn raw_face(&self) -> &RawFace<'a> {
        &self.directory
    }
}

/// `RawFace::table` would miss tables in a directory that is not sorted.
pub(super) fn find<'a>(directory: &RawFace<'a>, tag: &[u8; 4]) -> Option<&'a [u8]> {
    let records = directory.table_records.into_iter();
    let record = records.filter(|record| record.tag.to_bytes() == *tag).last()?;
    directory.data.get(record.offset as usize..)?.get(..record.length as usize)
}

impl<'a> Deref for Face<'a> {
    type Target = ttf_parser::Face<'a>;

    fn deref(&self) -> &Self::Target {
        &self.parsed
    }
}
