//! Which revision of the drawing code made a picture, and the mark of that in a PNG.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

/// The keyword of the `tEXt` chunk that holds the mark.
const KEYWORD: &str = "inkcast-revision";

/// The mark of pixels that inkcast stored but did not draw.
const FOREIGN: &str = "none";

/// Where a picture's pixels came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A revision of our drawing code.
    Drawn(u32),
    /// The caller, who may have had them from any renderer.
    Foreign,
    /// A PNG with no mark: one of revision 1, or of another program.
    Unmarked,
}

impl Origin {
    /// The revision goes up by one in each release that moves any pixel.
    pub(crate) const REVISION: u32 = 2;
    pub(crate) const CURRENT: Self = Self::Drawn(Self::REVISION);

    /// The revision that drew the picture, if inkcast may have.
    pub(crate) fn revision(self) -> Option<u32> {
        match self {
            Self::Drawn(revision) => Some(revision),
            Self::Unmarked => Some(1),
            Self::Foreign => None,
        }
    }

    pub(crate) fn mark<W: io::Write>(
        self,
        encoder: &mut png::Encoder<'_, W>,
    ) -> Result<(), png::EncodingError> {
        match self {
            Self::Drawn(revision) => encoder.add_text_chunk(KEYWORD.into(), revision.to_string()),
            Self::Foreign => encoder.add_text_chunk(KEYWORD.into(), FOREIGN.into()),
            Self::Unmarked => Ok(()),
        }
    }

    /// What the content of a `tEXt` chunk says, if it is a mark. One that we cannot read earns no
    /// allowance for rounding.
    fn of_text(content: &[u8]) -> Option<Self> {
        let value = content.strip_prefix(KEYWORD.as_bytes())?.strip_prefix(&[0])?;
        let revision = str::from_utf8(value).ok().and_then(|value| value.parse().ok());
        Some(revision.filter(|&revision| revision > 0).map_or(Self::Foreign, Self::Drawn))
    }
}

/// Watches a PNG go by on its way to the decoder, and finds the mark.
///
/// The decoder is told to skip text, so that a huge or malformed comment cannot make a picture
/// unreadable.
pub(super) struct MarkFinder<R> {
    source: R,
    chunks: Chunks,
}

struct Chunks {
    /// The bytes that are left of something that cannot be a mark.
    to_skip: u64,
    /// The start of the chunk at hand.
    seen: Vec<u8>,
    origin: Origin,
}

impl<R> MarkFinder<R> {
    pub(super) fn new(source: R) -> Self {
        const SIGNATURE_LEN: u64 = 8;
        let chunks = Chunks { to_skip: SIGNATURE_LEN, seen: Vec::new(), origin: Origin::Unmarked };
        Self { source, chunks }
    }

    pub(super) fn origin(&self) -> Origin {
        self.chunks.origin
    }
}

impl Chunks {
    fn watch(&mut self, mut bytes: &[u8]) {
        const CHECKSUM_LEN: u64 = 4;
        const LONGEST_MARK: u32 = 64;
        loop {
            let skipped = self.to_skip.min(bytes.len() as u64);
            self.to_skip -= skipped;
            let [next, rest @ ..] = &bytes[skipped as usize..] else { return };
            bytes = rest;
            self.seen.push(*next);
            let Some((&[a, b, c, d, kind @ ..], content)) = self.seen.split_first_chunk::<8>()
            else {
                continue;
            };
            let len = u32::from_be_bytes([a, b, c, d]);
            if kind != *b"tEXt" || len > LONGEST_MARK {
                self.to_skip = u64::from(len) + CHECKSUM_LEN;
                self.seen.clear();
            } else if content.len() == len as usize {
                self.origin = Origin::of_text(content).unwrap_or(self.origin);
                self.to_skip = CHECKSUM_LEN;
                self.seen.clear();
            }
        }
    }
}

impl<R: BufRead> BufRead for MarkFinder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.source.fill_buf()
    }

    fn consume(&mut self, len: usize) {
        // The bytes are in the buffer already, so this reads nothing.
        if len > 0
            && let Ok(bytes) = self.source.fill_buf()
        {
            self.chunks.watch(&bytes[..len.min(bytes.len())]);
        }
        self.source.consume(len);
    }
}

impl<R: BufRead> Read for MarkFinder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.source.read(buffer)?;
        self.chunks.watch(&buffer[..len]);
        Ok(len)
    }
}

/// The decoder asks for this, but reads straight through.
impl<R: Seek> Seek for MarkFinder<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.source.seek(to)
    }
}
