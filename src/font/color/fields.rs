//! The numbers in `COLR` records, at the font's position on its axes.
//!
//! Every variable record is its plain twin followed by the index of its first delta, so reading by
//! position serves both.

use read_fonts::FontData;
use read_fonts::tables::colr::Colr;
use read_fonts::tables::variations::{DeltaSetIndex, DeltaSetIndexMap, ItemVariationStore};
use read_fonts::types::{F2Dot14, Scalar, Uint24};

use super::damaged;
use crate::Result;

/// The value of 1 in a 2.14 number.
pub(super) const ONE: f64 = 16_384.0;

/// A record, with all of the table that follows it.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) data: FontData<'a>,
    pub(super) is_variable: bool,
}

impl Record<'_> {
    pub(super) fn get<T: Scalar>(self, at: usize) -> Result<T> {
        self.data.read_at(at).map_err(|_| damaged("COLR"))
    }

    pub(super) fn skip(self, len: usize) -> Result<Self> {
        Ok(Self { data: self.data.split_off(len).ok_or_else(|| damaged("COLR"))?, ..self })
    }

    /// What the 24-bit offset at `at` points to.
    pub(super) fn follow(self, at: usize) -> Result<Self> {
        match self.get::<Uint24>(at)?.to_u32() {
            0 => Err(damaged("COLR")),
            offset => self.skip(offset as usize),
        }
    }
}

pub(super) struct Deltas<'a> {
    coords: &'a [F2Dot14],
    map: Option<DeltaSetIndexMap<'a>>,
    store: Option<ItemVariationStore<'a>>,
}

impl<'a> Deltas<'a> {
    pub(super) fn new(colr: &Colr<'a>, coords: &'a [F2Dot14]) -> Result<Self> {
        Ok(Self {
            coords,
            map: colr.var_index_map().transpose().map_err(|_| damaged("COLR"))?,
            store: colr.item_variation_store().transpose().map_err(|_| damaged("COLR"))?,
        })
    }

    /// The signed 16-bit numbers that end a record, from `at` on.
    pub(super) fn words<const N: usize>(&self, record: Record<'_>, at: usize) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        for (index, value) in values.iter_mut().enumerate() {
            *value = record.get::<i16>(at + 2 * index)?.into();
        }
        self.vary(values, record, at + 2 * N)
    }

    /// Adds the deltas whose first index is stored at `at`. They are in the units of the raw values.
    pub(super) fn vary<const N: usize>(
        &self,
        mut values: [f64; N],
        record: Record<'_>,
        at: usize,
    ) -> Result<[f64; N]> {
        let Some(store) = &self.store else { return Ok(values) };
        if !record.is_variable || self.coords.is_empty() {
            return Ok(values);
        }
        // The largest index means that nothing varies, and gives an empty range.
        for (value, index) in values.iter_mut().zip(record.get::<u32>(at)?..u32::MAX) {
            let index = match &self.map {
                Some(map) => map.get(index).map_err(|_| damaged("COLR"))?,
                None => DeltaSetIndex { outer: (index >> 16) as u16, inner: index as u16 },
            };
            *value += store.compute_delta(index, self.coords).map_or(0.0, |delta| delta.to_f64());
        }
        Ok(values)
    }
}
