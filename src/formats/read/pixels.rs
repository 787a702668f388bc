//! Any supported image as 16-bit RGB, read from the samples that it was stored in.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::Path;

use image::{DynamicImage, ImageError, ImageFormat, ImageReader, Limits};

use super::odd_tiff;
use crate::canvas::{MAX_SIDE, Size};
use crate::error::{Error, Result, invalid, printable, quoted_path};

/// The largest image with four 16-bit channels, and room for its headers.
const MAX_BYTES: u64 = (MAX_SIDE as u64).pow(2) * 8 + (1 << 26);

pub(crate) struct Pixels {
    image: DynamicImage,
    channels: usize,
    sample_bytes: usize,
    pub(crate) size: Size,
    pub(crate) is_jpeg: bool,
}

/// The format is taken from the content. Only a PNG can bring a recipe.
pub(crate) fn read_image(path: &Path) -> Result<(Pixels, Option<BufReader<File>>)> {
    let failed = |error| Error::reading(path, error);
    let file = File::open(path).map_err(failed)?;
    let length = file.metadata().map_err(failed)?.len();
    let mut file = BufReader::new(file);
    let format = image::guess_format(file.fill_buf().map_err(failed)?).ok();
    let decoded = match format.filter(ImageFormat::reading_enabled) {
        None => Err(invalid!("it is not a PNG, BMP, TIFF, PPM or JPEG image; give one of those")),
        Some(_) if length > MAX_BYTES => Err(too_large()),
        Some(format) => decode(&mut file, format),
    };
    let recipe = |mut file: BufReader<File>| match format {
        Some(ImageFormat::Png) => file.rewind().map_err(failed).map(|()| Some(file)),
        _ => Ok(None),
    };
    decoded
        .and_then(|pixels| Ok((pixels, recipe(file)?)))
        .map_err(|error| error.at(quoted_path(path)))
}

fn too_large() -> Error {
    invalid!("it is too large: the limit is {MAX_SIDE} pixels a side; give a projector pattern")
}

fn damaged(cause: &str) -> Error {
    invalid!("it is damaged or cut short ({}); use an intact copy", printable(cause.trim()))
}

fn decode(file: &mut BufReader<File>, format: ImageFormat) -> Result<Pixels> {
    let refused = |error: ImageError| match error {
        ImageError::Limits(_) => too_large(),
        ImageError::Unsupported(cause) => {
            invalid!("its form cannot be read ({}); save it as PNG", printable(&cause.to_string()))
        }
        other => damaged(&other.to_string()),
    };
    let is_jpeg = format == ImageFormat::Jpeg;
    if is_jpeg && !jpeg_has_end(&whole(file).map_err(|error| damaged(&error.to_string()))?) {
        return Err(damaged("its end marker is missing"));
    }
    let image = match decode_common(file, format) {
        Err(error @ ImageError::Unsupported(_)) if format == ImageFormat::Tiff => {
            whole(file).ok().and_then(odd_tiff::decode).ok_or_else(|| refused(error))?
        }
        result => result.map_err(refused)?,
    };
    let size = Size::new(image.width(), image.height()).map_err(|error| error.at("its size"))?;
    let channels = usize::from(image.color().channel_count());
    let sample_bytes = usize::from(image.color().bytes_per_pixel()) / channels;
    Ok(Pixels { image, channels, sample_bytes, size, is_jpeg })
}

fn decode_common(
    file: &mut BufReader<File>,
    format: ImageFormat,
) -> Result<DynamicImage, ImageError> {
    let mut limits = Limits::no_limits();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE), Some(MAX_SIDE));
    limits.max_alloc = Some(2 * MAX_BYTES);
    let mut reader = ImageReader::with_format(file, format);
    reader.limits(limits);
    Ok(match reader.decode()? {
        float @ (DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_)) => {
            float.to_rgba16().into()
        }
        image => image,
    })
}

/// All of a file, which is left at its start.
fn whole(file: &mut BufReader<File>) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    file.rewind().map(|()| bytes)
}

/// The JPEG decoder paints the missing part of a cut file grey, without a word.
fn jpeg_has_end(bytes: &[u8]) -> bool {
    let last = |marker: u8| bytes.windows(2).rposition(|pair| pair == [0xff, marker]);
    let (end_of_image, start_of_scan) = (last(0xd9), last(0xda));
    end_of_image > start_of_scan
}

impl Pixels {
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
