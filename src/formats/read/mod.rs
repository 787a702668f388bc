//! Image files as pixels.

mod odd_tiff;
mod pixels;

pub(crate) use pixels::{Pixels, read_image};
