//! Image files as pixels.

mod decoding;
mod folder;
mod odd_tiff;
mod pixels;

pub(crate) use decoding::{MAX_IMAGE_BYTES, image_format};
pub(crate) use folder::{images_in, sort_naturally};
pub(crate) use pixels::Pixels;
