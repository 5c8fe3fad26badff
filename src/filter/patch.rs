//! Pixels as planes of `f32`, which take no memory or work where they do not vary.
//!
//! Most of a shadow is flat, and all of it is one colour. A patch keeps both facts.

use std::sync::Arc;

use fearless_simd::Level;

use super::Area;
use crate::paint::blur::BLOCK;
use crate::raster::dispatch_256;

/// One channel of a patch, from 0 to 1.
#[derive(Clone, Debug)]
pub(super) enum Plane {
    Flat(f32),
    /// Row by row, and then unspecified values up to [`room`].
    Values(Arc<Vec<f32>>),
}

/// The colour channels of a patch.
#[derive(Clone, Debug)]
pub(super) enum Colors {
    /// One straight colour for all pixels.
    Tint([f32; 3]),
    /// Premultiplied.
    Planes([Plane; 3]),
}

/// The pixels of an area. Clones share them.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub(super) area: Area,
    pub(super) colors: Colors,
    pub(super) alpha: Plane,
}

/// The values in a plane of `len` pixels, so that a whole block can start at any of them.
pub(super) fn room(len: usize) -> usize {
    (len + BLOCK).next_multiple_of(BLOCK)
}

/// `value` within 0 and `most`. NaN gives 0.
#[inline(always)]
pub(super) fn within(value: f32, most: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < most { value } else { most }
}

/// What turns a premultiplied channel into a straight one. A clear pixel is black.
#[inline(always)]
pub(super) fn reciprocal(alpha: f32) -> f32 {
    if alpha > 1e-6 { 1.0 / alpha } else { 0.0 }
}

impl Plane {
    /// A plane of the first `len` values, of which there is at least one.
    pub(super) fn new(mut values: Vec<f32>, len: usize) -> Self {
        let first = values[0];
        let differs = |block: &[f32]| block.iter().fold(false, |any, &own| any | (own != first));
        if values[len - 1] == first && !values[..len].chunks(BLOCK).any(differs) {
            return Self::Flat(first);
        }
        values.resize(room(len), 0.0);
        Self::Values(Arc::new(values))
    }

    pub(super) fn is(&self, value: f32) -> bool {
        matches!(*self, Self::Flat(own) if own == value)
    }

    #[inline]
    pub(super) fn at(&self, index: usize) -> f32 {
        match self {
            Self::Flat(value) => *value,
            Self::Values(values) => values[index],
        }
    }

    /// All of its values, even if it is flat.
    pub(super) fn values(&self, len: usize) -> Arc<Vec<f32>> {
        match self {
            Self::Flat(value) => Arc::new(vec![*value; room(len)]),
            Self::Values(values) => values.clone(),
        }
    }
}

/// Applies a function to each pixel of some planes. Closures must be `#[inline(always)]` to become
/// vector code.
#[inline(always)]
pub(super) fn map<const IN: usize, const OUT: usize>(
    level: Level,
    planes: [&Plane; IN],
    len: usize,
    function: impl Fn([f32; IN]) -> [f32; OUT],
) -> [Plane; OUT] {
    let firsts = planes.map(|plane| plane.at(0));
    if planes.iter().all(|plane| matches!(plane, Plane::Flat(_))) {
        return function(firsts).map(Plane::Flat);
    }
    let flats = firsts.map(|value| [value; BLOCK]);
    let mut results = [(); OUT].map(|()| Vec::with_capacity(room(len)));
    dispatch_256!(level, _simd => for block in 0..len.div_ceil(BLOCK) {
        let inputs: [&[f32; BLOCK]; IN] = std::array::from_fn(|input| match planes[input] {
            Plane::Flat(_) => &flats[input],
            Plane::Values(values) => &values.as_chunks().0[block],
        });
        let mut own = [[0.0; BLOCK]; OUT];
        for lane in 0..BLOCK {
            let values = function(std::array::from_fn(#[inline(always)] |input| inputs[input][lane]));
            for output in 0..OUT {
                own[output][lane] = values[output];
            }
        }
        results.iter_mut().zip(&own).for_each(|(all, block)| all.extend_from_slice(block));
    });
    results.map(|values| Plane::new(values, len))
}

impl Patch {
    pub(crate) fn clear(area: Area) -> Self {
        Self::tinted(area, [0.0; 3], Plane::Flat(0.0))
    }

    pub(super) fn tinted(area: Area, tint: [f32; 3], alpha: Plane) -> Self {
        Self { area, colors: Colors::Tint(tint), alpha }
    }

    /// From premultiplied planes.
    pub(super) fn new(area: Area, [r, g, b, alpha]: [Plane; 4]) -> Self {
        let colors = match (&r, &g, &b, &alpha) {
            (Plane::Flat(r), Plane::Flat(g), Plane::Flat(b), Plane::Flat(alpha)) => {
                Colors::Tint([r, g, b].map(|own| within(own * reciprocal(*alpha), 1.0)))
            }
            _ if r.is(0.0) && g.is(0.0) && b.is(0.0) => Colors::Tint([0.0; 3]),
            _ => Colors::Planes([r, g, b]),
        };
        Self { area, colors, alpha }
    }

    /// From the premultiplied colour of each pixel, given its x and y.
    #[inline(always)]
    pub(super) fn from_fn(area: Area, mut pixel: impl FnMut(i64, i64) -> [f32; 4]) -> Self {
        let mut planes = [(); 4].map(|()| vec![0.0; room(area.len())]);
        for y in area.along(1) {
            for (x, index) in area.along(0).zip(area.index(area.start[0], y)..) {
                planes.iter_mut().zip(pixel(x, y)).for_each(|(plane, value)| plane[index] = value);
            }
        }
        Self::new(area, planes.map(|values| Plane::new(values, area.len())))
    }

    pub(crate) fn is_clear(&self) -> bool {
        self.alpha.is(0.0)
    }

    pub(super) fn tint(&self) -> Option<[f32; 3]> {
        if let Colors::Tint(tint) = self.colors { Some(tint) } else { None }
    }

    /// One of its four premultiplied channels, as a plane and a factor for that.
    #[inline]
    pub(super) fn channel(&self, channel: usize) -> (&Plane, f32) {
        match &self.colors {
            _ if channel == 3 => (&self.alpha, 1.0),
            Colors::Tint(tint) => (&self.alpha, tint[channel]),
            Colors::Planes(planes) => (&planes[channel], 1.0),
        }
    }

    /// Its four premultiplied channels.
    pub(super) fn planes(&self, level: Level) -> [Plane; 4] {
        [0, 1, 2, 3].map(|channel| match self.channel(channel) {
            (plane, 1.0) => plane.clone(),
            (_, 0.0) => Plane::Flat(0.0),
            (plane, factor) => {
                let [scaled] = map(level, [plane], self.area.len(), |[value]| [value * factor]);
                scaled
            }
        })
    }

    /// The premultiplied colour of one of its pixels.
    #[inline]
    pub(super) fn pixel(&self, x: i64, y: i64) -> [f32; 4] {
        let index = self.area.index(x, y);
        let alpha = self.alpha.at(index);
        match &self.colors {
            Colors::Tint([r, g, b]) => [r * alpha, g * alpha, b * alpha, alpha],
            Colors::Planes([r, g, b]) => [r.at(index), g.at(index), b.at(index), alpha],
        }
    }

    /// Does the same to each plane, which must commute with a positive factor. That keeps a tint.
    pub(super) fn each_plane(&self, area: Area, change: impl Fn(&Plane) -> Plane) -> Self {
        let alpha = change(&self.alpha);
        match &self.colors {
            Colors::Tint(tint) => Self::tinted(area, *tint, alpha),
            Colors::Planes([r, g, b]) => Self::new(area, [change(r), change(g), change(b), alpha]),
        }
    }

    /// The same for a weighted mean or an extreme of each pixel's neighbours, which leaves a flat
    /// plane as it is. `change` fills its second argument from its first.
    pub(super) fn each_varying(&self, area: Area, change: impl Fn(&[f32], &mut [f32])) -> Self {
        self.each_plane(area, |plane| match plane {
            Plane::Flat(_) => plane.clone(),
            Plane::Values(values) => {
                let mut result = vec![0.0; room(area.len())];
                change(values, &mut result);
                Plane::new(result, area.len())
            }
        })
    }

    /// Each pixel times its `factor`.
    pub(super) fn times(&self, level: Level, factor: &Plane) -> Self {
        match *factor {
            Plane::Flat(1.0) => self.clone(),
            Plane::Flat(0.0) => Self::clear(self.area),
            _ => self.each_plane(self.area, |plane| {
                let [product] = map(level, [plane, factor], self.area.len(), |[a, b]| [a * b]);
                product
            }),
        }
    }

    /// Applies a function to the straight colour and the alpha of each pixel, and clamps its result.
    #[inline(always)]
    pub(super) fn map_straight(
        &self,
        level: Level,
        function: impl Fn([f32; 4]) -> [f32; 4],
    ) -> Self {
        let planes = map(
            level,
            self.planes(level).each_ref(),
            self.area.len(),
            #[inline(always)]
            |[r, g, b, a]| {
                let scale = reciprocal(a);
                let [r, g, b, a] = function([r * scale, g * scale, b * scale, a]);
                let a = within(a, 1.0);
                [within(r, 1.0) * a, within(g, 1.0) * a, within(b, 1.0) * a, a]
            },
        );
        Self::new(self.area, planes)
    }
}
