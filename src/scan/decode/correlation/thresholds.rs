//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Finding the position whose code fits best.
    CORRELATION: CorrelationThresholds {
        /// In projector pixels: the deviations of blur that are tried first.
        blurs: [f32; 6] = [0.45, 0.75, 1.2, 2.0, 3.3, 5.5],
        /// The multiples of the best one that are tried last. They reach half way to the next.
        finer_blurs: [f32; 5] = [0.8, 0.9, 1.0, 1.12, 1.25],
        /// The gammas that are tried for the camera and the projector. The last is that of video.
        gammas: [f32; 3] = [1.0, 1.6, 2.2],
        /// So many pixels choose among those.
        learned_on: usize = 192,
        /// In projector pixels. Under less blur, whole pixels are too coarse a grid for a parabola.
        sharp: f32 = 1.6,
        /// The least correlation that gives a position. Unrelated levels reach it only by rare chance.
        least_score: f32 = 0.7,
        /// In nats. A position that is less likely than the best by so much is ruled out.
        least_lead: f32 = 1.5,
        /// As 1 minus a correlation: what the model leaves even of a photo without noise.
        least_misfit: f32 = 2e-5,
    }
}
