//! Following the pattern from one matched feature along its line, in both directions.
//!
//! A run keeps the contrast that each channel had at its last change, and the last width of a
//! stripe. Each next feature is judged against those, which cancels the surface's colour and slope.

use glam::Vec3A;

use super::code::FeatureCode;
use super::features::Feature;
use super::thresholds::RUNS;
use crate::scan::numeric::vectorised;

/// A feature of a line, and its label: the index of the feature of the pattern that it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub(super) feature: u16,
    pub(super) label: u16,
    pub(super) fit: f32,
}

/// Consecutive matches on one line, in its order.
#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub(super) matches: Vec<Match>,
    pub(super) score: f32,
}

impl Run {
    pub(super) fn of(matches: &[Match]) -> Self {
        Self { matches: matches.to_vec(), score: matches.iter().map(|step| step.fit).sum() }
    }

    pub(super) fn ends(&self) -> [Match; 2] {
        [self.matches[0], self.matches[self.matches.len() - 1]]
    }

    pub(super) fn with_label(&self, label: u16) -> Option<Match> {
        self.matches.binary_search_by_key(&label, |step| step.label).ok().map(|at| self.matches[at])
    }
}

#[derive(Clone, Copy)]
struct Front {
    feature: usize,
    label: usize,
    contrast: Vec3A,
    /// Camera pixels to a projector pixel.
    magnification: f32,
}

/// Fills `matches` with the best run through `feature` as `label`, over features that are not taken.
pub(super) fn grow(
    features: &[Feature],
    code: &FeatureCode,
    feature: usize,
    label: usize,
    matches: &mut Vec<Match>,
) -> f32 {
    matches.clear();
    let near = &features[feature.saturating_sub(3)..features.len().min(feature + 4)];
    let contrast = near.iter().fold(Vec3A::ZERO, |most, feature| most.max(feature.change.abs()));
    let expected = code.features[label].change;
    let brightness =
        features[feature].change.dot(expected) / (contrast * expected).dot(expected).max(1e-12);
    let (cost, contrast) =
        colour_cost(&features[feature], expected, contrast * brightness.max(RUNS.dimmest_start));
    if cost > RUNS.perfect {
        return 0.0;
    }
    let magnification = |step: isize| {
        let other = features.get(feature.checked_add_signed(step)?)?;
        let there = code.features.get(label.checked_add_signed(step)?)?;
        Some(((other.x - features[feature].x) / (there.at - code.features[label].at)).abs())
    };
    let Some(magnification) =
        [magnification(-1), magnification(1)].into_iter().flatten().reduce(f32::min)
    else {
        return 0.0;
    };
    let front = Front { feature, label, contrast, magnification };
    let before = vectorised(
        #[inline(always)]
        || extend::<-1>(features, code, front, matches),
    );
    matches.reverse();
    matches.push(Match { feature: feature as u16, label: label as u16, fit: RUNS.perfect - cost });
    before + RUNS.perfect - cost
        + vectorised(
            #[inline(always)]
            || extend::<1>(features, code, front, matches),
        )
}

#[inline(always)]
fn extend<const WAY: isize>(
    features: &[Feature],
    code: &FeatureCode,
    mut front: Front,
    matches: &mut Vec<Match>,
) -> f32 {
    let mut score = 0.0;
    let mut best = 0.0;
    let mut bar = 0.0;
    let mut kept = matches.len();
    while score > best - RUNS.hopeless {
        let step = |features_on: isize, labels_on: isize| {
            step(features, code, &front, WAY * features_on, WAY * labels_on)
        };
        let Some(mut next) = step(1, 1) else { break };
        if next.0 < 0.0 {
            for (fit, front) in [step(2, 1), step(1, 2)].into_iter().flatten() {
                if fit - RUNS.skip > next.0 && fit > 0.0 {
                    next = (fit - RUNS.skip, front);
                }
            }
        }
        score += next.0;
        front = next.1;
        matches.push(Match {
            feature: front.feature as u16,
            label: front.label as u16,
            fit: next.0,
        });
        if next.0 < RUNS.doubtful {
            bar = best + RUNS.proof;
        }
        if score > bar {
            best = score;
            bar = score;
            kept = matches.len();
        }
    }
    matches.truncate(kept);
    best
}

#[inline(always)]
fn step(
    features: &[Feature],
    code: &FeatureCode,
    front: &Front,
    features_on: isize,
    labels_on: isize,
) -> Option<(f32, Front)> {
    let feature = front.feature.wrapping_add_signed(features_on);
    let label = front.label.wrapping_add_signed(labels_on);
    let seen = features.get(feature).filter(|feature| !feature.is_matched)?;
    let expected = code.features.get(label)?;
    let magnification = ((seen.x - features[front.feature].x)
        / (expected.at - code.features[front.label].at))
        .abs();
    let width_cost = RUNS.width_cost * (magnification - front.magnification).powi(2)
        / (magnification * front.magnification + 1e-12);
    let (cost, contrast) = colour_cost(seen, expected.change, front.contrast);
    let fit = RUNS.perfect - cost.min(RUNS.perfect + RUNS.misread) - width_cost;
    Some((
        fit,
        Front {
            feature,
            label,
            contrast,
            magnification: 0.5 * (magnification + front.magnification),
        },
    ))
}

/// How far a change is from the expected one, and the contrast to judge the next one by.
#[inline(always)]
fn colour_cost(seen: &Feature, expected: Vec3A, contrast: Vec3A) -> (f32, Vec3A) {
    let weight = (RUNS.own_tolerance * contrast
        + (RUNS.crosstalk_tolerance * contrast.max_element() + RUNS.noise_tolerance * seen.noise))
        .recip();
    let found = seen.change * weight;
    let foreseen = contrast * expected * weight;
    // Shading scales all channels alike, so that costs far less than a change of their ratios.
    let shading =
        (found.dot(foreseen) / (foreseen.length_squared() + 1e-12)).max(RUNS.deepest_shading);
    let dimming = shading.recip();
    let cost = (found * dimming - foreseen).length_squared()
        + RUNS.shading_cost * (shading - 1.0).powi(2) * dimming;
    let trust = if cost < 2.0 * RUNS.perfect { 0.5 } else { 0.0 };
    let shaded = contrast * (1.0 + trust * (shading - 1.0));
    let unexplained = (seen.change - shaded * expected) * expected;
    (cost, (shaded + trust * unexplained).max(RUNS.fastest_fading * shaded))
}
