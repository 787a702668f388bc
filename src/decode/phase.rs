//! Photos of one sinusoid's shifts, to its phase at each pixel.

use std::f32::consts::TAU;

use glam::{Mat3A, Vec2, Vec3A, Vec4};
use rayon::prelude::*;

use super::capture::Capture;
use super::exposure::{Exposure, sample};
use super::fix::drop_halo;
use super::photo::Photo;
use super::plan::Wave;
use crate::error::Result;

/// So many photos are in memory at a time, however many shifts there are.
const PHOTOS_AT_ONCE: usize = 5;
const CHUNK: usize = 512;
/// A gamma leaves a ripple of note with up to so many shifts.
const MOST_RIPPLING: usize = 5;
const CURVE_POINTS: usize = 4096;

type Chunk = [f32; CHUNK];

impl Wave {
    /// What each photo adds to the cosine and sine of the phase, in the least-squares fit.
    /// `None` where the shifts are too few or too alike.
    pub(super) fn weights(&self) -> Option<Vec<Vec2>> {
        let terms = self
            .photos
            .iter()
            .map(|&(_, phase)| Vec3A::new(phase.cos() as f32, -phase.sin() as f32, 1.0));
        let count = self.photos.len() as f32;
        let normal: Mat3A =
            terms.clone().map(|t| Mat3A::from_cols(t * t.x, t * t.y, t * t.z) / count).sum();
        (normal.determinant() > 1e-3)
            .then(|| terms.map(|term| (normal.inverse() * term / count).truncate()).collect())
    }
}

/// The phase in turns, or NaN where the sinusoid is too faint. A pixel needs every phase, so the
/// rims of shadows are dropped from the finest alone.
pub(super) fn read(
    wave: &Wave,
    is_finest: bool,
    span: usize,
    capture: &Capture<'_>,
) -> Result<Vec<f32>> {
    let (weights, indices): (_, Vec<usize>) =
        (wave.weights().unwrap_or_default(), wave.photos.iter().map(|photo| photo.0).collect());
    // Until the last photo is in, these hold the sums of cosines and sines.
    let (mut phases, mut contrasts) = (Vec::<Chunk>::new(), Vec::<Chunk>::new());
    let last = (indices.len() - 1) / PHOTOS_AT_ONCE;
    for (batch, (indices, weights)) in
        indices.chunks(PHOTOS_AT_ONCE).zip(weights.chunks(PHOTOS_AT_ONCE)).enumerate()
    {
        let photos = capture.photos(indices)?;
        // Evening out the phases takes many periods, each with many phases.
        let can_even = wave.photos.len() <= MOST_RIPPLING
            && wave.period > 3.0 * indices.len() as f64
            && wave.period * 8.0 <= span as f64;
        let curve =
            can_even.then(|| Curve::find(&photos, weights, wave.photos[0].1, capture)).flatten();
        let least = Vec4::splat(capture.min_contrast());
        let of_chunk = |(levels, sums): &mut (Vec<Chunk>, [Chunk; 2]), chunk: usize| {
            photos.iter().zip(&mut *levels).for_each(|(photo, to)| photo.levels(chunk * CHUNK, to));
            weigh(levels, weights, sums);
            for (sums, earlier) in sums.iter_mut().zip([&phases, &contrasts]).filter(|_| batch > 0)
            {
                sums.iter_mut().zip(&earlier[chunk]).for_each(|(sum, earlier)| *sum += earlier);
            }
            if batch < last {
                return (sums[0], sums[1]);
            }
            let contrast: Chunk = std::array::from_fn(|at| {
                2.0 * (sums[0][at] * sums[0][at] + sums[1][at] * sums[1][at]).sqrt()
            });
            if let Some(curve) = &curve {
                levels.iter_mut().for_each(|levels| curve.straighten(levels));
                weigh(levels, weights, sums);
            }
            let [x, y] = sums;
            let others = y.as_chunks().0.iter().zip(contrast.as_chunks().0);
            for (x, (&y, &contrast)) in x.as_chunks_mut().0.iter_mut().zip(others) {
                let phase = turns((*x).into(), y.into());
                *x = Vec4::select(Vec4::from(contrast).cmpgt(least), phase, Vec4::NAN).into();
            }
            (*x, contrast)
        };
        let buffers = || (vec![[0.0; CHUNK]; photos.len()], [[0.0; CHUNK]; 2]);
        let chunks = (0..capture.size().area().div_ceil(CHUNK)).into_par_iter();
        let chunks = chunks.map_init(buffers, of_chunk);
        if batch == last && !is_finest {
            phases = chunks.map(|(phases, _)| phases).collect();
        } else {
            (phases, contrasts) = chunks.unzip();
        }
    }
    let mut phases = phases.into_flattened();
    phases.truncate(capture.size().area());
    if is_finest {
        drop_halo(&mut phases, contrasts.as_flattened(), capture.size(), capture.min_contrast());
    }
    Ok(phases)
}

/// Sets `x` and `y` to the cosine and sine sums of each pixel.
fn weigh(photos: &[Chunk], weights: &[Vec2], [x, y]: &mut [Chunk; 2]) {
    const LANES: usize = 16;
    for (block, (x, y)) in x.as_chunks_mut().0.iter_mut().zip(y.as_chunks_mut().0).enumerate() {
        let (mut cosines, mut sines) = ([0.0; LANES], [0.0; LANES]);
        for (levels, weight) in photos.iter().zip(weights) {
            for (lane, level) in levels.as_chunks::<LANES>().0[block].iter().enumerate() {
                cosines[lane] += weight.x * level;
                sines[lane] += weight.y * level;
            }
        }
        (*x, *y) = (cosines, sines);
    }
}

/// The angles of four points in turns, to 2e-6.
#[inline(always)]
fn turns(x: Vec4, y: Vec4) -> Vec4 {
    let ratio = x.abs().min(y.abs()) / (x.abs().max(y.abs()) + 1e-30);
    let terms = [-0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let series = terms
        .into_iter()
        .fold(Vec4::splat(0.020_835_1 / TAU), |sum, term| sum * (ratio * ratio) + term / TAU);
    let octant = ratio * series;
    let quadrant = Vec4::select(y.abs().cmpgt(x.abs()), 0.25 - octant, octant);
    Vec4::select(x.cmplt(Vec4::ZERO), 0.5 - quadrant, quadrant).copysign(y)
}

/// Undoes the gamma of projector and camera together.
struct Curve {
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

    fn straighten(&self, levels: &mut Chunk) {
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
    fn find(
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_quick_angle_matches_the_plain_one() {
        for step in -1000..1000 {
            let (y, x) = (step as f32 * 0.003_14).sin_cos();
            let quick = super::turns(super::Vec4::splat(7.0 * x), super::Vec4::splat(7.0 * y));
            assert!((quick.x - y.atan2(x) / super::TAU).abs() < 3e-6);
        }
    }
}
