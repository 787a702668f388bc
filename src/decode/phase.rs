//! Photos of one sinusoid's shifts, to its phase at each pixel.

use std::f32::consts::TAU;

use glam::{Mat3A, Vec2, Vec3A};
use rayon::prelude::*;

use super::capture::Capture;
use super::exposure::{Exposure, sample};
use super::fix::drop_halo;
use super::photo::Photo;
use super::plan::Wave;
use crate::error::Result;

/// So many photos are in memory at a time, however many shifts there are.
const PHOTOS_AT_ONCE: usize = 5;
const CHUNK: usize = 2048;
/// A gamma leaves a ripple of note with up to so many shifts.
const MOST_RIPPLING: usize = 5;
const CURVE_POINTS: usize = 4096;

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

/// The phase in turns, or NaN where the sinusoid is too faint.
pub(super) fn read(wave: &Wave, span: usize, capture: &Capture<'_>) -> Result<Vec<f32>> {
    let (weights, indices): (_, Vec<usize>) =
        (wave.weights().unwrap_or_default(), wave.photos.iter().map(|photo| photo.0).collect());
    // Until the last photo is in, these hold the sums of cosines and sines.
    let (mut phases, mut contrasts) = (Vec::new(), Vec::new());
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
        if batch == 0 {
            [phases, contrasts] = [(); 2].map(|()| vec![0.0; capture.size().area()]);
        }
        let (least, chunks) = (
            capture.min_contrast(),
            phases.par_chunks_mut(CHUNK).zip(contrasts.par_chunks_mut(CHUNK)),
        );
        chunks.enumerate().for_each(|(chunk, (phases, contrasts))| {
            let (mut levels, mut sums) = ([0.0; CHUNK], Sums([[0.0; CHUNK]; 2]));
            if batch > 0 {
                sums.0[0][..phases.len()].copy_from_slice(phases);
                sums.0[1][..phases.len()].copy_from_slice(contrasts);
            }
            let mut straight = curve.as_ref().map(|curve| (curve, sums.clone()));
            for (photo, &weight) in photos.iter().zip(weights) {
                photo.levels(chunk * CHUNK, &mut levels);
                sums.add(&levels, weight);
                if let Some((curve, sums)) = &mut straight {
                    levels.iter_mut().for_each(|level| *level = curve.light(*level));
                    sums.add(&levels, weight);
                }
            }
            let Sums([cosines, sines]) = &sums;
            if batch < last {
                phases.copy_from_slice(&cosines[..phases.len()]);
                contrasts.copy_from_slice(&sines[..phases.len()]);
                return;
            }
            let Sums([x, y]) = straight.as_ref().map_or(&sums, |(_, sums)| sums);
            for (index, (phase, contrast)) in (0..CHUNK).zip(phases.iter_mut().zip(contrasts)) {
                *contrast =
                    2.0 * (cosines[index] * cosines[index] + sines[index] * sines[index]).sqrt();
                *phase = if *contrast > least { turns(x[index], y[index]) } else { f32::NAN };
            }
        });
    }
    drop_halo(&mut phases, &contrasts, capture.size(), capture.min_contrast());
    Ok(phases)
}

#[derive(Clone)]
struct Sums([[f32; CHUNK]; 2]);

impl Sums {
    fn add(&mut self, levels: &[f32; CHUNK], weight: Vec2) {
        for (sums, weight) in self.0.iter_mut().zip(weight.to_array()) {
            sums.iter_mut().zip(levels).for_each(|(sum, level)| *sum += weight * level);
        }
    }
}

/// The angle of a point in turns, to 2e-6, in a form that vectorises.
#[inline(always)]
fn turns(x: f32, y: f32) -> f32 {
    let is_steep = y.abs() > x.abs();
    let ratio = if is_steep { x.abs() } else { y.abs() }
        / (if is_steep { y.abs() } else { x.abs() } + 1e-30);
    let square = ratio * ratio;
    let series = 0.999_866
        + square
            * (-0.330_299_5 + square * (0.180_141 + square * (-0.085_133 + square * 0.020_835_1)));
    let octant = ratio * series / TAU;
    let quadrant = if is_steep { 0.25 - octant } else { octant };
    (if x < 0.0 { 0.5 - quadrant } else { quadrant }).copysign(y)
}

/// Undoes the gamma of projector and camera together.
struct Curve {
    lights: Vec<f32>,
    points_per_level: f32,
}

impl Curve {
    fn new(gamma: f32, full: f32) -> Self {
        let light = |point: usize| (point as f32 / (CURVE_POINTS - 1) as f32).powf(gamma);
        Self {
            lights: (0..CURVE_POINTS).map(light).collect(),
            points_per_level: (CURVE_POINTS - 1) as f32 / full,
        }
    }

    fn light(&self, level: f32) -> f32 {
        self.lights[((level * self.points_per_level + 0.5) as i32 as usize).min(CURVE_POINTS - 1)]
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
        let point = |levels: &[f32]| {
            levels.iter().zip(weights).map(|(&level, &weight)| weight * level).sum::<Vec2>()
        };
        let pixels = sample(capture.size())
            .map(|index| photos.iter().map(|photo| photo.level(index)).collect::<Vec<_>>());
        let pixels: Vec<Vec<f32>> =
            pixels.filter(|levels| point(levels).length() > 1.5 * capture.min_contrast()).collect();
        let to_first = Vec2::from_angle(first_phase as f32);
        let bunching = |gamma: f32| {
            let curve = Self::new(gamma, full);
            let of_pixel = |levels: &Vec<f32>| {
                let lights =
                    levels.iter().zip(weights).map(|(&level, &weight)| weight * curve.light(level));
                let unit = lights.sum::<Vec2>().normalize_or_zero().rotate(to_first);
                weights.iter().fold(Vec2::X, |power, _| power.rotate(unit)).x
            };
            pixels.iter().map(of_pixel).sum::<f32>() / pixels.len() as f32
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
            assert!((super::turns(7.0 * x, 7.0 * y) - y.atan2(x) / super::TAU).abs() < 3e-6);
        }
    }
}
