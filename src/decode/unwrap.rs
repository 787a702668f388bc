//! From phases to positions: down the ladder where that is clear, and from neighbours elsewhere.

use glam::Vec4;
use rayon::prelude::*;

use super::fix::{Fix, without_specks};
use super::ladder::{Ladder, Rung};
use crate::canvas::Size;

const CHUNK: usize = 512;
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
    pub(super) phases: Vec<Vec<f32>>,
    pub(super) fix: Option<&'a Fix>,
    pub(super) span: f32,
    pub(super) size: Size,
}

/// The first four values, with NaN past their end.
#[inline(always)]
fn four(values: &[f32]) -> Vec4 {
    let padded = || std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(f32::NAN));
    values.first_chunk().map_or_else(padded, |four| *four).into()
}

/// The position with a phase that lies nearest to `near`, and its distance from there in turns.
#[inline(always)]
fn snap(near: Vec4, phase: Vec4, period: f32) -> (Vec4, Vec4) {
    // This rounds. The standard function is a slow call on older x86 processors.
    const NO_FRACTION: f32 = 12_582_912.0;
    let turns = near * period.recip() - phase;
    let whole = turns + NO_FRACTION - NO_FRACTION;
    ((whole + phase) * period, whole - turns)
}

impl Unwrapping<'_> {
    pub(super) fn positions(mut self) -> Vec<f32> {
        let area = self.size.area();
        let fours = (0..area.div_ceil(4)).into_par_iter().map(|four| self.descend(4 * four).into());
        let mut positions = fours.collect::<Vec<[f32; 4]>>().into_flattened();
        positions.truncate(area);
        self.spread(&mut positions);
        self.phases.clear();
        without_specks(&positions, self.size, 0.05 * self.finest().period)
    }

    fn finest(&self) -> &Rung {
        &self.ladder.0[self.ladder.0.len() - 1]
    }

    /// For four pixels: the middle of the range in which each position lies, and how far it reaches.
    #[inline(always)]
    fn range(&self, start: usize) -> (Vec4, Vec4) {
        let (middle, slack) = match self.fix {
            Some(fix) => (
                four(&fix.values[start..]),
                [0, 1, 2, 3].map(|lane| fix.slack_at(start + lane)).into(),
            ),
            None => (Vec4::splat(self.span / 2.0 - 0.5), Vec4::splat(self.span / 2.0)),
        };
        (middle, slack + 1.0 + MARGIN * self.finest().period)
    }

    /// Follows the two likeliest turns of the first rung down, and takes one that alone holds.
    /// It does so for the four pixels from `start` on.
    #[inline(always)]
    fn descend(&self, start: usize) -> Vec4 {
        let phase_of = |rung: &Rung| {
            let term = |&(wave, factor): &(usize, f32)| factor * four(&self.phases[wave][start..]);
            rung.terms.iter().map(term).sum::<Vec4>()
        };
        let (middle, reach) = self.range(start);
        let longest = &self.ladder.0[0];
        let mut phase = phase_of(longest);
        let (place, off) = snap(middle, phase, longest.period);
        let mut places = [place, place - Vec4::splat(longest.period).copysign(off)];
        let mut worst = [Vec4::ZERO; 2];
        for rung in &self.ladder.0[1..] {
            phase = phase_of(rung);
            for way in 0..2 {
                let (place, off) = snap(places[way], phase, rung.period);
                (places[way], worst[way]) = (place, off.abs().max(worst[way]));
            }
        }
        let misfit = |way: usize| {
            Vec4::select((places[way] - middle).abs().cmple(reach), worst[way], Vec4::ONE)
        };
        let (first, second) = (misfit(0), misfit(1));
        let holds = first.min(second).cmplt(Vec4::splat(MOST_CORRECTED));
        let is_open = middle.is_nan_mask()
            | reach.cmpgt(Vec4::splat(1.4 * longest.period))
            | (holds & (first - second).abs().cmplt(Vec4::splat(0.15)));
        let place = Vec4::select(first.cmple(second), places[0], places[1]);
        let settled = Vec4::select(holds, place, Vec4::NAN);
        Vec4::select(is_open & !phase.is_nan_mask(), Vec4::splat(OPEN), settled)
    }

    /// Gives open pixels the turn of a settled neighbour whose surface they continue, ring by ring.
    fn spread(&self, positions: &mut [f32]) {
        let steps = [1, -1, self.size.columns() as isize, -(self.size.columns() as isize)];
        let chunks = positions.par_chunks(CHUNK).enumerate().filter(|(_, all)| all.contains(&OPEN));
        let pixels = chunks.flat_map_iter(|(chunk, all)| (chunk * CHUNK..).take(all.len()));
        let open: Vec<usize> = pixels.filter(|&index| positions[index] == OPEN).collect();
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
        let (middle, reach, phase) = (middle.x, reach.x, four(&self.phases[terms[0].0][index..]));
        let (columns, x) = (self.size.columns(), index % self.size.columns());
        let at = |step: isize| {
            positions.get(index.wrapping_add_signed(step)).filter(|position| position.is_finite())
        };
        let from = |step: isize| {
            let stays_in_row = step.abs() > 1 || x.wrapping_add_signed(2 * step) < columns;
            let (next, far) = (at(step).filter(|_| stays_in_row)?, at(2 * step).or(at(step))?);
            let (place, off) = snap(Vec4::splat(2.0 * next - far), phase, *period);
            let (place, off) = (place.x, off.x);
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
