//! The tables that are read through ttf-parser.

use std::ops::Deref;

use ttf_parser::{FaceParsingError, RawFace, RawFaceTables};

/// A ttf-parser face of only the tables that we ask it about, so that damage to the others, such
/// as those of colour glyphs, never reaches it.
pub(super) struct Face<'a> {
    pub(super) parsed: ttf_parser::Face<'a>,
    directory: RawFace<'a>,
}

impl<'a> Face<'a> {
    pub(super) fn parse(bytes: &'a [u8], index: u32) -> Result<Self, FaceParsingError> {
        let directory = RawFace::parse(bytes, index)?;
        // `RawFace::table` would miss tables in a directory that is not sorted.
        let table = |tag: &[u8; 4]| {
            let records = directory.table_records.into_iter();
            let record = records.filter(|record| record.tag.to_bytes() == *tag).last()?;
            bytes.get(record.offset as usize..)?.get(..record.length as usize)
        };
        let parsed = ttf_parser::Face::from_raw_tables(RawFaceTables {
            head: table(b"head").unwrap_or_default(),
            hhea: table(b"hhea").unwrap_or_default(),
            maxp: table(b"maxp").unwrap_or_default(),
            avar: table(b"avar"),
            cff: table(b"CFF "),
            cff2: table(b"CFF2"),
            cmap: table(b"cmap"),
            fvar: table(b"fvar"),
            glyf: table(b"glyf"),
            gvar: table(b"gvar"),
            hmtx: table(b"hmtx"),
            loca: table(b"loca"),
            mvar: table(b"MVAR"),
            name: table(b"name"),
            os2: table(b"OS/2"),
            post: table(b"post"),
            ..RawFaceTables::default()
        })?;
        Ok(Self { parsed, directory })
    }

    /// Every table of the face, unparsed.
    pub(super) fn raw_face(&self) -> &RawFace<'a> {
        &self.directory
    }
}

impl<'a> Deref for Face<'a> {
    type Target = ttf_parser::Face<'a>;

    fn deref(&self) -> &Self::Target {
        &self.parsed
    }
}
