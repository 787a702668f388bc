//! A position for each pixel, and how far off it may be.

mod buffers;
mod outliers;
mod smoothing;
mod thresholds;

pub(super) use buffers::Buffers;
pub(super) use outliers::{
    drop_halo, drop_wide_halo, median_step, without_slivers, without_specks,
};
pub(super) use smoothing::smoothed;

pub(super) struct Positions {
    /// NaN where there is none.
    pub(super) values: Vec<f32>,
    /// The error of the best pixels, at most.
    pub(super) max_error: f32,
    /// How often that doubles for each pixel. Empty if it never does.
    pub(super) doublings: Vec<u8>,
}

impl Positions {
    pub(super) fn max_error_at(&self, index: usize) -> f32 {
        self.max_error * self.doublings.get(index).map_or(1.0, |&times| (1 << times) as f32)
    }

    /// The tighter of two positions where they agree, either where it stands alone, and else neither.
    pub(super) fn merge(self, other: Self) -> Self {
        let (mut best, other) =
            if self.max_error <= other.max_error { (self, other) } else { (other, self) };
        best.doublings.resize(best.values.len(), 0);
        for (index, &theirs) in other.values.iter().enumerate() {
            let own = best.values[index];
            let max_error = other.max_error_at(index);
            if (own - theirs).abs() > 2.0 * (best.max_error_at(index) + max_error) + 1.0 {
                best.values[index] = f32::NAN;
            } else if own.is_nan() {
                best.values[index] = theirs;
                best.doublings[index] = (max_error / best.max_error).log2().ceil() as u8;
            }
        }
        best
    }
}
