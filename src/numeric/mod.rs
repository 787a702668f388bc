//! Arithmetic that photos, the decoder and the geometry share.

mod outer;
mod quantile;
mod simd;
mod thresholds;

pub(crate) use outer::outer;
#[cfg(feature = "geometry")]
pub(crate) use quantile::median;
pub(crate) use quantile::quantile;
pub(crate) use simd::{rounded, vectorised};
pub(crate) use thresholds::thresholds;
