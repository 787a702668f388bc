//! Photos of one sinusoid's shifts, to its wrapped phase at each pixel.
//!
//! It is the least-squares fit of Greivenkamp, "Generalized data reduction for heterodyne
//! interferometry" (1984), which takes any known shifts. It assumes one exposure for all of them.

mod response;
mod sums;
mod thresholds;

use glam::Vec2;

pub(super) use response::Nonlinearity;
use response::{MOST_RIPPLING, Shifts, linear, remove_ripple};
use sums::{CHUNK, Chunk, turns};
use thresholds::RESPONSE;

use super::plan::Wave;
use super::positions::{Buffers, drop_wide_halo};
use crate::error::Result;
use crate::parallel;
use crate::scan::decode::capture::Capture;
use crate::scan::numeric::vectorised;
use crate::scan::photo::Photo;

/// So many photos are in memory at a time, however many shifts there are.
const PHOTOS_AT_ONCE: usize = MOST_RIPPLING;

/// What one sinusoid says.
pub(super) struct PhaseReading {
    /// In turns, or NaN where the sinusoid is too faint.
    pub(super) phases: Vec<f32>,
    /// From trough to crest, in the photos' levels. Only the finest sinusoid has it.
    pub(super) modulation: Vec<f32>,
    pub(super) response: Nonlinearity,
}

/// `finer` is the response of the next finer sinusoid, which serves one that is too long to show
/// its own. A pixel needs every phase, so the boundaries of shadows are dropped from the finest alone.
pub(super) fn read(
    wave: &Wave,
    finer: Option<Nonlinearity>,
    span: usize,
    capture: &Capture<'_>,
    buffers: &mut Buffers,
) -> Result<PhaseReading> {
    let weights = wave.weights().unwrap_or_default();
    let count = wave.photos.len();
    let indices: Vec<usize> = wave.photos.iter().map(|photo| photo.0).collect();
    let last = (count - 1) / PHOTOS_AT_ONCE * PHOTOS_AT_ONCE;
    let earlier = sums_of(&indices[..last], &weights, capture)?;
    let photos = capture.photos(&indices[last..])?;
    let weights = &weights[last..];
    let size = capture.size();
    let full = capture.exposure().full;
    let least = capture.min_contrast();
    let first = Vec2::new(libm::cos(wave.photos[0].1) as f32, libm::sin(wave.photos[0].1) as f32);
    let mut response = Nonlinearity::default();
    if count <= MOST_RIPPLING && wave.has_even_shifts() {
        let shifts = Shifts { photos: &photos, weights, first, full, min_contrast: least };
        let own = (wave.period * RESPONSE.fewest_periods <= span as f64).then(|| shifts.response());
        response = own.flatten().or(finer).unwrap_or_default();
        response.ripple = response.ripple.filter(|_| response.shifts == count);
    }
    let curve = response.camera.map(|[a, b, c]| [a, b / full, c / (full * full)]);

    let of_chunk = |chunk: usize, phases: &mut Chunk, modulation: &mut Chunk| {
        vectorised(
            #[inline(always)]
            || {
                let mut plain = earlier.get(chunk).copied().unwrap_or([[0.0; CHUNK]; 2]);
                let mut straightened = [[0.0; CHUNK]; 2];
                add(
                    &photos,
                    weights,
                    chunk,
                    &mut plain,
                    curve.map(|curve| (curve, &mut straightened)),
                );

                for at in 0..CHUNK {
                    modulation[at] =
                        2.0 * (plain[0][at] * plain[0][at] + plain[1][at] * plain[1][at]).sqrt();
                }
                let sums = if curve.is_some() { &mut straightened } else { &mut plain };
                for at in 0..CHUNK {
                    let gap = if modulation[at] > least { 0.0 } else { f32::NAN };
                    phases[at] = turns(sums[0][at], sums[1][at]) + gap;
                }
                if let Some(ripple) = response.ripple {
                    remove_ripple(phases, sums, ripple, first, count);
                }
            },
        )
    };
    let padded = size.area().next_multiple_of(CHUNK);
    let mut phases = buffers.take(padded);
    let mut modulation = if finer.is_none() { buffers.take(padded) } else { Vec::new() };
    let mut wanted = modulation.as_chunks_mut().0.iter_mut();
    let chunks = phases.as_chunks_mut().0.iter_mut().map(|phases| (phases, wanted.next()));
    parallel::for_each(chunks.enumerate(), |(chunk, (phases, modulation))| match modulation {
        Some(modulation) => of_chunk(chunk, phases, modulation),
        None => of_chunk(chunk, phases, &mut [0.0; CHUNK]),
    });
    phases.truncate(size.area());
    modulation.truncate(size.area());
    if finer.is_none() {
        drop_wide_halo(&mut phases, &modulation, size, least);
    }
    Ok(PhaseReading { phases, modulation, response })
}

/// The weighted sums of some photos, of which only a few are in memory at a time.
fn sums_of(indices: &[usize], weights: &[Vec2], capture: &Capture<'_>) -> Result<Vec<[Chunk; 2]>> {
    let mut all = Vec::new();
    for (indices, weights) in indices.chunks(PHOTOS_AT_ONCE).zip(weights.chunks(PHOTOS_AT_ONCE)) {
        let photos = capture.photos(indices)?;
        all.resize(capture.size().area().div_ceil(CHUNK), [[0.0; CHUNK]; 2]);
        parallel::for_each(all.iter_mut().enumerate(), |(chunk, sums)| {
            vectorised(
                #[inline(always)]
                || add(&photos, weights, chunk, sums, None),
            );
        });
    }
    Ok(all)
}

/// Adds the photos to the sums of a chunk, and through the camera's curve to a second pair of sums.
#[inline(always)]
fn add(
    photos: &[Photo<'_>],
    weights: &[Vec2],
    chunk: usize,
    plain: &mut [Chunk; 2],
    mut straightened: Option<([f32; 3], &mut [Chunk; 2])>,
) {
    let mut levels = [0.0; CHUNK];
    for (photo, &weight) in photos.iter().zip(weights) {
        photo.levels(chunk * CHUNK, &mut levels);
        sums::add(&levels, weight, plain, |level| level);
        if let Some((curve, sums)) = &mut straightened {
            sums::add(&levels, weight, sums, |level| linear(*curve, level));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::canvas::Size;

    #[test]
    fn a_gamma_of_the_projector_leaves_no_ripple_even_in_a_lit_room() {
        for shifts in 3..=5 {
            let size = Size::new(400, 60).unwrap();
            let period = 41.3;
            let wave = Wave::with_even_shifts(period.into(), shifts);
            let load = |shift: usize| {
                let level = |index: usize| {
                    let angle = TAU * (index % 400) as f32 / period + wave.photos[shift].1 as f32;
                    (12_000.0 + 45_000.0 * (0.5 + 0.5 * angle.cos()).powf(2.2)) as u16
                };
                Photo::new_16(size, (0..size.area()).map(level).collect::<Vec<_>>())
            };
            let capture = Capture::new(&load, vec![String::new(); shifts], None);
            let phases = read(&wave, None, 400, &capture, &mut Buffers::default()).unwrap().phases;
            for (x, phase) in phases[..400].iter().enumerate() {
                let error = phase - x as f32 / period;
                assert!((error - error.round()).abs() < 0.002, "{shifts} shifts: {error} at {x}");
            }
        }
    }
}
