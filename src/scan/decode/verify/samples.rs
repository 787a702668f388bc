//! The sampled pixels that the projector clearly lights, in every photo that was read.

use super::evidence::Evidence;
use super::thresholds::SAMPLING;
use crate::scan::decode::capture::{Capture, Sampled};
use crate::scan::decode::plan::{Plan, Plane};
use crate::scan::numeric::quantile;

pub(super) struct LitSamples {
    /// The places in the capture's sample of all pixels whose level changes strongly.
    pub(super) strong: Vec<usize>,
    /// Those of them on which photos are compared.
    pub(super) pixels: Vec<usize>,
    /// For each of these, its level when it is dark and its range above that.
    pub(super) ranges: Vec<(f32, f32)>,
    /// For each photo, its level at each of these as a share of the range. Empty if it was not read.
    pub(super) shares: Vec<Vec<f32>>,
    /// The places of some pixels that the room lights and the projector does not.
    pub(super) room: Vec<usize>,
}

impl LitSamples {
    pub(super) fn of(plan: &Plan, evidence: &[Evidence], capture: &Capture<'_>) -> Self {
        let count = capture.sample().len();
        let [low, high] =
            between_pairs(plan, evidence, capture).unwrap_or_else(|| extremes(plan, capture));
        let range = |pixel: usize| high[pixel] - low[pixel];
        let well_lit = quantile((0..count).map(range), SAMPLING.well_lit_quantile);
        let least =
            (SAMPLING.strong * well_lit).max(SAMPLING.strong_in_contrasts * capture.min_contrast());
        let strong: Vec<usize> = (0..count).filter(|&pixel| range(pixel) > least).collect();
        let stride = strong.len().div_ceil(SAMPLING.most).max(1);
        let pixels: Vec<usize> = strong.iter().copied().step_by(stride).collect();
        let shares = |photo: &Sampled| {
            pixels.iter().map(|&pixel| (photo.levels[pixel] - low[pixel]) / range(pixel)).collect()
        };
        let is_room = |&pixel: &usize| {
            range(pixel) < capture.min_contrast() && low[pixel] > SAMPLING.strong * least
        };
        Self {
            shares: capture
                .sampled
                .iter()
                .map(|photo| photo.get().map_or(Vec::new(), shares))
                .collect(),
            ranges: pixels.iter().map(|&pixel| (low[pixel], range(pixel))).collect(),
            room: (0..count).filter(is_room).take(SAMPLING.enough).collect(),
            strong,
            pixels,
        }
    }

    /// The level of one of the pixels in a photo.
    pub(super) fn level(&self, photo: usize, at: usize) -> f32 {
        self.ranges[at].0 + self.shares[photo][at] * self.ranges[at].1
    }

    /// How far one of the pixels swings among some photos, as a share of its range.
    pub(super) fn swing(&self, photos: &[(usize, f64)], at: usize) -> f32 {
        let shares = || photos.iter().map(|photo| self.shares[photo.0][at]);
        shares().fold(f32::MIN, f32::max) - shares().fold(f32::MAX, f32::min)
    }
}

/// Each sampled pixel's darkest and brightest level.
fn extremes(plan: &Plan, capture: &Capture<'_>) -> [Vec<f32>; 2] {
    let count = capture.sample().len();
    let mut low = vec![f32::MAX; count];
    let mut high = vec![0.0; count];
    let photos = capture.sampled.iter().enumerate().filter(|&(index, _)| !plan.shows_lines(index));
    for photo in photos.filter_map(|(_, photo)| photo.get()) {
        for ((low, high), &level) in low.iter_mut().zip(&mut high).zip(&photo.levels) {
            *low = if level < *low { level } else { *low };
            *high = if level > *high { level } else { *high };
        }
    }
    [low, high]
}

/// Each sampled pixel's median dark and lit level under the planes that have inverses. Medians pass
/// over the photos that automatic exposure changed, in which the whole room would seem lit.
fn between_pairs(
    plan: &Plan,
    evidence: &[Evidence],
    capture: &Capture<'_>,
) -> Option<[Vec<f32>; 2]> {
    let pair = |plane: &Plane| {
        let [lit, inverse] = plane.photos.map(|photo| capture.sampled[photo?].get());
        lit.zip(inverse)
    };
    let resolved = plan.axes.iter().zip(evidence).flat_map(|(axis, evidence)| {
        let planes = axis.planes_in_use();
        &planes[..planes.len() - evidence.lost]
    });
    let pairs: Vec<(&Sampled, &Sampled)> = resolved.map(pair).collect::<Option<_>>()?;
    if pairs.is_empty() {
        return None;
    }
    let mut values = vec![0.0; pairs.len()];
    let mut typical = |pixel: usize, of_pair: fn(f32, f32) -> f32| {
        for (value, (one, other)) in values.iter_mut().zip(&pairs) {
            *value = of_pair(one.levels[pixel], other.levels[pixel]);
        }
        *values.select_nth_unstable_by(pairs.len() / 2, f32::total_cmp).1
    };
    let pixels = 0..capture.sample().len();
    let low: Vec<f32> = pixels.clone().map(|pixel| typical(pixel, f32::min)).collect();
    let high =
        pixels.map(|pixel| low[pixel] + typical(pixel, |one, other| (one - other).abs())).collect();
    Some([low, high])
}
