//! Comparing each plane's photo with its inverse, or with the middle of each pixel's range.

use rayon::prelude::*;

use super::thresholds::BINARY;
use crate::error::Result;
use crate::parallel;
use crate::scan::decode::capture::Capture;
use crate::scan::decode::plan::{BinaryCode, Plane, Range};
use crate::scan::numeric::vectorised;
use crate::scan::photo::{Photo, sample};

/// So many photos are in memory at a time, however many planes there are.
const PHOTOS_AT_ONCE: usize = 4;
pub(super) const CHUNK: usize = 1024;
/// Levels are held as whole numbers up to this, of which a vector register takes twice as many.
const FULL: i16 = 255 * 48;

pub(super) type Levels = [i16; CHUNK];
/// For each chunk, the level of each pixel when it is lit and when it is dark.
pub(crate) type Extremes = Vec<[Levels; 2]>;

/// For each pixel of a chunk: the bits so far, those that were unsure, and the largest contrast.
#[derive(Clone)]
pub(super) struct Bits {
    pub(super) word: [u16; CHUNK],
    pub(super) unsure: [u16; CHUNK],
    pub(super) contrast: Levels,
}

/// Each pixel's range, which planes without an inverse are compared with.
pub(crate) fn extremes(range: &Range, capture: &Capture<'_>) -> Result<Extremes> {
    let (indices, are_references) = match range {
        Range::References(both) => (&both[..], true),
        Range::Extremes(all) => (&all[..], false),
    };
    let mut chunks = Extremes::new();
    for indices in indices.chunks(PHOTOS_AT_ONCE) {
        let photos = capture.photos(indices)?;
        chunks.resize(capture.size().area().div_ceil(CHUNK), [[0; CHUNK], [FULL; CHUNK]]);
        let scale = scale(capture);
        parallel::for_each(chunks.iter_mut().enumerate(), |(chunk, [high, low])| {
            let read = |photo, to: &mut Levels| read_levels(photo, chunk * CHUNK, scale, to);
            if are_references {
                read(&photos[0], high);
                return read(&photos[1], low);
            }
            let mut levels = [0; CHUNK];
            for photo in &photos {
                read(photo, &mut levels);
                for ((high, low), level) in high.iter_mut().zip(&mut *low).zip(levels) {
                    *high = level.max(*high);
                    *low = level.min(*low);
                }
            }
        });
    }
    Ok(chunks)
}

/// `extremes` may be empty if every plane has its inverse.
pub(super) fn collect(
    code: &BinaryCode,
    extremes: &Extremes,
    capture: &Capture<'_>,
) -> Result<Vec<Bits>> {
    let has_inverses = code.planes.iter().all(Plane::has_inverse);
    let middle = if has_inverses { 0.5 } else { half_lit(code, extremes, capture)? };
    let mut chunks = Vec::new();
    for planes in code.planes.chunks(PHOTOS_AT_ONCE / (1 + usize::from(has_inverses))) {
        let indices: Vec<usize> = planes.iter().flat_map(|plane| plane.photos).flatten().collect();
        let photos = capture.photos(&indices)?;
        let mut photos = photos.iter();
        let pairs: Vec<[Option<&Photo<'_>>; 2]> = planes
            .iter()
            .map(|plane| plane.photos.map(|has| has.and_then(|_| photos.next())))
            .collect();
        let noise = capture.exposure().noise.min(capture.assumed_noise());
        let scale = scale(capture);
        let sure = (BINARY.sure_in_noise * noise * scale).ceil() as i16;
        let blank = Bits { word: [0; CHUNK], unsure: [0; CHUNK], contrast: [0; CHUNK] };
        let missing = capture.size().area().div_ceil(CHUNK) - chunks.len();
        chunks.par_extend(rayon::iter::repeat_n(blank, missing));
        let add = |levels: &mut [Levels; 2], (chunk, bits): (usize, &mut Bits)| {
            vectorised(
                #[inline(always)]
                || {
                    for pair in &pairs {
                        for (levels, photo) in levels.iter_mut().zip(pair) {
                            if let Some(photo) = photo {
                                read_levels(photo, chunk * CHUNK, scale, levels);
                            }
                        }
                        if let Some(missing) = pair.iter().position(Option::is_none) {
                            levels[missing] =
                                mirrored(&levels[1 - missing], &extremes[chunk], middle);
                        }
                        bits.push(levels, sure);
                    }
                },
            );
        };
        chunks.par_iter_mut().enumerate().for_each_init(|| [[0; CHUNK]; 2], add);
    }
    // Where the projector does not reach, a black photo that is too bright would pass for contrast.
    if !has_inverses {
        parallel::for_each(chunks.iter_mut().zip(extremes), |(bits, [high, low])| {
            (0..CHUNK).for_each(|at| bits.contrast[at] = bits.contrast[at].min(high[at] - low[at]));
        });
    }
    Ok(chunks)
}

/// What the inverse of a photo would show: its levels, mirrored about a share of the range.
#[inline(always)]
fn mirrored(levels: &Levels, [high, low]: &[Levels; 2], share: f32) -> Levels {
    let in_256 = (256.0 * share).round() as i32;
    let mut inverse = [0; CHUNK];
    for at in 0..CHUNK {
        let halfway = low[at] + ((i32::from(high[at] - low[at]) * in_256) >> 8) as i16;
        inverse[at] = 2 * halfway - levels[at];
    }
    inverse
}

/// From the photos' levels to those held here.
pub(super) fn scale(capture: &Capture<'_>) -> f32 {
    f32::from(FULL) / capture.exposure().full
}

#[inline(always)]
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
    #[inline(always)]
    fn push(&mut self, [plane, inverse]: &[Levels; 2], sure: i16) {
        for index in 0..CHUNK {
            let difference = plane[index] - inverse[index];
            let size = difference.abs();
            let most = self.contrast[index];
            let is_unsure = size < sure.max(most / BINARY.sure_in_contrast);
            self.word[index] = self.word[index] << 1 | u16::from(difference > 0);
            self.unsure[index] = self.unsure[index] << 1 | u16::from(is_unsure);
            self.contrast[index] = size.max(most);
        }
    }
}

/// How far from black to white a half-lit pixel reads. A camera's gamma puts that above a half,
/// which shows where it blurs the finest plane.
fn half_lit(code: &BinaryCode, extremes: &Extremes, capture: &Capture<'_>) -> Result<f32> {
    let finest = &code.planes[code.planes.len() - 1];
    if finest.edges_within(0.0, f32::MAX) < BINARY.half_lit_edges {
        return Ok(0.5);
    }
    let photo = capture.photo(finest.photo())?;
    let scale = scale(capture);
    let mut lit = 0.0;
    let mut range = 0.0;
    for index in sample(photo.size) {
        let [high, low] =
            [0, 1].map(|side| f32::from(extremes[index / CHUNK][side][index % CHUNK]));
        lit = lit + photo.level(index) * scale - low;
        range = range + high - low;
    }
    Ok((lit / f32::max(range, 1.0)).clamp(BINARY.half_lit[0], BINARY.half_lit[1]))
}
