//! Finding and undoing the gamma of projector and camera together.

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use super::sums::{CHUNK, Chunk, weigh};
use crate::decode::photo::Capture;
use crate::decode::photo::Photo;
use crate::decode::photo::{Exposure, sample};

/// A gamma leaves a ripple of note with up to so many shifts.
pub(super) const MOST_RIPPLING: usize = 5;
const CURVE_POINTS: usize = 4096;

/// The light of each level.
pub(super) struct Curve {
    points: Box<[f32; CURVE_POINTS]>,
    points_per_level: f32,
}

impl Curve {
    fn new(gamma: f32, full: f32) -> Self {
        let light = |point: usize| (point as f32 / (CURVE_POINTS - 1) as f32).powf(gamma);
        Self {
            points: Box::new(std::array::from_fn(light)),
            points_per_level: (CURVE_POINTS - 1) as f32 / full,
        }
    }

    pub(super) fn straighten(&self, levels: &mut Chunk) {
        // Adding this leaves the nearest whole number in the lowest bits, sooner than a cast does.
        const NO_FRACTION: f32 = 8_388_608.0;
        let last = Vec4::splat((CURVE_POINTS - 1) as f32);
        for four in levels.as_chunks_mut().0 {
            *four = ((Vec4::from(*four) * self.points_per_level).min(last) + NO_FRACTION).into();
        }
        for level in levels {
            *level = self.points[level.to_bits() as usize % CURVE_POINTS];
        }
    }

    /// A gamma bunches the phases of N shifts at N places, while a scene has all phases alike. This
    /// finds the gamma that evens them out, unless they are even already or none does.
    pub(super) fn find(
        photos: &[Photo<'_>],
        weights: &[Vec2],
        first_phase: f64,
        capture: &Capture<'_>,
    ) -> Option<Self> {
        let Exposure { full, .. } = capture.exposure();
        let levels_of = |index: usize| {
            let mut levels = [0.0; MOST_RIPPLING];
            levels.iter_mut().zip(photos).for_each(|(level, photo)| *level = photo.level(index));
            let point: Vec2 = weights.iter().zip(levels).map(|(&by, level)| by * level).sum();
            (point.length() > 1.5 * capture.min_contrast()).then_some(levels)
        };
        let sampled: Vec<usize> = sample(capture.size()).collect();
        let pixels: Vec<_> = sampled.into_par_iter().filter_map(levels_of).collect();
        let to_first = Vec2::from_angle(first_phase as f32);
        let bunching = |gamma: f32| {
            let curve = Self::new(gamma, full);
            let of_chunk = |pixels: &[[f32; MOST_RIPPLING]]| {
                let mut levels = vec![[0.0; CHUNK]; photos.len()];
                for (photo, levels) in levels.iter_mut().enumerate() {
                    levels.iter_mut().zip(pixels).for_each(|(level, pixel)| *level = pixel[photo]);
                    curve.straighten(levels);
                }
                let mut sums = [[0.0; CHUNK]; 2];
                weigh(&levels, weights, &mut sums);
                let of_pixel = |at: usize| {
                    let unit =
                        Vec2::new(sums[0][at], sums[1][at]).normalize_or_zero().rotate(to_first);
                    weights.iter().fold(Vec2::X, |power, _| power.rotate(unit)).x
                };
                (0..pixels.len()).map(of_pixel).sum()
            };
            // Summed in order, so that the thread count cannot change it.
            let sums: Vec<f32> = pixels.par_chunks(CHUNK).map(of_chunk).collect();
            sums.iter().sum::<f32>() / pixels.len() as f32
        };
        let plain = bunching(1.0);
        if pixels.len() < 500 || plain.abs() < 2.5 / (pixels.len() as f32).sqrt() {
            return None;
        }
        // The nearest change of sign, looking both ways from 1.
        let mut known = [(1.0, plain); 2];
        for step in 1..=7 {
            for (way, (before, was)) in [1, -1].into_iter().zip(&mut known) {
                let gamma = 1.2_f32.powi(way * step);
                let now = bunching(gamma);
                if now * plain <= 0.0 {
                    return Some(Self::new(
                        *before + (gamma - *before) * *was / (*was - now),
                        full,
                    ));
                }
                (*before, *was) = (gamma, now);
            }
        }
        None
    }
}
