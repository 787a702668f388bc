//! Image files as pixels.

mod decoding;
mod errors;
mod folder;
mod jpeg;
mod patched;
mod pixels;
mod pnm;
mod tiff;
mod ycbcr;

pub(crate) use self::tiff::{PageSamples, TiffPage, tiff_pages};
pub(crate) use decoding::{MAX_IMAGE_BYTES, image_format, image_of};
#[cfg(feature = "batch")]
pub(crate) use folder::expanded;
pub(crate) use folder::{images_in, is_image_name, sort_naturally};
pub(crate) use pixels::Pixels;
