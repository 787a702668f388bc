//! Each photo against what its frame shows.

use std::f32::consts::TAU;

use glam::{Mat2, Vec2};

use super::check::{Finding, mean, share};
use super::evidence::Evidence;
use super::samples::LitSamples;
use super::thresholds::{FIT, SAMPLING};
use crate::error::Refusal;
use crate::scan::decode::plan::{Axis, Plan, Wave};
use crate::scan::numeric::quantile;

/// For each photo that can be judged, the share of pixels at which it contradicts its frame.
pub(super) fn shares(
    plan: &Plan,
    evidence: &[Evidence],
    samples: &LitSamples,
    noise: f32,
) -> Vec<(usize, f32)> {
    let mut all = Vec::new();
    let mut judge = |photos: [usize; 2], misfit: Option<f32>| {
        all.extend(misfit.into_iter().flat_map(|misfit| photos.map(|photo| (photo, misfit))));
    };
    let unfitting = |photos: [usize; 2], fits: &dyn Fn(f32, f32) -> bool| {
        let both = samples.shares[photos[0]].iter().zip(&samples.shares[photos[1]]);
        share(both.map(|(&a, &b)| !fits(a, b)))
    };
    if let (Some(white), Some(black)) = (plan.white, plan.black) {
        let pair = [white, black];
        judge(pair, unfitting(pair, &|white, black| white - black > FIT.clear_step));
    }
    for (axis, evidence) in plan.axes.iter().zip(evidence) {
        let planes = axis.planes_in_use();
        for (index, plane) in planes.iter().enumerate() {
            let [Some(lit), Some(inverse)] = plane.photos else { continue };
            let pair = [lit, inverse];
            if plane.narrowest() < FIT.narrowest_pair {
                continue;
            }
            if index + evidence.lost < planes.len() {
                judge(pair, of_pair(pair, samples));
            } else {
                // Blur leaves a grey, so no pixel is dark in both.
                judge(pair, unfitting(pair, &|lit, inverse| lit.max(inverse) > FIT.black));
            }
        }
    }
    // Any three levels are those of some sinusoid.
    for wave in plan.axes.iter().flat_map(|axis| &axis.waves).filter(|wave| wave.photos.len() > 3) {
        all.extend(of_shifts(wave, samples, noise));
    }
    all
}

/// A plane and its inverse add up to a dark and a lit level, however blurred they are. Automatic
/// exposure gives each a gain of its own, so those two are fitted first.
fn of_pair(photos: [usize; 2], samples: &LitSamples) -> Option<f32> {
    if photos.iter().any(|&photo| samples.shares[photo].is_empty()) {
        return None;
    }
    // Each pixel's two levels and their due sum, in units of what it may be off by.
    let scaled = |(at, &(dark, range)): (usize, &(f32, f32))| {
        let tolerance = FIT.clear_step * (2.0 * range + dark);
        let levels = Vec2::from(photos.map(|photo| samples.level(photo, at)));
        (levels / tolerance, (2.0 * dark + range) / tolerance)
    };
    let pixels = || samples.ranges.iter().enumerate().map(scaled);
    // One more pixel for each photo, which asks for no gain, settles what the others leave open.
    let mut normal = Mat2::IDENTITY;
    let mut right = Vec2::ONE;
    for (levels, sum) in pixels() {
        normal += Mat2::from_cols(levels * levels.x, levels * levels.y);
        right += levels * sum;
    }
    let gains = normal.inverse() * right;
    // Clipping and bounced light upset the sum too, but leave the two apart.
    let contradicts = |(levels, sum): (Vec2, f32)| {
        let [one, other] = (levels * gains).to_array();
        (one + other - sum).abs() > 1.0 && (one - other).abs() < 1.0
    };
    share(pixels().map(contradicts))
}

fn of_shifts(wave: &Wave, samples: &LitSamples, noise: f32) -> Vec<(usize, f32)> {
    let weights = wave.weights().unwrap_or_default();
    let turn = |photo: &(usize, f64)| Vec2::from_angle(-photo.1 as f32);
    let turns: Vec<Vec2> = wave.photos.iter().map(turn).collect();
    let mut off = vec![0; turns.len()];
    let mut judged = 0;
    let mut left = vec![0.0; turns.len()];
    for at in 0..samples.pixels.len() {
        let swing = samples.swing(&wave.photos, at);
        if swing < FIT.blurred {
            continue;
        }
        let levels = wave.photos.iter().map(|photo| samples.shares[photo.0][at]);
        let point: Vec2 = levels.clone().zip(&weights).map(|(level, &by)| by * level).sum();
        for ((left, level), turn) in left.iter_mut().zip(levels).zip(&turns) {
            *left = level - point.dot(*turn);
        }
        let offset = left.iter().sum::<f32>() / left.len() as f32;
        let most = FIT.most_residual * swing + FIT.residual_in_noise * noise / samples.ranges[at].1;
        off.iter_mut()
            .zip(&left)
            .for_each(|(off, left)| *off += usize::from((left - offset).abs() > most));
        judged += 1;
    }
    let shares =
        wave.photos.iter().zip(off).map(|(photo, off)| (photo.0, off as f32 / judged as f32));
    shares.filter(|_| judged >= SAMPLING.fewest).collect()
}

/// A frame of one coordinate, over the part of it that is in view.
struct FrameInView {
    photo: usize,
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

/// Photos that lack the pattern of their frame: they are black, white, or the same as another.
///
/// A black photo can shrink the range in view to where its frame is dark, so the `misfitting` photos
/// count as lit in any case.
pub(super) fn lacking(
    plan: &Plan,
    evidence: &[Evidence],
    samples: &LitSamples,
    misfitting: &[usize],
    names: &[String],
) -> Vec<Finding> {
    let axes = plan.axes.iter().zip(evidence).enumerate();
    let frames: Vec<FrameInView> =
        axes.flat_map(|(number, (axis, evidence))| shown(number, axis, evidence)).collect();
    let mut findings = Vec::new();
    if samples.pixels.len() < SAMPLING.fewest {
        return findings;
    }
    let average = |values: &[f32]| mean(values.iter().copied()).unwrap_or(0.0);
    let mut flat = |photo: usize, colour: &str, is_so: &dyn Fn(f32) -> bool, is_decisive: bool| {
        if share(samples.shares[photo].iter().map(|&share| is_so(share)))
            > Some(1.0 - SAMPLING.stray)
        {
            let text = format!("{} is {colour}, where its frame is not", names[photo]);
            findings.push(Finding { is_decisive, ..Finding::new(Refusal::Misfit, text, [photo]) });
        }
    };
    let is_black = |share: f32| share < FIT.black;
    for frame in &frames {
        let is_fine_line = frame.is_fine && plan.shows_lines(frame.photo);
        if average(&frame.light) >= FIT.lit_frame
            || is_fine_line
            || misfitting.contains(&frame.photo)
        {
            flat(frame.photo, "black", &is_black, frame.is_fine);
        }
        if average(&frame.light) <= 1.0 - FIT.lit_frame && !frame.is_lost {
            flat(frame.photo, "white", &|share| is_black(1.0 - share), frame.is_fine);
        }
    }
    if let Some(white) = plan.white {
        flat(white, "black", &is_black, false);
    }

    let difference =
        |a: &[f32], b: &[f32]| mean(a.iter().zip(b).map(|(a, b)| (a - b).abs())).unwrap_or(0.0);
    if let (Some(white), Some(black)) = (plan.white, plan.black)
        && difference(&samples.shares[white], &samples.shares[black]) < FIT.black
    {
        findings.push(repeated([white.min(black), white.max(black)], names));
    }
    let deviation = |values: &[f32]| difference(values, &vec![average(values); values.len()]);
    let stride = samples.pixels.len().div_ceil(SAMPLING.enough / 2);
    let seen =
        |frame: &FrameInView| samples.shares[frame.photo].iter().copied().step_by(stride).collect();
    let mut photos: Vec<(&FrameInView, Vec<f32>)> =
        frames.iter().map(|frame| (frame, seen(frame))).collect();
    photos.sort_by_key(|(frame, _)| frame.photo);
    for (index, (second, later)) in photos.iter().enumerate() {
        let seen = deviation(later);
        let meant = deviation(&second.light);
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
        if let Some((first, _)) = photos[..index]
            .iter()
            .rev()
            .filter(|_| seen.min(meant) > FIT.clear_step / 2.0)
            .find(is_same)
        {
            let finding = repeated([first.photo, second.photo], names);
            findings.push(Finding { is_decisive: first.is_fine || second.is_fine, ..finding });
        }
    }
    findings
}

fn repeated([first, second]: [usize; 2], names: &[String]) -> Finding {
    let lag = if first + 1 == second { ", as when the camera has lagged" } else { "" };
    let text = format!("{} shows the same frame as {}{lag}", names[second], names[first]);
    Finding::new(Refusal::RepeatedPhoto, text, [first, second])
}
