//! The bias of each edge that is left once the [bias by colour](super::color_bias) is gone.
//!
//! A Bayer mosaic and a JPEG's chroma pull each sort of edge towards their grid of two pixels, and
//! each edge of the pattern has a shift of its own. Both are learned by backfitting, from the
//! residuals of the features against a parabola through their neighbours. A real ridge that follows
//! one stripe over most of the photo is taken for such a shift.

use std::f32::consts::PI;

use glam::{Mat3A, Vec3A, Vec4};

use super::code::{FeatureCode, FeatureKind, class};
use super::color_bias::ColorBias;
use super::line::ScanLine;
use super::thresholds::EDGE_BIAS;
use crate::scan::numeric::{outer, quantile};

/// The features to each side through which the parabola goes.
const SIDE: usize = 4;
const SPAN: usize = 2 * SIDE + 1;
/// The sorts of [`class`].
const CLASSES: usize = 27;
/// The places within two pixels at which the bias towards the grid is tabulated.
const PHASES: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct EdgeBias {
    /// For each label, its own shift in pixels, and its class.
    of_label: Vec<(f32, usize)>,
    /// For each class, the factors of two harmonics of the grid.
    grid_terms: [Vec4; CLASSES],
    harmonics: [Vec4; PHASES],
    /// Whether the stripes are not as uneven as the pattern's, so that another number was shown.
    pub(super) lacks_rounding: bool,
}

/// Features with consecutive labels.
struct Chain {
    first: usize,
    /// Each one's place as it was found, and without the bias.
    places: Vec<[f32; 2]>,
}

/// How far one feature lies off the parabola through its neighbours, in pixels.
struct Residual {
    label: usize,
    found: f32,
    residual: f32,
    /// In pixels: the width of the stripes there.
    width: f32,
}

impl EdgeBias {
    pub(super) fn learn(lines: &[ScanLine], code: &FeatureCode, color_bias: &ColorBias) -> Self {
        let mut edge_bias = Self {
            of_label: code
                .features
                .iter()
                .map(|feature| (0.0, class(feature.change).into()))
                .collect(),
            grid_terms: [Vec4::ZERO; CLASSES],
            harmonics: std::array::from_fn(|phase| {
                let angle = 2.0 * PI * (phase as f32 + 0.5) / PHASES as f32;
                Vec4::new(angle.sin(), angle.cos(), (2.0 * angle).sin(), (2.0 * angle).cos())
            }),
            lacks_rounding: false,
        };
        let chains = chains(lines, color_bias);
        let stencils: Vec<[f32; SPAN]> = code
            .features
            .windows(SPAN)
            .map(|features| stencil(std::array::from_fn(|at| features[at].at), code.pitch))
            .collect();
        for round in 0..EDGE_BIAS.rounds {
            let residuals = edge_bias.residuals(&chains, &stencils);
            if round == 0 {
                edge_bias.lacks_rounding = lacks_rounding(&residuals, &stencils);
            }
            // The middle of a peak has no such shift, and would only take up noise.
            if code.kind == FeatureKind::Peaks {
                break;
            }
            edge_bias.backfit(&residuals);
        }
        edge_bias
    }

    /// In pixels, of a feature that was found at `x`.
    pub(super) fn at(&self, label: usize, x: f32) -> f32 {
        let (own, class) = self.of_label[label];
        own + self.grid_terms[class].dot(self.harmonics_at(x))
    }

    fn harmonics_at(&self, x: f32) -> Vec4 {
        self.harmonics[(x * (PHASES / 2) as f32) as usize % PHASES]
    }

    fn residuals(&self, chains: &[Chain], stencils: &[[f32; SPAN]]) -> Vec<Residual> {
        let mut residuals = Vec::new();
        for Chain { first, places } in chains {
            let even = (*first..).zip(places).map(|(label, &[found, x])| x - self.at(label, found));
            let even: Vec<f32> = even.collect();
            for (start, near) in even.windows(SPAN).enumerate() {
                let weights = stencils[first + start].iter().zip(near);
                residuals.push(Residual {
                    label: first + start + SIDE,
                    found: places[start + SIDE][0],
                    residual: weights.map(|(weight, x)| weight * (x - near[SIDE])).sum(),
                    width: (near[SPAN - 1] - near[0]) / (SPAN - 1) as f32,
                });
            }
        }
        residuals
    }

    fn backfit(&mut self, residuals: &[Residual]) {
        let some = residuals.iter().step_by(residuals.len() / 512 + 1);
        let robust_scale =
            EDGE_BIAS.robust_scale * quantile(some.map(|own| own.residual.abs()), 0.5) + 1e-6;
        let mut of_labels = vec![(0.0, EDGE_BIAS.prior); self.of_label.len()];
        let mut of_classes = [(Vec4::ZERO, Vec4::splat(EDGE_BIAS.prior)); CLASSES];
        for &Residual { label, found, residual, .. } in residuals {
            let weight = 1.0 / (1.0 + (residual / robust_scale).powi(4));
            let harmonics = self.harmonics_at(found);
            let (sum, total) = &mut of_labels[label];
            *sum += weight * residual;
            *total += weight;
            let (sum, total) = &mut of_classes[self.of_label[label].1];
            *sum += weight * residual * harmonics;
            *total += weight * harmonics * harmonics;
        }
        for ((own, _), (sum, total)) in self.of_label.iter_mut().zip(of_labels) {
            *own += sum / total;
        }
        for (terms, (sum, total)) in self.grid_terms.iter_mut().zip(of_classes) {
            *terms += sum / total;
        }
    }
}

fn chains(lines: &[ScanLine], color_bias: &ColorBias) -> Vec<Chain> {
    let mut chains = Vec::new();
    for ScanLine { features, runs, .. } in lines.iter().step_by(lines.len() / EDGE_BIAS.lines + 1) {
        let unbroken =
            runs.iter().flat_map(|run| run.matches.chunk_by(|a, b| a.label + 1 == b.label));
        for steps in unbroken.filter(|steps| steps.len() >= SPAN) {
            let places = steps.iter().map(|&step| {
                [features[usize::from(step.feature)].x, color_bias.place(features, step)]
            });
            chains.push(Chain { first: steps[0].label.into(), places: places.collect() });
        }
    }
    chains
}

/// The weights that give the middle value's distance from a parabola through all, at these places.
fn stencil(places: [f32; SPAN], pitch: f32) -> [f32; SPAN] {
    let powers = places.map(|at| {
        let away = (at - places[SIDE]) / pitch;
        Vec3A::new(1.0, away, away * away)
    });
    let normal: Mat3A = powers.iter().map(|&own| outer(own, own)).sum();
    let middle = normal.inverse().row(0);
    std::array::from_fn(|at| f32::from(at == SIDE) - middle.dot(powers[at]))
}

/// If even stripes were shown, each residual is just what the pattern's rounding would move its
/// feature by.
fn lacks_rounding(residuals: &[Residual], stencils: &[[f32; SPAN]]) -> bool {
    let of_even_stripes = |stencil: &[f32; SPAN]| -> f32 {
        stencil.iter().enumerate().map(|(at, weight)| weight * at as f32).sum()
    };
    let of_rounding: Vec<f32> = stencils.iter().map(of_even_stripes).collect();
    let mut sums = vec![(0.0, 0.0); of_rounding.len()];
    for residual in residuals {
        let (sum, count) = &mut sums[residual.label - SIDE];
        *sum += (residual.residual / residual.width).clamp(-0.25, 0.25);
        *count += 1.0;
    }
    // Each edge has a shift of its own, so it counts as one observation.
    let seen = sums
        .into_iter()
        .zip(of_rounding)
        .filter(|((_, count), _)| *count >= EDGE_BIAS.informative_lines);
    let seen: Vec<(f32, f32)> =
        seen.map(|((sum, count), of_rounding)| (sum / count, of_rounding)).collect();
    let total = |term: &dyn Fn(f32, f32) -> f32| {
        seen.iter().map(|&(residual, of_rounding)| term(residual, of_rounding)).sum::<f32>()
    };
    let own = total(&|_, of_rounding| of_rounding * of_rounding);
    let missing = total(&|residual, of_rounding| residual * of_rounding) / own;
    let scatter = total(&|residual, of_rounding| (residual - missing * of_rounding).powi(2))
        / seen.len() as f32;
    let error = (scatter / own).sqrt();
    let is_rounded = own > seen.len() as f32 * EDGE_BIAS.informative_rounding.powi(2);
    is_rounded
        && seen.len() >= EDGE_BIAS.informative_features
        && missing - EDGE_BIAS.sure_in_errors * error > EDGE_BIAS.missing_rounding
}
