//! Warnings of photos that are clipped, or whose gain differs.

use super::check::{mean, share};
use super::evidence::Evidence;
use super::lacking::in_view;
use super::samples::LitSamples;
use super::thresholds::{EXPOSURE, FIT, SAMPLING};
use crate::scan::decode::capture::Capture;
use crate::scan::decode::plan::{Axis, Plan, Plane, Wave};
use crate::scan::numeric::quantile;

/// Whether the pixel at a place of the capture's sample is clipped in a photo.
pub(super) fn is_clipped(capture: &Capture<'_>, photo: usize, pixel: usize) -> bool {
    capture.sampled[photo]
        .get()
        .is_some_and(|photo| capture.exposure().is_clipped(photo.peaks[pixel]))
}

/// What harms a map without spoiling it.
#[derive(Default)]
pub(super) struct Warnings {
    pub(super) changed: Option<String>,
    pub(super) clipped: Option<String>,
}

pub(super) fn warnings(
    plan: &Plan,
    evidence: &[Evidence],
    samples: &LitSamples,
    capture: &Capture<'_>,
) -> Warnings {
    let names = &capture.names;
    let is_ever_clipped =
        |&pixel: &usize| (0..names.len()).any(|photo| is_clipped(capture, photo, pixel));
    let Some(clipped) = share(samples.pixels.iter().map(is_ever_clipped)) else {
        return Warnings::default();
    };
    let percent = 100.0 * clipped;
    let is_the_cameras = |unlike: &([usize; 2], f32)| !is_room_steady(*unlike, samples, capture);
    let of_axis = |(axis, evidence): (&Axis, &Evidence)| {
        let of_wave = |wave| {
            most_unlike(shift_gains(wave, evidence, samples)?, EXPOSURE.shift_gain)
                .filter(is_the_cameras)
        };
        let of_planes = || {
            // Scattered light dims narrower stripes, so each plane is held only to the next.
            let planes = plane_gains(axis, evidence, samples)?;
            let unlike = planes
                .windows(2)
                .filter_map(|pair| most_unlike(pair.concat(), EXPOSURE.plane_gain))
                .filter(is_the_cameras);
            unlike.max_by(|a, b| a.1.total_cmp(&b.1))
        };
        axis.waves.iter().find_map(of_wave).or_else(of_planes)
    };
    let unlike = plan
        .axes
        .iter()
        .zip(evidence)
        .find_map(of_axis)
        .or_else(|| brighter_room(plan, samples, capture));
    let changed = unlike.map(|([one, other], _)| {
        format!(
            "the exposure changed between {} and {}, and {percent:.0}% of the lit pixels are clipped; switch off automatic exposure and gain",
            names[one], names[other]
        )
    });

    let has_greys = plan
        .axes
        .iter()
        .any(|axis| !axis.waves.is_empty() || axis.others.iter().any(|profile| profile.has_greys));
    let most = if has_greys { EXPOSURE.clipped_sinusoids } else { EXPOSURE.clipped_planes };
    let light = |photo: &usize| samples.shares[*photo].iter().sum::<f32>();
    let brightest = (0..names.len()).max_by(|a, b| light(a).total_cmp(&light(b)));
    let clipped = brightest.filter(|_| clipped > most).map(|brightest| {
        format!(
            "{percent:.0}% of the lit pixels are clipped, most of all in {}; shorten the exposure",
            names[brightest]
        )
    });
    Warnings { changed, clipped }
}

/// Whether the room shows less than half of a gain from one photo to another. A change of exposure
/// acts on the room too, while light that bounces within the scene does not.
fn is_room_steady(
    ([dim, bright], gain): ([usize; 2], f32),
    samples: &LitSamples,
    capture: &Capture<'_>,
) -> bool {
    let room_in = |photo: usize| {
        let levels = capture.levels(photo)?;
        mean(samples.room.iter().map(|&pixel| levels[pixel]))
    };
    let both = room_in(dim).zip(room_in(bright)).filter(|_| samples.room.len() >= SAMPLING.fewest);
    both.is_some_and(|(dim, bright)| bright / dim < gain.sqrt())
}

/// A typical photo and one in which the room is brighter, with their ratio.
///
/// The light that bounces into the room depends on which part of the scene is lit. So a plane counts
/// together with its inverse, or else only if it is fine enough to light every part alike.
fn brighter_room(
    plan: &Plan,
    samples: &LitSamples,
    capture: &Capture<'_>,
) -> Option<([usize; 2], f32)> {
    let of_photo = |photo: usize| {
        let levels = capture.levels(photo)?;
        Some((photo, quantile(samples.room.iter().map(|&pixel| levels[pixel]), 0.5)))
    };
    let of_plane = |plane: &Plane| {
        let both: Vec<(usize, f32)> =
            plane.photos.into_iter().flatten().filter_map(of_photo).collect();
        let brighter = both.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let is_even =
            plane.has_inverse() || plane.edges_within(0.0, f32::MAX) >= FIT.decisive_edges;
        is_even.then_some((brighter.0, mean(both.iter().map(|photo| photo.1))?))
    };
    let planes = plan.axes.iter().flat_map(Axis::planes_in_use);
    let mut levels: Vec<(usize, f32)> =
        planes.filter_map(of_plane).chain(plan.black.and_then(of_photo)).collect();
    levels.sort_by(|a, b| a.1.total_cmp(&b.1));
    let brighter_half = levels.split_off(levels.len() / 2);
    most_unlike(brighter_half, EXPOSURE.room_gain).filter(|_| samples.room.len() >= SAMPLING.enough)
}

/// The dimmest and the brightest photo with their ratio, if they differ by more than a share.
fn most_unlike(mut gains: Vec<(usize, f32)>, most: f32) -> Option<([usize; 2], f32)> {
    gains.sort_by(|a, b| a.1.total_cmp(&b.1));
    let dim = gains.first()?;
    let bright = gains.last()?;

    (bright.1 > dim.1 * (1.0 + most)).then_some(([dim.0, bright.0], bright.1 / dim.1))
}

/// For each plane with wide stripes, the level of its photos well inside them, against the typical
/// lit level of each pixel.
fn plane_gains(
    axis: &Axis,
    evidence: &Evidence,
    samples: &LitSamples,
) -> Option<Vec<Vec<(usize, f32)>>> {
    let code = axis.binary.as_ref()?;
    let slopes = evidence.slopes?;
    let least = (EXPOSURE.wide_stripe * slopes.steepness)
        .max(4.0 * axis.tolerance().min(code.step() as f32));
    let planes = code.planes.iter().map(|plane| (plane, plane.narrowest() as f32));
    let planes: Vec<_> = planes.filter(|&(_, width)| width >= least).collect();
    let mut gains = vec![Vec::new(); samples.shares.len()];
    let mut lit = Vec::new();
    for (at, &pixel) in samples.pixels.iter().enumerate().step_by(2) {
        let x = evidence.positions[pixel];
        let level = |&(plane, width): &(&Plane, f32)| {
            let is_inside = (0.0..axis.canvas.span() as f32).contains(&x)
                && plane.edges_within(x - width / 4.0, x + width / 4.0) == 0;
            let photo = plane.photos[usize::from(!is_inside.then(|| plane.bit(x as usize))?)]?;
            Some((photo, samples.level(photo, at)))
        };
        lit.clear();
        lit.extend(planes.iter().filter_map(level));
        if let Some(typical) = mean(lit.iter().map(|lit| lit.1)).filter(|_| lit.len() > 1) {
            lit.iter().for_each(|&(photo, level)| gains[photo].push(level / typical));
        }
    }
    let mut gain = |photo: usize| {
        (gains[photo].len() >= SAMPLING.fewest)
            .then(|| (photo, quantile(gains[photo].drain(..), 0.5)))
    };
    Some(
        planes
            .iter()
            .map(|(plane, _)| plane.photos.into_iter().flatten().filter_map(&mut gain).collect())
            .collect(),
    )
}

/// Each shift's level against the mean of all, with every phase given the same weight.
fn shift_gains(
    wave: &Wave,
    evidence: &Evidence,
    samples: &LitSamples,
) -> Option<Vec<(usize, f32)>> {
    const BINS: usize = 24;
    let [from, to] = in_view(evidence)?;
    let period = wave.period as f32;
    if to - from < EXPOSURE.fewest_periods * period || !wave.has_even_shifts() {
        return None;
    }
    let mut bins = vec![(0_usize, vec![0.0; wave.photos.len()]); BINS];
    for (at, &pixel) in samples.pixels.iter().enumerate() {
        let turns = (evidence.positions[pixel] / period).rem_euclid(1.0);
        let levels = wave.photos.iter().map(|photo| samples.level(photo.0, at));
        if let Some(mean) = mean(levels.clone()).filter(|&mean| mean > 0.0 && turns.is_finite()) {
            let (count, sums) = &mut bins[(turns * BINS as f32) as usize % BINS];
            sums.iter_mut().zip(levels).for_each(|(sum, level)| *sum += level / mean);
            *count += 1;
        }
    }
    let gain = |shift: usize| mean(bins.iter().map(|(count, sums)| sums[shift] / *count as f32));
    let is_covered = bins.iter().all(|bin| bin.0 >= SAMPLING.fewest / 3);
    (0..)
        .zip(&wave.photos)
        .map(|(shift, photo)| Some((photo.0, gain(shift).filter(|_| is_covered)?)))
        .collect()
}
