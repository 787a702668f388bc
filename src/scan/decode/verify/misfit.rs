//! Each photo against what its frame shows.

use glam::{Mat2, Vec2};

use super::check::share;
use super::evidence::Evidence;
use super::samples::LitSamples;
use super::thresholds::{FIT, SAMPLING};
use crate::scan::decode::plan::{Plan, Wave};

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
