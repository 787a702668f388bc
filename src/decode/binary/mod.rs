//! Photos of Gray-code planes, to the centres of their cells.

use rayon::prelude::*;

use super::photo::Capture;
use super::photo::Photo;
use super::photo::{quantile, sample};
use super::plan::{GrayCode, Plan};
use super::positions::{Positions, drop_halo, without_specks};
use crate::error::Result;

/// So many photos are in memory at a time, however many planes there are.
const PHOTOS_AT_ONCE: usize = 4;
const CHUNK: usize = 1024;
/// A bit is unsure if its two photos differ by less than so many deviations of the noise.
const SURE_IN_NOISE: f32 = 3.0;
/// Or by less than the contrast over this, as when a plane too fine for the camera leaves a moiré.
const SURE_IN_CONTRAST: i16 = 16;
/// Levels are held as whole numbers up to this, of which a vector register takes twice as many.
const FULL: i16 = 255 * 48;

type Levels = [i16; CHUNK];

/// For each pixel of a chunk: the bits so far, those that were unsure, and the largest contrast.
#[derive(Clone)]
struct Bits {
    code: [u16; CHUNK],
    unsure: [u16; CHUNK],
    contrast: Levels,
}

/// The positions, and how many of the finest planes most pixels could not resolve.
pub(super) fn read(
    code: &GrayCode,
    span: usize,
    plan: &Plan,
    capture: &Capture<'_>,
) -> Result<(Positions, u8)> {
    let chunks = collect_bits(code, plan, capture)?;
    let (size, min_contrast) = (capture.size(), capture.min_contrast() * scale(capture));
    let lit = sample(size).map(|index| (&chunks[index / CHUNK], index % CHUNK));
    let lit = lit.filter(|(bits, index)| f32::from(bits.contrast[*index]) >= 2.0 * min_contrast);
    let usual =
        quantile(lit.map(|(bits, index)| bits.unsure[index].trailing_ones() as f32), 0.4) as u32;
    // One bit more is unsure on the edge of a cell. A few pixels of doubt do no harm either.
    let most = (usual + 1)
        .max((4 / code.step).checked_ilog2().unwrap_or(0))
        .min(code.planes.len().max(2) as u32 - 1);

    let (mut values, mut doublings) = (vec![0.0; size.area()], vec![0; size.area()]);
    let outputs = values.par_chunks_mut(CHUNK).zip(doublings.par_chunks_mut(CHUNK));
    outputs.zip(&chunks).for_each(|((values, doublings), bits)| {
        let (step, span, widest) = (code.step as f32, span as f32, 1 << most);
        let pixels = bits.code.iter().zip(&bits.unsure).zip(&bits.contrast);
        for ((value, doublings), ((&code, &unsure), &contrast)) in
            values.iter_mut().zip(doublings).zip(pixels)
        {
            let (first, count, is_sure) = cells(code, unsure);
            let start = f32::from(first) * step;
            let end = start + f32::from(count) * step;
            let end = if end < span { end } else { span };
            let is_placed = is_sure
                & (u32::from(count) <= widest)
                & (f32::from(contrast) >= min_contrast)
                & (start < end);
            *value = (start + end - 1.0) / 2.0 + if is_placed { 0.0 } else { f32::NAN };
            *doublings = if is_placed { count.trailing_zeros() as u8 } else { 0 };
        }
    });
    let contrasts: Vec<Levels> = chunks.into_par_iter().map(|bits| bits.contrast).collect();
    drop_halo(&mut values, contrasts.as_flattened(), size, min_contrast);
    drop(contrasts);
    let values = without_specks(&values, size, (code.step << usual) as f32, vec![0.0; size.area()]);
    Ok((Positions { values, slack: code.step as f32 / 2.0, doublings }, usual as u8))
}

/// The first of the cells that a code may stand for, their number, and whether those are all.
/// It has no branches, so that it vectorises.
#[inline(always)]
fn cells(code: u16, unsure: u16) -> (u16, u16, bool) {
    let lost = unsure & !unsure.wrapping_add(1);
    let first =
        |gray: u16| [1, 2, 4, 8].into_iter().fold(gray, |bits, by| bits ^ bits >> by) & !lost;
    let count = lost.wrapping_add(1);
    // Only one bit changes at an edge, so doubt about it means that the pixel lies on that edge.
    let is_on_edge = first(code).abs_diff(first(code ^ unsure)) == count;
    (first(code), count, (unsure == lost) | is_on_edge)
}

fn collect_bits(code: &GrayCode, plan: &Plan, capture: &Capture<'_>) -> Result<Vec<Bits>> {
    let has_inverses = code.planes.iter().flatten().all(Option::is_some);
    let references: Vec<usize> =
        plan.white.into_iter().chain(plan.black).filter(|_| !has_inverses).collect();
    let references = capture.photos(&references)?;
    let middle = match (&references[..], code.planes.last()) {
        ([white, black], Some(&[plane, inverse])) => {
            half_lit(white, black, &capture.photo(plane.or(inverse).unwrap_or(0))?)
        }
        _ => 0.5,
    };
    let mut chunks = Vec::new();
    for planes in code.planes.chunks(PHOTOS_AT_ONCE / (1 + usize::from(has_inverses))) {
        let indices: Vec<usize> = planes.iter().flatten().flatten().copied().collect();
        let photos = capture.photos(&indices)?;
        let photo = |index: Option<usize>| {
            indices.iter().position(|&known| Some(known) == index).map(|at| &photos[at])
        };
        let (noise, scale) =
            (capture.exposure().noise.min(capture.assumed_noise()), scale(capture));
        let sure = (SURE_IN_NOISE * noise * scale).ceil() as i16;
        let blank = Bits { code: [0; CHUNK], unsure: [0; CHUNK], contrast: [0; CHUNK] };
        let missing = capture.size().area().div_ceil(CHUNK) - chunks.len();
        chunks.par_extend(rayon::iter::repeat_n(blank, missing));
        let add = |(levels, halfway): &mut ([Levels; 2], Levels),
                   (chunk, bits): (usize, &mut Bits)| {
            let read =
                |photo, levels: &mut Levels| read_levels(photo, chunk * CHUNK, scale, levels);
            if let [white, black] = &references[..] {
                read(white, &mut levels[0]);
                read(black, &mut levels[1]);
                *halfway = between(levels, middle);
            }
            for pair in planes {
                for (levels, &index) in levels.iter_mut().zip(pair) {
                    if let Some(photo) = photo(index) {
                        read(photo, levels);
                    }
                }
                // A photo that is missing would be the other one, mirrored about the halfway level.
                if let Some(missing) = pair.iter().position(Option::is_none) {
                    levels[missing] =
                        std::array::from_fn(|at| 2 * halfway[at] - levels[1 - missing][at]);
                }
                bits.push(levels, sure);
            }
        };
        chunks.par_iter_mut().enumerate().for_each_init(|| ([[0; CHUNK]; 2], [0; CHUNK]), add);
    }
    Ok(chunks)
}

/// The levels at a share of the way from black to white.
fn between([white, black]: &[Levels; 2], share: f32) -> Levels {
    let in_256 = (256.0 * share).round() as i32;
    std::array::from_fn(|at| black[at] + ((i32::from(white[at] - black[at]) * in_256) >> 8) as i16)
}

/// From the photos' levels to those held here.
fn scale(capture: &Capture<'_>) -> f32 {
    f32::from(FULL) / capture.exposure().full
}

fn read_levels(photo: &Photo<'_>, start: usize, scale: f32, levels: &mut Levels) {
    match (photo.bytes().map(|bytes| &bytes[start * photo.channels..]), photo.channels) {
        (Some(grey), 1) => {
            levels.iter_mut().zip(grey).for_each(|(to, &s)| *to = i16::from(s) * (FULL / 255))
        }
        (Some(rgb), _) => {
            let sums = rgb.as_chunks::<3>().0.iter().map(|rgb| rgb.map(i16::from).iter().sum());
            levels.iter_mut().zip(sums).for_each(|(to, sum): (_, i16)| *to = sum * (FULL / 765));
        }
        (None, _) => {
            let mut exact = [0.0; CHUNK];
            photo.levels(start, &mut exact);
            *levels = exact.map(|level| ((level * scale + 0.5) as i16).min(FULL));
        }
    }
}

impl Bits {
    fn push(&mut self, [plane, inverse]: &[Levels; 2], sure: i16) {
        for index in 0..CHUNK {
            let difference = plane[index] - inverse[index];
            let (size, most) = (difference.abs(), self.contrast[index]);
            self.code[index] = self.code[index] << 1 | u16::from(difference > 0);
            self.unsure[index] =
                self.unsure[index] << 1 | u16::from(size < sure.max(most / SURE_IN_CONTRAST));
            self.contrast[index] = size.max(most);
        }
    }
}

/// How far from black to white a half-lit pixel reads. A camera's gamma puts that above a half,
/// which shows where it blurs the finest plane.
fn half_lit(white: &Photo<'_>, black: &Photo<'_>, finest: &Photo<'_>) -> f32 {
    let above_black = |photo: &Photo<'_>| {
        sample(photo.size).map(|index| photo.level(index) - black.level(index)).sum::<f32>()
    };
    (above_black(finest) / above_black(white).max(1.0)).clamp(0.45, 0.75)
}
