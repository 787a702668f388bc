//! From a pixel's vector to its position.

use super::table::{BLOCK, Table, highest};
use super::thresholds::CORRELATION;

/// In entries to either side: what one block around a guess covers.
pub(super) const NEAR: usize = BLOCK / 2 - 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
    /// NaN where the scores single out no position.
    pub(super) coordinate: f32,
    pub(super) score: f32,
    /// The best entry of the table.
    pub(super) index: usize,
}

pub(super) struct Search<'a> {
    table: &'a Table,
    /// How many of a vector's numbers are left to show its noise.
    freedom: f32,
    scores: Vec<f32>,
}

impl<'a> Search<'a> {
    pub(super) fn new(table: &'a Table, freedom: usize) -> Self {
        Self { table, freedom: freedom.max(1) as f32, scores: Vec::new() }
    }

    /// Among the coordinates within `reach` of a coarse one.
    #[inline(always)]
    pub(super) fn around(&mut self, vector: &[f32], coarse: f32, reach: f32) -> Peak {
        self.between(vector, self.table.index(coarse - reach), self.table.index(coarse + reach))
    }

    #[inline(always)]
    pub(super) fn anywhere(&mut self, vector: &[f32]) -> Peak {
        self.between(vector, 0, self.table.length - 1)
    }

    /// As [`anywhere`](Self::anywhere), but it stops near a neighbour's entry where the score there
    /// proves that no other entry is better.
    #[inline(always)]
    pub(super) fn near_or_anywhere(
        &mut self,
        vector: &[f32],
        mut guess: usize,
        decisive: &[f32],
    ) -> Peak {
        for _ in 0..3 {
            let peak = self.between(
                vector,
                guess.saturating_sub(NEAR),
                (guess + NEAR).min(self.table.length - 1),
            );
            if peak.index == guess && peak.score > decisive[guess] && !peak.coordinate.is_nan() {
                return peak;
            }
            guess = peak.index;
        }
        self.anywhere(vector)
    }

    #[inline(always)]
    fn between(&mut self, vector: &[f32], first: usize, last: usize) -> Peak {
        self.table.score(vector, first, last - first + 1, &mut self.scores);
        let score = highest(&self.scores);
        let best = self.scores.iter().position(|&other| other == score).unwrap_or(0);
        let place = self.place_of_peak(best).filter(|_| score >= CORRELATION.least_score);
        let coordinate =
            place.map_or(f32::NAN, |place| self.table.coordinate(first as f32 + place));
        Peak { coordinate, score, index: first + best }
    }

    /// To a fraction of an entry. `None` if the peak may lie outside the scores, or has a rival.
    #[inline(always)]
    fn place_of_peak(&self, best: usize) -> Option<f32> {
        let scores = &self.scores[..];
        // What the best entry leaves unexplained is the noise, and it says which others are as likely.
        let misfit = (1.0 - scores[best]).max(CORRELATION.least_misfit);
        let bar = scores[best] - 2.0 * CORRELATION.least_lead * misfit / self.freedom;
        let before = scores[..best].iter().rposition(|&score| score < bar)?;
        let after = best + scores[best..].iter().position(|&score| score < bar)?;
        let likely = scores.iter().map(|&score| u32::from(score >= bar)).sum::<u32>();
        if likely as usize > after - before - 1 {
            return None;
        }
        if likely <= 2 {
            let [left, top, right] = [scores[best - 1], scores[best], scores[best + 1]];
            return Some(best as f32 + 0.5 * (right - left) / (2.0 * top - left - right));
        }
        // Within a wide cell the peak is flat, and noise would pick any of its entries.
        let (mut moment, mut weight) = (0.0, 0.0);
        for (index, score) in scores.iter().enumerate().take(after).skip(before + 1) {
            moment += (score - bar) * index as f32;
            weight += score - bar;
        }
        Some(moment / weight)
    }
}
