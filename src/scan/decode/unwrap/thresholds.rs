//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Temporal unwrapping, and its continuation from neighbours.
    UNWRAPPING: UnwrappingThresholds {
        /// In turns. A wave that corrects the one above by more could as well be a period further.
        most_corrected: f32 = 0.33,
        /// In turns. A position may lie so far outside its coarse range, whose edges blur shifts.
        margin: f32 = 0.12,
        /// In camera pixels. A position spreads so far without a coarse one, which bridges a stripe
        /// or two.
        furthest: usize = 16,
        /// In turns. Noise lets neighbours on a flat surface differ by so much.
        same_surface: f32 = 0.05,
        /// In periods, either way. A wider coarse range holds more than the two turns that are
        /// tried.
        widest_range: f32 = 1.4,
        /// In turns. The better of two candidates must fit better by so much, which noise rarely
        /// makes up.
        least_lead: f32 = 0.15,
        /// In turns. Without a coarse position only smoothness shows the same surface, so few jumps
        /// may pass.
        smooth_alone: f32 = 0.025,
        /// In turns. Within its coarse range, a pixel need only be clearly nearer to one turn.
        smooth_in_range: f32 = 0.2,
        /// In turns from pixel to pixel. On a steeper surface the phase is near to aliasing.
        steepest: f32 = 0.25,
    }
}
