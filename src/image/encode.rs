//! Writing PNG, a strip at a time, so that a picture need never exist whole.
//!
//! Each strip is drawn, filtered and compressed on its own, so threads can share them. Strips are
//! cut by size alone, which makes the file's bytes the same for any number of threads.

use std::io::{self, Write};

use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

use super::format::{Channels, Format};
use super::{Metadata, Origin};
use crate::raster::BAND;
use crate::{Error, ErrorKind, Result, threads};

/// A strip has whole bands, and about this many bytes or more.
const STRIP_LEN: usize = 1 << 18;

/// How many strips each thread gets before they are all written.
const STRIPS_AT_ONCE: usize = 16;

/// How hard to try for a small PNG. The pixels are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// The quickest, for a file that may be twice as large.
    Fast,
    /// Nearly as quick.
    #[default]
    Balanced,
    /// The smallest, and many times slower.
    Best,
}

impl Compression {
    /// Gradients, which only full-colour pictures have, need the longer search. Grey coverage
    /// repeats little but runs of one level, so looking for those alone costs a twentieth in size.
    fn deflate(self, format: &Format, len: usize) -> Deflate {
        let (level, strategy) = match (self, format) {
            (Self::Fast, _) => (1, Strategy::Default),
            (Self::Balanced, Format::Rgba(_)) => (4, Strategy::Default),
            (Self::Balanced, Format::Levels(_, Channels { grey: true, opaque: true })) => {
                (2, Strategy::Rle)
            }
            (Self::Balanced, _) => (2, Strategy::Default),
            (Self::Best, _) => (9, Strategy::Default),
        };
        // A small picture spends longer clearing a large window than moving a small one.
        let is_small = strategy == Strategy::Rle && len <= STRIP_LEN;
        // A negative size asks for no header.
        let (window_bits, mem_level) = if is_small { (-13, 7) } else { (-15, 8) };
        Deflate::new_with_config(DeflateConfig {
            level,
            strategy,
            window_bits,
            mem_level,
            ..DeflateConfig::default()
        })
    }
}

/// Where the pixels come from.
pub(crate) trait Bands: Sync {
    /// What a thread needs to get at them.
    type Worker: Send;

    fn worker(&self) -> Self::Worker;

    /// The rows of one band, in the form that the [`Format`] says.
    fn band<'a>(&'a self, band: usize, worker: &'a mut Self::Worker) -> &'a [u8];
}

/// Pixels in memory, with the length of a row.
impl Bands for (&[u8], usize) {
    type Worker = ();

    fn worker(&self) {}

    fn band<'a>(&'a self, band: usize, (): &'a mut ()) -> &'a [u8] {
        self.0.chunks(self.1 * BAND as usize).nth(band).unwrap_or_default()
    }
}

/// All that decides a PNG but its pixels.
pub(crate) struct Encoding {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) format: Format,
    pub(crate) compression: Compression,
    pub(crate) threads: usize,
    pub(crate) origin: Origin,
    pub(crate) metadata: Metadata,
}

/// What one thread needs to compress strips.
struct Compressor<W> {
    source: W,
    deflate: Deflate,
    /// The row being stored, and the one above it.
    rows: [Vec<u8>; 2],
    filtered: Vec<u8>,
}

#[derive(Default)]
struct Strip {
    compressed: Vec<u8>,
    /// The checksum and the length of what was compressed.
    checksum: u32,
    len: u64,
    failure: Option<&'static str>,
}

impl Encoding {
    /// Writes the file and flushes `out`. Tells `progress` the share that is done now and then.
    pub(crate) fn write(
        &self,
        out: &mut dyn Write,
        source: &impl Bands,
        progress: &mut dyn FnMut(f64),
    ) -> Result<()> {
        let info = self.metadata.png_info(self.width, self.height);
        let mut encoder =
            png::Encoder::with_info(Sink { out, has_failed: false }, info).map_err(explain)?;
        self.format.describe(&mut encoder);
        self.origin.mark(&mut encoder).map_err(explain)?;
        let mut writer = encoder.write_header().map_err(explain)?;
        let row_len = self.format.row_len(self.width as usize);
        let bands_in_strip = STRIP_LEN.div_ceil(row_len * BAND as usize);
        let bands = self.height.div_ceil(BAND) as usize;
        let count = bands.div_ceil(bands_in_strip);
        let compressor = |_| Compressor {
            source: source.worker(),
            deflate: self.compression.deflate(&self.format, row_len * self.height as usize),
            rows: [vec![0; row_len], vec![0; row_len]],
            filtered: Vec::new(),
        };
        let mut compressors: Vec<_> =
            (0..threads::count(self.threads, count)).map(compressor).collect();
        let mut strips: Vec<_> =
            (0..count.min(STRIPS_AT_ONCE * compressors.len())).map(|_| Strip::default()).collect();
        let mut checksum = 1;
        for first in (0..count).step_by(strips.len()) {
            strips.truncate(count - first);
            threads::share(
                &mut compressors,
                strips.iter_mut().zip(first..),
                |compressor, (strip, index)| {
                    let range = index * bands_in_strip..bands.min((index + 1) * bands_in_strip);
                    compressor.compress(self, source, range, strip);
                },
            );
            for (strip, index) in strips.iter_mut().zip(first..) {
                strip.failure.map_or(Ok(()), |cause| Err(cannot_encode(cause)))?;
                checksum = adler32_combine(checksum, strip.checksum, strip.len);
                if index + 1 == count {
                    // An empty last block, and the checksum, end the zlib stream.
                    strip.compressed.extend([3, 0].into_iter().chain(checksum.to_be_bytes()));
                }
                writer.write_chunk(png::chunk::IDAT, &strip.compressed).map_err(explain)?;
            }
            progress((first + strips.len()) as f64 / count as f64);
        }
        writer.finish().map_err(explain)
    }
}

impl<W> Compressor<W> {
    fn compress(
        &mut self,
        encoding: &Encoding,
        source: &impl Bands<Worker = W>,
        bands: std::ops::Range<usize>,
        strip: &mut Strip,
    ) {
        const ZLIB_HEADER: [u8; 2] = [0x78, 0x9c];
        strip.compressed.clear();
        if bands.start == 0 {
            strip.compressed.extend(ZLIB_HEADER);
        }
        self.filtered.clear();
        for band in bands {
            let pixels = source.band(band, &mut self.source);
            for row in pixels.chunks_exact(encoding.width as usize * encoding.format.source_len()) {
                self.rows.swap(0, 1);
                encoding.format.pack(row, &mut self.rows[0]);
                filter(&self.rows, &encoding.format, &mut self.filtered);
            }
        }
        (strip.checksum, strip.len) = (adler32(1, &self.filtered), self.filtered.len() as u64);
        self.deflate.reset();
        let mut buffer = [0; 1 << 14];
        loop {
            let (read, written) = (self.deflate.total_in() as usize, self.deflate.total_out());
            let status =
                self.deflate.compress(&self.filtered[read..], &mut buffer, DeflateFlush::SyncFlush);
            let produced = (self.deflate.total_out() - written) as usize;
            strip.compressed.extend_from_slice(&buffer[..produced]);
            strip.failure = status.err().map(|cause| cause.as_str());
            if produced < buffer.len() || strip.failure.is_some() {
                return;
            }
        }
    }
}

/// Appends a row. In full colour it is its difference from the one above, if the strip has that.
/// Coverage alone repeats itself, letter after letter, and compresses better as it is.
fn filter([row, above]: &[Vec<u8>; 2], format: &Format, filtered: &mut Vec<u8>) {
    const AS_IT_IS: u8 = 0;
    const UP: u8 = 2;
    if filtered.is_empty() || !matches!(format, Format::Rgba(_)) {
        filtered.push(AS_IT_IS);
        filtered.extend_from_slice(row);
    } else {
        filtered.push(UP);
        filtered.extend(row.iter().zip(above).map(|(value, above)| value.wrapping_sub(*above)));
    }
}

fn explain(cause: png::EncodingError) -> Error {
    match cause {
        png::EncodingError::IoError(cause) => cause.into(),
        other => cannot_encode(other),
    }
}

fn cannot_encode(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Image, format!("cannot encode a PNG: {cause}"))
}

/// Writes nothing after a failure. The encoder's destructor would end the file as if it were whole.
struct Sink<'a> {
    out: &'a mut dyn Write,
    has_failed: bool,
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.has_failed {
            self.out.write_all(bytes).inspect_err(|_| self.has_failed = true)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
