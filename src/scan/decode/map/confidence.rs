//! How far each pixel of a map can be trusted.

use super::Map;
use crate::parallel;
use crate::scan::decode::positions::median_step;
use crate::scan::numeric::thresholds;

thresholds! {
    /// Rating pixels.
    CONFIDENCE: ConfidenceThresholds {
        /// In camera pixels. Blur mixes two surfaces, or light and shadow, over about this distance.
        reach: usize = 2,
        /// In median changes over that distance. A neighbour that differs by more is another surface.
        same_surface: f32 = 3.0,
        /// As a share of the tolerance, which is added to that for noise and the steps of cells.
        noise: f32 = 0.5,
        /// What remains of every pixel's confidence in a map that failed its check.
        after_refusal: f32 = 0.25,
    }
}

impl Map {
    /// Multiplies the strength of each pixel's signal, from 0 to 1, by the share of its neighbours
    /// that lie on the same surface.
    pub(in crate::scan::decode) fn rate(&mut self, mut strengths: Vec<f32>) {
        let columns = self.size.columns();
        let rows = self.size.rows();
        let count = self.canvases.len();
        let near = |(coordinate, tolerance): (usize, &f32)| {
            let values: Vec<f32> = self.pixels().map(|pixel| pixel[coordinate]).collect();
            let step = median_step(&values, self.size) * CONFIDENCE.reach as f32;
            CONFIDENCE.same_surface * step + CONFIDENCE.noise * tolerance
        };
        let near: Vec<f32> = self.tolerances.iter().enumerate().map(near).collect();
        let is_refused = self.check.as_ref().is_some_and(|check| check.refusal.is_some());
        let overall = if is_refused { CONFIDENCE.after_refusal } else { 1.0 };
        let pixel = |x: usize, y: usize| &self.values[(y * columns + x) * count..][..count];
        let around = |at: usize, end: usize| {
            at.saturating_sub(CONFIDENCE.reach)..end.min(at + CONFIDENCE.reach + 1)
        };
        parallel::for_each(strengths.chunks_mut(columns).enumerate(), |(y, row)| {
            for (x, strength) in row.iter_mut().enumerate() {
                let own = pixel(x, y);
                let across = around(x, columns);
                let down = around(y, rows);
                let agrees =
                    |other: &&[f32]| (0..count).all(|at| (other[at] - own[at]).abs() <= near[at]);
                let others = down.clone().flat_map(|y| across.clone().map(move |x| pixel(x, y)));
                *strength *= overall * others.filter(agrees).count() as f32
                    / (across.len() * down.len()) as f32;
            }
        });
        self.confidence = Some(strengths);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::{Canvas, Mirrors, Orientation, Size};

    #[test]
    fn confidence_falls_beside_a_jump_and_is_zero_in_a_gap() {
        let size = Size::new(30, 30).unwrap();
        let canvas = Canvas { size, mirrors: Mirrors::Square, orientation: Orientation::Vertical };
        let column = |x: usize| if x == 29 { f32::NAN } else { (x + 100 * (x / 15)) as f32 };
        let mut map =
            Map::new(size, vec![(canvas, (0..900).map(|at| column(at % 30)).collect())], vec![1.0]);
        map.rate(vec![1.0; 900]);
        assert_eq!([5, 14, 29].map(|x| map.confidence().unwrap()[300 + x]), [1.0, 0.6, 0.0]);
    }
}
