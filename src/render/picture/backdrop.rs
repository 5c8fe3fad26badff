//! An image that a picture is drawn on.

use std::fmt;
use std::sync::Arc;

use crate::image::format::{Channels, colors};
use crate::image::premultiply;
use crate::raster::{PixelBox, multiply};
use crate::{Color, Image};

/// It lies at the picture's top left corner, over the background.
pub(super) struct Backdrop {
    pub(super) size: (u32, u32),
    /// With straight alpha.
    rgba: Vec<u8>,
    pub(super) channels: Channels,
    pub(super) profile: Option<Arc<[u8]>>,
}

impl Backdrop {
    pub(super) fn new(image: &Image) -> Self {
        let (rgba, profile) = (image.to_rgba(), image.metadata.profile.clone());
        let Channels { grey, opaque } = Channels::fitting(colors(&rgba));
        let channels = Channels { grey: grey && profile.is_none(), opaque };
        Self { size: (image.width(), image.height()), rgba, channels, profile }
    }

    /// Visits each pixel of a band that the image has too, with the image's own.
    fn for_each(&self, band: &mut [u8], area: PixelBox, visit: impl Fn(&mut [u8; 4], [u8; 4])) {
        let own_rows =
            self.rgba.as_chunks().0.chunks(self.size.0.max(1) as usize).skip(area.top as usize);
        for (row, own) in band.as_chunks_mut().0.chunks_mut(area.width()).zip(own_rows) {
            row.iter_mut().zip(own).for_each(|(pixel, &own)| visit(pixel, own));
        }
    }

    /// Lays the image over a band of premultiplied pixels.
    pub(super) fn lay(&self, band: &mut [u8], area: PixelBox) {
        self.for_each(band, area, |pixel, own| {
            let (own, kept) = (premultiply(own), !own[3]);
            *pixel = if kept == 0 {
                own
            } else {
                std::array::from_fn(|channel| own[channel] + multiply(pixel[channel], kept))
            };
        });
    }

    /// Gives the translucent pixels that nothing was drawn on their exact colours back, which
    /// premultiplying has rounded. The band has straight alpha.
    pub(super) fn restore(&self, band: &mut [u8], area: PixelBox, background: Color) {
        if background.a == 0 && !self.channels.opaque {
            self.for_each(band, area, |pixel, own| {
                if premultiply(*pixel) == premultiply(own) {
                    *pixel = own;
                }
            });
        }
    }
}

impl fmt::Debug for Backdrop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Backdrop({}x{})", self.size.0, self.size.1)
    }
}
