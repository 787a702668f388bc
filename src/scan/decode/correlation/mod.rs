//! Photos of any code, to the position whose code vector correlates best with each pixel.
//!
//! It is the decoder of Mirdehghan, Chen and Kutulakos, "Optimal structured light à la carte" (2018),
//! with the frames blurred as the photos show them. It assumes one blur and one gamma for the whole
//! photo, and one exposure for each group of frames.

mod search;
mod table;
mod thresholds;
mod vectors;

use rayon::prelude::*;

use super::capture::Capture;
use super::plan::Code;
use super::positions::Positions;
use crate::error::Result;
use crate::parallel;
use crate::scan::numeric::{quantile, vectorised};
use search::{NEAR, Peak, Search};
use table::{BlurAndGamma, CodeTable, Vector};
use thresholds::CORRELATION;
use vectors::{CodePhotos, Curve};

/// So many pixels are turned into vectors at once, which then stay in the cache.
const CHUNK: usize = 256;

/// What a code says.
pub(super) struct Correlated {
    /// NaN where the correlation singles out no position.
    pub(super) values: Vec<f32>,
    /// How far each pixel swings, in the photos' levels. It is empty where coarse positions were given.
    pub(super) contrasts: Vec<f32>,
}

struct Correlator<'a> {
    code: &'a Code,
    photos: CodePhotos<'a>,
    coarse: Option<&'a Positions>,
}

/// With `coarse` positions, it searches only near those.
pub(super) fn read(
    code: &Code,
    coarse: Option<&Positions>,
    references: Option<[usize; 2]>,
    capture: &Capture<'_>,
) -> Result<Correlated> {
    let correlator =
        Correlator { code, photos: CodePhotos::new(code, references, capture)?, coarse };
    let area = capture.size().area();
    let contrasts = if coarse.is_some() {
        Vec::new()
    } else {
        correlator.contrasts(area, capture.exposure().full)
    };
    let least = capture.min_contrast();
    let is_wanted = |&pixel: &usize| match coarse {
        Some(coarse) => coarse.values[pixel].is_finite(),
        None => contrasts[pixel] > least,
    };

    let mut sampled: Vec<usize> = capture.sample().iter().copied().filter(is_wanted).collect();
    sampled = sampled.iter().copied().step_by(sampled.len() / CORRELATION.learned_on + 1).collect();
    let optics = correlator.learn(&sampled);
    let table = CodeTable::new(code, optics);
    let curve = Curve::new(optics.camera_gamma);
    let decisive = if coarse.is_some() { Vec::new() } else { table.decisive_scores(NEAR) };

    let mut values = vec![0.0; area];
    values.par_chunks_mut(CHUNK).enumerate().for_each_init(Vec::new, |rows, (chunk, values)| {
        let start = chunk * CHUNK;
        values.fill(f32::NAN);
        let mut pixels = Vec::with_capacity(CHUNK);
        pixels.extend((start..start + values.len()).filter(is_wanted));
        if pixels.is_empty() {
            return;
        }
        let model = Template { optics, table: &table, curve: &curve, decisive: &decisive };
        correlator
            .search(&pixels, &model, rows, |pixel, peak| values[pixel - start] = peak.coordinate);
    });
    Ok(Correlated { values, contrasts })
}

struct Template<'a> {
    optics: BlurAndGamma,
    table: &'a CodeTable,
    curve: &'a Curve,
    /// Empty where a neighbour is no guide to a pixel.
    decisive: &'a [f32],
}

impl Correlator<'_> {
    fn contrasts(&self, area: usize, full: f32) -> Vec<f32> {
        let mut contrasts = vec![0.0; area];
        let linear = Curve::new(1.0);
        parallel::for_each(contrasts.chunks_mut(CHUNK).enumerate(), |(chunk, contrasts)| {
            let pixels: Vec<usize> = (chunk * CHUNK..).take(contrasts.len()).collect();
            self.photos.swings(&pixels, &linear, contrasts);
            contrasts.iter_mut().for_each(|contrast| *contrast *= full);
        });
        contrasts
    }

    /// The optics under which some pixels correlate best. Each property is chosen in turn.
    fn learn(&self, pixels: &[usize]) -> BlurAndGamma {
        let quality = |optics: BlurAndGamma| {
            let table = CodeTable::new(self.code, optics);
            let model = Template {
                optics,
                table: &table,
                curve: &Curve::new(optics.camera_gamma),
                decisive: &[],
            };
            let mut scores = Vec::new();
            self.search(pixels, &model, &mut Vec::new(), |_, peak| scores.push(peak.score));
            // The worst pixels see two surfaces, and would ask for too much blur.
            let worst = quantile(scores.iter().copied(), 0.2);
            scores.iter().map(|score| score.max(worst)).sum::<f32>()
        };
        let best_of = |candidates: &[BlurAndGamma]| {
            let qualities: Vec<f32> = parallel::map(candidates, |&optics| quality(optics));
            let best =
                (0..candidates.len()).rev().max_by(|&a, &b| qualities[a].total_cmp(&qualities[b]));
            candidates[best.unwrap_or(0)]
        };
        let with_blurs =
            |optics: BlurAndGamma| CORRELATION.blurs.map(|blur| BlurAndGamma { blur, ..optics });
        let start =
            BlurAndGamma { blur: 1.0, projector_gamma: 1.0, camera_gamma: CORRELATION.gammas[1] };
        let blurred = best_of(&with_blurs(start));

        let has_greys = self.code.profiles().any(|profile| profile.has_greys);
        let projector_gammas =
            if has_greys { &CORRELATION.gammas[..] } else { &CORRELATION.gammas[..1] };
        let mut candidates = Vec::new();
        for &projector_gamma in projector_gammas {
            candidates.extend(CORRELATION.gammas.map(|camera_gamma| BlurAndGamma {
                projector_gamma,
                camera_gamma,
                ..blurred
            }));
        }
        let bent = best_of(&candidates);
        // Too little gamma and too little blur make up for each other, so the two end together.
        candidates.clear();
        for camera_gamma in CORRELATION.gammas {
            candidates.extend(CORRELATION.finer_blurs.map(|factor| BlurAndGamma {
                blur: factor * bent.blur,
                camera_gamma,
                ..bent
            }));
        }
        best_of(&candidates)
    }

    fn search(
        &self,
        pixels: &[usize],
        model: &Template<'_>,
        rows: &mut Vec<Vec<f32>>,
        mut found: impl FnMut(usize, Peak),
    ) {
        // The position takes one number of a vector, and each group's offset and gain two more.
        let freedom = self.photos.count().saturating_sub(1 + 2 * self.code.groups.len());
        let mut search = Search::new(model.table, freedom, pixels.len());
        vectorised(
            #[inline(always)]
            || {
                self.photos.vectors(pixels, model.curve, rows);
                if let Some(coarse) = self.coarse {
                    let mut windows = Vec::with_capacity(pixels.len());
                    for (place, &pixel) in pixels.iter().enumerate() {
                        // Blur can put a pixel into the next cell, and a peak needs both its sides.
                        let max_error = coarse.max_error_at(pixel);
                        let reach = max_error + (1.0 + model.optics.blur).max(max_error / 2.0);
                        windows.push(search.around(
                            Vector { rows, place },
                            coarse.values[pixel],
                            reach,
                        ));
                    }
                    for (&pixel, window) in pixels.iter().zip(windows) {
                        found(pixel, search.peak(window));
                    }
                    return;
                }
                let mut neighbour = None;
                for (place, &pixel) in pixels.iter().enumerate() {
                    let vector = Vector { rows, place };
                    let peak = match neighbour {
                        Some(index) => search.near_or_anywhere(vector, index, model.decisive),
                        None => search.anywhere(vector),
                    };
                    if !model.decisive.is_empty() {
                        neighbour = Some(peak.index);
                    }
                    found(pixel, peak);
                }
            },
        );
    }
}
