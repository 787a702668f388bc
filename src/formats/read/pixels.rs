//! Any supported image as 16-bit RGB, read from the samples that it was stored in.

use image::{DynamicImage, ImageFormat};

use super::decoding::{decode, image_format, image_of};
use super::tiff::PageSamples;
use crate::canvas::{MAX_SIDE, Size};
use crate::error::{Result, invalid};

#[derive(Debug)]
pub(crate) struct Pixels {
    pub(crate) image: DynamicImage,
    channels: usize,
    sample_bytes: usize,
    pub(crate) size: Size,
    pub(crate) format: ImageFormat,
    /// Whether the file asks viewers to turn or mirror it.
    pub(crate) is_turned: bool,
}

impl Pixels {
    /// Decodes an image file of any size that a frame can have. Its content tells the format.
    pub(crate) fn decode(bytes: &[u8]) -> Result<Self> {
        Self::decode_up_to(bytes, u64::from(MAX_SIDE).pow(2))
    }

    pub(crate) fn decode_up_to(bytes: &[u8], max_pixels: u64) -> Result<Self> {
        let format = image_format(bytes).ok_or_else(|| {
            invalid!("it is not a PNG, BMP, TIFF, PPM or JPEG image; give one of those")
        })?;
        let (image, is_turned) = decode(bytes, format, max_pixels)?;
        Self::new(image, format, is_turned)
    }

    /// An image from memory, which has lost nothing, like a PNG.
    pub(crate) fn of_samples(size: Size, samples: PageSamples) -> Result<Self> {
        Self::new(image_of(size, samples).unwrap_or_default(), ImageFormat::Png, false)
    }

    fn new(image: DynamicImage, format: ImageFormat, is_turned: bool) -> Result<Self> {
        let size = Size::new(image.width(), image.height()).map_err(|e| e.at("its size"))?;
        let channels = usize::from(image.color().channel_count());
        let sample_bytes = usize::from(image.color().bytes_per_pixel()) / channels;
        Ok(Self { image, channels, sample_bytes, size, format, is_turned })
    }

    pub(crate) fn is_jpeg(&self) -> bool {
        self.format == ImageFormat::Jpeg
    }

    /// The stored samples of a row, for quick comparisons.
    pub(crate) fn row_bytes(&self, y: usize) -> &[u8] {
        let length = self.size.columns() * self.pixel_bytes();
        &self.image.as_bytes()[y * length..][..length]
    }

    pub(crate) fn pixel_bytes(&self) -> usize {
        self.channels * self.sample_bytes
    }

    pub(crate) fn has_16_bits(&self) -> bool {
        self.sample_bytes == 2
    }

    pub(crate) fn row(&self, y: usize) -> impl DoubleEndedIterator<Item = [u16; 3]> {
        self.row_bytes(y).chunks_exact(self.pixel_bytes()).map(|pixel| self.widen(pixel))
    }

    pub(crate) fn widen(&self, pixel: &[u8]) -> [u16; 3] {
        let channels = if self.channels < 3 { [0; 3] } else { [0, 1, 2] };
        channels.map(|channel| match self.sample_bytes {
            1 => u16::from(pixel[channel]) * 257,
            _ => u16::from_ne_bytes([pixel[2 * channel], pixel[2 * channel + 1]]),
        })
    }

    /// The first pixel that is not fully opaque.
    pub(crate) fn first_translucent(&self) -> Option<(usize, usize)> {
        let alpha =
            self.image.color().has_alpha().then(|| self.pixel_bytes() - self.sample_bytes)?;
        let mut pixels = self.image.as_bytes().chunks_exact(self.pixel_bytes());
        let index = pixels.position(|pixel| pixel[alpha..].iter().any(|&byte| byte != u8::MAX))?;
        Some((index % self.size.columns(), index / self.size.columns()))
    }
}
