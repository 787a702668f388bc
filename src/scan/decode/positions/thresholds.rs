//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Dropping single pixels and the boundaries of shadows.
    OUTLIERS: OutliersThresholds {
        /// In median changes from pixel to pixel. A steep slope stays within it.
        same_surface: f32 = 3.0,
        /// As a share of the contrast two pixels further in. A pixel whose centre is lit has at
        /// least half.
        halo: f32 = 0.4,
        /// The same in a blurred photo, where a gamma of 2.2 lifts a half-lit pixel to about this.
        wide_halo: f32 = 0.65,
        /// As a factor from pixel to pixel. The contrast is still climbing an edge while it grows
        /// by this.
        rising: f32 = 1.04,
        /// In least contrasts. An edge that climbs so high shows its whole width.
        clear_edge: f32 = 4.0,
        /// So many edges give a steady width.
        fewest_edges: usize = 8,
        /// The share of an edge's width that lies in the shadow, which is a little over half.
        boundary_share: f32 = 0.6,
    }
}
