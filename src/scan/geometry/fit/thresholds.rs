//! The numbers by which poses and their fit are judged.

use crate::scan::numeric::thresholds;

thresholds! {
    /// When a pose is dropped, a fit is refused, or another pose is advised.
    FIT: FitThresholds {
        /// Poses with different tilts that determine a lens. Two leave nothing to check it by.
        least_poses: usize = 3,
        /// Degrees between two boards from which their tilts differ. Below that, an error of a
        /// tenth of a pixel changes a focal length by several percent.
        different_tilt: f64 = 5.0,
        /// Share of a focal length that its standard deviation may reach. Depth is as uncertain.
        uncertain_focal: f64 = 0.03,
        /// Standard deviations at which a residual has half its weight, while poses that do not
        /// belong are looked for. Cauchy's loss is then 95% as efficient as least squares.
        strict: f64 = 2.5,
        /// The same in the last fit. The bulges of a real board reach about half of this, and they
        /// cancel out only if all of them count.
        lenient: f64 = 16.0,
        /// Observations that all patches of a view are worth. They share the flaws of the board's
        /// shape, and at full weight the lenses would bend to follow those.
        independent_patches: f64 = 12.0,
        /// Pixels below which no standard deviation is believed, so that neither kind of
        /// observation can silence the other.
        least_noise: f64 = 0.01,
        /// Multiple of the other poses' residual from which one pose does not belong to them.
        outlier_pose: f64 = 4.0,
        /// Pixels of residual that never make a pose an outlier. Real boards reach half of this.
        fine_residual: f64 = 1.0,
        /// Share of an image's width that the residual of a whole fit may reach: 3 pixels of 2000.
        poor_residual: f64 = 0.0015,
        /// Degrees of tilt towards one side that make a pose useful for the focal lengths.
        useful_tilt: f64 = 10.0,
        /// Cells along each side of an image in which coverage is counted: 4 for each third.
        cells: usize = 12,
        /// Share of a ninth of the projector's image below which its distortion is a guess there.
        covered: f64 = 0.15,
        /// Standard deviations from zero at which a term is kept. Chance gives that once in twenty.
        determined: f64 = 2.0,
        /// Share of a photo's width within which every corner of a repeated pose lies. A board that
        /// was left standing moves by less.
        same_pose: f64 = 0.003,
    }
}

thresholds! {
    /// The standard deviations of the priors, from real lenses and boards. They hold a term in place
    /// only where the poses say little of it.
    PRIOR: Priors {
        /// Wide lenses reach this, and long ones hardly show it.
        k2: f64 = 0.5,
        /// p1 and p2 of a cheap lens that is off its centre.
        tangential: f64 = 0.005,
        /// As a share of fx: the shear of a moderate keystone correction.
        skew: f64 = 0.03,
        /// As a share of a square: what fitting a print to the page makes.
        stretch: f64 = 0.02,
        /// As a share of half the board's length: 1 mm on an A4 sheet of cardboard.
        bow: f64 = 0.01,
    }
}

thresholds! {
    /// When a calibration draws a warning.
    WARNING: WarningThresholds {
        /// Share of the depth that the expected error may reach. The true one is then within 1%.
        depth_error: f64 = 0.005,
        /// Share of the projector's image. With less, most of a scan lies where no board has been.
        coverage: f64 = 0.3,
        /// As a share of fx. No lens shears, and the flaws of real boards mimic up to half of this.
        skew: f64 = 0.004,
        /// As a share of a square. Office printers stay within it.
        stretch: f64 = 0.005,
        /// Projector pixels by which a turn must move the image. Less is within a scan's noise.
        turn: f64 = 1.0,
        /// Squared deviations for each pose that a turn must explain. Noise gives less than 3.
        turn_gain: f64 = 8.0,
        /// Share by which a given focal length may differ from the poses' own. Two good
        /// calibrations of one lens agree better.
        focal: f64 = 0.01,
        /// Standard deviations by which it must differ too, which chance does not give.
        focal_deviations: f64 = 4.0,
        /// Share of the depth from which a bow is reported: 0.1 mm at half a metre.
        bow: f64 = 0.0002,
    }
}
