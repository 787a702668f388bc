//! A stripe pattern as the row of features that a line across it passes.

use std::ops::Range;

use glam::Vec3A;

use super::thresholds::{FEATURES, RUNS};
use crate::color::Rgb;
use crate::scan::decode::plan::StripeLayout;

impl StripeLayout {
    /// The ways in which a camera may see it. It may or may not resolve a narrow gap, and the
    /// projector's gamma bends the levels between off and on.
    pub(super) fn looks(&self) -> Vec<(FeatureKind, f32)> {
        let has_gap = self.stripes.windows(2).any(|pair| pair[0].0.end < pair[1].0.start);
        let kinds: &[FeatureKind] = match (self.has_profile, has_gap) {
            (true, _) => &[FeatureKind::Peaks],
            (false, true) => &[FeatureKind::Peaks, FeatureKind::Edges],
            (false, false) => &[FeatureKind::Edges],
        };
        let mut levels: Vec<u8> = self.stripes.iter().flat_map(|(_, color)| color.0).collect();
        levels.sort_unstable();
        levels.dedup();
        let gammas: &[f32] = if levels.len() > 2 { &[1.0, 2.2] } else { &[1.0] };
        kinds.iter().flat_map(|&kind| gammas.iter().map(move |&gamma| (kind, gamma))).collect()
    }
}

/// What is looked for along a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FeatureKind {
    /// The changes of colour between stripes.
    Edges,
    /// The middles of stripes that have dark between them.
    Peaks,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ExpectedFeature {
    /// The change of each channel across an edge, or the colour of a peak, from -1 to 1.
    pub(super) change: Vec3A,
    /// Its stripe coordinate.
    pub(super) at: f32,
    /// Whether the stripes before and after it can be told from a shadow.
    pub(super) lit: [bool; 2],
}

/// So many features in a row are looked up.
pub(super) const KEY_FEATURES: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct FeatureCode {
    pub(super) kind: FeatureKind,
    pub(super) pitch: f32,
    /// Of the projector.
    pub(super) gamma: f32,
    mirrored: bool,
    /// In the order of the photo's lines.
    pub(super) features: Vec<ExpectedFeature>,
    /// The key of each window, with the index of its middle feature, sorted.
    windows: Vec<(u16, u16)>,
    /// How many features it takes to tell one place from all others, if each is read right.
    pub(super) unique_length: f32,
    /// How many more make a match by chance e times rarer.
    pub(super) features_per_nat: f32,
}

impl FeatureCode {
    pub(super) fn new(
        design: &StripeLayout,
        (kind, gamma): (FeatureKind, f32),
        mirrored: bool,
    ) -> Self {
        let top = design.stripes.iter().flat_map(|(_, color)| color.0).max().unwrap_or(1);
        let light =
            |color: Rgb| Vec3A::from(color.0.map(|l| (f32::from(l) / f32::from(top)).powf(gamma)));
        let between = |end: usize, start: usize| (end + start) as f32 / 2.0 - 0.5;
        let stripes = &design.stripes;
        let mut features: Vec<ExpectedFeature> = match kind {
            FeatureKind::Peaks => (stripes.iter())
                .map(|(lit, color)| ExpectedFeature {
                    change: light(*color),
                    at: between(lit.end, lit.start),
                    lit: [true; 2],
                })
                .collect(),
            FeatureKind::Edges => {
                let dark = |at: usize| [(at..at, Rgb::BLACK)];
                let all = [
                    &dark(stripes[0].0.start),
                    &stripes[..],
                    &dark(stripes[stripes.len() - 1].0.end),
                ]
                .concat();
                let edge = |pair: &[(Range<usize>, Rgb)]| ExpectedFeature {
                    change: light(pair[1].1) - light(pair[0].1),
                    at: between(pair[0].0.end, pair[1].0.start),
                    lit: [0, 1].map(|side| pair[side].1 != Rgb::BLACK),
                };
                all.windows(2).map(edge).collect()
            }
        };
        features.retain(|feature| feature.change != Vec3A::ZERO);
        if mirrored {
            features.reverse();
            let sign = if kind == FeatureKind::Edges { -1.0 } else { 1.0 };
            for feature in &mut features {
                feature.change *= sign;
                feature.lit.reverse();
            }
        }
        let keys = features
            .windows(KEY_FEATURES)
            .map(|window| key([0, 1, 2].map(|i| class(window[i].change))));
        let mut windows: Vec<(u16, u16)> = keys.zip(1..=u16::MAX).collect();
        windows.sort_unstable();

        let colors: std::collections::HashSet<Rgb> =
            stripes.iter().map(|&(_, color)| color).collect();
        let choices = (colors.len() as f32 - 1.0).clamp(1.5, 6.0);
        let features_per_nat = choices.ln().recip();
        let unique_length = (features.len().max(1) as f32).ln() * features_per_nat;
        Self {
            kind,
            gamma,
            mirrored,
            pitch: design.pitch(),
            features,
            windows,
            unique_length,
            features_per_nat,
        }
    }

    /// Another design, seen in the same way.
    pub(super) fn for_design(&self, design: &StripeLayout) -> Self {
        Self::new(design, (self.kind, self.gamma), self.mirrored)
    }

    /// The features that stand in the middle of a window with these classes.
    pub(super) fn candidates(&self, classes: [u8; KEY_FEATURES]) -> impl Iterator<Item = usize> {
        let key = key(classes);
        let first = self.windows.partition_point(|window| window.0 < key);
        self.windows[first..]
            .iter()
            .take_while(move |window| window.0 == key)
            .map(|window| window.1.into())
    }

    /// The number of features in a row that match by chance once in e^`nats` places of a photo.
    pub(super) fn length_for(&self, nats: f32) -> f32 {
        (self.unique_length + nats * self.features_per_nat)
            .min(RUNS.longest_needed * self.features.len() as f32)
            .max(3.0)
    }
}

/// Whether each channel falls, rests or rises, as one of 27 numbers.
pub(super) fn class(change: Vec3A) -> u8 {
    let bar = Vec3A::splat(FEATURES.channel_changes * change.abs().max_element());
    let digits = Vec3A::select(
        change.cmpgt(bar),
        Vec3A::splat(2.0),
        Vec3A::select(change.cmplt(-bar), Vec3A::ZERO, Vec3A::ONE),
    );
    digits.dot(Vec3A::new(9.0, 3.0, 1.0)) as u8
}

fn key(classes: [u8; KEY_FEATURES]) -> u16 {
    classes.into_iter().fold(0, |key, class| key * 27 + u16::from(class))
}
