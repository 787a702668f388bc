//! Finding the features along one line, to a fraction of a pixel. A feature is the edge between two
//! stripes, or the intensity peak of a stripe that has dark on both sides.

use glam::{Vec3A, Vec4};

use super::code::{FeatureKind, class};
use super::light::{Light, Scratch};
use super::thresholds::FEATURES;
use crate::scan::numeric::vectorised;

/// The contrast of each channel is taken over blocks of so many samples.
const BLOCK: usize = 16;
/// The noise of a difference of two samples, as a multiple of that of one.
const DIFFERENCE_NOISE: f32 = 1.41;
/// What smoothing leaves of the noise, over the four samples that it sums.
const SMOOTHED_NOISE: f32 = 0.19;

/// How coarsely a line is looked at: pixels to a sample, and whether samples are smoothed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scale {
    pub(super) pixels: usize,
    pub(super) smoothed: bool,
}

/// What a change of light is measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    /// Nothing, which is best unless the surface changes colour from one stripe to the next.
    Plain,
    /// The light on its brighter side, which cancels any surface but tolerates less crosstalk.
    Relative,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Feature {
    /// As `ExpectedFeature::change`, times the contrast of each channel.
    pub(super) change: Vec3A,
    /// Its place along the line, in pixels.
    pub(super) x: f32,
    pub(super) noise: f32,
    /// The change as it is, however `change` measures it.
    pub(super) light: Vec3A,
    /// The light on its brighter side, which tells of clipping.
    pub(super) brightest: f32,
    pub(super) class: u8,
    /// Whether a run holds it, or two have claimed it.
    pub(super) is_matched: bool,
    /// Whether a peak is of another width than those around, so that its middle means little.
    pub(super) is_cut: bool,
}

/// A maximum of the gradient, in samples.
#[derive(Clone, Copy)]
struct GradientMaximum {
    x: f32,
    energy: f32,
    rises: bool,
}

/// The buffers of one thread.
#[derive(Default)]
pub(super) struct Finder {
    scratch: Scratch,
    samples: Vec<Vec4>,
    /// For each block, what scales each channel's gradient to its contrast.
    weights: Vec<Vec3A>,
    /// For each block, the largest gradient of each channel.
    steepest: Vec<Vec3A>,
    maxima: Vec<GradientMaximum>,
}

impl Finder {
    pub(super) fn features(
        &mut self,
        light: &Light<'_>,
        line: usize,
        scale: Scale,
        kind: FeatureKind,
        measure: Measure,
    ) -> Vec<Feature> {
        light.read(line, 0..light.lines.length(), &mut self.scratch, &mut self.samples);
        self.shrink(scale);
        self.maxima.clear();
        if self.samples.len() < BLOCK {
            return Vec::new();
        }
        let mut features = vectorised(
            #[inline(always)]
            || {
                self.weigh();
                match kind {
                    FeatureKind::Edges => self.edges(measure),
                    FeatureKind::Peaks => self.peaks(measure),
                }
            },
        );
        let pixels = scale.pixels as f32;
        features.iter_mut().for_each(|feature| feature.x = (feature.x + 0.5) * pixels - 0.5);
        features
    }

    fn shrink(&mut self, Scale { pixels, smoothed }: Scale) {
        let samples = &mut self.samples;
        if pixels > 1 {
            let share = (pixels as f32).recip();
            let weight = Vec3A::splat(share).extend(share * share.powf(0.25));
            for index in 0..samples.len() / pixels {
                samples[index] = samples[index * pixels..][..pixels].iter().sum::<Vec4>() * weight;
            }
            samples.truncate(samples.len() / pixels);
        }
        if smoothed && let Some(&first) = samples.first() {
            let weight = Vec4::new(0.25, 0.25, 0.25, SMOOTHED_NOISE);
            let mut before = first + first;
            for index in 1..samples.len() {
                let after = samples[index - 1] + samples[index];
                samples[index - 1] = (before + after) * weight;
                before = after;
            }
        }
    }

    #[inline(always)]
    fn weigh(&mut self) {
        let samples = &self.samples;
        let steepest = |start: usize| {
            let block =
                samples[start.saturating_sub(1)..samples.len().min(start + BLOCK + 1)].windows(3);
            block.fold(Vec3A::ZERO, |most, three| {
                most.max(Vec3A::from_vec4(three[2] - three[0]).abs())
            })
        };
        let blocks = &mut self.steepest;
        blocks.clear();
        blocks.extend((0..samples.len()).step_by(BLOCK).map(steepest));
        self.weights.clear();
        self.weights.extend((0..blocks.len()).map(|block| {
            let near = &blocks[block.saturating_sub(2)..blocks.len().min(block + 3)];
            let contrast = near.iter().fold(Vec3A::ZERO, |most, &block| most.max(block));
            let floor = FEATURES.weakest_channel * contrast.max_element() + 1e-9;
            (contrast.max(Vec3A::splat(floor)) + FEATURES.contrast_floor * samples[block * BLOCK].w)
                .recip()
        }));
    }

    /// Adds the maxima of the part of the gradient that `keep` leaves.
    #[inline(always)]
    fn find_maxima(&mut self, rises: bool, keep: impl Fn(Vec3A) -> Vec3A) {
        for (block, &weight) in self.weights.iter().enumerate() {
            if self.steepest[block].max_element()
                < FEATURES.above_noise * self.samples[block * BLOCK].w
            {
                continue;
            }
            // A block's weights also serve one sample on either side, so that no maximum is bent.
            let start =
                (block * BLOCK).saturating_sub(2).min(self.samples.len().saturating_sub(BLOCK + 4));
            let Some(samples) = self.samples[start..].first_chunk::<{ BLOCK + 4 }>() else {
                return;
            };
            let gradient =
                |index: usize| keep(Vec3A::from_vec4(samples[index + 2] - samples[index]));
            let mut energy = [0.0_f32; BLOCK + 2];
            let mut found = 0_u32;
            for (index, energy) in energy.iter_mut().enumerate() {
                *energy = (gradient(index) * weight).length_squared();
            }
            for index in 0..BLOCK {
                let before = energy[index];
                let here = energy[index + 1];
                let after = energy[index + 2];
                found |= u32::from(
                    (here > before)
                        & (here >= after)
                        & (here > FEATURES.faintest * FEATURES.faintest),
                ) << index;
            }
            while found != 0 {
                let index = found.trailing_zeros() as usize;
                found &= found - 1;
                let x = start + index + 2;
                if x < block * BLOCK
                    || gradient(index + 1).abs().max_element()
                        < FEATURES.above_noise * DIFFERENCE_NOISE * samples[index + 2].w
                {
                    continue;
                }
                // A parabola through the fourth roots is close to the fit of a bell curve.
                let [before, here, after] =
                    [0, 1, 2].map(|step| energy[index + step].sqrt().sqrt());
                let offset = 0.5 * (after - before) / (2.0 * here - before - after).max(1e-9);
                self.maxima.push(GradientMaximum {
                    x: x as f32 + offset,
                    energy: energy[index + 1],
                    rises,
                });
            }
        }
    }

    #[inline(always)]
    fn edges(&mut self, measure: Measure) -> Vec<Feature> {
        self.find_maxima(true, |gradient| gradient);
        drop_ringing(&mut self.maxima);
        merge_split(&mut self.maxima);
        let maxima = &self.maxima;
        let edge = |(index, maximum): (usize, &GradientMaximum)| {
            let room = |other: Option<&GradientMaximum>| {
                other.map_or(FEATURES.reach, |other| {
                    FEATURES.reach.min(0.5 * (other.x - maximum.x).abs())
                })
            };
            let before = self.at(maximum.x - room(maxima.get(index.wrapping_sub(1))));
            let after = self.at(maximum.x + room(maxima.get(index + 1)));
            self.feature(maximum.x, Vec3A::from_vec4(after - before), after.max(before), measure)
        };
        let mut features: Vec<Feature> = maxima.iter().enumerate().map(edge).collect();
        features.retain(|feature| {
            measure == Measure::Plain
                || feature.change.abs().max_element() > FEATURES.least_relative_change
        });
        features
    }

    #[inline(always)]
    fn peaks(&mut self, measure: Measure) -> Vec<Feature> {
        self.find_maxima(true, |gradient| gradient.max(Vec3A::ZERO));
        self.find_maxima(false, |gradient| gradient.min(Vec3A::ZERO));
        // Across a narrow gap, a fall and the next rise may lie on one spot.
        let place = |maximum: &GradientMaximum| maximum.x + if maximum.rises { 0.5 } else { -0.5 };
        self.maxima.sort_by(|a, b| place(a).total_cmp(&place(b)));
        drop_ringing(&mut self.maxima);
        self.maxima.dedup_by(|next, kept| {
            if next.rises == kept.rises && next.energy > kept.energy {
                *kept = *next;
            }
            next.rises == kept.rises
        });
        let sides =
            self.maxima.windows(2).filter(|pair| pair[0].rises).map(|pair| (pair[0].x, pair[1].x));
        let sides: Vec<(f32, f32)> = sides.collect();
        let valley = |pair: &[(f32, f32)]| self.at(0.5 * (pair[0].1 + pair[1].0));
        let valleys: Vec<Vec4> = sides.windows(2).map(valley).collect();
        let peak = |(index, &(rise, fall)): (usize, &(f32, f32))| {
            let x = 0.5 * (rise + fall);
            let near = index.saturating_sub(3)..valleys.len().min(index + 3);
            let top = self.at(x);
            let dark = valleys[near].iter().fold(top, |dark, &valley| dark.min(valley));
            let feature = self.feature(x, Vec3A::from_vec4(top - dark), top, measure);
            Feature { is_cut: is_cut(&sides, index), ..feature }
        };
        sides.iter().enumerate().map(peak).collect()
    }

    #[inline(always)]
    fn at(&self, x: f32) -> Vec4 {
        self.samples[((x + 0.5) as i32).max(0).min(self.samples.len() as i32 - 1) as usize]
    }

    #[inline(always)]
    fn feature(&self, x: f32, change: Vec3A, brighter: Vec4, measure: Measure) -> Feature {
        let light = Vec3A::from_vec4(brighter).max(change.abs());
        let brightest = (light.dot(change * change) / (change.length_squared() + 1e-12)).min(1.5);
        let (measured, noise, weight) = match measure {
            Measure::Plain => (change, brighter.w, self.weights[x as i32 as usize / BLOCK]),
            Measure::Relative => {
                let scale = (light
                    + (FEATURES.weakest_relative_channel * light.max_element()
                        + FEATURES.relative_floor * brighter.w))
                    .recip();
                (change * scale, brighter.w * scale.min_element(), Vec3A::ONE)
            }
        };
        Feature {
            change: measured,
            light: change,
            x,
            noise,
            brightest,
            class: class(measured * weight),
            is_matched: false,
            is_cut: false,
        }
    }
}

/// A shadow or another surface takes part of a peak, or joins one to it.
fn is_cut(sides: &[(f32, f32)], index: usize) -> bool {
    let start = index.saturating_sub(2).min(sides.len().saturating_sub(5));
    let Some(around) = sides[start..].first_chunk::<5>() else { return false };
    let mut widths = around.map(|(rise, fall)| fall - rise);
    let typical = *widths.select_nth_unstable_by(2, f32::total_cmp).1;
    (sides[index].1 - sides[index].0 - typical).abs() > FEATURES.cut_peak * typical + 0.5
}

/// Drops a maximum that is far weaker than both its neighbours.
fn drop_ringing(maxima: &mut Vec<GradientMaximum>) {
    let mut kept = 0;
    for index in 0..maxima.len() {
        let neighbours = maxima
            .get(index + 1)
            .filter(|_| kept > 0)
            .map(|next| next.energy.min(maxima[kept - 1].energy));
        if neighbours.is_none_or(|weaker| maxima[index].energy > FEATURES.ringing * weaker) {
            maxima[kept] = maxima[index];
            kept += 1;
        }
    }
    maxima.truncate(kept);
}

/// Joins two maxima that lie far closer than those around: clipping, sharpening and misaligned
/// channels all split an edge.
fn merge_split(maxima: &mut Vec<GradientMaximum>) {
    let mut kept = 0;
    let mut index = 0;
    while index < maxima.len() {
        let mut maximum = maxima[index];
        if let (Some(next), Some(after), true) =
            (maxima.get(index + 1), maxima.get(index + 2), kept > 0)
        {
            let room = (maximum.x - maxima[kept - 1].x).min(after.x - next.x);
            if next.x - maximum.x
                < (0.5 * room).clamp(FEATURES.always_merged, FEATURES.never_merged)
            {
                maximum.x += (next.x - maximum.x) * next.energy / (maximum.energy + next.energy);
                index += 1;
            }
        }
        maxima[kept] = maximum;
        kept += 1;
        index += 1;
    }
    maxima.truncate(kept);
}
