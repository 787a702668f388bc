//! The gain and the ambient light of each channel, by a local regression of the photo on the pattern.

use glam::Vec3A;

use super::cells::Cells;
use super::optics::Scene;
use crate::numeric::quantile;
use crate::photo::sample;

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
    usual_ambient: Vec3A,
}

impl Shading {
    pub(super) fn new(scene: &Scene<'_>, columns: &[f32]) -> Self {
        let mut shading = Self::regression(scene, columns, None);
        let some = sample(scene.lines.photo.size).step_by(8);
        let decoded: Vec<usize> = some.filter(|&pixel| columns[pixel].is_finite()).collect();
        let clipped = decoded.iter().filter(|&&pixel| scene.is_clipped(pixel)).count();
        if clipped as f32 > CLIPPED * decoded.len() as f32 {
            for _ in 0..CLIPPED_ROUNDS {
                shading = Self::regression(scene, columns, Some(&shading));
            }
        }
        let ambient = |&pixel: &usize| shading.at(scene, pixel)[1];
        let usual =
            [0, 1, 2].map(|channel| quantile(decoded.iter().map(|at| ambient(at)[channel]), 0.5));
        Self { usual_ambient: usual.into(), ..shading }
    }

    fn regression(scene: &Scene<'_>, columns: &[f32], earlier: Option<&Self>) -> Self {
        let terms = |pixel: usize| {
            let column = Some(columns[pixel]).filter(|column| !column.is_nan())?;
            let sent = scene.optics.pattern.at(column).light;
            let seen = match earlier {
                Some(earlier) => scene.light_given(pixel, || {
                    let [gain, ambient] = earlier.at(scene, pixel);
                    gain * sent + ambient
                }),
                None => scene.light(pixel),
            };
            Some([Vec3A::ONE, sent, seen, sent * sent, sent * seen])
        };
        let (size, step) = ([scene.width, scene.height], scene.optics.step);
        let sums = Cells::of_sums(size, CELL * step, ROW_STRIDE * step, terms).blurred(1);
        let cells = sums.map(|sums| {
            let [_, sent, seen, square, product] = sums.map(|sum| sum / (sums[0] + 1e-6));
            let (variance, covariance) = (square - sent * sent, product - sent * seen);
            let grey = covariance.element_sum() / (variance.element_sum() + 1e-4);
            let gain =
                ((covariance + RESTING * grey) / (variance + RESTING)).max(Vec3A::splat(1e-3));
            [gain * sums[0], (seen - gain * sent) * sums[0], sums[0]]
        });
        Self { cells, usual_ambient: Vec3A::ZERO }
    }

    /// The gain and the ambient light. Far from any decoded pixel, the gain is zero.
    #[inline(always)]
    pub(super) fn at(&self, scene: &Scene<'_>, pixel: usize) -> [Vec3A; 2] {
        /// In pixels of weight: so little that any neighbour outweighs it.
        const USUAL: f32 = 0.05;
        let [gain, ambient, weight] = self.cells.at(pixel % scene.width, pixel / scene.width);
        [gain, ambient + USUAL * self.usual_ambient].map(|sum| sum / (weight + USUAL))
    }
}
