//! From phases to positions: down the ladder where that is clear, and from neighbours elsewhere.

use rayon::prelude::*;

use super::fix::{Fix, without_specks};
use super::ladder::{Ladder, Rung};
use crate::canvas::Size;

const CHUNK: usize = 1024;
/// In turns: the most that a rung may correct the one above, and that a position may lie outside
/// the range that was known for it.
const MOST_CORRECTED: f32 = 0.33;
const MARGIN: f32 = 0.12;
/// A position spreads over at most so many pixels that have no fix of their own.
const FURTHEST: usize = 16;
/// Stands in for a position that the phases leave open.
const OPEN: f32 = f32::INFINITY;

pub(super) struct Unwrapping<'a> {
    pub(super) ladder: &'a Ladder,
    /// In turns, for each wave.
    pub(super) phases: &'a [Vec<f32>],
    pub(super) fix: Option<&'a Fix>,
    pub(super) span: f32,
    pub(super) size: Size,
}

/// The nearest whole number. The standard function is a slow call on older x86 processors.
#[inline(always)]
fn nearest(value: f32) -> f32 {
    const NO_FRACTION: f32 = 12_582_912.0;
    value + NO_FRACTION - NO_FRACTION
}

/// The position with a phase that lies nearest to `near`, and its distance from there in turns.
#[inline(always)]
fn snap(near: f32, phase: f32, period: f32) -> (f32, f32) {
    let turns = near * period.recip() - phase;
    ((nearest(turns) + phase) * period, nearest(turns) - turns)
}

impl Unwrapping<'_> {
    pub(super) fn positions(&self) -> Vec<f32> {
        let mut positions = vec![0.0; self.size.area()];
        positions
            .par_chunks_mut(CHUNK)
            .enumerate()
            .for_each(|(chunk, out)| self.descend(chunk * CHUNK, out));
        self.spread(&mut positions);
        without_specks(&positions, self.size, 0.05 * self.finest().period)
    }

    fn finest(&self) -> &Rung {
        &self.ladder.0[self.ladder.0.len() - 1]
    }

    /// The middle of the range in which a pixel's position lies, and how far that reaches.
    fn range(&self, index: usize) -> (f32, f32) {
        let (middle, slack) = self.fix.map_or((self.span / 2.0 - 0.5, self.span / 2.0), |fix| {
            (fix.values[index], fix.slack_at(index))
        });
        (middle, slack + 1.0 + MARGIN * self.finest().period)
    }

    /// Follows the two likeliest turns of the first rung down, and takes one that alone holds.
    fn descend(&self, start: usize, out: &mut [f32]) {
        let (mut middle, mut reach) = ([0.0; CHUNK], [0.0; CHUNK]);
        (0..out.len()).for_each(|index| (middle[index], reach[index]) = self.range(start + index));
        let (mut places, mut worst, mut phase) = ([middle; 2], [[0.0_f32; CHUNK]; 2], [0.0; CHUNK]);
        for (step, Rung { terms, period, .. }) in self.ladder.0.iter().enumerate() {
            phase.fill(0.0);
            for &(wave, factor) in terms {
                phase
                    .iter_mut()
                    .zip(&self.phases[wave][start..])
                    .for_each(|(sum, own)| *sum += factor * own);
            }
            if step == 0 {
                for index in 0..CHUNK {
                    let (place, off) = snap(middle[index], phase[index], *period);
                    (places[0][index], places[1][index]) = (place, place - period.copysign(off));
                }
                continue;
            }
            for (places, worst) in places.iter_mut().zip(&mut worst) {
                for index in 0..CHUNK {
                    let (place, off) = snap(places[index], phase[index], *period);
                    (places[index], worst[index]) =
                        (place, if off.abs() > worst[index] { off.abs() } else { worst[index] });
                }
            }
        }
        let longest = self.ladder.0[0].period;
        for (index, out) in out.iter_mut().enumerate().take(CHUNK) {
            let misfit = |way: usize| {
                if (places[way][index] - middle[index]).abs() <= reach[index] {
                    worst[way][index]
                } else {
                    1.0
                }
            };
            let (first, second) = (misfit(0), misfit(1));
            let (place, least) = if first <= second {
                (places[0][index], first)
            } else {
                (places[1][index], second)
            };
            let is_open = middle[index].is_nan()
                | (reach[index] > 1.4 * longest)
                | ((least < MOST_CORRECTED) & ((first - second).abs() < 0.15));
            let settled = if least < MOST_CORRECTED { place } else { f32::NAN };
            *out = if is_open & !phase[index].is_nan() { OPEN } else { settled };
        }
    }

    /// Gives open pixels the turn of a settled neighbour whose surface they continue, ring by ring.
    fn spread(&self, positions: &mut [f32]) {
        let steps = [1, -1, self.size.columns() as isize, -(self.size.columns() as isize)];
        let open: Vec<usize> =
            (0..positions.len()).filter(|&index| positions[index] == OPEN).collect();
        let mut ring = open.clone();
        for depth in 0.. {
            let settle =
                |&index: &usize| Some((index, self.continued(positions, index, steps, depth)?));
            let settled: Vec<(usize, f32)> =
                ring.par_iter().with_min_len(CHUNK).filter_map(settle).collect();
            if settled.is_empty() {
                break;
            }
            settled.iter().for_each(|&(index, position)| positions[index] = position);
            let around = settled
                .iter()
                .flat_map(|&(index, _)| steps.map(|step| index.wrapping_add_signed(step)));
            ring = around.filter(|&index| positions.get(index) == Some(&OPEN)).collect();
            ring.sort_unstable();
            ring.dedup();
        }
        for index in open {
            positions[index] = if positions[index] == OPEN { f32::NAN } else { positions[index] };
        }
    }

    fn continued(
        &self,
        positions: &[f32],
        index: usize,
        steps: [isize; 4],
        depth: usize,
    ) -> Option<f32> {
        let ((middle, reach), Rung { terms, period, .. }) = (self.range(index), self.finest());
        let (columns, x) = (self.size.columns(), index % self.size.columns());
        let at = |step: isize| {
            positions.get(index.wrapping_add_signed(step)).filter(|position| position.is_finite())
        };
        let from = |step: isize| {
            let stays_in_row = step.abs() > 1 || x.wrapping_add_signed(2 * step) < columns;
            let (next, far) = (at(step).filter(|_| stays_in_row)?, at(2 * step).or(at(step))?);
            let (place, off) = snap(2.0 * next - far, self.phases[terms[0].0][index], *period);
            // Without a fix, only the smoothness of the phase tells that it is the same surface.
            let holds = match middle.is_nan() {
                true => depth < FURTHEST && off.abs() < 0.025,
                false => (place - middle).abs() <= reach && off.abs() < 0.2,
            };
            (holds && (next - far).abs() < 0.25 * period).then_some(place)
        };
        // A front of pixels must reach it, or one lucky pixel would leak into another surface.
        let around = [steps[2], 0, steps[3]].into_iter().flat_map(|row| [row - 1, row, row + 1]);
        let front = |place: f32| {
            around.filter_map(at).filter(|&&other| (other - place).abs() < 0.25 * period).count()
        };
        let mut places = steps.into_iter().filter_map(from);
        let place = places
            .next()
            .filter(|first| places.all(|other| (other - first).abs() < 0.5 * period))?;
        (!middle.is_nan() || front(place) >= 3).then_some(place)
    }
}
