//! Photos of one sinusoid's shifts, to its phase at each pixel.

mod curve;
mod sums;

use glam::Vec4;
use rayon::prelude::*;

use super::photo::Capture;
use super::plan::Wave;
use super::positions::drop_halo;
use crate::error::Result;
use curve::{Curve, MOST_RIPPLING};
use sums::{CHUNK, Chunk, turns, weigh};

/// So many photos are in memory at a time, however many shifts there are.
const PHOTOS_AT_ONCE: usize = MOST_RIPPLING;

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
