//! From the bytes of an image file to its samples, or to the reason why not.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::{jpeg, odd_tiff};
use crate::canvas::MAX_SIDE;
use crate::error::{Error, Result, catching, invalid, printable};

/// The largest image with four 16-bit channels, and room for its headers.
pub(crate) const MAX_IMAGE_BYTES: u64 = (MAX_SIDE as u64).pow(2) * 8 + (1 << 26);

/// The format that a file's first bytes announce, if it is one that we read.
pub(crate) fn image_format(bytes: &[u8]) -> Option<ImageFormat> {
    let is_big_tiff = bytes.starts_with(b"II+\0") || bytes.starts_with(b"MM\0+");
    let format =
        if is_big_tiff { Some(ImageFormat::Tiff) } else { image::guess_format(bytes).ok() };
    format.filter(ImageFormat::reading_enabled)
}

/// The samples as stored, and how the file asks viewers to turn them.
pub(super) fn decode(
    bytes: &[u8],
    format: ImageFormat,
    max_pixels: u64,
) -> Result<(DynamicImage, Orientation)> {
    let decoded = catching(|| decode_any(bytes, format, max_pixels));
    decoded.unwrap_or_else(|_| Err(unsupported("the image library fails on it")))
}

fn decode_any(
    bytes: &[u8],
    format: ImageFormat,
    max_pixels: u64,
) -> Result<(DynamicImage, Orientation)> {
    if format == ImageFormat::Jpeg {
        let whole = jpeg::checked(bytes).map_err(damaged)?;
        return decode_common(&whole, format, max_pixels)
            .map_err(|error| explained(error, max_pixels));
    }
    let is_tiff = format == ImageFormat::Tiff;
    if is_tiff && let Some(form) = odd_tiff::misread_form(bytes) {
        return Err(unsupported(form));
    }
    decode_common(bytes, format, max_pixels).or_else(|error| {
        let is_odd = is_tiff && matches!(error, ImageError::Unsupported(_));
        let odd = is_odd.then(|| odd_tiff::decode(bytes.to_vec(), max_pixels)).flatten();
        odd.ok_or_else(|| explained(error, max_pixels))
    })
}

fn explained(error: ImageError, max_pixels: u64) -> Error {
    match error {
        ImageError::Limits(_) => too_large(max_pixels),
        ImageError::Unsupported(cause) => unsupported(&cause.to_string()),
        other => damaged(&other.to_string()),
    }
}

pub(super) fn too_large(max_pixels: u64) -> Error {
    invalid!(
        "it is too large: the limits are {MAX_SIDE} pixels a side and {} megapixels; use a smaller image",
        max_pixels / 1_000_000
    )
}

fn decode_common(
    bytes: &[u8],
    format: ImageFormat,
    max_pixels: u64,
) -> Result<(DynamicImage, Orientation), ImageError> {
    let mut limits = Limits::no_limits();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
    limits.max_alloc = Some(4 * MAX_IMAGE_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits.clone());
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    limits.max_alloc = Some(max_pixels);
    limits.reserve(u64::from(width) * u64::from(height))?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let image = match DynamicImage::from_decoder(decoder)? {
        DynamicImage::ImageRgb32F(float) => widened(float),
        DynamicImage::ImageRgba32F(float) => widened(float),
        image => image,
    };
    Ok((image, orientation))
}

/// Floating-point samples as 16-bit RGBA.
fn widened<P: image::Pixel<Subpixel = f32>>(
    float: image::ImageBuffer<P, Vec<f32>>,
) -> DynamicImage {
    let pixel = |x, y| {
        image::Rgba(
            float.get_pixel(x, y).to_rgba().0.map(|level| (level * 65_535.0).round() as u16),
        )
    };
    DynamicImage::ImageRgba16(image::ImageBuffer::from_fn(float.width(), float.height(), pixel))
}

pub(super) fn damaged(cause: &str) -> Error {
    invalid!("it is damaged or cut short ({}); use an intact copy", printable(cause.trim()))
}

pub(super) fn unsupported(cause: &str) -> Error {
    invalid!("its form is unsupported and cannot be read ({}); save it as PNG", printable(cause))
}
