//! From phases to positions: down the hierarchy where that is clear, and from neighbours elsewhere.
//!
//! It is hierarchical and heterodyne unwrapping, as Zuo and others compare them in "Temporal phase
//! unwrapping algorithms for fringe projection profilometry" (2016). It assumes that each step is
//! off by less than half of the next period.

mod thresholds;

use super::plan::{Hierarchy, SyntheticWave};
use super::positions::{Buffers, Positions, without_specks};
use crate::canvas::Size;
use crate::parallel;
use crate::scan::numeric::{rounded, vectorised};
use thresholds::UNWRAPPING;

const CHUNK: usize = 128;
/// Stands in for a position that the phases leave open.
const OPEN: f32 = f32::INFINITY;

type Chunk = [f32; CHUNK];

pub(super) struct Unwrapping<'a> {
    pub(super) hierarchy: &'a Hierarchy,
    /// In turns, for each wave.
    pub(super) phases: Vec<Vec<f32>>,
    pub(super) coarse: Option<&'a Positions>,
    pub(super) span: f32,
    pub(super) size: Size,
}

/// The position with a phase that lies nearest to `near`, and its distance from there in turns.
#[inline(always)]
fn snap(near: f32, phase: f32, period: f32) -> (f32, f32) {
    let turns = near * period.recip() - phase;
    let whole = rounded(turns);
    ((whole + phase) * period, whole - turns)
}

impl Unwrapping<'_> {
    pub(super) fn positions(mut self, buffers: &mut Buffers) -> Vec<f32> {
        let mut positions = buffers.take(self.size.area().next_multiple_of(CHUNK));
        parallel::for_each(
            positions.as_chunks_mut().0.iter_mut().enumerate(),
            |(chunk, positions)| {
                vectorised(
                    #[inline(always)]
                    || *positions = self.descend(chunk * CHUNK),
                );
            },
        );
        positions.truncate(self.size.area());
        self.spread(&mut positions);
        let spare = self.phases.swap_remove(0);
        let step = UNWRAPPING.same_surface * self.finest().period;
        let kept = without_specks(&positions, self.size, step, spare);
        buffers.give(self.phases.into_iter().chain([positions]));
        kept
    }

    fn finest(&self) -> &SyntheticWave {
        &self.hierarchy.0[self.hierarchy.0.len() - 1]
    }

    /// The middle of the range in which a pixel's position lies, and how far that reaches.
    fn range(&self, index: usize) -> (f32, f32) {
        let (middle, max_error) =
            self.coarse.map_or((self.span / 2.0 - 0.5, self.span / 2.0), |coarse| {
                (coarse.values[index], coarse.max_error_at(index))
            });
        (middle, max_error + 1.0 + UNWRAPPING.margin * self.finest().period)
    }

    #[inline(always)]
    fn phase(&self, tier: &SyntheticWave, start: usize) -> Chunk {
        let mut sums = [0.0; CHUNK];
        for &(wave, factor) in &tier.terms {
            let phases = &self.phases[wave][start..];
            sums.iter_mut().zip(phases).for_each(|(sum, phase)| *sum += factor * phase);
        }
        sums
    }

    /// Takes places on the first tier down the others, and gives the largest correction of each.
    #[inline(always)]
    fn follow(&self, places: &mut Chunk, start: usize) -> Chunk {
        let mut worst = [0.0; CHUNK];
        for tier in &self.hierarchy.0[1..] {
            let phases = self.phase(tier, start);
            for ((place, worst), &phase) in places.iter_mut().zip(&mut worst).zip(&phases) {
                let (snapped, off) = snap(*place, phase, tier.period);
                // A choice would become a masked store, which is slow on many processors.
                *place = snapped;
                *worst = f32::max(*worst, off.abs());
            }
        }
        worst
    }

    /// Follows the two likeliest turns of the first tier down, and takes one that alone holds.
    #[inline(always)]
    fn descend(&self, start: usize) -> Chunk {
        let (middle, reach) = self.range(start);
        let mut middles = [middle; CHUNK];
        let mut reaches = [reach; CHUNK];
        if self.coarse.is_some() {
            for at in 0..CHUNK.min(self.size.area() - start) {
                (middles[at], reaches[at]) = self.range(start + at);
            }
        }
        let longest = self.hierarchy.0[0].period;
        let finer = &self.hierarchy.0[1..];
        let leeway: f32 = finer.iter().map(|tier| 0.5 * tier.period).sum();
        let mut firsts = self.phase(&self.hierarchy.0[0], start);
        let mut seconds = [0.0; CHUNK];
        let mut is_contested = false;
        for at in 0..CHUNK {
            let (place, off) = snap(middles[at], firsts[at], longest);
            firsts[at] = place;
            seconds[at] = place - longest.copysign(off);
            is_contested |= (seconds[at] - middles[at]).abs() <= reaches[at] + leeway;
        }
        let worst_first = self.follow(&mut firsts, start);
        let worst_second =
            if is_contested { self.follow(&mut seconds, start) } else { [1.0; CHUNK] };

        let mut positions = self.phase(self.finest(), start);
        for at in 0..CHUNK {
            let middle = middles[at];
            let reach = reaches[at];
            let misfit =
                |place: f32, worst: f32| if (place - middle).abs() <= reach { worst } else { 1.0 };
            let first = misfit(firsts[at], worst_first[at]);
            let second = misfit(seconds[at], worst_second[at]);
            let (place, least) =
                if first <= second { (firsts[at], first) } else { (seconds[at], second) };
            let holds = least < UNWRAPPING.most_corrected;
            let is_open = middle.is_nan()
                | (reach > UNWRAPPING.widest_range * longest)
                | (holds & ((first - second).abs() < UNWRAPPING.least_lead));
            let settled = if holds { place } else { f32::NAN };
            positions[at] = if is_open & !positions[at].is_nan() { OPEN } else { settled };
        }
        positions
    }

    /// Gives open pixels the turn of a settled neighbour whose surface they continue, ring by ring.
    fn spread(&self, positions: &mut [f32]) {
        let steps = [1, -1, self.size.columns() as isize, -(self.size.columns() as isize)];
        let open_in = |(chunk, all): (usize, &[f32])| -> Vec<usize> {
            if !all.contains(&OPEN) {
                return Vec::new();
            }
            (chunk * CHUNK..).take(all.len()).filter(|&index| positions[index] == OPEN).collect()
        };
        let open = parallel::map(positions.chunks(CHUNK).enumerate(), open_in).concat();
        let mut ring = open.clone();
        for depth in 0.. {
            let settle =
                |&index: &usize| Some((index, self.continued(positions, index, steps, depth)?));
            let settled: Vec<(usize, f32)> = parallel::filter_map(&ring, 8 * CHUNK, settle);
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
        let (middle, reach) = self.range(index);
        let SyntheticWave { terms, period, .. } = self.finest();
        let columns = self.size.columns();
        let x = index % self.size.columns();
        let at = |step: isize| {
            positions.get(index.wrapping_add_signed(step)).filter(|position| position.is_finite())
        };
        let from = |step: isize| {
            let stays_in_row = step.abs() > 1 || x.wrapping_add_signed(2 * step) < columns;
            let next = at(step).filter(|_| stays_in_row)?;
            let far = at(2 * step).or(at(step))?;
            let (place, off) = snap(2.0 * next - far, self.phases[terms[0].0][index], *period);
            // Without a coarse position, only the smoothness of the phase tells that it is the same
            // surface.
            let holds = match middle.is_nan() {
                true => depth < UNWRAPPING.furthest && off.abs() < UNWRAPPING.smooth_alone,
                false => (place - middle).abs() <= reach && off.abs() < UNWRAPPING.smooth_in_range,
            };
            (holds && (next - far).abs() < UNWRAPPING.steepest * period).then_some(place)
        };
        // A front of pixels must reach it, or one lucky pixel would leak into another surface.
        let around = [steps[2], 0, steps[3]].into_iter().flat_map(|row| [row - 1, row, row + 1]);
        let front = |place: f32| {
            around
                .filter_map(at)
                .filter(|&&other| (other - place).abs() < UNWRAPPING.steepest * period)
                .count()
        };
        let mut places = steps.into_iter().filter_map(from);
        let place = places
            .next()
            .filter(|first| places.all(|other| (other - first).abs() < 0.5 * period))?;
        (!middle.is_nan() || front(place) >= 3).then_some(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coarse_cell_picks_the_period_also_where_its_edge_is_off() {
        let size = Size::new(120, 8).unwrap();
        let each =
            |value: fn(f32) -> f32| (0..960).map(|index| value((index % 120) as f32)).collect();
        // The cells end one pixel late, as blur and a wrong threshold can make them.
        let values = each(|x| ((x - 1.0).max(0.0) / 20.0).floor() * 20.0 + 9.5);
        let tier = SyntheticWave { terms: vec![(0, 1.0)], period: 20.0, noise: 1.0 };
        let unwrapping = Unwrapping {
            hierarchy: &Hierarchy(vec![tier]),
            phases: vec![each(|x| x / 20.0 - (x / 20.0).round())],
            coarse: Some(&Positions { values, max_error: 10.0, doublings: Vec::new() }),
            span: 120.0,
            size,
        };
        let truth: Vec<f32> = each(|x| x);
        assert!(
            unwrapping
                .positions(&mut Buffers::default())
                .iter()
                .zip(truth)
                .all(|(found, x)| (found - x).abs() < 1e-3)
        );
    }
}
