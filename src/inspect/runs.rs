//! Telling flat stripes from blended ones, by the runs of equal pixels along a line.

use std::collections::HashSet;

use super::segment::{Stripe, runs};
use crate::color::Rgb;
use crate::sequence::MAX_CODES;

/// Colours. Palettes that people project have no more.
const USUAL_COLORS: usize = 16;

/// Counts of the runs of one line.
pub(super) struct Runs {
    pub(super) colors: usize,
    pixels: usize,
    count: usize,
    single_pixels: usize,
    /// The widths of the runs that are mixtures of their neighbours.
    blends: Vec<usize>,
    /// How many of those are less than half as wide as a stripe.
    slivers: usize,
}

impl Runs {
    pub(super) fn of(line: &[Rgb]) -> Self {
        /// The percentile of the widths that is a stripe's, even where most runs are blends.
        const STRIPE: usize = 90;
        let runs = runs(line);
        let blends: Vec<usize> =
            runs.windows(3).filter(|three| is_blend(three)).map(|three| three[1].0.len()).collect();
        let mut widths: Vec<usize> = runs.iter().map(|(range, _)| range.len()).collect();
        widths.sort_unstable();
        let is_sliver = |&&width: &&usize| 2 * width < widths[widths.len() * STRIPE / 100];
        Self {
            colors: runs.iter().map(|(_, color)| color).collect::<HashSet<_>>().len(),
            pixels: line.len(),
            count: runs.len(),
            single_pixels: widths.iter().filter(|&&width| width == 1).count(),
            slivers: blends.iter().filter(is_sliver).count(),
            blends,
        }
    }

    pub(super) fn are_a_gradient(&self) -> bool {
        /// In percent of the pixels. Scaling blends only those at the edges, which are fewer.
        const BLENDED: usize = 70;
        exceeds(self.blends.iter().sum(), BLENDED, self.pixels) && self.colors > USUAL_COLORS
    }

    pub(super) fn are_blended(&self) -> bool {
        /// In percent of the runs. A palette of greys has mixtures too, but none is a sliver.
        const SLIVERS: usize = 10;
        exceeds(self.slivers, SLIVERS, self.count)
            || self.colors > MAX_CODES
            || self.are_unresolved()
    }

    /// Whether the stripes were so narrow that scaling has left nothing but mixtures.
    fn are_unresolved(&self) -> bool {
        /// In percent of the runs: most are one pixel wide.
        const SINGLE: usize = 50;
        /// In percent of the runs. A palette repeats its colours more often.
        const NEW_COLORS: usize = 25;
        /// In percent of the runs. Fewer colours of a palette lie between their neighbours by chance.
        const BLENDS: usize = 20;
        let is_mixed = exceeds(self.colors, NEW_COLORS, self.count)
            || exceeds(self.blends.len(), BLENDS, self.count);
        exceeds(self.single_pixels, SINGLE, self.count) && self.colors > USUAL_COLORS && is_mixed
    }

    pub(super) fn may_be_noise(&self) -> bool {
        /// In percent of the runs. Random colours hardly ever lie between their neighbours.
        const BLENDS: usize = 5;
        /// In percent of the pixels: nearly each differs from the next.
        const SINGLE: usize = 90;
        100 * self.blends.len() < BLENDS * self.count
            && exceeds(self.single_pixels, SINGLE, self.pixels)
    }
}

fn exceeds(part: usize, percent: usize, whole: usize) -> bool {
    100 * part > percent * whole
}

/// Whether the middle run is a mixture of the other two.
fn is_blend(three: &[Stripe]) -> bool {
    /// In levels. Each of the three colours was rounded.
    const ROUNDING: f64 = 3.0;
    let [a, between, b] = [0, 1, 2].map(|index| three[index].1.0.map(f64::from));
    let along = |color: [f64; 3]| (0..3).map(|c| (color[c] - a[c]) * (b[c] - a[c])).sum::<f64>();
    let share = along(between) / along(b);
    share > 0.0
        && share < 1.0
        && (0..3).all(|c| (a[c] + share * (b[c] - a[c]) - between[c]).abs() <= ROUNDING)
}

/// Scaling leaves a channel alone where only the others change. Compression makes it ripple.
pub(super) fn has_ripples(line: &[Rgb]) -> bool {
    /// In pixels: enough to clear the ringing that sharp filters put around a channel's own edges.
    const REACH: usize = 6;
    /// In levels across three pixels. Even a blurred edge is steeper.
    const EDGE: u8 = 64;
    /// In levels. A channel with an edge of its own nearby swings more.
    const STEADY: u8 = 100;
    let swing = |pixels: &[Rgb], channel: usize| {
        let levels = pixels.iter().map(|color| color.0[channel]);
        levels.clone().max().unwrap_or(0) - levels.min().unwrap_or(0)
    };
    let mut still = 0;
    let mut rippling = 0;
    for around in line.windows(2 * REACH + 1) {
        let middle = &around[REACH - 1..=REACH + 1];
        if (0..3).all(|channel| swing(middle, channel) <= EDGE) {
            continue;
        }
        for channel in (0..3).filter(|&channel| swing(around, channel) < STEADY) {
            if swing(middle, channel) == 0 {
                still += 1;
            } else {
                rippling += 1;
            }
        }
    }
    rippling > still
}
