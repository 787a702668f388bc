//! Learning a model from some lines of a photo: the scale and order of the stripes, the camera's
//! gamma, and the crosstalk between channels. Each is whatever lets most of the pattern match.

use std::sync::Arc;

use glam::{Mat3A, Vec3A};
use rayon::prelude::*;

use super::code::FeatureCode;
use super::features::{Finder, Measure, Scale};
use super::light::{AlignedPhotos, Light};
use super::line::ScanLine;
use super::thresholds::{CAMERA, RUNS};
use crate::parallel;
use crate::scan::decode::plan::StripeLayout;
use crate::scan::numeric::outer;

const SCALES: [Scale; 7] = {
    const fn smoothed(pixels: usize) -> Scale {
        Scale { pixels, smoothed: true }
    }
    [
        Scale { pixels: 1, smoothed: false },
        smoothed(1),
        smoothed(2),
        smoothed(3),
        smoothed(4),
        smoothed(6),
        smoothed(9),
    ]
};
const GAMMAS: [f32; 3] = [1.0, 1.6, 2.4];
/// Crosstalk, gamma and measure to start from, in turn until one finds the pattern.
const GUESSES: [(f32, f32, Measure); 4] = [
    (0.15, 1.6, Measure::Plain),
    (0.05, 1.0, Measure::Relative),
    (0.2, 2.4, Measure::Relative),
    (0.4, 2.4, Measure::Plain),
];

#[derive(Clone, Debug)]
pub(super) struct CameraModel {
    pub(super) slope: f32,
    pub(super) gamma: f32,
    pub(super) unmix: Mat3A,
    pub(super) code: Arc<FeatureCode>,
    scale: Scale,
    measure: Measure,
}

/// A model with what it finds on the sampled lines.
pub(super) struct CameraFit {
    pub(super) model: CameraModel,
    pub(super) lines: Vec<ScanLine>,
    score: f32,
    /// The score on the photo for which the model was searched.
    searched_score: f32,
}

/// A model, with its score on the photo for which it was searched.
#[derive(Clone, Debug)]
pub(super) struct FittedCamera {
    model: CameraModel,
    score: f32,
}

impl CameraModel {
    pub(super) fn light<'a>(&self, lines: &'a AlignedPhotos<'a>) -> Light<'a> {
        Light::new(lines, self.gamma, self.unmix, self.slope)
    }

    pub(super) fn read(&self, light: &Light<'_>, indices: &[usize]) -> Vec<ScanLine> {
        let line = |finder: &mut Finder, &index: &usize| {
            ScanLine::new(
                finder.features(light, index, self.scale, self.code.kind, self.measure),
                &self.code,
            )
        };
        indices.par_iter().map_init(Finder::default, line).collect()
    }

    fn try_on(self, lines: &AlignedPhotos<'_>, sampled: &[usize]) -> CameraFit {
        let lines = self.read(&self.light(lines), sampled);
        // Short runs occur by chance, so each counts only by what it has beyond that.
        let chance = RUNS.good * self.code.length_for(CAMERA.scoring_nats);
        let score =
            lines.iter().flat_map(|line| &line.runs).map(|run| (run.score - chance).max(0.0)).sum();
        CameraFit { model: self, lines, score, searched_score: score }
    }
}

impl CameraFit {
    /// The best model for the lines, which need not be a good one. A `start` that does as well here
    /// as where it was found has converged, and saves the search.
    pub(super) fn best(
        lines: &AlignedPhotos<'_>,
        design: &StripeLayout,
        slope: f32,
        sampled: &[usize],
        start: Option<&FittedCamera>,
    ) -> Option<Self> {
        if let Some(FittedCamera { model, score }) = start {
            let fit = CameraModel { slope, ..model.clone() }.try_on(lines, sampled);
            if fit.is_sure() && (fit.score / score - 1.0).abs() < CAMERA.converged {
                return Some(Self { searched_score: *score, ..fit });
            }
        }
        Self::search(lines, design, slope, sampled)
    }

    fn search(
        lines: &AlignedPhotos<'_>,
        design: &StripeLayout,
        slope: f32,
        sampled: &[usize],
    ) -> Option<Self> {
        let few: Vec<usize> =
            sampled.iter().copied().skip(sampled.len().min(2) / 2).step_by(3).collect();
        let looks = design.looks();
        let codes = looks.iter().flat_map(|&look| {
            [false, true].map(|mirrored| Arc::new(FeatureCode::new(design, look, mirrored)))
        });
        let codes: Vec<Arc<FeatureCode>> = codes.collect();
        let guess = |(leak, gamma, measure): (f32, f32, Measure)| {
            let mix = [
                1.0,
                leak,
                CAMERA.far_leak * leak,
                leak,
                1.0,
                leak,
                CAMERA.far_leak * leak,
                leak,
                1.0,
            ];
            let unmix = Mat3A::from_cols_array(&mix).inverse();
            let models = codes.iter().flat_map(|code| {
                SCALES.map(|scale| CameraModel {
                    slope,
                    gamma,
                    unmix,
                    code: code.clone(),
                    scale,
                    measure,
                })
            });
            best_of(models.collect(), lines, &few)
        };
        let mut first = guess(GUESSES[0])?;
        for &other in &GUESSES[1..] {
            if !first.is_sure() {
                first = std::cmp::max_by(first, guess(other)?, by_score);
            }
        }
        let model = first.unmixed().try_on(lines, &few).unmixed();
        let with_gamma =
            |gamma| CameraModel { gamma, ..model.clone() }.try_on(lines, &few).unmixed();
        let model = best_of(GAMMAS.map(with_gamma).into(), lines, sampled)?.unmixed();
        let scale = SCALES.iter().position(|&scale| scale == model.scale)?;
        let near = &SCALES[scale.saturating_sub(1)..SCALES.len().min(scale + 2)];
        let models = near.iter().flat_map(|&scale| {
            [Measure::Relative, Measure::Plain].map(|measure| CameraModel {
                scale,
                measure,
                ..model.clone()
            })
        });
        // A strong texture can mislead the fit of the crosstalk, so the guess stays in the running.
        best_of(models.chain([first.model]).collect(), lines, sampled)
    }

    /// Whether the lines show this pattern, if only in the pieces that shadows leave of it.
    pub(super) fn is_convincing(&self) -> bool {
        self.is_sure() || self.has_runs_of(CAMERA.convincing_nats, CAMERA.convincing_runs)
    }

    /// Whether it has runs too long for even a related pattern to have.
    pub(super) fn is_sure(&self) -> bool {
        self.has_runs_of(CAMERA.sure_nats, CAMERA.sure_runs)
    }

    /// Whether so many runs, and a fair share of the matches, are too long to occur by chance.
    fn has_runs_of(&self, nats: f32, count: f32) -> bool {
        let code = &self.model.code;
        let long = RUNS.good
            * code
                .length_for(nats)
                .min(CAMERA.longest_needed * code.features.len() as f32)
                .max(code.length_for(CAMERA.least_nats));
        let runs = || self.lines.iter().flat_map(|line| &line.runs).map(|run| run.score);
        let in_long: f32 = runs().filter(|&score| score >= long).sum();
        in_long > count * long && in_long > CAMERA.least_in_long_runs * runs().sum::<f32>()
    }

    /// The model with the crosstalk taken out that the matched features still show.
    fn unmixed(&self) -> CameraModel {
        // These start from no crosstalk, which is what stays if the colours cannot show it.
        let mut seen = Mat3A::IDENTITY * 2.0;
        let mut sent = Mat3A::IDENTITY * 2.0;
        let chance = RUNS.good * self.model.code.length_for(CAMERA.unmixing_nats);
        for ScanLine { features, runs, .. } in &self.lines {
            for ten in
                runs.iter().filter(|run| run.score > chance).flat_map(|run| run.matches.chunks(10))
            {
                let pairs = ten.iter().map(|step| {
                    (
                        features[usize::from(step.feature)].light,
                        self.model.code.features[usize::from(step.label)].change,
                    )
                });
                let size = |part: fn((Vec3A, Vec3A)) -> Vec3A| {
                    pairs.clone().map(|pair| part(pair).length()).sum::<f32>()
                };
                let brightness = size(|pair| pair.0) / size(|pair| pair.1) + 1e-9;
                for (change, expected) in pairs {
                    seen += outer(change / brightness, expected);
                    sent += outer(expected, expected);
                }
            }
        }
        let mix = seen * sent.inverse();
        // Scaling each channel to its own gain would only raise a weak channel's noise.
        let gains = Mat3A::from_diagonal([mix.x_axis.x, mix.y_axis.y, mix.z_axis.z].into());
        let unmix = gains * mix.inverse() * self.model.unmix;
        let is_usable = unmix.is_finite()
            && (CAMERA.least_determinant..CAMERA.most_determinant).contains(&unmix.determinant());
        CameraModel {
            unmix: if is_usable { unmix } else { self.model.unmix },
            ..self.model.clone()
        }
    }

    pub(super) fn camera(&self) -> FittedCamera {
        FittedCamera { model: self.model.clone(), score: self.searched_score }
    }
}

fn by_score(a: &CameraFit, b: &CameraFit) -> std::cmp::Ordering {
    a.score.total_cmp(&b.score)
}

fn best_of(
    models: Vec<CameraModel>,
    lines: &AlignedPhotos<'_>,
    sampled: &[usize],
) -> Option<CameraFit> {
    parallel::map(models, |model| model.try_on(lines, sampled)).into_iter().max_by(by_score)
}
