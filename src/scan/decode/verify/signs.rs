//! The signs that a map is wrong: each measure of the check, held to its limit.

use super::check::{Check, Finding, mean};
use super::evidence::Evidence;
use super::samples::LitSamples;
use super::thresholds::{FIT, SAMPLING, SHAPE};
use super::{lacking, misfit};
use crate::error::Refusal;
use crate::scan::decode::capture::Capture;
use crate::scan::decode::plan::{Axis, Plan, coordinate_name};
use crate::scan::numeric::quantile;

/// Writes the measures into `check`, and gives the findings, with the most telling first.
pub(super) fn measure(
    plan: &Plan,
    evidence: &[Evidence],
    samples: &LitSamples,
    capture: &Capture<'_>,
    check: &mut Check,
) -> Vec<Finding> {
    let names = &capture.names;
    let mut misfits = misfit::shares(plan, evidence, samples, capture.exposure().noise);
    misfits.sort_by(|a, b| b.1.total_cmp(&a.1));
    check.misfit = misfits.first().map(|worst| worst.1);

    let axes = || plan.axes.iter().zip(evidence);
    let mut findings = Vec::new();
    findings.extend(axes().filter_map(|(axis, evidence)| too_fine(axis, evidence)));
    let misfitting = photos_above(FIT.most_misfit, &misfits);
    findings.extend(lacking::findings(plan, evidence, samples, &misfitting, names));
    findings.extend(axes().filter_map(|(axis, evidence)| unshown(axis, evidence, names)));
    findings.extend(of_misfits(&misfits));
    findings.extend(parallel_axes(plan, evidence));
    for (axis, evidence) in axes() {
        findings.extend(of_codes(axis, evidence, names));
        findings.extend(of_unwrapping(axis, evidence, samples, check));
        findings.extend(of_shape(axis, evidence, check));
    }
    findings
}

fn photos_above(limit: f32, misfits: &[(usize, f32)]) -> Vec<usize> {
    misfits.iter().filter(|&&(_, share)| share > limit).map(|&(photo, _)| photo).collect()
}

/// `misfits` has each photo with its share, the worst first.
fn of_misfits(misfits: &[(usize, f32)]) -> Option<Finding> {
    /// As a share of the worst misfit. One wrong photo also spoils the fit of the others, but less.
    const BLAMED: f32 = 0.5;
    let &(_, worst) = misfits.first().filter(|&&(_, worst)| worst > FIT.most_misfit)?;
    let text = format!("photos contradict their frames at {:.0}% of the lit pixels", 100.0 * worst);
    Some(Finding::new(Refusal::Misfit, text, photos_above(BLAMED * worst, misfits)))
}

fn parallel_axes(plan: &Plan, evidence: &[Evidence]) -> Option<Finding> {
    let [one, other] = evidence else { return None };
    let crossing = one.slopes?.direction.perp_dot(other.slopes?.direction).abs();
    let text = "the stripes of both coordinates run the same way".to_owned();
    let firsts = plan.axes.iter().filter_map(|axis| axis.photos().next());
    (crossing < SHAPE.least_crossing).then(|| Finding::new(Refusal::ParallelAxes, text, firsts))
}

fn too_fine(axis: &Axis, evidence: &Evidence) -> Option<Finding> {
    let text = format!(
        "the {} binary code is too fine for the camera, which resolves none of its planes; focus better, or use a larger step or Gray code",
        axis.canvas.orientation
    );
    evidence.is_too_fine.then(|| Finding::of_the_set(Refusal::TooFine, text))
}

fn unshown(axis: &Axis, evidence: &Evidence, names: &[String]) -> Option<Finding> {
    let planes = axis.planes_in_use();
    let first = evidence.unshown?;
    let text = format!(
        "{} does not show its pattern, although the camera resolves that of {} well, so the projector may have frozen or gone dark",
        names[planes[first].photo()],
        names[planes[first - 1].photo()]
    );
    Some(Finding::new(Refusal::NoPattern, text, planes[first].photos.into_iter().flatten()))
}

fn of_codes(axis: &Axis, evidence: &Evidence, names: &[String]) -> Option<Finding> {
    if let Some(photo) = evidence.wrong_cut {
        let text = format!(
            "{} shows stripes beyond an end of the pattern, so more fringes or another offset were projected",
            names[photo]
        );
        return Some(Finding::new(Refusal::WrongCut, text, [photo]));
    }
    let code = axis.binary.as_ref()?;
    let exchange = evidence.exchange?;
    let [one, mut other] = exchange.planes.map(|plane| code.planes[plane].photos);
    other.rotate_left(usize::from(exchange.inverts));
    let photos = one
        .into_iter()
        .chain(other.into_iter().filter(|_| exchange.planes[0] != exchange.planes[1]));
    let text = format!(
        "the {} coordinate jumps at the edges of its planes",
        coordinate_name(&axis.canvas)
    );
    Some(Finding::new(Refusal::Seams, text, photos.flatten()))
}

fn of_unwrapping(
    axis: &Axis,
    evidence: &Evidence,
    samples: &LitSamples,
    check: &mut Check,
) -> Option<Finding> {
    let mut finding = None;
    for residuals in &evidence.residuals {
        let mut turns = if residuals.is_sampled && samples.pixels.len() >= SAMPLING.enough {
            samples.pixels.iter().map(|&pixel| residuals.turns[pixel]).collect()
        } else {
            residuals.turns.clone()
        };
        turns.retain(|turns| turns.is_finite());
        if turns.len() < SAMPLING.fewest {
            continue;
        }
        let median = quantile(turns.iter().map(|turns| turns.abs()), 0.5);
        let offset = mean(turns.iter().copied()).unwrap_or(0.0).abs();
        check.residual = larger(check.residual, Some(median));
        if median > SHAPE.most_residual || offset > residuals.most_offset {
            let name = coordinate_name(&axis.canvas);
            let mut text =
                format!("the frames of the {name} coordinate disagree by {median:.2} of a period");
            if let Some(degrees) = residuals.start_phase_behind(&turns) {
                text += &format!(
                    ", and steadily so, as if the sinusoids had a start-phase that is {degrees:.0} degrees more than stated"
                );
                finding.get_or_insert(Finding::of_the_set(Refusal::Residual, text));
                continue;
            }
            let photos = residuals.waves.iter().rev().flat_map(|&wave| &axis.waves[wave].photos);
            let mut photos: Vec<usize> = photos.map(|photo| photo.0).collect();
            photos.dedup();
            finding.get_or_insert(Finding::new(Refusal::Residual, text, photos));
        }
    }
    finding
}

fn of_shape(axis: &Axis, evidence: &Evidence, check: &mut Check) -> Option<Finding> {
    let name = coordinate_name(&axis.canvas);
    // Sinusoids run forwards within each cell, also where the cells run backwards.
    let at_both_scales = evidence.slopes.into_iter().chain(evidence.coarse);
    let slopes = at_both_scales.max_by(|a, b| a.folding().total_cmp(&b.folding()))?;
    check.folds = larger(check.folds, Some(slopes.folds));
    check.seams = larger(check.seams, evidence.seams);
    let (refusal, text) = match evidence.seams {
        _ if slopes.folding() > 1.0 => {
            (Refusal::Folds, format!("runs backwards in {:.0}% of the map", 100.0 * slopes.folds))
        }
        _ if evidence.wraps => {
            (Refusal::Seams, "jumps from one end of the image to the other".into())
        }
        Some(seams) if seams > SHAPE.most_seams => {
            (Refusal::Seams, format!("jumps between {:.0}% of neighbouring pixels", 100.0 * seams))
        }
        _ => return None,
    };
    let mut photos: Vec<usize> =
        axis.waves.last().into_iter().flat_map(|wave| &wave.photos).map(|photo| photo.0).collect();
    if evidence.coarse.is_some_and(|coarse| coarse.folding() > 1.0) {
        photos = axis.photos().collect();
    }
    Some(Finding::new(refusal, format!("the {name} coordinate {text}"), photos))
}

fn larger(one: Option<f32>, other: Option<f32>) -> Option<f32> {
    if one > other { one } else { other }
}
