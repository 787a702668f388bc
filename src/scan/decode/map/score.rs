//! A map against the truth.

use std::fmt;

use serde::Serialize;

use super::Map;
use crate::error::{Result, invalid};
use crate::scan::decode::positions::median_step;
use crate::scan::numeric::quantile;

/// How well a map agrees with the truth. Pixels beside a shadow or a jump in depth see two things
/// at once, and are left out of all but the unmasked scores.
///
/// It displays as a one-line summary, and serialises as JSON.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Score {
    /// The percentage of lit pixels that are placed within the tolerance.
    pub right: f64,
    /// The percentage of decoded pixels that are not, or are unlit.
    pub wrong: f64,
    /// Of the right pixels, in projector pixels.
    pub median_error: f32,
    /// In projector pixels: half a stripe, half the finest period, or a Gray cell but at least 2.
    /// Each coordinate is held to its own, and this is the larger.
    pub tolerance: f32,
    /// As `right`, with no pixel left out.
    pub right_unmasked: f64,
    /// As `wrong`, with no pixel left out.
    pub wrong_unmasked: f64,
}

impl Map {
    /// `truth` is laid out like the [values](Self::values), with NaN where no light falls. It may
    /// have x and y where the map has one coordinate.
    ///
    /// # Errors
    /// If `truth` has another length.
    pub fn score(&self, truth: &[f32]) -> Result<Score> {
        let area = self.size.area();
        let count = self.canvases.len();
        let [a, b, c] = self.canvases[0].linear();
        let coordinates: Vec<Vec<f32>> = match truth.len() {
            length if length == count * area => (0..count)
                .map(|first| truth[first..].iter().step_by(count).copied().collect())
                .collect(),
            length if length == 2 * area => {
                vec![truth.as_chunks().0.iter().map(|[x, y]| a * x + b * y + c).collect()]
            }
            length => {
                return Err(invalid!(
                    "the truth has {length} values, and the map has the shape {:?}; give the truth of these photos",
                    self.shape()
                ));
            }
        };
        let columns = self.size.columns();
        let jumps: Vec<f32> =
            coordinates.iter().map(|values| 1.0 + 6.0 * median_step(values, self.size)).collect();
        let is_mixed = |index: usize| {
            let around = [1, columns - 1, columns, columns + 1]
                .into_iter()
                .flat_map(|step| [index.wrapping_sub(step), index + step]);
            let around = around
                .filter(|&other| other < area && (other % columns).abs_diff(index % columns) <= 1);
            coordinates.iter().zip(&jumps).any(|(values, &jump)| {
                let differs = |other: f32| {
                    other.is_nan() != values[index].is_nan() || (other - values[index]).abs() > jump
                };
                around.clone().any(|other| differs(values[other]))
            })
        };
        // The lit, the right and the wrong pixels: of all, and of those that see one thing.
        let mut counts = [[0; 3]; 2];
        let mut errors = Vec::new();
        for (index, pixel) in self.pixels().enumerate() {
            let off = || {
                pixel.iter().zip(&coordinates).map(|(value, truth)| (value - truth[index]).abs())
            };
            let is_right = off().zip(&self.tolerances).all(|(off, &tolerance)| off < tolerance);
            let sorts =
                [coordinates[0][index].is_finite(), is_right, pixel[0].is_finite() && !is_right];
            let is_plain = !is_mixed(index);
            for counts in &mut counts[..1 + usize::from(is_plain)] {
                counts.iter_mut().zip(sorts).for_each(|(count, is)| *count += usize::from(is));
            }
            errors.extend((is_right && is_plain).then(|| off().fold(0.0, f32::max)));
        }
        let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole.max(1) as f64;
        let [(right_unmasked, wrong_unmasked), (right, wrong)] =
            counts.map(|[lit, right, wrong]| (percent(right, lit), percent(wrong, right + wrong)));
        let median_error = quantile(errors, 0.5);
        let tolerance = self.tolerances.iter().copied().fold(0.0, f32::max);
        Ok(Score { right, wrong, median_error, tolerance, right_unmasked, wrong_unmasked })
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { right, wrong, median_error, tolerance, wrong_unmasked, .. } = self;
        write!(
            f,
            "{right:.1}% of lit pixels are right to {tolerance:.1} px, {wrong:.2}% of decoded pixels are wrong ({wrong_unmasked:.2}% with those beside shadows and jumps), and the median error is {median_error:.3} px"
        )
    }
}
