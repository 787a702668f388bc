//! The thresholds of this stage, each with its unit and its reason.
//!
//! Each limit lies well between what valid captures give, real ones too, and what mistakes give.
//! A share of the range runs from 0 at a pixel's dark level to 1 at its lit one.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Which pixels the check goes by.
    SAMPLING: SamplingThresholds {
        /// The share of pixels whose range lies below that of a well-lit one. It leaves out highlights.
        well_lit_quantile: f32 = 0.98,
        /// As a share of a well-lit pixel's range. Bounced light gives a shadow less.
        strong: f32 = 0.3,
        /// In least contrasts. A pixel with this range decodes if its photos are right.
        strong_in_contrasts: f32 = 2.5,
        /// With fewer pixels than this, a share is too rough to refuse by.
        fewest: usize = 30,
        /// With fewer than this, the photos are sampled again more densely.
        enough: usize = 200,
        /// Photos are compared on at most so many pixels, which give a share to about 1%.
        most: usize = 1024,
        /// The share of values at either end that does not count towards their range.
        stray: f32 = 0.05,
    }
}

thresholds! {
    /// Comparing each photo with its frame.
    FIT: FitThresholds {
        /// The least share of strong pixels that must decode. Real scenes give 0.8 or more.
        least_yield: f32 = 0.6,
        /// The same where there is another sign of a mistake. Scenes seldom give less.
        least_doubted_yield: f32 = 0.88,
        /// The share of its limit from which misfit, residual or folds are such a sign. Real
        /// captures reach an eighth, and those that noise takes further keep their yield.
        near_limit: f32 = 0.4,
        /// As a share of the range. Where the finest sinusoid swings less, a gap is due to blur.
        blurred: f32 = 0.2,
        /// The share of pixels at which a photo may contradict its frame, as at edges and highlights.
        most_misfit: f32 = 0.15,
        /// In projector pixels. A projector that scales its input may dim narrower stripes.
        narrowest_pair: usize = 4,
        /// As a share of the range: the least step from dark to lit that a pattern makes. Automatic
        /// exposure can bring white and black this near.
        clear_step: f32 = 0.3,
        /// As a share of a sinusoid's swing. No response curve leaves more than 0.25 with four shifts.
        most_residual: f32 = 0.27,
        /// In deviations of the noise, which is added to that.
        residual_in_noise: f32 = 2.0,
        /// As a share of the range. A photo that stays below it nearly everywhere is black.
        black: f32 = 0.12,
        /// A frame counts as lit if its mean light over the range in view is at least this.
        lit_frame: f32 = 0.3,
        /// Two photos that differ by less than this share of what their frames do are one frame.
        repeated: f32 = 0.25,
        /// With so many edges in view, no arrangement of objects can hide a frame's pattern.
        decisive_edges: usize = 8,
    }
}

thresholds! {
    /// Telling gaps in whole regions from scattered ones.
    GAPS: GapsThresholds {
        /// The lit area is cut into so many regions each way, which leaves each about 30 samples.
        regions_across: usize = 6,
        /// A region in which this share decodes is whole. Edges and highlights cost less.
        whole_region: f32 = 0.95,
        /// The share of the lit area that must be whole. One wrong plane spoils half of it or more.
        least_whole_area: f32 = 0.6,
    }
}

thresholds! {
    /// Judging the shape of the map.
    SHAPE: ShapeThresholds {
        /// The share of a map that may run backwards. Mirrors and thin objects give up to 0.04.
        most_folds: f32 = 0.12,
        /// The same where slopes are taken over a long way, which crosses more jumps in depth.
        most_coarse_folds: f32 = 0.2,
        /// In camera pixels: what counts as a long way.
        long_baseline: usize = 32,
        /// In the map's resolution. A slope is taken over such a change, so that steps do not hide it.
        baseline_change: f32 = 2.0,
        /// As a share of the finest period: the resolution of a phase in a noisy photo.
        phase_resolution: f32 = 0.0625,
        /// The cosine of the angle to the main direction from which a slope runs backwards.
        backwards: f32 = -0.3,
        /// The sine of the least angle between two coordinates. Our directions give 0.45 or more.
        least_crossing: f32 = 0.2,
        /// In median slopes. Neighbours that differ by more lie across a jump.
        jump: f32 = 8.0,
        /// The share of neighbours that may lie across a jump. Cluttered real scenes give 0.08.
        most_seams: f32 = 0.2,
        /// As a share of the image. No two neighbours are lit from places so far apart.
        wrap: f32 = 0.8,
        /// So many scan lines must show such a jump, since one may be noise.
        wrapping_lines: usize = 4,
        /// In median steps between code words. A larger step is a jump.
        word_jump: f32 = 2.5,
        /// In those steps. All larger jumps count alike, so that noise cannot outweigh a seam.
        largest_word_jump: f32 = 8.0,
        /// In those steps: what exchanging planes must heal, which is one seam on four lines.
        least_healed: f32 = 24.0,
        /// And as a multiple of what it breaks. In a valid capture, any exchange breaks far more.
        healed_over_broken: f32 = 3.0,
        /// In turns: the median disagreement in a step of unwrapping. Unrelated phases give 0.25.
        most_residual: f32 = 0.17,
        /// In turns: the mean disagreement with a binary code or stripes. Shifts that start one step
        /// late give 0.083 or more, for up to twelve steps.
        most_offset: f32 = 0.07,
        /// In turns. A start phase explains a steady disagreement that it predicts so nearly.
        explained_offset: f32 = 0.05,
        /// In projector pixels. Programs place a phase against their cells to about this.
        harmless_offset: f32 = 1.5,
    }
}

thresholds! {
    /// Warning of the exposure.
    EXPOSURE: ExposureThresholds {
        /// The share of lit pixels that may be clipped under sinusoids, which clipping bends.
        clipped_sinusoids: f32 = 0.1,
        /// The same under binary planes, which tolerate much of it.
        clipped_planes: f32 = 0.5,
        /// How much the lit parts of a plane and the next may differ. Scattered light makes up to
        /// 0.065.
        plane_gain: f32 = 0.08,
        /// The same for the room around the image, to which bounced light adds a little.
        room_gain: f32 = 0.25,
        /// In camera pixels. Only so wide a stripe reaches its full level through any lens.
        wide_stripe: f32 = 24.0,
        /// How much the mean levels of two shifts may differ. The phase hides much of a change in
        /// gain, so that one of 10% shows as 0.03 to 0.08. Valid real captures give up to 0.03.
        shift_gain: f32 = 0.035,
        /// So many periods must be in view, or the scene itself makes the shifts differ.
        fewest_periods: f32 = 6.0,
    }
}
