//! The formats of photos: `read` takes JPEG, WebP, GIF and PNG, `exif` turns them upright, and
//! `write` makes JPEG and WebP.

mod exif;
mod read;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Image;
use crate::{Error, Result};
pub(crate) use write::{DEFAULT_QUALITY, check_quality};

/// The most bytes in the file of a photo.
const MAX_FILE_LEN: u64 = 512 << 20;

impl Image {
    /// Reads a file, as [`Image::decode_photo`] does.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or decoded, or has more than 512 MiB. The message names it.
    pub fn open_photo(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = read_file(path);
        bytes
            .and_then(|bytes| Self::decode_photo(&bytes))
            .map_err(|error| error.about(path.display()))
    }

    /// Decodes a JPEG, WebP, GIF or PNG, and turns it upright as its Exif data says. An animation
    /// gives its first frame.
    ///
    /// Colours are not converted. An ICC profile for RGB is kept, and goes into any file that the
    /// image, or a picture [drawn on it](crate::Frame::on), is saved as.
    ///
    /// ```
    /// use inkcast::Image;
    ///
    /// let image = Image::from_rgba(1, 1, [9, 8, 7, 6])?;
    /// assert_eq!(Image::decode_photo(&image.encode_webp()?)?.to_rgba(), [9, 8, 7, 6]);
    /// # Ok::<(), inkcast::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the data is none of those, is damaged or cut short, or the size is past
    /// [`Frame::MAX_SIDE`](crate::Frame::MAX_SIDE) or [`Image::MAX_PIXELS`].
    pub fn decode_photo(bytes: &[u8]) -> Result<Self> {
        let photo = read::decode(bytes)?;
        let (width, height, rgba) =
            exif::upright(photo.width, photo.height, photo.rgba, photo.exif);
        let mut image = Self::from_rgba(width, height, rgba)?;
        // Any other profile was for channels that the image no longer has.
        let is_for_rgb = |profile: &Vec<u8>| profile.get(16..20) == Some(b"RGB ");
        image.metadata.profile = photo.profile.filter(is_for_rgb).map(Into::into);
        Ok(image)
    }

    /// The picture as a JPEG file, at a quality from 1 to 100. JPEG has no alpha, so what is not
    /// opaque is laid on white.
    ///
    /// # Errors
    ///
    /// If the quality is out of range, or the picture has no pixels.
    pub fn encode_jpeg(&self, quality: u8) -> Result<Vec<u8>> {
        write::jpeg(self, quality)
    }

    /// The picture as a lossless WebP file.
    ///
    /// # Errors
    ///
    /// If the picture has no pixels, or more than 16,383 on a side.
    pub fn encode_webp(&self) -> Result<Vec<u8>> {
        write::webp(self)
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    let too_large = || Error::limit(format!("over the limit of {} MiB", MAX_FILE_LEN >> 20));
    // What is no picture, such as an endless device, is refused by its first bytes.
    (&mut file).take(16).read_to_end(&mut bytes)?;
    read::decoder_for(&bytes)?;
    if file.metadata()?.len() > MAX_FILE_LEN
        || file.take(MAX_FILE_LEN).read_to_end(&mut bytes)? as u64 == MAX_FILE_LEN
    {
        return Err(too_large());
    }
    Ok(bytes)
}
