//! Photos and saved maps: finding them, reading them, and measuring their levels. Nothing here
//! knows a pattern.

mod bayer;
mod exposure;
mod files;
mod picture;
mod read;
mod sampling;
#[cfg(feature = "geometry")]
mod saved_map;
mod thresholds;

pub use bayer::Bayer;
pub(crate) use exposure::{CONTRAST_IN_NOISE, Exposure, full_scale};
pub use files::PhotoFiles;
pub use picture::Photo;
pub(crate) use picture::{Load, Samples, transpose};
pub(crate) use sampling::{sample, scan_lines, scattered};
#[cfg(feature = "geometry")]
pub(crate) use saved_map::{Array, Content};
