//! PNG image data for fine textures in black and white, such as speckle and dithers.
//!
//! A general compressor finds its matches by a few bytes, and in two levels those are alike
//! everywhere. So this looks only where the drawing says that it repeats, and for runs.

use zlib_rs::adler32::adler32;

use super::deflate::{Block, MAX_DISTANCE};
use super::{FILTER_NONE, png_row_length, store_png_row};
use crate::formats::{Depth, Raster, Repetition};

/// In bytes. A shorter match would take more bits than its pixels do.
const SHORTEST_COPY: usize = 16;
/// In bytes. The stream is handed on in parts of about this length, which bounds the memory.
const PART_LENGTH: usize = 1 << 18;

/// Gives `write` the zlib stream of all rows, in parts.
pub(super) fn compress_texture<E>(
    raster: &Raster,
    repetition: Repetition,
    mut write: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let mut rows = raster.rows();
    let mut block = match raster.depth {
        Depth::Grey1 => Block::fixed(),
        _ => {
            let lit = raster.find(|pixels| pixels.iter().copied().find(|&byte| byte != 0));
            Block::for_black_and(lit.unwrap_or(u8::MAX))
        }
    };
    let distances = distances(raster, repetition);
    let mut checksum = 1;
    // The last rows, as far back as a match can reach.
    let mut window = Vec::new();
    for y in 0..raster.size().rows() {
        if window.len() > 4 * MAX_DISTANCE {
            window.drain(..window.len() - MAX_DISTANCE);
        }
        let start = window.len();
        window.push(FILTER_NONE);
        store_png_row(rows.pixels(y), raster.depth, &mut window);
        checksum = adler32(checksum, &window[start..]);
        compress_row(&window, start, &distances, &mut block);
        if block.bytes.len() >= PART_LENGTH {
            write(&block.bytes)?;
            block.bytes.clear();
        }
    }
    write(&block.finish(checksum))
}

/// How many bytes back a match may stand: at the repetition, or at the pixel before.
fn distances(raster: &Raster, repetition: Repetition) -> Vec<usize> {
    let pixel = raster.depth.bytes();
    let left = match raster.depth {
        Depth::Grey1 => repetition.left / 8,
        _ => repetition.left * pixel as isize,
    };
    let repeated = (repetition.up * png_row_length(raster)).saturating_add_signed(left);
    [repeated, pixel].into_iter().filter(|distance| (1..=MAX_DISTANCE).contains(distance)).collect()
}

/// Writes the window from `place` on.
fn compress_row(window: &[u8], mut place: usize, distances: &[usize], block: &mut Block) {
    while place < window.len() {
        let rest = &window[place..];
        let found = distances.iter().find_map(|&distance| {
            let earlier = &window[place.checked_sub(distance)?..];
            Some((match_length(rest, earlier)?, distance))
        });
        match found {
            Some((length, distance)) => {
                block.copy(&rest[..length], distance);
                place += length;
            }
            None => {
                let length = rest.len().min(SHORTEST_COPY);
                block.literals(&rest[..length]);
                place += length;
            }
        }
    }
}

/// How many bytes the two start with in common, if those are worth a copy.
fn match_length(bytes: &[u8], earlier: &[u8]) -> Option<usize> {
    let chunks = bytes.as_chunks::<SHORTEST_COPY>().0.iter().zip(earlier.as_chunks().0);
    let whole = SHORTEST_COPY * chunks.take_while(|(own, theirs)| own == theirs).count();
    if whole == 0 {
        return None;
    }
    let rest = bytes[whole..].iter().zip(&earlier[whole..]);
    Some(whole + rest.take_while(|(own, theirs)| own == theirs).count())
}
