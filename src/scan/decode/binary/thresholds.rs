//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Reading binary planes.
    BINARY: BinaryThresholds {
        /// In deviations of the noise. A bit whose two photos differ by less is unsure.
        sure_in_noise: f32 = 3.0,
        /// A bit is also unsure below the pixel's contrast divided by this, as when a plane that is
        /// too fine for the camera leaves a moiré.
        sure_in_contrast: i16 = 16,
        /// In least contrasts. Only such well-lit pixels vote on whether a plane is resolved.
        well_lit: f32 = 2.0,
        /// As a share of the contrast. Defocus can show a plane inverted with up to so much of it,
        /// so a fainter one gets no vote.
        spurious: f32 = 0.095,
        /// A plane that is sure in a smaller share of them is not resolved. Edges alone make a
        /// resolved plane unsure in at most half.
        resolved: f32 = 0.4,
        /// The same for a plane finer than an unresolved one, which can only be sure by a moiré.
        resolved_below_a_lost_plane: f32 = 0.7,
        /// In projector pixels. A cell this wide is always kept, since so little doubt does no harm.
        harmless_width: usize = 4,
        /// So many bits of a pixel may be unsure at their edges. More would let garbage through.
        most_on_edges: u32 = 2,
        /// How far from black to white a half-lit pixel reads, at least and at most. The second is
        /// what a camera with a gamma of 2.4 gives.
        half_lit: [f32; 2] = [0.45, 0.75],
        /// A plane needs so many edges for its mean to show that level.
        half_lit_edges: usize = 16,
        /// As a multiple of the typical cell's pixels. Where the word that is all dark or all lit has
        /// more, it comes from pixels that the projector does not reach.
        crowded_word: usize = 8,
    }
}
