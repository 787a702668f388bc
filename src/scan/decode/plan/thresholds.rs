//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Deciding which frames can give a position.
    PLANNING: PlanningThresholds {
        /// A step of unwrapping may multiply the noise of a phase by at most this. Beyond it, even
        /// a good camera lands in the wrong period.
        riskiest_step: f64 = 260.0,
        /// As a multiple of a wave's noise: the risk of a first period that just spans its range,
        /// whose two ends then look alike.
        tight_range_risk: f64 = 6.0,
        /// As a share of the range. A beat that is meant to span it may fall short by rounding.
        spanning: f64 = 0.999,
        /// Of the normal equations of a wave's shifts, which is 0.25 for even ones. Below it they
        /// are too alike to give a phase.
        least_determinant: f32 = 1e-3,
        /// In turns across the image. Two recognised sinusoids that drift apart by less have one
        /// period, since a fit to rounded levels is about that exact.
        same_period: f64 = 0.02,
        /// In turns. Shifts that lie this near to even spacing have a ripple of one frequency.
        even_shifts: f64 = 0.01,
        /// The share of the image whose code words may also occur elsewhere, as the two ends of a
        /// shifted code do. With more, a plane is missing.
        most_ambiguous: f32 = 0.25,
        /// As the distance of two code vectors of length 1. Noise moves one by more than this.
        twin: f32 = 0.03,
        /// The same, where two codes are clearly those of other positions. Their correlation is 0.9.
        clearly_other: f32 = 0.45,
        /// As a share of the image. A code that stays alike for further tells hardly any position.
        /// Two shifts of one period, with white and black, have 0.13.
        coarsest: f32 = 0.15,
        /// As the square of a code vector's length, where white is 1. It keeps a flat one from
        /// being blown up.
        flattest: f32 = 1e-9,
        /// The share of the image that lines light at most. With a spacing of 2, they are a plane.
        thickest_lines: f32 = 0.35,
        /// As a share of the narrowest stripe of a code. A plane can be unsure this near its edge.
        edge_reach: f32 = 0.25,
        /// In levels of 255. A white that differs more from the planes' own cannot stand for them.
        same_white: u8 = 12,
        /// In levels of 255. Video range puts black at 16.
        brightest_black: u8 = 32,
        /// In stripes: how far a position from stripes may be off, at an edge that texture shifts.
        stripe_max_error: f32 = 0.2,
    }
}
