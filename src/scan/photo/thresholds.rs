//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Measuring the range and the noise of photos.
    EXPOSURE: ExposureThresholds {
        /// The share of samples below the brightest level. It leaves out highlights and hot pixels.
        brightest_quantile: f32 = 0.995,
        /// One sample in so many may be of a hot pixel, which is more than a usable sensor has.
        one_hot_in: usize = 10_000,
        /// In steps between two levels. Rounding alone leaves about so much.
        least_noise: f32 = 0.4,
        /// In levels. A JPEG of quality 10 has steps of 10, and larger ones are edges of a pattern.
        largest_block_step: f32 = 10.0,
        /// With fewer sampled pixels than this between black and clipping, the noise cannot be measured.
        fewest_open: usize = 30,
        /// As a share of full scale. Noise and compression scatter clipped levels this far.
        clipped: f32 = 0.99,
    }
}
