//! Telling the seams of misplaced planes from true jumps in depth.
//!
//! The edge of an upright object also lies at one projector coordinate. What sets a seam apart is
//! that another reading of the same words heals it, and breaks next to nothing.

use super::thresholds::SHAPE;
use crate::scan::decode::plan::CellTable;
use crate::scan::numeric::quantile;

/// So many unsure pixels may lie between two neighbouring words, as at a blurred edge.
const WIDEST_GAP: usize = 4;

/// Two planes that change places, or one that stays, perhaps as their inverses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exchange {
    /// Counted from the coarsest.
    pub(super) planes: [usize; 2],
    pub(super) inverts: bool,
}

/// The exchange that explains the words along some lines far better, if there is one.
pub(super) fn healing_exchange(lines: &[Vec<Option<u16>>], table: &CellTable) -> Option<Exchange> {
    let bits = table.cells.len().ilog2() as usize;
    let mut pairs: Vec<[u16; 2]> = Vec::new();
    for line in lines {
        let sure = line.iter().enumerate().filter_map(|(x, word)| Some((x, (*word)?)));
        let neighbours = sure.clone().zip(sure.skip(1));
        let changes = neighbours.filter(|(a, b)| b.0 - a.0 <= WIDEST_GAP + 1 && a.1 != b.1);
        pairs.extend(changes.map(|(a, b)| [a.1, b.1]));
    }
    let distance = |[a, b]: [u16; 2]| {
        (table.cells[usize::from(a)].centre - table.cells[usize::from(b)].centre).abs()
    };
    let some = pairs.iter().step_by(pairs.len() / 256 + 1).map(|&pair| distance(pair));
    let typical = quantile(some.filter(|step| step.is_finite()), 0.25).max(table.step as f32);
    // The lesser of NaN and a number is that number, so an unknown word is a full jump.
    let cost = |pair| (distance(pair) / typical).min(SHAPE.largest_word_jump);
    let jumps: Vec<[u16; 2]> =
        pairs.iter().copied().filter(|&pair| cost(pair) > SHAPE.word_jump).collect();

    let change = |exchange: Exchange, pair: [u16; 2]| {
        let [one, other] = exchange.planes.map(|plane| bits - 1 - plane);
        let both = 1 << one | 1 << other;
        let exchanged = |word: u16| {
            let differ = (word >> one ^ word >> other) & 1 == 1;
            if differ != exchange.inverts { word ^ both } else { word }
        };
        cost(pair.map(exchanged)) - cost(pair)
    };
    let exchanges = (0..bits).flat_map(|other| {
        (0..=other).flat_map(move |one| {
            [false, true].map(|inverts| Exchange { planes: [one, other], inverts })
        })
    });
    let gain = |exchange: Exchange| {
        let healed: f32 = jumps.iter().map(|&pair| (-change(exchange, pair)).max(0.0)).sum();
        let mut broken = 0.0;
        let holds = healed >= SHAPE.least_healed
            && pairs.iter().all(|&pair| {
                broken += change(exchange, pair).max(0.0);
                SHAPE.healed_over_broken * broken < healed
            });
        holds.then_some((healed - broken, exchange))
    };
    exchanges.filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, exchange)| exchange)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scan::decode::plan::BinaryCode;

    fn exchange(word: fn(u16) -> u16) -> Option<Exchange> {
        let code = BinaryCode::of_words((0..256).map(|n| n ^ n >> 1), 8).unwrap();
        let line: Vec<Option<u16>> = (0..200).map(|x| Some(word(x))).collect();
        healing_exchange(&vec![line; 16], &code.tables[0])
    }

    #[test]
    fn an_inverted_plane_is_found() {
        let found = exchange(|x| x ^ x >> 1 ^ 0b0001_0000);
        assert_eq!(found, Some(Exchange { planes: [3, 3], inverts: true }));
    }

    #[test]
    fn an_upright_edge_of_an_object_is_no_seam() {
        assert_eq!(exchange(|x| if x < 100 { x ^ x >> 1 } else { (x + 55) ^ (x + 55) >> 1 }), None);
    }
}
