//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Estimating the response of projector and camera.
    RESPONSE: ResponseThresholds {
        /// The cameras' curves that are tried, as the factors of a level, its square and its cube:
        /// linear, and near a gamma of 1.5 and of 2.2. The ripple takes up what lies between.
        camera_curves: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [0.36, 0.8, -0.16], [0.0, 0.76, 0.24]],
        /// A sinusoid needs so many periods across the image to show its own ripple, which the
        /// shape of a surface would otherwise hide.
        fewest_periods: f64 = 4.0,
        /// So many places of the photos are looked at, which gives the ripple to a thousandth of a
        /// turn.
        places: usize = 1536,
        /// With fewer lit places than this, the fit would follow the noise.
        fewest_places: usize = 60,
        /// In least contrasts. The phase of a fainter pixel is mostly noise.
        well_lit: f32 = 1.5,
        /// In periods of the ripple: how far apart the three pixels of a place lie. Several values
        /// let no harmonic hide.
        spacings: [f32; 3] = [0.3, 0.45, 0.6],
        /// As a share of the photo's side. Over a longer spacing, no surface is flat.
        longest_spacing: f32 = 0.1,
        /// In medians of the residual. A place that is off by more lies across a jump in depth.
        outlier: f32 = 4.0,
        /// In equations. So many say that there is no ripple, for harmonics that the pixels miss.
        prior: f32 = 3.0,
        /// A correction must bring the roughness below this share, or the simpler one is kept.
        worthwhile: f32 = 0.96,
    }
}
