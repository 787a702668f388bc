//! A map against the truth.

use std::fmt;

use serde::Serialize;

use super::Map;
use crate::decode::photo::quantile;
use crate::decode::positions::usual_step;
use crate::error::{Result, invalid};

/// How well a map agrees with the truth. Pixels beside a shadow or a jump in depth see two things
/// at once, and are left out.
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
    pub tolerance: f32,
}

impl Map {
    /// `truth` is laid out like the [values](Self::values), with NaN where no light falls. It may
    /// have x and y where the map has one coordinate.
    pub fn score(&self, truth: &[f32]) -> Result<Score> {
        let (area, count) = (self.size.area(), self.canvases.len());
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
        let (columns, jumps): (_, Vec<f32>) = (
            self.size.columns(),
            coordinates.iter().map(|values| 1.0 + 6.0 * usual_step(values, self.size)).collect(),
        );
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
        let (mut lit, mut wrong, mut errors) = (0, 0, Vec::new());
        for (index, pixel) in self.pixels().enumerate().filter(|&(index, _)| !is_mixed(index)) {
            lit += usize::from(coordinates[0][index].is_finite());
            let error = pixel
                .iter()
                .zip(&coordinates)
                .map(|(value, truth)| (value - truth[index]).abs())
                .max_by(f32::total_cmp);
            match error.filter(|&error| error < self.tolerance) {
                Some(error) => errors.push(error),
                None => wrong += usize::from(pixel[0].is_finite()),
            }
        }
        let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole.max(1) as f64;
        Ok(Score {
            right: percent(errors.len(), lit),
            wrong: percent(wrong, errors.len() + wrong),
            median_error: quantile(errors, 0.5),
            tolerance: self.tolerance,
        })
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { right, wrong, median_error, tolerance } = self;
        write!(
            f,
            "{right:.1}% of lit pixels are right to {tolerance:.1} px, {wrong:.2}% of decoded pixels are wrong, and the median error is {median_error:.3} px"
        )
    }
}
