//! Photos that lack the pattern of their frame: they are black, white, or the same as another.

use std::f32::consts::TAU;

use super::check::{Finding, mean, share};
use super::evidence::Evidence;
use super::samples::LitSamples;
use super::thresholds::{FIT, SAMPLING};
use crate::error::Refusal;
use crate::scan::decode::plan::{Axis, Plan};
use crate::scan::numeric::quantile;

/// A frame of one coordinate, over the part of it that is in view.
struct FrameInView {
    photo: usize,
    /// The photo of its inverse.
    inverse: Option<usize>,
    axis: usize,
    /// From 0 to 1, at scattered places.
    light: Vec<f32>,
    /// Whether so many of its edges are in view that its photo must show them.
    is_fine: bool,
    /// Whether the camera does not resolve it.
    is_lost: bool,
}

fn shown(number: usize, axis: &Axis, evidence: &Evidence) -> Vec<FrameInView> {
    const PLACES: usize = 128;
    /// The golden ratio scatters places so that no period keeps step with them.
    const GOLDEN: f32 = 0.618_034;
    let last = axis.canvas.span() as f32 - 1.0;
    let [from, to] = in_view(evidence).unwrap_or([0.0, last]).map(|end| end.clamp(0.0, last));
    let places = || (0..PLACES).map(|place| from + (to - from) * (place as f32 * GOLDEN).fract());
    let mut all = Vec::new();
    let planes = axis.planes_in_use();
    for (index, plane) in planes.iter().enumerate() {
        let is_fine = plane.edges_within(from, to) >= FIT.decisive_edges;
        let is_lost = index + evidence.lost >= planes.len();
        for (photo, is_lit) in plane.photos.into_iter().zip([true, false]) {
            let light = places().map(|x| f32::from(plane.bit(x as usize) == is_lit)).collect();
            all.extend(photo.map(|photo| FrameInView {
                photo,
                inverse: plane.photos[usize::from(is_lit)],
                axis: number,
                light,
                is_fine,
                is_lost,
            }));
        }
    }
    for wave in &axis.waves {
        let period = wave.period as f32;
        let is_fine = 2.0 * (to - from) / period >= FIT.decisive_edges as f32;
        for &(photo, phase) in &wave.photos {
            let light = places().map(|x| 0.5 + 0.5 * (TAU * x / period + phase as f32).cos());
            all.push(FrameInView {
                photo,
                inverse: None,
                axis: number,
                light: light.collect(),
                is_fine,
                is_lost: false,
            });
        }
    }
    for profile in axis.others.iter().filter(|profile| profile.channel.is_none()) {
        let light = places().map(|x| profile.light[x as usize]).collect();
        let seen = profile.light[from as usize..=to as usize].windows(2);
        let edges = seen.filter(|pair| (pair[0] < 0.5) != (pair[1] < 0.5)).count();
        let is_fine = edges >= FIT.decisive_edges;
        all.push(FrameInView {
            photo: profile.photo,
            inverse: None,
            axis: number,
            light,
            is_fine,
            is_lost: false,
        });
    }
    all
}

/// The range of the coordinate that the camera sees.
pub(super) fn in_view(evidence: &Evidence) -> Option<[f32; 2]> {
    let some = evidence.positions.iter().step_by(evidence.positions.len() / SAMPLING.most + 1);
    let decoded: Vec<f32> = some.copied().filter(|position| position.is_finite()).collect();
    let ends = [SAMPLING.stray, 1.0 - SAMPLING.stray].map(|share| quantile(decoded.clone(), share));
    (decoded.len() >= SAMPLING.fewest).then_some(ends)
}

/// A black photo can shrink the range in view to where its frame is dark, so the `misfitting` photos
/// count as lit in any case.
pub(super) fn findings(
    plan: &Plan,
    evidence: &[Evidence],
    samples: &LitSamples,
    misfitting: &[usize],
    names: &[String],
) -> Vec<Finding> {
    if samples.pixels.len() < SAMPLING.fewest {
        return Vec::new();
    }
    let axes = plan.axes.iter().zip(evidence).enumerate();
    let frames: Vec<FrameInView> =
        axes.flat_map(|(number, (axis, evidence))| shown(number, axis, evidence)).collect();
    let mut findings = Vec::new();
    for frame in &frames {
        let light = average(&frame.light);
        let is_fine_line = frame.is_fine && plan.shows_lines(frame.photo);
        let shows_light =
            light >= FIT.lit_frame || is_fine_line || misfitting.contains(&frame.photo);
        let shows_dark = light <= 1.0 - FIT.lit_frame && !frame.is_lost;
        for (flat, is_unexpected) in [(Flat::Black, shows_light), (Flat::White, shows_dark)] {
            // A plane and its inverse add up to white plus black, so where both are flat, one is wrong.
            let is_contradicted = frame
                .inverse
                .is_some_and(|inverse| flat.is_shared([frame.photo, inverse], samples));
            if (is_unexpected || is_contradicted) && flat.fills(frame.photo, samples) {
                findings.push(flat.finding(frame.photo, frame.is_fine || is_contradicted, names));
            }
        }
    }
    if let Some(white) = plan.white.filter(|&white| Flat::Black.fills(white, samples)) {
        findings.push(Flat::Black.finding(white, false, names));
    }
    if let (Some(white), Some(black)) = (plan.white, plan.black)
        && difference(&samples.shares[white], &samples.shares[black]) < FIT.black
    {
        findings.push(repeated([white.min(black), white.max(black)], names));
    }
    findings.extend(repeats(&frames, samples, names));
    findings
}

/// How a photo looks that has no pattern.
#[derive(Clone, Copy)]
enum Flat {
    Black,
    White,
}

impl Flat {
    /// `level` is a share of its pixel's range.
    fn describes(self, level: f32) -> bool {
        match self {
            Self::Black => level < FIT.black,
            Self::White => 1.0 - level < FIT.black,
        }
    }

    fn fills(self, photo: usize, samples: &LitSamples) -> bool {
        share(samples.shares[photo].iter().map(|&level| self.describes(level)))
            > Some(1.0 - SAMPLING.stray)
    }

    /// Whether enough pixels to go by are so in both photos.
    fn is_shared(self, [one, other]: [usize; 2], samples: &LitSamples) -> bool {
        let both = samples.shares[one].iter().zip(&samples.shares[other]);
        both.filter(|&(&one, &other)| self.describes(one) && self.describes(other)).count()
            >= SAMPLING.fewest
    }

    fn finding(self, photo: usize, is_decisive: bool, names: &[String]) -> Finding {
        let colour = match self {
            Self::Black => "black",
            Self::White => "white",
        };
        let text = format!("{} is {colour}, where its frame is not", names[photo]);
        Finding { is_decisive, ..Finding::new(Refusal::Misfit, text, [photo]) }
    }
}

/// Each photo that is far more like an earlier one than their frames are.
fn repeats(frames: &[FrameInView], samples: &LitSamples, names: &[String]) -> Vec<Finding> {
    let stride = samples.pixels.len().div_ceil(SAMPLING.enough / 2);
    let levels =
        |frame: &FrameInView| samples.shares[frame.photo].iter().copied().step_by(stride).collect();
    let mut photos: Vec<(&FrameInView, Vec<f32>)> =
        frames.iter().map(|frame| (frame, levels(frame))).collect();
    photos.sort_by_key(|(frame, _)| frame.photo);
    let mut findings = Vec::new();
    for (index, (second, later)) in photos.iter().enumerate() {
        let seen = deviation(later);
        let meant = deviation(&second.light);
        if seen.min(meant) <= FIT.clear_step / 2.0 {
            continue;
        }
        let is_same = |(first, earlier): &&(&FrameInView, Vec<f32>)| {
            let due = if first.axis == second.axis {
                difference(&first.light, &second.light)
            } else {
                meant
            };
            // Two frames that are too fine for the camera rightly look alike.
            !(first.is_lost && second.is_lost)
                && difference(earlier, later) < FIT.repeated * due * (seen / meant).min(1.0)
        };
        if let Some((first, _)) = photos[..index].iter().rev().find(is_same) {
            let finding = repeated([first.photo, second.photo], names);
            findings.push(Finding { is_decisive: first.is_fine || second.is_fine, ..finding });
        }
    }
    findings
}

fn average(values: &[f32]) -> f32 {
    mean(values.iter().copied()).unwrap_or(0.0)
}

fn difference(one: &[f32], other: &[f32]) -> f32 {
    mean(one.iter().zip(other).map(|(a, b)| (a - b).abs())).unwrap_or(0.0)
}

fn deviation(values: &[f32]) -> f32 {
    difference(values, &vec![average(values); values.len()])
}

fn repeated([first, second]: [usize; 2], names: &[String]) -> Finding {
    let lag = if first + 1 == second { ", as when the camera has lagged" } else { "" };
    let text = format!("{} shows the same frame as {}{lag}", names[second], names[first]);
    Finding::new(Refusal::RepeatedPhoto, text, [first, second])
}
