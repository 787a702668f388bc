//! Arithmetic that photos, the decoder and the geometry share.

mod quantile;
mod simd;
mod thresholds;

#[cfg(feature = "geometry")]
pub(crate) use quantile::median;
pub(crate) use quantile::quantile;
pub(crate) use simd::{rounded, vectorised};
pub(crate) use thresholds::thresholds;
