//! How far each step of unwrapping disagrees with the one before.

use std::f32::consts::TAU;

use glam::Vec2;

use super::thresholds::SHAPE;
use crate::canvas::Size;
use crate::scan::decode::plan::{Hierarchy, SyntheticWave};
use crate::scan::decode::positions::Positions;
use crate::scan::numeric::rounded;
use crate::scan::photo::scan_lines;

pub(super) struct Residuals {
    /// In turns, at some places, with NaN where there is none.
    pub(super) turns: Vec<f32>,
    /// Whether those places are the sampled pixels, rather than the edges of cells.
    pub(super) is_sampled: bool,
    /// In turns: how large their mean may be. Sinusoids among themselves have no such limit, because
    /// bounced light and a response curve shift a long one.
    pub(super) most_offset: f32,
    /// By how many turns they move for each turn of the sinusoids' start phase. A beat has none.
    phase_gain: f32,
    /// The sinusoids that take part.
    pub(super) waves: Vec<usize>,
}

fn wrapped(turns: f32) -> f32 {
    turns - rounded(turns)
}

impl Residuals {
    /// In degrees: an error in the start phase that would leave these residuals, if most of them lie
    /// near one angle.
    pub(super) fn start_phase_behind(&self, turns: &[f32]) -> Option<f32> {
        let sum: Vec2 = turns.iter().map(|turns| Vec2::from_angle(TAU * turns)).sum();
        if 2.0 * sum.length() <= turns.len() as f32 {
            return None;
        }
        let offset = sum.to_angle() / TAU;
        if self.phase_gain.abs() == 1.0 {
            return Some(360.0 * offset * self.phase_gain);
        }
        // Many phases would do, and programs differ by quarter turns.
        let explains =
            |phase: &f32| wrapped(self.phase_gain * phase - offset).abs() < SHAPE.explained_offset;
        [-0.25, 0.25, 0.5].into_iter().find(explains).map(|phase| 360.0 * phase)
    }
}

/// `has_cells` tells a binary code's positions, which are exact only at their edges.
pub(super) fn of(
    hierarchy: &Hierarchy,
    phases: &[Vec<f32>],
    coarse: Option<(&Positions, bool)>,
    (size, span): (Size, f32),
    pixels: &[usize],
) -> Vec<Residuals> {
    let phase = |tier: &SyntheticWave, index: usize| -> f32 {
        tier.terms.iter().map(|&(wave, factor)| factor * phases[wave][index]).sum()
    };
    let start = |&index: &usize| coarse.map_or(span / 2.0 - 0.5, |(all, _)| all.values[index]);
    let mut places: Vec<f32> = pixels.iter().map(start).collect();
    let mut all = Vec::new();
    for (number, tier) in hierarchy.0.iter().enumerate() {
        let off = |place: f32, index: usize| wrapped(phase(tier, index) - place / tier.period);
        let turns: Vec<f32> =
            places.iter().zip(pixels).map(|(&place, &at)| off(place, at)).collect();
        places.iter_mut().zip(&turns).for_each(|(place, off)| *place += off * tier.period);
        let tiers = &hierarchy.0[number.saturating_sub(1)..=number];
        let waves = tiers.iter().flat_map(|tier| &tier.terms).map(|term| term.0).collect();
        let most_offset = SHAPE.most_offset.max(SHAPE.harmless_offset / tier.period);
        let gain = |tier: &SyntheticWave| tier.terms.iter().map(|term| term.1).sum::<f32>();
        let phase_gain = match tiers {
            [above, _] => gain(tier) - gain(above) * above.period / tier.period,
            _ => gain(tier),
        };
        match coarse {
            _ if number > 0 => {
                all.push(Residuals { turns, is_sampled: true, most_offset: 0.5, phase_gain, waves })
            }
            None => {}
            Some((_, false)) => {
                all.push(Residuals { turns, is_sampled: true, most_offset, phase_gain, waves })
            }
            Some((cells, true)) => {
                let at_edge = |(a, b): (usize, usize)| {
                    let before = cells.values[a];
                    let after = cells.values[b];
                    let width = cells.max_error_at(a) + cells.max_error_at(b);
                    ((after - before).abs() == width).then(|| {
                        let edge = before + cells.max_error_at(a).copysign(after - before);
                        (
                            edge,
                            wrapped(off(edge, a) + 0.5 * wrapped(phase(tier, b) - phase(tier, a))),
                        )
                    })
                };
                let mut turns = Vec::new();
                for line in scan_lines(size) {
                    let mut edges: Vec<_> =
                        line.clone().zip(line.skip(1)).filter_map(at_edge).collect();
                    edges.sort_by(|a, b| a.0.total_cmp(&b.0));
                    // In bounced light the cells flicker, and a line crosses one edge many times.
                    let clean = edges.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() == 1);
                    turns.extend(clean.map(|same| same[0].1));
                }
                all.push(Residuals { turns, is_sampled: false, most_offset, phase_gain, waves });
            }
        }
    }
    all
}
