//! The gain and the ambient light of each channel, by a local regression of the photo on the pattern.

use std::ops::Range;

use glam::Vec3A;

use super::cells::{Cells, add};
use super::scene::LinearPhoto;
use crate::scan::numeric::quantile;
use crate::scan::photo::sample;

/// In steps. With one pass of blur, a regression then spans four stripes.
const CELL: usize = 10;
/// Rows that near each other say the same of the shading.
const ROW_STRIDE: usize = 5;
/// The variance of the pattern below which a channel takes the gain of the others.
const RESTING: f32 = 0.01;
/// The share of clipped pixels from which they bias a regression.
const CLIPPED: f32 = 0.02;
/// Each further regression fills the clipped pixels from the last, and halves its bias.
const CLIPPED_ROUNDS: usize = 2;

pub(super) struct Shading {
    /// The gain and the ambient light, each times the weight that follows them.
    cells: Cells<3>,
    /// Of the whole photo.
    typical_ambient: Vec3A,
}

/// The shading of one place.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lighting {
    pub(super) gain: Vec3A,
    pub(super) ambient: Vec3A,
}

impl Lighting {
    /// The light that the camera gets of what the projector sends.
    #[inline(always)]
    pub(super) fn expected(&self, sent: Vec3A) -> Vec3A {
        self.gain * sent + self.ambient
    }
}

impl Shading {
    pub(super) fn new(scene: &LinearPhoto<'_>, columns: &[f32]) -> Self {
        let mut shading = Self::regression(scene, columns, None);
        let some = sample(scene.lines.photo.size).step_by(8);
        let decoded: Vec<usize> = some.filter(|&pixel| columns[pixel].is_finite()).collect();
        let clipped = decoded.iter().filter(|&&pixel| scene.is_clipped(pixel)).count();
        if clipped as f32 > CLIPPED * decoded.len() as f32 {
            for _ in 0..CLIPPED_ROUNDS {
                shading = Self::regression(scene, columns, Some(&shading));
            }
        }
        let ambient = |&pixel: &usize| shading.at(pixel % scene.width, pixel / scene.width).ambient;
        let ambients: Vec<Vec3A> = decoded.iter().map(ambient).collect();
        let typical =
            [0, 1, 2].map(|channel| quantile(ambients.iter().map(|own| own[channel]), 0.5));
        Self { typical_ambient: typical.into(), ..shading }
    }

    fn regression(scene: &LinearPhoto<'_>, columns: &[f32], earlier: Option<&Self>) -> Self {
        let of_row = |xs: Range<usize>, y: usize| {
            let lighting = earlier.map(|earlier| earlier.at(xs.start.midpoint(xs.end - 1), y));
            let mut sums = [Vec3A::ZERO; 5];
            for pixel in xs.map(|x| y * scene.width + x).filter(|&pixel| !columns[pixel].is_nan()) {
                let sent = scene.optics.pattern.at(columns[pixel]).light;
                let seen = match lighting {
                    Some(own) => scene.light_given(pixel, own.expected(sent)),
                    None => scene.light(pixel),
                };
                sums = add(sums, [Vec3A::ONE, sent, seen, sent * sent, sent * seen]);
            }
            sums
        };
        let step = scene.optics.step;
        let cells =
            Cells::of_sums(scene, CELL * step, ROW_STRIDE * step, of_row).blurred(|sums, _| {
                let share = (sums[0] + 1e-6).recip();
                let [_, sent, seen, square, product] = sums.map(|sum| sum * share);
                let variance = square - sent * sent;
                let covariance = product - sent * seen;
                let grey = covariance.element_sum() / (variance.element_sum() + 1e-4);
                let gain =
                    ((covariance + RESTING * grey) / (variance + RESTING)).max(Vec3A::splat(1e-3));
                [gain * sums[0], (seen - gain * sent) * sums[0], sums[0]]
            });
        Self { cells, typical_ambient: Vec3A::ZERO }
    }

    /// Far from any decoded pixel, the gain is zero.
    #[inline(always)]
    pub(super) fn at(&self, x: usize, y: usize) -> Lighting {
        /// In pixels of weight: so little that any neighbour outweighs it.
        const TYPICAL: f32 = 0.05;
        let [gain, ambient, weight] = self.cells.at(x, y);
        let share = (weight + TYPICAL).recip();
        Lighting { gain: gain * share, ambient: (ambient + TYPICAL * self.typical_ambient) * share }
    }
}
