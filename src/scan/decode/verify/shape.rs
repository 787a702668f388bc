//! Folds and seams: a map of real surfaces runs one way, and seldom jumps.

use glam::Vec2;

use super::check::share;
use super::thresholds::{SAMPLING, SHAPE};
use crate::canvas::Size;
use crate::scan::numeric::quantile;
use crate::scan::photo::scan_lines;

#[derive(Clone, Copy, Debug)]
pub(super) struct Slopes {
    /// The way in which the coordinate mostly grows, as a unit vector.
    pub(super) direction: Vec2,
    /// Its median change from pixel to pixel.
    pub(super) steepness: f32,
    /// The share of the slopes that run backwards.
    pub(super) folds: f32,
    /// The most of that which a valid map has.
    most_folds: f32,
}

impl Slopes {
    /// Its folds, as a share of their limit.
    pub(super) fn folding(&self) -> f32 {
        self.folds / self.most_folds
    }

    /// `resolution` is the change that a map cannot show. `None` where too little is decoded.
    pub(super) fn of(
        values: &[f32],
        size: Size,
        pixels: &[usize],
        resolution: f32,
    ) -> Option<Self> {
        let columns = size.columns();
        let decoded: Vec<usize> =
            pixels.iter().copied().filter(|&at| values[at].is_finite()).collect();
        let slopes = |apart: usize, most: usize| {
            let slope = |&index: &usize| {
                let right =
                    values.get(index + apart).filter(|_| index % columns + apart < columns)?;
                let slope =
                    Vec2::new(*right, *values.get(index + apart * columns)?) - values[index];
                slope.is_finite().then_some(slope)
            };
            let stride = decoded.len().div_ceil(most).max(1);
            decoded.iter().step_by(stride).filter_map(slope).collect::<Vec<_>>()
        };
        let median = |slopes: &[Vec2]| quantile(slopes.iter().map(|slope| slope.length()), 0.5);
        let mut baselines =
            (1..).map(|power| 1 << power).take_while(|apart| 4 * apart <= columns.max(size.rows()));
        let apart = baselines.find(|&apart| {
            median(&slopes(apart, SAMPLING.enough)) >= SHAPE.baseline_change * resolution
        })?;
        let slopes = slopes(apart, SAMPLING.most);
        let units: Vec<Vec2> = slopes.iter().filter_map(|slope| slope.try_normalize()).collect();
        // Doubling the angles finds the axis, even where half of the slopes run backwards.
        let doubled: Vec2 = units.iter().map(|unit| unit.rotate(*unit)).sum();
        let axis = Vec2::from_angle(0.5 * doubled.to_angle());
        let direction = axis * units.iter().map(|unit| unit.dot(axis)).sum::<f32>().signum();
        Some(Self {
            direction,
            steepness: median(&slopes) / apart as f32,
            folds: share(units.iter().map(|unit| unit.dot(direction) < SHAPE.backwards))?,
            most_folds: if apart < SHAPE.long_baseline {
                SHAPE.most_folds
            } else {
                SHAPE.most_coarse_folds
            },
        })
    }
}

/// The share of neighbours with a jump between them, and whether the map goes on from one end of
/// the image to the other.
pub(super) fn seams(values: &[f32], size: Size, least_jump: f32, span: f32) -> (Option<f32>, bool) {
    /// A seam has a surface of so many pixels on either side, which a stray pixel has not.
    const SIDE: usize = 4;
    let mut neighbours = 0;
    let mut jumps = 0;
    let mut wrapping = 0;
    for line in scan_lines(size) {
        let line: Vec<f32> = line.map(|index| values[index]).collect();
        for pair in line.windows(2) {
            neighbours += usize::from((pair[1] - pair[0]).is_finite());
            jumps += usize::from((pair[1] - pair[0]).abs() > least_jump);
        }
        let wraps = |pixels: &[f32]| {
            (0..SIDE).all(|at| (pixels[at + 3 * SIDE] - pixels[at]).abs() > SHAPE.wrap * span)
        };
        wrapping += usize::from(line.windows(4 * SIDE).any(wraps));
    }
    let share = (neighbours >= SAMPLING.enough).then(|| jumps as f32 / neighbours as f32);
    (share, wrapping >= SHAPE.wrapping_lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn map(column: fn(f32) -> f32) -> (Vec<f32>, Size, Vec<usize>) {
        let values = (0..20_000).map(|index| column((index % 200) as f32)).collect();
        (values, Size::new(200, 100).unwrap(), (0..20_000).step_by(7).collect())
    }

    #[test]
    fn a_mirrored_part_is_a_fold_and_a_mirrored_whole_is_none() {
        let folds = |(values, size, pixels): (Vec<f32>, Size, Vec<usize>)| {
            Slopes::of(&values, size, &pixels, 1.0).unwrap().folds
        };
        assert_eq!(folds(map(|x| 200.0 - x)), 0.0);
        assert!((folds(map(|x| (x - 60.0).abs())) - 0.3).abs() < 0.03);
    }

    #[test]
    fn a_jump_in_depth_is_no_wrap() {
        let wraps = |(values, size, _): (Vec<f32>, Size, _)| seams(&values, size, 8.0, 200.0).1;
        assert!(!wraps(map(|x| if x < 90.0 { x } else { x - 50.0 })));
        assert!(wraps(map(|x| (x + 50.0) % 200.0)));
    }
}
