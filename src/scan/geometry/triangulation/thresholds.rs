//! The numbers by which a map and a calibration are held against each other.

use crate::scan::numeric::thresholds;

thresholds! {
    /// When points are dropped, warned of or refused.
    TRIANGULATION: TriangulationThresholds {
        /// Pixels that are sampled to judge the rig. That gives each share to about 1%.
        sampled: usize = 8192,
        /// Sine of the angle between stripes and baseline below which depth is at least three
        /// times as noisy as it could be.
        poor_crossing: f64 = 0.33,
        /// Sine below which the stripes carry no depth: an error grows fiftyfold.
        no_crossing: f64 = 0.02,
        /// Share of points behind the rig, or of coordinates outside the projector's image, from
        /// which the calibration cannot be right. Wrong pixels of a map stay well below it.
        impossible: f64 = 0.05,
        /// Share of the projector's side by which a point may lie outside its image. The error of
        /// a valid calibration at the image's edge is a few pixels.
        overhang: f32 = 0.02,
        /// Projector pixels by which two coordinates may always disagree: twice the usual error
        /// of a calibration.
        least_epipolar_error: f32 = 2.0,
        /// Multiple of the median disagreement from which a pixel is wrong. It is four standard
        /// deviations of normal noise.
        wrong_epipolar_error: f32 = 6.0,
        /// Tiles along each side of the photo, in each of which noise averages out.
        tiles: usize = 6,
        /// Samples from which a tile's median is steady.
        tile_samples: usize = 20,
        /// Projector pixels of steady disagreement from which the rig has moved. A calibration
        /// leaves up to half of this on a pose that it has not seen.
        moved: f64 = 1.0,
        /// The same from which it is another rig. A knock turns a rig by a few tenths of a degree,
        /// which is half of this.
        other_rig: f64 = 20.0,
        /// Share of points outside the projector's light that shows another rig too.
        unlit_of_other_rig: f64 = 0.25,
    }
}
