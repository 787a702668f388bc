//! From the centres of cells to a ramp through them.

use super::outliers::median_step;
use crate::canvas::Size;
use crate::parallel;

/// In camera pixels to each side. Cells that stand in for unresolved planes are narrower than twice
/// this.
const WIDEST: usize = 4;

/// Averages each position over one cell's width, which takes the steps out of an even slope.
///
/// Only pairs of opposite neighbours in the same or the next cell count, so nothing leaks across a
/// jump in depth, and a gap pulls no position aside.
pub(crate) fn smoothed(values: &[f32], size: Size, cell: f32) -> Vec<f32> {
    let reach = ((0.5 * cell / median_step(values, size)).round() as usize).clamp(1, WIDEST);
    let columns = size.columns();
    let rows = size.rows();
    let mean = |index: usize| {
        let own = values[index];
        let mut sum = own;
        let mut count = 1.0;
        for (stride, place, side) in
            [(1, index % columns, columns), (columns, index / columns, rows)]
        {
            for step in (1..=reach.min(place).min(side - 1 - place)).map(|step| step * stride) {
                let before = values[index - step];
                let after = values[index + step];
                if (before - own).abs() <= cell && (after - own).abs() <= cell {
                    sum = sum + before + after;
                    count += 2.0;
                }
            }
        }
        sum / count
    };
    parallel::of_pixels(values.len(), mean)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_staircase_comes_nearer_to_its_ramp_and_a_jump_stays() {
        let truth = |index: usize| (index % 80) as f32 + if index % 80 < 40 { 0.0 } else { 200.0 };
        let cells: Vec<f32> =
            (0..80 * 40).map(|index| (truth(index) / 4.0).floor() * 4.0 + 1.5).collect();
        let smooth = smoothed(&cells, Size::new(80, 40).unwrap(), 4.0);
        let errors = |values: &[f32]| {
            (0..values.len()).map(|at| (values[at] - truth(at)).abs()).collect::<Vec<_>>()
        };
        assert!(errors(&smooth).iter().sum::<f32>() < 0.7 * errors(&cells).iter().sum::<f32>());
        assert!(errors(&smooth).iter().all(|&error| error <= 1.5));
    }
}
