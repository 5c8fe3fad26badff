//! Coverage kept as a list of spans, whose size follows a shape's outline and not its area.

use crate::raster::mask::Span;
use crate::raster::pixel_box::PixelBox;

/// Varying coverage is followed by zeros up to a multiple of this, for painters to read in vectors.
pub(crate) const PADDING: usize = 16;

/// A [`Span`], or several of the same columns one below another, whose bytes are in a [`Coverage`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct StoredSpan {
    pub(crate) x: u16,
    pub(crate) y: u16,
    pub(crate) len: u16,
    /// Always 1 for [`Grouping::Rows`].
    pub(crate) height: u8,
    /// The coverage of every pixel, or 0 if it varies.
    pub(crate) uniform: u8,
    /// Where varying coverage starts among the bytes.
    offset: u32,
}

impl StoredSpan {
    pub(crate) fn end(self) -> u16 {
        self.x + self.len
    }
}

/// How a scan hands out its spans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grouping {
    /// One row each, in order: row by row, and from left to right.
    Rows,
    /// Several rows at once where they are alike. That is quicker, but only painting takes it.
    Stacks,
}

/// A list of spans.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    spans: Vec<StoredSpan>,
    /// Never shortened, so that it need not be cleared before it is written again.
    bytes: Vec<u8>,
    used: usize,
}

impl Coverage {
    pub(crate) fn clear(&mut self) {
        self.spans.clear();
        self.used = 0;
    }

    pub(crate) fn spans(&self) -> &[StoredSpan] {
        &self.spans
    }

    /// The coverage of a varying span, row by row, with its padding.
    #[inline(always)]
    pub(crate) fn padded(&self, span: StoredSpan) -> &[[u8; PADDING]] {
        let blocks = usize::from(span.len).div_ceil(PADDING) * usize::from(span.height);
        &self.bytes[span.offset as usize..].as_chunks().0[..blocks]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Span<'_>> {
        self.spans.iter().map(|&span| {
            let (x, y) = (span.x.into(), span.y.into());
            match span.uniform {
                0 => Span::Varying { x, y, coverage: self.values(span) },
                coverage => Span::Uniform { x, y, len: span.len.into(), coverage },
            }
        })
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.spans
            .iter()
            .all(|&span| span.uniform == 0 && self.values(span).iter().all(|&value| value == 0))
    }

    fn values(&self, span: StoredSpan) -> &[u8] {
        &self.bytes[span.offset as usize..][..span.len.into()]
    }

    /// Adds pixels of one coverage, unless there are none or it is zero.
    #[inline(always)]
    pub(super) fn push_uniform(
        &mut self,
        (x, y): (u32, u32),
        (len, height): (usize, usize),
        uniform: u8,
    ) {
        if uniform != 0 && len != 0 {
            let (len, height) = (len as u16, height as u8);
            self.spans.push(StoredSpan {
                x: x as u16,
                y: y as u16,
                len,
                height,
                uniform,
                offset: 0,
            });
        }
    }

    /// Room for the bytes of the next varying spans. The caller writes all of it.
    #[inline(always)]
    pub(super) fn room(&mut self, len: usize) -> &mut [u8] {
        if self.bytes.len() < self.used + len {
            self.bytes.resize(self.used + len, 0);
        }
        &mut self.bytes[self.used..self.used + len]
    }

    /// Adds a span whose bytes and padding are first in the [`Self::room`].
    #[inline(always)]
    pub(super) fn push_varying(&mut self, (x, y): (u32, u32), (len, height): (usize, usize)) {
        let offset = self.used as u32;
        self.used += len.next_multiple_of(PADDING) * height;
        let (len, height) = (len as u16, height as u8);
        self.spans.push(StoredSpan { x: x as u16, y: y as u16, len, height, uniform: 0, offset });
    }

    /// Passes over bytes in the [`Self::room`].
    pub(super) fn skip(&mut self, len: usize) {
        self.used += len;
    }

    /// Replaces each level by its entry in `table`, which must keep 0.
    pub(crate) fn map(&mut self, table: &[u8; 256]) {
        self.bytes.iter_mut().take(self.used).for_each(|level| *level = table[usize::from(*level)]);
        self.spans.retain_mut(|span| {
            let varies = span.uniform == 0;
            span.uniform = table[usize::from(span.uniform)];
            varies || span.uniform != 0
        });
    }

    /// Becomes the same coverage all over `area`.
    pub(crate) fn set_box(&mut self, area: PixelBox, coverage: u8) {
        self.clear();
        area.rows().for_each(|y| self.push_uniform((area.left, y), (area.width(), 1), coverage));
    }

    /// Becomes the product of two coverages.
    pub(crate) fn set_product(&mut self, shape: &Self, clip: &Self) {
        self.clear();
        let Some(first) = shape.spans.first() else { return };
        let mut next = clip.spans.partition_point(|other| other.y < first.y);
        for &span in &shape.spans {
            let is_behind = |other: &StoredSpan| (other.y, other.end()) <= (span.y, span.x);
            while clip.spans.get(next).is_some_and(is_behind) {
                next += 1;
            }
            let overlaps = |other: &&StoredSpan| other.y == span.y && other.x < span.end();
            for &other in clip.spans[next..].iter().take_while(overlaps) {
                self.push_product((shape, span), (clip, other));
            }
        }
    }

    fn push_product(&mut self, a: (&Self, StoredSpan), b: (&Self, StoredSpan)) {
        let (x, y) = (a.1.x.max(b.1.x), a.1.y.into());
        let len = usize::from(a.1.end().min(b.1.end()) - x);
        let ((source, varying), (other_source, other)) =
            if a.1.uniform == 0 { (a, b) } else { (b, a) };
        if varying.uniform != 0 {
            return self.push_uniform(
                (x.into(), y),
                (len, 1),
                multiply(varying.uniform, other.uniform),
            );
        }
        let values = &source.values(varying)[usize::from(x - varying.x)..][..len];
        let (product, padding) = self.room(len.next_multiple_of(PADDING)).split_at_mut(len);
        padding.fill(0);
        product.copy_from_slice(values);
        match other.uniform {
            255 => {}
            0 => {
                let factors = &other_source.values(other)[usize::from(x - other.x)..];
                product
                    .iter_mut()
                    .zip(factors)
                    .for_each(|(value, &factor)| *value = multiply(*value, factor));
            }
            factor => product.iter_mut().for_each(|value| *value = multiply(*value, factor)),
        }
        self.push_varying((x.into(), y), (len, 1));
    }
}

/// `a * b / 255`, rounded to the nearest.
#[inline]
pub(crate) fn multiply(a: u8, b: u8) -> u8 {
    let product = u16::from(a) * u16::from(b) + 128;
    ((product + (product >> 8)) >> 8) as u8
}
