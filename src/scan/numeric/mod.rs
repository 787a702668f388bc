//! Arithmetic that photos, the decoder and the geometry share.

mod outer;
mod quantile;
mod robust_fit;
mod rounding;
mod simd;
mod thresholds;

pub(crate) use outer::outer;
#[cfg(feature = "geometry")]
pub(crate) use quantile::median;
pub(crate) use quantile::quantile;
pub(crate) use robust_fit::{Equation, weighted_fit};
pub(crate) use rounding::{rounded, rounded_bytes};
pub(crate) use simd::vectorised;
pub(crate) use thresholds::thresholds;
