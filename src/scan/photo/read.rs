//! The one reader of photo files.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use image::{DynamicImage, ImageFormat};

use super::Photo;
use super::thresholds::EXPOSURE;
use crate::canvas::Size;
use crate::error::{Error, Result, invalid, quoted_path};
use crate::formats::{MAX_IMAGE_BYTES, PageSamples, Pixels, TiffPage, image_format, tiff_pages};
use crate::text;

const MAX_PIXELS: u64 = 160_000_000;
/// The levels that floating-point photos are scaled to have as white.
const FLOAT_RANGES: [f32; 6] = [1.0, 255.0, 1023.0, 4095.0, 16_383.0, 65_535.0];
/// Sharpening and flat-field correction lift some levels above white, by up to this factor.
const OVERSHOOT: f32 = 1.25;
/// Photos that use less than this share of a range are taken to have a scale of their own.
const LEAST_USED: f32 = 1.0 / 16.0;

/// What a file holds, before floats have been given a range.
pub(super) enum Stored {
    Levels(Photo<'static>),
    Floats(Size, Vec<f32>),
}

impl Photo<'_> {
    /// Reads a PNG, JPEG, TIFF, BMP or PPM file of up to 160 megapixels. EXIF rotation is ignored.
    ///
    /// Floating-point samples become 16 bits. For all the pages of a TIFF stack, and for floats that
    /// must share one scale, use [`PhotoFiles`](super::PhotoFiles).
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, or is too large.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let stored = Stored::read(path.as_ref(), None)?;
        let brightest = stored.brightest_float();
        stored.into_photo(|| brightest)
    }
}

impl Stored {
    /// Without a page, a TIFF file gives its first image that is no thumbnail.
    pub(super) fn read(path: &Path, page: Option<TiffPage>) -> Result<Self> {
        match page {
            Some(page) => {
                let file = File::open(path).map_err(|error| Error::reading(path, error))?;
                Self::of_page(page, BufReader::new(file))
            }
            None => Self::of_bytes(&text::read_bytes(path, MAX_IMAGE_BYTES)?),
        }
        .map_err(|error| error.at(quoted_path(path)))
    }

    fn of_bytes(bytes: &[u8]) -> Result<Self> {
        if image_format(bytes) == Some(ImageFormat::Tiff) {
            return Self::of_page(tiff_pages(Cursor::new(bytes))?[0], Cursor::new(bytes));
        }
        let Pixels { image, size, .. } = Pixels::decode_up_to(bytes, MAX_PIXELS)?;
        match image {
            DynamicImage::ImageLuma16(image) => Photo::new_16(size, image.into_raw()),
            DynamicImage::ImageLumaA16(image) => Photo::new_16(size, image.into_raw()),
            DynamicImage::ImageRgb16(image) => Photo::new_16(size, image.into_raw()),
            DynamicImage::ImageRgba16(image) => Photo::new_16(size, image.into_raw()),
            image => Photo::new(size, image.into_bytes()),
        }
        .map(Self::Levels)
    }

    fn of_page(page: TiffPage, file: impl Read + Seek) -> Result<Self> {
        if let Some(tag) = page.tag {
            return Err(invalid!(
                "it is a {}, and no photo; give the photos themselves",
                tag.text()
            ));
        }
        let (size, samples) = page.read(file, MAX_PIXELS)?;
        match samples {
            PageSamples::Bytes(bytes) => Photo::new(size, bytes).map(Self::Levels),
            PageSamples::Words(words) => Photo::new_16(size, words).map(Self::Levels),
            PageSamples::Floats(floats) => Ok(Self::Floats(size, floats)),
        }
    }

    /// Passes over a few hot pixels, which would dim all the others.
    pub(super) fn brightest_float(&self) -> f32 {
        let Self::Floats(_, floats) = self else { return 0.0 };
        let mut finite: Vec<f32> =
            floats.iter().copied().filter(|level| level.is_finite()).collect();
        let Some(place) = finite.len().checked_sub(1 + finite.len() / EXPOSURE.one_hot_in) else {
            return 0.0;
        };
        *finite.select_nth_unstable_by(place, f32::total_cmp).1
    }

    /// `brightest` gives the highest float of all the photos that belong together.
    pub(super) fn into_photo(self, brightest: impl FnOnce() -> f32) -> Result<Photo<'static>> {
        match self {
            Self::Levels(photo) => Ok(photo),
            Self::Floats(size, floats) => {
                let scale = f32::from(u16::MAX) / white_level(brightest());
                let words = floats.iter().map(|level| (level * scale + 0.5) as u16);
                Photo::new_16(size, words.collect::<Vec<_>>())
            }
        }
    }
}

fn white_level(brightest: f32) -> f32 {
    let usual = FLOAT_RANGES.into_iter().find(|range| brightest <= OVERSHOOT * range);
    match usual.filter(|&range| range == 1.0 || brightest >= LEAST_USED * range) {
        Some(range) => range.max(brightest),
        None => OVERSHOOT * brightest,
    }
}

/// Whether floats that were scaled for one brightest level would lose much of another's range.
pub(super) fn is_brighter(brightest: f32, assumed: f32) -> bool {
    white_level(brightest) > OVERSHOOT * white_level(assumed)
}
