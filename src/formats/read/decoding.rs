//! From the bytes of an image file to its samples, or to the reason why not.

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::metadata::Orientation;
use image::{
    DynamicImage, ImageBuffer, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits,
};

use super::errors::{damaged, guarded, too_large, unsupported};
use super::tiff::{PageSamples, tiff_pages};
use super::{jpeg, pnm};
use crate::canvas::{MAX_SIDE, Size};
use crate::error::Result;

/// The largest image with four 16-bit channels, and room for its headers.
pub(crate) const MAX_IMAGE_BYTES: u64 = (MAX_SIDE as u64).pow(2) * 8 + (1 << 26);

/// The format that a file's first bytes announce, if it is one that we read.
pub(crate) fn image_format(bytes: &[u8]) -> Option<ImageFormat> {
    let is_big_tiff = bytes.starts_with(b"II+\0") || bytes.starts_with(b"MM\0+");
    let format =
        if is_big_tiff { Some(ImageFormat::Tiff) } else { image::guess_format(bytes).ok() };
    format.filter(|&format| is_readable(format))
}

/// TIFF has a reader of its own.
pub(super) fn is_readable(format: ImageFormat) -> bool {
    format == ImageFormat::Tiff || format.reading_enabled()
}

/// The samples as stored, and whether the file asks viewers to turn or mirror them.
pub(super) fn decode(
    bytes: &[u8],
    format: ImageFormat,
    max_pixels: u64,
) -> Result<(DynamicImage, bool)> {
    if format == ImageFormat::Tiff {
        let page = tiff_pages(Cursor::new(bytes))?[0];
        let (size, samples) = page.read(Cursor::new(bytes), max_pixels)?;
        let image =
            image_of(size, samples).ok_or_else(|| unsupported("it holds floats of grey"))?;
        return Ok((image, page.is_turned));
    }
    guarded(|| {
        let whole = match format {
            ImageFormat::Jpeg => jpeg::checked(bytes, max_pixels)?,
            ImageFormat::Pnm => pnm::without_comments(bytes),
            _ => bytes.into(),
        };
        decode_common(&whole, format, max_pixels).map_err(|error| match error {
            ImageError::Limits(_) => too_large(max_pixels),
            ImageError::Unsupported(cause) => unsupported(&cause.to_string()),
            other => damaged(&other.to_string()),
        })
    })
}

fn decode_common(
    bytes: &[u8],
    format: ImageFormat,
    max_pixels: u64,
) -> Result<(DynamicImage, bool), ImageError> {
    let mut limits = Limits::no_limits();
    limits.max_image_width = Some(MAX_SIDE);
    limits.max_image_height = Some(MAX_SIDE);
    limits.max_alloc = Some(4 * MAX_IMAGE_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits.clone());
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    limits.max_alloc = Some(max_pixels);
    limits.reserve(u64::from(width) * u64::from(height))?;
    if format == ImageFormat::Bmp
        && let Some(grey) = grey_bmp(bytes)
    {
        return Ok((DynamicImage::from_decoder(grey)?, false));
    }
    let is_turned = decoder.orientation().is_ok_and(|turn| turn != Orientation::NoTransforms);
    Ok((DynamicImage::from_decoder(decoder)?, is_turned))
}

/// A monochrome camera's BMP has a palette in which each index is its own level. Reading the
/// indices saves making three channels of them.
fn grey_bmp(bytes: &[u8]) -> Option<BmpDecoder<Cursor<&[u8]>>> {
    /// From byte 26 of the file: one plane, 8 bits for each pixel, and no compression.
    const PLAIN_8_BITS: [u8; 8] = [1, 0, 8, 0, 0, 0, 0, 0];
    if bytes.get(26..34)? != PLAIN_8_BITS {
        return None;
    }
    let mut decoder = BmpDecoder::new(Cursor::new(bytes)).ok()?;
    let is_grey = decoder.get_palette()?.iter().copied().eq((0..=255).map(|level| [level; 3]));
    decoder.set_indexed_color(true);
    is_grey.then_some(decoder)
}

/// The number of samples tells the channels. Floats of colour run from 0 to 1, and those of grey
/// have no known range.
pub(crate) fn image_of(size: Size, samples: PageSamples) -> Option<DynamicImage> {
    use DynamicImage::*;
    let width = size.width();
    let height = size.height();
    match samples {
        PageSamples::Bytes(all) => match all.len() / size.area() {
            1 => ImageBuffer::from_raw(width, height, all).map(ImageLuma8),
            2 => ImageBuffer::from_raw(width, height, all).map(ImageLumaA8),
            3 => ImageBuffer::from_raw(width, height, all).map(ImageRgb8),
            _ => ImageBuffer::from_raw(width, height, all).map(ImageRgba8),
        },
        PageSamples::Words(all) => match all.len() / size.area() {
            1 => ImageBuffer::from_raw(width, height, all).map(ImageLuma16),
            2 => ImageBuffer::from_raw(width, height, all).map(ImageLumaA16),
            3 => ImageBuffer::from_raw(width, height, all).map(ImageRgb16),
            _ => ImageBuffer::from_raw(width, height, all).map(ImageRgba16),
        },
        PageSamples::Floats(all) if all.len() / size.area() >= 3 => {
            let words = all.iter().map(|level| (level * 65_535.0).round() as u16);
            image_of(size, PageSamples::Words(words.collect()))
        }
        PageSamples::Floats(_) => None,
    }
}
