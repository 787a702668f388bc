//! From a pixel's vector to its position.

use super::table::{BLOCK, Block, CodeTable, Vector, highest};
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

/// Some entries of the table that have been scored.
#[derive(Clone, Copy)]
pub(super) struct Window {
    first: usize,
    count: usize,
    /// Where their scores start.
    block: usize,
}

pub(super) struct Search<'a> {
    table: &'a CodeTable,
    /// How many of a vector's numbers are left to show its noise.
    freedom: f32,
    scores: Vec<Block>,
}

impl<'a> Search<'a> {
    pub(super) fn new(table: &'a CodeTable, freedom: usize, pixels: usize) -> Self {
        Self { table, freedom: freedom.max(1) as f32, scores: Vec::with_capacity(pixels) }
    }

    /// Scores the coordinates within `reach` of a coarse one, for [`peak`](Self::peak). With many
    /// pixels scored first, the processor overlaps the waits of their peaks.
    #[inline(always)]
    pub(super) fn around(&mut self, vector: Vector<'_>, coarse: f32, reach: f32) -> Window {
        self.window(vector, self.table.index(coarse - reach), self.table.index(coarse + reach))
    }

    #[inline(always)]
    pub(super) fn anywhere(&mut self, vector: Vector<'_>) -> Peak {
        self.between(vector, 0, self.table.length - 1)
    }

    /// As [`anywhere`](Self::anywhere), but it stops near a neighbour's entry where the score there
    /// proves that no other entry is better.
    #[inline(always)]
    pub(super) fn near_or_anywhere(
        &mut self,
        vector: Vector<'_>,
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
    fn between(&mut self, vector: Vector<'_>, first: usize, last: usize) -> Peak {
        self.scores.clear();
        let window = self.window(vector, first, last);
        self.peak(window)
    }

    #[inline(always)]
    fn window(&mut self, vector: Vector<'_>, first: usize, last: usize) -> Window {
        let window = Window { first, count: last - first + 1, block: self.scores.len() };
        self.table.score(vector, first, window.count, &mut self.scores);
        window
    }

    #[inline(always)]
    pub(super) fn peak(&self, Window { first, count, block }: Window) -> Peak {
        let scores = &self.scores[block..][..count.div_ceil(BLOCK)];
        let score = highest(scores);
        let best = reaching(scores, score).first.min(count - 1);
        let place =
            self.place_of_peak(scores, best, count).filter(|_| score >= CORRELATION.least_score);
        let coordinate =
            place.map_or(f32::NAN, |place| self.table.coordinate(first as i32 as f32 + place));
        Peak { coordinate, score, index: first + best }
    }

    /// To a fraction of an entry. `None` if the peak may lie outside the scores, or has a rival.
    #[inline(always)]
    fn place_of_peak(&self, blocks: &[Block], best: usize, count: usize) -> Option<f32> {
        let scores = blocks.as_flattened();
        // What the best entry leaves unexplained is the noise, and it says which others are as likely.
        let misfit = (1.0 - scores[best]).max(CORRELATION.least_misfit);
        let bar = scores[best] - 2.0 * CORRELATION.least_lead / self.freedom * misfit;
        let likely = reaching(blocks, bar);
        let is_one_peak = likely.first.checked_add(likely.count) == Some(likely.last + 1);
        if !is_one_peak || likely.first == 0 || likely.last + 1 >= count {
            return None;
        }
        if likely.count <= 2 {
            let [left, top, right] = [scores[best - 1], scores[best], scores[best + 1]];
            return Some(best as i32 as f32 + 0.5 * (right - left) / (2.0 * top - left - right));
        }
        // Within a wide cell the peak is flat, and noise would pick any of its entries.
        let mut moment = 0.0;
        let mut weight = 0.0;
        for (index, score) in (0_i32..).zip(&scores[likely.first..=likely.last]) {
            moment += (score - bar) * index as f32;
            weight += score - bar;
        }
        Some(likely.first as i32 as f32 + moment / weight)
    }
}

/// Those whose scores reach some bar.
struct Entries {
    first: usize,
    last: usize,
    count: usize,
}

/// Masks of bits leave no branch to mispredict.
#[inline(always)]
fn reaching(scores: &[Block], bar: f32) -> Entries {
    let mut entries = Entries { first: usize::MAX, last: 0, count: 0 };
    for (index, block) in scores.iter().enumerate() {
        let mut mask = 0_u32;
        for (lane, &score) in block.iter().enumerate() {
            mask |= u32::from(score >= bar) << lane;
        }
        if mask != 0 {
            entries.first = entries.first.min(index * BLOCK + mask.trailing_zeros() as usize);
            entries.last = index * BLOCK + mask.ilog2() as usize;
            entries.count += mask.count_ones() as usize;
        }
    }
    entries
}
