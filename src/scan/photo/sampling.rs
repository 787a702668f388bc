//! Choosing a few of a photo's pixels.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::canvas::Size;

const SAMPLED: usize = 16_384;

/// The indices of some pixels, the same for any photo of that size. They lie on no grid, which
/// could keep step with a pattern.
pub(crate) fn sample(size: Size) -> impl Iterator<Item = usize> {
    scattered(size, SAMPLED)
}

/// As [`sample`], for up to so many pixels.
pub(crate) fn scattered(size: Size, count: usize) -> impl Iterator<Item = usize> {
    let count = count.min(size.area());
    let area = size.area();
    (0..count).map(move |index| {
        let scatter = SplitMix64::seed_from_u64(index as u64).next_u32();
        // The product would overflow where usize has 32 bits.
        (index as u64 * area as u64 / count as u64) as usize + scatter as usize % (area / count)
    })
}

/// The indices along some rows and columns, evenly spread. One of the two sorts crosses any stripes.
pub(crate) fn scan_lines(size: Size) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
    const LINES: usize = 16;
    let columns = size.columns();
    let rows = size.rows();
    let spread = |count: usize| (0..LINES).map(move |line| (2 * line + 1) * count / (2 * LINES));
    let across = spread(rows).map(move |y| (y * columns..(y + 1) * columns).step_by(1));
    across.chain(spread(columns).map(move |x| (x..columns * rows).step_by(columns)))
}
