//! The shift that a rig gives each sort of feature, learned from how unevenly the features lie.
//!
//! Channels are out of register, by more towards the sides of a lens; light bleeds into the dark
//! side of an edge, more so where it clips; and a feature is pushed by its neighbours in the same
//! channel. All of that follows the colours, which the shape of a surface does not.

use glam::Vec3A;

use super::code::{ExpectedFeature, FeatureCode, FeatureKind};
use super::features::Feature;
use super::grow::Match;
use super::line::ScanLine;
use super::thresholds::CAMERA;
use crate::scan::numeric::{Equation, weighted_fit};

const CAUSES: usize = 10;
type Causes = [f32; CAUSES];

#[derive(Clone, Debug)]
pub(super) struct ColorBias {
    /// For each label: its constant shift, and the factors of its place and of its clipping.
    of_label: Vec<[f32; 3]>,
    length: f32,
}

/// Three matches in a row.
struct Triple {
    /// How far the middle one lies off the line through the others, by each cause and in all.
    bend: Equation<CAUSES>,
    /// In pixels, from the first to the last.
    width: f32,
}

impl Triple {
    fn new(steps: [Match; 3], features: &[Feature], code: &FeatureCode, length: f32) -> Self {
        let places = steps.map(|step| features[usize::from(step.feature)].x);
        let [first, middle, last] = steps.map(|step| code.features[usize::from(step.label)].at);
        let causes = steps.map(|step| {
            let feature = &features[usize::from(step.feature)];
            causes(code, step.label.into(), feature.x / length - 0.5, clipping(feature))
        });
        let share = (middle - first) / (last - first);
        let bend = |[a, b, c]: [f32; 3]| b - a - share * (c - a);
        let terms = std::array::from_fn(|cause| bend(causes.map(|all| all[cause])));
        Self { bend: Equation { terms, value: bend(places) }, width: places[2] - places[0] }
    }
}

impl ColorBias {
    pub(super) fn learn(lines: &[ScanLine], code: &FeatureCode, length: usize) -> Self {
        let length = length as f32;
        let mut triples = Vec::new();
        for ScanLine { features, runs, .. } in lines {
            let threes = runs.iter().flat_map(|run| run.matches.windows(3));
            for three in threes.filter(|three| three.iter().all(|step| step.fit > 0.0)) {
                triples.push(Triple::new([three[0], three[1], three[2]], features, code, length));
            }
        }
        let mut shifts = [0.0; CAUSES];
        // Real bends of the surface are outliers, by a measure that narrows as the fit improves.
        for tolerance in CAMERA.bend_tolerances {
            let weighted = triples.iter().map(|&Triple { bend, width }| {
                (bend, 1.0 / (1.0 + (bend.residual(&shifts) / (tolerance * width)).powi(2)))
            });
            shifts = weighted_fit(weighted, CAMERA.bias_prior);
        }
        let of_label = (0..code.features.len()).map(|label| {
            let shift = |place, clipping| -> f32 {
                let causes = causes(code, label, place, clipping);
                causes.iter().zip(shifts).map(|(cause, shift)| cause * shift).sum()
            };
            [shift(0.0, 0.0), shift(1.0, 0.0) - shift(0.0, 0.0), shift(0.0, 1.0) - shift(0.0, 0.0)]
        });
        Self { of_label: of_label.collect(), length }
    }

    /// Where a feature would lie on a perfect rig.
    pub(super) fn place(&self, features: &[Feature], step: Match) -> f32 {
        let feature = &features[usize::from(step.feature)];
        let [fixed, by_place, by_clipping] = self.of_label[usize::from(step.label)];
        feature.x
            - fixed
            - by_place * (feature.x / self.length - 0.5)
            - by_clipping * clipping(feature)
    }
}

fn clipping(feature: &Feature) -> f32 {
    feature.brightest.min(1.0).powi(6)
}

fn causes(code: &FeatureCode, label: usize, place: f32, clipping: f32) -> Causes {
    let change = code.features[label].change;
    let share = change * change / change.length_squared();
    let bleeding =
        if code.kind == FeatureKind::Edges { share * change.signum() } else { Vec3A::ZERO };
    let is_next = |feature: &&ExpectedFeature| {
        (feature.at - code.features[label].at).abs() < CAMERA.crowding_reach * code.pitch
    };
    let busy = |other: usize| {
        code.features.get(other).filter(is_next).map_or(Vec3A::ZERO, |feature| feature.change.abs())
    };
    let crowding = busy(label.wrapping_sub(1)) - busy(label + 1);
    [
        share.x,
        share.z,
        share.x * place,
        share.z * place,
        bleeding.x,
        bleeding.y,
        bleeding.z,
        bleeding.element_sum() * clipping,
        share.dot(crowding),
        crowding.element_sum(),
    ]
}
