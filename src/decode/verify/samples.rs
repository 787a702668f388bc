//! The sampled pixels that the projector clearly lights, in every photo that was read.

use super::thresholds::SAMPLING;
use crate::decode::capture::Capture;
use crate::numeric::quantile;

pub(super) struct Samples {
    /// The places in the capture's sample of all pixels whose level changes strongly.
    pub(super) strong: Vec<usize>,
    /// Those of them on which photos are compared.
    pub(super) pixels: Vec<usize>,
    /// For each of these, its darkest level in any photo and its range above that.
    pub(super) ranges: Vec<(f32, f32)>,
    /// For each photo, its level at each of these as a share of the range. Empty if it was not read.
    pub(super) shares: Vec<Vec<f32>>,
}

impl Samples {
    pub(super) fn of(capture: &Capture<'_>) -> Self {
        let levels = || capture.sampled.iter().map(|photo| photo.get().map(|photo| &photo.levels));
        let count = capture.sample().len();
        let (mut low, mut high) = (vec![f32::MAX; count], vec![0.0; count]);
        for levels in levels().flatten() {
            for ((low, high), &level) in low.iter_mut().zip(&mut high).zip(levels) {
                *low = if level < *low { level } else { *low };
                *high = if level > *high { level } else { *high };
            }
        }
        let range = |pixel: usize| high[pixel] - low[pixel];
        let least = (SAMPLING.strong * quantile((0..count).map(range), SAMPLING.well_lit_quantile))
            .max(SAMPLING.strong_in_contrasts * capture.min_contrast());
        let strong: Vec<usize> = (0..count).filter(|&pixel| range(pixel) > least).collect();
        let stride = strong.len().div_ceil(SAMPLING.most).max(1);
        let pixels: Vec<usize> = strong.iter().copied().step_by(stride).collect();
        let shares = |levels: &Vec<f32>| {
            pixels.iter().map(|&pixel| (levels[pixel] - low[pixel]) / range(pixel)).collect()
        };
        Self {
            shares: levels().map(|levels| levels.map(shares).unwrap_or_default()).collect(),
            ranges: pixels.iter().map(|&pixel| (low[pixel], range(pixel))).collect(),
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
        shares().fold(0.0, f32::max) - shares().fold(1.0, f32::min)
    }
}
