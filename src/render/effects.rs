//! A layer with an effect, as the plain calls and the blurred copies that it comes to.

use kurbo::Affine;

use crate::scene::{Blur, LayerStyle, Op};
use crate::{Error, Result};

/// The most times that effects may have any one call drawn, and the deepest that they may nest.
const MAX_COPIES: usize = 256;
const MAX_NESTED: usize = 16;

static LAYER: Op = Op::Layer(LayerStyle::PLAIN);

/// A call, and its index in its scene.
pub(super) type Call<'a> = (&'a Op, u32);

/// Some calls that are to be drawn apart, and blurred.
pub(super) struct BlurredCalls<'a> {
    /// The index of the call that stands for them.
    pub(super) place: usize,
    pub(super) calls: Vec<Call<'a>>,
    /// In pixels.
    pub(super) blur: Blur,
    pub(super) nesting: Nesting,
}

/// Some calls that are to be drawn apart, and filtered.
#[cfg(feature = "svg")]
pub(super) struct FilteredCalls<'a> {
    /// The index of the call that stands for them.
    pub(super) place: usize,
    pub(super) calls: Vec<Call<'a>>,
    pub(super) filter: &'a crate::scene::Filter,
    /// From the filter's coordinates to those of the scene.
    pub(super) placement: Affine,
    /// Without the filter itself.
    pub(super) nesting: Nesting,
}

/// All calls that are to be drawn apart, in their order.
#[derive(Default)]
pub(super) struct Apart<'a> {
    pub(super) blurred: Vec<BlurredCalls<'a>>,
    #[cfg(feature = "svg")]
    pub(super) filtered: Vec<FilteredCalls<'a>>,
}

/// The effects around some calls.
#[derive(Clone, Copy)]
pub(super) struct Nesting {
    depth: usize,
    copies: usize,
}

impl Nesting {
    pub(super) const NONE: Self = Self { depth: 0, copies: 1 };

    pub(super) fn within(self, shadows: usize) -> Result<Self> {
        let inner = Self { depth: self.depth + 1, copies: self.copies.saturating_mul(shadows + 1) };
        if inner.depth > MAX_NESTED || inner.copies > MAX_COPIES {
            return Err(Error::limit(format!(
                "effects are past the limit of {MAX_NESTED} within each other, or of {MAX_COPIES} copies of one shape"
            )));
        }
        Ok(inner)
    }
}

/// Adds `calls` to `plain`, each through `convert`. An effect leaves one call for each of `apart`.
pub(super) fn expand<'a, T>(
    calls: &mut impl Iterator<Item = Call<'a>>,
    (to_pixels, nesting): (Affine, Nesting),
    convert: &impl Fn(Call<'a>) -> T,
    (plain, apart): (&mut Vec<T>, &mut Apart<'a>),
) -> Result<()> {
    while let Some(call) = calls.next() {
        let (Op::Effect(effect, placement), index) = call else {
            plain.push(convert(call));
            continue;
        };
        let mut open = 1;
        effect.validate(to_pixels * *placement)?;
        let is_inside = |(op, _): &Call<'_>| {
            open += i32::from(op.opens_group()) - i32::from(matches!(op, Op::Pop));
            open > 0
        };
        let content: Vec<_> = calls.by_ref().take_while(is_inside).collect();
        #[cfg(feature = "svg")]
        if let Some(filter) = &effect.filter {
            let (place, placement) = (plain.len(), *placement);
            apart.filtered.push(FilteredCalls {
                place,
                calls: content,
                filter,
                placement,
                nesting,
            });
            plain.push(convert(call));
            continue;
        }
        let nesting = nesting.within(effect.shadows.len())?;
        for blur in effect.blurs().map(|blur| blur.under(to_pixels * *placement)) {
            apart.blurred.push(BlurredCalls {
                place: plain.len(),
                calls: content.clone(),
                blur,
                nesting,
            });
            plain.push(convert(call));
        }
        if effect.is_sharp() {
            plain.push(convert((&LAYER, index)));
            expand(&mut content.into_iter(), (to_pixels, nesting), convert, (plain, apart))?;
            plain.push(convert((&Op::Pop, index)));
        }
    }
    Ok(())
}
