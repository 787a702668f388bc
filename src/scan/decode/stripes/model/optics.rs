//! What holds for the whole photo: its gamma, the mix of its channels, and their blur and shift.

use std::ops::Range;
use std::sync::Arc;

use glam::{Mat3A, Vec3A};

use super::pattern::{self, BlurredPattern};
use super::thresholds::OPTICS;
use crate::parallel;
use crate::scan::decode::plan::StripeLayout;
use crate::scan::decode::stripes::code::{FeatureCode, FeatureKind};
use crate::scan::decode::stripes::light::{AlignedPhotos, ToneCurve};
use crate::scan::numeric::{outer, quantile};
use crate::scan::photo::sample;

/// In camera pixels: the width of a stripe that one step stands for.
const STRIPE_IN_STEPS: f32 = 6.0;

#[derive(Clone, Debug)]
pub(crate) struct Optics {
    pub(super) curve: ToneCurve,
    pub(super) mix: Mat3A,
    pub(super) unmix: Mat3A,
    pub(super) pattern: Arc<BlurredPattern>,
    /// The middle of each stripe and its light.
    pub(super) stripes: Arc<[(f32, Vec3A)]>,
    pub(super) pitch: f32,
    /// Whether there is dark between the stripes.
    pub(super) has_peaks: bool,
    /// The columns that the stripes cover.
    pub(super) span: Range<f32>,
    /// In projector columns for each pixel of a row. It is negative where they run backwards.
    pub(super) slope: f32,
    /// In camera pixels. All distances are counted in it, so that they grow with the stripes.
    pub(super) step: usize,
    /// What it left unexplained of the photo for which it was searched.
    residual: f32,
}

/// Part of a row: each pixel's column, and its levels.
type Piece = Vec<(f32, [f32; 3])>;

/// How well one gamma and one blur explain some pieces.
struct Candidate {
    mix: Mat3A,
    shifts: Vec3A,
    /// For each channel, the squared residuals as a share of the pattern's energy.
    errors: Vec3A,
    /// Only the right gamma leaves the middle of an edge half way between its two sides.
    midpoint_error: f32,
}

impl Optics {
    /// `None` where the map is too small to learn from. A `start` that explains this photo as well
    /// as the one that it was found for has converged, and saves the search.
    pub(in crate::scan::decode::stripes) fn learn(
        lines: &AlignedPhotos<'_>,
        columns: &[f32],
        design: &StripeLayout,
        code: &FeatureCode,
        start: Option<&Self>,
    ) -> Option<Self> {
        let slope_at = |pixel: usize| Some((columns.get(pixel + 4)? - columns[pixel]) / 4.0);
        let slopes =
            sample(lines.photo.size).filter_map(slope_at).filter(|slope| slope.is_finite());
        let slope = Some(quantile(slopes, 0.5)).filter(|slope| slope.is_normal())?;
        let step = ((code.pitch / slope.abs() / STRIPE_IN_STEPS).round() as usize).max(1);
        let pieces = pieces(lines, columns, step, code.pitch)?;
        let full = lines.exposure.full;
        if let Some(start) = start {
            let change = start.residual_on(&pieces, full) / start.residual - 1.0;
            if change.abs() < OPTICS.converged
                && start.has_peaks == (code.kind == FeatureKind::Peaks)
            {
                return Some(Self { slope, step, ..start.clone() });
            }
        }

        let row = pattern::row(design, code.gamma);
        let blurred =
            |blur: &f32| BlurredPattern::new(&row, Vec3A::splat(blur * code.pitch), Vec3A::ZERO);
        let patterns: Vec<BlurredPattern> = parallel::map(&OPTICS.blurs, blurred);
        let seen: Vec<Vec<Vec3A>> =
            parallel::map(OPTICS.gammas, |gamma| linear(&pieces, full, ToneCurve::new(gamma)));
        let with_blurs = |gamma: usize| -> Vec<Candidate> {
            parallel::map(&patterns, |pattern| Candidate::new(&pieces, &seen[gamma], pattern))
        };
        let typical_gamma = OPTICS.gammas.len() / 2;
        let rough = &patterns[least(&with_blurs(typical_gamma), |own| own.errors.element_sum())];
        let by_gamma: Vec<Candidate> =
            parallel::map(&seen, |seen| Candidate::new(&pieces, seen, rough));
        let gamma = least(&by_gamma, |own| own.midpoint_error);

        let by_blur = with_blurs(gamma);
        let best = &by_blur[least(&by_blur, |own| own.errors.element_sum())];
        let blurs =
            [0, 1, 2].map(|channel| OPTICS.blurs[least(&by_blur, |own| own.errors[channel])]);
        let shifts = best.shifts - best.shifts.element_sum() / 3.0;
        let stripes = design.stripes.iter().map(|(lit, _)| {
            ((lit.start + lit.end) as f32 / 2.0 - 0.5, row[(lit.start + lit.end) / 2])
        });
        let optics = Self {
            curve: ToneCurve::new(OPTICS.gammas[gamma]),
            mix: best.mix,
            unmix: best.mix.inverse(),
            pattern: BlurredPattern::new(&row, Vec3A::from(blurs) * code.pitch, shifts).into(),
            stripes: stripes.collect(),
            pitch: code.pitch,
            has_peaks: code.kind == FeatureKind::Peaks,
            span: design.stripes.first()?.0.start as f32 - 0.5..row.len() as f32 - 1.5,
            slope,
            step,
            residual: 0.0,
        };
        if !(optics.unmix.is_finite() && shifts.is_finite()) {
            return None;
        }
        Some(Self { residual: optics.residual_on(&pieces, full), ..optics })
    }

    /// What it leaves unexplained of some pieces, as a share of their energy.
    fn residual_on(&self, pieces: &[Piece], full: f32) -> f32 {
        let seen = linear(pieces, full, self.curve);
        let mut sum = 0.0;
        for (piece, seen) in pieces.iter().zip(seen.chunks(OPTICS.piece)) {
            let sent = without_mean(piece.iter().map(|pixel| self.pattern.at(pixel.0).light));
            let expected: Vec<Vec3A> = sent.into_iter().map(|light| self.mix * light).collect();
            let shared: f32 = seen.iter().zip(&expected).map(|(a, b)| a.dot(*b)).sum();
            sum += 1.0 - shared * shared / (energy(seen) * energy(&expected) + 1e-9);
        }
        sum / pieces.len() as f32
    }
}

fn least(candidates: &[Candidate], cost: impl Fn(&Candidate) -> f32) -> usize {
    let costs = candidates.iter().map(cost).enumerate();
    costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
}

/// Pieces without a gap or a jump, and without clipping if there are enough of those.
fn pieces(
    lines: &AlignedPhotos<'_>,
    columns: &[f32],
    step: usize,
    pitch: f32,
) -> Option<Vec<Piece>> {
    let length = OPTICS.piece * step;
    let is_whole = |&start: &usize| {
        start % lines.length() + length <= lines.length()
            && (start + step..start + length)
                .step_by(step)
                .all(|pixel| (columns[pixel] - columns[pixel - step]).abs() < pitch)
    };
    let starts: Vec<usize> = sample(lines.photo.size).step_by(4).filter(is_whole).collect();
    let piece = |&start: &usize| -> Piece {
        let pixels = (start..start + length).step_by(step);
        pixels.map(|pixel| (columns[pixel], lines.photo.pixel(pixel))).collect()
    };
    let all: Vec<Piece> =
        starts.iter().step_by(starts.len() / OPTICS.pieces + 1).map(piece).collect();
    let is_unclipped = |piece: &&Piece| {
        !piece.iter().flat_map(|pixel| pixel.1).any(|level| lines.exposure.is_clipped(level))
    };
    let unclipped: Vec<Piece> = all.iter().filter(is_unclipped).cloned().collect();
    [unclipped, all].into_iter().find(|pieces| pieces.len() >= OPTICS.fewest_pieces)
}

fn linear(pieces: &[Piece], full: f32, curve: ToneCurve) -> Vec<Vec3A> {
    let light =
        |pixel: &(f32, [f32; 3])| Vec3A::from(pixel.1.map(|level| curve.light(level / full)));
    pieces.iter().flat_map(|piece| without_mean(piece.iter().map(light))).collect()
}

fn energy(values: &[Vec3A]) -> f32 {
    values.iter().map(|value| value.length_squared()).sum()
}

/// That takes out the ambient light.
fn without_mean(values: impl Iterator<Item = Vec3A>) -> Vec<Vec3A> {
    let mut values: Vec<Vec3A> = values.collect();
    let mean = values.iter().sum::<Vec3A>() / values.len() as f32;
    values.iter_mut().for_each(|value| *value -= mean);
    values
}

impl Candidate {
    fn new(pieces: &[Piece], seen: &[Vec3A], pattern: &BlurredPattern) -> Self {
        /// Keeps the mix invertible where the palette does not tell the channels apart.
        const NO_CROSSTALK: f32 = 2.0;
        let mut scaled = Vec::with_capacity(seen.len());
        let [mut mixed, mut sent] = [Mat3A::IDENTITY * NO_CROSSTALK; 2];
        for (piece, seen) in pieces.iter().zip(seen.chunks(OPTICS.piece)) {
            let entries = || piece.iter().map(|pixel| pattern.at(pixel.0));
            let expected = without_mean(entries().map(|entry| entry.light));
            let halfway = without_mean(entries().map(|entry| entry.light * (1.0 - entry.light)));
            // That takes out the gain.
            let scale = (energy(&expected) / (energy(seen) + 1e-9)).sqrt();
            for (at, entry) in entries().enumerate() {
                mixed += outer(seen[at] * scale, expected[at]);
                sent += outer(expected[at], expected[at]);
                scaled.push([seen[at] * scale, expected[at], entry.slope, halfway[at]]);
            }
        }
        let mix = mixed * sent.inverse();
        let unmix = mix.inverse();
        let mut gradient = Vec3A::ZERO;
        let mut hessian = Vec3A::splat(1e-3);
        for &[seen, expected, slope, _] in &scaled {
            gradient += (unmix * seen - expected) * slope;
            hessian += slope * slope;
        }
        let mut candidate =
            Self { mix, shifts: gradient / hessian, errors: Vec3A::ZERO, midpoint_error: 0.0 };
        let mut energies = Vec3A::splat(1e-6);
        for [seen, expected, slope, halfway] in scaled {
            energies += expected * expected;
            let residual = unmix * seen - expected - candidate.shifts * slope;
            candidate.errors += residual * residual;
            candidate.midpoint_error += residual.dot(halfway);
        }
        // More blur leaves less of the pattern, and so smaller errors, however wrong it is.
        candidate.errors /= energies;
        Self { midpoint_error: candidate.midpoint_error.abs(), ..candidate }
    }
}
