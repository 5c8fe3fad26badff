//! From a file to plain font bytes: reading it, and unpacking WOFF and WOFF2.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use harfrust::font::Blob;

use super::unreadable;
use crate::{Error, Result};

const MAX_FILE_BYTES: u64 = 512 << 20;

/// For a pipe or a device, which must be read up to the limit before it can be refused.
const MAX_STREAM_BYTES: u64 = 128 << 20;

/// wuff holds WOFF2 to the same limit, whatever the header claims.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;

const WOFF_HEADER_LEN: usize = 44;
const WOFF_ENTRY_LEN: usize = 20;

pub(super) fn read(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let len = metadata.len();
    let limit = if metadata.is_file() { MAX_FILE_BYTES } else { MAX_STREAM_BYTES };
    let too_large = || Error::limit(format!("over the limit of {} MiB", limit >> 20));
    if len > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(len as usize);
    if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The font inside a WOFF or WOFF2 file. Any other bytes pass through.
pub(super) fn unpack(bytes: Blob) -> Result<Blob> {
    let (format, size) = match bytes.first_chunk() {
        Some(b"wOFF") => ("WOFF", woff_size(&bytes)),
        Some(b"wOF2") => ("WOFF2", number_at(&bytes, 16, 4)),
        _ => return Ok(bytes),
    };
    let damaged = || unreadable(format!("the {format} file is damaged or cut short"));
    if size.ok_or_else(damaged)? > MAX_UNPACKED_BYTES {
        let limit = MAX_UNPACKED_BYTES >> 20;
        return Err(Error::limit(format!("the {format} file unpacks to more than {limit} MiB")));
    }
    decompress(&bytes)?.map(Blob::from).ok_or_else(damaged)
}

/// The sum of the tables' sizes, since nothing holds a file to the total in its header.
fn woff_size(bytes: &[u8]) -> Option<u64> {
    let tables = 0..number_at(bytes, 12, 2)? as usize;
    tables.map(|table| number_at(bytes, WOFF_HEADER_LEN + WOFF_ENTRY_LEN * table + 12, 4)).sum()
}

fn number_at(bytes: &[u8], offset: usize, len: usize) -> Option<u64> {
    Some(bytes.get(offset..offset + len)?.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

#[cfg(feature = "woff")]
fn decompress(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    Ok(match bytes {
        // wuff cannot write the directory of a font with no tables, or with 4,096 or more.
        _ if !matches!(number_at(bytes, 12, 2), Some(1..4096)) => None,
        [b'w', b'O', b'F', b'F', ..] => wuff::decompress_woff1(bytes).ok(),
        _ => wuff::decompress_woff2(bytes).ok(),
    })
}

#[cfg(not(feature = "woff"))]
fn decompress(_: &[u8]) -> Result<Option<Vec<u8>>> {
    Err(unreadable("WOFF and WOFF2 need inkcast's Cargo feature `woff`"))
}
