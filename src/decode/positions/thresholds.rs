//! The thresholds of this stage, each with its unit and its reason.

use crate::decode::thresholds::thresholds;

thresholds! {
    /// Dropping single pixels and the rims of shadows.
    OUTLIERS: Outliers {
        /// In usual changes from pixel to pixel. A steep slope stays within it.
        same_surface: f32 = 3.0,
        /// As a share of the contrast two pixels further in. A pixel whose centre is lit has at
        /// least half.
        halo: f32 = 0.4,
    }
}
