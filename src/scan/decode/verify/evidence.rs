//! What the check needs of one coordinate, gathered while its large arrays are still there.

use std::time::Duration;

use web_time::Instant;

use super::residual::{self, Residuals};
use super::seams::{Exchange, healing_exchange};
use super::shape::{self, Slopes};
use super::thresholds::SHAPE;
use crate::scan::decode::binary;
use crate::scan::decode::capture::Capture;
use crate::scan::decode::plan::{Axis, BinaryCode, Hierarchy, Plane};
use crate::scan::decode::positions::Positions;
use crate::scan::decode::resolution::Sharpness;

#[derive(Default)]
pub(crate) struct Evidence {
    /// At the sampled pixels.
    pub(super) positions: Vec<f32>,
    /// For each of them, whether blur explains a gap in the binary code. Empty without one.
    pub(super) is_blurred: Vec<bool>,
    /// How many of the finest planes the camera does not resolve.
    pub(crate) lost: usize,
    /// The finest that it does.
    pub(crate) finest_plane: Option<Sharpness>,
    /// The coarsest lost plane, if blur cannot explain its loss.
    pub(crate) unshown: Option<usize>,
    /// Whether the camera resolves no plane of the binary code.
    pub(crate) is_too_fine: bool,
    pub(super) exchange: Option<Exchange>,
    pub(super) residuals: Vec<Residuals>,
    /// Of the binary code or the stripes, where finer frames refine them.
    pub(super) coarse: Option<Slopes>,
    pub(super) slopes: Option<Slopes>,
    pub(super) seams: Option<f32>,
    pub(super) wraps: bool,
    /// A photo whose stripes go on past the pattern's end.
    pub(crate) wrong_cut: Option<usize>,
    pub(super) time: Duration,
}

impl Evidence {
    pub(crate) fn add_binary(&mut self, code: &BinaryCode, reading: &binary::BinaryReading) {
        let start = Instant::now();
        self.is_blurred = reading.is_blurred.clone();
        self.lost = reading.lost;
        let resolved = code.planes.len() - reading.lost;
        let finest = Sharpness::of_plane(code, &reading.contrasts, resolved - 1);
        let is_unexplained =
            |plane: &Plane| !finest.explains_loss_of(2.0 * plane.narrowest() as f32);
        self.unshown = code.planes.get(resolved).is_some_and(is_unexplained).then_some(resolved);
        self.finest_plane = Some(finest);
        self.exchange = healing_exchange(&reading.words, &code.tables[reading.lost]);
        self.time += start.elapsed();
    }

    pub(crate) fn add_coarse(&mut self, coarse: &Positions, capture: &Capture<'_>) {
        let start = Instant::now();
        self.coarse =
            Slopes::of(&coarse.values, capture.size(), capture.sample(), 2.0 * coarse.max_error);
        self.time += start.elapsed();
    }

    pub(crate) fn add_phases(
        &mut self,
        axis: &Axis,
        hierarchy: &Hierarchy,
        phases: &[Vec<f32>],
        coarse: Option<&Positions>,
        capture: &Capture<'_>,
    ) {
        let start = Instant::now();
        let size = capture.size();
        let pixels = capture.sample();
        let coarse = coarse.map(|all| (all, axis.binary.is_some()));
        self.residuals =
            residual::of(hierarchy, phases, coarse, (size, axis.canvas.span() as f32), pixels);
        self.time += start.elapsed();
    }

    pub(crate) fn add_result(&mut self, axis: &Axis, values: &[f32], capture: &Capture<'_>) {
        let start = Instant::now();
        let size = capture.size();
        let pixels = capture.sample();
        let resolution = match (axis.waves.last(), &axis.binary) {
            (Some(wave), _) => SHAPE.phase_resolution * wave.period as f32,
            _ if axis.correlated.is_some() => 0.25 * axis.tolerance(),
            (None, Some(code)) => code.tables[self.lost].step as f32,
            (None, None) => 0.5 * axis.tolerance(),
        };
        self.positions = pixels.iter().map(|&index| values[index]).collect();
        self.slopes = Slopes::of(values, size, pixels, resolution);
        if let Some(slopes) = &mut self.slopes {
            // Shifts the other way mirror every period, so the coarse code knows the direction.
            if self.coarse.is_some_and(|coarse| coarse.direction.dot(slopes.direction) < 0.0) {
                slopes.folds = 1.0 - slopes.folds;
            }
            if axis.grey_photos().next().is_some() {
                let jump = SHAPE.baseline_change * resolution + SHAPE.jump * slopes.steepness;
                (self.seams, self.wraps) =
                    shape::seams(values, size, jump, axis.canvas.span() as f32);
            }
        }
        self.time += start.elapsed();
    }
}
