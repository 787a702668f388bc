//! Everything that reads photos: decoding, calibrating, triangulating and simulating.
//!
//! Each module uses only those that are listed before it: `numeric`, `photo`, `decode`, `geometry`,
//! `simulate` and `jobs`.

pub(crate) mod decode;
#[cfg(feature = "geometry")]
pub(crate) mod geometry;
pub(crate) mod jobs;
mod numeric;
pub(crate) mod photo;
pub(crate) mod simulate;
