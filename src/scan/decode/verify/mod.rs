//! Whether a map explains its photos, whatever was projected.
//!
//! It goes by a few thousand sampled pixels and a few scan lines. `misfit` compares each photo with
//! its frame, `shape` and `seams` judge the map, and `residual` its unwrapping. `orders` lists what
//! to try when it fails, and `exposure` warns of what harms a map without spoiling it.

mod check;
mod evidence;
mod exposure;
mod gaps;
mod lacking;
mod misfit;
pub(super) mod orders;
mod residual;
mod samples;
mod seams;
mod shape;
mod thresholds;

use web_time::Instant;

pub use check::Check;
use check::{Finding, mean, share};
pub(super) use evidence::Evidence;
use gaps::Gaps;
use samples::LitSamples;
use thresholds::{FIT, SAMPLING, SHAPE};

use super::plan::{Axis, Plan, coordinate_name};
use crate::error::Refusal;
use crate::scan::decode::capture::Capture;
use crate::scan::numeric::quantile;

/// A message names at most so many photos.
const MOST_NAMED: usize = 4;

pub(super) struct Verdict {
    pub(super) check: Check,
    pub(super) warnings: Vec<String>,
    /// Whether so few sampled pixels are lit that a denser sample would say more.
    pub(super) is_sparse: bool,
    /// The index of each sampled pixel that is clearly lit, and whether the map explains it.
    pub(super) explained: Vec<(usize, bool)>,
}

/// `evidence` has an entry for each of the plan's axes.
pub(super) fn verdict(plan: &Plan, evidence: &[Evidence], capture: &Capture<'_>) -> Verdict {
    let start = Instant::now();
    let samples = LitSamples::of(plan, evidence, capture);
    let names = &capture.names;
    let mut misfits = misfit::shares(plan, evidence, &samples, capture.exposure().noise);
    misfits.sort_by(|a, b| b.1.total_cmp(&a.1));
    let misfitting: Vec<usize> =
        misfits.iter().filter(|misfit| misfit.1 > FIT.most_misfit).map(|misfit| misfit.0).collect();
    let axes = || plan.axes.iter().zip(evidence);
    let mut findings: Vec<Finding> =
        axes().filter_map(|(axis, evidence)| too_fine(axis, evidence)).collect();
    findings.extend(lacking::findings(plan, evidence, &samples, &misfitting, names));
    findings.extend(axes().filter_map(|(axis, evidence)| unshown(axis, evidence, names)));
    let mut check = Check { misfit: misfits.first().map(|worst| worst.1), ..Check::default() };
    if let Some(worst) = check.misfit.filter(|&worst| worst > FIT.most_misfit) {
        let text =
            format!("photos contradict their frames at {:.0}% of the lit pixels", 100.0 * worst);
        let bad = misfits.iter().filter(|misfit| misfit.1 > 0.5 * worst).map(|misfit| misfit.0);
        findings.push(Finding::new(Refusal::Misfit, text, bad));
    }
    if let [Evidence { slopes: Some(one), .. }, Evidence { slopes: Some(other), .. }] = evidence
        && one.direction.perp_dot(other.direction).abs() < SHAPE.least_crossing
    {
        let text = "the stripes of both coordinates run the same way".to_owned();
        let firsts = plan.axes.iter().filter_map(|axis| axis.photos().next());
        findings.push(Finding::new(Refusal::ParallelAxes, text, firsts));
    }
    for (axis, evidence) in axes() {
        findings.extend(of_codes(axis, evidence, names));
        findings.extend(of_unwrapping(axis, evidence, &samples, &mut check));
        findings.extend(of_shape(axis, evidence, &mut check));
    }
    let explained = explained(plan, evidence, &samples, capture);
    // Stripes rightly leave gaps wherever a surface is too small or too colourful for them.
    if plan.axes.iter().all(|axis| axis.stripes.is_empty()) {
        check.yield_share = share(explained.iter().map(|pixel| pixel.1));
    }
    // Two signs that each stay short of their limit are enough together.
    let is_near = |measure: Option<f32>, limit: f32| measure > Some(FIT.near_limit * limit);
    let has_other_sign = !findings.is_empty()
        || is_near(check.misfit, FIT.most_misfit)
        || is_near(check.residual, SHAPE.most_residual);
    let least = if has_other_sign { FIT.least_doubted_yield } else { FIT.least_yield };
    let mut gaps_warning = None;
    if let Some(found) = check.yield_share.filter(|&found| found < least) {
        let text = format!("only {:.0}% of the lit pixels decode", 100.0 * found);
        let gaps = Gaps { explained: &explained, samples: &samples, capture };
        if findings.is_empty() && gaps.are_confined_to_regions() {
            gaps_warning = Some(format!("{text}: {}", gaps.likely_cause()));
        } else {
            findings.push(Finding::new(Refusal::LowYield, text, []));
        }
    }
    let is_folded = is_near(check.folds, SHAPE.most_folds);
    let has_low_yield = check.yield_share.is_some_and(|found| found < FIT.least_doubted_yield);
    check.is_clear = !(has_other_sign || has_low_yield);

    let has_grey_frames = plan.axes.iter().any(|axis| axis.grey_photos().next().is_some());
    let exposure = if has_grey_frames {
        exposure::warnings(plan, evidence, &samples, capture)
    } else {
        Default::default()
    };
    if findings.iter().any(|finding| finding.is_decisive || is_folded) {
        let named =
            findings.iter().map(|finding| finding.photos.clone()).find(|all| !all.is_empty());
        let unexplained = || least_decided(plan, &samples, &explained);
        if findings[0].blames_photos {
            check.worst_photos = named.unwrap_or_else(unexplained);
        }
        check.worst_photos.truncate(MOST_NAMED);
        check.refusal = Some(findings[0].refusal);
        check.cause = cause(&findings[0], &check.worst_photos, names);
        // Clipping bends phases and leaves gaps, so it is the likelier cause of those.
        let may_be_clipping = matches!(findings[0].refusal, Refusal::Residual | Refusal::LowYield);
        if let Some(clipped) = exposure.clipped.as_ref().filter(|_| may_be_clipping) {
            check.cause = format!("{clipped}. As it is, {}", check.cause);
        }
    }
    // A spoilt map says little of the exposure.
    let changed = exposure.changed.filter(|_| check.refusal.is_none());
    let warnings = gaps_warning.into_iter().chain(changed.or(exposure.clipped)).collect();
    check.time = start.elapsed() + evidence.iter().map(|evidence| evidence.time).sum();
    let decoded = evidence[0].positions.iter().filter(|position| position.is_finite()).count();
    Verdict {
        check,
        warnings,
        is_sparse: names.len() > 2 && decoded.max(samples.strong.len()) < SAMPLING.enough,
        explained: explained
            .into_iter()
            .map(|(at, is)| (capture.sample()[samples.pixels[at]], is))
            .collect(),
    }
}

/// The finding in a sentence, which still lacks its fix.
fn cause(finding: &Finding, worst: &[usize], names: &[String]) -> String {
    let worst: Vec<&str> = worst.iter().map(|&photo| names[photo].as_str()).collect();
    let named = match worst.split_last() {
        _ if worst.iter().all(|name| finding.text.contains(name)) => String::new(),
        Some((last, [])) => format!(". {last} fits worst"),
        Some((last, others)) => {
            format!(". The photos that fit worst are {} and {last}", others.join(", "))
        }
        None => String::new(),
    };
    format!("the map fails its check: {}{named}", finding.text)
}

/// For each compared pixel that is not merely blurred or clipped: its place among them, and whether
/// it is decoded.
fn explained(
    plan: &Plan,
    evidence: &[Evidence],
    samples: &LitSamples,
    capture: &Capture<'_>,
) -> Vec<(usize, bool)> {
    let judge = |(at, &pixel): (usize, &usize)| {
        let is_blurred = |(axis, evidence): (&Axis, &Evidence)| {
            evidence.is_blurred.get(pixel) == Some(&true)
                || axis
                    .waves
                    .last()
                    .is_some_and(|wave| samples.swing(&wave.photos, at) < FIT.blurred)
                || (axis.waves.iter().flat_map(|wave| &wave.photos))
                    .any(|photo| exposure::is_clipped(capture, photo.0, pixel))
        };
        let is_decoded = evidence.iter().all(|evidence| evidence.positions[pixel].is_finite());
        (is_decoded || !plan.axes.iter().zip(evidence).any(is_blurred)).then_some((at, is_decoded))
    };
    samples.pixels.iter().enumerate().filter_map(judge).collect()
}

/// The photos that are most often neither lit nor dark where the map has a gap.
fn least_decided(plan: &Plan, samples: &LitSamples, explained: &[(usize, bool)]) -> Vec<usize> {
    let gaps = || explained.iter().filter(|pixel| !pixel.1).map(|pixel| pixel.0);
    let decision = |photo: usize| mean(gaps().map(|at| (samples.shares[photo][at] - 0.5).abs()));
    let mut photos: Vec<(usize, f32)> = (plan.axes.iter().flat_map(Axis::grey_photos))
        .map(|photo| (photo, decision(photo).unwrap_or(0.0)))
        .collect();
    photos.sort_by(|a, b| a.1.total_cmp(&b.1));
    photos.into_iter().map(|photo| photo.0).collect()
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
        let mut turns = match residuals.is_sampled && samples.pixels.len() >= SAMPLING.enough {
            true => samples.pixels.iter().map(|&pixel| residuals.turns[pixel]).collect(),
            false => residuals.turns.clone(),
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
