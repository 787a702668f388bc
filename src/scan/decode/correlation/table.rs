//! The code vector of every position, as a camera would see it.

use super::thresholds::CORRELATION;
use crate::parallel;
use crate::scan::decode::plan::{Code, Profile};
use crate::scan::numeric::vectorised;

/// So many positions are scored at once, which fills two vector registers.
pub(super) const BLOCK: usize = 16;
pub(super) type Block = [f32; BLOCK];
/// In projector pixels. The table goes on so far past the image, so that a peak at its edge has two
/// sides.
const MARGIN: usize = 2;

/// What lies between a frame and its photo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct BlurAndGamma {
    /// The deviation of a Gaussian, in projector pixels.
    pub(super) blur: f32,
    pub(super) projector_gamma: f32,
    pub(super) camera_gamma: f32,
}

/// The values at one place of the rows, of which each profile has one.
#[derive(Clone, Copy)]
pub(super) struct Vector<'a> {
    pub(super) rows: &'a [Vec<f32>],
    pub(super) place: usize,
}

pub(super) struct CodeTable {
    /// For each profile, its entry at each position. A block of zeros follows the last.
    rows: Vec<Vec<f32>>,
    /// The positions in each projector pixel.
    density: f32,
    pub(super) length: usize,
}

impl CodeTable {
    pub(super) fn new(code: &Code, optics: BlurAndGamma) -> Self {
        let density = if optics.blur < CORRELATION.sharp { 2 } else { 1 };
        let profiles: Vec<&Profile> = code.profiles().collect();
        let mut rows: Vec<Vec<f32>> =
            parallel::map(profiles, |profile| blurred(profile, optics, density));
        code.normalise(&mut rows);
        let length = rows[0].len();
        rows.iter_mut().for_each(|row| row.resize(length + BLOCK, 0.0));
        Self { rows, density: density as f32, length }
    }

    pub(super) fn coordinate(&self, index: f32) -> f32 {
        index / self.density - MARGIN as f32
    }

    /// The nearest entry to a coordinate.
    #[inline(always)]
    pub(super) fn index(&self, coordinate: f32) -> usize {
        let index = ((coordinate + MARGIN as f32) * self.density + 0.5) as i32;
        (index.max(0) as usize).min(self.length - 1)
    }

    /// Appends the correlation of a vector with so many entries from `start` on. The rest of the last
    /// block is -1.
    #[inline(always)]
    pub(super) fn score(
        &self,
        vector: Vector<'_>,
        start: usize,
        count: usize,
        scores: &mut Vec<Block>,
    ) {
        for index in 0..count.div_ceil(BLOCK) {
            let mut sums = [0.0; BLOCK];
            for (row, own) in self.rows.iter().zip(vector.rows) {
                let value = own[vector.place];
                for (sum, entry) in sums.iter_mut().zip(&row[start + index * BLOCK..][..BLOCK]) {
                    *sum += value * entry;
                }
            }
            let wanted = (count - index * BLOCK) as i32;
            for (lane, sum) in (0..).zip(&mut sums) {
                *sum = if lane < wanted { *sum } else { -1.0 };
            }
            scores.push(sums);
        }
    }

    /// For each entry, the correlation above which a vector is nearer to it than to any entry that
    /// lies more than `reach` entries away. That is the cosine of half the least angle to those.
    pub(super) fn decisive_scores(&self, reach: usize) -> Vec<f32> {
        let of_entry = |index: usize| {
            let scores = &mut Vec::new();
            let vector = Vector { rows: &self.rows, place: index };
            vectorised(
                #[inline(always)]
                || self.score(vector, 0, self.length, scores),
            );
            scores.as_flattened_mut()
                [index.saturating_sub(reach)..self.length.min(index + reach + 1)]
                .fill(-1.0);
            ((1.0 + highest(scores)) / 2.0).sqrt()
        };
        parallel::map(0..self.length, of_entry)
    }
}

/// It is at least 0.
#[inline(always)]
pub(super) fn highest(scores: &[Block]) -> f32 {
    // Positive floats are ordered as their bits are, and only a maximum of integers vectorises.
    let mut highest = 0;
    for block in scores {
        for score in block {
            highest = highest.max(score.to_bits().cast_signed());
        }
    }
    f32::from_bits(highest.cast_unsigned())
}

/// Past the image, the light at its edge is taken to go on.
fn blurred(profile: &Profile, optics: BlurAndGamma, density: usize) -> Vec<f32> {
    let reach = (3.0 * optics.blur).ceil() as usize + 1;
    let count = profile.light.len() + 2 * MARGIN;
    let is_bent = profile.has_greys && optics.projector_gamma != 1.0;
    let light = |place: usize| {
        let level =
            profile.light[place.saturating_sub(MARGIN + reach).min(profile.light.len() - 1)];
        if is_bent { libm::powf(level, optics.projector_gamma) } else { level }
    };
    let padded: Vec<f32> = (0..count + 2 * reach).map(light).collect();
    let below = |edge: f32| 0.5 * libm::erff(edge / optics.blur * std::f32::consts::FRAC_1_SQRT_2);

    let mut entries = vec![0.0; count * density];
    for part in 0..density {
        let mut sums = vec![0.0; count];
        for tap in 0..=2 * reach {
            let offset = tap as f32 - reach as f32 - part as f32 / density as f32;
            let weight = below(offset + 0.5) - below(offset - 0.5);
            sums.iter_mut().zip(&padded[tap..]).for_each(|(sum, light)| *sum += weight * light);
        }
        entries[part..].iter_mut().step_by(density).zip(sums).for_each(|(entry, sum)| *entry = sum);
    }
    entries
}
