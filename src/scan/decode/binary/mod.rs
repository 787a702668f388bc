//! Photos of binary planes, to the centres of their cells. Gray code is one such code.
//!
//! It follows Inokuchi, Sato and Matsuda, "Range imaging system for 3-D object recognition" (1984),
//! with the unsure bits of Scharstein and Szeliski, "High-accuracy stereo depth maps using structured
//! light" (2003). It assumes that a pixel gets more light from its own stripe than from all others.

mod bits;
mod lookup;
mod lost;
mod thresholds;

use bits::{Bits, CHUNK, Levels};
pub(super) use bits::{Extremes, extremes};
use lookup::{LookedUp, Lookup};
use lost::{Lost, Voter};
use thresholds::BINARY;

use super::plan::{BinaryCode, Plane};
use super::positions::{Positions, drop_halo, without_slivers, without_specks};
use crate::error::Result;
use crate::parallel;
use crate::scan::decode::capture::Capture;
use crate::scan::photo::scan_lines;

/// What the planes of one coordinate say.
pub(super) struct BinaryReading {
    pub(super) positions: Positions,
    /// How many of the finest planes most pixels could not resolve.
    pub(super) lost: usize,
    /// For each plane, its median contrast as a share of the highest.
    pub(super) contrasts: Vec<f32>,
    /// For each sampled pixel, whether it is a gap only because it is blurred.
    pub(super) is_blurred: Vec<bool>,
    /// Along some lines of the photo, each pixel's word without the lost bits, where it is sure.
    pub(super) words: Vec<Vec<Option<u16>>>,
    /// Each pixel's contrast in the photos' levels, if that was asked for.
    pub(super) modulation: Option<Vec<f32>>,
}

pub(super) fn read(
    code: &BinaryCode,
    extremes: &Extremes,
    capture: &Capture<'_>,
    keeps_modulation: bool,
) -> Result<BinaryReading> {
    let chunks = bits::collect(code, extremes, capture)?;
    let size = capture.size();
    let scale = bits::scale(capture);
    let least = capture.min_contrast() * scale;
    let pixel = |index: usize, least: f32| {
        let Bits { word, unsure, contrast } = &chunks[index / CHUNK];
        let at = index % CHUNK;
        (f32::from(contrast[at]) >= least).then_some((word[at], unsure[at]))
    };
    let well_lit = |&index: &usize| pixel(index, BINARY.well_lit * least);
    let voter = |(place, &index): (usize, &usize)| {
        let contrast = f32::from(chunks[index / CHUNK].contrast[index % CHUNK]) / scale;
        let dark = extremes
            .get(index / CHUNK)
            .map_or(0.0, |[_, low]| f32::from(low[index % CHUNK]) / scale);
        Some(Voter { place, unsure: well_lit(&index)?.1, contrast, dark })
    };
    let sampled: Vec<Voter> = capture.sample().iter().enumerate().filter_map(voter).collect();
    let Lost { lost, contrasts: plane_contrasts } = Lost::among(code, sampled, capture);
    let lookup = Lookup::new(code, lost);
    let step = code.tables[lost].step;
    let unlit = unlit_words(code, lost, capture.sample().iter().filter_map(|&at| pixel(at, least)));

    let placed = |word: u16, unsure: u16| match lookup.find(word, unsure) {
        LookedUp::Cell(cell) if !unlit.contains(&(u32::from(word) >> lost)) => {
            let width = usize::from(cell.width);
            (cell.centre, u8::from(width > step) + u8::from(width > 2 * step))
        }
        _ => (f32::NAN, 0),
    };
    let (mut values, doublings) =
        place_all(&chunks, size.area(), code.planes.len(), lost, least, placed);
    let is_blurred = |&index: &usize| {
        pixel(index, least)
            .is_some_and(|(word, unsure)| matches!(lookup.find(word, unsure), LookedUp::Blurred))
    };
    let is_blurred = capture.sample().iter().map(is_blurred).collect();
    let sure_word = |index: usize| {
        let (word, unsure) = well_lit(&index)?;
        (unsure >> lost == 0).then_some(word >> lost)
    };
    let words = scan_lines(size).map(|line| line.map(sure_word).collect()).collect();

    let mut contrasts: Vec<Levels> = chunks.into_iter().map(|bits| bits.contrast).collect();
    let modulation = keeps_modulation.then(|| {
        let levels = &contrasts.as_flattened()[..size.area()];
        levels.iter().map(|&level| f32::from(level) / scale).collect()
    });
    clear_in_gaps(&mut contrasts, &values);
    drop_halo(&mut values, &contrasts.as_flattened()[..size.area()], size, least);
    if code.shares_edges() {
        values = without_slivers(&values, size, step as f32);
    }
    let values = without_specks(&values, size, step as f32, vec![0.0; size.area()]);
    let positions = Positions { values, max_error: step as f32 / 2.0, doublings };
    Ok(BinaryReading { positions, lost, contrasts: plane_contrasts, is_blurred, words, modulation })
}

/// Each pixel's position, and how often its error doubles. `placed` gives those for a word and its
/// unsure bits, and `least` is the contrast that a pixel needs.
fn place_all(
    chunks: &[Bits],
    area: usize,
    planes: usize,
    lost: usize,
    least: f32,
    placed: impl Fn(u16, u16) -> (f32, u8) + Sync,
) -> (Vec<f32>, Vec<u8>) {
    // Nearly every pixel is unsure of one bit at most, and a table of those has no branch to miss.
    let doubts = (0..planes).map(|bit| 1 << bit).chain([0]);
    let typical: Vec<(f32, u8)> = doubts
        .flat_map(|unsure| (0..1_u32 << planes).map(move |word| (word as u16, unsure)))
        .map(|(word, unsure)| placed(word, unsure))
        .collect();

    let mut values = vec![0.0; area];
    let mut doublings = vec![0; area];
    let outputs = values.chunks_mut(CHUNK).zip(doublings.chunks_mut(CHUNK));
    let least_level = least.ceil().min(f32::from(i16::MAX)) as i16;
    parallel::for_each(outputs.zip(chunks), |((values, doublings), bits)| {
        let pixels = bits.word.iter().zip(&bits.unsure).zip(&bits.contrast);
        for ((value, doublings), ((&word, &unsure), &contrast)) in
            values.iter_mut().zip(doublings).zip(pixels)
        {
            let doubt = unsure >> lost << lost;
            let has_one_doubt_at_most = doubt & doubt.wrapping_sub(1) == 0;
            (*value, *doublings) = if contrast < least_level {
                (f32::NAN, 0)
            } else if has_one_doubt_at_most {
                let doubted_bit = (doubt.trailing_zeros() as usize).min(planes);
                typical[doubted_bit << planes | usize::from(word)]
            } else {
                placed(word, unsure)
            };
        }
    });
    (values, doublings)
}

/// A change of exposure gives a shadow contrast too, but no cell.
fn clear_in_gaps(contrasts: &mut [Levels], values: &[f32]) {
    parallel::for_each(contrasts.iter_mut().zip(values.chunks(CHUNK)), |(contrasts, values)| {
        for (contrast, value) in contrasts.iter_mut().zip(values) {
            *contrast = if value.is_nan() { 0 } else { *contrast };
        }
    });
}

/// Without inverses, a pixel outside the light reads as all dark or all lit if the exposure changed
/// for white or black. Those words are given here where they are far too common.
fn unlit_words(
    code: &BinaryCode,
    lost: usize,
    sampled: impl Iterator<Item = (u16, u16)>,
) -> [u32; 2] {
    let planes = &code.planes[..code.planes.len() - lost];
    if planes.iter().any(Plane::has_inverse) {
        return [u32::MAX; 2];
    }
    let mut counts = vec![0_usize; 1 << planes.len()];
    sampled.for_each(|(word, _)| counts[usize::from(word >> lost)] += 1);
    let seen = counts.iter().filter(|&&count| count > 0).count();
    let typical = counts.iter().sum::<usize>().div_ceil(seen.max(1));
    [0, 1].map(|side| {
        let word = planes
            .iter()
            .fold(0, |word, plane| word << 1 | u32::from(plane.photos[side].is_some()));
        if counts[word as usize] > BINARY.crowded_word * (typical + 1) { word } else { u32::MAX }
    })
}
