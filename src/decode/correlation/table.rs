//! The code vector of every position, as a camera would see it.

use super::thresholds::CORRELATION;
use crate::decode::plan::{Code, Profile};
use crate::numeric::vectorised;
use crate::parallel;

/// So many positions are scored at once, which fills two vector registers.
pub(super) const BLOCK: usize = 16;
/// In projector pixels. The table goes on so far past the image, so that a peak at its edge has two sides.
const MARGIN: usize = 2;

/// What lies between a frame and its photo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Optics {
    /// The deviation of a Gaussian, in projector pixels.
    pub(super) blur: f32,
    pub(super) projector_gamma: f32,
    pub(super) camera_gamma: f32,
}

pub(super) struct Table {
    /// For each profile, its entry at each position. A block of zeros follows the last.
    rows: Vec<Vec<f32>>,
    /// The positions in each projector pixel.
    density: usize,
    pub(super) length: usize,
}

impl Table {
    pub(super) fn new(code: &Code, optics: Optics) -> Self {
        let density = if optics.blur < CORRELATION.sharp { 2 } else { 1 };
        let profiles: Vec<&Profile> = code.profiles().collect();
        let mut rows: Vec<Vec<f32>> =
            parallel::map(profiles, |profile| blurred(profile, optics, density));
        code.normalise(&mut rows);
        let length = rows[0].len();
        rows.iter_mut().for_each(|row| row.resize(length + BLOCK, 0.0));
        Self { rows, density, length }
    }

    pub(super) fn coordinate(&self, index: f32) -> f32 {
        index / self.density as f32 - MARGIN as f32
    }

    /// The nearest entry to a coordinate.
    pub(super) fn index(&self, coordinate: f32) -> usize {
        (((coordinate + MARGIN as f32) * self.density as f32 + 0.5) as usize).min(self.length - 1)
    }

    /// The correlation of a vector with so many entries from `start` on.
    #[inline(always)]
    pub(super) fn score(&self, vector: &[f32], start: usize, count: usize, scores: &mut Vec<f32>) {
        scores.clear();
        for first in (start..start + count).step_by(BLOCK) {
            let mut sums = [0.0; BLOCK];
            for (row, value) in self.rows.iter().zip(vector) {
                for (sum, entry) in sums.iter_mut().zip(&row[first..first + BLOCK]) {
                    *sum += value * entry;
                }
            }
            scores.extend_from_slice(&sums);
        }
        scores.truncate(count);
    }

    /// For each entry, the correlation above which a vector is nearer to it than to any entry that
    /// lies more than `reach` entries away. That is the cosine of half the least angle to those.
    pub(super) fn decisive_scores(&self, reach: usize) -> Vec<f32> {
        let of_entry = |index: usize| {
            let scores = &mut Vec::new();
            let vector: Vec<f32> = self.rows.iter().map(|row| row[index]).collect();
            vectorised(
                #[inline(always)]
                || self.score(&vector, 0, self.length, scores),
            );
            scores[index.saturating_sub(reach)..self.length.min(index + reach + 1)].fill(-1.0);
            ((1.0 + highest(scores)) / 2.0).sqrt()
        };
        parallel::map(0..self.length, of_entry)
    }
}

#[inline(always)]
pub(super) fn highest(scores: &[f32]) -> f32 {
    let higher = |a: f32, b: f32| if a > b { a } else { b };
    // Lanes that do not wait for each other let the loop vectorise.
    let (blocks, rest) = scores.as_chunks::<8>();
    let mut lanes = [-1.0; 8];
    for block in blocks {
        lanes = std::array::from_fn(|lane| higher(lanes[lane], block[lane]));
    }
    lanes.iter().chain(rest).copied().fold(-1.0, higher)
}

/// Past the image, the light at its edge is taken to go on.
fn blurred(profile: &Profile, optics: Optics, density: usize) -> Vec<f32> {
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
