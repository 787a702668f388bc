//! Why an image cannot be read.

use crate::canvas::MAX_SIDE;
use crate::error::{Error, Result, catching, invalid, printable};

/// Turns a panic of an image library into an error.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catching(work).unwrap_or_else(|_| Err(unsupported("the image library fails on it")))
}

pub(super) fn too_large(max_pixels: u64) -> Error {
    invalid!(
        "it is too large: the limits are {MAX_SIDE} pixels a side and {} megapixels; use a smaller image",
        max_pixels / 1_000_000
    )
}

pub(super) fn damaged(cause: &str) -> Error {
    invalid!("it is damaged or cut short ({}); use an intact copy", printable(cause.trim()))
}

pub(super) fn unsupported(cause: &str) -> Error {
    invalid!("its form is unsupported and cannot be read ({}); save it as PNG", printable(cause))
}
