//! From a word, some of whose bits are unsure, to its cell.

use super::thresholds::BINARY;
use crate::scan::decode::plan::{BinaryCode, Cell, CellTable};

/// What a word comes to.
#[derive(Clone, Copy, Debug)]
pub(super) enum LookedUp {
    Cell(Cell),
    /// Its sure bits give a cell, but one too wide to be of use.
    Blurred,
    Nothing,
}

pub(super) struct Lookup<'a> {
    tables: &'a [CellTable],
    /// So many of the finest planes are ignored everywhere.
    lost: u32,
    /// In projector pixels.
    widest: usize,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(code: &'a BinaryCode, lost: usize) -> Self {
        // On the edge of a cell, one more bit is unsure.
        let widest = (2 * code.tables[lost].step).max(BINARY.harmless_width);
        Self { tables: &code.tables, lost: lost as u32, widest }
    }

    #[inline(always)]
    pub(super) fn find(&self, word: u16, unsure: u16) -> LookedUp {
        let word = usize::from(word);
        let unsure = u32::from(unsure) | ((1 << self.lost) - 1);
        let cell = |lost: u32| self.tables[lost as usize].cells[word >> lost];
        let mut lost = unsure.trailing_ones();
        // In a code whose planes are all fine, an unsure last bit is on its edge rather than lost.
        while lost > self.lost && cell(lost).centre.is_nan() {
            lost -= 1;
        }
        let mut found = cell(lost);
        let doubt = unsure >> lost << lost;
        let is_on_edges = doubt & !u32::from(found.near_edges) == 0;
        if doubt != 0 && !(is_on_edges && doubt.count_ones() <= BINARY.most_on_edges) {
            lost = doubt.ilog2() + 1;
            found = cell(lost);
            if usize::from(found.width) > self.widest {
                return LookedUp::Nothing;
            }
        }
        match usize::from(found.width) <= self.widest {
            _ if found.centre.is_nan() || lost as usize + 1 == self.tables.len() => {
                LookedUp::Nothing
            }
            true => LookedUp::Cell(found),
            false => LookedUp::Blurred,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn centre(cell: u16, unsure: u16) -> Option<f32> {
        let code = BinaryCode::of_words((0..256).map(|x| (x / 4) ^ (x / 8)), 6).unwrap();
        match Lookup::new(&code, 0).find(cell ^ cell >> 1, unsure) {
            LookedUp::Cell(cell) => Some(cell.centre),
            LookedUp::Blurred | LookedUp::Nothing => None,
        }
    }

    #[test]
    fn an_unsure_bit_is_harmless_only_on_its_own_edge() {
        assert_eq!(centre(31, 0), Some(125.5));
        assert_eq!(centre(31, 0b100000), Some(125.5));
        assert_eq!(centre(29, 0b100000), None);
    }

    #[test]
    fn one_lost_plane_doubles_the_cell_and_more_leave_a_gap() {
        assert_eq!(centre(31, 0b1), Some(123.5));
        assert_eq!(centre(31, 0b111), None);
    }
}
