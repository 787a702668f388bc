//! Phase-shifted sinusoids with real-valued periods.

use std::f64::consts::TAU;

use crate::recipe::Wave;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sinusoid {
    pub(super) wave: Wave,
    pub(super) index: usize,
    pub(super) steps: usize,
}

impl Sinusoid {
    /// 0.5 + 0.5 cos(2πx/P − 2πi/N).
    pub(super) fn intensity(&self, coordinate: usize) -> f64 {
        let Wave { periods, pixels } = self.wave;
        // Dropping whole turns first keeps the far edge as precise as the near one.
        let turns = (coordinate as f64 * periods) % pixels / pixels;
        0.5 + 0.5 * libm::cos(TAU * (turns - self.index as f64 / self.steps as f64))
    }
}
