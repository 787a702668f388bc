//! Whether a map explains its photos, whatever was projected.
//!
//! It goes by a few thousand sampled pixels and a few scan lines. `misfit` compares each photo with
//! its frame, `shape` and `seams` judge the map, and `residual` its unwrapping. `signs` holds their
//! measures to the limits, and this module decides. `orders` lists what to try when it fails, and
//! `exposure` warns of what harms a map without spoiling it.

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
mod signs;
mod thresholds;

use web_time::Instant;

pub use check::Check;
use check::{Finding, mean, share};
pub(super) use evidence::Evidence;
use gaps::Gaps;
use samples::LitSamples;
use thresholds::{FIT, SAMPLING, SHAPE};

use super::plan::{Axis, Plan};
use crate::error::Refusal;
use crate::scan::decode::capture::Capture;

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
    let explained = explained(plan, evidence, &samples, capture);
    let mut check = Check::default();
    let mut findings = signs::measure(plan, evidence, &samples, capture, &mut check);
    // Stripes rightly leave gaps wherever a surface is too small or too colourful for them.
    if plan.axes.iter().all(|axis| axis.stripes.is_empty()) {
        check.yield_share = share(explained.iter().map(|pixel| pixel.1));
    }
    let gaps = Gaps { explained: &explained, samples: &samples, capture };
    let gaps_warning = judge_yield(&mut check, &mut findings, &gaps);

    let mut exposure = exposure::Warnings::default();
    if plan.axes.iter().any(|axis| axis.grey_photos().next().is_some()) {
        exposure = exposure::warnings(plan, evidence, &samples, capture);
    }
    if let Some(first) = ground_for_refusal(&findings, &check) {
        if first.blames_photos {
            let named = findings.iter().find(|finding| !finding.photos.is_empty());
            check.worst_photos = match named {
                Some(finding) => finding.photos.clone(),
                None => least_decided(plan, &samples, &explained),
            };
            check.worst_photos.truncate(MOST_NAMED);
        }
        check.refusal = Some(first.refusal);
        check.cause = cause(first, &check.worst_photos, &capture.names, &exposure);
        // A spoilt map says little of the exposure.
        exposure.changed = None;
    }
    check.time = start.elapsed() + evidence.iter().map(|evidence| evidence.time).sum();
    let decoded = evidence[0].positions.iter().filter(|position| position.is_finite()).count();
    let in_photo = |(at, is_decoded)| (capture.sample()[samples.pixels[at]], is_decoded);
    Verdict {
        check,
        warnings: gaps_warning.into_iter().chain(exposure.changed.or(exposure.clipped)).collect(),
        is_sparse: capture.names.len() > 2 && decoded.max(samples.strong.len()) < SAMPLING.enough,
        explained: explained.into_iter().map(in_photo).collect(),
    }
}

/// Two signs that each stay short of their limit are enough together.
fn is_near(measure: Option<f32>, limit: f32) -> bool {
    measure > Some(FIT.near_limit * limit)
}

/// A low yield becomes a finding, or a warning if the scene explains its gaps.
fn judge_yield(
    check: &mut Check,
    findings: &mut Vec<Finding>,
    gaps: &Gaps<'_, '_>,
) -> Option<String> {
    let has_other_sign = !findings.is_empty()
        || is_near(check.misfit, FIT.most_misfit)
        || is_near(check.residual, SHAPE.most_residual);
    let is_doubted = check.yield_share.is_some_and(|found| found < FIT.least_doubted_yield);
    check.is_clear = !has_other_sign && !is_doubted;

    let least = if has_other_sign { FIT.least_doubted_yield } else { FIT.least_yield };
    let found = check.yield_share.filter(|&found| found < least)?;
    let text = format!("only {:.0}% of the lit pixels decode", 100.0 * found);
    if findings.is_empty() && gaps.are_confined_to_regions() {
        return Some(format!("{text}: {}", gaps.likely_cause()));
    }
    findings.push(Finding::new(Refusal::LowYield, text, []));
    None
}

/// The first finding, if any is decisive or the map nearly folds.
fn ground_for_refusal<'a>(findings: &'a [Finding], check: &Check) -> Option<&'a Finding> {
    let is_decided = findings.iter().any(|finding| finding.is_decisive);
    findings.first().filter(|_| is_decided || is_near(check.folds, SHAPE.most_folds))
}

/// The finding in a sentence, which still lacks its fix.
fn cause(
    finding: &Finding,
    worst: &[usize],
    names: &[String],
    exposure: &exposure::Warnings,
) -> String {
    let worst: Vec<&str> = worst.iter().map(|&photo| names[photo].as_str()).collect();
    let named = match worst.split_last() {
        _ if worst.iter().all(|name| finding.text.contains(name)) => String::new(),
        Some((last, [])) => format!(". {last} fits worst"),
        Some((last, others)) => {
            format!(". The photos that fit worst are {} and {last}", others.join(", "))
        }
        None => String::new(),
    };
    let cause = format!("the map fails its check: {}{named}", finding.text);
    // Clipping bends phases and leaves gaps, so it is the likelier cause of those.
    match (&exposure.clipped, finding.refusal) {
        (Some(clipped), Refusal::Residual | Refusal::LowYield) => {
            format!("{clipped}. As it is, {cause}")
        }
        _ => cause,
    }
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
